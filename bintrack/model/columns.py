"""The values that a point can have, and how a column of them is stored."""

import struct
from array import array
from collections.abc import Iterable, Sequence
from math import isnan, nan
from typing import Any, NamedTuple

from ..errors import UsageError

# The absent value of the two 64-bit columns. As a time, numpy reads it as NaT.
NO_INTEGER = -(2**63)
SYSTEMS = ("unidentified", "gps", "sbas", "glonass", "qzss", "beidou", "galileo", "irnss")


class Column(NamedTuple):
    # "d" real, "f" small whole number, "q" 64-bit whole number. The first two mark absence by NaN.
    typecode: str
    label: str
    # Follows from the positions or tells how they were stored, so leaving it out loses nothing.
    is_derived: bool = False

    @property
    def absent(self) -> float:
        return NO_INTEGER if self.typecode == "q" else nan


COLUMNS = {
    "lat": Column("d", "latitude"),
    "lon": Column("d", "longitude"),
    "ele": Column("d", "elevation"),
    "time_ms": Column("q", "time"),
    "accuracy_m": Column("d", "accuracy"),
    "vertical_accuracy_m": Column("d", "vertical accuracy"),
    "heading_deg": Column("d", "heading"),
    "speed_mps": Column("d", "speed"),
    "pressure_hpa": Column("d", "pressure"),
    "battery_percent": Column("f", "battery"),
    "cell_type": Column("f", "cell type"),
    "cell_signal": Column("f", "cell signal"),
    "satellites": Column("f", "satellites"),
    # One byte for each of SYSTEMS, in that order in memory.
    "constellations": Column("q", "satellites by system"),
    "hdop": Column("d", "hdop"),
    "vdop": Column("d", "vdop"),
    "pdop": Column("d", "pdop"),
    "heart_rate_bpm": Column("d", "heart rate"),
    "cadence_rpm": Column("d", "cadence"),
    "temperature_c": Column("d", "temperature"),
    "power_w": Column("d", "power"),
    # 1 for a point that only gives a Garmin route its shape.
    "shape_point": Column("f", "shape point", is_derived=True),
    "distance_m": Column("d", "stored distance", is_derived=True),
    "nearest_point": Column("d", "nearest point", is_derived=True),
}
SENSORS = ("heart_rate_bpm", "cadence_rpm", "temperature_c", "power_w")
# The largest whole number that an "f" column holds exactly.
MAX_SMALL = 2**24


def typed(typecode: str, values: Sequence[Any]) -> "array[Any]":
    if isinstance(values, array) and values.typecode == typecode:
        return values
    # About twice as fast as letting the array convert each element.
    return array(typecode, struct.pack(f"{len(values)}{typecode}", *values))


def count_present(column: "array[Any]") -> int:
    if column.typecode == "q":
        return len(column) - column.count(NO_INTEGER)
    return len(column) - sum(map(isnan, column)) if isnan(sum(column)) else len(column)


def with_none(column: "array[Any]") -> list[Any]:
    """The values as Python numbers, with None where absent."""
    if column.typecode == "q":
        return [None if value == NO_INTEGER else value for value in column]
    if column.typecode == "f":
        return [int(value) if value == value else None for value in column]
    return [value if value == value else None for value in column]


def pack_systems(counts: Sequence[int]) -> int:
    packed: int = struct.unpack("q", bytes(counts))[0]
    return packed


def unpack_systems(packed: int) -> tuple[int, ...]:
    return tuple(struct.pack("q", packed))


def column_from(name: str, values: Iterable[Any]) -> "array[Any]":
    """From what a caller gives, with None for absent."""
    if name not in COLUMNS:
        raise UsageError(f"{name!r} is not a column; the columns are {', '.join(COLUMNS)}")
    typecode, absent = COLUMNS[name].typecode, COLUMNS[name].absent
    try:
        numbers = [absent if value is None else value for value in values]
        if name == "time_ms":
            numbers = [value if type(value) is int else _milliseconds(value) for value in numbers]
        if name == "satellites" and any(value < 0 for value in numbers):
            raise ValueError("a count cannot be negative")
        if name == "constellations":
            numbers = [pack_systems(value) if isinstance(value, tuple | list) else value for value in numbers]
        if typecode == "f" and any(value == value and (abs(value) > MAX_SMALL or value % 1) for value in numbers):
            raise ValueError(f"they must be whole and at most {MAX_SMALL}")
        return typed(typecode, numbers)
    except (struct.error, TypeError, ValueError, OverflowError) as error:
        raise UsageError(f"{name} holds a value that it cannot take ({error})") from None


def _milliseconds(value: Any) -> Any:
    """Also from a whole real, numpy's datetime64, or a datetime, which is UTC unless it has a zone."""
    from datetime import UTC, datetime, timedelta

    if value != value:
        return NO_INTEGER
    if isinstance(value, datetime):
        return round(
            (value.replace(tzinfo=value.tzinfo or UTC) - datetime(1970, 1, 1, tzinfo=UTC)) / timedelta(milliseconds=1)
        )
    if getattr(getattr(value, "dtype", None), "kind", "") == "M":
        return value.astype("datetime64[ms]").astype("int64")
    return int(value) if isinstance(value, float) and value.is_integer() else value
