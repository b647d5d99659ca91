"""Distances on a sphere of the Earth's mean radius, and the range of coordinates."""

from collections.abc import Sequence
from itertools import islice
from math import asin, cos, pi, sin, sqrt

from ..report import Report

EARTH_RADIUS_M = 6371008.8
RADIANS = pi / 180


def step_lengths(lats: Sequence[float], lons: Sequence[float]) -> list[float]:
    """Metres from each point to the next, by the haversine formula."""
    half, diameter = RADIANS / 2, 2 * EARTH_RADIUS_M
    cosines = [cos(lat * RADIANS) for lat in lats]
    pairs = zip(lats, islice(lats, 1, None), lons, islice(lons, 1, None), cosines, cosines[1:], strict=False)
    squares = [sin((b - a) * half) ** 2 + p * q * sin((y - x) * half) ** 2 for a, b, x, y, p, q in pairs]
    return [diameter * asin(sqrt(square) if square < 1 else 1) for square in squares]


def wrapped_longitudes(lons: Sequence[float], report: Report) -> Sequence[float]:
    """The same meridians within ±180°."""
    if not lons or (min(lons) >= -180 and max(lons) <= 180):
        return lons
    report.warn("longitudes past ±180° were read as the same meridians within that range")
    # Rounding takes off the error of the subtraction, far below any format's resolution.
    return [lon if -180 <= lon <= 180 else round((lon + 180) % 360 - 180, 12) for lon in lons]
