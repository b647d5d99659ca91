"""Output that appears whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from typing import IO

from ..errors import FileError, UsageError
from ..options import MIB

Output = str | os.PathLike[str] | IO[bytes]


def path_of(target: Output) -> str | None:
    return os.fspath(target) if isinstance(target, str | os.PathLike) else None


def refuse_existing(target: Output, force: bool) -> None:
    if (path := path_of(target)) is None:
        return
    if os.path.isdir(path):
        raise FileError("is a folder", file=path, remedy="name a file")
    if not force and os.path.lexists(path) and not _is_device(path):
        raise FileError("exists already", file=path, remedy="--force overwrites it")


def write_all(
    files: Sequence[tuple[Output, Iterable[bytes]]], *, force: bool, approve: Callable[[], None] | None = None
) -> None:
    """Write each target's chunks to a temporary file; once all are complete and `approve` passes, publish them."""
    target: Output = ""
    try:
        with ExitStack() as cleanup:
            for target, _ in files:
                refuse_existing(target, force)
            staged = []
            for target, chunks in files:
                staged.append((target, _stage(target, chunks, cleanup)))
            if approve:
                approve()
            for target, publish in staged:  # noqa: B007
                publish(force)
    except BrokenPipeError:
        raise
    except FileExistsError:
        raise FileError("exists already", file=path_of(target), remedy="--force overwrites it") from None
    except OSError as error:
        cause, remedy = f"cannot be written: {error.strerror or error}", "check its folder and the free space"
        raise FileError(cause, file=path_of(target), remedy=remedy) from None


def make_folder(path: str) -> None:
    try:
        os.makedirs(path or ".", exist_ok=True)
    except OSError as error:
        raise FileError(f"cannot be made a folder: {error.strerror}", file=path, remedy="choose another") from None


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _stage(target: Output, chunks: Iterable[bytes], cleanup: ExitStack) -> Callable[[bool], None]:
    path = path_of(target)
    if path is None or _is_device(path):
        return _stage_for_stream(target, chunks, cleanup)
    final = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(final), f".bintrack-{os.urandom(8).hex()}.tmp")
    cleanup.callback(_remove, temporary)
    with open(temporary, "xb") as file:
        file.writelines(chunks)
        file.flush()
        os.fsync(file.fileno())

    def publish(force: bool) -> None:
        if force:
            with suppress(OSError):
                os.chmod(temporary, os.stat(final).st_mode)
        else:
            try:
                # Unlike a rename, a link fails if another process has taken the name meanwhile.
                return os.link(temporary, final)
            except OSError:
                if os.path.lexists(final):
                    raise FileExistsError from None
        os.replace(temporary, final)

    return publish


def _stage_for_stream(target: Output, chunks: Iterable[bytes], cleanup: ExitStack) -> Callable[[bool], None]:
    import io
    import shutil
    import tempfile

    if path_of(target) is None and (isinstance(target, io.TextIOBase) or not hasattr(target, "write")):
        raise UsageError("the output must be a path, or a file opened in binary mode")
    spool = cleanup.enter_context(tempfile.SpooledTemporaryFile(16 * MIB))  # noqa: SIM115
    for chunk in chunks:
        spool.write(chunk)

    def publish(force: bool) -> None:
        spool.seek(0)
        if isinstance(target, str | os.PathLike):
            with open(target, "wb") as device:
                shutil.copyfileobj(spool, device)
        else:
            shutil.copyfileobj(spool, target)
            target.flush()

    return publish


def _remove(path: str) -> None:
    with suppress(OSError):
        os.unlink(path)
