"""Winding, and the cutting of lines and polygons at ±180°, for formats that draw on a flat map."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from .columns import COLUMNS
from .points import Points, append_columns

Position = tuple[float, ...]
# Corners of the world, each with its distance anticlockwise along the edge from the south-east one.
CORNERS = [(0.0, (180.0, -90.0)), (180.0, (180.0, 90.0)), (540.0, (-180.0, 90.0)), (720.0, (-180.0, -90.0))]
PERIMETER = 1080.0


class Vertex(NamedTuple):
    position: Position
    # The row that it came from; None for a vertex made by a cut.
    row: int | None


def points_at(run: Points, vertices: list[Vertex]) -> Points:
    """The run's rows for the vertices. One that a cut has made has only its position."""
    points = Points(properties=run.properties)
    columns = {
        name: [COLUMNS[name].absent if vertex.row is None else column[vertex.row] for vertex in vertices]
        for name, column in run.columns.items()
    }
    for index, vertex in enumerate(vertices):
        for name, value in zip(("lon", "lat", "ele"), vertex.position, strict=False):
            columns[name][index] = value
    append_columns(points, columns)
    points.details = {index: run.details[v.row] for index, v in enumerate(vertices) if v.row in run.details}
    return points


def crosses(lon_a: float, lon_b: float) -> bool:
    """Whether the short way between them leaves the map. From -180° to 180° is a line right across it."""
    return 180 < abs(lon_b - lon_a) < 360


def circles_globe(lons: Sequence[float]) -> bool:
    return sum(1 if a > b else -1 for a, b in pairwise([*lons, *lons[:1]]) if crosses(a, b)) != 0


def cut_line(vertices: Sequence[Vertex]) -> list[list[Vertex]]:
    parts = [list(vertices[:1])]
    for before, after in pairwise(vertices):
        a, b = before.position, after.position
        if crosses(a[0], b[0]):
            edge = 180.0 if a[0] > b[0] else -180.0
            share = (edge - a[0]) / (b[0] + 2 * edge - a[0])
            rest = tuple(round(x + (y - x) * share, 9) for x, y in zip(a[1:], b[1:], strict=True))
            parts[-1].append(Vertex((edge, *rest), None))
            parts.append([Vertex((-edge, *rest), None)])
        parts[-1].append(after)
    return parts


def is_anticlockwise(ring: Sequence[Position]) -> bool:
    """For a closed ring. One that circles the globe is taken to enclose the nearer pole."""
    turned = swept = 0.0
    for a, b in pairwise(ring):
        step = b[0] - a[0]
        step = (step + 180) % 360 - 180 if crosses(a[0], b[0]) else step
        turned += step
        swept += step * (a[1] + b[1] - 2 * ring[0][1])
    if abs(turned) > 180:
        return swept + 2 * ring[0][1] * turned > 0
    return swept <= 0


def cut_polygon(rings: list[list[Vertex]]) -> list[list[list[Vertex]]]:
    """Polygons that stay on the map. The rings are closed, the first anticlockwise and the holes clockwise."""
    chains, whole = [], []
    for ring in rings:
        first, *others = cut_line(ring)
        if others:
            chains += [*others[:-1], others[-1] + first[1:]]
        else:
            whole.append(ring)
    # A ring that only touches the edge leaves a chain along it, which encloses nothing.
    chains = [chain for chain in chains if any(v.position[0] != chain[0].position[0] for v in chain)]
    if not chains or (whole and whole[0] is rings[0]):
        return [list(map(_unwrapped, rings))]
    polygons = [[outline] for outline in _stitched(chains)]
    for hole, owner in zip(whole, _owners([polygon[0] for polygon in polygons], whole), strict=True):
        polygons[owner].append(hole)
    return polygons


def _unwrapped(ring: list[Vertex]) -> list[Vertex]:
    """With no step across the map, for a ring that stays uncut: one that only touches the edge, or a stray hole."""
    inland = next((row for row, vertex in enumerate(ring) if abs(vertex.position[0]) != 180), 0)
    turns = [0]
    for (a, *_), (b, *_) in pairwise(vertex.position for vertex in ring):
        turns.append(turns[-1] + (crosses(a, b) and (1 if a > b else -1)))
    return [
        vertex._replace(position=(vertex.position[0] + 360 * (turn - turns[inland]), *vertex.position[1:]))
        if turn != turns[inland]
        else vertex
        for vertex, turn in zip(ring, turns, strict=True)
    ]


def _along_edge(vertex: Vertex) -> float:
    lon, lat = vertex.position[:2]
    return lat + 90 if lon > 0 else 630 - lat


def _stitched(chains: list[list[Vertex]]) -> list[list[Vertex]]:
    """Close the chains along the world's edge. With the inside on the left, that is always anticlockwise."""
    unused = dict(enumerate(chains))
    starts = sorted((_along_edge(chain[0]), index) for index, chain in unused.items())
    outlines = []
    while unused:
        first, outline = unused.popitem()
        while True:
            here, height = _along_edge(outline[-1]), outline[-1].position[2:]
            start, index = starts.pop(_next_start(starts, here, (_along_edge(outline[0]), first)))
            gap = (start - here) % PERIMETER
            passed = sorted(((at - here) % PERIMETER, corner) for at, corner in CORNERS)
            outline += [Vertex((*corner, *height), None) for distance, corner in passed if 0 < distance < gap]
            if index == first:
                break
            outline += unused.pop(index)
        outlines.append([*outline, outline[0]])
    return outlines


def _next_start(starts: list[tuple[float, int]], here: float, own: tuple[float, int]) -> int:
    """The place in `starts` of the first one from `here` on. Among equals, the outline's own closes it."""
    place = bisect_left(starts, (here, -1)) % len(starts)
    return bisect_left(starts, own) if starts[place][0] == own[0] else place


def _owners(outlines: list[list[Vertex]], holes: list[list[Vertex]]) -> list[int]:
    """For each hole the outline round it: that of the nearest edge to its east, as the outlines do not overlap."""
    places = sorted((hole[0].position[1], hole[0].position[0], index) for index, hole in enumerate(holes))
    lats = [lat for lat, _, _ in places]
    nearest = [(inf, 0)] * len(holes)
    for number, outline in enumerate(outlines if holes else ()):
        for a, b in pairwise(vertex.position for vertex in outline):
            # Anticlockwise, an edge with the inside to its west runs north.
            for lat, lon, index in places[bisect_left(lats, a[1]) : bisect_left(lats, b[1])]:
                distance = a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1]) - lon
                if 0 <= distance < nearest[index][0]:
                    nearest[index] = distance, number
    return [number for _, number in nearest]
