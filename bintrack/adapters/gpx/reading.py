"""Drive the XML parser over a GPX file: repair what is safe to repair, and keep track of the place."""

import os
import re
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from ...errors import FormatError, LimitError
from ...files.opening import Source
from ...model.document import Document
from ...model.reshaping import restore_shapes
from ...options import MIB, TRY_SALVAGE
from ..text.decoding import Chunk, chunks, find_blank
from ..text.markup import AMPERSAND, FORBIDDEN
from .building import Builder
from .bulk import BulkReader

POINT_END = re.compile(r"</(?:trkpt|rtept|wpt)>|<(?:trkpt|rtept|wpt) [^<>]{0,200}/>")
UNSAFE_AMPERSAND = r"&(?!(?:amp|lt|gt|quot|apos);)(?:#(?:([0-9]{1,8})|x([0-9a-fA-F]{1,8}));)?"
PERMITTED_BYTES = bytes([9, 10, 13, *range(32, 128)])
MAX_BACKOFF = 1 << 16
MAX_TAG_SIZE = 4 * MIB


class Mark(NamedTuple):
    """A place, as a count of bytes into the text that was fed to the parser from `start` of `chunk`."""

    chunk: Chunk
    start: int
    distance: int

    @property
    def character(self) -> int:
        fed = self.chunk.text[self.start : self.start + max(self.distance, 0)].encode()
        return self.start + len(fed[: max(self.distance, 0)].decode(errors="ignore"))


