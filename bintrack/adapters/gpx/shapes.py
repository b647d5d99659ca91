"""The shape of a GPX point: its elements and attributes without their values, and a pattern for its like."""

import re
from collections.abc import Container, Iterator, Sequence
from xml.etree.ElementTree import Element

from ..text.elements import is_declaration
from ..text.markup import AMPERSAND

SPACE = r"[ \t\r\n]*+"
# Text that XML takes as it stands, and that is written as it stands.
TEXT = f'[^<>&"\\r\\0{AMPERSAND}]++'
ATTRIBUTE_TEXT = f"[^<>&\"'\\t\\r\\n\\0{AMPERSAND}]++"
# More would make the pattern slower than the parser.
MAX_SLOTS, MAX_DEPTH = 48, 6


class UnusualShapeError(Exception):
    """Only the parser can read such a point."""


class Shape:
    """An element, with each child that it may have. Its slots are its attributes, and then its text or its presence."""

    def __init__(self, element: Element, depth: int = 0) -> None:
        self.tag = element.tag
        # A namespace is part of the shape, and any other attribute has a value.
        self.attributes = tuple((key, value if is_declaration(key) else None) for key, value in element.items())
        self.has_text = not len(element) and bool(element.text) and depth > 0
        texts = [None if self.has_text else element.text, *(child.tail for child in element)]
        if depth > MAX_DEPTH or len(element) > MAX_SLOTS or "".join(filter(None, texts)).strip(" \t\r\n"):
            raise UnusualShapeError
        self.is_wrapper = bool(len(element)) or depth == 0
        self.children = [Shape(child, depth + 1) for child in element]

    @property
    def key(self) -> tuple[object, ...]:
        return self.tag, self.attributes, self.has_text, self.is_wrapper

    def covers(self, other: "Shape") -> bool:
        remaining = iter(self.children)
        return all(any(own.key == child.key and own.covers(child) for own in remaining) for child in other.children)

    def absorb(self, other: "Shape") -> None:
        """Add the other's children, keeping both orders."""
        place = 0
        for child in other.children:
            keys = [own.key for own in self.children]
            if child.key in keys[place:]:
                place = keys.index(child.key, place)
                self.children[place].absorb(child)
            else:
                self.children.insert(place, child)
            place += 1

    def slots(self, *, is_point: bool = True) -> Iterator[tuple["Shape", str | None]]:
        """In the order of the pattern's groups: each with its attribute, or None for the element itself."""
        yield from ((self, key) for key, namespace in self.attributes if namespace is None)
        if not is_point:
            yield self, None
        for child in self.children:
            yield from child.slots(is_point=False)

    def pattern(self, quote: str, *, is_point: bool = True) -> str:
        opening = f"<{re.escape(self.tag)}"
        for key, namespace in self.attributes:
            if namespace and not re.fullmatch(ATTRIBUTE_TEXT, namespace):
                raise UnusualShapeError
            value = f"({ATTRIBUTE_TEXT})" if namespace is None else re.escape(namespace)
            opening += f"[ \\t\\r\\n]++{re.escape(key)}={quote}{value}{quote}"
        opening += SPACE * bool(self.attributes or not (self.has_text or self.is_wrapper))
        closing = f"</{re.escape(self.tag)}>"
        children = "".join(f"(?:{child.pattern(quote, is_point=False)}{SPACE}|)" for child in self.children)
        if is_point:
            return f"{SPACE}{opening}(?:>{SPACE}{children}{closing}|/>)"
        if self.has_text:
            return f"{opening}>({TEXT}){closing}"
        # Without a child, white space would be the element's text.
        return f"{opening}(>){SPACE}(?!</){children}{closing}" if self.is_wrapper else f"{opening}(/>|>{closing})"

    @property
    def is_time(self) -> bool:
        return self.tag.rpartition(":")[2].lower() == "time"

    def element(self, values: Iterator[str], present: Container["Shape"], *, is_point: bool = True) -> Element:
        """An element of this shape with the given value in each slot, and with only the `present` children."""
        element = Element(self.tag, {key: next(values) if uri is None else uri for key, uri in self.attributes})
        if not is_point:
            text = next(values)
            element.text = text if self.has_text else None
        children: Sequence[Element] = [child.element(values, present, is_point=False) for child in self.children]
        element.extend([made for made, child in zip(children, self.children, strict=True) if child in present])
        return element
