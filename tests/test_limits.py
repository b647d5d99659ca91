"""Hostile sizes are refused, by a process that is capped in memory and processor time."""

import gzip
import io

import pytest

import bintrack
from tests import trees
from tests.support import EXAMPLE, cli, gpx, named, sample
from tools.hostile import CASES, cap_resources


@pytest.mark.parametrize("case", CASES)
def test_refusal(case, here):
    make, cause = CASES[case]
    (here / "input").write_bytes(make())
    [message] = cli("convert", "input", "-o", "out.gpx", status=1, preexec_fn=cap_resources).errors
    assert cause in message and [path.name for path in here.iterdir()] == ["input"]


@pytest.mark.parametrize(("start", "size"), [(b"PP\x0e\x01", 2**28 + 1), (b"<gpx>", 2**30 + 1)])
def test_a_huge_file_is_refused_unread(start, size, here):
    with open("input", "wb") as file:
        file.write(start)
        file.truncate(size)
    [message] = cli("info", "input", status=1, preexec_fn=cap_resources).errors
    assert f"limit of {size - 1}" in message and "--max-size" in message


def test_the_size_limit_can_be_set_and_applies_after_unpacking():
    data = EXAMPLE.read_bytes()
    for source in (data, gzip.compress(data)):
        with pytest.raises(bintrack.LimitError):
            bintrack.read(source, max_size=len(data) - 1, salvage=True)
        assert bintrack.read(source, max_size=len(data)) == bintrack.read(data)
    assert "limit of 1024 " in cli("info", "-", "--max-size", "1K", input=data, status=1).errors[0]


def test_raising_the_size_lets_a_well_packed_file_in():
    data = gzip.compress(b"<gpx>") + gzip.compress(b" " * 2**20) * 33 + gzip.compress(b'<wpt lat="1" lon="2"/></gpx>')
    with pytest.raises(bintrack.LimitError):
        bintrack.read(data)
    assert len(bintrack.read(data, max_size=2**26).waypoints) == 1


@pytest.mark.parametrize("wrapper", ["{}", "<![CDATA[{}]]>"])
def test_long_text_is_not_a_long_tag(wrapper):
    source = gpx(f"<wpt lat='1' lon='2'><desc>{wrapper.format('a' * 5_000_000)}</desc></wpt>")
    assert len(bintrack.read(source).waypoints[0].properties["desc"]) == 5_000_000


def test_an_outside_dtd_is_not_read(here):
    (here / "names.dtd").write_text('<!ENTITY secret "read">')
    source = b'<!DOCTYPE gpx SYSTEM "names.dtd">' + gpx('<wpt lat="1" lon="2"><name>&secret;</name></wpt>')
    assert bintrack.read(named(source, "a.gpx")).waypoints[0].name == "&secret;"


def test_a_long_chain_of_blocks_is_no_nesting():
    track = sample("trk-literal.trk").read_bytes() + bytes(3000)
    assert bintrack.check(trees.archive(trees.folder(items=[("trk", track)], piece_size=1))).ok


def test_an_endless_stream_is_refused():
    class Endless(io.RawIOBase):
        def __init__(self, start):
            self.start, self.given = start, 0

        def read(self, size):
            data, self.given = self.start[self.given :].ljust(size)[:size], self.given + size
            return data

    unknown = Endless(b"")
    with pytest.raises(bintrack.FormatError, match="known format"):
        bintrack.read(unknown)
    assert unknown.given < 2**20
    with pytest.raises(bintrack.LimitError):
        bintrack.read(Endless(b"<gpx>"), max_size=2**22)
