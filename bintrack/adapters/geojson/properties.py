"""Properties and point values as JSON, and back. docs/gis-formats.md describes the members."""

import json
import re
from array import array
from math import isfinite
from typing import Any

from ...model.columns import COLUMNS, MAX_SMALL, unpack_systems, with_none
from ...model.foreign import ForeignXml
from ...model.points import Properties
from ...model.times import format_times
from ...model.values import JsonText, spell, unspell, valid_unicode
from ...report import Report
from ..text.numerals import parse_value

# The foreign member for what RFC 7946 has no place for, and the property for values by position.
MEMBER, BY_POSITION = "bintrack", "coordinateProperties"
STORED_COLUMNS = [name for name, column in COLUMNS.items() if name not in ("lat", "lon") and not column.is_derived]
POINT_KEYS = {name: "time" if name == "time_ms" else name for name in STORED_COLUMNS}
LIST_KEYS = POINT_KEYS | {"time_ms": "times"}


def column_to_json(name: str, column: "array[Any]") -> list[Any]:
    if name == "time_ms":
        return [text or None for text in format_times(column)]
    values = with_none(column)
    return [v if v is None else unpack_systems(v) for v in values] if name == "constellations" else values


def value_from_json(name: str, value: Any, report: Report) -> float:
    """The column's absent mark for null. Raises ValueError."""
    if value is None or value == "":
        return COLUMNS[name].absent
    if type(value) is float and COLUMNS[name].typecode == "d" and isfinite(value):
        return value
    if name == "time_ms" and type(value) in (int, float) and abs(value) < MAX_SMALL**2:
        # 1e11 is the year 1973 in milliseconds, and 5138 in seconds.
        report.warn("numeric times were read as seconds since 1970, or as milliseconds if above 1e11")
        return round(float(value if abs(value) > 1e11 else value * 1000))
    if isinstance(value, dict | list) and name != "constellations":
        raise ValueError(value)
    return parse_value(
        name, " ".join(map(str, value)) if name == "constellations" and isinstance(value, list) else str(value), report
    )


def to_json(properties: Properties, report: Report, reserved: Any = ()) -> tuple[dict[str, Any], dict[str, Any]]:
    """The properties that JSON holds as they are, and the others spelled with their types."""
    plain, typed = {}, {}
    for key, value in properties.items():
        if isinstance(value, ForeignXml):
            continue
        members = value.values() if isinstance(value, dict) else [value]
        if key in reserved or not all(map(_is_plain, members)):
            typed[valid_unicode(key, report)] = _converted(
                value, lambda member: spell(_unicode(member, report)), report
            )
        else:
            plain[valid_unicode(key, report)] = _converted(value, lambda member: _plain(member, report), report)
    return plain, typed


def from_json(plain: Any, typed: Any = None) -> Properties:
    """A null is no value. Raises ValueError or TypeError if `typed` is not what `to_json` makes."""
    properties: Properties = {}
    for key, value in plain.items() if isinstance(plain, dict) else ():
        is_group = isinstance(value, dict) and not any(isinstance(v, dict | list | None) for v in value.values())
        if isinstance(value, dict | list) and not is_group:
            properties[key] = JsonText(json.dumps(value, ensure_ascii=False))
        elif value is not None:
            properties[key] = value
    for key, value in dict(typed or {}).items():
        properties[key] = {k: _unspelled(v) for k, v in value.items()} if isinstance(value, dict) else _unspelled(value)
    return properties


def _unspelled(pair: Any) -> Any:
    kind, text = pair
    return unspell(str(kind), str(text))


def _is_plain(value: Any) -> bool:
    return isinstance(value, str | int) or (isinstance(value, float) and isfinite(value))


def _converted(value: Any, convert: Any, report: Report) -> Any:
    if isinstance(value, dict):
        return {valid_unicode(key, report): convert(member) for key, member in value.items()}
    return convert(value)


def _unicode(value: Any, report: Report) -> Any:
    return valid_unicode(value, report) if isinstance(value, str) else value


def _plain(value: Any, report: Report) -> Any:
    if isinstance(value, JsonText) and not re.search("NaN|Infinity", value):
        return json.loads(valid_unicode(value, report))
    return _unicode(value, report)
