"""What the binary formats share: a tree between the bytes and the document, and salvage."""

from collections.abc import Iterable, Iterator

from ..errors import FormatError
from ..model.document import Document
from ..records.parsing import MIN_ZERO_FILL, is_salvageable, parse, salvage
from ..records.tree import Tree, serialize
from ..report import Report, counted
from ..settings import TRY_SALVAGE, WriteSettings
from ..sources import Source
from .base import Format, Part


class BinaryFormat(Format):
    is_binary = True

    def spec_of(self, source: Source) -> str:
        return self.name

    def to_document(self, tree: Tree, source: Source, document: Document) -> None:
        """Fill the document. A salvaged tree lacks whatever lies past the damage, "trailing" included."""
        raise NotImplementedError

    def to_tree(self, document: Document, settings: WriteSettings, report: Report) -> tuple[str, Tree]:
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

    def encode(self, document: Document, settings: WriteSettings, report: Report) -> list[Iterable[bytes]]:
        return [[serialize(*self.to_tree(document, settings, report))]]

    def read_tree(self, source: Source, report: Report) -> Tree:
        spec, data = self.spec_of(source), source.data()
        try:
            tree = parse(spec, data, source.settings)
            trailing = len(tree.get("trailing", b""))
            if data.endswith(bytes(MIN_ZERO_FILL)):
                written = len(data.rstrip(b"\0"))
                if self.ends_blank(tree, len(data) - trailing - written):
                    raise FormatError("only zeros follow, where records should be", offset=written, remedy=TRY_SALVAGE)
        except FormatError as error:
            if data.endswith(bytes(MIN_ZERO_FILL)) and "zeros" not in error.cause and is_salvageable(error):
                error.cause += f" (the file ends in {len(data) - len(data.rstrip(bytes(1)))} zeros)"
            if not (source.settings.salvage and is_salvageable(error)):
                raise
            tree, stop = salvage(spec, data, source.settings)
            source.stop_at(stop, error)
            return tree
        if trailing:
            report.warn(f"{counted(trailing, 'byte')} after the end of the file, from offset {len(data) - trailing}")
            report.drop("", trailing, "trailing byte")
        return tree
