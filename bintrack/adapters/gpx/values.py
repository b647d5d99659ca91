"""The children of a GPX element as properties and point values."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

from ...model.columns import COLUMNS
from ...model.document import DATUMS, Datum
from ...model.points import Properties
from ...model.times import format_time
from ...model.values import ForeignXml, spell, unspell
from ...report import Report
from ..text.markup import permitted
from ..text.numerals import parse_number, parse_value
from .elements import Element
from .vocabulary import DECIMAL_TAGS, EXTENSION_COLUMNS, IN_METADATA, INTEGER_TAGS, READ_COLUMNS, TEXT_TAGS


class ValueReader:
    def __init__(self, report: Report, current_line: Callable[[], int]) -> None:
        self.report, self.current_line = report, current_line
        self.datum: Datum = "geoid"
        self._complained: set[str] = set()

    def read(self, element: Element, unit: str, row: dict[str, float] | None = None) -> Properties:
        """The element's properties. For a point, its column values go into `row`."""
        properties: Properties = {}
        extensions = []
        for child in element.children:
            tag = child.tag
            if tag == "extensions":
                extensions += child.children
            elif row is not None and tag in READ_COLUMNS:
                self._column(READ_COLUMNS[tag], child.text, row, unit)
            elif not self._standard(child, properties, unit):
                extensions.append(child)
        foreign: dict[str, list[str]] = {}
        for child in extensions:
            if not (child.is_ours and self._extension(child, properties, unit, row)) and not child.is_blank:
                key = child.local + (IN_METADATA if element.tag == "metadata" else " extension")
                foreign.setdefault(key, []).append(child.serialized({}))
        return properties | {key: ForeignXml("".join(texts)) for key, texts in foreign.items()}

    def _column(self, name: str, text: str, row: dict[str, float], unit: str) -> None:
        if not text.strip():
            return
        try:
            value = parse_value(name, text, self.report)
        except ValueError:
            return self._complain(COLUMNS[name].label, text, unit)
        if row.setdefault(name, value) != value:
            self.report.drop(f"repeated {COLUMNS[name].label}", 1, unit)

    def _complain(self, label: str, text: str, unit: str) -> None:
        self.report.drop(f"unreadable {label}", 1, unit)
        if label not in self._complained:
            self._complained.add(label)
            self.report.warn(f"near line {self.current_line()}: the {label} {text.strip()[:40]!r} cannot be understood")

    def _standard(self, child: Element, properties: Properties, unit: str) -> bool:
        tag, text = child.tag, child.markup.strip()
        value: Any
        if tag in ("url", "urlname", "email"):
            owner, key = {"url": ("link", "href"), "urlname": ("link", "text"), "email": ("author", "email")}[tag]
            if text:
                properties.setdefault(owner, {})[key] = text
            return True
        if tag in ("link", "author", "copyright"):
            value = _flattened(child) or ({"href" if tag == "link" else "name": text} if text else {})
        elif tag in TEXT_TAGS:
            value = text
        elif tag in (*DECIMAL_TAGS, *INTEGER_TAGS, "time"):
            try:
                value = text and self._typed(tag, text)
            except ValueError:
                self._complain(tag, text, unit)
                return True
        else:
            return tag == "bounds"
        if value not in ("", {}):
            properties[_free_key(properties, tag)] = value
        return True

    def _typed(self, tag: str, text: str) -> Any:
        if tag == "time":
            return format_time(int(parse_value("time_ms", text, self.report)))
        if tag in INTEGER_TAGS and text.isascii() and text.isdigit():
            return int(text)
        return parse_number(text, self.report)

    def _extension(self, child: Element, properties: Properties, unit: str, row: dict[str, float] | None) -> bool:
        if row is not None and child.local in EXTENSION_COLUMNS:
            self._column(child.local, child.text, row, unit)
        elif row is not None and child.local == "time":
            self._column("time_ms", child.text, row, unit)
        elif child.local == "datum":
            self.datum = next((datum for datum in DATUMS if datum == child.text.strip()), "geoid")
        elif child.local == "group":
            group: Properties = {}
            for member in child.children:
                self._meta(member, group, unit)
            properties[_key_of(child)] = group
        elif child.local == "meta":
            self._meta(child, properties, unit)
        else:
            return False
        return True

    def _meta(self, child: Element, properties: Properties, unit: str) -> None:
        key = _key_of(child)
        try:
            value = unspell(child.attribute("type") or "text", child.text)
        except ValueError:
            return self._complain(key, child.text, unit)
        # Beside a standard element, this is the exact form of its text, unless someone has edited the element.
        if key not in properties or permitted(spell(value)[1]).strip() == properties[key]:
            properties[key] = value
        elif properties[key] != value:
            self.report.drop(f"repeated {key}", 1, unit)


def _key_of(element: Element) -> str:
    try:
        return str(unspell("hex-text", element.attributes["hex-key"]))
    except (KeyError, ValueError):
        return element.attribute("key") or ""


def _free_key(properties: Properties, tag: str) -> str:
    """The tag, or for a repeated one the tag and its number."""
    if tag not in properties:
        return tag
    # Doubling first keeps a file with thousands of links from costing their square.
    high = 2
    while f"{tag}{high}" in properties:
        high *= 2
    return f"{tag}{bisect_left(range(high), True, lo=2, key=lambda number: f'{tag}{number}' not in properties)}"


def _flattened(element: Element) -> Properties:
    """A link, a person or a copyright as one group of texts."""
    group = {name: value for name in ("href", "author") if (value := element.attribute(name)) is not None}
    for child in element.children:
        if child.tag == "email" and child.attributes:
            group["email"] = f"{child.attribute('id') or ''}@{child.attribute('domain') or ''}"
        elif child.tag == "link":
            group |= _flattened(child)
        elif text := child.text.strip():
            group[child.local.lower()] = text
    return group
