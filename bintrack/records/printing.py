"""A spelled tree as YAML or JSON text, in pieces. The records of a batch are filled into the text of their shape."""

import json
import os
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from ..generated.layouts import RUNS
from .bulk import UNSIGNED, Shape
from .scalars import MAX_EXACT_IN_JSON, Pending, Word, spelled, spelled_scalar
from .stream import Mode, Stream

LINE_WIDTH = 100
RUN_FIELDS = {field for _, field in RUNS}


def pieces(content: dict[str, Any], *, as_json: bool) -> Iterator[str]:
    # Each batch first stands in the text as one word that no file can hold.
    mark, batches = os.urandom(8).hex(), list[Pending]()

    def marked(node: Any) -> Any:
        if isinstance(node, Pending):
            batches.append(node)
            return Word(mark)
        if isinstance(node, dict):
            return {key: marked(value) for key, value in node.items()}
        return list(map(marked, node)) if isinstance(node, list) else node

    outline = marked(content)
    text = _json(outline) if as_json else "\n".join(yaml_lines(outline))
    return _filled_in((text + "\n").split(f'"{mark}"' if as_json else mark), batches, as_json)


def _filled_in(between: list[str], batches: list[Pending], as_json: bool) -> Iterator[str]:
    for before, pending in zip(between, batches, strict=False):
        # What starts the first record's line starts every other's.
        line_start = before[before.rindex("\n") :]
        show = partial(_json, line_start=line_start) if as_json else _flow
        yield before
        yield ("," * as_json + line_start).join(pending.batch.by_shape(partial(_records, pending, show)))
    yield between[-1]


def _records(
    pending: Pending, show: Callable[[Any], str], shape: Shape, columns: dict[str, Sequence[Any]]
) -> Iterator[str]:
    names = list(columns)

    def with_fields(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: Word(f"@{names.index(key)}") if key in columns else with_fields(node[key]) for key in node}
        return list(map(with_fields, node)) if isinstance(node, list) else node

    text = show(with_fields(spelled(pending.kind, shape.template, pending.scope)))
    pattern = re.sub(r'"?@([0-9]+)"?', r"{\1}", text.replace("{", "{{").replace("}", "}}"))
    return map(pattern.format, *(_values(column, show) for column in columns.values()))


def _values(column: Any, show: Callable[[Any], str]) -> Sequence[Any]:
    if column.typecode not in "fd":
        is_exact = max(column) < MAX_EXACT_IN_JSON > -min(column)
        return column if is_exact else [show(spelled_scalar(value, "s8", {})) for value in column]
    # By their bits, since a NaN has a spelling for each.
    size, bits = column.itemsize, array(UNSIGNED[column.itemsize], column.tobytes())
    reals = {word: getattr(Stream(word.to_bytes(size), Mode()), f"read_f{size}be")() for word in set(bits)}
    texts = {word: show(spelled_scalar(real, f"f{size}", {})) for word, real in reals.items()}
    return list(map(texts.__getitem__, bits))


def _json(node: Any, line_start: str = "\n") -> str:
    return json.dumps(node, indent=1, ensure_ascii=False).replace("\n", line_start)


def yaml_lines(node: dict[str, Any], indent: str = "") -> Iterator[str]:
    """Block style, but short records and each point of a run on one line, so that diffs are easy to read."""
    for key, value in node.items():
        if not value or not isinstance(value, dict | list) or _is_short(value, indent + key):
            yield f"{indent}{key}: {_flow(value)}"
            continue
        yield f"{indent}{key}:"
        if isinstance(value, dict):
            yield from yaml_lines(value, indent + "  ")
            continue
        for item in value:
            if key in RUN_FIELDS or _is_short(item, indent):
                yield f"{indent}  - {_flow(item)}"
            else:
                lines = yaml_lines(item, indent + "    ")
                yield f"{indent}  - {next(lines).lstrip()}"
                yield from lines


def _is_short(value: Any, before: str) -> bool:
    def is_flat(node: Any, depth: int) -> bool:
        if isinstance(node, dict):
            return depth < 2 and all(is_flat(member, depth + 1) for member in node.values())
        return not isinstance(node, list) or not node

    return not value or (is_flat(value, 0) and len(before) + len(_flow(value)) < LINE_WIDTH)


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str) and not isinstance(value, Word):
        text = json.dumps(value, ensure_ascii=False)
        return text if text.isprintable() else "".join(c if c.isprintable() else _escape(c) for c in text)
    # YAML 1.1 takes "1e+20" for text unless it has a point.
    return str(value).replace("e", ".0e") if isinstance(value, float) and "." not in str(value) else str(value)


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}" if ord(character) < 0x10000 else f"\\U{ord(character):08x}"
