"""Bytes to record trees."""

from importlib import import_module
from itertools import islice
from typing import Any

from ..errors import FormatError, LimitError
from ..generated.layouts import LINKS, RUNS
from ..options import ReadOptions
from .links import MAX_FAULTS, PARSE_ERRORS, follow_links
from .locating import Fault, locate
from .stream import Mode, Stream
from .tree import Path, Tree, to_tree

# Whole records hold shorter runs of zeros than this, so a longer one at the end was never written.
MIN_ZERO_FILL = 16
PLAIN = ReadOptions(bulk=False)


def reader_class(spec: str, variant: str = "") -> Any:
    """`variant` is "" for the plain reader, "bulk" or "traced"."""
    module = import_module(".".join(filter(None, ["bintrack.generated", variant, spec])))
    return getattr(module, _class_name(spec))


def has_links(spec: str) -> bool:
    """Whether the file's blocks lie anywhere, so that it has no last record and no one right layout."""
    return _class_name(spec) in LINKS


def _class_name(spec: str) -> str:
    return spec.title().replace("_", "")


def parse(spec: str, data: bytes, options: ReadOptions = PLAIN) -> Tree:
    """The file's tree. With `options.bulk`, its runs hold batches among the records."""
    mode = Mode(options.max_count, options.bulk)
    try:
        root = reader_class(spec, "bulk" if options.bulk else "")(Stream(data, mode))
        tree: Tree = to_tree(root)
        if not has_links(spec) or not list(islice(follow_links(root, tree), 1)):
            return tree
    except PARSE_ERRORS:
        pass
    raise first_fault(spec, data, options) or AssertionError("the traced reader accepts what its twin refused")


def first_fault(spec: str, data: bytes, options: ReadOptions) -> FormatError | None:
    _, faults = _trace(spec, Stream(data, Mode(options.max_count, options.bulk)), 1)
    return faults[0].error if faults else None


def salvage(spec: str, data: bytes, options: ReadOptions) -> tuple[Tree, int]:
    """The whole records before the damage, and the offset at which they stop."""
    mode = Mode(options.max_count, options.bulk, lenient=True)
    tree, faults = _trace(spec, Stream(written := data[: _written_size(spec, data, mode)], mode), MAX_FAULTS)
    return tree, faults[0].stop if faults else len(written)


def zeros_cut_content(spec: str, data: bytes, end: int, options: ReadOptions) -> bool:
    """Whether a file that parses up to `end` does so only because unwritten space completes it."""
    mode = Mode(options.max_count, options.bulk, lenient=True)
    excess = end - _written_size(spec, data, mode)
    # Up to three more zeros than earlier records have are chance, and up to eleven can be empty lists.
    if not 4 <= excess < 12:
        return excess >= 12
    _, faults = _trace(spec, Stream(data[: end - excess + 3], mode), 1)
    return bool(faults) and any(f"{field}[" in str(faults[0].error.path) for _, field in RUNS)


def zero_fill(data: bytes) -> int:
    """How many zeros end the data, if they are enough to be unwritten space; otherwise 0."""
    return len(data) - len(data.rstrip(b"\0")) if data.endswith(bytes(MIN_ZERO_FILL)) else 0


def _written_size(spec: str, data: bytes, mode: Mode) -> int:
    if (written := len(data) - zero_fill(data)) == len(data):
        return written
    # The last record may end in zeros of its own: allow as many as earlier records have.
    stream = Stream(data[:written], mode)
    _trace(spec, stream, 1)
    endings = (data[max(end - MIN_ZERO_FILL, 0) : end] for end in stream.record_ends)
    return written + max((len(end) - len(end.rstrip(b"\0")) for end in endings), default=0)


def _trace(spec: str, stream: Stream, max_faults: int) -> tuple[Tree, list[Fault]]:
    root, faults = reader_class(spec, "traced")(stream), []
    try:
        root._read()
    except PARSE_ERRORS as problem:
        faults.append(locate(root, problem, []))
    tree = to_tree(root)
    if has_links(spec):
        faults += filter(None, islice(follow_links(root, tree), max_faults))
    return tree, faults


def is_salvageable(error: FormatError) -> bool:
    return not isinstance(error, LimitError) and error.path != "version"


def offset_of(spec: str, data: bytes, path: Path) -> int:
    """Where the field at `path` starts, or the nearest field above it that the file has."""
    parsed, offset = reader_class(spec, "traced")(Stream(data, Mode(keep_objects=True))), 0
    try:
        parsed._read()
        for step, following in zip(path, [*path[1:], None], strict=False):
            if isinstance(step, str):
                child = getattr(parsed, step)
                span = parsed._debug.get(step) or parsed._debug[f"_m_{step}"]
                offset = parsed._io.base + span["start"]
                if isinstance(following, int):
                    offset, child = parsed._io.base + span["arr"][following]["start"], child[following]
                parsed = child
    except (*PARSE_ERRORS, AttributeError, LookupError):
        pass
    return offset
