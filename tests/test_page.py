"""The page of `bintrack view`, in headless Chromium with no way out to the network."""

import json
import math
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

import bintrack
from bintrack import Document, Points, Track
from tests.support import EXAMPLE, line, need, sample

# The box round the painted pixels of a canvas.
PAINTED = """
const canvas = document.querySelector(arguments[0]), xs = [], ys = [];
const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
for (let i = 0; i < data.length / 4; i++) if (data[4 * i + 3]) xs[i % width] = ys[Math.floor(i / width)] = 1;
return [xs.length - xs.indexOf(1), ys.length - ys.indexOf(1)].map((size) => (xs.length ? size : 0));
"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = need(shutil.which("chromium"), "Chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-sync"
    flags += " disable-background-networking disable-component-update"
    for flag in [
        *flags.split(),
        "window-size=1200,800",
        "host-resolver-rules=MAP * ~NOTFOUND",
        *["no-sandbox"] * (os.geteuid() == 0),
    ]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(
        options, webdriver.ChromeService(need(shutil.which("chromedriver"), "ChromeDriver"))
    ) as driver:
        driver.execute_cdp_cmd("Network.enable", {})
        driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["http://*", "https://*"]})
        yield driver


@pytest.fixture
def show(browser, tmp_path):
    def load(source):
        bintrack.view(source, tmp_path / "page.html")
        browser.get("about:blank")
        browser.get_log("browser"), requests(browser)
        browser.get((tmp_path / "page.html").as_uri())
        browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        assert browser.get_log("browser") == []

    return load


def requests(browser):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
    return [url for url in urls if not url.startswith("data:") and not url.endswith("/page.html")]


def element(browser, selector):
    return browser.find_element("css selector", selector)


def hover(browser, selector, x=0):
    webdriver.ActionChains(browser, duration=0).move_to_element_with_offset(element(browser, selector), x, 0).perform()
    return element(browser, "#readout").text


def test_it_makes_no_request_until_the_background_is_chosen(browser, show):
    show(EXAMPLE)
    assert element(browser, "h1").text == "Ridge loop" and "169 in 4 segments" in element(browser, "dl").text
    assert [label.text for label in browser.find_elements("css selector", ".leaflet-tooltip")] == [
        "Car park",
        "Spring",
        "Summit",
        "Hütte",
    ]
    assert requests(browser) == []
    element(browser, "#background").click()
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in WebDriverWait(browser, 20).until(requests))


def test_the_map_is_to_scale(browser, show):
    show(line([60, 60.01, 60.01, 60], [10, 10, 10.02, 10.02]))
    width, height = browser.execute_script(PAINTED, "#map canvas")
    assert width > 300 and width == pytest.approx(height, abs=3)


def test_the_profile_and_the_map_are_linked(browser, show):
    show(line([0] * 101, [179.95 + i / 1000 - 360 * (i > 50) for i in range(101)], ele=range(1000, 1101)))
    assert min(browser.execute_script(PAINTED, "#profile")) > 100
    assert hover(browser, "#map").startswith("5.56 km · 1050 m") and element(browser, "#cursor").is_displayed()
    middle = element(browser, ".spot").rect["x"]
    assert hover(browser, "#profile", element(browser, "#profile").rect["width"] // 2 - 3).startswith(
        "11.12 km · 1100 m"
    )
    assert element(browser, ".spot").rect["x"] > middle + 300


def test_the_readout_has_the_sensors(browser, show):
    show(line([0, 0, 0], [0, 0.01, 0.02], heart_rate_bpm=[110, 120, 130], power_w=[None, 210, None]))
    assert "120 bpm · 210 W" in hover(browser, "#map")


def test_names_stay_text(browser, show):
    name = "</script><img src=x onerror=alert(1)> <!-- $title &amp;"
    show(Document(name=name, waypoints=Points([0], [0], names=[name]), tracks=[Track([Points([0, 0], [-1, 1])], name)]))
    assert browser.title == element(browser, "h1").text == element(browser, ".leaflet-tooltip").text == name
    assert hover(browser, "#map").startswith(name) and browser.find_elements("css selector", "img") == []


@pytest.mark.parametrize(
    "name", ["bgpx-empty.bgpx", "bgpx-networks.bgpx", "bgpx-extremes.bgpx", "trk-extremes.trk", "wpt-metadata.wpt"]
)
def test_odd_documents_draw_without_errors(browser, show, name):
    show(sample(name))
    assert name == "bgpx-empty.bgpx" or min(browser.execute_script(PAINTED, "#map canvas")) > 0


def test_200_000_points_are_drawn_on_canvas_and_respond(browser, show):
    turns = [index / 3000 for index in range(200_000)]
    show(line([t * math.sin(t) / 300 for t in turns], [t * math.cos(t) / 300 for t in turns], ele=turns))
    assert (
        len(browser.find_elements("css selector", "*")) < 100
        and min(browser.execute_script(PAINTED, "#map canvas")) > 300
    )
    assert " km · 47 m" in hover(browser, "#profile", 21)