class GpxReader:
    def __init__(self, source: Source) -> None:
        self.source, self.document = source, Document(datum="geoid")
        self.builder, self.bulk = Builder(self.document, self._current_line), BulkReader()
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler, parser.EndElementHandler = self.builder.start, self._end
        parser.CharacterDataHandler = self.builder.characters
        parser.StartCdataSectionHandler = lambda: setattr(self.builder, "in_cdata", True)
        parser.EndCdataSectionHandler = lambda: setattr(self.builder, "in_cdata", False)
        parser.EntityDeclHandler = _refuse_entity
        self.chunk, self.start, self.data = Chunk("", "", "utf-8", 0, 1), 0, b""
        # From 2.6 on, expat may put off parsing, and then cannot tell how far it has come.
        if hasattr(parser, "SetReparseDeferralEnabled"):
            parser.SetReparseDeferralEnabled(False)
        self.fed_before = self.fed = self.parsed = 0
        self.has_blank = False
        # Where the parser saw the last point end, and the end of the last whole point by either path.
        self.point_end_at = -1
        self.last_whole: Mark | None = None

    def read(self) -> Document:
        stream = self.source.stream()
        try:
            for chunk in filter(lambda chunk: chunk.text, chunks(stream, self.document.report, "<")):
                self._read_chunk(chunk._replace(text=self._repaired(chunk)))
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            is_blank = self.has_blank and self.parser.ErrorByteIndex >= self.fed - MAX_BACKOFF
            cause = "the text is unwritten or erased from here on" if is_blank else _cause(error)
            self._stop(FormatError(cause, remedy=TRY_SALVAGE), self.parser.ErrorByteIndex)
        except FormatError as error:
            self._stop(error, self.parser.CurrentByteIndex)
        restore_shapes(self.document)
        return self.document

    def _repaired(self, chunk: Chunk) -> str:
        if (blank := find_blank(chunk)) is not None:
            # The parser refuses a NUL, and so stops just there.
            self.has_blank = True
            return self._repaired(chunk._replace(text=chunk.text[:blank], unrepaired="")) + "\0" * 4
        text = chunk.text
        if not text.isascii() or text.encode().translate(None, PERMITTED_BYTES):
            text, count = re.subn(FORBIDDEN, "\ufffd", text)
            if count and re.search(FORBIDDEN, chunk.text.rstrip("\0\x1a")):
                self.document.report.warn("control characters, which XML forbids, were replaced")
        if chunk.offset == 0 and (declaration := re.match(r"(?i)\s*<\?xml\s[^>]*>", text)):
            # Its encoding no longer applies, and the parser allows nothing before it.
            text = re.sub(r"[^\n]", " ", declaration[0]) + text[declaration.end() :]
        return re.sub(UNSAFE_AMPERSAND, _hide_ampersand, text) if "&" in text else text

    def _read_chunk(self, chunk: Chunk) -> None:
        self.chunk, text, position, backoff = chunk, chunk.text, 0, 0
        while position < len(text):
            ending = POINT_END.search(text, position + backoff) if self.source.options.bulk else None
            self._feed(position, position := ending.end() if ending else len(text))
            backoff = min(2 * backoff + 1, MAX_BACKOFF)
            # Only the parser can tell that the match is a point's end, and not text in a comment.
            if not ending or self.point_end_at != self.fed - (0 if ending[0].endswith("/>") else len(ending[0])):
                continue
            assert self.builder.last_point
            previous, run = self.builder.last_point
            if found := self.bulk.read(text, position, previous):
                run.extend(found[0])
                position, backoff = found[1], 0
                self.last_whole = Mark(chunk, position - 1, 0)

    def _feed(self, start: int, end: int) -> None:
        self.data = self.chunk.text[start:end].encode()
        self.start, self.fed_before, self.fed = start, self.fed, self.fed + len(self.data)
        self.parser.Parse(self.data, False)
        # The parser scans an unfinished tag anew with each chunk.
        self.parsed = max(self.parsed, self.parser.CurrentByteIndex)
        if self.fed - self.parsed > MAX_TAG_SIZE:
            raise LimitError(f"a tag or comment is longer than {MAX_TAG_SIZE} bytes")

    def _end(self, name: str) -> None:
        if self.builder.end():
            self.point_end_at = self.parser.CurrentByteIndex
            # The parser reports an end tag at its start, but an empty element just past its end.
            is_end_tag = self.data.startswith(f"</{name}".encode(), self.point_end_at - self.fed_before)
            self.last_whole = self._mark(self.point_end_at - (not is_end_tag))

    def _mark(self, byte_index: int) -> Mark:
        return Mark(self.chunk, self.start, byte_index - self.fed_before)

    def _current_line(self) -> int:
        return self.chunk.line_of(self._mark(self.parser.CurrentByteIndex).character)

    def _stop(self, error: FormatError, byte_index: int) -> None:
        index = self._mark(byte_index).character
        error.offset, error.path = self.chunk.offset_of(index), f"line {self.chunk.line_of(index)}"
        if isinstance(error, LimitError):
            raise error
        if self.builder.is_complete:
            trailing = self.source.stream().seek(0, os.SEEK_END) - error.offset
            self.document.report.warn(f"{error.path}: what follows the end of the document was not read")
            self.document.report.drop("", trailing, "trailing byte")
            return
        stop = 0
        if mark := self.last_whole:
            stop = mark.chunk.offset_of(mark.chunk.text.find(">", mark.character) + 1)
        self.source.stop_at(stop, error, is_cut=True)
        self.builder.finish()


def _hide_ampersand(match: re.Match[str]) -> str:
    code = int(match[1] or match[2], 10 if match[1] else 16) if match[1] or match[2] else 0
    is_permitted = 0 < code < 0x110000 and not re.match(FORBIDDEN, chr(code))
    return match[0] if is_permitted else AMPERSAND + match[0][1:]


def _refuse_entity(name: str, *_: object) -> NoReturn:
    raise LimitError(f"declares the XML entity {name!r}, which is refused", remedy="remove the DOCTYPE")


def _cause(error: expat.ExpatError) -> str:
    reason = expat.ErrorString(error.code)
    is_cut = reason.startswith(("no element found", "unclosed", "partial character"))
    return "the file ends before the document does" if is_cut else f"the XML is broken: {reason}"
