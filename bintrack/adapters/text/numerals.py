"""Numbers and point values as the text formats spell them."""

import re
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from math import isfinite
from typing import Any

from ...model.columns import COLUMNS, MAX_SMALL, NO_INTEGER, SYSTEMS, pack_systems, typed, unpack_systems
from ...model.times import format_times, parse_time, plain_time
from ...report import Report

NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def plain_number(text: str) -> float | None:
    """A finite number that needs no guess."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if isfinite(value) and text.isascii() and "_" not in text else None


def plain_numbers(texts: Sequence[str]) -> "array[float] | None":
    """`plain_number` for a column without gaps."""
    try:
        values, whole = list(map(float, texts)), "".join(texts)
    except ValueError:
        return None
    return typed("d", values) if isfinite(sum(values)) and whole.isascii() and "_" not in whole else None


def _plain_count(text: str) -> float | None:
    return int(text) if len(text) < len(str(MAX_SMALL)) and text.isascii() and text.isdigit() else None


# For each column, what reads its usual spelling at once, and gives None for any other.
PLAIN_VALUES: dict[str, Callable[[str], float | None]] = {
    name: {"d": plain_number, "f": _plain_count}.get(column.typecode, lambda _: None)
    for name, column in COLUMNS.items()
} | {"time_ms": plain_time}


def parse_number(text: str, report: Report) -> float:
    """A finite number. Raises ValueError."""
    if (value := plain_number(text)) is not None:
        return value
    plain = text.strip().replace("\u2212", "-")
    if not re.fullmatch(NUMBER, plain):
        if re.fullmatch(r"[+-]?[0-9]{1,3}(,[0-9]{3})+\.[0-9]+|[+-]?[0-9]{1,3}(\.[0-9]{3})+,[0-9]+", plain):
            plain = plain.replace("," if plain.rfind(",") < plain.rfind(".") else ".", "")
        plain = re.sub(r"(?<=[0-9])['\u2019 \xa0\u202f](?=[0-9]{3}(?![0-9]))", "", plain)
        if not re.fullmatch(NUMBER, plain.replace(",", ".")):
            raise ValueError(text)
        report.warn(
            "commas in numbers were read as decimal points"
            if "," in plain
            else "numbers were read without their thousands separators"
        )
    if not isfinite(value := float(plain.replace(",", "."))):
        raise ValueError(text)
    return value


def parse_value(name: str, text: str, report: Report) -> float:
    """One value of the named column. Raises ValueError."""
    if name == "time_ms":
        ms, guess = parse_time(text)
        if guess:
            report.warn(guess)
        return ms
    if name == "constellations":
        return parse_systems(text)
    value = parse_number(text, report)
    if COLUMNS[name].typecode == "f" and (value % 1 or abs(value) > MAX_SMALL or (name == "satellites" and value < 0)):
        raise ValueError(text)
    return value


def parse_systems(text: str) -> int:
    counts = list(map(int, text.split()))
    if len(counts) != len(SYSTEMS) or (packed := pack_systems(counts)) == NO_INTEGER:
        raise ValueError(text)
    return packed


def decimal(value: float) -> str:
    """The shortest spelling that reads back exactly, with no exponent."""
    text = repr(value)
    if "e" not in text:
        return text.removesuffix(".0")
    from decimal import Decimal

    return format(Decimal(text), "f")


def decimals(values: Iterable[float]) -> list[str]:
    """`decimal` for a column without gaps, except that whole numbers keep their ".0"."""
    texts = list(map(repr, values))
    return [decimal(float(text)) for text in texts] if "e" in "".join(texts) else texts


def column_texts(name: str, column: "array[Any]", before: str = "", after: str = "") -> list[str]:
    """Each value between `before` and `after`, and the empty string where it is absent."""
    if name == "time_ms":
        return [text and before + text + after for text in format_times(column)]
    values = column.tolist()
    # Most columns repeat a few values.
    if name == "constellations":
        texts = {
            v: "" if v == NO_INTEGER else before + " ".join(map(str, unpack_systems(v))) + after for v in set(values)
        }
    else:
        present = [value for value in set(values) if value == value]
        texts = dict(
            zip(present, [f"{before}{text.removesuffix('.0')}{after}" for text in decimals(present)], strict=True)
        )
        return list(map(texts.get, values, repeat("")))
    return list(map(texts.__getitem__, values))
