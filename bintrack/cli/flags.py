"""Options and argument types that several commands share."""

import re
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click

from ..files.opening import Input
from ..files.transaction import Output
from ..options import WEBTRACK_COORDINATES

Command = TypeVar("Command", bound=Callable[..., Any])
FILE = click.Path(allow_dash=True, readable=False)


class FormatName(click.ParamType):  # type: ignore[type-arg]
    """The library checks the name. Listing the choices imports every adapter, so only help does it."""

    name = "format"

    def __init__(self, ability: str) -> None:
        self.ability = ability

    def choices(self) -> list[str]:
        from ..operations.formats import formats

        return [entry["name"] for entry in formats() if entry[self.ability]]

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return value.lower()

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return f"[{'|'.join(self.choices())}]"

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[Any]:
        return click.Choice(self.choices()).shell_complete(ctx, param, incomplete)


def _size(ctx: click.Context, param: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    if not (match := re.fullmatch(r"(?i)([0-9]{1,15}(?:\.[0-9]+)?) ?([kmg]?)(?:i?b)?", text)):
        raise click.BadParameter("give a number of bytes, or a size such as 500M or 2G")
    return int(float(match[1]) * 1024 ** " kmg".index(match[2].lower() or " "))


def input_options(name: str = "format") -> Callable[[Command], Command]:
    origin = click.option(
        "--from", name, type=FormatName("read"), help="The input's format, where its content cannot tell."
    )
    size = click.option(
        "--max-size", callback=_size, metavar="SIZE", help="Raise or lower the limit on input size, as in 2G."
    )
    return lambda command: origin(size(command))


salvage_option = click.option("--salvage", is_flag=True, help="Keep every whole point that comes before damage.")
coordinates_option = click.option(
    "--webtrack-coordinates",
    type=click.Choice(WEBTRACK_COORDINATES),
    help="What the coordinates of WebTrack 0.0.1 and 0.1.0 are.",
)
force_option = click.option("--force", is_flag=True, help="Overwrite existing files.")
output_option = click.option("-o", "--output", type=FILE, required=True, help="Where to write; - for standard output.")


def examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "".join(f"  {line}\n" for line in lines)


def as_input(name: str) -> Input:
    return sys.stdin.buffer if name == "-" else name


def as_output(name: str) -> Output:
    return sys.stdout.buffer if name == "-" else name
