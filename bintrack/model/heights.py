"""Heights between the WGS84 ellipsoid and the EGM96 geoid."""

import os
from array import array
from math import inf
from typing import Any

from ..errors import ConversionError, FileError
from ..report import Report
from .combining import has_heights, map_runs
from .document import Datum, Document
from .points import Points, altered

GRID_VARIABLE = "BINTRACK_GEOID_GRID"
GRID_NAMES = ("us_nga_egm96_15.tif", "egm96_15.gtx")
SYSTEM_FOLDERS = ("/usr/share/proj", "/usr/local/share/proj", "/opt/homebrew/share/proj")
GET_GRID = f"install Debian's proj-data, or set {GRID_VARIABLE} to the path of {' or '.join(GRID_NAMES)}"
ABOVE: dict[str | None, str] = {"ellipsoid": "above the WGS84 ellipsoid", "geoid": "above sea level"}


def note_datums(document: Document, target: Datum | None, format_name: str, report: Report) -> None:
    if document.datum in ABOVE and target and document.datum != target and has_heights(document):
        report.note(
            f"heights are {ABOVE[document.datum]}, while {format_name} heights are {ABOVE[target]};"
            " they pass unchanged, and --geoid converts them"
        )


def with_datum(document: Document, target: Datum, report: Report) -> Document:
    if document.datum == target or not has_heights(document):
        return document
    if document.datum not in ABOVE:
        reason = "was merged from files with different datums" if document.datum else "does not state its datum"
        report.warn(f"--geoid changed nothing: the input {reason}")
        return document
    transformer = _transformer(1 if target == "ellipsoid" else -1)

    def shifted(points: Points) -> Points:
        if "ele" not in points.columns:
            return points
        shifts = transformer.transform(points.lon, points.lat, array("d", bytes(8 * len(points))))[2]
        if inf in shifts:
            raise ConversionError("the geoid grid does not cover every point", remedy=GET_GRID)
        # The grid is good to decimetres; more than millimetres would only lengthen the text.
        heights = [round(ele + round(shift, 3), 9) for ele, shift in zip(points.columns["ele"], shifts, strict=True)]
        return altered(points, ele=array("d", heights))

    return map_runs(document, shifted)._but(datum=target)


def _transformer(multiplier: int) -> Any:
    try:
        import pyproj
    except ImportError:
        raise FileError("--geoid needs pyproj", remedy="install bintrack with its extra `geoid`") from None
    folders: Any = pyproj.datadir
    grid = _find_grid(folders.get_data_dir(), folders.get_user_data_dir())
    # Naming the file itself keeps PROJ from downloading a grid, or from silently doing without one.
    try:
        return pyproj.Transformer.from_pipeline(f'+proj=vgridshift +grids="{grid}" +multiplier={multiplier}')
    except pyproj.exceptions.ProjError:
        raise FileError("is not a geoid grid that PROJ can read", file=grid, remedy=GET_GRID) from None


def _find_grid(*pyproj_folders: str) -> str:
    if chosen := os.environ.get(GRID_VARIABLE):
        candidates = [chosen]
    else:
        configured = os.environ.get("PROJ_DATA") or os.environ.get("PROJ_LIB")
        folders = os.pathsep.join([*pyproj_folders, *([configured] if configured else SYSTEM_FOLDERS)])
        candidates = [os.path.join(folder, name) for folder in folders.split(os.pathsep) for name in GRID_NAMES]
    for path in candidates:
        if os.path.isfile(path):
            return os.path.abspath(path)
    raise FileError("--geoid found no EGM96 grid", file=chosen, remedy=GET_GRID)
