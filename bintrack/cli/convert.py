"""`bintrack convert`: one file, a merge, a folder tree or an archive, by what the paths are."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import click

from ..errors import FormatError, UsageError
from ..options import ELEVATION_SOURCES, ReadOptions
from ..report import counted
from . import flags
from .terminal import progress_bar, tell, tell_report

if TYPE_CHECKING:
    from ..operations.folder import Outcome

EXAMPLES = flags.examples(
    "bintrack convert track.trk -o track.gpx",
    "bintrack convert tracker.data -o rescued.gpx --salvage",
    "bintrack convert hike.gpx -o hike.webtrack --format-version 2.0.0",
    "bintrack convert day1.trk day2.trk -o trip.kml --geoid",
    "bintrack convert landmarks/ -o gpx/ --to gpx",
    "bintrack convert collection.ldk -o unpacked/",
)


@click.command(epilog=EXAMPLES, short_help="Convert, merge or unpack files and folders.")
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=flags.FILE)
@flags.output_option
@click.option(
    "--to", "to_format", type=flags.FormatName("write"), help="The output's format, where its name cannot tell."
)
@flags.input_options("from_format")
@click.option("--format-version", "version", metavar="VERSION", help="The version to write; see `bintrack formats`.")
@flags.force_option
@click.option("--strict", is_flag=True, help="Fail rather than drop anything.")
@flags.salvage_option
@click.option("--geoid", is_flag=True, help="Convert heights between the ellipsoid and sea level, as the target needs.")
@click.option("--no-elevation", "elevation", flag_value=False, default=True, help="Leave heights out.")
@click.option(
    "--elevation-source", type=click.Choice(ELEVATION_SOURCES), help="WebTrack's letter for the source of heights."
)
@flags.coordinates_option
@click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="How many files to convert at once; by default one a core."
)
def convert(inputs: tuple[str, ...], output: str, jobs: int | None, **choices: Any) -> None:
    """Convert INPUT, and report whatever the target cannot hold.

    Several inputs to one file are merged. If the output is a folder (it exists, or ends in a slash),
    each GPS file in or among the inputs gets a file of its own, and an .ldk archive is unpacked.
    """
    has_folders = any(map(os.path.isdir, inputs))
    is_folder = (
        output.endswith(("/", os.sep)) or os.path.isdir(output) or (has_folders and not os.path.splitext(output)[1])
    )
    if output == "-" or not is_folder:
        _to_one_file(inputs, output, choices, has_folders=has_folders)
    elif len(inputs) == 1 and not has_folders and _is_archive(inputs[0], choices):
        from ..operations.unpack import unpack

        del choices["from_format"]
        whole, *items = unpack(flags.as_input(inputs[0]), output, **choices)
        if whole.report:
            tell_report(whole.report, whole.source)
        _conclude(items)
    elif not choices["to_format"] or "-" in inputs:
        raise UsageError(
            "an output folder needs --to, and inputs that have names", remedy="give them, or name an output file"
        )
    else:
        from ..operations.folder import convert_folder

        with progress_bar(by_file=True) as bar:
            outcomes = convert_folder(inputs, output, jobs=jobs, progress=bar.count_files, **choices)
        _conclude(outcomes)


def _is_archive(name: str, choices: dict[str, Any]) -> bool:
    from ..adapters.registry import named
    from ..files.opening import opened

    if name == "-":
        return bool(choices["from_format"] == "ldk")
    with opened(name, ReadOptions(max_size=choices["max_size"])) as source:
        return named("ldk").recognises(source)


def _to_one_file(inputs: tuple[str, ...], output: str, choices: dict[str, Any], *, has_folders: bool) -> None:
    from ..operations.convert import convert

    names = list(inputs)
    if has_folders or len(names) > 1:
        from ..operations.survey import find_inputs

        found = find_inputs(names, ReadOptions(format=choices["from_format"], max_size=choices["max_size"]), output)
        for item in found:
            if isinstance(item.problem, Exception):
                raise item.problem
        if not (names := [item.path for item in found if not item.problem]):
            raise FormatError("holds no GPS files", file=inputs[0], remedy="`bintrack formats` lists what can be read")
        if skipped := len(found) - len(names):
            tell(f"note: passed over {counted(skipped, 'other file')}")
    with progress_bar():
        report = convert([flags.as_input(name) for name in names], flags.as_output(output), **choices)
    tell_report(report)


def _conclude(outcomes: list[Outcome]) -> None:
    from ..operations.survey import NOT_GPS

    for outcome in outcomes:
        if outcome.report:
            tell_report(outcome.report, outcome.source)
        elif outcome.skipped not in (None, NOT_GPS):
            tell(f"{outcome.source}: passed over: {outcome.skipped}")
    errors = [outcome.error for outcome in outcomes if outcome.error]
    for error in errors:
        tell(f"error: {error}")
    converted, skipped = (
        sum(bool(outcome.report) for outcome in outcomes),
        sum(bool(outcome.skipped) for outcome in outcomes),
    )
    tell(f"{converted} converted, {len(errors)} failed, {skipped} passed over")
    if errors:
        raise SystemExit(1)
