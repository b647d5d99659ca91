"""Which GPX element stands for which value. docs/gpx.md describes the extension."""

from ...model.columns import COLUMNS

GPX_NAMESPACE = "http://www.topografix.com/GPX/1/1"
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
    name for name, column in COLUMNS.items() if name not in ("lat", "lon", *STANDARD_COLUMNS) and not column.is_derived
]
TEXT_TAGS = ("name", "cmt", "desc", "src", "sym", "type", "fix", "keywords")
DECIMAL_TAGS = ("magvar", "geoidheight", "ageofdgpsdata")
INTEGER_TAGS = ("number", "dgpsid")
POINT_TAGS = ("wpt", "rtept", "trkpt")
# Ends the key of a foreign extension that belongs in <metadata> rather than at the end of the file.
IN_METADATA = " metadata extension"
