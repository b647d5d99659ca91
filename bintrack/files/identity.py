"""Tell whether two names, or a name and an open stream, are one file."""

import os
import stat
from typing import Any

# Device and inode, and size and time of change, since an inode is used again and some file systems have none.
Identity = tuple[int, ...]


def identity_of(file: Any) -> Identity | None:
    """For a path or a file object; None unless it is a regular file."""
    try:
        status = os.stat(file if isinstance(file, str | os.PathLike) else file.fileno())
    except (OSError, AttributeError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def identities_of(*files: Any) -> frozenset[Identity]:
    return frozenset(filter(None, map(identity_of, files)))
