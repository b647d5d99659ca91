"""EGM96's height above the WGS84 ellipsoid, from the figures at every quarter of a degree.

They are the work of NASA and the U.S. National Geospatial-Intelligence Agency, and in the public domain.
tools/geoid.py makes egm96.bin, and describes its layout.
"""

import sys
import zlib
from array import array
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

PER_DEGREE = 4
ROWS, COLUMNS = 180 * PER_DEGREE + 1, 360 * PER_DEGREE


def undulations_m(lats: Sequence[float], lons: Sequence[float]) -> list[float]:
    """Interpolated bilinearly, as PROJ does."""
    heights = []
    for lat, lon in zip(lats, lons, strict=True):
        y, x = (lat + 90) * PER_DEGREE, (lon + 180) * PER_DEGREE
        row, column = min(int(y), ROWS - 2), min(int(x), COLUMNS - 1)
        south, north, across = _row_cm(row), _row_cm(row + 1), x - column
        below = south[column] + (south[column + 1] - south[column]) * across
        above = north[column] + (north[column + 1] - north[column]) * across
        heights.append((below + (above - below) * (y - row)) / 100)
    return heights


@cache
def _differences() -> "array[int]":
    planes = zlib.decompress(Path(__file__).with_name("egm96.bin").read_bytes())
    pairs, low = bytearray(len(planes)), int(sys.byteorder == "big")
    pairs[low::2], pairs[1 - low :: 2] = planes[: ROWS * COLUMNS], planes[ROWS * COLUMNS :]
    return array("H", pairs)


@cache
def _row_cm(row: int) -> "array[int]":
    """From -180° to 180°, which repeats the first."""
    folded = _differences()[row * COLUMNS : (row + 1) * COLUMNS]
    heights = array("h", accumulate(accumulate((value >> 1) ^ -(value & 1) for value in folded)))
    return heights + heights[:1]
