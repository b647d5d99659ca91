"""XML names with lenient namespaces, and elements as text again."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...errors import LimitError
from ...options import MAX_DEPTH
from .markup import escaped, quoted

# Foreign elements need some namespace to be valid within GPX's <extensions>.
UNDECLARED = "urn:bintrack:undeclared"
RESERVED = ("topografix.com/GPX/1/", "www.w3.org/2001/XMLSchema", "www.w3.org/XML/1998", "www.w3.org/2000/xmlns")
# Where we add to another program's element, its prefix must be known. The keys are parts of the namespaces.
FIXED_PREFIXES = {
    "garmin.com/xmlschemas/TrackPointExtension/": "gpxtpx",
    "garmin.com/xmlschemas/GpxExtensions/": "gpxx",
    "topografix.com/GPX/gpx_style/": "gpx_style",
}
MAX_CACHED = 4096


class Name(NamedTuple):
    uri: str
    prefix: str
    local: str
    lower: str
    # The same if the name is the format's own, and the empty string if it is foreign.
    tag: str


class Scope(dict[str, Name]):
    """The namespaces in force at an element. Indexing with a tag as it is written gives its name."""

    def __init__(self, namespaces: dict[str, str], is_own: Callable[[str, str], bool]) -> None:
        """`is_own` tells from a namespace and a prefix whether they are the format's."""
        self.namespaces, self.is_own = namespaces, is_own
        self._inner: dict[tuple[tuple[str, str], ...], Scope] = {}

    def __missing__(self, written: str) -> Name:
        prefix, _, local = written.rpartition(":")
        uri, lower = self.namespaces.get(prefix, ""), local.lower()
        name = Name(uri, prefix, local, lower, lower if self.is_own(uri, prefix) else "")
        if len(self) < MAX_CACHED:
            self[written] = name
        return name

    def inside(self, element: Element) -> "Scope":
        """With the element's own declarations."""
        for key in element.keys():  # noqa: SIM118 (an element iterates over its children)
            if key[:5] == "xmlns":
                break
        else:
            return self
        declared = tuple((key[6:], uri) for key, uri in element.items() if is_declaration(key))
        if (scope := self._inner.get(declared)) is None:
            scope = Scope(self.namespaces | dict(declared), self.is_own)
            if len(self._inner) < MAX_CACHED:
                self._inner[declared] = scope
        return scope


# An element with the namespaces in force at it, and its name.
Child = tuple[Element, Scope, Name]


def children(parent: Element, scope: Scope) -> list[Child]:
    """Those that have not been taken."""
    return [
        (child, inner := scope.inside(child) if child.keys() else scope, inner[child.tag])
        for child in parent
        if child.tag
    ]


def is_declaration(attribute: str) -> bool:
    return attribute == "xmlns" or attribute.startswith("xmlns:")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(f"elements nest more than {MAX_DEPTH} deep")


def as_html(element: Element, depth: int = 0) -> str:
    """The text with any tags in it, as where a program has put HTML into a description without escaping it."""
    check_depth(depth)
    text = element.text or ""
    for child in element:
        local, inner = child.tag.rpartition(":")[2], as_html(child, depth + 1)
        opening = local + "".join(f" {key}={quoted(value)}" for key, value in child.items())
        text += (f"<{opening}>{inner}</{local}>" if inner else f"<{opening}/>") + (child.tail or "")
    return text


def serialized(element: Element, scope: Scope, outer: dict[str, str], depth: int = 0) -> str:
    """As XML without layout, declaring whichever namespaces `outer` lacks. Taken children are left out."""
    if element.keys():
        name, attributes, declared = _opening(element, scope, outer)
        opening = name + "".join([f" {key}={quoted(value)}" for key, value in attributes.items()])
    else:
        prefix, uri, name = _valid_name(scope[element.tag])
        is_declared = outer.get(prefix) == uri
        opening, declared = (name, outer) if is_declared else (f'{name} xmlns:{prefix}="{uri}"', outer | {prefix: uri})
    if not len(element):
        return f"<{opening}>{escaped(element.text or '')}</{name}>"
    check_depth(depth)
    is_layout = not ((element.text or "") + "".join([child.tail or "" for child in element])).strip(" \t\r\n")
    inner = "" if is_layout else escaped(element.text or "")
    for child in element:
        if child.tag:
            inner += serialized(child, scope.inside(child) if child.keys() else scope, declared, depth + 1)
        if not is_layout:
            inner += escaped(child.tail or "")
    return f"<{opening}>{inner}</{name}>"


def _opening(element: Element, scope: Scope, outer: dict[str, str]) -> tuple[str, dict[str, str], dict[str, str]]:
    """The element's name and attributes as they are written, and the namespaces in force within it."""
    prefix, uri, name = _valid_name(scope[element.tag])
    needed, attributes = {prefix: uri}, {}
    for key, value in element.items():
        if is_declaration(key):
            continue
        written = _qualified_attribute(scope[key], needed) if ":" in key else _valid_part(key)
        while written in attributes:
            written += "_"
        attributes[written] = value
    if needed.items() <= outer.items():
        return name, attributes, outer
    attributes |= {f"xmlns:{prefix}": uri for prefix, uri in needed.items() if outer.get(prefix) != uri}
    return name, attributes, outer | needed


def _qualified_attribute(name: Name, needed: dict[str, str]) -> str:
    prefix, uri, _ = _valid_name(name)
    # One prefix for each namespace, so that two attributes cannot end up with the same expanded name.
    prefix = next((known for known in needed if needed[known] == uri), prefix)
    while needed.setdefault(prefix, uri) != uri:
        prefix = "_" + prefix
    return f"{prefix}:{_valid_part(name.local)}"


@lru_cache(maxsize=MAX_CACHED)
def _valid_name(name: Name) -> tuple[str, str, str]:
    """Prefix, namespace and whole name."""
    uri = name.uri
    if not re.fullmatch(r"[A-Za-z][\w+.-]*:[\w./:~-]+#?", uri, re.ASCII) or any(part in uri for part in RESERVED):
        uri = UNDECLARED
    prefix = next((fixed for part, fixed in FIXED_PREFIXES.items() if part in uri), _valid_part(name.prefix or "ext"))
    prefix = "_" * prefix.lower().startswith("xml") + prefix
    return prefix, uri, f"{prefix}:{_valid_part(name.local)}"


@lru_cache(maxsize=MAX_CACHED)
def _valid_part(text: str) -> str:
    return re.sub(r"^(?![^\W\d])", "_", text.replace(":", "_"))
