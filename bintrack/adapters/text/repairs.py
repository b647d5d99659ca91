"""Mend XML as programs really save it. Each repair keeps the text's length, so that places stay true."""

import re

from ...report import Report
from .decoding import Chunk
from .markup import AMPERSAND, FORBIDDEN

UNSAFE_AMPERSAND = r"&(?!(?:amp|lt|gt|quot|apos);)(?:#(?:([0-9]{1,8})|x([0-9a-fA-F]{1,8}));)?"
PERMITTED_BYTES = bytes([9, 10, 13, *range(32, 128)])
ATTRIBUTE = r"""\s++([^\s=<>]++)\s*+=\s*+("[^"<]*+"|'[^'<]*+')"""
START_TAG = rf"(?s)<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|(?P<tag><[^\s<>!?/]++(?:{ATTRIBUTE}){{2,}})"


def repaired(chunk: Chunk, report: Report) -> str:
    text = chunk.text
    if not text.isascii() or text.encode().translate(None, PERMITTED_BYTES):
        text, count = re.subn(FORBIDDEN, "\ufffd", text)
        if count and re.search(FORBIDDEN, chunk.text.rstrip("\0\x1a")):
            report.warn("control characters, which XML forbids, were replaced")
    if chunk.offset == 0 and (declaration := re.match(r"(?i)\s*<\?xml\s[^>]*>", text)):
        # Its encoding no longer applies, and the parser allows nothing before it.
        text = _blanked(declaration[0]) + text[declaration.end() :]
    return re.sub(UNSAFE_AMPERSAND, _hide_ampersand, text) if "&" in text else text


def without_repeated_attributes(text: str, report: Report) -> str:
    def first_ones(tag: re.Match[str]) -> str:
        seen: dict[str, str] = {}

        def first_one(attribute: re.Match[str]) -> str:
            name, value = attribute[1], attribute[2][1:-1]
            if name not in seen:
                seen[name] = value
                return attribute[0]
            if value != seen[name] and name.lower() in ("lat", "lon"):
                return attribute[0]  # Two positions cannot be mended.
            report.warn(f"the attribute {name[:40]} is given twice, and the first was read")
            report.drop(f"repeated attribute {name[:40]}", value != seen[name], "element")
            return _blanked(attribute[0])

        return re.sub(ATTRIBUTE, first_one, tag[0]) if tag["tag"] else tag[0]

    return re.sub(START_TAG, first_ones, text)


def with_ampersands(text: str, report: Report) -> str:
    """Put back each bare "&", and resolve the references that HTML knows but XML does not."""
    if AMPERSAND not in text:
        return text
    from html.entities import html5

    def resolved(match: re.Match[str]) -> str:
        if match[1] or match[2]:
            code = int(match[1] or match[2], 10 if match[1] else 16)
            return chr(code) if code < 0x110000 else "\ufffd"
        return html5.get(match[3] or "", "&" + (match[3] or ""))

    report.warn('a bare "&" or a reference that XML does not know was read as text')
    text = re.sub(AMPERSAND + r"(?:#([0-9]{1,8});|#[xX]([0-9a-fA-F]{1,8});|(\w{1,32};))?", resolved, text)
    # Android writes a character beyond the basic plane as two references, one for each surrogate.
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def _blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _hide_ampersand(match: re.Match[str]) -> str:
    code = int(match[1] or match[2], 10 if match[1] else 16) if match[1] or match[2] else 0
    is_permitted = 0 < code < 0x110000 and not re.match(FORBIDDEN, chr(code))
    return match[0] if is_permitted else AMPERSAND + match[0][1:]
