"""Mirror of ksy/alpinequest_tracker_meta.ksy."""

from . import alpinequest_types as types
from .output import Output, Tree, in_range

TRACK, WAYPOINT, SEGMENT = range(3)


def write(tree: Tree) -> bytes:
    out = Output()
    out.each(record, tree, "records")
    return out.getvalue()


def record(out: Output, node: Tree) -> None:
    out.number("s4", in_range(node, "kind", TRACK, SEGMENT), "kind")
    out.child(types.metadata, node, "metadata")
    if node["kind"] == WAYPOINT:
        out.child(types.location, node, "location")
