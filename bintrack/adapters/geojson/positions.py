"""GeoJSON's positions, and the lists of values beside them, as points."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import isfinite, isnan
from operator import itemgetter
from typing import Any

from ...errors import FormatError
from ...model.antimeridian import Vertex, points_at
from ...model.columns import COLUMNS, typed
from ...model.geodesy import is_within, wrapped_longitude, wrapped_longitudes
from ...model.points import Points, append_columns, has_all
from ...model.times import parse_plain_times
from ...report import Report
from .properties import value_from_json

CORRECT = "correct the file"
# From 1980, when GPS time begins, to 2100; in seconds and in milliseconds.
LIKELY_TIMES = (range(315_532_800, 4_102_444_800), range(315_532_800_000, 4_102_444_800_000))


class PositionReader:
    def __init__(self, report: Report) -> None:
        self.report = report

    def row(self, place: Any) -> dict[str, float]:
        lon, lat = self._position(place)
        row = {"lat": lat, "lon": wrapped_longitude(lon, self.report)}
        for name, given in self._further_coordinates([place], {}).items():
            if (value := self._column(name, given, 1)[0]) == value and value != COLUMNS[name].absent:
                row[name] = value
        return row

    def points(self, line: Any, values: dict[str, Any]) -> Points:
        lons, lats = self._positions(line if isinstance(line, list) else [line])
        points, values = Points(), values | self._further_coordinates(line, values)
        columns = {"lat": lats, "lon": wrapped_longitudes(lons, self.report)}
        append_columns(points, columns | {name: self._column(name, given, len(line)) for name, given in values.items()})
        return points

    def straightened(self, ring: Points, positions: list[Any]) -> Points:
        """GeoJSON's edges are straight on the map and ours go the short way, so a long one needs points on it."""
        lons = list(self._positions(positions)[0])
        if max(lons) - min(lons) <= 180:
            return ring
        edges = list(enumerate(pairwise(lons + lons[:1])))
        if max(map(abs, lons)) > 180:
            # Whoever writes longitudes past 180° means the short way, except right across the map.
            long_edges = {row for row, (a, b) in edges if {a, b} == {-180, 180}}
        else:
            long_edges = {row for row, (a, b) in edges if abs(b - a) > 180}
        if not long_edges:
            return ring
        self.report.note("polygon edges that span over 180° got two points in between, to keep their direction")
        axes = [ring.columns[name] for name in ("lon", "lat", "ele") if has_all(ring, name)]
        vertices = []
        for row in range(len(ring)):
            vertices.append(Vertex((), row))
            following = (row + 1) % len(ring)
            for share in (1 / 3, 2 / 3) if row in long_edges else ():
                position = tuple(round(axis[row] + (axis[following] - axis[row]) * share, 9) for axis in axes)
                vertices.append(Vertex(position, None))
        return points_at(ring, vertices)

    def _positions(self, line: list[Any]) -> tuple[Sequence[float], Sequence[float]]:
        with suppress(LookupError, TypeError):
            lons, lats = (_plain_numbers(list(map(itemgetter(axis), line))) for axis in (0, 1))
            if lons and lats and is_within(typed("d", lats), 90):
                return lons, lats
        places = list(map(self._position, line))
        return [lon for lon, _ in places], [lat for _, lat in places]

    def _position(self, place: Any) -> tuple[float, float]:
        with suppress(LookupError, TypeError, ValueError):
            lon, lat = value_from_json("lon", place[0], self.report), value_from_json("lat", place[1], self.report)
            if isinstance(place, list) and abs(lat) <= 90 and not isnan(lon):
                return lon, lat
        cause = f"has {place!r:.60}, but each position must be [longitude, latitude], with the latitude from -90 to 90"
        raise FormatError(cause, remedy=CORRECT)

    def _further_coordinates(self, line: list[Any], values: dict[str, Any]) -> dict[str, Any]:
        found, dimension = {}, max(map(len, line), default=0)
        if dimension > 2:
            found["ele"] = heights = [place[2] if len(place) > 2 else None for place in line]
            is_other = values.get("ele", heights) != heights
            self.report.drop("ele property that differs from the position", is_other, "feature")
        if dimension > 3:
            fourths = [place[3] if len(place) > 3 else None for place in line]
            if "time_ms" not in values and _look_like_times(fourths):
                self.report.warn("the fourth coordinate was taken for a time, which is a guess")
                found["time_ms"] = fourths
            read = 2 + len(found)
            self.report.drop("coordinates past the third", sum(len(place) > read for place in line), "point")
        return found

    def _column(self, name: str, given: Any, size: int) -> Sequence[float]:
        fits = isinstance(given, list) and len(given) == size
        if fits and COLUMNS[name].typecode == "d" and (numbers := _plain_numbers(given)):
            return numbers
        if fits and name == "time_ms" and (times := parse_plain_times(given)):
            return times
        column, label = [COLUMNS[name].absent] * size, COLUMNS[name].label
        unreadable = 0 if fits else size
        for row, value in enumerate(given if fits else ()):
            try:
                column[row] = value_from_json(name, value, self.report)
            except ValueError:
                unreadable += 1
        if unreadable:
            self.report.warn(f"some {label} values cannot be understood, or do not match their positions in number")
            self.report.drop(f"unreadable {label}", unreadable, "point")
        return column


def _plain_numbers(values: list[Any]) -> Sequence[float] | None:
    """The values as a column, if all are finite numbers."""
    with suppress(OverflowError):
        if set(map(type, values)) <= {int, float} and isfinite(sum(values, 0.0)):
            return typed("d", values)
    return None


def _look_like_times(values: list[Any]) -> bool:
    present = [value for value in values if value is not None]
    if present and all(isinstance(value, str) for value in present):
        return parse_plain_times(present) is not None
    numbers = _plain_numbers(present)
    return bool(numbers and any(span.start <= min(numbers) and max(numbers) < span.stop for span in LIKELY_TIMES))
