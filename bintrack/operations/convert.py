"""Inputs to one output."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Unpack

from ..adapters.base import Format
from ..adapters.registry import detect
from ..errors import ConversionError, UsageError
from ..files.opening import Input, name_of_input, opened
from ..files.transaction import Output, path_of, refuse_existing
from ..model.combining import merged
from ..options import Conversion, ConvertKeywords, conversion_of
from ..report import Report, warnings_of
from .read import read_source
from .write import at_target_datum, output_paths, publish, target_format, write_document


def convert(
    source: Input | Sequence[Input],
    target: Output,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    **options: Unpack[ConvertKeywords],
) -> Report:
    """Convert one input, or merge a list of them, into one output. The options are those of `read` and `write`.

    A sound binary file that is converted to its own format and version keeps its bytes.
    """
    sources: list[Input] = list(source) if isinstance(source, list | tuple) else [source]  # type: ignore[list-item]
    return run(conversion_of(from_format, to_format, options), sources, target)


def run(conversion: Conversion, sources: Sequence[Input], target: Output) -> Report:
    options = conversion.writing
    entry = target_format(target, options)
    if not sources:
        raise UsageError("there is no input to convert")
    for path in output_paths(target, entry):
        refuse_existing(path, options.force)
    if len(sources) == 1:
        with blamed_on(name_of_input(sources[0])):
            return _convert_one(conversion, sources[0], target, entry)
    documents = []
    for source in sources:
        with opened(source, conversion.reading) as file:
            document = read_source(file, detect(file, conversion.reading.format))
            documents.append((file.name, at_target_datum(document, entry, options, document.report)))
    with blamed_on(path_of(target) or "the merged inputs"):
        return write_document(merged(documents), target, entry, options.but(geoid=False))


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    try:
        yield
    except ConversionError as error:
        error.file = error.file or name
        raise


def _convert_one(conversion: Conversion, source: Input, target: Output, entry: Format) -> Report:
    options = conversion.writing
    with opened(source, conversion.reading) as file:
        origin = detect(file, conversion.reading.format)
        document = read_source(file, origin)
        is_unchanged = origin is entry and entry.is_binary and not file.damage and options.elevation
        changes = (
            options.elevation_source
            or options.webtrack_coordinates
            or entry.version_named(options.version or str(document.version)) != document.version
        )
        parts = list(origin.parts(file)) if is_unchanged and not changes else []
    paths = output_paths(target, entry)
    # A recording's data file can be copied alone, unless an older companion would then pass for its own.
    is_lone_data = len(parts) < len(paths) and document.tracks and not os.path.lexists(str(paths[-1]))
    if not parts or not (len(parts) == len(paths) or is_lone_data):
        return write_document(document, target, entry, options.but(keep_figures=is_unchanged))
    # The cross-check shows that writing a parsed tree gives these same bytes.
    report = warnings_of(document.report)
    publish([[part.data] for part in sorted(parts)], target, entry, options, report)
    return report
