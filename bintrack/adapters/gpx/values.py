"""The children of a GPX element as properties and point values. What is not understood is kept as it is."""

import re
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

from ...model.columns import COLUMNS
from ...model.document import DATUMS, Datum
from ...model.points import Properties
from ...model.times import format_time
from ...model.values import HTML_TAG, ForeignXml, Html, spell, unspell
from ...report import Report, defer_note
from ..text.elements import UNDECLARED, Child, Name, Scope, as_html, children, serialized
from ..text.ledger import TAKEN, Keeper, Rest, XmlLedger, free_key, is_plain_leaf, take_attribute, take_if_empty
from ..text.markup import permitted
from ..text.numerals import parse_number, parse_value, plain_number
from .colors import take_color
from .links import as_written
from .vocabulary import (
    DECIMAL_TAGS,
    EXTENSION_COLUMNS,
    IN_METADATA,
    INTEGER_TAGS,
    NAMESPACE,
    READ_COLUMNS,
    SENSOR_WRAPPERS,
    TEXT_TAGS,
    sensor_of,
)

COLORED_UNITS = ("waypoint", "route", "track", "segment")
# GPX 1.0's elements, as members of the groups that 1.1 has for them.
OLD_MEMBERS = {"url": ("link", "href"), "urlname": ("link", "text"), "email": ("author", "email")}
GROUP_MEMBERS = {"link": ("text", "type"), "author": ("name", "email", "link"), "copyright": ("year", "license")}


