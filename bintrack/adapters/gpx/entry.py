"""GPX's registry entry."""

import re
from collections.abc import Iterable

from ...files.opening import Source
from ...model.columns import COLUMNS
from ...model.document import Document
from ...model.reshaping import areas_as_tracks, networks_as_tracks
from ...options import WriteOptions
from ...report import Report
from ..base import Format, Holds
from ..text.decoding import decoded_head

ROOT = r"(?is)(?:<\?[^>]*+>\s*+|<!--(?>.*?-->)\s*+)*<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?gpx(?![\w.:-])"


class Gpx(Format):
    name, title, extensions = "gpx", "GPX", ("gpx",)
    versions, default_version = {"1.0": True, "1.1": True}, "1.1"
    read_only_versions = ("1.0",)
    geometry = "everything"
    datum = "geoid"

    def holds(self, version: str) -> Holds:
        return Holds(COLUMNS, None, None, None, None, None, foreign_xml=True)

    def recognises(self, source: Source) -> bool:
        text = decoded_head(source.head)
        # A long comment can fill the whole head, and a foreign DOCTYPE can hide the root.
        is_hidden = source.extension == "gpx" and re.match(r"(?:<\?[^>]*>\s*)?<!(?:--|DOCTYPE(?!\s+html))", text)
        return bool(re.match(ROOT, text) or is_hidden)

    def read(self, source: Source) -> Document:
        from .reading import GpxReader

        return GpxReader(source).read()

    def arrange(self, document: Document, version: str, report: Report) -> Document:
        return networks_as_tracks(areas_as_tracks(document))

    def encode(self, document: Document, options: WriteOptions, report: Report) -> list[Iterable[bytes]]:
        from .writing import gpx_text

        return [map(str.encode, gpx_text(document, report))]


FORMATS = [Gpx()]
