"""Any input to a document."""

from typing import Unpack

from ..adapters.base import Format
from ..adapters.registry import detect
from ..errors import FormatError
from ..files.opening import Input, Source, opened
from ..model.document import Document, count_points
from ..options import ReadKeywords, read_options
from ..report import counted


def read(source: Input, *, format: str | None = None, **options: Unpack[ReadKeywords]) -> Document:
    """Read a path, bytes or a binary file object. The format comes from the content.

    `salvage` keeps what comes before any damage. Warnings and losses are in the document's `report`.
    """
    with opened(source, read_options(format, options)) as file:
        return read_source(file, detect(file, format))


def read_source(source: Source, entry: Format) -> Document:
    document = entry.read(source)
    document.format = entry.name
    if source.damage:
        points, waypoints, damage = (
            count_points(document),
            len(document.waypoints),
            "; ".join(damage.description for damage in source.damage),
        )
        if not points and not waypoints:
            raise FormatError(f"no whole point comes before the damage: {damage}")
        document.report.warn(f"salvaged {counted(points, 'point')} and {counted(waypoints, 'waypoint')}; {damage}")
    return document
