"""Find the GPS files in folders."""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..adapters.alpinequest.tracker import companion_of
from ..adapters.registry import by_extension, recognised
from ..errors import BintrackError, FileError
from ..files.opening import opened, plain_name
from ..options import ReadOptions

NOT_GPS = "not GPS data"


class Found(NamedTuple):
    path: str
    # Its place below the folder that was named, or its bare name if it was named itself.
    relative: str
    # Why it is passed over, or the error of a folder that cannot be listed; None for a file to convert.
    problem: str | BintrackError | None = None


def find_inputs(paths: Iterable[str], options: ReadOptions, output: str | None) -> list[Found]:
    """Each file once, and a recorder pair as its data file. Nothing at or below `output` is taken from a folder."""
    found: dict[str, Found] = {}
    for path in paths:
        for item in _walk(path, options, output) if os.path.isdir(path) else [Found(path, os.path.basename(path))]:
            found.setdefault(os.path.abspath(item.path), item)
    for path in [path for path in found if ".meta" in os.path.basename(path).lower()]:
        partner = found.get(companion_of(path) or "")
        if partner and not partner.problem and not found[path].problem:
            del found[path]
    return list(found.values())


def _walk(top: str, options: ReadOptions, output: str | None) -> Iterator[Found]:
    excluded, unlisted = output and os.path.realpath(output), list[OSError]()
    for folder, subfolders, names in os.walk(top, onerror=unlisted.append):
        subfolders[:] = sorted(name for name in subfolders if os.path.realpath(os.path.join(folder, name)) != excluded)
        linked = [name for name in subfolders if os.path.islink(os.path.join(folder, name))]
        for path in (os.path.join(folder, name) for name in sorted(names + linked)):
            if os.path.realpath(path) != excluded:
                yield Found(path, os.path.relpath(path, top), _reason_to_pass(path, options))
    for error in unlisted:
        yield Found(error.filename, "", FileError(f"cannot be listed: {error.strerror}", file=error.filename))


def _reason_to_pass(path: str, options: ReadOptions) -> str | None:
    if not os.path.isfile(path):
        return "not a regular file"
    try:
        with opened(path, options) as source:
            entry = recognised(source)
    except BintrackError:
        return None
    # A file with one of our extensions that is not recognised is more likely damaged than foreign,
    # so it is tried and fails aloud. That does not go for the recorder's common extensions, or for
    # the "._" files in which macOS keeps another file's attributes.
    if not entry and (claimed := by_extension(path)) and not os.path.basename(path).startswith("._"):
        if not claimed.can_read:
            return f"{claimed.name} is not read"
        entry = claimed if claimed.name != "tracker" or os.path.basename(path).lower().startswith("tracker.") else None
    if not entry and source.unpacking_error and path != plain_name(path):
        return source.unpacking_error
    if not entry:
        return NOT_GPS
    return None if options.format in (None, entry.name) else f"not {options.format}"
