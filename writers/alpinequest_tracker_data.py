"""Mirror of ksy/alpinequest_tracker_data.ksy."""

from . import alpinequest_types as types
from .output import Block, Output, Tree, one_of

SEGMENT_START, SEGMENT_START_LONG, LOCATION = 200_000_001, 2_000_000_001, 2_000_000_004


def write(tree: Tree) -> bytes:
    out = Output()
    out.each(record, tree, "records", record_rows)
    return out.getvalue()


def record(out: Output, node: Tree) -> None:
    out.number("s4", one_of(node, "marker", [SEGMENT_START, SEGMENT_START_LONG, LOCATION]), "marker")
    if node["marker"] == LOCATION:
        out.child(types.location, node, "location")


def record_rows(block: Block) -> list[bytes]:
    """A block holds either locations or, under "marker", segment starts."""
    if "marker" in block:
        return [marker.to_bytes(4) for marker in block["marker"]]
    return [LOCATION.to_bytes(4) + row for row in types.location_rows(block)]
