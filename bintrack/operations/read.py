"""Any input to a document."""

from ..adapters.base import Format
from ..adapters.registry import detect
from ..errors import FormatError, UsageError
from ..files.opening import Input, Source, opened
from ..model.document import Document, count_points
from ..options import WEBTRACK_COORDINATES, ReadSettings, check_choice
from ..report import counted


def read(
    source: Input,
    *,
    format: str | None = None,
    salvage: bool = False,
    max_size: int | None = None,
    webtrack_coordinates: str | None = None,
) -> Document:
    """Read a path, bytes or a binary file object. The format comes from the content.

    `salvage` keeps what comes before any damage. Warnings and losses are in the document's `report`.
    """
    with opened(source, read_settings(salvage, max_size, webtrack_coordinates)) as file:
        return read_source(file, detect(file, format))


def read_settings(salvage: bool, max_size: int | None, webtrack_coordinates: str | None = None) -> ReadSettings:
    if max_size is not None and not (isinstance(max_size, int) and max_size > 0):
        raise UsageError("max_size must be a whole number of bytes, at least 1")
    check_choice("webtrack_coordinates", webtrack_coordinates, WEBTRACK_COORDINATES)
    return ReadSettings(salvage, max_size, webtrack_coordinates)


def read_source(source: Source, entry: Format) -> Document:
    document = entry.read(source)
    document.format = entry.name
    if source.damage:
        points, waypoints, damage = count_points(document), len(document.waypoints), "; ".join(source.damage)
        if not points and not waypoints:
            raise FormatError(f"no whole point comes before the damage: {damage}")
        document.report.warn(f"salvaged {counted(points, 'point')} and {counted(waypoints, 'waypoint')}; {damage}")
    return document
