"""Fuzz each parser with atheris. Any outcome but a result or one of our own errors stops the run."""

import argparse
import subprocess
import sys
from contextlib import suppress
from io import BytesIO

from .kaitai import ROOT

WORK = ROOT / "build" / "fuzz"
# Each parser, and the file name that leads to it.
BINARY_KINDS = ("bgpx", "webtrack", "wpt", "set", "rte", "are", "trk", "ldk")
TEXT_KINDS = ("gpx", "geojson", "kml", "kmz", "csv")
TARGETS = {
    **{kind: f"input.{kind}" for kind in (*BINARY_KINDS, *TEXT_KINDS)},
    "data": "tracker.data",
    "meta": "tracker.meta",
    "yaml": "dump.yaml",
}


def exercise(name: str, data: bytes) -> None:
    """Put an input through all that a user can do with it."""
    import bintrack

    def source() -> BytesIO:
        stream = BytesIO(data)
        stream.name = name
        return stream

    if name.endswith(".yaml"):
        with suppress(bintrack.BintrackError):
            bintrack.build(source(), BytesIO())
        return
    with suppress(bintrack.BintrackError):
        result = bintrack.check(source())
        assert result.ok, result.mismatches
    with suppress(bintrack.BintrackError):
        document = bintrack.read(source(), salvage=True)
        bintrack.info(document)
        writable = [(f["name"], v["version"]) for f in bintrack.formats() for v in f["versions"] if v["write"]]
        target, version = writable[sum(data) % len(writable)]
        bintrack.write(document, BytesIO(), format=target, version=version)


def seeds(target: str) -> list[bytes]:
    import bintrack

    vectors = sorted(path for path in (ROOT / "tests/vectors/valid").iterdir() if path.suffix not in (".json", ".hex"))
    if target not in (*TEXT_KINDS, "yaml"):
        return [path.read_bytes() for path in vectors if path.suffix == f".{target}"]
    found = [path.read_bytes() for path in ROOT.parent.glob(f"shared/**/*.{target}") if path.stat().st_size < 6000]
    found += [path.read_bytes() for path in (ROOT / "tests/samples").glob(f"*.{target}")]
    for path in vectors:
        with suppress(bintrack.BintrackError):
            buffer = BytesIO(bintrack.dump(path).encode() if target == "yaml" else b"")
            if target != "yaml":
                bintrack.convert(path, buffer, to_format=target)
            found.append(buffer.getvalue())
    return found


def fuzz(target: str, seconds: int) -> None:
    import atheris

    corpus = WORK / target
    corpus.mkdir(parents=True, exist_ok=True)
    with atheris.instrument_imports(include=["bintrack"]):
        for index, seed in enumerate(seeds(target)):
            (corpus / f"seed-{index}").write_bytes(seed)
            exercise(TARGETS[target], seed)
    flags = [f"-max_total_time={seconds}", "-timeout=10", "-max_len=8192", f"-artifact_prefix={WORK}/{target}-"]
    atheris.Setup([sys.argv[0], str(corpus), *flags], lambda data: exercise(TARGETS[target], data))
    atheris.Fuzz()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="for each parser")
    parser.add_argument("--only", choices=TARGETS, help="one parser, with libFuzzer's own output")
    arguments = parser.parse_args()
    if arguments.only:
        return fuzz(arguments.only, arguments.seconds)
    failed = False
    for target in TARGETS:
        command = [sys.executable, "-m", "tools.fuzz", "--only", target, "--seconds", str(arguments.seconds)]
        result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        failed |= result.returncode != 0
        print(f"{target}:", *result.stdout.splitlines()[-40 if result.returncode else -1 :], sep="\n  ", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
