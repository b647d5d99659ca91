"""What a reading or a conversion has to tell, as values."""

from typing import NamedTuple

from .errors import one_line


def counted(count: int, unit: str) -> str:
    return f"{count} {unit}{'' if count == 1 else 's'}"


class Loss(NamedTuple):
    """`what` was dropped from `count` things of kind `unit`; with an empty `what`, the things themselves."""

    what: str
    count: int  # type: ignore[assignment]
    unit: str

    def __str__(self) -> str:
        things = counted(self.count, self.unit)
        return one_line(f"{self.what} of {things}" if self.what else things)


class Report:
    """Warnings tell of damage or a guess, notes are for information, and losses are what `strict` forbids."""

    def __init__(self) -> None:
        self._warnings: dict[str, None] = {}
        self._notes: dict[str, None] = {}
        self._losses: dict[tuple[str, str], int] = {}
        self._deferred: dict[tuple[str, str], None] = {}

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings)

    @property
    def notes(self) -> list[str]:
        return list(self._notes)

    @property
    def losses(self) -> list[Loss]:
        return [Loss(what, count, unit) for (what, unit), count in self._losses.items()]

    def warn(self, message: str) -> None:
        self._warnings[one_line(message)] = None

    def note(self, message: str) -> None:
        self._notes[one_line(message)] = None

    def drop(self, what: str, count: int, unit: str) -> None:
        if count:
            self._losses[what, unit] = self._losses.get((what, unit), 0) + count

    def include(self, other: "Report", origin: str = "") -> None:
        """Add another report's content, naming `origin` in its warnings."""
        for message in other.warnings:
            self.warn(f"{origin}: {message}" if origin else message)
        self._notes |= other._notes
        self._deferred |= other._deferred
        for loss in other.losses:
            self.drop(*loss)

    def lines(self) -> list[str]:
        groups = (("warning", self.warnings), ("note", self.notes), ("dropped", self.losses))
        return [f"{label}: {item}" for label, items in groups for item in items]

    def __repr__(self) -> str:
        return f"<Report {self.lines()}>"


def defer_note(report: Report, target: str, message: str) -> None:
    """A note that only the reader can make, but that matters only if the document goes to this target."""
    report._deferred[target, message] = None


def release_notes(report: Report, *targets: str) -> None:
    for target, message in report._deferred:
        if target in targets:
            report.note(message)


def warnings_of(report: Report) -> Report:
    """A report with only the warnings, for output that the model's losses do not affect."""
    result = Report()
    for warning in report.warnings:
        result.warn(warning)
    return result
