"""Mirror of ksy/alpinequest_legacy_wpt.ksy."""

from . import alpinequest_types as types
from .output import Output, Tree, one_of


def write(tree: Tree) -> bytes:
    out = Output()
    out.number("s4", one_of(tree, "version", [2]), "version")
    out.sized_child(file_header, tree, "header")
    out.child(types.waypoint, tree, "waypoint")
    out.raw(tree, "trailing")
    return out.getvalue()


def file_header(out: Output, node: Tree) -> None:
    out.raw(node, "extra")
