"""Distances on a sphere of the Earth's mean radius, and the range of coordinates."""

import sys
from array import array
from collections.abc import Sequence
from itertools import islice
from math import asin, cos, pi, sin, sqrt

from ..report import Report
from .columns import typed

Vector = tuple[float, float, float]
EARTH_RADIUS_M = 6371008.8
RADIANS = pi / 180
TOP_BYTES = (7, 6) if sys.byteorder == "little" else (0, 1)


def step_lengths(lats: Sequence[float], lons: Sequence[float]) -> list[float]:
    """Metres from each point to the next, by the haversine formula."""
    half, diameter = RADIANS / 2, 2 * EARTH_RADIUS_M
    cosines = [cos(lat * RADIANS) for lat in lats]
    pairs = zip(lats, islice(lats, 1, None), lons, islice(lons, 1, None), cosines, cosines[1:], strict=False)
    squares = [sin((b - a) * half) ** 2 + p * q * sin((y - x) * half) ** 2 for a, b, x, y, p, q in pairs]
    return [diameter * asin(sqrt(square) if square < 1 else 1) for square in squares]


def is_within(column: "array[float]", limit: float) -> bool:
    """Whether no value lies beyond ±`limit`."""
    # A double's top two bytes order magnitudes coarsely, which settles most columns without a look at each value.
    data, bound = column.tobytes(), array("d", [limit]).tobytes()
    first, second = data[TOP_BYTES[0] :: 8], data[TOP_BYTES[1] :: 8]
    like_bound, below_bound = (
        bytes([bound[TOP_BYTES[0]], bound[TOP_BYTES[0]] | 0x80]),
        bytes(range(bound[TOP_BYTES[1]])),
    )
    if not first.translate(None, like_bound) and not second.translate(None, below_bound):
        return True
    return -limit <= min(column) and max(column) <= limit


def wrapped_longitude(lon: float, report: Report) -> float:
    """The same meridian within ±180°."""
    if -180 <= lon <= 180:
        return lon
    report.warn("longitudes past ±180° were read as the same meridians within that range")
    # Rounding takes off the error of the subtraction, far below any format's resolution.
    return round((lon + 180) % 360 - 180, 12)


def wrapped_longitudes(lons: Sequence[float], report: Report) -> Sequence[float]:
    column = typed("d", lons)
    return column if is_within(column, 180) else [wrapped_longitude(lon, report) for lon in column]


def unit_vector(lat: float, lon: float) -> Vector:
    """From the centre of a sphere of radius 1."""
    across = cos(lat * RADIANS)
    return across * cos(lon * RADIANS), across * sin(lon * RADIANS), sin(lat * RADIANS)
