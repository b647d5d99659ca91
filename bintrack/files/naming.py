"""File names: their parts, and output names that never collide, even where the file system ignores case."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import count

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
MAX_NAME_BYTES = 200
WINDOWS_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)"


def plain_name(name: str) -> str:
    """The name without a compression suffix."""
    stem, suffix = os.path.splitext(name)
    return stem if suffix.lower() in COMPRESSED_SUFFIXES else name


def extension_of(name: str) -> str:
    return os.path.splitext(plain_name(name))[1][1:].lower()


def stem_of(name: str) -> str:
    """Without a compression suffix and an extension, but with whatever else follows a dot."""
    stem, extension = os.path.splitext(plain_name(name))
    return stem if extension[1:].isalnum() else stem + extension


def folded(path: str) -> str:
    return unicodedata.normalize("NFC", os.path.abspath(path)).casefold()


def safe_name(name: str, fallback: str) -> str:
    """One path component that is valid everywhere, from text that an archive supplies."""
    cleaned = "".join(
        "_" if character in '/\\:*?"<>|' or not character.isprintable() else character for character in name
    )
    cleaned = cleaned.encode()[:MAX_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"_{cleaned}" if re.match(WINDOWS_DEVICES, cleaned) else cleaned or fallback


def safe_path(name: str) -> str:
    """A relative path that stays within its folder, from the name of a file in a zip."""
    parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
    return os.path.join(*(safe_name(part, "_") for part in parts or [""]))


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
