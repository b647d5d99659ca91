"""Find the first value in which two documents differ."""

from array import array
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from .columns import with_none
from .combining import map_runs
from .document import Document, runs_of
from .points import Points, Properties, altered, taken


def first_difference(expected: Document, actual: Document) -> tuple[str, Any, Any] | None:
    """Its path and both values."""
    # Each count comes before what it counts, so the two stay in step up to the first difference.
    for (path, ours), (_, theirs) in zip(_values(expected), _values(actual), strict=False):
        if ours != theirs and isinstance(ours, list):
            return next((f"{path}[{row}]", a, b) for row, (a, b) in enumerate(zip_longest(ours, theirs)) if a != b)
        if ours != theirs:
            return path, ours, theirs
    return None


def canonical(document: Document) -> Document:
    """Without what a text format dictates: the spelling of the 180th meridian, and the winding of rings."""
    document = map_runs(document, lambda run: altered(run, lon=array("d", [-x if x == 180 else x for x in run.lon])))
    for area in document.areas:
        area.rings = [
            taken(ring, sorted(range(len(ring)), key=list(map(repr, ring)).__getitem__)) for ring in area.rings
        ]
    return document


def _values(document: Document) -> Iterator[tuple[str, Any]]:
    yield "properties", _comparable(document.properties)
    yield from _run_values("waypoints", document.waypoints)
    yield "features", [f"{type(feature).__name__} of {len(runs_of(feature))} runs" for feature in document.features]
    for index, feature in enumerate(document.features):
        yield f"features[{index}].properties", _comparable(feature.properties)
        yield f"features[{index}].connections", getattr(feature, "connections", [])
        for number, run in enumerate(runs_of(feature)):
            yield from _run_values(f"features[{index}].runs[{number}]", run)


def _run_values(path: str, run: Points) -> Iterator[tuple[str, Any]]:
    yield f"{path}.columns", tuple(sorted(run.columns))
    yield from ((f"{path}.{name}", with_none(column)) for name, column in sorted(run.columns.items()))
    yield f"{path}.properties", _comparable(run.properties)
    yield f"{path}.details", [_comparable(run.details.get(row, {})) for row in range(len(run))]


def _comparable(properties: Properties) -> dict[str, Any]:
    """As reprs, by which NaN equals NaN and true differs from 1."""
    return {key: _comparable(value) if isinstance(value, dict) else repr(value) for key, value in properties.items()}
