"""GeoJSON to a document: points are waypoints, lines are tracks, polygons are areas."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import isnan
from typing import Any

from ...errors import FormatError, LimitError
from ...files.opening import Source
from ...model.antimeridian import Vertex, crosses, points_at
from ...model.columns import COLUMNS
from ...model.copies import CopyBudget
from ...model.document import DATUMS, Area, Document, Route, Track
from ...model.geodesy import wrapped_longitudes
from ...model.points import Points, Properties, altered, append_columns, copied, has_all, joined, taken
from ...model.reshaping import opened, restore_shapes
from ...options import MAX_DEPTH, MAX_SIZE
from ..text.decoding import Chunk, chunks, find_blank
from .properties import BY_POSITION, LIST_KEYS, MEMBER, POINT_KEYS, from_json, value_from_json

Json = dict[str, Any]
# How many lists lie around a position.
DEPTHS = {"Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}
KNOWN_MEMBERS = {"type", "id", "bbox", "crs", "features", "geometry", "geometries", "properties", "coordinates", MEMBER}
CORRECT = "correct the file"


class GeoJsonReader:
    def __init__(self, source: Source) -> None:
        self.source, self.document = source, Document(datum="ellipsoid")
        self.report = self.document.report
        self.waypoints: list[Points] = []
        self.path = ""
        self.copies = CopyBudget(source.options.max_size)

    def read(self) -> Document:
        try:
            for value in self._values():
                self._top(value)
        except RecursionError:
            raise LimitError("nests too deeply") from None
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            cause = f"its members, or those under {MEMBER!r}, are not of the right types"
            raise FormatError(cause, path=self.path or None, remedy=CORRECT) from None
        self.document.waypoints, self.document.version = joined(self.waypoints), "RFC 7946"
        restore_shapes(self.document)
        return self.document

    def _values(self) -> Iterator[Any]:
        """One value, or several in a row as in a GeoJSON text sequence."""
        pieces = list(chunks(self.source.stream(MAX_SIZE), self.report, "\n"))
        text, encoding = "".join(piece.text for piece in pieces), pieces[0].encoding
        whole = Chunk(text, "".join(piece.unrepaired for piece in pieces).rstrip("\0"), encoding, 0, 1)
        del pieces
        if (blank := find_blank(whole)) is not None:
            cause = "the text is unwritten or erased from here on"
            raise FormatError(cause, offset=whole.offset_of(blank), remedy="get another copy of the file")
        position, decoder, between = 0, json.JSONDecoder(strict=False), re.compile(r"[\s\x1e\0\x1a]*+")
        while (position := between.match(text, position).end()) < len(text):  # type: ignore[union-attr]
            try:
                value, position = decoder.raw_decode(text, position)
            except json.JSONDecodeError as error:
                offset = whole.offset_of(error.pos)
                cause = f"the JSON is broken: {error.msg.removesuffix(' at').removesuffix(' starting')}"
                raise FormatError(cause, offset=offset, path=f"line {error.lineno}", remedy=CORRECT) from None
            yield value

    def _top(self, value: Json) -> None:
        if (crs := value.get("crs")) and not re.search(r"CRS:?84|4326|4979", json.dumps(crs)):
            raise FormatError("is not in WGS84 degrees", path="crs", remedy="reproject it to EPSG:4326")
        if value.get("type") != "FeatureCollection":
            return self._feature(value if value.get("type") == "Feature" else {"geometry": value})
        notes = value.get(MEMBER, {})
        others = {key: member for key, member in value.items() if key not in KNOWN_MEMBERS}
        self.document.properties |= from_json(others) | from_json(value.get("properties")) | _properties_in(notes)
        if notes.get("datum") in DATUMS:
            self.document.datum = notes["datum"]
        for index, feature in enumerate(value["features"]):
            self.path = f"features[{index}]"
            self._feature(feature if feature.get("type", "Feature") == "Feature" else {"geometry": feature})

    def _feature(self, feature: Json) -> None:
        given, notes = dict(feature.get("properties") or {}), feature.get(MEMBER, {})
        for key in (feature.keys() - KNOWN_MEMBERS) | (feature.keys() & given.keys() & {"id"}):
            if key != "id" or feature[key] != given[key]:
                self.report.drop(f"member {key}", 1, "feature")
        if "id" in feature:
            given.setdefault("id", feature["id"])
        if isinstance(given.get("description"), str) and given.get("desc") is None:
            given = {"desc" if key == "description" else key: value for key, value in given.items() if key != "desc"}
            self.document.stored["description_key"] = "description"
        if feature.get("geometry") is not None:
            self._geometry(feature["geometry"], given, notes, 0)
        elif "kind" in notes:
            self._add_line([], from_json(given, notes.get("typed")), notes)
        else:
            self.report.drop("", 1, "empty feature")

    def _geometry(self, geometry: Json, given: Json, notes: Json, depth: int) -> None:
        shape = geometry.get("type")
        if shape == "GeometryCollection":
            if depth == MAX_DEPTH:
                raise LimitError(f"geometry collections nest more than {MAX_DEPTH} deep", path=self.path or None)
            for member in geometry["geometries"]:
                self.copies.spend(given, 1, self.path)
                self._geometry(member, dict(given), notes, depth + 1)
            return
        if shape not in DEPTHS:
            raise FormatError(f"{shape!r:.40} is not a GeoJSON geometry", path=self.path or None, remedy=CORRECT)
        if geometry["coordinates"] == []:
            return self.report.drop("", 1, "empty feature")
        is_waypoint = shape == "Point" and "kind" not in notes
        values = self._own_values(given) if is_waypoint else self._values_by_position(given)
        properties, coordinates = (
            from_json(given, notes.get("typed")),
            _as_polygons(geometry["coordinates"], DEPTHS[shape]),
        )
        values = {name: _as_polygons(nested, DEPTHS[shape]) for name, nested in values.items()}
        descriptions = iter(notes.get("parts", []))
        polygons = [
            [
                self._run(line, {name: _at(nested, i, j) for name, nested in values.items()}, next(descriptions, {}))
                for j, line in enumerate(polygon)
            ]
            for i, polygon in enumerate(coordinates)
        ]
        if is_waypoint or shape == "MultiPoint":
            run = polygons[0][0][0]
            self.copies.spend(properties, len(run) - 1, self.path)
            run.details = {row: copied(properties) for row in range(len(run) if properties else 0)}
            self.waypoints.append(run)
        elif "Polygon" in shape:
            self.copies.spend(properties, len(polygons) - 1, self.path)
            for rings, lines in zip(polygons, coordinates, strict=True):
                if not (rings and len(rings[0][0])):
                    self.report.drop("", 1, "polygon without an outline")
                    continue
                outlines = [
                    self._straightened(ring, line) for (ring, _), line in zip(rings, lines, strict=True) if line
                ]
                self.report.drop("", len(rings) - len(outlines), "degenerate hole")
                self.document.areas.append(Area(map(opened, outlines), properties=copied(properties)))
        else:
            if any(crosses(a, b) for run, _ in polygons[0] for a, b in pairwise(run.lon)):
                self.report.warn("lines with a step of over 180° were read as crossing the antimeridian")
            parts = [part for part in polygons[0] if len(part[0])]
            self.report.drop("", len(polygons[0]) - len(parts), "empty segment")
            self._add_line(_uncut(parts), properties, notes)

    def _straightened(self, ring: Points, positions: list[Any]) -> Points:
        """GeoJSON's edges are straight on the map and ours go the short way, so a long one needs points on it."""
        lons = [value_from_json("lon", place[0], self.report) for place in positions]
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
                vertices.append(Vertex(tuple(round(a[row] + (a[following] - a[row]) * share, 9) for a in axes), None))
        return points_at(ring, vertices)

    def _own_values(self, given: Json) -> Json:
        """Take out the properties of a point that are columns, where they can be read as such."""
        found = {}
        for name, key in POINT_KEYS.items():
            try:
                if given.get(key) is not None and (name != "time_ms" or isinstance(given[key], str)):
                    value_from_json(name, given[key], self.report)
                    found[name] = given.pop(key)
            except ValueError:
                self.report.warn(f"some {key} values cannot be understood, and are kept as plain properties")
        return found

    def _values_by_position(self, given: Json) -> Json:
        lists = given.pop(BY_POSITION) if isinstance(given.get(BY_POSITION), dict) else {}
        others = {key: value for key, value in lists.items() if key not in LIST_KEYS.values()}
        if others:
            given[BY_POSITION] = others
        found = {name: lists[key] for name, key in LIST_KEYS.items() if key in lists}
        for key in ("coordTimes", "times"):
            if "time_ms" not in found and isinstance(given.get(key), list):
                found["time_ms"] = given.pop(key)
        return found

    def _run(self, line: Any, values: Json, description: Json) -> tuple[Points, Json]:
        places = list(map(self._position, line if isinstance(line, list) else [line]))
        lons, lats = [lon for lon, _ in places], [lat for _, lat in places]
        self.report.drop("coordinates past the third", sum(len(place) > 3 for place in line), "point")
        if any(len(place) > 2 for place in line):
            heights = [place[2] if len(place) > 2 else None for place in line]
            self.report.drop(
                "ele property that differs from the position", values.get("ele", heights) != heights, "feature"
            )
            values = values | {"ele": heights}
        columns = {"lat": lats, "lon": wrapped_longitudes(lons, self.report)}
        points = Points(properties=_properties_in(description))
        append_columns(points, columns | {name: self._column(name, given, len(line)) for name, given in values.items()})
        details = description.get("points", {}).items()
        points.details = {int(row): _properties_in(notes) for row, notes in details if 0 <= int(row) < len(line)}
        return points, description

    def _position(self, place: Any) -> tuple[float, float]:
        with suppress(LookupError, TypeError, ValueError):
            lon, lat = value_from_json("lon", place[0], self.report), value_from_json("lat", place[1], self.report)
            if isinstance(place, list) and abs(lat) <= 90 and not isnan(lon):
                return lon, lat
        cause = f"has {place!r:.60}, but each position must be [longitude, latitude], with the latitude from -90 to 90"
        raise FormatError(cause, path=f"{self.path}.geometry".lstrip("."), remedy=CORRECT)

    def _column(self, name: str, given: Any, size: int) -> list[float]:
        column, label = [COLUMNS[name].absent] * size, COLUMNS[name].label
        fits = isinstance(given, list) and len(given) == size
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

    def _add_line(self, runs: list[Points], properties: Properties, notes: Json) -> None:
        if notes.get("kind") == "route":
            self.document.routes.append(Route(joined(runs), properties=properties))
        elif notes.get("continues") and self.document.tracks and self.document.tracks[-1].properties == properties:
            self.document.tracks[-1].segments += runs
        else:
            self.document.tracks.append(Track(runs, properties=properties))


def _properties_in(notes: Json) -> Properties:
    return from_json(notes.get("properties"), notes.get("typed"))


def _as_polygons(nested: Any, depth: int) -> Any:
    """Wrapped in lists until it is as deep as a MultiPolygon's coordinates."""
    for _ in range(depth, 3):
        nested = [nested]
    return nested


def _at(nested: Any, polygon: int, line: int) -> Any:
    try:
        return nested[polygon][line]
    except (LookupError, TypeError):
        return None


def _uncut(parts: list[tuple[Points, Json]]) -> list[Points]:
    """Join the parts that the antimeridian cut, without the ends made for the cut."""
    groups: list[list[Points]] = []
    for run, description in parts:
        cut_start, cut_end = bool(description.get("cut_start")), bool(description.get("cut_end"))
        if not (cut_start and groups):
            groups.append([])
        groups[-1].append(taken(run, range(cut_start, max(len(run) - cut_end, cut_start))))
    return [altered(joined(group), group[0].properties) for group in groups]
