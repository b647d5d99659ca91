"""The properties in which other programs put names, colours and values."""

import re
from collections import defaultdict
from typing import Any

from ...model.colors import Color, parse_color
from ...report import Report
from .properties import BY_POSITION, LIST_KEYS, POINT_KEYS, value_from_json

Json = dict[str, Any]
TEXT_KEYS = {"name": "title", "desc": "description"}
# By simplestyle. The first of each is the one that counts; an area's outline may have a colour of its own.
COLOR_KEYS = {"waypoint": ("marker-color",), "line": ("stroke",), "area": ("fill", "stroke")}
# As togeojson writes them.
OTHER_LIST_KEYS = {"heart_rate_bpm": "heart", "cadence_rpm": "cads", "temperature_c": "atemps", "power_w": "powers"}
OLD_LIST_KEYS = {"coordTimes": "time_ms", "times": "time_ms", "heartRates": "heart_rate_bpm"}
COLUMNS_BY_KEY = {key: name for name, key in POINT_KEYS.items()}
# The plain values of a point that mean more than a property.
INTERPRETED_KEYS = {*COLUMNS_BY_KEY, *COLOR_KEYS["waypoint"]}


class Dialects:
    """Each `take_…` moves what it understands out of a feature's properties, or to the model's key."""

    def __init__(self, report: Report) -> None:
        self.report = report
        # For each of our keys, the keys that the file has for it.
        self._used: dict[str, set[str]] = defaultdict(set)

    def spellings(self) -> dict[str, str]:
        """The keys to write in place of ours, where the file is of one mind about them."""
        return {ours: min(used) for ours, used in self._used.items() if len(used) == 1 and ours not in used}

    def take_texts(self, given: Json) -> None:
        for ours, theirs in TEXT_KEYS.items():
            if given.get(ours) is not None:
                self._used[ours].add(ours)
            elif isinstance(given.get(theirs), str):
                self._used[ours].add(theirs)
                renamed = {ours if key == theirs else key: value for key, value in given.items() if key != ours}
                given.clear()
                given |= renamed
        if "tags" in given and given.get("name") is None and isinstance(name := _osm_tags(given).get("name"), str):
            given["name"] = name

    def take_color(self, given: Json, unit: str, exact: Any = None) -> None:
        """`color` is our exact copy; a simplestyle key that disagrees with it has been edited."""
        keys = [key for key in COLOR_KEYS[unit] if key in given and _css_color(given[key])]
        own = given.get("color")
        if not keys or exact is not None or not (own is None or parse_color(own)):
            return
        color, ours = _css_color(given[keys[0]]), parse_color(own)
        assert color
        if not ours or (ours.rgb != color.rgb and keys[0] == COLOR_KEYS[unit][0]):
            if ours:
                self.report.note(f"where {keys[0]} and color disagree, {keys[0]} was read")
            given["color"], ours = str(color), color
        for key in keys:
            if (other := _css_color(given[key])) and other.rgb == ours.rgb:
                del given[key]

    def take_point_values(self, given: Json, position: dict[str, float]) -> dict[str, float]:
        """The properties of a point that are columns, where they can be read as such."""
        found = {}
        for key in [key for key in given if key in COLUMNS_BY_KEY]:
            name = COLUMNS_BY_KEY[key]
            if given[key] in (None, "") or (name == "time_ms" and not isinstance(given[key], str)):
                continue
            if (value := self._value(name, given[key])) is None:
                self.report.warn(f"some {key} values cannot be understood, and are kept as plain properties")
            elif position.get(name, value) == value:
                found[name] = value
                del given[key]
        has_height = "ele" in found or "ele" in position
        if not has_height and (ele := _osm_tags(given).get("ele")) and (value := self._value("ele", ele)) is not None:
            found["ele"] = value
        return found

    def take_lists(self, given: Json) -> Json:
        """The lists of values by position, under their columns' names."""
        found, lists = {}, given.get(BY_POSITION)
        if isinstance(lists, dict):
            for name, key in [*LIST_KEYS.items(), *OTHER_LIST_KEYS.items()]:
                if name not in found and key in lists:
                    found[name] = lists.pop(key)
                    self._used[LIST_KEYS[name]].add(key)
            if not lists:
                del given[BY_POSITION]
        for key, name in OLD_LIST_KEYS.items():
            if name not in found and isinstance(given.get(key), list):
                found[name] = given.pop(key)
        return found

    def _value(self, name: str, given: Any) -> float | None:
        if name == "ele" and isinstance(given, str):
            given = re.sub(r"(?<=[0-9]) ?m$", "", given.strip())
        try:
            return value_from_json(name, given, self.report)
        except ValueError:
            return None


def _osm_tags(given: Json) -> Json:
    tags = given.get("tags")
    return tags if isinstance(tags, dict) else {}


def _css_color(value: Any) -> Color | None:
    """In CSS, alpha comes last. But nobody means a colour to be invisible."""
    if not isinstance(value, str):
        return None
    if match := re.fullmatch(r"(?i)#([0-9a-f]{6})(?!00)([0-9a-f]{2})", value):
        return parse_color(match[2] + match[1])
    return parse_color(f"#{value}" if re.fullmatch(r"(?i)[0-9a-f]{3}", value) else value)