class ValueReader:
    def __init__(self, report: Report, current_line: Callable[[], int], with_cdata: set[Element]) -> None:
        self.report, self._current_line, self._with_cdata = report, current_line, with_cdata
        self.datum: Datum = "geoid"
        # The column of each standard element.
        self.columns = READ_COLUMNS
        self._ledger, self._keeper = XmlLedger(), Keeper(report, "GPX")
        self._complained: set[str] = set()

    def take_hdop_for_accuracy(self) -> None:
        self.columns = READ_COLUMNS | {"hdop": "accuracy_m"}
        defer_note(self.report, "gpx", "AlpineQuest's hdop holds metres, and is written as accuracy_m")

    def read(self, element: Element, scope: Scope, unit: str, row: dict[str, float] | None = None) -> Properties:
        """The element's properties. For a point, its column values go into `row`."""
        properties: Properties = {}
        extensions: list[Child] = []
        for child in element:
            if not child.tag:
                continue
            inner = scope.inside(child) if child.keys() else scope
            name = inner[child.tag]
            if row is not None and name.tag in self.columns:
                self._column(self.columns[name.tag], self._ledger.take_text(child), row, unit)
            elif name.tag == "extensions":
                self._ledger.enter(child)
                extensions += children(child, inner)
            elif not self._standard(child, inner, name.tag, properties, unit):
                extensions.append(Child(child, inner, name))
        for extension in extensions:
            if extension.name.uri == NAMESPACE:
                self._ours(extension, properties, unit, row)
            elif row is not None:
                self._sensors(*extension, row)
            # Garmin's wrappers, unlike other empty elements, say nothing by being there.
            if extension.name.lower.endswith("extension") and "garmin.com/" in extension.name.uri:
                take_if_empty(extension.element)
        if extensions and unit in COLORED_UNITS:
            color = take_color(extensions, properties.get("color"), unit, self.report)
            properties |= {} if color is None else {"color": color}
        if rest := self._ledger.rest_of(element, scope):
            self._keep(rest, properties, IN_METADATA if scope[element.tag].tag == "metadata" else " extension")
        return properties

    def take_route_shape(self, point: Element, scope: Scope) -> list[tuple[dict[str, float], Properties]]:
        """The points by which a Garmin route follows the roads from this point to the next."""
        shape = []
        outer = children(point, scope)
        within = [inner for one in outer if one.name.tag == "extensions" for inner in children(one.element, one.scope)]
        for wrapper in (one for one in outer + within if one.name.lower == "routepointextension"):
            for element, inner, name in children(wrapper.element, wrapper.scope):
                lat, lon = plain_number(element.get("lat", "")), plain_number(element.get("lon", ""))
                if name.lower == "rpt" and lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180:
                    del element.attrib["lat"], element.attrib["lon"]
                    row = {"lat": lat, "lon": lon, "shape_point": 1}
                    shape.append((row, self.read(element, inner, "point", row)))
                    element.tag = TAKEN
            if shape:
                take_if_empty(wrapper.element)
        return shape

    def _keep(self, rest: Rest, properties: Properties, key_ending: str) -> None:
        for key, value in rest.values:
            self._keeper.keep(properties, key, value)
        foreign: dict[str, list[str]] = {}
        for (element, scope, name), parent in rest.elements:
            foreign.setdefault(name.local + key_ending, []).append(xml := serialized(element, scope, {}))
            if parent not in ("extensions", "rpt") and self._keeper.is_new(f"<{name.local}> moved"):
                defer_note(self.report, "gpx 1.1", f"<{name.local}> has moved into <extensions>, as GPX 1.1 demands")
            if UNDECLARED in xml and name.uri != UNDECLARED and self._keeper.is_new(f"<{name.local}> renamed"):
                defer_note(self.report, "gpx", f"<{name.local}> has got the namespace {UNDECLARED}, as GPX demands one")
        for key, texts in foreign.items():
            properties[free_key(properties, key)] = ForeignXml("".join(texts))

    def _column(self, name: str, text: str, row: dict[str, float], unit: str) -> None:
        try:
            value = parse_value(name, text, self.report)
        except ValueError:
            return self._complain(COLUMNS[name].label, text, unit) if text.strip() else None
        if row.setdefault(name, value) != value:
            self.report.drop(f"repeated {COLUMNS[name].label}", 1, unit)

    def _complain(self, label: str, text: str, unit: str) -> None:
        self.report.drop(f"unreadable {label}", 1, unit)
        if label not in self._complained:
            self._complained.add(label)
            line = self._current_line()
            self.report.warn(f"near line {line}: the {label} {text.strip()[:40]!r} cannot be understood")

    def _sensors(self, element: Element, scope: Scope, name: Name, row: dict[str, float], depth: int = 0) -> None:
        """Take heart rate and the like. Whatever is odd about one leaves it a foreign element."""
        if name.lower in SENSOR_WRAPPERS[depth]:
            for child in element:
                inner = scope.inside(child) if child.keys() else scope
                self._sensors(child, inner, inner[child.tag], row, depth + 1)
            if len(element):
                take_if_empty(element)
        elif (column := sensor_of(name, depth > 0)) and is_plain_leaf(element):
            value = plain_number(text := element.text or "")
            if not text.strip() or (value is not None and row.setdefault(column, value) == value):
                element.tag = TAKEN
                if "garmin.com" not in name.uri and self._keeper.is_new(f"<{name.local}> as Garmin's"):
                    defer_note(self.report, "gpx", f"<{name.local}> is written in Garmin's extension")

    def _standard(self, child: Element, scope: Scope, tag: str, properties: Properties, unit: str) -> bool:
        value: Any
        if tag in TEXT_TAGS:
            value = self._take_markup(child)
        elif tag in GROUP_MEMBERS:
            value = self._take_group(child, scope, tag)
        elif tag in OLD_MEMBERS:
            if text := self._ledger.take_text(child).strip():
                _add_member(properties, *OLD_MEMBERS[tag], text)
            return True
        elif tag in DECIMAL_TAGS or tag in INTEGER_TAGS or tag == "time":
            value = self._typed(tag, self._ledger.take_text(child).strip(), unit)
        elif tag == "bounds":
            self._ledger.enter(child)
            for corner in ("minlat", "minlon", "maxlat", "maxlon"):
                take_attribute(child, corner)
            return True
        else:
            return False
        if value != "" and value != {}:
            properties[free_key(properties, tag)] = value
        return True

    def _take_markup(self, element: Element) -> str:
        if not (len(element) or element in self._with_cdata):
            return self._ledger.take_text(element).strip()
        text = as_html(element).strip()
        self._with_cdata.discard(element)
        self._ledger.take_content(element)
        return Html(text) if re.search(HTML_TAG, text) else text

    def _take_group(self, element: Element, scope: Scope, tag: str) -> Properties:
        """A link, a person or a copyright as one group of texts."""
        attribute = {"link": "href", "copyright": "author"}.get(tag, "")
        value, text = take_attribute(element, attribute), self._ledger.take_text(element).strip()
        group = {} if value is None else {attribute: value}
        for child, inner, name in children(element, scope):
            if name.tag not in GROUP_MEMBERS[tag] or ("href" if name.tag == "link" else name.tag) in group:
                continue
            if name.tag == "link":
                group |= self._take_group(child, inner, "link")
            elif name.tag == "email" and (child.get("id") or child.get("domain")):
                group["email"] = f"{take_attribute(child, 'id') or ''}@{take_attribute(child, 'domain') or ''}"
                self._ledger.enter(child)
            elif member := self._ledger.take_text(child).strip():
                group[name.tag] = member
        if text:
            # Text in place of children is a link's address, or beside one its caption.
            key = ("text" if "href" in group else "href") if tag == "link" else attribute or "name"
            group[free_key(group, key)] = text
        return group

    def _typed(self, tag: str, text: str, unit: str) -> Any:
        try:
            if tag == "time":
                return text and format_time(int(parse_value("time_ms", text, self.report)))
            if tag in INTEGER_TAGS and text.isascii() and text.isdigit():
                return int(text)
            return text and parse_number(text, self.report)
        except ValueError:
            self._complain(tag, text, unit)
            return ""

    def _ours(self, child: Child, properties: Properties, unit: str, row: dict[str, float] | None) -> None:
        element, local = child.element, child.name.local
        if row is not None and (local in EXTENSION_COLUMNS or local == "time"):
            self._column("time_ms" if local == "time" else local, self._ledger.take_text(element), row, unit)
        elif local == "datum" and (datum := next((d for d in DATUMS if d == (element.text or "").strip()), None)):
            self.datum = datum
            self._ledger.take_text(element)
        elif local == "group":
            key, group = _take_key(element), dict[str, Any]()
            self._ledger.enter(element)
            for member in children(element, child.scope):
                if (member.name.uri, member.name.local) == (NAMESPACE, "meta"):
                    self._meta(member.element, group, unit)
            link = as_written(group)
            if isinstance(properties.get(key), dict) and "type" not in properties[key]:
                link.pop("type", None)  # GPX 1.0 has no place for it.
            self._add_exact(properties, key, group, link, unit)
        elif local == "meta":
            self._meta(element, properties, unit)

    def _meta(self, element: Element, properties: Properties, unit: str) -> None:
        key, kind = _take_key(element), take_attribute(element, "type") or "text"
        text = self._ledger.take_text(element)
        try:
            value = unspell(kind, text)
        except ValueError:
            return self._complain(key, text, unit)
        self._add_exact(properties, key, value, permitted(spell(value)[1]).strip(), unit)

    def _add_exact(self, properties: Properties, key: str, value: Any, readable: Any, unit: str) -> None:
        """Beside a standard element, this is the exact form of its `readable` one, unless someone has edited that."""
        if key not in properties or properties[key] == readable:
            properties[key] = value
        elif properties[key] != value:
            self.report.drop(f"repeated {key}", 1, unit)


def _take_key(element: Element) -> str:
    key, in_hex = take_attribute(element, "key") or "", element.get("hex-key")
    try:
        key = key if in_hex is None else str(unspell("hex-text", in_hex))
    except ValueError:
        return key
    take_attribute(element, "hex-key")
    return key


def _add_member(properties: Properties, owner: str, member: str, text: str) -> None:
    """To the last group of that kind, or to a new one if that has the member already."""
    following = free_key(properties, owner)
    number = int(following.removeprefix(owner) or 1) - 1
    last = properties.get(owner + str(number) * (number > 1)) if number else None
    (last if last is not None and member not in last else properties.setdefault(following, {}))[member] = text
