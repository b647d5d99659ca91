"""Input: paths, bytes and file objects, compressed or not, within the size limits."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from typing import IO, Any

from .. import progress
from ..errors import BintrackError, FileError, FormatError, LimitError, UsageError
from ..options import MAX_SIZE, MAX_STREAMED_SIZE, MIB, RAISE_SIZE, TRY_SALVAGE, ReadOptions
from .damage import Damage

Input = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]
HEAD_SIZE = 1 << 16
COMPRESSIONS = {b"\x1f\x8b\x08": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma", b"PK\x03\x04": "zip"}
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
# Real tracks shrink up to about fifty times. Refusing far beyond that stops a bomb early.
MAX_EXPANSION, MIN_UNPACKED_LIMIT = 200, 32 * MIB


def plain_name(name: str) -> str:
    """The name without a compression suffix."""
    stem, suffix = os.path.splitext(name)
    return stem if suffix.lower() in COMPRESSED_SUFFIXES else name


def extension_of(name: str) -> str:
    return os.path.splitext(plain_name(name))[1][1:].lower()


class Source:
    """An opened input. `head` is enough of its unpacked content to recognise the format by."""

    def __init__(self, stream: IO[bytes], name: str, options: ReadOptions, path: str | None = None) -> None:
        self.name, self.path, self.options = name, path, options
        self.extension = extension_of(name)
        self.damage: list[Damage] = []
        self.unpacking_error: str | None = None
        self._cleanup = ExitStack()
        # A pipe is copied, but only as far as is needed to refuse it.
        self._pipe = None if _is_rewindable(stream) else stream
        self._stream = self._temporary() if self._pipe else stream
        self._fill(HEAD_SIZE)
        self.head = self._rewound().read(HEAD_SIZE)
        self._compression = next((kind for magic, kind in COMPRESSIONS.items() if self.head.startswith(magic)), None)
        if self._compression:
            self._fill(self._limit(MAX_SIZE) + 1)
            self.head = b"".join(self._unpacked(HEAD_SIZE, is_probe=True))

    def data(self) -> bytes:
        return self.stream(MAX_SIZE).read()

    def stream(self, default_limit: int = MAX_STREAMED_SIZE) -> IO[bytes]:
        """The unpacked content, from its start."""
        limit = self._limit(default_limit)
        if self._fill(limit + 1) > limit:
            raise LimitError(f"is larger than the limit of {limit} bytes", remedy=RAISE_SIZE)
        if self._compression:
            limit, unpacked = self._limit(MAX_SIZE), 0
            for chunk in self._unpacked(limit + 1):
                if (unpacked := unpacked + len(chunk)) > (allowed := self._allowed_unpacked()):
                    raise LimitError(f"unpacks to more than the limit of {allowed} bytes", remedy=RAISE_SIZE)
            copy = self._temporary()
            for chunk in self._unpacked(limit + 1):
                copy.write(chunk)
            self._stream, self._compression = copy, None
        progress.begin("reading", self._stream.seek(0, os.SEEK_END))
        return self._rewound()

    def stop_at(self, offset: int, error: FormatError) -> None:
        """Refuse the damaged file, or under salvage record that the reading ends at `offset`."""
        if not self.options.salvage:
            raise error
        reason = ": ".join(filter(None, [error.path, error.cause]))
        damage = Damage(f"stopped at offset {offset} of {os.path.basename(self.name)} ({reason})", offset)
        if damage not in self.damage:
            self.damage.append(damage)

    def close(self) -> None:
        self._cleanup.close()

    def _limit(self, default: int) -> int:
        return self.options.max_size or default

    def _allowed_unpacked(self) -> int:
        """For the compressed bytes that have been read so far."""
        return self._limit(min(MAX_SIZE, max(MIN_UNPACKED_LIMIT, self._stream.tell() * MAX_EXPANSION)))

    def _rewound(self) -> IO[bytes]:
        self._stream.seek(0)
        return self._stream

    def _temporary(self) -> IO[bytes]:
        import tempfile

        return self._cleanup.enter_context(tempfile.SpooledTemporaryFile(16 * MIB))

    def _fill(self, wanted: int) -> int:
        """Copy from a pipe until there are `wanted` bytes; return how many there are."""
        size = self._stream.seek(0, os.SEEK_END)
        while self._pipe and size < wanted:
            if chunk := self._pipe.read(min(MIB, wanted - size)):
                size += self._stream.write(chunk)
            else:
                self._pipe = None
        return size

    def _unpacked(self, size: int, *, is_probe: bool = False) -> Iterator[bytes]:
        import lzma
        import zipfile
        import zlib

        done = 0
        try:
            stream = self._decompressor()
            while done < size and (chunk := stream.read1(min(HEAD_SIZE, size - done))):
                done += len(chunk)
                yield chunk
        except (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
            if not is_probe:
                self.stop_at(done, FormatError(f"cannot be unpacked ({error})", offset=done, remedy=TRY_SALVAGE))
            self.unpacking_error = str(error)

    def _decompressor(self) -> Any:
        if self._compression != "zip":
            return __import__(str(self._compression)).open(self._rewound())
        import zipfile

        archive = zipfile.ZipFile(self._rewound())
        members = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX/" not in name]
        if len(members) != 1:
            raise ValueError(f"the zip holds {len(members)} files, not one; unpack it first")
        self.extension = extension_of(members[0])
        return archive.open(members[0])


def _is_rewindable(stream: IO[bytes]) -> bool:
    try:
        if not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
            return False
    except (OSError, AttributeError):
        pass
    return hasattr(stream, "seekable") and stream.seekable() and stream.tell() == 0


def name_of_input(source: Input) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<data>"


@contextmanager
def opened(source: Input, options: ReadOptions, name: str | None = None) -> Iterator[Source]:
    """Open an input. Errors raised while it is open get its name."""
    name, path = name or name_of_input(source), None
    try:
        with ExitStack() as cleanup:
            stream: IO[bytes]
            if isinstance(source, str | os.PathLike):
                path = os.fspath(source)
                stream = cleanup.enter_context(open(path, "rb"))
            elif isinstance(source, bytes | bytearray | memoryview):
                stream = BytesIO(source)
            elif hasattr(source, "read") and isinstance(source.read(0), bytes):
                stream = source
            else:
                raise UsageError("the input must be a path, bytes, or a file opened in binary mode")
            result = Source(stream, name, options, path)
            cleanup.callback(result.close)
            yield result
    except BintrackError as error:
        error.file = error.file or name
        raise
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror or error}", file=name, remedy="check the path") from None
    except MemoryError:
        raise LimitError("needs more memory than there is", file=name) from None
