"""Stretches of zeros or 0xFF: space that was never written, or flash memory that was erased."""

from typing import NamedTuple

FILLS = (b"\0", b"\xff")
# Sound records hardly ever end in a longer run than this.
MIN_BLANK = 16
# More than any record holds, so a stretch of this length stands out wherever it lies.
MIN_LONG_BLANK = 64
SCAN_SIZE = 4096


class Blank(NamedTuple):
    start: int
    end: int
    fill: bytes

    @property
    def size(self) -> int:
        return self.end - self.start

    def __str__(self) -> str:
        return f"{self.size} {'zeros' if self.fill == FILLS[0] else 'bytes of 0xFF'}"


def blank_at(data: bytes, offset: int, least: int = MIN_BLANK) -> Blank | None:
    """The stretch that holds the byte at `offset`."""
    fill = data[offset : offset + 1]
    if offset < 0 or fill not in FILLS:
        return None
    start = end = offset
    while start and data[start - 1] == fill[0]:
        before = data[max(start - SCAN_SIZE, 0) : start]
        start -= len(before) - len(before.rstrip(fill))
    while data.startswith(fill, end):
        after = data[end : end + SCAN_SIZE]
        end += len(after) - len(after.lstrip(fill))
    return Blank(start, end, fill) if end - start >= least else None


def first_blank(data: bytes, start: int, end: int, least: int, fills: tuple[bytes, ...] = FILLS) -> Blank | None:
    """The first stretch that has `least` bytes between the offsets."""
    found = [offset for fill in fills if (offset := data.find(fill * least, max(start, 0), end)) >= 0]
    return blank_at(data, min(found), least) if found else None
