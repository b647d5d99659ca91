"""Hostile sizes are refused, by a process that is capped in memory and processor time."""

import bz2
import gzip
import resource
import struct

import pytest

import bintrack
from tests import trees
from tests.support import EXAMPLE, VECTORS, cli, gpx, named, sample

LAUGHS = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


def deep_archive(depth):
    node = trees.folder()
    for _ in range(depth):
        node = trees.folder(children=[node])
    return trees.archive(node)


def overlapping_archive(items):
    """Each item's block runs to the end of the file, over all the later ones."""
    first = 84 + 12 * items
    entries = b"".join(struct.pack(">Qi", first + 32 * n, n) for n in range(items))
    blocks = b"".join(struct.pack(">iiqqQ", 0x105555, 0, 0, 32 * (items - n - 1), 0) for n in range(items))
    return struct.pack(">4siQ32xiiQ8xiii", b"LDK:", 1, 48, 0x15555, 0, 0, trees.TABLE, 0, items) + entries + blocks


HOSTILE = {
    "gzip bomb": (lambda: gzip.compress(b"<gpx>") + gzip.compress(b" " * 2**24) * 200, "unpacks to more than"),
    "bzip2 bomb": (lambda: bz2.compress(b"<gpx>") + bz2.compress(b" " * 2**22) * 800, "unpacks to more than"),
    "entities": (lambda: f'<!DOCTYPE gpx [<!ENTITY e0 "a">{LAUGHS}]>'.encode() + gpx("&e9;"), "XML entity"),
    "outside entity": (lambda: b'<!DOCTYPE gpx [<!ENTITY e SYSTEM "secret.txt">]>' + gpx("&e;"), "XML entity"),
    "deep XML": (lambda: gpx("<a>" * 10**6), "nest more than 100"),
    "wide XML": (lambda: gpx("<a/>" * 10**6), "more than 100000 elements"),
    "deep JSON": (lambda: b'{"type":"Point","coordinates":' + b"[" * 10**6, "nests too deeply"),
    "deep archive": (lambda: deep_archive(200), "nest more than 100"),
    "overlapping archive": (lambda: overlapping_archive(10_000), "overlap"),
    "many segments": (
        lambda: sample("trk-literal.trk").read_bytes()[:108] + struct.pack(">i", 2**21) + bytes(2**24),
        "more than 1048576 elements",
    ),
    **{
        name: ((VECTORS / "invalid" / name).read_bytes, "can hold")
        for name in ("bgpx-huge-count.bgpx", "trk-huge-count.trk", "webtrack-huge-count.webtrack")
    },
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    # Only a guard against a hang; the benchmark has the times.
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.parametrize("case", HOSTILE)
def test_refusal(case, here):
    make, cause = HOSTILE[case]
    (here / "input").write_bytes(make())
    [message] = cli("convert", "input", "-o", "out.gpx", status=1, preexec_fn=capped).errors
    assert cause in message and [path.name for path in here.iterdir()] == ["input"]


@pytest.mark.parametrize(("start", "size"), [(b"PP\x0e\x01", 2**28 + 1), (b"<gpx>", 2**30 + 1)])
def test_a_huge_file_is_refused_unread(start, size, here):
    with open("input", "wb") as file:
        file.write(start)
        file.truncate(size)
    [message] = cli("info", "input", status=1, preexec_fn=capped).errors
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


def test_an_outside_dtd_is_not_read(here):
    (here / "names.dtd").write_text('<!ENTITY secret "read">')
    source = b'<!DOCTYPE gpx SYSTEM "names.dtd">' + gpx('<wpt lat="1" lon="2"><name>&secret;</name></wpt>')
    assert bintrack.read(named(source, "a.gpx")).waypoints[0].name == "&secret;"


def test_a_long_chain_of_blocks_is_no_nesting():
    track = sample("trk-literal.trk").read_bytes() + bytes(3000)
    assert bintrack.check(trees.archive(trees.folder(items=[("trk", track)], piece_size=1))).ok
