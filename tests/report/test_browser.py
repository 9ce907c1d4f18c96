import json
import shutil

import pytest
from selenium.webdriver.common.by import By

from strainfit.report.document import Picture
from tests.report.browser import CHROMIUM, DRIVER, offline_browser, visit
from tests.report.campaigns import parts_of

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="Chromium and chromedriver are not on PATH")

LAPTOP, PHONE = 1366, 375
UNFOLD = "document.querySelectorAll('details').forEach(details => details.open = true)"


@pytest.fixture(scope="module")
def browser():
    with offline_browser() as browser:
        yield browser


@pytest.mark.parametrize("name", ["report", "hostile_report"])
def test_the_file_alone_opens_with_no_request_no_console_error_and_no_broken_figure(name, request, browser, tmp_path):
    report = request.getfixturevalue(name)
    alone = tmp_path / "report.html"
    shutil.copy(report.folder / "report.html", alone)
    browser.get("about:blank")
    browser.get_log("performance")
    visit(browser, alone, LAPTOP)
    browser.execute_script(UNFOLD)
    widths = browser.execute_script("return [...document.querySelectorAll('figure img')].map(i => i.naturalWidth)")
    assert len(widths) == len(parts_of(report.document, Picture)) and min(widths) > 1000
    assert browser.execute_script("return [...document.images].every(image => image.complete && image.naturalWidth)")
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert {url for url in asked if not url.startswith("data:")} == {alone.resolve().as_uri()}
    assert browser.get_log("browser") == []


@pytest.mark.parametrize("name", ["report", "hostile_report"])
@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_the_page_never_scrolls_sideways(name, width, request, browser):
    visit(browser, request.getfixturevalue(name).folder / "report.html", width)
    browser.execute_script(UNFOLD)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width


def test_a_laptops_first_screen_covers_every_group(report, browser):
    visit(browser, report.folder / "report.html", LAPTOP)
    table = browser.find_element(By.TAG_NAME, "table")
    assert "Steel" in table.text and "Hot" in table.text
    assert table.rect["y"] + table.rect["height"] < 680


def test_a_specimen_unfolds_by_its_link_and_on_paper(report, browser):
    def is_shown(name):
        return browser.execute_script(f"return document.querySelector('#specimen-{name} img').checkVisibility()")

    visit(browser, report.folder / "report.html", LAPTOP)
    assert not is_shown("S2")
    browser.find_element(By.LINK_TEXT, "S2").click()
    assert is_shown("S2") and not is_shown("S1")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        assert is_shown("S1")
    finally:
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
