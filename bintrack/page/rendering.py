"""A document as one self-contained web page."""

import base64
import hashlib
import html
import json
import re
import sys
from array import array
from collections.abc import Iterable
from itertools import accumulate
from math import nan
from pathlib import Path
from string import Template
from typing import Any, Unpack

from ..files.opening import Input
from ..files.transaction import Output, write_derived
from ..model.colors import color_of
from ..model.columns import with_none
from ..model.document import Area, Document, Network, Route, Track, runs_of, title_of
from ..model.heights import with_datum
from ..model.points import Properties, joined, names_by_row
from ..model.statistics import steps
from ..model.validating import check_shape
from ..model.values import valid_unicode
from ..operations.editing import edited
from ..operations.info import described, info, travelled_runs
from ..operations.read import read
from ..options import ViewKeywords, write_options
from ..report import Report, warnings_of

HERE = Path(__file__).parent
READINGS = {"heart_rate_bpm": "bpm", "cadence_rpm": "rpm", "temperature_c": "°C", "power_w": "W"}


def view(
    source: Input | Document,
    target: Output,
    *,
    fallback_title: str | None = None,
    **options: Unpack[ViewKeywords],
) -> Report:
    """Write a page with a map, an elevation profile and the statistics. `geoid` shows heights above sea level."""
    writing = write_options(None, options, ViewKeywords)
    document = source if isinstance(source, Document) else read(source)
    check_shape(document)
    report = warnings_of(document.report)
    document = edited(document, writing, report).document
    if writing.geoid:
        document = with_datum(document, "geoid", report)
    rows = [(label, text) for label, text in described(info(document)) if label != "Name"]
    script = _leaflet("leaflet.js") + "\n" + (HERE / "page.js").read_text("utf-8")
    page = Template((HERE / "page.html").read_text("utf-8")).substitute(
        title=html.escape(title_of(document) or fallback_title or "Untitled"),
        statistics="".join(f"<dt>{label}</dt><dd>{html.escape(text)}</dd>" for label, text in rows),
        # With no "<" in it, no name can end the script element.
        data=json.dumps(_data(document), separators=(",", ":")).replace("<", "\\u003c"),
        style=_leaflet("leaflet.css") + (HERE / "page.css").read_text("utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    write_derived(
        target, valid_unicode(page, Report()).encode(), force=writing.force, inputs=document._origin.identities
    )
    return report


def _leaflet(name: str) -> str:
    from xstatic.pkg import leaflet

    # The source map and the pictures of controls that the page does not use would be requests.
    text = Path(leaflet.BASE_DIR, name).read_text("utf-8")
    return re.sub(r"//# sourceMappingURL=.*|(?:background-image|behavior): url\([^)]*\);", "", text)


def _data(document: Document) -> dict[str, Any]:
    """All points in one set of columns: the travelled ones first, then areas and networks, then waypoints."""
    runs = [run for feature in document.features for run in runs_of(feature)]
    points, distances = joined([*runs, document.waypoints]), array("d")
    for run in filter(len, travelled_runs(document)):
        distances.extend(accumulate(steps(run), initial=distances[-1] if distances else 0.0))
    times = with_none(points.columns["time_ms"]) if "time_ms" in points.columns else []
    return {
        "lat": _packed("i", (round(lat * 1e7) for lat in points.lat)),
        "lon": _packed("i", (round(lon * 1e7) for lon in points.lon)),
        "ele": _packed("f", points.columns.get("ele", ())),
        "time": _packed("d", (nan if ms is None else ms for ms in times)),
        "distance": _packed("f", distances),
        "features": list(map(_feature, document.features)),
        "waypoints": len(document.waypoints),
        "names": names_by_row(points),
        "waypointColors": {row: _css(details) for row, details in document.waypoints.details.items() if _css(details)},
        "readings": [
            {"unit": unit, "values": _packed("f", points.columns[name])}
            for name, unit in READINGS.items()
            if name in points.columns
        ],
    }


def _feature(feature: Route | Track | Area | Network) -> dict[str, Any]:
    return {
        "kind": type(feature).__name__.lower(),
        "name": feature.name,
        "colors": [_css(run.properties) or _css(feature.properties) for run in runs_of(feature)],
        "sizes": list(map(len, runs_of(feature))),
        "connections": feature.connections if isinstance(feature, Network) else [],
    }


def _css(properties: Properties) -> str | None:
    color = color_of(properties)
    return color and f"#{color.rgb.hex()}"


def _packed(typecode: str, values: Iterable[float]) -> str:
    column = array(typecode, values)
    if sys.byteorder == "big":
        column.byteswap()
    return base64.b64encode(column).decode()
