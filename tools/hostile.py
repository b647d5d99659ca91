"""Inputs that must be refused at once. The tests check the refusals, and the benchmark times them."""

import bz2
import gzip
import json
import resource
import struct
import zipfile
from collections.abc import Callable, Mapping
from io import BytesIO

TABLE = 0x45555
BGPX_START = b"BGPX\0\0\4\x46"
POINT = {"type": "Point", "coordinates": [1, 2]}
TRACK_START = b"PP\x0e\x01" + struct.pack(">iiii", 8, -1, -1, 0)
ARCHIVE_START = struct.pack(">4siQ32x", b"LDK:", 1, 48)
LAUGHS = '<!ENTITY e0 "a">' + "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


def node(children: int, items: int) -> bytes:
    return struct.pack(">iiQ8xiii", 0x15555, 0, 0, TABLE, children, items)


def deep_archive(depth: int) -> bytes:
    folders = (node(1, 0) + struct.pack(">Qi", 96 + 48 * level, level) for level in range(depth))
    return ARCHIVE_START + b"".join(folders) + node(0, 0)


def overlapping_archive(items: int) -> bytes:
    """Each item's block runs to the end of the file, over all the later ones."""
    entries = b"".join(struct.pack(">Qi", 84 + 12 * items + 32 * n, n) for n in range(items))
    blocks = b"".join(struct.pack(">iiqqQ", 0x105555, 0, 0, 32 * (items - n - 1), 0) for n in range(items))
    return ARCHIVE_START + node(0, items) + entries + blocks


def described(shape: str, **members: object) -> bytes:
    properties = {f"key{n}": n for n in range(8000)}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": {"type": shape, **members}}).encode()


def zipped(files: Mapping[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def small_bomb() -> bytes:
    """Just within the limit for a file of its own."""
    return gzip.compress(b"<gpx>" + b" " * 30_000_000 + b"</gpx>")


# How to make each, and words from the message that refuses it.
CASES: dict[str, tuple[Callable[[], bytes], str]] = {
    "gzip bomb": (lambda: gzip.compress(b"<gpx>") + gzip.compress(b" " * 2**24) * 200, "unpacks to more than"),
    "bzip2 bomb": (lambda: bz2.compress(b"<gpx>") + bz2.compress(b" " * 2**22) * 800, "unpacks to more than"),
    "entities": (lambda: f"<!DOCTYPE gpx [{LAUGHS}]><gpx>&e9;</gpx>".encode(), "XML entity"),
    "outside entity": (lambda: b'<!DOCTYPE gpx [<!ENTITY e SYSTEM "secret.txt">]><gpx>&e;</gpx>', "XML entity"),
    "deep XML": (lambda: b"<gpx>" + b"<a>" * 10**6, "nest more than 100"),
    "wide XML": (lambda: b"<gpx>" + b"<a/>" * 10**6, "more than 100000 elements"),
    "long XML tag": (lambda: b'<gpx><a b="' + b"c" * 2**25, "tag or comment is longer"),
    "deep KML": (lambda: b"<kml>" + b"<Folder>" * 10**6, "nest more than 100"),
    "KMZ bomb": (lambda: zipped({"doc.kml": b"<kml>" + b" " * 2**26}), "unpacks to more than"),
    "endless row": (lambda: b"lat,lon\n1,2" + b"0" * 2**25, "a line of more than"),
    "deep JSON": (lambda: b'{"type":"Point","coordinates":' + b"[" * 10**6, "nests too deeply"),
    "deep archive": (lambda: deep_archive(200), "nest more than 100"),
    "overlapping archive": (lambda: overlapping_archive(2000), "overlap"),
    "many segments": (lambda: TRACK_START + struct.pack(">i", 2**21) + bytes(2**24), "more than 1048576 elements"),
    "empty bgpx tracks": (lambda: BGPX_START + b"TRKS\0\0" * 1_000_000, "lines without points"),
    "many bgpx tracks": (lambda: BGPX_START + (b"TRKS\0\1" + b"\1" * 32) * 1_100_000, "more than 1048576 elements"),
    "many recorder segments": (lambda: struct.pack(">i", 200_000_001) * 1_100_000, "more than 1048576 elements"),
    "described MultiPoint": (lambda: described("MultiPoint", coordinates=[[1, 2]] * 8000), "too many or too long"),
    "described MultiPolygon": (lambda: described("MultiPolygon", coordinates=[[[[1, 2]]]] * 8000), "too many or"),
    "described collection": (lambda: described("GeometryCollection", geometries=[POINT] * 3000), "too many or"),
    "zip bomb": (lambda: zipped({f"{n}.gpx": b"<gpx>" + b" " * 2**24 for n in range(4)}), "unpacks to more than"),
    "gzip bombs in a zip": (lambda: zipped(dict.fromkeys(map(str, range(500)), small_bomb())), "unpacks to more"),
    "false trk count": (lambda: TRACK_START + struct.pack(">iii", 1, -1, 2**31 - 1), "can hold"),
    "false bgpx count": (lambda: b"BGPX\0\0\4\x46TRKS\xc0\xff\xff\xff\xff", "can hold"),
    "false webtrack count": (lambda: b"webtrack-bin:0.2.0:\1\0\0E\xff\xff\xff\xff", "can hold"),
}


def cap_resources() -> None:
    """For a child process: 1 GB of memory, and an end to any hang."""
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
