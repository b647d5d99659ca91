"""YAML and JSON for dumps. Loading yields only mappings, lists and text, so `no` or `1e3` stay as typed."""

import json
from collections.abc import Iterator
from typing import Any

import yaml

from ..errors import FormatError, LimitError
from ..generated.layouts import RUNS
from .scalars import CORRECT, Word
from .specs import SafeLoader

LINE_WIDTH = 100
# An archive spends four levels on each folder, and one on each further block of an item.
MAX_NESTING = 450
ALIAS_ALLOWANCE, ALIAS_FACTOR = 100_000, 10
RUN_FIELDS = {field for _, field in RUNS}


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


def load(text: str) -> Any:
    if text.lstrip().startswith("{"):
        try:
            return json.loads(text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_mapping)
        except ValueError:
            pass  # YAML's flow style starts the same way.
    try:
        return _from_events(yaml.parse(text, SafeLoader))
    except yaml.YAMLError as error:
        mark, problem = (
            getattr(error, "problem_mark", None),
            getattr(error, "problem", None) or getattr(error, "reason", ""),
        )
        raise FormatError(
            f"is not valid YAML: {problem}", path=mark and f"line {mark.line + 1}", remedy=CORRECT
        ) from None


def _mapping(pairs: list[tuple[Any, Any]], line: str | None = None) -> dict[str, Any]:
    mapping = {}
    for key, value in pairs:
        if not isinstance(key, str) or key in mapping:
            raise FormatError(f"the key {key!r:.40} is repeated or is not text", path=line, remedy=CORRECT)
        mapping[key] = value
    return mapping


def _from_events(events: Iterator[Any]) -> Any:
    # Each open collection: its start event, its items, and how many nodes came before it.
    stack: list[tuple[Any, list[Any], int]] = [(None, [], 0)]
    anchors: dict[str, tuple[Any, int]] = {}
    value: Any
    nodes = 0
    for count, event in enumerate(events):
        line = f"line {event.start_mark.line + 1}"
        if getattr(event, "tag", None) not in (None, "!", "tag:yaml.org,2002:str"):
            raise FormatError(f"has the tag {event.tag}, and a dump allows none", path=line, remedy=CORRECT)
        if isinstance(event, yaml.CollectionStartEvent):
            stack.append((event, [], nodes))
            if len(stack) > MAX_NESTING:
                raise LimitError(f"nests more than {MAX_NESTING} deep", path=line)
            continue
        start, before = event, nodes
        if isinstance(event, yaml.CollectionEndEvent):
            start, value, before = stack.pop()
            if isinstance(event, yaml.MappingEndEvent):
                value = _mapping(list(zip(value[::2], value[1::2], strict=True)), f"line {start.start_mark.line + 1}")
        elif isinstance(event, yaml.ScalarEvent):
            value = event.value
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise FormatError(f"the alias {event.anchor} has no anchor before it", path=line, remedy=CORRECT)
            value, size = anchors[event.anchor]
            if (nodes := nodes + size) > ALIAS_ALLOWANCE + ALIAS_FACTOR * count:
                raise LimitError("its aliases expand too far", path=line, remedy="write the values out")
        else:
            continue
        nodes += 1
        if start.anchor:
            anchors[start.anchor] = value, nodes - before
        stack[-1][1].append(value)
    if len(stack[0][1]) != 1:
        raise FormatError("must hold exactly one YAML document", remedy=CORRECT)
    return stack[0][1][0]
