"""Inputs that must be refused at once. The tests check the refusals, and the benchmark times them."""

import bz2
import gzip
import resource
import struct
from collections.abc import Callable

TABLE = 0x45555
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


# How to make each, and words from the message that refuses it.
CASES: dict[str, tuple[Callable[[], bytes], str]] = {
    "gzip bomb": (lambda: gzip.compress(b"<gpx>") + gzip.compress(b" " * 2**24) * 200, "unpacks to more than"),
    "bzip2 bomb": (lambda: bz2.compress(b"<gpx>") + bz2.compress(b" " * 2**22) * 800, "unpacks to more than"),
    "entities": (lambda: f"<!DOCTYPE gpx [{LAUGHS}]><gpx>&e9;</gpx>".encode(), "XML entity"),
    "outside entity": (lambda: b'<!DOCTYPE gpx [<!ENTITY e SYSTEM "secret.txt">]><gpx>&e;</gpx>', "XML entity"),
    "deep XML": (lambda: b"<gpx>" + b"<a>" * 10**6, "nest more than 100"),
    "wide XML": (lambda: b"<gpx>" + b"<a/>" * 10**6, "more than 100000 elements"),
    "long XML tag": (lambda: b'<gpx><a b="' + b"c" * 2**25, "tag or comment is longer"),
    "deep JSON": (lambda: b'{"type":"Point","coordinates":' + b"[" * 10**6, "nests too deeply"),
    "deep archive": (lambda: deep_archive(200), "nest more than 100"),
    "overlapping archive": (lambda: overlapping_archive(2000), "overlap"),
    "many segments": (lambda: TRACK_START + struct.pack(">i", 2**21) + bytes(2**24), "more than 1048576 elements"),
    "false trk count": (lambda: TRACK_START + struct.pack(">iii", 1, -1, 2**31 - 1), "can hold"),
    "false bgpx count": (lambda: b"BGPX\0\0\4\x46TRKS\xc0\xff\xff\xff\xff", "can hold"),
    "false webtrack count": (lambda: b"webtrack-bin:0.2.0:\1\0\0E\xff\xff\xff\xff", "can hold"),
}


def cap_resources() -> None:
    """For a child process: 1 GB of memory, and an end to any hang."""
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
