"""Mirror of ksy/webtrack.ksy."""

from functools import partial

from .output import Block, FitError, Output, Tree, encoded, listed, one_of, packed

VERSIONS = ["0.0.1", "0.1.0", "0.2.0", "1.0.0", "2.0.0"]
ELEVATION_MODELS = list(b"EFGJKM")
NO_ELEVATION = ord("F")


def write(tree: Tree) -> bytes:
    out = Output()
    version = one_of(tree, "version", VERSIONS)
    has_activities = version >= "1.0.0"
    out.write(f"webtrack-bin:{version}:".encode())
    headers, segments = listed(tree, "segment_headers"), listed(tree, "segments")
    if len(headers) != len(segments):
        raise FitError("segment_headers", f"has {len(headers)} elements, but there are {len(segments)} segments")
    out.number("u1", len(segments), "num_segments")
    out.number("u2", len(listed(tree, "waypoints")), "num_waypoints")
    sizes: list[int] = []
    out.each(lambda _, node: sizes.append(_num_points(node)), tree, "segments")
    remaining_sizes, remaining_headers = iter(sizes), iter(headers)
    out.each(
        lambda out, node: segment_header(out, node, has_activities, next(remaining_sizes)), tree, "segment_headers"
    )
    if segments:
        out.child(partial(track_summary, headers=headers, has_activities=has_activities), tree, "track_info")
    distance = "u4" if version == "2.0.0" else "u2"
    out.each(lambda out, node: segment(out, node, next(remaining_headers), distance), tree, "segments")
    out.each(partial(waypoint, has_nearest=has_activities and bool(segments)), tree, "waypoints")
    out.raw(tree, "trailing")
    return out.getvalue()


def segment_header(out: Output, node: Tree, has_activities: bool, num_points: int) -> None:
    if has_activities:
        _activity(out, node)
    out.write(bytes([one_of(node, "elevation_model", ELEVATION_MODELS)]))
    out.number("u4", num_points, "num_points")


def track_summary(out: Output, node: Tree, headers: list[Tree], has_activities: bool) -> None:
    out.integer("u4", node, "length_m")
    distinct = len({header["activity"] for header in headers}) if has_activities else 0
    if distinct > 1:
        if len(listed(node, "activity_lengths")) != distinct:
            raise FitError("activity_lengths", f"must have one element for each of the {distinct} activities")
        out.each(activity_length, node, "activity_lengths")
    if any(header["elevation_model"] != NO_ELEVATION for header in headers):
        out.child(elevation_summary, node, "elevation")


def activity_length(out: Output, node: Tree) -> None:
    _activity(out, node)
    out.integer("u4", node, "length_m")


def elevation_summary(out: Output, node: Tree) -> None:
    out.integer("s2", node, "min_m", "max_m")
    out.integer("u4", node, "gain_m", "loss_m")


def segment(out: Output, node: Tree, header: Tree, distance: str) -> None:
    if _num_points(node):
        has_elevation = header["elevation_model"] != NO_ELEVATION
        out.child(partial(first_point, distance=distance, has_elevation=has_elevation), node, "first_point")
        record = partial(next_point, distance=distance, has_elevation=has_elevation)
        rows = partial(next_point_rows, distance=distance, has_elevation=has_elevation)
        out.each(record, node, "next_points", rows)


def first_point(out: Output, node: Tree, distance: str, has_elevation: bool) -> None:
    out.child(position, node, "position")
    _distance_and_elevation(out, node, distance, has_elevation)


def next_point(out: Output, node: Tree, distance: str, has_elevation: bool) -> None:
    out.integer("s2", node, "lon_offset", "lat_offset")
    _distance_and_elevation(out, node, distance, has_elevation)


def next_point_rows(block: Block, distance: str, has_elevation: bool) -> list[bytes]:
    layout = "hh" + ("I" if distance == "u4" else "H") + "h" * has_elevation
    names = ("lon_offset", "lat_offset", "distance", "elevation_m")[: len(layout)]
    return packed(layout, *(block[name] for name in names))


def position(out: Output, node: Tree) -> None:
    out.integer("s4", node, "lon", "lat")


def waypoint(out: Output, node: Tree, has_nearest: bool) -> None:
    out.child(position, node, "position")
    if has_nearest:
        out.integer("u4", node, "nearest_point")
    out.write(bytes([one_of(node, "elevation_model", ELEVATION_MODELS)]))
    if node["elevation_model"] != NO_ELEVATION:
        out.integer("s2", node, "elevation_m")
    for key in ("symbol", "name"):
        text = encoded(node, key)
        if b"\n" in text:
            raise FitError(key, "holds a line feed, which would end it")
        out.write(text + b"\n")


def _num_points(node: Tree) -> int:
    return 1 + len(listed(node, "next_points")) if node else 0


def _activity(out: Output, node: Tree) -> None:
    code = encoded(node, "activity", "ascii")
    if len(code) != 2:
        raise FitError("activity", f"is {node['activity']!r:.60}, but must be two characters")
    out.write(code)


def _distance_and_elevation(out: Output, node: Tree, distance: str, has_elevation: bool) -> None:
    out.integer(distance, node, "distance")
    if has_elevation:
        out.integer("s2", node, "elevation_m")
