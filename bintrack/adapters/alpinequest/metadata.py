"""AlpineQuest metadata to properties and back."""

import re
from typing import Any

from ...errors import ConversionError
from ...model.colors import parse_color
from ...model.foreign import ForeignXml
from ...model.points import Properties
from ...model.values import MetadataExtension, spell
from ...records.tree import Tree
from ...report import Report

APP_KEYS = {"desc": "comment", "sym": "icon", "type": "activity"}
# An entry that is itself called "desc" gets a prefix, and so does a property "comment" beside a "desc".
MODEL_KEYS = {app: ours for ours, app in APP_KEYS.items()} | {ours: f"alpinequest:{ours}" for ours in APP_KEYS}
MODEL_KEYS |= {f"bintrack:{app}": app for app in APP_KEYS.values()}
ENTRY_KEYS = {ours: stored for stored, ours in MODEL_KEYS.items()}
TYPE_CODES = {"boolean": -1, "long": -2, "double": -3, "bytes": -4}
# Other converters stop at a metadata extension, so a group's members are plain entries, as in "bintrack:link/href".
GROUP_PREFIX, NO_MEMBERS = "bintrack:", "%"
MEMBER_KEY = re.compile(f"(?s){GROUP_PREFIX}([^/]*)/(.*)")


def to_properties(metadata: Tree | None, report: Report) -> Properties:
    if not metadata:
        return {}
    properties: Properties = {}
    for key, value in entries_of(metadata["content"], report).items():
        member = MEMBER_KEY.fullmatch(key)
        if not (member and isinstance(group := properties.setdefault(_unescaped(member[1]), {}), dict)):
            _add(properties, MODEL_KEYS.get(key, key), value, report)
        elif member[2] != NO_MEMBERS:
            _add(group, _unescaped(member[2]), value, report)
    for extension in metadata.get("extensions", []):
        _add(
            properties, extension["name"]["value"], MetadataExtension(entries_of(extension["content"], report)), report
        )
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
    """An entry without a value is no property."""
    found: Properties = {}
    for entry in content.get("entries", []):
        for field in entry:
            if field.startswith("as_"):
                _add(
                    found, entry["key"]["value"], bool(entry[field]) if field == "as_boolean" else entry[field], report
                )
    return found


def _add(properties: Properties, key: str, value: Any, report: Report) -> None:
    if key in properties:
        report.drop(f"repeated {key}", 1, "metadata block")
    else:
        properties[key] = value


def to_metadata(properties: Properties, report: Report, *, is_extensible: bool = True) -> Tree:
    """A tree that both the current and the older layout can be written from."""
    plain: Properties = {}
    extensions = []
    for key, value in properties.items():
        if isinstance(value, MetadataExtension) and is_extensible:
            extensions.append({"name": {"value": key}, "content": _content(value)})
        elif isinstance(value, dict):
            members = {_escaped(name): member for name, member in value.items()} or {NO_MEMBERS: ""}
            for name, member in members.items():
                _add(plain, f"{GROUP_PREFIX}{_escaped(key)}/{name}", member, report)
        elif key == "color" and (color := parse_color(value)):
            plain[key] = f"#{color.alpha:02x}{color.rgb.hex()}"
        else:
            is_apps_own = key in APP_KEYS.values() and MODEL_KEYS[key] not in properties
            _add(plain, key if is_apps_own else ENTRY_KEYS.get(key, key), value, report)
    return {"content": _content(plain)} | ({"extensions": extensions} if extensions else {})


def _escaped(name: str) -> str:
    return name.replace("%", "%25").replace("/", "%2F")


def _unescaped(name: str) -> str:
    return name.replace("%2F", "/").replace("%25", "%")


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
