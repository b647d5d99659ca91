import random
import sys
import zlib
from pathlib import Path

import pyproj
import pytest
from pytest import approx

import bintrack
from bintrack.model import heights
from tests.support import converted, line, need, points_of, written
from tools.geoid import SOURCE, TARGET, planes

# EGM96 lies 17.16 m above the ellipsoid at 0°, 0°, and about 107 m below it south of Sri Lanka.
PLACES = line([0, 4.75, 1], [0, 78.75, 1], ele=[100, 100, None])
TRK = written(PLACES, "trk")[0]
CORRECTED = [approx(82.84, abs=0.05), approx(207, abs=0.1), None]


@pytest.fixture
def grid():
    return need(SOURCE.exists() and SOURCE, "Debian's proj-data")


def heights_of(data, format=None):
    return [point.ele for point in points_of(bintrack.read(data, format=format))]


def test_by_default_heights_pass_with_a_note_that_strict_allows():
    data, report = converted(TRK, "gpx", strict=True)
    assert (heights_of(data), len(report.notes), report.warnings) == ([100, 100, None], 1, [])
    assert converted(TRK, "geojson")[1].notes == converted(written(line([0], [0]), "trk")[0], "gpx")[1].notes == []


def test_geoid_converts_both_ways():
    data, report = converted(TRK, "gpx", geoid=True)
    assert (heights_of(data), report.lines()) == (CORRECTED, [])
    assert converted(data, "trk", geoid=True)[0] == TRK


@pytest.mark.parametrize("middle", ["gpx", "geojson", "trk"])
@pytest.mark.parametrize("first_geoid", [False, True])
def test_a_height_is_corrected_exactly_once(middle, first_geoid):
    between = converted(TRK, middle, geoid=first_geoid)[0]
    assert heights_of(converted(between, "gpx", geoid=True)[0]) == CORRECTED
    assert heights_of(converted(between, "trk", geoid=True)[0]) == [100, 100, None]


def test_merged_inputs_are_each_brought_to_the_targets_datum():
    inputs = [TRK, converted(TRK, "gpx", geoid=True)[0]]
    assert heights_of(converted(inputs, "gpx", geoid=True)[0]) == CORRECTED * 2
    for format in ("gpx", "geojson"):
        mixed, report = converted(inputs, format)
        data, later = converted(mixed, "webtrack", geoid=True)
        assert "mix" in report.notes[0] and "changed nothing" in later.warnings[0]
        assert heights_of(data) == [100, 100, None, 83, 207, None]


def test_the_grid_can_be_named(grid, here, monkeypatch):
    link = here / "a folder" / f"my grid{Path(grid).suffix}"
    link.parent.mkdir()
    link.symlink_to(grid)
    monkeypatch.setenv(heights.GRID_VARIABLE, str(link))
    assert heights_of(converted(TRK, "gpx", geoid=True)[0]) == CORRECTED


def test_an_unknown_datum_is_left_alone_with_a_warning():
    data, report = converted(written(PLACES, "bgpx")[0], "gpx", geoid=True)
    assert heights_of(data) == [100, 100, None] and "changed nothing" in report.warnings[0]


@pytest.mark.parametrize(("content", "message"), [(None, "no EGM96 grid"), (b"junk", "grid")])
def test_a_missing_or_broken_grid_is_an_error(content, message, here, monkeypatch):
    if content:
        (here / "grid.gtx").write_bytes(content)
    monkeypatch.setenv(heights.GRID_VARIABLE, "grid.gtx")
    with pytest.raises(bintrack.BintrackError, match=f"{message}.*proj-data"):
        bintrack.convert(TRK, "out.gpx", geoid=True)
    assert not (here / "out.gpx").exists()


def test_only_a_named_grid_needs_pyproj(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert heights_of(converted(TRK, "gpx", geoid=True)[0]) == CORRECTED
    monkeypatch.setenv(heights.GRID_VARIABLE, __file__)
    with pytest.raises(bintrack.FileError, match="extra `geoid`"):
        converted(TRK, "gpx", geoid=True)


def test_the_built_in_figures_agree_with_proj_all_over_the_globe(grid):
    rng = random.Random(96)
    places = [(rng.uniform(-90, 90), rng.uniform(-180, 180)) for _ in range(3000)]
    places += [(lat, lon) for lat in (-90, -89.9, 0, 51.1, 89.9, 90) for lon in (-180, -179.9, 0, 179.9, 180)]
    lats, lons = zip(*places, strict=True)
    proj = pyproj.Transformer.from_pipeline(f"+proj=vgridshift +grids={grid} +multiplier=-1")
    ours = heights_of(converted(written(line(lats, lons, ele=[0] * len(lats)), "trk")[0], "gpx", geoid=True)[0])
    assert ours == approx(list(proj.transform(lons, lats, [0] * len(lats))[2]), abs=0.02)


def test_the_shipped_figures_are_what_the_tool_makes(grid):
    assert zlib.decompress(TARGET.read_bytes()) == planes(grid.read_bytes())
    assert TARGET.stat().st_size < 1_000_000
