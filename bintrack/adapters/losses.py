"""Count the values and properties of an arranged document that its target has no place for."""

from ..model.columns import COLUMNS, count_present
from ..model.document import Area, Document, Track, runs_of
from ..model.points import Points, Properties
from ..model.values import ForeignXml, label_of
from ..report import Report
from .base import Holds, Keys


def report_losses(document: Document, holds: Holds, report: Report) -> None:
    def properties(found: Properties, kept: Keys, unit: str) -> None:
        for key, value in found.items():
            if not (holds.foreign_xml if isinstance(value, ForeignXml) else kept is None or key in kept):
                report.drop(label_of(key), 1, unit)

    def points(run: Points, kept: Keys, unit: str) -> None:
        for name, column in COLUMNS.items():
            if name in run.columns and name not in holds.columns and not column.is_derived:
                report.drop(column.label, count_present(run.columns[name]), unit)
        for details in run.details.values():
            properties(details, kept, unit)

    properties(document.properties, holds.file, "file")
    properties(document.waypoints.properties, (), "waypoint list")
    points(document.waypoints, holds.waypoint, "waypoint")
    for feature in document.features:
        properties(feature.properties, holds.line, type(feature).__name__.lower())
        for run in runs_of(feature):
            properties(run.properties, holds.segment if isinstance(feature, Track | Area) else (), "segment")
            points(run, holds.point, "point")
