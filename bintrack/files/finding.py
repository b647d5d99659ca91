"""List the files below a folder."""

import os
from collections.abc import Iterator

from ..errors import FileError


def files_below(top: str, excluded_folder: str | None) -> Iterator[str | FileError]:
    """In the order of their names, with links to folders as files; then each folder that cannot be listed."""
    excluded, unlisted = excluded_folder and os.path.realpath(excluded_folder), list[OSError]()
    for folder, subfolders, names in os.walk(top, onerror=unlisted.append):
        subfolders[:] = sorted(name for name in subfolders if os.path.realpath(os.path.join(folder, name)) != excluded)
        linked = [name for name in subfolders if os.path.islink(os.path.join(folder, name))]
        yield from (os.path.join(folder, name) for name in sorted(names + linked))
    for error in unlisted:
        yield FileError(f"cannot be listed: {error.strerror}", file=error.filename)
