"""A small XML element with lenient namespaces, and foreign elements as well-formed text."""

import re

from ..text.markup import AMPERSAND, escaped, quoted
from .vocabulary import NAMESPACE

# Foreign elements need some namespace to be valid within <extensions>.
UNDECLARED = "urn:bintrack:undeclared"
RESERVED = ("topografix.com/GPX/1/", "www.w3.org/2001/XMLSchema", "www.w3.org/XML/1998", "www.w3.org/2000/xmlns")


class Element:
    __slots__ = ("attributes", "content", "is_gpx", "is_ours", "local", "namespaces", "prefix")

    def __init__(self, name: str, attributes: dict[str, str], parent: "Element | None") -> None:
        self.prefix, _, self.local = name.rpartition(":")
        self.attributes = attributes
        self.content: list[str | Element] = []
        self.namespaces: dict[str, str] = parent.namespaces if parent else {}
        if attributes and (declared := {key[6:]: uri for key, uri in attributes.items() if key.startswith("xmlns")}):
            self.namespaces = self.namespaces | declared
        uri = self.namespaces.get(self.prefix, "")
        self.is_ours = uri == NAMESPACE
        # Whatever namespace the root is in counts as GPX's, be it a misspelt one or none.
        inherits = parent is None or (
            parent.is_gpx and uri == parent.namespaces.get(parent.prefix, "") and self.prefix == parent.prefix
        )
        self.is_gpx: bool = inherits or (not uri and not self.prefix) or "topografix.com/gpx/1/" in uri.lower()

    @property
    def tag(self) -> str:
        """The name in lower case if it is GPX's, and the empty string if not."""
        return self.local.lower() if self.is_gpx else ""

    @property
    def children(self) -> "list[Element]":
        return [item for item in self.content if not isinstance(item, str)]

    @property
    def text(self) -> str:
        return "".join([item if isinstance(item, str) else item.text for item in self.content])

    @property
    def markup(self) -> str:
        """The text with any tags in it, as where a program has put HTML into a description without escaping it."""
        return "".join([item if isinstance(item, str) else item._as_html() for item in self.content])

    def _as_html(self) -> str:
        opening = self.local + "".join(f" {key}={quoted(value)}" for key, value in self.attributes.items())
        return f"<{opening}>{self.markup}</{self.local}>" if self.content else f"<{opening}/>"

    def attribute(self, name: str) -> str | None:
        if (value := self.attributes.get(name)) is None:
            value = next((v for key, v in self.attributes.items() if key.rpartition(":")[2].lower() == name), None)
        return value

    @property
    def is_blank(self) -> bool:
        has_attributes = any(not key.startswith("xmlns") for key in self.attributes)
        return not has_attributes and all(
            item.isspace() if isinstance(item, str) else item.is_blank for item in self.content
        )

    def serialized(self, outer: dict[str, str]) -> str:
        """As XML that declares whichever of its namespaces `outer` lacks."""
        scope: dict[str, str] = {}
        name = self._qualified(f"{self.prefix}:{self.local}", scope)
        attributes = {
            self._qualified(key, scope) if ":" in key else _name(key): value
            for key, value in self.attributes.items()
            if not key.startswith("xmlns")
        }
        attributes |= {f"xmlns:{prefix}": uri for prefix, uri in scope.items() if outer.get(prefix) != uri}
        inner = "".join(
            escaped(item) if isinstance(item, str) else item.serialized(outer | scope) for item in self.content
        )
        return f"<{name}{''.join(f' {key}={quoted(value)}' for key, value in attributes.items())}>{inner}</{name}>"

    def _qualified(self, name: str, scope: dict[str, str]) -> str:
        prefix, _, local = name.rpartition(":")
        uri = self.namespaces.get(prefix, "")
        if not re.fullmatch(r"[A-Za-z][\w+.-]*:[\w./:~-]+#?", uri, re.ASCII) or any(part in uri for part in RESERVED):
            uri = UNDECLARED
        # One prefix for each namespace, so that two attributes cannot end up with the same expanded name.
        chosen = next((known for known in scope if scope[known] == uri), None) or _name(prefix or "ext")
        while chosen.lower().startswith("xml") or scope.get(chosen, uri) != uri:
            chosen = "_" + chosen
        scope[chosen] = uri
        return f"{chosen}:{_name(local)}"


def _name(text: str) -> str:
    return re.sub(r"^(?![^\W\d])", "_", text.replace(":", "_"))


def with_ampersands(text: str) -> str:
    """Put back each bare "&", and resolve the references that HTML knows but XML does not."""
    from html.entities import html5

    def resolved(match: re.Match[str]) -> str:
        if match[1] or match[2]:
            code = int(match[1] or match[2], 10 if match[1] else 16)
            return chr(code) if code < 0x110000 else "\ufffd"
        return html5.get(match[3] or "", "&" + (match[3] or ""))

    text = re.sub(AMPERSAND + r"(?:#([0-9]{1,8});|#[xX]([0-9a-fA-F]{1,8});|(\w{1,32};))?", resolved, text)
    # Android writes a character beyond the basic plane as two references, one for each surrogate.
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
