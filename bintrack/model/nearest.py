"""The nearest track point to each waypoint, by a k-d tree that is split only where a search goes."""

from collections.abc import Iterable, Sequence
from math import cos, dist, sin
from operator import itemgetter

from .geodesy import EARTH_RADIUS_M, RADIANS

LEAF_SIZE = 16
Vector = tuple[float, float, float]


def _vector(lat: float, lon: float) -> Vector:
    across = cos(lat * RADIANS) * EARTH_RADIUS_M
    return across * cos(lon * RADIANS), across * sin(lon * RADIANS), sin(lat * RADIANS) * EARTH_RADIUS_M


class _Box:
    def __init__(self, vectors: list[Vector]) -> None:
        self.vectors = vectors
        self.ranges = [(min(axis), max(axis)) for axis in zip(*vectors, strict=True)]
        self._halves: list[_Box] = []

    def distance(self, vector: Vector) -> float:
        corner = [
            low if x < low else high if x > high else x for x, (low, high) in zip(vector, self.ranges, strict=True)
        ]
        return dist(vector, corner)

    def halves(self) -> list["_Box"]:
        if len(self.vectors) > LEAF_SIZE:
            widest = max(range(3), key=lambda axis: self.ranges[axis][1] - self.ranges[axis][0])
            ordered, middle = sorted(self.vectors, key=itemgetter(widest)), len(self.vectors) // 2
            self._halves, self.vectors = [_Box(ordered[:middle]), _Box(ordered[middle:])], []
        return self._halves


def nearest_points(
    points: Iterable[tuple[float, float]], waypoints: Sequence[tuple[float, float]], within_m: float
) -> list[int | None]:
    """For each (lat, lon) waypoint the index of the nearest point, the first of equals; None if too far."""
    targets = [_vector(*waypoint) for waypoint in waypoints]
    if not targets:
        return []
    # A point can only be near a waypoint in its own or a neighbouring band of latitude.
    band = within_m / EARTH_RADIUS_M / RADIANS
    bands = {lat // band + step for lat, _ in waypoints for step in (-1, 0, 1)}
    first_index: dict[Vector, int] = {}
    for index, (lat, lon) in enumerate(points):
        if lat // band in bands:
            first_index.setdefault(_vector(lat, lon), index)
    if not first_index:
        return [None] * len(targets)
    root = _Box(list(first_index))
    found = {target: _search(root, target, first_index, within_m) for target in set(targets)}
    return [found[target] for target in targets]


def _search(root: _Box, target: Vector, first_index: dict[Vector, int], within_m: float) -> int | None:
    # Over such short distances the chord and the arc differ by less than a micrometre.
    best_distance, best = within_m, None
    pending = [(root.distance(target), root)]
    while pending:
        distance, box = pending.pop()
        if distance > best_distance:
            continue
        pending += sorted(((half.distance(target), half) for half in box.halves()), key=itemgetter(0), reverse=True)
        for vector in box.vectors:
            distance = dist(vector, target)
            if distance < best_distance or (distance == best_distance and (best is None or first_index[vector] < best)):
                best_distance, best = distance, first_index[vector]
    return best
