"""KML 2.2, written only. A line whose points all have times is a gx:Track."""

from collections.abc import Iterable, Iterator

from ..model.antimeridian import is_anticlockwise
from ..model.columns import count_present
from ..model.document import Area, Document, runs_of
from ..model.points import Points, Properties, blocks, has_all, positions, taken
from ..model.reshaping import as_plain_tracks, closed, drawable_areas
from ..model.times import COMMON_RANGE, format_time
from ..model.values import color_of, flattened
from ..options import WriteOptions
from ..report import Report
from .base import Format, Holds
from .text.markup import DECLARATION, escaped, quoted, reported
from .text.numerals import column_texts, decimals

OPENING = '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">\n<Document>'


class Kml(Format):
    name, title, extensions = "kml", "KML", ("kml",)
    versions, default_version = {"2.2": False}, "2.2"
    geometry = "waypoints, lines, areas with holes"
    datum = "geoid"
    can_read = False

    def holds(self, version: str) -> Holds:
        return Holds(("lat", "lon", "ele", "time_ms"), file=None, line=None, waypoint=None)

    def arrange(self, document: Document, version: str, report: Report) -> Document:
        drawable = drawable_areas(document, report)
        return as_plain_tracks(drawable._but(areas=[]), report)._but(areas=drawable.areas)

    def encode(self, document: Document, options: WriteOptions, report: Report) -> list[Iterable[bytes]]:
        return [map(str.encode, _text(document, report))]


def _text(document: Document, report: Report) -> Iterator[str]:
    yield DECLARATION + OPENING + _description(document.properties, report) + "\n"
    for row, waypoint in enumerate(document.waypoints):
        point = taken(document.waypoints, range(row, row + 1))
        yield "<Placemark>" + _description(waypoint.properties, report, _stamp(point, report))
        yield from _shape("Point", point)
        yield "</Placemark>\n"
    for feature in document.features:
        runs = list(filter(len, runs_of(feature)))
        report.drop("", len(runs_of(feature)) - len(runs), "empty segment")
        yield "<Placemark>" + _description(feature.properties, report)
        yield from _polygon(runs, report) if isinstance(feature, Area) else _lines(runs, report)
        yield "</Placemark>\n"
    yield "</Document>\n</kml>\n"


def _description(properties: Properties, report: Report, stamp: str = "") -> str:
    rest, text = dict(properties), ""
    for key, tag in (("name", "name"), ("desc", "description")):
        if isinstance(rest.get(key), str | int | float):
            text += f"<{tag}>{escaped(reported(str(rest.pop(key)), report))}</{tag}>"
    text += stamp
    if color := color_of(rest):
        del rest["color"]
        bgr = bytes(reversed(color)).hex()
        text += (
            f"<Style><IconStyle><color>ff{bgr}</color></IconStyle><LineStyle><color>ff{bgr}</color>"
            f"<width>3</width></LineStyle><PolyStyle><color>66{bgr}</color></PolyStyle></Style>"
        )
    data = "".join(
        f"<Data name={quoted(reported(key, report))}><value>{escaped(reported(value, report))}</value></Data>"
        for key, value in flattened(rest).items()
    )
    return text + (data and f"<ExtendedData>{data}</ExtendedData>")


def _has_times(run: Points, report: Report) -> bool:
    """Whether every point has a time that can be written. If only some do, theirs are lost."""
    if (times := run.columns.get("time_ms")) is None:
        return False
    if min(times) in COMMON_RANGE and max(times) in COMMON_RANGE:
        return True
    report.drop("time", count_present(times), "point")
    return False


def _stamp(point: Points, report: Report) -> str:
    return f"<TimeStamp><when>{format_time(point[0].time_ms)}</when></TimeStamp>" if _has_times(point, report) else ""


def _altitude_mode(*runs: Points) -> str:
    return "<altitudeMode>absolute</altitudeMode>" * all(has_all(run, "ele") for run in runs)


def _coordinates(run: Points, separator: str, before: str, after: str) -> Iterator[str]:
    for _, columns in blocks(run):
        heights = column_texts("ele", columns["ele"], separator) if "ele" in columns else [""] * len(columns["lat"])
        rows = zip(decimals(columns["lon"]), decimals(columns["lat"]), heights, strict=True)
        yield "".join([f"{before}{lon}{separator}{lat}{height}{after}" for lon, lat, height in rows])


def _shape(tag: str, run: Points) -> Iterator[str]:
    # Only a line on the ground can follow it.
    mode = _altitude_mode(run) or "<tessellate>1</tessellate>" * (tag == "LineString")
    yield f"<{tag}>{'' if tag == 'LinearRing' else mode}<coordinates>"
    yield from _coordinates(run, ",", "", "" if tag == "Point" else "\n")
    yield f"</coordinates></{tag}>"


def _lines(runs: list[Points], report: Report) -> Iterator[str]:
    timed = [_has_times(run, report) for run in runs]
    container = "gx:MultiTrack" if all(timed) else "MultiGeometry"
    yield f"<{container}>" * (len(runs) > 1)
    for run, has_times in zip(runs, timed, strict=True):
        if not has_times:
            yield from _shape("LineString" if len(run) > 1 else "Point", run)
            continue
        yield f"<gx:Track>{_altitude_mode(run)}\n"
        for _, columns in blocks(run):
            yield "".join(column_texts("time_ms", columns["time_ms"], "<when>", "</when>\n"))
        yield from _coordinates(run, " ", "<gx:coord>", "</gx:coord>\n")
        yield "</gx:Track>"
    yield f"</{container}>" * (len(runs) > 1)


def _polygon(rings: list[Points], report: Report) -> Iterator[str]:
    yield f"<Polygon>{_altitude_mode(*rings)}"
    for index, ring in enumerate(rings):
        report.drop("time", count_present(ring.columns["time_ms"]) if "time_ms" in ring.columns else 0, "point")
        boundary, outline = "innerBoundaryIs" if index else "outerBoundaryIs", closed(ring)
        if is_anticlockwise(positions(outline)) != (index == 0):
            outline = taken(outline, range(len(outline) - 1, -1, -1))
        yield f"<{boundary}>"
        yield from _shape("LinearRing", outline)
        yield f"</{boundary}>"
    yield "</Polygon>"


FORMATS = [Kml()]
