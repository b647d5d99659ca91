"""Which GPX element stands for which value. docs/gpx.md describes the extension."""

from typing import TYPE_CHECKING

from ...model.columns import COLUMNS, SENSORS

if TYPE_CHECKING:
    from ..text.elements import Name

GPX_NAMESPACES = {"1.0": "http://www.topografix.com/GPX/1/0", "1.1": "http://www.topografix.com/GPX/1/1"}
NAMESPACE, PREFIX = "urn:bintrack:gpx:1", "bt"
# In the schema's order. Course and speed exist in GPX 1.0 only.
READ_COLUMNS = {
    "ele": "ele",
    "time": "time_ms",
    "course": "heading_deg",
    "speed": "speed_mps",
    "sat": "satellites",
    "hdop": "hdop",
    "vdop": "vdop",
    "pdop": "pdop",
}
STANDARD_COLUMNS = {name: tag for tag, name in READ_COLUMNS.items() if tag not in ("course", "speed")}
EXTENSION_COLUMNS = [
    name
    for name, column in COLUMNS.items()
    if name not in ("lat", "lon", *STANDARD_COLUMNS, *SENSORS) and not column.is_derived
]
TEXT_TAGS = {"name", "cmt", "desc", "src", "sym", "type", "fix", "keywords"}
DECIMAL_TAGS = ("magvar", "geoidheight", "ageofdgpsdata")
INTEGER_TAGS = ("number", "dgpsid")
POINT_TAGS = ("wpt", "rtept", "trkpt")
# Ends the key of a foreign extension that belongs in <metadata> rather than at the end of the file.
IN_METADATA = " metadata extension"

GPX_STYLE, OSMAND = "http://www.topografix.com/GPX/gpx_style/0/2", "https://osmand.net"
GARMIN = "http://www.garmin.com/xmlschemas/GpxExtensions/v3"
# Also what these prefixes mean where a file does not declare them.
USUAL_NAMESPACES = {
    "gpxx": GARMIN,
    "gpxtpx": "http://www.garmin.com/xmlschemas/TrackPointExtension/v1",
    "gpxpx": "http://www.garmin.com/xmlschemas/PowerExtension/v1",
}
GARMIN_SENSORS = {f"http://www.garmin.com/xmlschemas/TrackPointExtension/v{version}" for version in (1, 2)}
# In the order of Garmin's schema.
SENSOR_TAGS = {"temperature_c": "gpxtpx:atemp", "heart_rate_bpm": "gpxtpx:hr", "cadence_rpm": "gpxtpx:cad"}
POWER_TAG = "gpxpx:PowerInWatts"
SENSOR_SPELLINGS = {
    **dict.fromkeys(["hr", "heartrate", "heart_rate"], "heart_rate_bpm"),
    **dict.fromkeys(["cad", "cadence"], "cadence_rpm"),
    **dict.fromkeys(["atemp", "temp", "temperature"], "temperature_c"),
    **dict.fromkeys(["power", "powerinwatts", "watts"], "power_w"),
}
# The elements that may lie round them, by depth.
SENSOR_WRAPPERS = [("trackpointextension", "powerextension"), ("extensions", "powerextension"), ()]
# In another vendor's namespace, "power" may well be the battery's.
SENSOR_VENDORS = ("garmin.com/", "cluetrust.com/", "osmand.net")


def is_sensor_vendor(name: "Name") -> bool:
    return bool(name.tag) or not name.uri or any(vendor in name.uri for vendor in SENSOR_VENDORS)
