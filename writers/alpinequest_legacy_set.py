"""Mirror of ksy/alpinequest_legacy_set.ksy."""

from . import alpinequest_types as types
from .output import Output, Tree


def write(tree: Tree) -> bytes:
    return types.legacy_file(tree, [2], file_header, body, totals)


def file_header(out: Output, node: Tree) -> None:
    out.integer("s4", node, "total_waypoints")
    out.child(types.first_position, node, "first_position")
    out.raw(node, "extra")


def body(out: Output, tree: Tree) -> None:
    out.child(types.metadata, tree, "metadata")
    out.child(types.waypoint_list, tree, "waypoint_list")


def totals(tree: Tree) -> dict[str, int]:
    return {"total_waypoints": len(tree["waypoint_list"]["waypoints"])}
