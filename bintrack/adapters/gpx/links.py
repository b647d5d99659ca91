"""A link as the schema allows it."""

import re
from urllib.parse import quote

from ...model.points import Properties
from ..text.markup import permitted

# The schema escapes spaces, backslashes and letters beyond ASCII by itself. It leaves these to the writer.
PARTS = r"(?s)(?:([A-Za-z][A-Za-z0-9+.-]*:))?(?://([^/?#]*))?([^#]*)(?:#(.*))?"
AUTHORITY = r"(?:[^@\[\]]*@)?(?:\[[0-9A-Fa-f:.]+\]|[^@:\[\]]*)(?::[0-9]{1,5})?"
STRAY_PERCENT = r"%(?![0-9A-Fa-f]{2})"


def valid_uri(text: str) -> str:
    parts = re.fullmatch(PARTS, re.sub(STRAY_PERCENT, "%25", permitted(text).strip()))
    assert parts
    scheme, authority, path, fragment = parts.groups()
    if authority is not None and not re.fullmatch(AUTHORITY, authority):
        authority = _escaped(authority, r"[@:\[\]]")
    if not scheme and authority is None:
        # A colon before the first slash would make what precedes it a scheme.
        path = re.sub(r"^[^/?]*", lambda first: _escaped(first[0], ":"), path)
    uri = (scheme or "") + ("" if authority is None else f"//{authority}") + _escaped(path, r"[\[\]]")
    return _escaped(uri if fragment is None else uri + "#" + _escaped(fragment, r"[#\[\]]"), r"[\t\r\n]")


def as_written(link: Properties) -> Properties:
    """What a <link> holds of the group; nothing if it has no address."""
    if not isinstance(link.get("href"), str):
        return {}
    texts = {key: permitted(link[key]).strip() for key in ("text", "type") if isinstance(link.get(key), str)}
    return {"href": valid_uri(link["href"])} | {key: text for key, text in texts.items() if text}


def _escaped(text: str, characters: str) -> str:
    return re.sub(characters, lambda match: quote(match[0], safe=""), text)
