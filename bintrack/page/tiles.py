"""The server of the map's background."""

import re
from typing import NamedTuple

from ..errors import UsageError

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
# Narrow, since the origin goes into the page's security policy.
ADDRESS = r"(?P<scheme>https?://)(?P<any>\{s\}\.)?(?P<host>[A-Za-z0-9.-]+(?::[0-9]+)?)(?P<path>[/?][!-~]*)"


class Tiles(NamedTuple):
    url: str
    host: str
    # As a Content-Security-Policy spells it.
    origin: str


def tiles_at(url: str | None) -> Tiles:
    url = OPENSTREETMAP if url is None else url
    match = re.fullmatch(ADDRESS, str(url))
    fields = set(re.findall(r"\{([^}]*)\}", match["path"])) - {"s", "r"} if match else set()
    if not match or fields not in ({"z", "x", "y"}, {"z", "x", "-y"}):
        raise UsageError(f"{url!r} is no address of map tiles", remedy=f"give one such as {OPENSTREETMAP}")
    return Tiles(url, match["host"], match["scheme"] + "*." * bool(match["any"]) + match["host"])
