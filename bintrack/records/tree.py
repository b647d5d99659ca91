"""The record tree: dicts and lists that hold a file's stored values under the spec's field names."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from kaitaistruct import KaitaiStruct

from ..errors import ConversionError
from ..generated.layouts import FIELDS, NUMBERS

Tree = dict[str, Any]
Path = list[str | int]
# A path as (parent, step) links, which stays cheap along a long chain of archive blocks.
Place = tuple["Place", str | int] | None


def type_name(parsed: Any) -> str:
    return type(parsed).__qualname__


def to_tree(parsed: Any) -> Any:
    if isinstance(parsed, int):
        return int(parsed)
    if isinstance(parsed, KaitaiStruct):
        if type_name(parsed) in NUMBERS:
            return parsed.value
        values = vars(parsed)
        return {name: to_tree(values[name]) for name in FIELDS[type_name(parsed)] if name in values}
    if isinstance(parsed, list):
        return [to_tree(element) for element in parsed]
    return parsed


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
