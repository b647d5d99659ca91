import sys
from contextlib import suppress
from pathlib import Path

import pytest
from pytest import approx

import bintrack
from bintrack.model import heights
from tests.support import converted, line, need, points_of, written

# EGM96 lies 17.16 m above the ellipsoid at 0°, 0°, and about 107 m below it south of Sri Lanka.
PLACES = line([0, 4.75, 1], [0, 78.75, 1], ele=[100, 100, None])
TRK = written(PLACES, "trk")[0]
CORRECTED = [approx(82.84, abs=0.05), approx(207, abs=0.1), None]


@pytest.fixture
def grid():
    found = None
    with suppress(bintrack.FileError):
        found = heights._find_grid()
    return need(found, "an EGM96 grid")


def heights_of(data, format=None):
    return [point.ele for point in points_of(bintrack.read(data, format=format))]


def test_by_default_heights_pass_with_a_note_that_strict_allows():
    data, report = converted(TRK, "gpx", strict=True)
    assert (heights_of(data), len(report.notes), report.warnings) == ([100, 100, None], 1, [])
    assert converted(TRK, "geojson")[1].notes == converted(written(line([0], [0]), "trk")[0], "gpx")[1].notes == []


def test_geoid_converts_both_ways(grid):
    data, report = converted(TRK, "gpx", geoid=True)
    assert (heights_of(data), report.lines()) == (CORRECTED, [])
    assert converted(data, "trk", geoid=True)[0] == TRK


@pytest.mark.parametrize("middle", ["gpx", "geojson", "trk"])
@pytest.mark.parametrize("first_geoid", [False, True])
def test_a_height_is_corrected_exactly_once(grid, middle, first_geoid):
    between = converted(TRK, middle, geoid=first_geoid)[0]
    assert heights_of(converted(between, "gpx", geoid=True)[0]) == CORRECTED
    assert heights_of(converted(between, "trk", geoid=True)[0]) == [100, 100, None]


def test_merged_inputs_are_each_brought_to_the_targets_datum(grid):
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


def test_missing_pyproj_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    with pytest.raises(bintrack.FileError, match="extra `geoid`"):
        converted(TRK, "gpx", geoid=True)
