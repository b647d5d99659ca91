"""AlpineQuest metadata to properties and back. Extensions are groups of properties."""

from typing import Any

from ...errors import ConversionError
from ...model.points import Properties
from ...model.values import ForeignXml, spell
from ...records.tree import Tree
from ...report import Report

APP_KEYS = {"desc": "comment", "sym": "icon", "type": "activity"}
# An entry that is itself called "desc" gets a prefix, and so does a property "comment" beside a "desc".
MODEL_KEYS = {app: ours for ours, app in APP_KEYS.items()} | {ours: f"alpinequest:{ours}" for ours in APP_KEYS}
MODEL_KEYS |= {f"bintrack:{app}": app for app in APP_KEYS.values()}
ENTRY_KEYS = {ours: stored for stored, ours in MODEL_KEYS.items()}
TYPE_CODES = {"boolean": -1, "long": -2, "double": -3, "bytes": -4}


def to_properties(metadata: Tree | None, report: Report) -> Properties:
    if not metadata:
        return {}
    properties: Properties = {}
    for key, value in entries_of(metadata["content"], report).items():
        _add(properties, MODEL_KEYS.get(key, key), value, report)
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
    plain: Properties = {}
    groups = {key: value for key, value in properties.items() if isinstance(value, dict)}
    for key in (key for key in properties if key not in groups):
        is_apps_own = key in APP_KEYS.values() and MODEL_KEYS[key] not in properties
        _add(plain, key if is_apps_own else ENTRY_KEYS.get(key, key), properties[key], report)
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
