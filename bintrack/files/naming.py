"""Output names that never collide, even where the file system ignores case."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import count

MAX_NAME_BYTES = 200
WINDOWS_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)"


def folded(path: str) -> str:
    return unicodedata.normalize("NFC", os.path.abspath(path)).casefold()


def safe_name(name: str, fallback: str) -> str:
    """One path component that is valid everywhere, from text that an archive supplies."""
    cleaned = "".join(
        "_" if character in '/\\:*?"<>|' or not character.isprintable() else character for character in name
    )
    cleaned = cleaned.encode()[:MAX_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"_{cleaned}" if re.match(WINDOWS_DEVICES, cleaned) else cleaned or fallback


class Names:
    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = set(map(folded, reserved))
        self._numbers: dict[str, Iterable[int]] = {}

    def claim(self, stem: str, path_of: Callable[[str], str]) -> str:
        """The path for `stem`, or for it with the first free number added."""
        path = path_of(stem)
        numbers = iter(self._numbers.setdefault(folded(path), count(2)))
        while folded(path) in self._taken:
            path = path_of(f"{stem} ({next(numbers)})")
        self._taken.add(folded(path))
        return path
