"""The nearest track point to each waypoint, by a k-d tree that is split only where a search goes."""

from collections.abc import Iterable, Sequence
from math import cos, dist, inf, sin
from operator import attrgetter, itemgetter

from .geodesy import EARTH_RADIUS_M, RADIANS, Vector

LEAF_SIZE = 16
# A track makes a second pass only if it has been this much farther away, which a few probes are enough to find.
LEAVING_M, PROBES = 30, 16
# The nearest point of a pass is among its first so many.
MAX_PASS_POINTS = 500


def _vector(lat: float, lon: float) -> Vector:
    across = cos(lat * RADIANS) * EARTH_RADIUS_M
    return across * cos(lon * RADIANS), across * sin(lon * RADIANS), sin(lat * RADIANS) * EARTH_RADIUS_M


class _Box:
    def __init__(self, vectors: list[Vector], first_index: dict[Vector, int]) -> None:
        self.vectors, self._first_index = vectors, first_index
        self.earliest = min(map(first_index.__getitem__, vectors))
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
            self._halves = [_Box(half, self._first_index) for half in (ordered[:middle], ordered[middle:])]
            self.vectors = []
        return self._halves


def nearest_points(
    points: Iterable[tuple[float, float]], waypoints: Sequence[tuple[float, float]], within_m: float, tie_m: float = 0
) -> list[int | None]:
    """For each (lat, lon) waypoint the index of the nearest point, the first of equals; None if too far.

    If an earlier pass comes within `tie_m` of that distance, it is the nearest point of the first such pass.
    """
    targets = [_vector(*waypoint) for waypoint in waypoints]
    if not targets:
        return []
    # A point can only be near a waypoint in its own or a neighbouring band of latitude.
    band = within_m / EARTH_RADIUS_M / RADIANS
    bands = {lat // band + step for lat, _ in waypoints for step in (-1, 0, 1)}
    vectors = [_vector(lat, lon) if lat // band in bands else None for lat, lon in points]
    first_index = {vector: index for index, vector in reversed(list(enumerate(vectors))) if vector}
    if not first_index:
        return [None] * len(targets)
    root, found = _Box(list(first_index), first_index), {}
    for target in set(targets):
        distance, found[target] = _search(root, target, first_index, within_m)
        if tie_m and (best := found[target]):
            found[target] = _on_first_pass(root, target, vectors, first_index, min(distance + tie_m, within_m), best)
    return [found[target] for target in targets]


def _search(root: _Box, target: Vector, first_index: dict[Vector, int], within_m: float) -> tuple[float, int | None]:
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
    return best_distance, best


def _on_first_pass(
    root: _Box, target: Vector, vectors: list[Vector | None], first_index: dict[Vector, int], radius: float, best: int
) -> int:
    def distance_of(index: int) -> float:
        return dist(vector, target) if (vector := vectors[index]) else inf

    start, pending = best, [root]
    while pending:
        box = pending.pop()
        if box.earliest < start and box.distance(target) <= radius:
            pending += sorted(box.halves(), key=attrgetter("earliest"), reverse=True)
            start = min([start, *[first_index[vector] for vector in box.vectors if dist(vector, target) <= radius]])
    between = range(start, best, (best - start) // PROBES + 1)
    if (away := next((index for index in between if distance_of(index) > radius + LEAVING_M), None)) is None:
        return best
    return min(range(start, min(away, start + MAX_PASS_POINTS)), key=distance_of)
