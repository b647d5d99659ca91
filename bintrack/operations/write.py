"""A document to any output."""

import os
from collections.abc import Iterable
from typing import Unpack

from .. import progress
from ..adapters.base import Format
from ..adapters.losses import report_losses
from ..adapters.registry import MODULES, by_extension, named
from ..errors import ConversionError, UsageError
from ..files.opening import COMPRESSED_SUFFIXES
from ..files.transaction import Output, make_folder, path_of, write_all
from ..model.combining import map_runs
from ..model.document import Document, all_runs
from ..model.heights import note_datums, with_datum
from ..model.points import altered
from ..model.values import check_properties
from ..options import WriteKeywords, WriteOptions, write_options
from ..report import Report


def write(document: Document, target: Output, *, format: str | None = None, **options: Unpack[WriteKeywords]) -> Report:
    """Write to a path or a binary file object, whole or not at all. The format comes from the name.

    The report includes the document's own. With `strict`, any loss in it is an error.
    """
    writing = write_options(format, options)
    entry = target_format(target, writing)
    _validate(document)
    return write_document(document, target, entry, writing)


def _validate(document: Document) -> None:
    """A caller may have changed the document since it was made."""
    described = [thing.properties for thing in (document, *document.features)]
    for run in all_runs(document):
        run._validate()
        described += [run.properties, *run.details.values()]
    for properties in described:
        check_properties(properties)


def target_format(target: Output, options: WriteOptions) -> Format:
    """The format to write, once the options are known to suit it."""
    label = path_of(target) or getattr(target, "name", None)
    label = label if isinstance(label, str) else ""
    if label.lower().endswith(COMPRESSED_SUFFIXES):
        raise UsageError("bintrack does not compress its output", file=label, remedy="choose a plain name")
    name = options.format
    entry = named(name) if name else named("geojson") if label.lower().endswith(".json") else by_extension(label)
    if entry is None:
        remedy = f"give --to with one of {', '.join(name for name in MODULES if named(name).can_write)}"
        raise UsageError("the output's name does not tell its format", file=label, remedy=remedy)
    if not entry.can_write:
        raise UsageError(f"{entry.name} is read only: nothing shows that the app would accept our files")
    versions = [version for version in entry.versions if version not in entry.read_only_versions]
    if not isinstance(options.version, str | None):
        raise UsageError(f"version must be text, such as {entry.default_version!r}")
    if options.version and entry.version_named(options.version) not in versions:
        raise UsageError(f"{entry.name} is written in version {' or '.join(versions)}, not {options.version}")
    return entry


def at_target_datum(document: Document, entry: Format, options: WriteOptions, report: Report) -> Document:
    """Formats with no datum of their own get heights above sea level."""
    return with_datum(document, entry.datum or "geoid", report) if options.geoid else document


def write_document(document: Document, target: Output, entry: Format, options: WriteOptions) -> Report:
    report = Report()
    report.include(document.report)
    if not options.elevation:
        document = map_runs(document, lambda run: altered(run, ele=None))
    document = at_target_datum(document, entry, options, report)
    note_datums(document, entry.datum, entry.name, report)
    keeps_version = document.format == entry.name and document.version not in entry.read_only_versions
    version = entry.version_named(options.version or (keeps_version and document.version) or entry.default_version)
    arranged = entry.arrange(document, version, report)
    if any(map(len, all_runs(document))) and not any(map(len, all_runs(arranged))):
        raise ConversionError(
            f"{entry.name} can hold nothing of this input, as it takes only {entry.geometry}",
            remedy="choose another format",
        )
    report_losses(arranged, entry.holds(version), report)
    progress.begin("writing", sum(map(len, all_runs(arranged))))
    publish(entry.encode(arranged, options.but(version=version), report), target, entry, options, report)
    return report


def output_paths(target: Output, entry: Format) -> list[Output]:
    path = path_of(target)
    return [target] if path is None else [*entry.output_paths(path)]


def publish(files: list[Iterable[bytes]], target: Output, entry: Format, options: WriteOptions, report: Report) -> None:
    targets = output_paths(target, entry)
    if len(files) > len(targets):
        report.warn("a stream takes only the first of this format's files; write to a path to get all")
        report.drop("", len(files) - len(targets), "companion file")
    if (path := path_of(target)) and os.path.dirname(str(targets[0])) == os.path.normpath(path):
        make_folder(path)
    paired = list(zip(targets, files, strict=False))
    write_all(paired, force=options.force, approve=lambda: refuse_losses(report, options.strict))


def refuse_losses(report: Report, strict: bool) -> None:
    if strict and report.losses:
        cause = f"would drop {', '.join(map(str, report.losses))}"
        raise ConversionError(cause, remedy="leave out --strict to accept that")
