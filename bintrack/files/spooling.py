"""Scratch space for bytes that must be read again."""

from typing import IO

from ..options import MIB

# Most files stay below this, and so never touch the disk.
MAX_IN_MEMORY = 16 * MIB


def new_spool() -> IO[bytes]:
    import tempfile

    return tempfile.SpooledTemporaryFile(MAX_IN_MEMORY)
