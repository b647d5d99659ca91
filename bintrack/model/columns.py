"""The values that a point can have, and how a column of them is stored."""

import struct
from array import array
from collections.abc import Sequence
from math import isnan, nan
from typing import Any, NamedTuple

# The absent value of the two 64-bit columns. As a time, numpy reads it as NaT.
NO_INTEGER = -(2**63)
SYSTEMS = ("unidentified", "gps", "sbas", "glonass", "qzss", "beidou", "galileo", "irnss")


class Column(NamedTuple):
    # "d" real, "f" small whole number, "q" 64-bit whole number. The first two mark absence by NaN.
    typecode: str
    label: str
    # Follows from the positions, so leaving it out loses nothing.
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
    "distance_m": Column("d", "stored distance", is_derived=True),
    "nearest_point": Column("d", "nearest point", is_derived=True),
}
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
