"""Mirror of ksy/alpinequest_legacy_trk.ksy."""

from functools import partial

from . import alpinequest_types as types
from .output import Output, Tree


def write(tree: Tree) -> bytes:
    return types.legacy_file(tree, [2, 3], file_header, body, totals)


def file_header(out: Output, node: Tree) -> None:
    out.integer("s4", node, "total_locations", "total_segments", "total_waypoints")
    out.child(types.first_position, node, "first_position")
    out.child(types.travel_summary, node, "summary")
    out.raw(node, "extra")


def body(out: Output, tree: Tree) -> None:
    is_extensible = tree["version"] >= 3
    out.child(partial(types.metadata, is_extensible=is_extensible), tree, "metadata")
    out.child(partial(types.waypoint_list, is_extensible=is_extensible), tree, "waypoint_list")
    out.counted_list(partial(segment, is_extensible=is_extensible), tree, "segments")


def segment(out: Output, node: Tree, is_extensible: bool) -> None:
    out.child(partial(types.metadata, is_extensible=is_extensible), node, "metadata")
    out.child(types.location_list, node, "location_list")


def totals(tree: Tree) -> dict[str, int]:
    return {
        "total_locations": sum(len(node["location_list"]["locations"]) for node in tree["segments"]),
        "total_segments": len(tree["segments"]),
        "total_waypoints": len(tree["waypoint_list"]["waypoints"]),
    }
