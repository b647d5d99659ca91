"""The bulk path for runs of points.

The generated reader parses the first record of each shape. With the layouts that `make generate`
derives from the specs, that record becomes a pattern: the bytes that steer parsing are literal, the
plain values are free. Records that match must parse the same way, so their values are cut out as
columns. A record that matches no pattern goes to the generated reader, which also raises every error.
"""

import re
import struct
import sys
from array import array
from collections.abc import Callable, Iterator, Sequence
from io import BytesIO
from itertools import compress, repeat
from math import gcd
from operator import attrgetter
from typing import Any, TypeVar

from ..generated.layouts import LAYOUTS
from .tree import Tree, to_tree, type_name

BATCH_SIZE = 8192
MAX_SHAPES = 32
UNSIGNED = {1: "B", 2: "H", 4: "I", 8: "Q"}
Made = TypeVar("Made")


class Shape:
    """One byte layout of a record. `fields` maps each plain value to its offset and struct code."""

    def __init__(self, record: Any) -> None:
        self.size = 0
        self.fields: dict[str, tuple[int, str]] = {}
        self._pattern = b""
        # Offsets within a record, each with the bytes that are certain to be allowed there.
        self._guards: list[tuple[int, bytes]] = []
        self.is_usable = self._describe(record) and bool(self.fields)
        if self.is_usable:
            self.template: Tree = to_tree(record)
            self.match = re.compile(b"(?:%b)+" % self._pattern, re.DOTALL).match

    def _describe(self, parsed: Any) -> bool:
        values = vars(parsed)
        for name, (role, code, bounds) in LAYOUTS[type_name(parsed)].items():
            if name not in values:
                continue
            value = values[name]
            if role == "nested":
                if not all(map(self._describe, value if isinstance(value, list) else [value])):
                    return False
            elif role == "other" or (role == "bytes" and value) or name in self.fields:
                return False
            elif role != "bytes":
                if isinstance(code, tuple):
                    code = code[1].get(attrgetter(code[0])(parsed), code[1].get(None))
                self._add(name, str(code), value if role == "fixed" else None, bounds)
        return True

    def _add(self, name: str, code: str, fixed: int | None, bounds: Any) -> None:
        width = struct.calcsize(">" + code)
        if fixed is not None:
            literal = struct.pack(">" + code, fixed)
            self._pattern += re.escape(literal)
            self._guards += [(self.size + index, bytes([byte])) for index, byte in enumerate(literal)]
        else:
            self.fields[name] = self.size, code
            self._pattern += range_pattern(bounds[0], bounds[1], width) if bounds else b".{%d}" % width
        if fixed is None and bounds:
            unit = 256 ** (width - 1)
            tops = range(-(-bounds[0] // unit), (bounds[1] + 1) // unit)
            self._guards.append((self.size, bytes(top % 256 for top in tops)))
        self.size += width

    def surely_fills(self, data: bytes, start: int, count: int) -> bool:
        """A test for `count` records in a row that is much cheaper than the pattern, but misses values near a bound."""
        end = start + count * self.size
        return end <= len(data) and not any(
            data[start + offset : end : self.size].translate(None, allowed) for offset, allowed in self._guards
        )


def range_pattern(low: int, high: int, width: int) -> bytes:
    """A pattern for exactly the big-endian two's-complement integers from `low` to `high`."""
    full = 256**width
    if low < 0 <= high:
        return b"(?:%b|%b)" % (range_pattern(0, high, width), range_pattern(low, -1, width))
    low, high, unit = low % full, high % full, full // 256
    if (low, high) == (0, full - 1):
        return b".{%d}" % width
    (first, low_rest), (last, high_rest) = divmod(low, unit), divmod(high, unit)
    if first == last:
        return b"\\x%02x%b" % (first, range_pattern(low_rest, high_rest, width - 1) if width > 1 else b"")
    options = [b"[\\x%02x-\\x%02x].{%d}" % (first + 1, last - 1, width - 1)] if last - first > 1 else []
    options += [range_pattern(low, (first + 1) * unit - 1, width), range_pattern(last * unit, high, width)]
    return b"(?:%b)" % b"|".join(options)


class Batch:
    """Consecutive records of known shapes, still in the file's bytes. It stands in a tree's list for them."""

    def __init__(self, data: bytes, start: int, shapes: list[Shape]) -> None:
        self.data, self.start, self.shapes = data, start, shapes
        self.count = 0
        # Stretches of one shape: its index in `shapes`, and the number of records.
        self.kinds, self.lengths = bytearray(), array("H")

    def columns(self) -> tuple[dict[str, Any], dict[str, list[int]]]:
        """Each field's values, and the rows that lack the field (where the value is 0)."""
        used = sorted(set(self.kinds))
        if len(used) == 1:
            shape = self.shapes[used[0]]
            rows: bytes | memoryview = memoryview(self.data)[self.start : self.start + self.count * shape.size]
            return _cut_columns(rows, shape.size, shape.fields), {}
        fields, size = {}, 1
        for kind in used:
            for name, (_, code) in self.shapes[kind].fields.items():
                if name not in fields:
                    fields[name] = size, code
                    size += struct.calcsize(">" + code)
        rows = self._uniform_rows(used, fields, size)
        row_kinds = rows[::size]
        gaps, gaps_by_kinds = {}, {}
        for name in fields:
            if lacking := bytes(kind for kind in used if name not in self.shapes[kind].fields):
                if lacking not in gaps_by_kinds:
                    found = re.finditer(b"[%b]" % re.escape(lacking), row_kinds)
                    gaps_by_kinds[lacking] = [match.start() for match in found]
                gaps[name] = gaps_by_kinds[lacking]
        return _cut_columns(rows, size, fields), gaps

    def _uniform_rows(self, used: list[int], fields: dict[str, tuple[int, str]], size: int) -> bytes:
        """The records widened to one layout, each after a byte for its kind, in their order."""
        sizes = [shape.size for shape in self.shapes]
        pieces: dict[int, list[bytes]] = {kind: [] for kind in used}
        data, start = self.data, self.start
        for kind, length in zip(self.kinds, self.lengths, strict=True):
            end = start + length * sizes[kind]
            pieces[kind].append(data[start:end])
            start = end
        readers = {}
        for kind in used:
            narrow = b"".join(pieces[kind])
            wide = bytearray(bytes([kind]).ljust(size, b"\0")) * (len(narrow) // sizes[kind])
            for name, (offset, code) in self.shapes[kind].fields.items():
                for byte in range(struct.calcsize(">" + code)):
                    wide[fields[name][0] + byte :: size] = narrow[offset + byte :: sizes[kind]]
            readers[kind] = BytesIO(wide).read
        stretches = zip(self.kinds, self.lengths, strict=True)
        return b"".join([readers[kind](length * size) for kind, length in stretches])

    def by_shape(self, make: Callable[[Shape, dict[str, Sequence[Any]]], Iterator[Made]]) -> Iterator[Made]:
        """One thing for each record, in their order. `make` gives those of one shape from its records' columns."""
        columns, _ = self.columns()
        kinds = b"".join(bytes([kind]) * length for kind, length in zip(self.kinds, self.lengths, strict=True))
        makers = {}
        for kind in set(self.kinds):
            chosen = [own == kind for own in kinds]
            own = {name: columns[name] for name in self.shapes[kind].fields}
            if not all(chosen):
                own = {name: _chosen(column, chosen) for name, column in own.items()}
            makers[kind] = make(self.shapes[kind], own)
        return map(next, map(makers.__getitem__, kinds))

    def records(self) -> Iterator[Tree]:
        """The trees that the generated reader would have made, rebuilt from the columns."""
        return self.by_shape(lambda shape, columns: _filled(shape.template, columns))


def _chosen(column: "array[Any]", chosen: list[bool]) -> "array[Any]":
    """Copied as whole numbers, which keeps the bits of a NaN."""
    code = UNSIGNED[column.itemsize]
    return array(column.typecode, array(code, compress(array(code, column.tobytes()), chosen)).tobytes())


def _filled(node: Any, columns: dict[str, Sequence[Any]]) -> Iterator[Any]:
    """The node once for each row, with that row's values."""
    if not (isinstance(node, dict | list) and node):
        return repeat(node)
    if isinstance(node, list):
        return map(list, zip(*(_filled(element, columns) for element in node), strict=False))
    members = (columns[key] if key in columns else _filled(node[key], columns) for key in node)
    return map(dict, map(zip, repeat(tuple(node)), zip(*members, strict=False)))


def _cut_columns(rows: bytes | memoryview, size: int, fields: dict[str, tuple[int, str]]) -> dict[str, Any]:
    columns, words = {}, {}
    for name, (offset, code) in fields.items():
        columns[name] = column = array(code)
        width = column.itemsize
        # Move the widest pieces that the field's place allows.
        unit = gcd(offset, size, width)
        if unit not in words:
            words[unit] = array(UNSIGNED[unit])
            words[unit].frombytes(rows)
        start, step, pieces = offset // unit, size // unit, width // unit
        gathered = words[unit][start::step]
        if pieces > 1:
            gathered *= pieces
            for piece in range(pieces):
                gathered[piece::pieces] = words[unit][start + piece :: step]
        column.frombytes(memoryview(gathered).cast("B"))
        if sys.byteorder == "little":
            column.byteswap()
    return columns


def scan(data: bytes, start: int, limit: int, shapes: list[Shape]) -> tuple[Batch, int]:
    """Take up to `limit` records of known shapes from `start`; also return where they end."""
    batch = Batch(data, start, shapes)
    candidates = [(kind, shape.match, shape.size) for kind, shape in enumerate(shapes)]
    left = min(limit, BATCH_SIZE)
    if (
        left == BATCH_SIZE
        and shapes[0].match(data, start, start + shapes[0].size)
        and shapes[0].surely_fills(data, start, left)
    ):
        batch.kinds.append(0)
        batch.lengths.append(left)
        start, left = start + left * shapes[0].size, 0
    while left:
        for kind, match, size in candidates:
            if found := match(data, start, start + left * size):
                end = found.end()
                length = (end - start) // size
                batch.kinds.append(kind)
                batch.lengths.append(length)
                start, left = end, left - length
                break
        else:
            break
    batch.count = sum(batch.lengths)
    return batch, start
