"""The names that the KML reader and writer share."""

from ...model.columns import SENSORS

# Within extended data, its elements tell what plain KML cannot. docs/gis-formats.md describes them.
NAMESPACE = "urn:bintrack:kml:1"
# As Google Earth and GPSBabel call them.
ARRAY_NAMES = dict(zip(SENSORS, ("heartrate", "cadence", "temperature", "power"), strict=True))
SENSORS_BY_NAME = {name: name for name in SENSORS} | {theirs: ours for ours, theirs in ARRAY_NAMES.items()}
SENSORS_BY_NAME |= {"heart_rate": "heart_rate_bpm", "hr": "heart_rate_bpm"}
LINE_WIDTH = "3"
