"""The stream under the generated readers. The hooked readers let it drive their lists."""

import struct
import sys
from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import Any, NamedTuple

from kaitaistruct import KaitaiStream

from .. import progress
from ..generated import layouts
from .bulk import MAX_SHAPES, Shape, scan
from .tree import to_tree, type_name

RUNS = frozenset(layouts.RUNS)
RECENT_RECORDS = 2000
# A line without points costs a few bytes to store and as much to convert as a real one, so fewer are allowed.
LINE_FIELDS, EMPTY_RUN_WEIGHT = ("points", "locations"), 128
MARKER_SIZE = 4


class TooManyError(Exception):
    """Its arguments are the list that has grown too long, and what there is too much of."""


class EndError(EOFError):
    def __init__(self, message: str, needed: int = 0) -> None:
        super().__init__(message)
        self.needed = needed


class Mode(NamedTuple):
    max_count: int = sys.maxsize
    bulk: bool = True
    # Keep the reader's objects for runs too, with their offsets, instead of trees.
    keep_objects: bool = False
    # For salvage: trust counts, so as to read up to the very place where the file ends.
    lenient: bool = False


class Stream(KaitaiStream):  # type: ignore[misc]
    def __init__(self, data: bytes, mode: Mode, base: int | None = None) -> None:
        self.data, self.mode = data, mode
        self.is_whole_file, self.base = base is None, base or 0
        self.consumed = self._empty_runs = 0
        self._shapes: dict[tuple[Any, ...], list[Shape]] = {}
        self.record_ends: list[int] = []
        super().__init__(BytesIO(data))

    def substream(self, raw: bytes) -> "Stream":
        return Stream(raw, self.mode, self.base + self.pos() - len(raw))

    def size(self) -> int:
        # The last bytes hold no record, and a look-ahead there needs the truth.
        if self.mode.lenient and self.is_whole_file and len(self.data) - self._io.tell() >= 4:
            return 1 << 62
        return len(self.data)

    def is_eof(self) -> bool:
        return bool(self._io.tell() >= len(self.data))

    def read_bytes(self, n: int) -> bytes:
        left = max(len(self.data) - self._io.tell(), 0)
        if not 0 <= n <= left:
            raise EndError(f"needs {n} bytes, but the {'file' if self.is_whole_file else 'record'} has {left} left", n)
        self.consumed += n
        data: bytes = self._io.read(n)
        return data

    def read_bytes_term(self, term: int, *_: bool) -> bytes:
        end = self.data.find(term, self.pos())
        if end < 0:
            raise EndError("the file ends before this text does")
        return self.read_bytes(end + 1 - self.pos())[:-1]

    def read_f4be(self) -> float:
        raw = self.read_bytes(4)
        value: float = struct.unpack(">f", raw)[0]
        if value != value:
            # Widening a NaN in hardware would set its quiet bit.
            bits = int.from_bytes(raw)
            value = struct.unpack(">d", (bits >> 31 << 63 | 0x7FF << 52 | (bits & 0x7FFFFF) << 29).to_bytes(8))[0]
        return value

    def repeat(self, owner: Any, field: str, count: int | None, until: bool) -> Iterable[int]:
        """Yield once for each element that the reader is to parse itself."""
        if (type_name(owner), field) in RUNS and not self.mode.keep_objects:
            self._empty_runs += count == 0 and field in LINE_FIELDS
            if self._empty_runs > (limit := self.mode.max_count // EMPTY_RUN_WEIGHT):
                raise TooManyError(getattr(owner, field), f"{limit} lines without points")
            return self._run(owner, field, count)
        if count is None:
            return self._open_ended(getattr(owner, field), until)
        if count > self.mode.max_count:
            raise TooManyError(getattr(owner, field), f"{self.mode.max_count} elements")
        return range(count)

    def _open_ended(self, elements: list[Any], until: bool) -> Iterator[int]:
        index = 0
        while until or not self.is_eof():
            if index == self.mode.max_count:
                raise TooManyError(elements, f"{self.mode.max_count} elements")
            yield index
            index += 1

    def _run(self, owner: Any, field: str, count: int | None) -> Iterator[int]:
        records, shapes, singles = getattr(owner, field), list[Shape](), 0
        trace = vars(owner).get("_debug", {}).get(field, {"arr": []})
        left = sys.maxsize if count is None else count
        while left and (count is not None or not self.is_eof()):
            start = self.pos()
            if shapes:
                batch, end = scan(self.data, start, left, shapes)
                if batch.count:
                    records.append(batch)
                    left -= batch.count
                    self.seek(end)
                    progress.advance(end - start)
                    self._note_ends(
                        start, ((shapes[k].size, n) for k, n in zip(batch.kinds, batch.lengths, strict=True))
                    )
                    continue
            if (singles := singles + 1) > self.mode.max_count:
                raise TooManyError(records, f"{self.mode.max_count} elements")
            trace["arr"].clear()
            yield 0
            record = records.pop()
            if self.mode.bulk:
                shapes = self._shapes_for(record)
                if self._has_shape(record, start, shapes):
                    self.seek(start)
                    continue
            records.append(to_tree(record))
            left -= 1
            self._note_ends(start, [(self.pos() - start, 1)])

    def _shapes_for(self, record: Any) -> list[Shape]:
        """Runs share their shapes where their records have the same type and the same parameters."""
        kind = type_name(record)
        parameters = [
            value for name, value in vars(record).items() if name[0] != "_" and name not in layouts.FIELDS[kind]
        ]
        return self._shapes.setdefault((kind, *parameters), [])

    def _has_shape(self, record: Any, start: int, shapes: list[Shape]) -> bool:
        """Whether the record just parsed fits one of the shapes, after adding its own if it can be one."""

        def fits(shape: Shape) -> bool:
            return shape.size == self.pos() - start and bool(shape.match(self.data, start, self.pos()))

        if any(map(fits, shapes)):
            return True
        if len(shapes) < MAX_SHAPES and (shape := Shape(record)).is_usable and fits(shape):
            shapes.append(shape)
            return True
        return False

    def _note_ends(self, start: int, stretches: Iterable[tuple[int, int]]) -> None:
        if self.mode.lenient:
            for size, length in stretches:
                if size > MARKER_SIZE:
                    self.record_ends += range(start + size, start + size * length + 1, size)
                start += size * length
            del self.record_ends[:-RECENT_RECORDS]
