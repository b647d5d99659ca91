import os
import pty
import shutil
import signal
import subprocess
import time
from contextlib import suppress

import pytest

import bintrack
from tests.support import BINTRACK, EXAMPLE, cli, files_below, line, points_of, sample


@pytest.fixture
def phone(here):
    contents = {
        "2015/a.trk": sample("trk-legacy-2.trk").read_bytes(),
        "2015/A.set": sample("set-legacy-literal.set").read_bytes(),
        "2015/a.trk.trk": sample("trk-literal.trk").read_bytes(),
        "2024/alps/no extension": EXAMPLE.read_bytes(),
        "tracker/tracker.data": sample("data-markers.data").read_bytes(),
        "tracker/tracker.meta": sample("meta-any-order.meta").read_bytes(),
        "photo.jpg": b"\xff\xd8\xff\xe0",
        "settings.json": b'{"type": "dark"}',
        "texture.meta": b"guid: 1",
        "2015/._a.trk": b"\0\5\x16\7",
    }
    for name, data in contents.items():
        (here / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (here / "in" / name).write_bytes(data)
    return here / "in"


OUTPUTS = [
    "2015/A.set.gpx",
    "2015/a.trk (2).gpx",
    "2015/a.trk.gpx",
    "2024/alps/no extension.gpx",
    "tracker/tracker.gpx",
]


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_tree_keeps_its_shape(phone, here, jobs):
    result = cli("convert", "in", "-o", "out/", "--to", "gpx", "--jobs", jobs)
    assert files_below(here / "out") == OUTPUTS
    assert result.errors[-1] == "5 converted, 0 failed, 4 passed over" and b"\r" not in result.stderr
    assert bintrack.read("out/tracker/tracker.gpx").tracks[0].name == "Recording"


def test_a_bad_file_does_not_stop_the_rest(phone, here):
    (phone / "0 cut.trk").write_bytes(sample("trk-literal.trk").read_bytes()[:-1])
    (phone / "0 junk.webtrack").write_bytes(b"junk")
    errors = cli("convert", "in", "-o", "out", "--to", "gpx", status=1).errors
    assert [error.split(": ")[1] for error in errors[-3:-1]] == ["in/0 cut.trk", "in/0 junk.webtrack"]
    assert (errors[-1], files_below(here / "out")) == ("5 converted, 2 failed, 4 passed over", OUTPUTS)


def test_converting_in_place_spares_the_inputs_and_settles(phone):
    (phone / "walk.gpx").write_bytes(EXAMPLE.read_bytes())
    (phone / "walk.trk").write_bytes(sample("trk-literal.trk").read_bytes())
    listings = [(cli("convert", "in", "-o", "in", "--to", "gpx", "--force"), files_below(phone))[1] for _ in range(3)]
    assert (phone / "walk.gpx").read_bytes() == EXAMPLE.read_bytes() and "walk.trk.gpx" in listings[0]
    assert listings[1] == listings[2]


def test_an_output_folder_within_the_input_is_not_taken_for_input(phone):
    runs = [cli("convert", "in", "-o", "in/out/", "--to", "gpx", "--force").errors[-1] for _ in range(2)]
    assert runs[0] == runs[1]


def test_odd_names(here):
    for name in ("b.trk", "b.gpx/c.trk", "2024.05.01 hike"):
        (here / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (here / "in" / name).write_bytes(sample("trk-literal.trk").read_bytes())
    shutil.make_archive("in/export", "zip", sample("."))
    errors = cli("convert", "in", "-o", "out/", "--to", "gpx").errors
    assert files_below(here / "out") == ["2024.05.01 hike.gpx", "b (2).gpx", "b.gpx/c.gpx"]
    assert any(error.startswith("in/export.zip: passed over: the zip holds") for error in errors)


def test_two_folders_with_the_same_names_do_not_collide(phone, here):
    (here / "other").mkdir()
    (here / "other/a.trk.trk").write_bytes(sample("trk-legacy-3.trk").read_bytes())
    outcomes = bintrack.convert_folder(["in/2015", "other"], "out", to_format="csv", force=True, jobs=1)
    assert len({outcome.target for outcome in outcomes if outcome.report}) == len(files_below(here / "out")) == 4


def test_a_folder_to_one_file_is_merged_and_takes_a_pair_once(phone):
    cli("convert", "in/tracker", "in/tracker/tracker.meta", "in/2024", "-o", "all.geojson")
    assert len(points_of(bintrack.read("all.geojson"))) == 6 + 173


def test_a_terminal_gets_a_progress_bar(phone):
    screen, terminal = pty.openpty()
    process = subprocess.Popen([BINTRACK, "convert", "in", "-o", "out/", "--to", "gpx"], stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert process.wait() == 0 and b"5/5 files [####" in shown


@pytest.mark.parametrize(
    "arguments", [["in/0.trk", "-o", "out/0.gpx"], ["in", "-o", "out/", "--to", "gpx", "--jobs", "2"]]
)
def test_ctrl_c_leaves_no_partial_file(arguments, here):
    for folder in ("in", "out"):
        (here / folder).mkdir()
    bintrack.write(line([n / 1e6 for n in range(300_000)], [0] * 300_000, time_ms=range(300_000)), "in/0.trk")
    for number in range(1, 6):
        os.link("in/0.trk", f"in/{number}.trk")
    process = subprocess.Popen([BINTRACK, "convert", *arguments], stderr=subprocess.PIPE, start_new_session=True)
    while not os.listdir("out") and process.poll() is None:
        time.sleep(0.002)
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"interrupted\n", 130)
    assert all(path.suffix == ".gpx" and path.read_bytes().endswith(b"</gpx>\n") for path in (here / "out").iterdir())
