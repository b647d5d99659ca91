"""A document as a GeoJSON feature collection, one feature a line of text."""

import json
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from ...model.antimeridian import Vertex, cut_line, cut_polygon, is_anticlockwise
from ...model.document import Area, Document, Route, Track, runs_of
from ...model.points import Points, Properties, altered, blocks, has_all, joined, positions
from ...model.reshaping import has_heights
from ...report import Report
from .properties import BY_POSITION, LIST_KEYS, MEMBER, POINT_KEYS, STORED_COLUMNS, column_to_json, to_json

Json = dict[str, Any]
# A run, and the vertices of it that make one line or ring.
Part = tuple[Points, list[Vertex]]


class GeoJsonWriter:
    def __init__(self, document: Document, report: Report) -> None:
        self.document, self.report = document, report
        self.description_key = document.stored.get("description_key", "desc")

    def text(self) -> Iterator[str]:
        document = self.document
        plain, typed = to_json(document.properties, self.report)
        header: Json = {"type": "FeatureCollection"}
        if isinstance(plain.get("name"), str):
            header["name"] = plain.pop("name")
        datum = "geoid" if document.datum == "geoid" and has_heights(document) else None
        yield _dumps(header | _member(properties=plain, typed=typed, datum=datum))[:-1] + ',"features":['
        for index, feature in enumerate(self._features()):
            yield (",\n" if index else "\n") + _dumps(feature)
        yield "\n]}\n"

    def _features(self) -> Iterator[Json]:
        waypoints = self.document.waypoints
        for start, columns in blocks(waypoints):
            values = {
                POINT_KEYS[name]: column_to_json(name, columns[name]) for name in STORED_COLUMNS if name in columns
            }
            for row, place in enumerate(zip(columns["lon"], columns["lat"], strict=True)):
                own = {key: column[row] for key, column in values.items() if column[row] is not None}
                geometry = {
                    "type": "Point",
                    "coordinates": (*place, own.pop("ele")) if "ele" in own else place,
                }
                yield self._feature(geometry, waypoints.details.get(start + row, {}), own, POINT_KEYS.values())
        for feature in self.document.features:
            if isinstance(feature, Area):
                yield self._area(feature)
            elif isinstance(feature, Route | Track):
                yield from self._line(feature)

    def _feature(
        self, geometry: Json | None, properties: Properties, values: Json, reserved: Any, **notes: Any
    ) -> Json:
        renamed = {self.description_key if key == "desc" else key: value for key, value in properties.items()}
        plain, typed = to_json(renamed if len(renamed) == len(properties) else properties, self.report, reserved)
        return {"type": "Feature", "properties": plain | values, "geometry": geometry} | _member(typed=typed, **notes)

    def _line(self, line: Route | Track) -> Iterator[Json]:
        """A LineString needs two positions, so a segment of one point is a feature of its own."""
        runs = list(filter(len, runs_of(line)))
        self.report.drop("", len(runs_of(line)) - len(runs) if isinstance(line, Track) else 0, "empty segment")
        groups: list[list[Points]] = []
        for is_line, same in groupby(runs, lambda run: len(run) > 1):
            members = list(same)
            groups += [members] if is_line else [[run] for run in members]
        kind = type(line).__name__.lower()
        if not groups:
            yield self._feature(None, line.properties, {}, (), kind=kind)
        for index, group in enumerate(groups):
            with_heights = all(has_all(run, "ele") for run in group)
            parts = [(run, part) for run in group for part in cut_line(_vertices(run, with_heights))]
            shape = "MultiLineString" if len(parts) > 1 else "LineString" if len(group[0]) > 1 else "Point"
            yield self._drawn(shape, [parts], line.properties, kind=kind, continues=index > 0)

    def _area(self, area: Area) -> Json:
        # Cutting can join a hole to the outline, so the vertices count rows over all rings.
        corners, rings, start = altered(joined(area.rings), {}), [], 0
        vertices = _vertices(corners, has_all(corners, "ele"))
        for index, ring in enumerate(area.rings):
            own, start = vertices[start : start + len(ring)], start + len(ring)
            own += own[:1] if own[0].position != own[-1].position else []
            is_right = is_anticlockwise([vertex.position for vertex in own]) == (index == 0)
            rings.append(own if is_right else own[::-1])
        polygons = cut_polygon(rings)
        if len(polygons) > 1:
            self.report.note("an area that crosses the antimeridian is cut there into several polygons")
        groups = [[(corners, ring) for ring in polygon] for polygon in polygons]
        return self._drawn("MultiPolygon" if len(groups) > 1 else "Polygon", groups, area.properties)

    def _drawn(self, shape: str, groups: list[list[Part]], properties: Properties, **notes: Any) -> Json:
        """A feature whose values by position are nested like its coordinates."""
        parts = [part for group in groups for part in group]

        def nested(by_part: list[list[Any]]) -> Any:
            remaining = iter(by_part)
            by_group = [[next(remaining) for _ in group] for group in groups]
            return {"Point": by_part[0][0], "LineString": by_part[0], "MultiPolygon": by_group}.get(shape, by_part)

        values, runs = {}, {id(run): run for run, _ in parts}
        for name in STORED_COLUMNS:
            if any(name in run.columns for run, _ in parts) and (name != "ele" or len(parts[0][1][0].position) == 2):
                columns = {
                    key: column_to_json(name, run.columns[name]) for key, run in runs.items() if name in run.columns
                }
                values[LIST_KEYS[name]] = nested([_by_vertex(columns.get(id(run)), part) for run, part in parts])
        geometry = {
            "type": shape,
            "coordinates": nested([[vertex.position for vertex in part] for _, part in parts]),
        }
        notes["parts"] = described if any(described := [self._describe(shape, *part) for part in parts]) else None
        return self._feature(geometry, properties, {BY_POSITION: values} if values else {}, (BY_POSITION,), **notes)

    def _describe(self, shape: str, run: Points, part: list[Vertex]) -> Json:
        """What else a line or ring has: its own properties, its points' details, and the ends made by a cut."""
        is_line = "Polygon" not in shape
        cut_start, cut_end = (is_line and vertex.row is None for vertex in (part[0], part[-1]))
        plain, typed = to_json({} if cut_start else run.properties, self.report)
        rows = enumerate(vertex.row for vertex in part) if run.details else ()
        details = {str(index): to_json(run.details[row], self.report) for index, row in rows if row in run.details}
        points = {index: _pruned(properties=plain, typed=typed) for index, (plain, typed) in details.items()}
        return _pruned(properties=plain, typed=typed, points=points, cut_start=cut_start, cut_end=cut_end)


def _vertices(run: Points, with_heights: bool) -> list[Vertex]:
    return list(map(Vertex, positions(run, with_heights=with_heights), range(len(run))))


def _by_vertex(column: list[Any] | None, part: list[Vertex]) -> list[Any]:
    return [None if column is None or vertex.row is None else column[vertex.row] for vertex in part]


def _pruned(**members: Any) -> Json:
    return {key: value for key, value in members.items() if value}


def _member(**members: Any) -> Json:
    return _pruned(**{MEMBER: _pruned(**members)})


def _dumps(value: Json) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
