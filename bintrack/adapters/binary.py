"""What the binary formats share: a tree between the bytes and the document, and salvage."""

from collections.abc import Iterable, Iterator

from ..errors import FormatError
from ..files.opening import Source
from ..model.document import Document
from ..options import TRY_SALVAGE, WriteOptions
from ..records.parsing import has_links, is_salvageable, parse, salvage, zero_fill, zeros_cut_content
from ..records.tree import Tree, serialize
from ..report import Report, counted
from .base import Format, Part


class BinaryFormat(Format):
    is_binary = True

    def spec_of(self, source: Source) -> str:
        return self.name

    def to_document(self, tree: Tree, source: Source, document: Document) -> None:
        """Fill the document. A salvaged tree lacks whatever lies past the damage, "trailing" included."""
        raise NotImplementedError

    def to_tree(self, document: Document, options: WriteOptions, report: Report) -> tuple[str, Tree]:
        """The spec to write by, and the tree."""
        raise NotImplementedError

    def ends_blank(self, tree: Tree, zeros: int) -> bool:
        """Whether the tree's last `zeros` bytes, all 0, are unwritten space that happens to parse."""
        return False

    def parts(self, source: Source) -> Iterator[Part]:
        yield Part(self.spec_of(source), source.name, source.data())

    def read(self, source: Source) -> Document:
        document = Document(datum=self.datum)
        self.to_document(self.read_tree(source, document.report), source, document)
        return document

    def encode(self, document: Document, options: WriteOptions, report: Report) -> list[Iterable[bytes]]:
        return [[serialize(*self.to_tree(document, options, report))]]

    def read_tree(self, source: Source, report: Report) -> Tree:
        spec, data = self.spec_of(source), source.data()
        zeros = zero_fill(data)
        try:
            tree = parse(spec, data, source.options)
            trailing = len(tree.get("trailing", b""))
            if zeros > trailing and not has_links(spec) and self._is_cut(spec, data, tree, zeros, source, report):
                raise FormatError("records are unwritten from here on", offset=len(data) - zeros, remedy=TRY_SALVAGE)
        except FormatError as error:
            if not is_salvageable(error):
                raise
            error.cause += f" (the file ends in {zeros} zeros)" * bool(zeros)
            if not source.options.salvage:
                raise
            tree, stop = salvage(spec, data, source.options)
            source.stop_at(stop, error)
            return tree
        if trailing:
            report.warn(f"{counted(trailing, 'byte')} after the end of the file, from offset {len(data) - trailing}")
            report.drop("", trailing, "trailing byte")
        return tree

    def _is_cut(self, spec: str, data: bytes, tree: Tree, zeros: int, source: Source, report: Report) -> bool:
        """Whether a file that parses, but ends in many zeros, is to be taken as damaged."""
        trailing = len(tree.get("trailing", b""))
        if self.ends_blank(tree, zeros - trailing):
            return True
        if not zeros_cut_content(spec, data, len(data) - trailing, source.options):
            return False
        if not (trailing or source.options.salvage):
            report.warn(f"the last {zeros} bytes are zeros, so the last point may be false; --salvage leaves it out")
        return bool(trailing or source.options.salvage)
