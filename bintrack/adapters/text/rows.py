"""Build a document from XML events. Points become rows as they end, so no tree of them is ever held."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...errors import FormatError, LimitError
from ...model.columns import COLUMNS
from ...model.combining import overlaid
from ...model.document import Document, Route, Track
from ...model.geodesy import wrapped_longitude
from ...model.points import BLOCK_SIZE, Points, append_columns
from ...options import MAX_DEPTH, TRY_SALVAGE
from ..text.markup import AMPERSAND
from ..text.numerals import parse_number
from .elements import Element, with_ampersands
from .values import ValueReader
from .vocabulary import POINT_TAGS

MAX_ELEMENTS = 100_000
# The containers that can open within each.
NESTING = {"": ("gpx",), "gpx": ("rte", "trk", "trkseg"), "trk": ("trkseg",), "rte": (), "trkseg": ()}


class Run:
    """Points that arrive one by one or a batch at a time."""

    def __init__(self) -> None:
        self._points = Points()
        self._rows: list[dict[str, float]] = []

    def add(self, row: dict[str, float], details: dict[str, Any]) -> None:
        if details:
            self._points.details[len(self._points) + len(self._rows)] = details
        self._rows.append(row)
        if len(self._rows) == BLOCK_SIZE:
            self.finished()

    def extend(self, columns: Mapping[str, Sequence[Any]]) -> None:
        append_columns(self.finished(), columns)

    def finished(self) -> Points:
        if rows := self._rows:
            absent = {name: COLUMNS[name].absent for name in set().union(*rows)}
            append_columns(
                self._points,
                {name: [row.get(name, absent[name]) for row in rows] for name in COLUMNS if name in absent},
            )
            self._rows = []
        return self._points


class Builder:
    def __init__(self, document: Document, current_line: Callable[[], int]) -> None:
        self.document, self.report = document, document.report
        self.values = ValueReader(self.report, current_line)
        self.is_complete = False
        self.in_cdata = False
        # The point that ended last, and the run that took it.
        self.last_point: tuple[Element, Run] | None = None
        self._open: list[Element] = []
        self._containers: list[Element] = []
        self._waypoints = Run()
        self._run: Run | None = None
        self._segments: list[Points] = []
        self._held = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if attributes and any(AMPERSAND in value for value in attributes.values()):
            attributes = {key: self._repaired(value) for key, value in attributes.items()}
        parent = self._open[-1] if self._open else None
        element = Element(name, attributes, parent)
        if len(self._open) == len(self._containers) and element.tag in NESTING[parent.tag if parent else ""]:
            self._end_loose_points()
            self._containers.append(element)
            self._run = Run() if element.tag in ("rte", "trkseg") else None
        elif parent is None:
            raise FormatError(f"the root element is <{name}>, not <gpx>")
        self._open.append(element)
        self._held += 1
        if len(self._open) > MAX_DEPTH:
            raise LimitError(f"elements nest more than {MAX_DEPTH} deep")
        if self._held > MAX_ELEMENTS:
            raise LimitError(f"more than {MAX_ELEMENTS} elements follow each other without a point or a line ending")

    def characters(self, text: str) -> None:
        if len(self._open) > len(self._containers):
            if AMPERSAND in text:
                text = text.replace(AMPERSAND, "&") if self.in_cdata else self._repaired(text)
            self._open[-1].content.append(text)

    def end(self) -> bool:
        """Whether the element that ends is a point."""
        element = self._open.pop()
        if len(self._open) < len(self._containers):
            self._end_container()
        elif len(self._open) == len(self._containers) and element.tag in POINT_TAGS:
            self._end_point(element)
            return True
        else:
            self._open[-1].content.append(element)
        return False

    def finish(self) -> None:
        """Close whatever damage has left open."""
        while self._containers:
            self._end_container()

    def _repaired(self, text: str) -> str:
        if AMPERSAND in text:
            self.report.warn('a bare "&" or a reference that XML does not know was read as text')
        return with_ampersands(text)

    def _end_point(self, element: Element) -> None:
        row = {"lat": self._coordinate(element, "lat"), "lon": self._coordinate(element, "lon")}
        if abs(row["lat"]) > 90:
            raise FormatError(f"the latitude {row['lat']} lies past the pole", remedy=TRY_SALVAGE)
        row["lon"] = wrapped_longitude(row["lon"], self.report)
        run = self._waypoints if element.tag == "wpt" else self._run
        if run is None:
            self.report.warn("points outside any segment were read as a segment")
            run = self._run = Run()
        run.add(row, self.values.read(element, "waypoint" if element.tag == "wpt" else "point", row))
        self.last_point, self._held = (element, run), 0

    def _coordinate(self, element: Element, name: str) -> float:
        if (text := element.attribute(name)) is None:
            raise FormatError(f"<{element.local}> has no {name}", remedy=TRY_SALVAGE)
        try:
            return parse_number(text, self.report)
        except ValueError:
            raise FormatError(f"{name} {text[:40]!r} is not a number", remedy=TRY_SALVAGE) from None

    def _end_loose_points(self) -> None:
        if self._run is not None:
            self._segments.append(self._run.finished())
            self._run = None
        if self._segments and self._containers[-1].tag == "gpx":
            self.document.tracks.append(Track(self._segments))
            self._segments = []

    def _end_container(self) -> None:
        element, document = self._containers[-1], self.document
        if element.tag == "gpx":
            self._end_file(element)
        elif element.tag == "trk":
            self._end_loose_points()
            document.tracks.append(Track(self._segments, properties=self.values.read(element, "track")))
            self._segments = []
        elif self._run is not None:
            points, self._run = self._run.finished(), None
            if element.tag == "rte":
                document.routes.append(Route(points, properties=self.values.read(element, "route")))
            else:
                points.properties = self.values.read(element, "segment")
                self._segments.append(points)
        self._containers.pop()
        self._held = 0

    def _end_file(self, root: Element) -> None:
        self._end_loose_points()
        described = [self.values.read(child, "file") for child in root.children if child.tag == "metadata"]
        root.content = [child for child in root.children if child.tag != "metadata"]
        self.document.properties = overlaid(self.report, "file", {}, *described, self.values.read(root, "file"))
        self.document.waypoints = self._waypoints.finished()
        self.document.datum = self.values.datum
        self.document.version = "1.0" if root.attribute("version") == "1.0" else "1.1"
        self.is_complete = True
