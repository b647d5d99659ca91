"""Print the site's download size, and the time to its first result. It uses the tests' browser, and is no test."""

import gzip
import tempfile
import time
from pathlib import Path

from tests.browser import Browser, Files, serving
from tests.support import EXAMPLE, ROOT
from tools.samples import GPX_SHAPES

SITE, REPEATS = ROOT / "build/web", 3


def seconds_to_result(browser, url, file):
    browser.get("about:blank")
    start = time.perf_counter()
    browser.get(url)
    first_screen = time.perf_counter() - start
    browser.one("#files").send_keys(str(file))
    browser.until(browser.one("#save").is_enabled)
    result = time.perf_counter() - start
    browser.until(lambda: "Works offline" in browser.one("footer").text)
    return first_screen, result


def main():
    print("| Download | As it is | With gzip |\n| --- | --- | --- |")
    first = [SITE / "index.html", *SITE.glob("app-*/*.css"), *SITE.glob("app-*/*.js")]
    for label, paths in (("The first screen", first), ("Everything", filter(Path.is_file, SITE.rglob("*")))):
        contents = [path.read_bytes() for path in paths]
        plain, packed = sum(map(len, contents)), sum(len(gzip.compress(data, 6)) for data in contents)
        print(f"| {label} | {plain / 1e6:.2f} MB | {packed / 1e6:.2f} MB |")
    with tempfile.TemporaryDirectory() as folder, serving(Files, SITE) as host:
        large = Path(folder, "large.gpx")
        large.write_text("".join(GPX_SHAPES["a watch's"](200_000)), "utf-8")
        visits = {"First visit, the example": EXAMPLE, "Later visit, the example": EXAMPLE}
        visits["Later visit, a watch's GPX of 200,000 points"] = large
        rounds = []
        for _ in range(REPEATS):
            with Browser() as browser:
                rounds.append([seconds_to_result(browser, host.url, file) for file in visits.values()])
    print("\n| From opening the page | To the first screen | To a GPX that is ready to save |\n| --- | --- | --- |")
    for label, times in zip(visits, zip(*rounds, strict=True), strict=True):
        screen, result = map(min, zip(*times, strict=True))
        print(f"| {label} | {screen:.1f} s | {result:.1f} s |")


if __name__ == "__main__":
    main()
