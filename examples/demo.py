"""Take ridge.gpx, a made-up walk, through every format, and cross-check what comes out."""

import sys
from math import dist
from pathlib import Path

import bintrack

SOURCE = Path(__file__).with_name("ridge.gpx")
# Half of WebTrack's step in both axes; every other format is finer.
TOLERANCE_DEGREES = 0.71e-5


def places(document: bintrack.Document) -> list[tuple[float, float]]:
    runs = [document.waypoints, *(route.points for route in document.routes)]
    runs += [segment for track in document.tracks for segment in track.segments]
    runs += [ring for area in document.areas for ring in area.rings]
    return [(point.lat, point.lon) for run in runs for point in run]


def main(folder: Path) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    original, failures = places(bintrack.read(SOURCE)), 0
    print(f"{'File':15}{'Bytes':>6}{'Losses':>8}  Check")
    for entry in (entry for entry in bintrack.formats() if entry["write"]):
        target = folder / f"ridge.{entry['extensions'][0]}"
        report = bintrack.convert(SOURCE, target, force=True)
        result, kept = bintrack.check(target), places(bintrack.read(target))
        is_close = all(min(dist(place, other) for other in original) <= TOLERANCE_DEGREES for place in kept)
        verdict = f"{result.compared} agree; points in place: {len(kept)}"
        if not (result.ok and kept and is_close):
            verdict, failures = f"FAILED {result.mismatches or 'points have moved'}", failures + 1
        print(f"{target.name:15}{target.stat().st_size:6}{len(report.losses):8}  {verdict}")
    bintrack.view(SOURCE, folder / "ridge.html", force=True)
    print(f"The files, and the page ridge.html, are in {folder}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
