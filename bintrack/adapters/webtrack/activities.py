"""WebTrack's activity codes, and their place in a track's `type` and description."""

import re

from ...model.points import Properties

UNDEFINED, WALK = "??", "F?"
# The first name is the one written; the others are spellings and other programs' words for the same.
NAMES = {
    UNDEFINED: ["Undefined"],
    "A?": ["Packraft", "packrafting"],
    "B?": ["Bus"],
    "C?": ["Car", "driving"],
    "D?": ["Sled dog", "dog sledding"],
    "E?": ["Electric bicycle", "e-bike", "e-biking"],
    "F?": ["Walk", "walking", "hike", "hiking", "trekking"],
    "F1": ["Sunday school picnic walk", "picnic walk", "picnic"],
    "F2": ["Easy walk"],
    "F3": ["Moderate walk"],
    "F4": ["Difficult walk"],
    "F5": ["Challenging walk"],
    "G?": ["Running", "run", "trail running"],
    "H?": ["Hitchhiking"],
    "I?": ["Motorbike", "motorcycle", "motorcycling"],
    "K?": ["Kayak", "kayaking"],
    "L?": ["Canoe", "canoeing"],
    "M?": ["Motored boat", "motor boat"],
    "O?": ["Bicycle", "bike", "biking", "cycling", "mountain biking"],
    "Q?": ["Snow mobile", "snowmobiling"],
    "R?": ["Rowing boat", "rowing"],
    "S?": ["Ski", "skiing"],
    "T?": ["Train"],
    "V?": ["Horse", "horse riding"],
    "W?": ["Sailing boat", "sailing"],
    "X?": ["Snow shoes", "snowshoeing"],
    "Y?": ["Swim", "swimming"],
    "Z?": ["Via ferrata"],
    "ZA": ["Easy via ferrata"],
    "ZB": ["Moderately difficult via ferrata", "moderate via ferrata"],
    "ZC": ["Difficult via ferrata"],
    "ZD": ["Very difficult via ferrata"],
    "ZE": ["Extremely difficult via ferrata"],
}
CONVENTION = r"(?i)\(webtrack activity:\s*([^)]{1,60})\)"
UNLISTED = "webtrack:"


def properties_of(code: str) -> Properties:
    if code == UNDEFINED:
        return {}
    if code not in NAMES:
        return {"type": UNLISTED + code}
    return {"type": NAMES[code][0], "desc": f"(Webtrack activity: {NAMES[code][0]})"}


def take_activity(properties: Properties) -> tuple[str | None, Properties]:
    """The code that the properties name, and the properties that say more than it. The description wins."""
    rest, description = dict(properties), properties.get("desc")
    match = re.search(CONVENTION, description) if isinstance(description, str) else None
    described, typed = _code(match[1]) if match else None, _code(properties.get("type"))
    if described and match and match[0] == match.string.strip():
        del rest["desc"]
    if typed and described in (None, typed):
        del rest["type"]
    return described or typed, rest


def _code(name: object) -> str | None:
    if not isinstance(name, str):
        return None
    if name.startswith(UNLISTED) and len(name) == len(UNLISTED) + 2:
        return name[-2:]
    return name if name in NAMES else _CODES.get(_letters(name))


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower()))


_CODES = {_letters(name): code for code, names in NAMES.items() for name in names}
