"""A document as GPX 1.1."""

from array import array
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

from ...model.columns import NO_INTEGER
from ...model.combining import has_heights
from ...model.document import Document
from ...model.points import Points, Properties, blocks
from ...model.times import COMMON_RANGE
from ...model.values import ForeignXml
from ...report import Report
from ..text.markup import DECLARATION
from ..text.numerals import column_texts, decimals
from .describing import Description
from .vocabulary import EXTENSION_COLUMNS, GPX_NAMESPACE, IN_METADATA, NAMESPACE, PREFIX, STANDARD_COLUMNS

FILE_TAGS = ("name", "desc", "author", "copyright", "link", "time", "keywords")
LINE_TAGS = ("name", "cmt", "desc", "src", "link", "number", "type")
POINT_TAGS_BEFORE_SAT = ("magvar", "geoidheight", "name", "cmt", "desc", "src", "link", "sym", "type", "fix")
POINT_TAGS_LAST = ("ageofdgpsdata", "dgpsid")


def gpx_text(document: Document, report: Report) -> Iterator[str]:
    yield f'{DECLARATION}<gpx version="1.1" creator="bintrack" xmlns="{GPX_NAMESPACE}" xmlns:{PREFIX}="{NAMESPACE}">\n'
    at_end = {
        key: value
        for key, value in document.properties.items()
        if isinstance(value, ForeignXml) and not key.endswith(IN_METADATA)
    }
    # Recording a datum that GPX does not expect keeps --geoid from skipping or repeating a correction later.
    is_unusual = document.datum not in (None, "geoid") and has_heights(document)
    datum = f"<{PREFIX}:datum>{document.datum}</{PREFIX}:datum>" * is_unusual
    in_metadata = {key: value for key, value in document.properties.items() if key not in at_end}
    if metadata := _described(in_metadata, FILE_TAGS, report, datum):
        yield f"<metadata>\n{metadata}</metadata>\n"
    yield from _points("wpt", document.waypoints, report)
    for route in document.routes:
        yield "<rte>\n" + _described(route.properties, LINE_TAGS, report)
        yield from _points("rtept", route.points, report)
        yield "</rte>\n"
    for track in document.tracks:
        yield "<trk>\n" + _described(track.properties, LINE_TAGS, report)
        for segment in track.segments:
            yield "<trkseg>\n"
            yield from _points("trkpt", segment, report)
            yield _described(segment.properties, (), report) + "</trkseg>\n"
        yield "</trk>\n"
    yield _described(at_end, (), report) + "</gpx>\n"


def _described(properties: Properties, tags: tuple[str, ...], report: Report, more: str = "") -> str:
    description = Description(properties, report)
    standard, extensions = description.standard(tags), description.extensions() + more
    return (standard and f"{standard}\n") + (extensions and f"<extensions>{extensions}</extensions>\n")


def _points(tag: str, points: Points, report: Report) -> Iterator[str]:
    for start, columns in blocks(points):
        size = len(columns["lat"])
        standard = {
            name: column_texts(name, columns[name], f"<{element}>", f"</{element}>")
            for name, element in STANDARD_COLUMNS.items()
            if name in columns
        }
        extensions = [
            column_texts(name, columns[name], f"<{PREFIX}:{name}>", f"</{PREFIX}:{name}>")
            for name in EXTENSION_COLUMNS
            if name in columns
        ]
        if "time_ms" in columns:
            extensions += _move_far_times(columns["time_ms"], standard["time_ms"], report)
        early = [standard.pop(name) for name in ("ele", "time_ms") if name in standard]
        late = list(standard.values())
        if points.details:
            described = (_point_details(points.details.get(row), report) for row in range(start, start + size))
            for pieces, texts in zip((early, late, extensions), zip(*described, strict=True), strict=True):
                pieces.append(list(texts))
        if extensions:
            late.append(
                [text and f"<extensions>{text}</extensions>" for text in map("".join, zip(*extensions, strict=True))]
            )
        # The schema stops short of 180°, which is the same meridian as -180°.
        lons = [-lon if lon == 180 else lon for lon in columns["lon"]] if max(columns["lon"]) == 180 else columns["lon"]
        opening = (repeat(f'<{tag} lat="'), decimals(columns["lat"]), repeat('" lon="'), decimals(lons), repeat('">'))
        yield "".join(chain.from_iterable(zip(*opening, *early, *late, repeat(f"</{tag}>\n"), strict=False)))


def _point_details(details: Properties | None, report: Report) -> tuple[str, str, str]:
    if not details:
        return "", "", ""
    description = Description(details, report)
    return (
        description.standard(POINT_TAGS_BEFORE_SAT),
        description.standard(POINT_TAGS_LAST),
        description.extensions(),
    )


def _move_far_times(times: "array[Any]", texts: list[str], report: Report) -> list[list[str]]:
    """Take the years that GPX readers refuse out of <time>; return them as a column of extensions."""
    if min(times) in COMMON_RANGE and max(times) in COMMON_RANGE:
        return []
    moved = [""] * len(times)
    for row, ms in enumerate(times):
        if ms != NO_INTEGER and ms not in COMMON_RANGE:
            report.warn("times outside the years 1 to 9999 are written in bintrack's extension only")
            moved[row], texts[row] = texts[row].replace("time>", f"{PREFIX}:time>"), ""
    return [moved]
