"""UTC milliseconds to and from text, in any year, whatever the machine's zone or locale."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Any

from .columns import NO_INTEGER

DAY_MS = 86_400_000
EPOCH_DAY = date(1970, 1, 1).toordinal()
DAYS_IN_400_YEARS = 146_097
# Years 1 to 9999, which every reader of dates takes.
COMMON_RANGE = range(-62_135_596_800_000, 253_402_300_800_000)
# Times as programs write them, which the standard library reads exactly and several times as fast.
PLAIN = (
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{1,3}+0{0,6}+)?"
    r"(?:Z|[+-](?:0[0-9]|1[0-4]):[0-5][0-9])"
)
WITH_MILLISECONDS = len("2024-05-01T08:00:00.000Z")
DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)
EPOCH, MILLISECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(milliseconds=1)
SPELLING = r"""(?ix)
    (?: ([+-]?\d{4,10}) [-/.] (\d\d?) [-/.] (\d\d?) | (\d{4}) (\d\d) (\d\d) )
    (?: (?:T|\s+|_) (\d\d?) (?: :? (\d\d) (?: :? (\d\d) (?: [.,] (\d*) )? )? )? (?:\s* ([AP])M)? )?
    \s* (Z|UTC|GMT)? \s* (?: ([+-]) (\d\d?) (?: :? (\d\d) )? )? Z? (?: \[ [\w/+-]+ \] )?"""


@lru_cache(maxsize=256)
def _minute_prefix(minute: int) -> str:
    day, minute = divmod(minute, 1440)
    cycles, ordinal = divmod(day + EPOCH_DAY - 1, DAYS_IN_400_YEARS)
    civil = date.fromordinal(ordinal + 1)
    year = civil.year + 400 * cycles
    return f"{'-' * (year < 0)}{abs(year):04}-{civil.month:02}-{civil.day:02}T{minute // 60:02}:{minute % 60:02}:"


@lru_cache(maxsize=60_000)
def _second_suffix(ms: int) -> str:
    return f"{ms // 1000:02}.{ms % 1000:03}Z" if ms % 1000 else f"{ms // 1000:02}Z"


def format_time(ms: int) -> str:
    return _minute_prefix(ms // 60_000) + _second_suffix(ms % 60_000)


def format_times(column: Iterable[int]) -> list[str]:
    """An absent time becomes the empty string."""
    return ["" if ms == NO_INTEGER else _minute_prefix(ms // 60_000) + _second_suffix(ms % 60_000) for ms in column]


_is_plain = re.compile(PLAIN).fullmatch


def plain_time(text: str) -> int | None:
    try:
        return (datetime.fromisoformat(text) - EPOCH) // MILLISECOND if _is_plain(text) else None
    except ValueError:
        return None  # A leap second, or 24:00.


def parse_plain_times(texts: Sequence[Any]) -> list[int] | None:
    """None unless each is plain, or is the empty string for an absent time."""
    parse = datetime.fromisoformat
    try:
        # Times differ in little but their digits, so a few spellings stand for them all.
        spellings = set("\n".join(texts).translate(DIGITS_AS_ZERO).split("\n"))
        is_utc = all(
            _is_plain(spelling) and spelling.endswith("Z") and len(spelling) <= WITH_MILLISECONDS
            for spelling in spellings - {""}
        )
        if not (is_utc or all(map(_is_plain, filter(None, texts)))):
            return None
        return [(parse(text) - EPOCH) // MILLISECOND if text else NO_INTEGER for text in texts]
    except (TypeError, ValueError):
        return None


def parse_time(text: str) -> tuple[int, str | None]:
    """The milliseconds, and the guess that was needed, if any. Raises ValueError."""
    if (plain := plain_time(text)) is not None:
        return plain, None
    if not (match := re.fullmatch(SPELLING, text.strip())):
        raise ValueError(text)
    year, month, day = map(int, match.group(1, 2, 3) if match[1] else match.group(4, 5, 6))
    hour, minute, second = (int(part or 0) for part in match.group(7, 8, 9))
    fraction, half_day, utc, sign, zone_hours, zone_minutes = match.group(10, 11, 12, 13, 14, 15)
    if half_day and not 1 <= hour <= 12:
        raise ValueError(text)
    hour = hour % 12 + 12 * (half_day.upper() == "P") if half_day else hour
    zone = int(zone_hours or 0) * 60 + int(zone_minutes or 0)
    if (
        (hour, minute, second) > (24, 0, 0)
        or minute > 59
        or second > 60
        or zone > 18 * 60
        or int(zone_minutes or 0) > 59
    ):
        raise ValueError(text)
    cycles, year = divmod(year - 1, 400)
    days = date(year + 1, month, day).toordinal() - EPOCH_DAY + cycles * DAYS_IN_400_YEARS
    minutes = hour * 60 + minute + (zone if sign == "-" else -zone)
    ms = days * DAY_MS + (minutes * 60 + second) * 1000 + (int((fraction or "")[:4].ljust(4, "0")) + 5) // 10
    if not NO_INTEGER < ms < -NO_INTEGER:
        raise ValueError(text)
    if match[7] is None:
        return ms, "a date without a time of day was read as its midnight"
    return ms, None if utc or sign else "times without a zone were read as UTC"
