"""What a caller does to a document works as expected, or raises."""

import copy
from io import BytesIO

import numpy
import pandas
import pytest

import bintrack
from bintrack import Document, Network, Points, Route, Track
from tests.support import sample, through

PAIR = Points([1, 2], [3, 4])


@pytest.mark.parametrize(
    "edit",
    [
        lambda properties: properties.__setitem__("name", "Hut"),
        lambda properties: properties.update(name="Hut"),
        lambda properties: properties.setdefault("name", "Hut"),
        lambda properties: properties.__ior__({"name": "Hut"}),
    ],
)
def test_a_point_without_details_takes_a_property(edit):
    points = PAIR[:]
    assert [point.properties for point in points] == [{}, {}] and points.details == {}
    edit(points[1].properties)
    assert through(Document(waypoints=copy.deepcopy(points)), "gpx").waypoints.details == {1: {"name": "Hut"}}


def test_two_handles_on_one_point_both_write():
    points = PAIR[:]
    first, second = points[0].properties, points[0].properties
    first["name"], second["sym"] = "Hut", "Lodge"
    assert points.details == {0: {"name": "Hut", "sym": "Lodge"}}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (numpy.array([7, 8]), ["7", "8"]),
        (numpy.array(["a", "b"]), ["a", "b"]),
        (numpy.array([7.5, numpy.nan], "f4"), ["7.5", None]),
        (pandas.Series([7, None]), ["7", None]),
        (pandas.Series([7, None], dtype="Int64"), ["7", None]),
    ],
)
def test_names_from_arrays(names, expected):
    document = through(Document(waypoints=Points([1, 2], [3, 4], names=names)), "gpx")
    assert [point.name for point in document.waypoints] == expected


@pytest.mark.parametrize("rows", [slice(None), slice(0, 1), slice(None, None, -1)])
def test_a_slice_shares_nothing(rows):
    points = Points([1, 2], [3, 4], details={0: {"link": {"href": "a"}}}, properties={"group": {"a": 1}})
    before, part = copy.deepcopy(points), points[rows]
    part.lat[0] = part.properties["group"]["a"] = 9
    next(iter(part.details.values()))["link"]["href"] = "b"
    assert points == before


def test_stored_figures_last_until_an_edit():
    document = bintrack.read(sample("webtrack-0-2-literal.webtrack"))
    assert bintrack.info(document)["length_m"] == document.stored["length_m"] == 1112
    segment = document.tracks[0].segments[0]
    segment.ele[1] = segment.ele[0] + 500
    assert bintrack.info(document)["elevation"]["gain_m"] == 500
    segment.lat[1], segment.lon[1] = segment.lat[0] + 1, segment.lon[0]
    assert bintrack.info(document)["length_m"] == pytest.approx(111_195, abs=1)


def edited(**attributes):
    document = Document()
    vars(document).update(attributes)
    return document


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: bintrack.write(Track([PAIR]), BytesIO(), format="gpx"),
        lambda: bintrack.write(edited(tracks=[PAIR]), BytesIO(), format="gpx"),
        lambda: bintrack.write(edited(waypoints=[PAIR]), BytesIO(), format="gpx"),
        lambda: bintrack.write(edited(properties=None), BytesIO(), format="gpx"),
        lambda: bintrack.info(edited(routes=Route(PAIR))),
        lambda: bintrack.view(edited(areas=[Track([PAIR])]), BytesIO()),
        lambda: bintrack.convert(Document(), BytesIO(), to_format="gpx"),
        lambda: bintrack.convert_folder(b"data", "out", to_format="gpx"),
        lambda: Document(tracks=[PAIR]),
        lambda: Document(tracks=Track([PAIR])),
        lambda: Document(routes=[Track([PAIR])]),
        lambda: Track(7),
        lambda: Track([PAIR], properties="Walk"),
        lambda: Network(PAIR, [0, 1]),
        lambda: Points([1, 2], [3, 4], names="ab"),
        lambda: Points([1], [3], names=[object()]),
    ],
)
def test_a_wrong_type_is_a_usage_error(mistake):
    with pytest.raises(bintrack.UsageError):
        mistake()
