"""The buffer that writers fill. It refuses a value that does not fit and names its path."""

from __future__ import annotations

import struct
from collections.abc import Callable, Container, Iterable, Sequence
from io import BytesIO
from typing import Any

Tree = dict[str, Any]
Block = dict[str, Sequence[Any]]
Writer = Callable[["Output", Tree], None]
# Size, least and greatest value.
INTEGERS = {f"u{size}": (size, 0, 256**size - 1) for size in (1, 2, 3, 4, 8)}
INTEGERS |= {f"s{size}": (size, -(256**size) // 2, 256**size // 2 - 1) for size in (1, 2, 4, 8)}


class FitError(ValueError):
    def __init__(self, key: str | int, cause: str) -> None:
        super().__init__(cause)
        self.path = [key]
        self.cause = cause


class Rows:
    """A run of records given as blocks of columns, to stand in a tree in place of a list.

    A block maps field names to equally long sequences, in which None is an absent value.
    """

    def __init__(self, count: int, blocks: Iterable[Block]) -> None:
        self.count = count
        self.blocks = blocks

    def __len__(self) -> int:
        return self.count


def required(node: Tree, key: str, kind: Any, wanted: str) -> Any:
    if type(value := node.get(key)) is kind:
        return value
    if key not in node:
        raise FitError(key, f"is missing; it must be {wanted}")
    if not isinstance(value, kind) or isinstance(value, bool):
        raise FitError(key, f"is {value!r:.60}, but must be {wanted}")
    return value


def listed(node: Tree, key: str) -> Any:
    return required(node, key, (list, Rows), "a list")


def mapping(node: Tree, key: str) -> Tree:
    child: Tree = required(node, key, dict, "a mapping")
    return child


def one_of(node: Tree, key: str, allowed: Container[Any]) -> Any:
    value = required(node, key, (int, str), f"one of {allowed}")
    if value not in allowed:
        raise FitError(key, f"is {value!r:.60}, but must be one of {allowed}")
    return value


def in_range(node: Tree, key: str, low: int, high: int) -> int:
    value: int = required(node, key, int, "a whole number")
    if not low <= value <= high:
        raise FitError(key, f"is {value}, but must be from {low} to {high}")
    return value


def encoded(node: Tree, key: str, encoding: str = "utf-8") -> bytes:
    text: str = required(node, key, str, "text")
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeError:
        raise FitError(key, f"is {text!r:.60}, which {encoding} cannot encode") from None


def packed(layout: str, *columns: Iterable[Any]) -> list[bytes]:
    """One big-endian piece for each row of the columns."""
    try:
        return list(map(struct.Struct(">" + layout).pack, *columns))
    except (struct.error, OverflowError) as error:
        raise FitError("…", f"holds a value that does not fit ({error})") from None


class Output(BytesIO):
    def number(self, kind: str, value: int, key: str) -> None:
        """Write a computed integer as the Kaitai type `kind`, such as "s4"."""
        size, low, high = INTEGERS[kind]
        self.write(
            (value if low <= value <= high else in_range({key: value}, key, low, high)).to_bytes(size, signed=low < 0)
        )

    def integer(self, kind: str, node: Tree, *keys: str) -> None:
        size, low, high = INTEGERS[kind]
        for key in keys:
            if type(value := node.get(key)) is not int or not low <= value <= high:
                value = in_range(node, key, low, high)
            self.write(value.to_bytes(size, "big", signed=low < 0))

    def real(self, kind: str, node: Tree, *keys: str) -> None:
        for key in keys:
            value = required(node, key, (int, float), "a number")
            try:
                self.write(struct.pack(">d", value) if kind == "f8" else _single(float(value)))
            except (OverflowError, struct.error):
                raise FitError(key, f"is {value!r:.60}, which is too large for {kind}") from None

    def raw(self, node: Tree, key: str, size: int | None = None) -> None:
        value = required(node, key, bytes, "bytes")
        if size is not None and len(value) != size:
            raise FitError(key, f"has {len(value)} bytes, but must have {size}")
        self.write(value)

    def counted(self, data: bytes, key: str) -> None:
        self.number("s4", len(data), key)
        self.write(data)

    def child(self, writer: Writer, node: Tree, key: str) -> None:
        if type(child := node.get(key)) is not dict:
            child = mapping(node, key)
        try:
            writer(self, child)
        except FitError as error:
            error.path.insert(0, key)
            raise

    def sized_child(self, writer: Writer, node: Tree, key: str) -> None:
        """Write a child after its length as an s4."""
        body = Output()
        body.child(writer, node, key)
        self.counted(body.getvalue(), key)

    def each(
        self, writer: Writer, node: Tree, key: str, rows: Callable[[Block], Iterable[bytes]] | None = None
    ) -> None:
        """Write a list's elements with `writer`, or the blocks of a `Rows` with `rows`."""
        elements = listed(node, key)
        place: list[str | int] = [key]
        try:
            if rows and isinstance(elements, Rows):
                for block in elements.blocks:
                    self.write(b"".join(rows(block)))
                return
            for index, element in enumerate(elements):
                if not isinstance(element, dict):
                    place = [key]
                    raise FitError(index, f"is {element!r:.60}, but must be a mapping")
                place = [key, index]
                writer(self, element)
        except FitError as error:
            error.path[:0] = place
            raise

    def counted_list(
        self, writer: Writer, node: Tree, key: str, rows: Callable[[Block], Iterable[bytes]] | None = None
    ) -> None:
        self.number("s4", len(listed(node, key)), key)
        self.each(writer, node, key, rows)

    def optional_list(self, writer: Writer, node: Tree, key: str) -> None:
        """Write a counted list, or -1 where the tree has none."""
        if key in node:
            self.counted_list(writer, node, key)
        else:
            self.number("s4", -1, key)


def _single(value: float) -> bytes:
    if value == value:
        return struct.pack(">f", value)
    # Narrowing a NaN in hardware would set its quiet bit.
    bits = int.from_bytes(struct.pack(">d", value))
    return ((bits >> 63) << 31 | 0x7F800000 | ((bits >> 29) & 0x7FFFFF or 0x400000)).to_bytes(4)
