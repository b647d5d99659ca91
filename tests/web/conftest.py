import shutil
from types import SimpleNamespace

import pytest
from selenium.webdriver.support.select import Select

from tests.browser import Browser, Files, Tiles, serving
from tests.support import ROOT, need
from tools.site import build


class Page(Browser):
    """The site as a user works it."""

    def choose(self, *paths):
        self.one("#files").send_keys("\n".join(map(str, paths)))
        self.wait_for_answer()

    def wait_for_answer(self):
        self.until(
            lambda: (
                not self.one("#work").is_displayed()
                and (self.one("#save").is_enabled() or self.texts(".problem:not([hidden])"))
            )
        )

    def reach(self, selector):
        """The driver would not scroll to a control that peeps over the edge of its panel."""
        self.execute_script("document.querySelector(arguments[0]).scrollIntoView({ block: 'center' })", selector)
        return self.one(selector)

    def change(self, selector, value=None):
        """Ticks, types or selects."""
        self.execute_script("document.getElementById('options').open = true")
        control = self.reach(selector)
        if value is None:
            control.click()
        elif control.tag_name == "select":
            Select(control).select_by_value(value)
        else:
            control.send_keys(value)
        self.wait_for_answer()

    def save(self, press=None):
        shutil.rmtree(self.downloads, ignore_errors=True)
        self.downloads.mkdir()
        name = self.one("#save").text.removeprefix("Save ")
        (press or self.reach("#save").click)()
        self.until(lambda: [path.name for path in self.downloads.iterdir()] == [name])
        return SimpleNamespace(name=name, data=(self.downloads / name).read_bytes())


@pytest.fixture(scope="session")
def wheel():
    return need(next(ROOT.glob("build/wheel/*.whl"), None), "the wheel that `make web` builds")


@pytest.fixture(scope="session")
def tiles():
    with serving(Tiles) as server:
        yield server


@pytest.fixture(scope="session")
def site(wheel, tiles, tmp_path_factory):
    """Served under a sub-path."""
    root = tmp_path_factory.mktemp("host")
    build(wheel, root / "tools/gps", tiles.tiles)
    with serving(Files, root) as server:
        server.home = server.url + "tools/gps/"
        yield server


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    with Page() as page:
        page.downloads = tmp_path_factory.mktemp("downloads")
        page.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(page.downloads)})
        yield page


@pytest.fixture
def page(browser, site):
    browser.visit(site.home)
    yield browser
    assert [entry["message"] for entry in browser.get_log("browser")] == []
    assert [url for url in browser.requests() if not url.startswith(site.home)] == []
