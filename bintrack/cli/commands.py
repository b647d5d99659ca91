"""The commands. Each imports what it needs when it runs, to keep start-up short."""

import gc
import os
import signal
import sys
from typing import Any

import click

import bintrack

from ..errors import BintrackError, UsageError, one_line
from ..files.interrupts import STOP_SIGNALS
from . import flags
from .convert import convert
from .flags import as_input, as_output, examples
from .terminal import print_data, progress_bar, tell
from .view import view

INTERRUPTED = 130
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        # With the default threshold, rescanning live records makes many small features cost more than their number.
        gc.set_threshold(100_000)
        # Unwinding removes temporary files, which dying at once would leave.
        # A signal that is ignored, as under nohup, stays ignored.
        fatal = [number for number in STOP_SIGNALS if signal.getsignal(number) is signal.SIG_DFL]
        for number in fatal:
            signal.signal(number, signal.default_int_handler)
        try:
            return super().invoke(ctx)
        except BintrackError as error:
            tell(f"error: {error}")
            sys.exit(2 if isinstance(error, UsageError) else 1)
        except MemoryError:
            tell("error: there is not enough memory for this input")
            sys.exit(1)
        except KeyboardInterrupt:
            tell("interrupted")
            sys.exit(INTERRUPTED)
        except BrokenPipeError:
            raise  # Click ends quietly.
        except OSError as error:
            tell(f"error: {error.filename or 'the output'}: {error.strerror}")
            sys.exit(1)
        finally:
            for number in fatal:
                signal.signal(number, signal.SIG_DFL)


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog=examples("bintrack convert track.trk -o track.gpx", "bintrack info track.trk", "bintrack view track.trk"),
)
@click.version_option(bintrack.__version__, message="bintrack %(version)s")
def main() -> None:
    """Convert, inspect and rescue AlpineQuest, WebTrack and BinGPX files.

    A file name of - is standard input or output. Exit status: 0 done, 1 bad input or failed check, 2 bad usage.
    """


main.add_command(convert)
main.add_command(view)


def _print_json(value: object) -> None:
    import json

    print_data(json.dumps(value, indent=2, allow_nan=False) + "\n")


@main.command(epilog=examples("bintrack info track.trk", "bintrack info collection.ldk --json"))
@click.argument("file", type=flags.FILE)
@json_option
@flags.input_options()
@flags.salvage_option
@flags.coordinates_option
@flags.text_options
def info(file: str, as_json: bool, **choices: Any) -> None:
    """Show what FILE holds."""
    from ..operations.info import described

    with progress_bar():
        facts = bintrack.info(as_input(file), **choices)
    if as_json:
        _print_json(facts)
    else:
        print_data("".join(f"{label + ':':10}{one_line(text)}\n" for label, text in described(facts)))


@main.command(
    epilog=examples("bintrack check track.trk hike.webtrack"), short_help="Prove that files are read without loss."
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=flags.FILE)
@flags.input_options()
@flags.text_options
def check(files: tuple[str, ...], **choices: Any) -> None:
    """Parse each FILE, write it and parse it again; values and bytes must agree.

    The bulk path must also agree with the generated reader.
    """
    problems: list[object] = []
    for file in files:
        before = len(problems)
        try:
            with progress_bar():
                result = bintrack.check(as_input(file), **choices)
        except UsageError:
            raise
        except BintrackError as error:
            problems.append(error)
        else:
            problems += result.mismatches
            for warning in result.warnings:
                tell(f"{result.file}: warning: {warning}")
            if result.ok:
                print_data(f"{one_line(result.file)}: ok ({result.format}; {result.compared} agree)\n")
        for problem in problems[before:]:
            tell(f"error: {problem}")
    sys.exit(1 if problems else 0)


@main.command(epilog=examples("bintrack dump track.trk > track.yaml"))
@click.argument("file", type=flags.FILE)
@json_option
@flags.input_options()
def dump(file: str, as_json: bool, **choices: Any) -> None:
    """Print a binary FILE's record tree as YAML."""
    from ..operations.dump import dump_pieces

    for piece in dump_pieces(as_input(file), json=as_json, **choices):
        print_data(piece)


@main.command(epilog=examples("bintrack build track.yaml -o fixed.trk"))
@click.argument("tree", type=flags.FILE)
@flags.output_option
@flags.force_option
@flags.encoding_option
def build(tree: str, output: str, **choices: Any) -> None:
    """Turn a dump back into a binary file."""
    bintrack.build(as_input(tree), as_output(output), **choices)


@main.command(epilog=examples("bintrack formats"))
@json_option
def formats(as_json: bool) -> None:
    """List the formats and their versions."""
    if as_json:
        return _print_json(bintrack.formats())
    rows = [("NAME", "FORMAT", "ACCESS", "HOLDS", "VERSIONS")]
    for entry in bintrack.formats():
        versions = ", ".join(
            v["version"] + "*" * (v["version"] == entry["default_version"] and len(entry["versions"]) > 1)
            for v in entry["versions"]
        )
        access = ", ".join(ability for ability in ("read", "write") if entry[ability])
        rows.append((entry["name"], entry["title"], access, entry["geometry"], versions))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print_data(
        "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows) + "* written by default\n"
    )


@main.command(epilog=examples("bintrack specs", "bintrack specs webtrack", "bintrack specs -o ksy/"))
@click.argument("name", required=False)
@click.option(
    "-o", "--output", type=click.Path(file_okay=False), help="Copy the specs, or NAME and its imports, to this folder."
)
@flags.force_option
def specs(name: str | None, output: str | None, force: bool) -> None:
    """List, print or copy the Kaitai specs."""
    from ..files.transaction import Transaction, make_folder

    texts = bintrack.specs(name)
    if output:
        make_folder(output)
        with Transaction(force=force) as copies:
            for file, text in texts.items():
                copies.stage(os.path.join(output, file), [text.encode()])
            copies.publish()
    else:
        print_data(next(iter(texts.values())) if name else "".join(f"{file}\n" for file in texts))


@main.command(epilog=examples('eval "$(bintrack completion bash)"'))
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def completion(shell: str) -> None:
    """Print the script that sets up shell completion."""
    from click.shell_completion import shell_complete

    shell_complete(main, {}, "bintrack", "_BINTRACK_COMPLETE", f"{shell}_source")
