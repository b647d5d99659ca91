"""Winding, and the cutting of lines and polygons at ±180°, for formats that draw on a flat map."""

from collections.abc import Sequence
from itertools import pairwise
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
    made = [dict(zip(("lon", "lat", "ele"), v.position, strict=False)) if v.row is None else {} for v in vertices]
    columns = {
        name: [
            own.get(name, COLUMNS[name].absent) if v.row is None else column[v.row]
            for v, own in zip(vertices, made, strict=True)
        ]
        for name, column in run.columns.items()
    }
    append_columns(points, columns)
    points.details = {index: run.details[v.row] for index, v in enumerate(vertices) if v.row in run.details}
    return points


def crosses(lon_a: float, lon_b: float) -> bool:
    """Whether the short way between them leaves the map. From -180° to 180° is a line right across it."""
    return 180 < abs(lon_b - lon_a) < 360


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
        return [rings]
    polygons = [[outline] for outline in _stitched(chains)]
    for hole in whole:
        next((polygon for polygon in polygons if _contains(polygon[0], hole[0].position)), polygons[0]).append(hole)
    return polygons


def _along_edge(vertex: Vertex) -> float:
    lon, lat = vertex.position[:2]
    return lat + 90 if lon > 0 else 630 - lat


def _stitched(chains: list[list[Vertex]]) -> list[list[Vertex]]:
    """Close the chains along the world's edge. With the inside on the left, that is always anticlockwise."""
    outlines = []
    while chains:
        outline = chains.pop()
        while True:
            here, height = _along_edge(outline[-1]), outline[-1].position[2:]
            gap, index = min(
                ((_along_edge(chain[0]) - here) % PERIMETER, i) for i, chain in enumerate([outline, *chains])
            )
            passed = sorted(((at - here) % PERIMETER, corner) for at, corner in CORNERS)
            outline += [Vertex((*corner, *height), None) for distance, corner in passed if 0 < distance < gap]
            if index == 0:
                break
            outline += chains.pop(index - 1)
        outlines.append([*outline, outline[0]])
    return outlines


def _contains(ring: list[Vertex], position: Position) -> bool:
    x, y = position[:2]
    edges = pairwise(vertex.position for vertex in ring)
    return (
        sum((a[1] > y) != (b[1] > y) and x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for a, b in edges) % 2
        == 1
    )
