"""The bulk path for GPX: plain points that follow one that the XML parser has just read.

The pattern takes only well-formed points whose values need no repair, so the parser would read them
the same. It is built from the columns met so far. Anything else is left to the parser.
"""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from ...model.columns import COLUMNS
from ..text.elements import Scope
from ..text.numerals import parse_systems
from .vocabulary import EXTENSION_COLUMNS, NAMESPACE, PREFIX, READ_COLUMNS

SPACE = r"[ \t\r\n]*+"
NUMBER = r"([-0-9.]{1,40}+)"
SPELLINGS = {
    "time_ms": r"([0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{1,3}+0{0,6}+)?"
    r"(?:Z|[+-](?:0[0-9]|1[0-4]):[0-5][0-9]))",
    "constellations": r"([0-9 ]{15,31}+)",
    "satellites": r"([0-9]{1,7}+)",
    **dict.fromkeys(["battery_percent", "cell_type", "cell_signal"], r"(-?[0-9]{1,7}+)"),
}
EPOCH, MILLISECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(milliseconds=1)


class BulkReader:
    def __init__(self) -> None:
        # (whether it is in our extension, element name)
        self._seen: set[tuple[bool, str]] = set()

    def learn(self, point: Element, scope: Scope) -> None:
        self._last = point.tag, tuple(point.keys()), scope
        for child in point:
            self._seen.add((False, child.tag))
            self._seen.update((True, inner.tag.removeprefix(f"{PREFIX}:")) for inner in child)

    def read(
        self, text: str, start: int, standard_columns: dict[str, str]
    ) -> tuple[dict[str, Sequence[Any]], int] | None:
        """The columns of the points from `start` on, and where they end."""
        tag, attributes, scope = self._last
        if ":" in tag or "xmlns" in "".join(attributes) or standard_columns is not READ_COLUMNS:
            return None
        has_prefix = scope.namespaces.get(PREFIX) == NAMESPACE
        standard = tuple(tag for tag in READ_COLUMNS if (False, tag) in self._seen)
        taken = [READ_COLUMNS[tag] for tag in standard]
        extension = tuple(n for n in EXTENSION_COLUMNS if has_prefix and (True, n) in self._seen and n not in taken)
        axes = ("lon", "lat") if attributes[0] == "lon" else ("lat", "lon")
        rows = _pattern(tag, axes, standard, extension).findall(text, start)
        end = len(text) - len(rows.pop()[-1]) if rows and rows[-1][-1] else len(text)
        if not rows:
            return None
        try:
            names = [*axes, *taken, *extension]
            columns = {
                name: _values(name, texts)
                for name, texts in zip(names, zip(*rows, strict=True), strict=False)
                if any(texts)
            }
        except ValueError:
            return None
        is_on_globe = all(
            -limit <= min(columns[axis]) and max(columns[axis]) <= limit for axis, limit in (("lat", 90), ("lon", 180))
        )
        return (columns, end) if is_on_globe else None


@lru_cache(maxsize=64)
def _pattern(tag: str, axes: tuple[str, str], standard: tuple[str, ...], extension: tuple[str, ...]) -> re.Pattern[str]:
    """A point, or else the whole rest of the text, so that the points found are consecutive."""

    def optional(element: str, name: str) -> str:
        return f"(?:<{element}>{SPELLINGS.get(name, NUMBER)}</{element}>{SPACE})?"

    children = "".join(optional(element, READ_COLUMNS[element]) for element in standard)
    if extension:
        inner = "".join(optional(f"{PREFIX}:{name}", name) for name in extension)
        children += f"(?:<extensions>{SPACE}{inner}</extensions>{SPACE})?"
    attributes = "".join(f'[ \t\r\n]++{axis}="{NUMBER}"' for axis in axes)
    return re.compile(f"{SPACE}<{tag}{attributes}{SPACE}(?:>{SPACE}{children}</{tag}>|/>)|(.+)", re.DOTALL)


def _values(name: str, texts: tuple[str, ...]) -> Sequence[Any]:
    absent = COLUMNS[name].absent
    if name == "time_ms":
        return [(datetime.fromisoformat(text) - EPOCH) // MILLISECOND if text else absent for text in texts]
    if name in ("lat", "lon", "ele") and all(texts):
        return list(map(float, texts))
    parse: Callable[[str], float] = parse_systems if name == "constellations" else float
    parsed = {text: parse(text) if text else absent for text in set(texts)}
    return list(map(parsed.__getitem__, texts))
