"""Text within XML, for GPX and KML."""

import re

from ...report import Report

# Stands for a bare "&" while the GPX reader parses. It is a noncharacter, which no text should hold.
AMPERSAND = "\ufdd0"
FORBIDDEN = f"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff{AMPERSAND}]"
ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def permitted(text: str) -> str:
    """With U+FFFD for each character that XML cannot hold."""
    return text if text.isprintable() else re.sub(FORBIDDEN, "\ufffd", text)


def escaped(text: str) -> str:
    is_plain = text.isprintable() and not ("&" in text or "<" in text or ">" in text or '"' in text)
    return text if is_plain else permitted(text).translate(ESCAPES)


def quoted(text: str) -> str:
    return '"' + escaped(text).replace("\n", "&#10;").replace("\t", "&#9;") + '"'


def reported(text: str, report: Report) -> str:
    """The text, with a loss counted if XML cannot hold all of it."""
    if permitted(text) != text:
        report.warn("some text holds control characters or is not valid UTF-8; those bytes became \ufffd")
        report.drop("control characters or bytes that are not UTF-8", 1, "text")
    return text


def starts_as_xml(text: str, roots: str) -> bool:
    """Whether the root element has one of the names, which are a pattern."""
    prolog = r"(?:<\?[^>]*+>\s*+|<!--(?>.*?-->)\s*+)*"
    return bool(re.match(rf"(?is){prolog}<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?(?:{roots})(?![\w.:-])", text))
