import copy
import pickle

import numpy
import pandas
import pytest
from shapely.geometry import shape

import bintrack
from bintrack import Area, Document, Network, Points, Route, Track
from bintrack.model.comparing import first_difference
from tests.support import EXAMPLE, T0, line, written

POINTS = Points([1, 2], [3, 4], ele=[None, 5], time_ms=[T0, None], battery_percent=[None, None], names=["A", None])


def test_points_and_their_reprs():
    assert (POINTS.battery_percent, POINTS[0].ele, POINTS[-1].ele) == (None, None, 5)
    assert repr(POINTS) == "<Points 2: lat, lon, ele, time_ms>"
    assert repr(POINTS[0]) == "Point(lat=1.0, lon=3.0, time_ms=1700000000000, name='A')"
    assert repr(Track([POINTS], "Up")) == "<Track 'Up': 1 segment, 2 points>"
    assert repr(bintrack.read(EXAMPLE)) == "<Document: 4 waypoints, 1 track, 1 area, 169 points>"


def test_a_slice_is_points():
    assert POINTS[1:] == Points([2], [4], ele=[5]) and POINTS[::-1][1].name == "A"


def test_numpy_and_pandas_take_the_columns_without_copying():
    assert numpy.asarray(POINTS.lat).ctypes.data == POINTS.lat.buffer_info()[0]
    assert list(map(str, numpy.asarray(POINTS.time_ms).view("datetime64[ms]"))) == ["2023-11-14T22:13:20.000", "NaT"]
    frame = pandas.DataFrame(POINTS.to_dict())
    assert (frame["ele"].mean(), list(map(str, frame.dtypes))[:4], frame["name"][0]) == (
        5,
        ["float64"] * 3 + ["int64"],
        "A",
    )


def test_numpy_and_pandas_columns_make_points():
    frame = pandas.DataFrame({"lat": [1, 2], "lon": [3.0, 4.0], "ele": [numpy.nan, 5]})
    times = numpy.array([T0, "NaT"], "datetime64[ms]")
    zoned = pandas.Series(times).dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")
    for column in (times, times.astype("datetime64[ns]"), times.view("int64"), zoned, [float(T0), numpy.nan]):
        assert Points(**frame, time_ms=column, names=pandas.Series(["A", None])) == POINTS


def test_shapely_takes_everything():
    square = Points([0, 0, 2, 2], [0, 2, 2, 0])
    things = [
        POINTS[1],
        POINTS,
        Route(POINTS),
        Track([POINTS] * 2),
        Track([POINTS, POINTS[:1]]),
        Area([square]),
        Network(square, [(0, 2)]),
    ]
    assert [shape(thing).wkt for thing in things] == [
        "POINT Z (4 2 5)",
        "MULTIPOINT ((3 1), (4 2))",
        "LINESTRING (3 1, 4 2)",
        "MULTILINESTRING ((3 1, 4 2), (3 1, 4 2))",
        "GEOMETRYCOLLECTION (LINESTRING (3 1, 4 2), POINT (3 1))",
        "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))",
        "MULTILINESTRING ((0 0, 2 2))",
    ]
    collection = bintrack.read(EXAMPLE).__geo_interface__["features"]
    assert [(f["properties"]["name"], shape(f["geometry"]).geom_type) for f in collection[3:]] == [
        ("Hütte", "Point"),
        ("Ridge loop", "MultiLineString"),
        ("Lake", "Polygon"),
    ]


@pytest.mark.parametrize(
    "make",
    [
        lambda: Points([1], [2, 3]),
        lambda: Points([], [2]),
        lambda: Points([91], [0]),
        lambda: Points([None], [0]),
        lambda: Points(["1"], [0]),
        lambda: Points([0], [0], height=[1]),
        lambda: Points([0], [0], ele=[float("inf")]),
        lambda: Points([0], [0], time_ms=[1.5]),
        lambda: Points([0], [0], satellites=[1.5]),
        lambda: Points([0], [0], names=["a", "b"]),
        lambda: Points([0], [0], satellites=[-2]),
        lambda: bintrack.read(EXAMPLE, max_size="2G"),
        lambda: written(line([0], [0]), "trk", version=1),
        lambda: Network(POINTS, [(0, 2)]),
        lambda: Track([[(1, 2)]]),
        lambda: Route([(1, 2)]),
        lambda: Document(datum="moon"),
        lambda: written(Document(properties={"when": object()}), "gpx"),
        lambda: written(Document(properties={1: "a"}), "geojson"),
        lambda: written(line([0], [0]), "shp"),
        lambda: written(line([0], [0]), "webtrack", version="9"),
        lambda: bintrack.read(42),
    ],
)
def test_a_callers_mistake_is_a_usage_error(make):
    with pytest.raises(bintrack.UsageError):
        make()


def test_documents_copy_and_pickle_and_writing_leaves_them_alone():
    document = bintrack.read(EXAMPLE)
    before = copy.deepcopy(document)
    for entry in bintrack.formats():
        if entry["write"]:
            written(document, entry["name"])
    assert document == before == pickle.loads(pickle.dumps(document)) and document.report.lines() == []


def test_a_difference_is_found_behind_a_nan():
    def document(name):
        return Document(waypoints=Points([0, 0], [0, 0], details={0: {"x": float("nan")}, 1: {"name": name}}))

    assert first_difference(document("a"), document("a")) is None
    assert first_difference(document("a"), document("b"))[0] == "waypoints.details[1]"
    assert first_difference(Document(), line([0], [0]))[0] == "features[0]"


def test_the_public_names_all_resolve():
    assert [name for name in bintrack.__all__ if getattr(bintrack, name, None) is None] == []
