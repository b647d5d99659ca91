"""Account for every part of a text input. A reader takes what it understands; the ledger finds all the rest.

So a case that a reader forgets is kept or reported, and never lost in silence.
"""

from bisect import bisect_left
from collections.abc import Container
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from ...model.points import Properties
from ...report import Report
from .elements import Child, Scope, is_declaration

# The tag of an element of which nothing is left. Its tail still counts.
TAKEN = ""
# A file with ever new names must not bury the report.
MAX_NAMES_TOLD = 20


class Rest(NamedTuple):
    """What no reader took: texts and attributes by their place, and whole elements with their parent's name."""

    values: list[tuple[str, str]]
    elements: list[tuple[Child, str]]


class XmlLedger:
    def __init__(self) -> None:
        # Elements that are understood as such, while what is in them is not yet.
        self._entered: set[Element] = set()

    def enter(self, element: Element) -> None:
        self._entered.add(element)

    def take_text(self, element: Element) -> str:
        text = element.text or ""
        if len(element) or element.keys():
            element.text = None
            self._entered.add(element)
        else:
            element.tag = TAKEN
        return text

    def take_content(self, element: Element) -> None:
        """All but its attributes."""
        del element[:]
        self.take_text(element)

    def rest_of(self, element: Element, scope: Scope) -> Rest | None:
        """None if everything in the element was taken."""
        rest = Rest([], [])
        self._collect(element, scope, rest)
        return rest if rest.values or rest.elements else None

    def _collect(self, element: Element, scope: Scope, rest: Rest) -> None:
        texts = [element.text]
        for child in element:
            texts.append(child.tail)
            if not child.tag:
                continue
            inner = scope.inside(child)
            if child in self._entered:
                self._entered.remove(child)
                self._collect(child, inner, rest)
            else:
                rest.elements.append((Child(child, inner, inner[child.tag]), scope[element.tag].lower))
        for key, value in element.items():
            if not is_declaration(key):
                rest.values.append((f"{scope[element.tag].local}.{key}", value))
        if text := " ".join(filter(None, texts)).strip():
            stray = " ".join(piece.strip() for piece in texts if piece and piece.strip()) or text
            rest.values.append((f"{scope[element.tag].local}.text", stray))


def take_attribute(element: Element, name: str) -> str | None:
    """By its name in any case and under any prefix."""
    if (value := element.attrib.pop(name, None)) is None:
        for key in element.attrib:
            if key.rpartition(":")[2].lower() == name and not is_declaration(key):
                return element.attrib.pop(key)
    return value


def take_if_empty(wrapper: Element) -> None:
    """For a foreign element, after the children that we know have been taken from it."""
    for child in wrapper:
        if child.tag or (child.tail and not child.tail.isspace()):
            return
    if not (wrapper.text or "").strip() and all(map(is_declaration, wrapper.keys())):
        wrapper.tag = TAKEN


def is_plain_leaf(element: Element) -> bool:
    return not len(element) and all(map(is_declaration, element.keys()))


class Keeper:
    """Keeps values that the format has no meaning for as properties, and says so."""

    def __init__(self, report: Report, format_title: str) -> None:
        self._report, self._title = report, format_title
        self._told: set[str] = set()

    def keep(self, properties: Properties, key: str, value: Any) -> None:
        properties[free_key(properties, key)] = value
        self.tell(key, f"{key} is no part of {self._title}, and is read as a property")

    def tell(self, name: str, note: str) -> None:
        if self.is_new(name):
            self._report.note(note)

    def is_new(self, name: str) -> bool:
        if name in self._told or len(self._told) == MAX_NAMES_TOLD:
            return False
        self._told.add(name)
        return True


def free_key(used: Container[str], key: str) -> str:
    """The key, or for a repeated one the key and its number."""
    if key not in used:
        return key
    # Doubling first keeps a file with thousands of links from costing their square.
    high = 2
    while f"{key}{high}" in used:
        high *= 2
    return f"{key}{bisect_left(range(high), True, lo=2, key=lambda number: f'{key}{number}' not in used)}"
