"""The record tree: dicts and lists that hold a file's stored values under the spec's field names."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from ..errors import ConversionError
from ..generated.layouts import FIELDS, NUMBERS

Tree = dict[str, Any]
Path = list[str | int]
# A path as (parent, step) links, which stays cheap along a long chain of archive blocks.
Place = tuple["Place", str | int] | None


def type_name(parsed: Any) -> str:
    return type(parsed).__qualname__


def to_tree(parsed: Any, consume: bool = False) -> Any:
    """`consume` empties the reader's objects on the way, so that they and the tree never both take their full size."""
    kind = type(parsed)
    if kind is list and consume:
        for index, element in enumerate(parsed):
            parsed[index] = to_tree(element, consume)
        return parsed
    if kind is list:
        return [to_tree(element, consume) for element in parsed]
    if (fields := FIELDS.get(kind.__qualname__)) is None:
        return int(parsed) if isinstance(parsed, int) else parsed
    if kind.__qualname__ in NUMBERS:
        return parsed.value
    values, tree = parsed.__dict__, {}
    for name in fields:
        if name in values:
            tree[name] = value if type(value := values[name]) is int else to_tree(value, consume)
    if consume:
        values.clear()
    return tree


def unwind(place: Place) -> Path:
    steps: Path = []
    while place:
        place, step = place
        steps.append(step)
    return steps[::-1]


def spell_path(path: Iterable[str | int]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")


def writer_module(spec: str) -> Any:
    return import_module(f"bintrack.writers.{spec}")


def serialize(spec: str, tree: Tree) -> bytes:
    from ..writers.output import FitError

    try:
        data: bytes = writer_module(spec).write(tree)
    except FitError as error:
        raise ConversionError(error.cause, path=spell_path(error.path)) from None
    return data
