"""The choices that a reading or a writing is made with, and the limits on input."""

from typing import NamedTuple

from .errors import UsageError

MIB = 1 << 20
MAX_SIZE = 256 * MIB
MAX_STREAMED_SIZE = 1024 * MIB
MAX_DEPTH = 100
ELEVATION_SOURCES = ("E", "G", "J", "K", "M")
WEBTRACK_COORDINATES = ("mercator", "degrees")
RAISE_SIZE = "raise the limit with --max-size if you trust the file"
TRY_SALVAGE = "--salvage keeps what comes before the damage"


def check_choice(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value not in (None, *choices):
        raise UsageError(f"{option} must be one of {', '.join(choices)}")


class ReadSettings(NamedTuple):
    salvage: bool = False
    max_size: int | None = None
    webtrack_coordinates: str | None = None
    # The cross-check turns this off to read every record with the plain generated reader.
    bulk: bool = True

    @property
    def max_count(self) -> int:
        """The most elements of one list that are parsed one by one."""
        return max(self.max_size or 0, MAX_SIZE) // 256


class WriteSettings(NamedTuple):
    version: str
    elevation_source: str | None = None
    webtrack_coordinates: str | None = None
    # True only where the points are known to be the ones that the stored figures describe.
    keep_figures: bool = False
