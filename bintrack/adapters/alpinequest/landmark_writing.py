"""An arranged document to a landmark file's tree, current or older."""

from ...errors import ConversionError
from ...model.document import Document, all_runs, runs_of
from ...model.points import Points, Properties
from ...model.reshaping import closed
from ...model.statistics import climb, length_m, ring_area_m2, slope_length_m, time_span
from ...records.tree import Tree
from ...report import Report
from ..units import rounded
from .landmark_reading import TECHNICAL
from .locations import NINE_NINES, PER_DEGREE, Encoder
from .metadata import without_fallback_name


def current_tree(kind: str, code: int, document: Document, report: Report) -> Tree:
    encoder = Encoder(report, None)
    tree = {"kind": code, "version": 1, "trailing": b""}
    if kind == "wpt":
        return tree | {"header": {"extra": b""}, "body": _only_waypoint(document, encoder)}
    properties = without_fallback_name(document.properties) if kind == "are" else _file_properties(document)
    further = properties.pop(TECHNICAL) if isinstance(properties.get(TECHNICAL), dict) else {}
    lon, lat, ms = _first_point(document)
    technical = {**further, "lat": lat, "lon": lon, "dte": ms}
    tree["header"] = {"technical": encoder.metadata(technical), "user": encoder.metadata(properties), "extra": b""}
    if kind == "trk":
        return tree | {"body": _track(document, encoder)}
    if kind != "are":
        return tree | {"body": encoder.waypoint_list(_listed_points(document))}
    polygons = [
        {
            "metadata": encoder.metadata(area.properties),
            "outline": encoder.location_list(area.rings[0]),
            "holes": [encoder.location_list(hole) for hole in area.rings[1:]],
        }
        for area in document.areas
    ]
    return tree | {"body": {"polygons": polygons}}


def legacy_tree(kind: str, version: int, document: Document, report: Report) -> Tree:
    encoder = Encoder(report, NINE_NINES, is_extensible=(kind, version) != ("trk", 2))
    tree = {"version": version, "trailing": b""}
    if kind == "wpt":
        return tree | {"header": {"extra": b""}, "waypoint": _only_waypoint(document, encoder)}
    lon, lat, ms = _first_point(document)
    header: Tree = dict.fromkeys(["total_locations", "total_segments", "total_waypoints"], "auto")
    header |= {"first_position": {"lon": lon, "lat": lat}, "extra": b""}
    tree |= {"header": header, "metadata": encoder.metadata(_file_properties(document))}
    runs = [run for feature in document.features for run in runs_of(feature)]
    if kind == "are":
        ring = runs[0] if runs else Points()
        header |= {"perimeter_m": length_m([closed(ring)]), "area_m2": ring_area_m2(ring)}
        return tree | {"location_list": encoder.location_list(ring)}
    span, figures = time_span(runs), climb(runs)
    header["summary"] = {
        "start_time_ms": ms,
        "length_m": length_m(runs),
        "slope_length_m": slope_length_m(runs),
        "gain_m": figures.gain_m if figures else 0.0,
        "duration_ms": span[1] - span[0] if span else 0,
    }
    if kind == "trk":
        return tree | _track(document, encoder)
    return tree | {"waypoint_list": encoder.waypoint_list(_listed_points(document))}


def _file_properties(document: Document) -> Properties:
    return without_fallback_name(document.features[0].properties if document.features else document.properties)


def _listed_points(document: Document) -> Points:
    return document.routes[0].points if document.routes else document.waypoints


def _only_waypoint(document: Document, encoder: Encoder) -> Tree:
    if not len(document.waypoints):
        raise ConversionError("has no waypoint, and a .wpt file needs one", remedy="choose another format")
    return next(encoder.waypoints(document.waypoints))


def _first_point(document: Document) -> tuple[int, int, int]:
    """Longitude, latitude and time as stored, of the lines' first point or else the first waypoint; 0 for none."""
    waypoints, *lines = all_runs(document)
    for run in filter(len, [*lines, waypoints]):
        return rounded(run.lon[0] * PER_DEGREE), rounded(run.lat[0] * PER_DEGREE), run[0].time_ms or 0
    return 0, 0, 0


def _track(document: Document, encoder: Encoder) -> Tree:
    segments = [
        {"metadata": encoder.metadata(run.properties), "location_list": encoder.location_list(run)}
        for run in document.tracks[0].segments
    ]
    return {"waypoint_list": encoder.waypoint_list(document.waypoints), "segments": segments}
