"""Mirror of ksy/alpinequest_ldk.ksy.

Blocks are laid out afresh, one after another, so an archive keeps its values but not its bytes.
"""

from collections import deque
from collections.abc import Callable
from functools import partial

from .output import FitError, Output, Tree, listed, mapping, one_of, required

SLOT_LIST, TABLE = 0x00025555, 0x00045555
SLOT_SIZE = 12
# A path as (parent, key) links, which stays cheap along a long chain of blocks.
Place = tuple["Place", str | int] | None
BlockWriter = Callable[[Output, Tree, "Links"], None]


class Links:
    """Pointers whose blocks are still to be written. A queue, since chains outgrow recursion."""

    def __init__(self) -> None:
        self.pending: deque[tuple[int, BlockWriter, Tree, Place]] = deque()
        self.place: Place = None

    def pointer(self, out: Output, writer: BlockWriter, node: Tree, key: str, *via: str | int) -> None:
        if key in node:
            place = self.place
            for step in (*via, key):
                place = (place, step)
            self.pending.append((out.tell(), writer, mapping(node, key), place))
        out.write(bytes(8))

    def write_blocks(self, out: Output) -> None:
        while self.pending:
            pointer, writer, block, self.place = self.pending.popleft()
            start = out.tell()
            out.seek(pointer)
            out.write(start.to_bytes(8))
            out.seek(start)
            try:
                writer(out, block, self)
            except FitError as error:
                while self.place:
                    self.place, step = self.place
                    error.path.insert(0, step)
                raise


def write(tree: Tree) -> bytes:
    out, links = Output(), Links()
    out.write(b"LDK:")
    out.number("s4", one_of(tree, "version", [1]), "version")
    links.pointer(out, node, tree, "root")
    out.raw(tree, "reserved", 32)
    links.write_blocks(out)
    return out.getvalue()


def node(out: Output, block: Tree, links: Links) -> None:
    out.write(b"\x00\x01\x55\x55")
    out.integer("s4", block, "flags")
    links.pointer(out, data_block, block, "metadata")
    if "linked_listing" in block:
        links.pointer(out, listing_block, block, "linked_listing")
        # A listing that came right next would not be a linked one.
        out.write(bytes(4))
        return
    if is_pointer(required(block, "reserved", bytes, "bytes")):
        # Left as it is, it could now lead to another folder's listing.
        out.write((out.tell() + 8).to_bytes(8))
    else:
        out.raw(block, "reserved", 8)
    listing_block(out, block, links)


def is_pointer(reserved: bytes) -> bool:
    """Whether a node's reserved bytes could be an offset."""
    return len(reserved) == 8 and 0 < int.from_bytes(reserved) < 2**31


def listing_block(out: Output, block: Tree, links: Links) -> None:
    out.number("u4", one_of(block, "listing_type", [SLOT_LIST, TABLE]), "listing_type")
    out.child(partial(slot_list if block["listing_type"] == SLOT_LIST else table, links=links), block, "listing")


def slot_list(out: Output, listing: Tree, links: Links) -> None:
    empty, remainder = divmod(len(required(listing, "empty_slots", bytes, "bytes")), SLOT_SIZE)
    if remainder:
        raise FitError("empty_slots", f"must have a multiple of {SLOT_SIZE} bytes")
    out.number("s4", len(listed(listing, "children")) + empty + len(listed(listing, "items")), "num_slots")
    _counts(out, listing)
    links.pointer(out, further_list, listing, "further", "listing")
    _entries(out, listing, links, "children", node, "node")
    out.raw(listing, "empty_slots")
    _entries(out, listing, links, "items", data_block, "data")


def further_list(out: Output, block: Tree, links: Links) -> None:
    if "listing_type" in block:
        out.number("u4", one_of(block, "listing_type", [SLOT_LIST]), "listing_type")
    out.child(partial(slot_list, links=links), block, "listing")


def table(out: Output, listing: Tree, links: Links) -> None:
    _counts(out, listing)
    _entries(out, listing, links, "children", node, "node")
    _entries(out, listing, links, "items", data_block, "data")


def data_block(out: Output, block: Tree, links: Links) -> None:
    out.write(b"\x00\x10\x55\x55")
    out.integer("s4", block, "flags")
    total, piece, is_unedited = 0, block, isinstance(block.get("len_total"), int)
    while isinstance(piece, dict) and isinstance(piece.get("chunk"), bytes):
        is_unedited &= piece.get("len_chunk") == len(piece["chunk"])
        total, piece = total + len(piece["chunk"]), piece.get("more")  # type: ignore[assignment]
    # A smaller total marks spare room, but only for the chunks that it was stored with.
    out.number("s8", block["len_total"] if is_unedited and 0 <= block["len_total"] < total else total, "len_total")
    _piece(out, block, links)


def more_block(out: Output, block: Tree, links: Links) -> None:
    out.write(b"\x00\x20\x55\x55")
    _piece(out, block, links)


def _counts(out: Output, listing: Tree) -> None:
    for key in ("children", "items"):
        out.number("s4", len(listed(listing, key)), key)


def _entries(out: Output, listing: Tree, links: Links, key: str, target: BlockWriter, link: str) -> None:
    indexes = iter(range(len(listing[key])))

    def entry(out: Output, element: Tree) -> None:
        links.pointer(out, target, element, link, "listing", key, next(indexes))
        out.integer("s4", element, "uid")

    out.each(entry, listing, key)


def _piece(out: Output, block: Tree, links: Links) -> None:
    out.number("s8", len(required(block, "chunk", bytes, "bytes")), "len_chunk")
    links.pointer(out, more_block, block, "more")
    out.raw(block, "chunk")
