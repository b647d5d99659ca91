"""Properties as GPX. A standard element takes a value only if the schema allows it; our extension takes the rest."""

import re
from collections.abc import Iterable
from typing import Any

from ...model.points import Properties
from ...model.times import COMMON_RANGE, format_time, parse_time
from ...model.values import ForeignXml, spell
from ...report import Report
from ..text.markup import escaped, permitted, quoted
from ..text.numerals import decimal
from .vocabulary import DECIMAL_TAGS, INTEGER_TAGS, PREFIX, TEXT_TAGS

# A subset of xsd:anyURI that no validator disputes.
URI = (
    r"(?:[A-Za-z][A-Za-z0-9+.-]*:(?://[\w.-]*(?::[0-9]{1,5})?(?![^/?#])|(?!//))|(?![^/?#]*:|//))"
    r"(?:[\w ./~:@!$&'(),*+;=?-]|%[0-9A-Fa-f]{2})*(?:#[\w./~:=&,+?-]*)?"
)
FIXES = ("none", "2d", "3d", "dgps", "pps")
LIMITS = {"magvar": (0, 360), "dgpsid": (0, 1024), "number": (0, 10**18)}


class Description:
    """Takes properties out for standard elements, in the order asked; what is left becomes extensions."""

    def __init__(self, properties: Properties, report: Report) -> None:
        self.left, self.report = dict(properties), report

    def standard(self, tags: Iterable[str]) -> str:
        return "".join(self._links() if tag == "link" else self._take(tag, tag) for tag in tags if tag in self.left)

    def extensions(self) -> str:
        return "".join(self._extension(key, value) for key, value in self.left.items())

    def _links(self) -> str:
        links = [self._take("link", "link")]
        while links[-1] and (key := f"link{len(links) + 1}") in self.left:
            links.append(self._take(key, "link"))
        return "".join(links)

    def _take(self, key: str, tag: str) -> str:
        value = self.left[key]
        if tag in TEXT_TAGS and tag != "fix" and isinstance(value, str | int | float) and not _is_plain(value):
            # Readers trim the element and take it for text, so the exact value stays behind for the extension.
            return _element(tag, permitted(spell(value)[1]).strip() or None)
        if xml := _standard_element(tag, value):
            del self.left[key]
        return xml

    def _extension(self, key: str, value: Any, *, in_group: bool = False) -> str:
        if isinstance(value, ForeignXml) and not in_group:
            return value.xml
        attributes = f" key={quoted(key)}" + ("" if permitted(key) == key else f' hex-key="{_hex(key)}"')
        if isinstance(value, dict) and not in_group:
            members = "".join(self._extension(*member, in_group=True) for member in value.items())
            return f"<{PREFIX}:group{attributes}>{members}</{PREFIX}:group>"
        kind, text = spell(value)
        if permitted(text) != text:
            self.report.warn(
                "some text holds control characters or bytes that are not UTF-8; GPX readers will show \ufffd"
            )
            kind, text = "hex-text", _hex(text)
        attributes += "" if kind == "text" else f' type="{kind}"'
        return f"<{PREFIX}:meta{attributes}>{escaped(text)}</{PREFIX}:meta>"


def _hex(text: str) -> str:
    return re.sub("[\ud800-\udc7f\udd00-\udfff]", "\ufffd", text).encode("utf-8", "surrogateescape").hex()


def _is_plain(value: object) -> bool:
    return isinstance(value, str) and value != "" and permitted(value).strip() == value


def _element(tag: str, text: str | None) -> str:
    return "" if text is None else f"<{tag}>{escaped(text)}</{tag}>"


def _standard_element(tag: str, value: Any) -> str:
    """The empty string if the schema does not allow the value."""
    if tag in DECIMAL_TAGS or tag in INTEGER_TAGS:
        low, high = LIMITS.get(tag, (-1e18, 1e18))
        fits = type(value) is (int if tag in INTEGER_TAGS else float) and low <= value < high
        return _element(tag, decimal(value) if fits else None)
    if isinstance(value, dict):
        is_plain = value and all(map(_is_plain, value.values()))
        return (
            {"link": _link, "author": _author, "copyright": _copyright}.get(tag, lambda _: "")(value)
            if is_plain
            else ""
        )
    if tag == "time":
        return _element(tag, value if _is_our_time(value) else None)
    return _element(tag, value if tag in TEXT_TAGS and _is_plain(value) and (tag != "fix" or value in FIXES) else None)


def _is_our_time(value: object) -> bool:
    try:
        return isinstance(value, str) and (ms := parse_time(value)[0]) in COMMON_RANGE and format_time(ms) == value
    except ValueError:
        return False


def _link(group: Properties) -> str:
    if not (group.keys() <= {"href", "text", "type"} and "href" in group and re.fullmatch(URI, group["href"])):
        return ""
    children = _element("text", group.get("text")) + _element("type", group.get("type"))
    return f"<link href={quoted(group['href'])}>{children}</link>"


def _author(group: Properties) -> str:
    homepage = {key: value for key, value in group.items() if key not in ("name", "email")}
    user, at, domain = group.get("email", "").rpartition("@")
    if (homepage and not _link(homepage)) or ("email" in group and not at):
        return ""
    email = f"<email id={quoted(user)} domain={quoted(domain)}/>" if at else ""
    return f"<author>{_element('name', group.get('name'))}{email}{_link(homepage)}</author>"


def _copyright(group: Properties) -> str:
    year, licence = group.get("year"), group.get("license")
    is_valid = re.fullmatch("[1-9][0-9]{3}", year or "2000") and re.fullmatch(URI, licence or "")
    if not (is_valid and "author" in group and group.keys() <= {"author", "year", "license"}):
        return ""
    children = _element("year", year) + _element("license", licence)
    return f"<copyright author={quoted(group['author'])}>{children}</copyright>"
