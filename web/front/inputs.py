"""The files that the user has chosen, and what reading them gave."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from typing import Any, NamedTuple

import bintrack
from bintrack import BintrackError, Document, Report, progress
from bintrack.files.naming import Names, safe_name
from bintrack.files.zips import Member
from bintrack.operations.gather import Gathered, gather
from bintrack.options import read_options

# As form.js makes them.
Settings = dict[str, Any]
DEFAULT_FORMAT = "gpx"


class Reading(NamedTuple):
    label: str
    # The chosen file that it is, or that it is in.
    file: str
    document: Document


class Inputs:
    def __init__(self, scratch: str, on_progress: Callable[[str, float], None]) -> None:
        shutil.rmtree(scratch, ignore_errors=True)
        self.scratch, self._folder, self._on_progress = scratch, os.path.join(scratch, "in"), on_progress
        os.makedirs(self._folder)
        self.files: list[str] = []
        self.readings: list[Reading] = []
        self.errors: list[BintrackError] = []
        self.report = Report()
        # The settings of the last reading, and of the last map.
        self._read_with: Settings | None = None
        self.drawn_with: object = None
        self._names, self._percent = Names(), -1

    def add(self, name: str) -> str:
        """Returns the path at which the file's bytes belong."""
        stem, extension = os.path.splitext(name)
        self.files.append(self._names.claim(safe_name(stem, "file"), lambda free: free + extension))
        return os.path.join(self._folder, self.files[-1])

    @contextmanager
    def at_work(self) -> Iterator[None]:
        """In the files' folder, so that messages have their bare names."""
        token = progress.current.set(progress.Meter(self.tell))
        try:
            with chdir(self._folder):
                yield
        finally:
            progress.current.reset(token)

    def tell(self, stage: str, done: int, total: int) -> None:
        if total and (percent := 100 * done // total) != self._percent:
            self._percent = percent
            self._on_progress(stage.capitalize(), done / total)

    def read(self, options: Settings) -> None:
        if options == self._read_with:
            return
        self._read_with, self.readings, self.errors, self.report = options, [], [], Report()
        try:
            for item in gather(self.files, read_options(None, options), self.report):
                self._read_one(item)
        except BintrackError as error:
            self.errors.append(error)

    def _read_one(self, item: Gathered) -> None:
        file = item.source.archive if isinstance(item.source, Member) else item.source
        try:
            self.readings.append(Reading(item.label, str(file), item.read()))
        except BintrackError as error:
            self.errors.append(error)

    @property
    def is_archive(self) -> bool:
        return [reading.document.format for reading in self.readings] == ["ldk"]

    @property
    def is_several(self) -> bool:
        """A zip with a bad file counts as several, since it cannot be merged."""
        has_zip = any(reading.file != reading.label for reading in self.readings)
        return self.is_archive or len(self.readings) > 1 or (has_zip and bool(self.errors))

    def wants_geoid(self, settings: Settings) -> bool:
        """Unless the user has said, whether any input's heights are above something other than the target's."""
        if settings["geoid"] is not None:
            return bool(settings["geoid"])
        target = target_of(settings)["datum"]
        datums = {reading.document.datum for reading in self.readings}
        return bool(target and datums & {"ellipsoid", "geoid"} - {target})


def target_of(settings: Settings) -> dict[str, Any]:
    return next(entry for entry in bintrack.formats() if entry["name"] == (settings["format"] or DEFAULT_FORMAT))
