"""Property values: their special kinds, and a spelling as text that keeps the type."""

import re
from typing import Any

from ..errors import UsageError
from ..report import Report
from .foreign import ForeignXml
from .points import Properties

LABELS = {"desc": "description", "cmt": "comment", "sym": "symbol", "src": "source", "color": "colour"}
HTML_TAG = r"</?[A-Za-z][^<>]*>"


class JsonText(str):
    """A GeoJSON property that is a list or deeply nested. Other formats hold it as text."""

    __slots__ = ()


class Html(str):
    """Text that its source marked as HTML. Any other is shown as it was typed."""

    __slots__ = ()


class MetadataExtension(dict[str, Any]):
    """A group that an AlpineQuest file held as a metadata extension, and so may be written as one."""


def label_of(key: str) -> str:
    """What a loss report calls a property."""
    return LABELS.get(key, key) or "unnamed value"


def spell(value: Any) -> tuple[str, str]:
    """The name of the value's type, and the value as text."""
    if isinstance(value, str):
        return "text", value
    if isinstance(value, bool):
        return "boolean", str(value).lower()
    if isinstance(value, int):
        return "long", str(value)
    if isinstance(value, float):
        return "double", repr(float(value))
    if isinstance(value, bytes):
        return "bytes", value.hex()
    raise UsageError(f"a property must be text, a number, a boolean, bytes or a dict of those, not {value!r:.60}")


def check_properties(properties: Properties, *, in_group: bool = False) -> None:
    for key, value in properties.items():
        if not isinstance(key, str):
            raise UsageError(f"a property's key must be text, not {key!r:.60}")
        if isinstance(value, dict) and not in_group:
            check_properties(value, in_group=True)
        elif in_group or not isinstance(value, ForeignXml):
            spell(value)


def unspell(kind: str, text: str) -> Any:
    """Undo `spell`; "hex-text" is text given as its bytes. Raises ValueError."""
    if kind == "text":
        return text
    if kind == "boolean" and text.strip() in ("true", "false"):
        return text.strip() == "true"
    if kind in ("long", "double"):
        return int(text) if kind == "long" else float(text)
    if kind in ("bytes", "hex-text"):
        return bytes.fromhex(text) if kind == "bytes" else bytes.fromhex(text).decode("utf-8", "surrogateescape")
    raise ValueError(kind)


def valid_unicode(text: str, report: Report) -> str:
    """The text with U+FFFD for each byte that was not UTF-8, for targets that cannot hold such bytes."""
    if text.isascii():
        return text
    cleaned, replaced = re.subn("[\ud800-\udfff]", "\ufffd", text)
    if replaced:
        report.warn("some text is not valid UTF-8; its bad bytes became \ufffd")
        report.drop("bytes that are not UTF-8", 1, "text")
    return cleaned


def flattened(properties: Properties) -> dict[str, str]:
    """Every value as text, a group's members under "group.member". Foreign XML is left out."""
    texts: dict[str, str] = {}
    for key, value in properties.items():
        members = (
            {f"{key}.{name}": member for name, member in value.items()} if isinstance(value, dict) else {key: value}
        )
        for name, member in members.items():
            if not isinstance(member, ForeignXml):
                is_taken = name in texts or (name != key and name in properties)
                texts[f"{name} ({key})" if is_taken else name] = spell(member)[1]
    return texts
