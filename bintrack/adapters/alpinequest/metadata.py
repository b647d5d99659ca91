"""AlpineQuest metadata to properties and back. Extensions are groups of properties."""

from typing import Any

from ...errors import ConversionError
from ...model.points import Properties
from ...model.values import ForeignXml, spell
from ...records.tree import Tree
from ...report import Report

# The app's keys and the model's. Swapping both ways keeps an entry that is itself called "desc" apart.
_PAIRS = {"comment": "desc", "icon": "sym", "activity": "type"}
SWAPPED = _PAIRS | {ours: theirs for theirs, ours in _PAIRS.items()}
TYPE_CODES = {"boolean": -1, "long": -2, "double": -3, "bytes": -4}


def to_properties(metadata: Tree | None, report: Report) -> Properties:
    if not metadata:
        return {}
    properties = {SWAPPED.get(key, key): value for key, value in entries_of(metadata["content"], report).items()}
    for extension in metadata.get("extensions", []):
        _add(properties, extension["name"]["value"], entries_of(extension["content"], report), report)
    return properties


def with_name(properties: Properties) -> Properties:
    """A file's properties, named by its `file_desc` if it has no name."""
    if "name" not in properties and isinstance(properties.get("file_desc"), str):
        return {"name": properties["file_desc"], **properties}
    return properties


def without_fallback_name(properties: Properties) -> Properties:
    is_fallback = properties.get("name") == properties.get("file_desc")
    return {key: value for key, value in properties.items() if key != "name" or not is_fallback}


def entries_of(content: Tree, report: Report) -> Properties:
    found: Properties = {}
    for entry in content.get("entries", []):
        field = next(field for field in entry if field.startswith("as_"))
        _add(found, entry["key"]["value"], bool(entry[field]) if field == "as_boolean" else entry[field], report)
    return found


def _add(properties: Properties, key: str, value: Any, report: Report) -> None:
    if key in properties:
        report.drop(f"repeated {key}", 1, "metadata block")
    else:
        properties[key] = value


def to_metadata(properties: Properties, report: Report, *, is_extensible: bool = True) -> Tree:
    """A tree that both the current and the older layout can be written from."""
    plain = {SWAPPED.get(key, key): value for key, value in properties.items() if not isinstance(value, dict)}
    groups = {key: value for key, value in properties.items() if isinstance(value, dict)}
    metadata: Tree = {"content": _content(plain)}
    if groups and is_extensible:
        metadata["extensions"] = [{"name": {"value": key}, "content": _content(group)} for key, group in groups.items()]
    for key in () if is_extensible else groups:
        report.drop(key, 1, "metadata block")
    return metadata


def _content(values: Properties) -> Tree:
    entries = [_entry(key, value) for key, value in values.items() if not isinstance(value, ForeignXml)]
    # The app counts one edit for each entry that it adds.
    return {"entries": entries, "version": len(entries)}


def _entry(key: str, value: Any) -> Tree:
    kind, _ = spell(value)
    if kind == "long" and not -(2**63) <= value < 2**63:
        raise ConversionError(f"{key} is {value}, which needs more than 64 bits", remedy="store it as text")
    field = "as_raw" if kind == "bytes" else f"as_{kind}"
    return {
        "key": {"value": key},
        "type_or_len": TYPE_CODES.get(kind, 0),
        field: int(value) if kind == "boolean" else value,
    }
