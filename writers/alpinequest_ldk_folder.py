"""Mirror of ksy/alpinequest_ldk_folder.ksy."""

from . import alpinequest_types as types
from .output import Output, Tree


def write(tree: Tree) -> bytes:
    out = Output()
    out.child(types.entry_list, tree, "content")
    out.raw(tree, "extra")
    return out.getvalue()
