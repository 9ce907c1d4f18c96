"""The whole path in Chromium, with the real command: from a folder of machine files to the report."""

import csv
import json
import shutil
from urllib.parse import parse_qs, urlsplit

import pytest
from selenium.webdriver import Keys

from strainfit.core.models import Estimate
from strainfit.report.cells import estimate_cell
from strainfit.simulation.campaign import write_campaign
from tests.report.browser import CHROMIUM, DRIVER, headless_browser
from tests.report.campaigns import pdf_pages, squeezed
from tests.review.client import PATIENCE_SECONDS, Client, contents, review_process
from tests.review.tab import Tab
from tests.workflow.campaigns import replace_in, results, run, tables

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="Chromium and chromedriver are not on PATH")

REASON = "Crack seen on the <b>replica</b>"
CONSTANTS = ("sigma_f", "b", "epsilon_f", "c", "K", "n")


@pytest.fixture(scope="module")
def browser():
    with headless_browser() as browser:
        yield browser


def shown_name(tab):
    return parse_qs(urlsplit(tab.browser.current_url).query).get("name", [None])[0]


def set_up(tab):
    tab.open()
    assert "A campaign was drafted" in tab.text()
    tab.type("Failure criteria", "onset, fracture")
    tab.type("modulus of all groups", "212")
    tab.click("Save")
    assert "MPa" in tab.text("td:has([aria-label='modulus of all groups']) .error")
    tab.type("modulus of all groups", "212000")
    tab.click("Save")
    tab.click("Preview")
    assert tab.texts(".tag.used") == ["time · s", "cycle", "strain · mm/mm", "stress · MPa"]
    Client(tab.address).wait()


def look_at_the_specimens(tab):
    tab.press("2")
    first = shown_name(tab)
    tab.press(Keys.ARROW_RIGHT)
    assert shown_name(tab) != first
    tab.press(Keys.ARROW_LEFT)
    assert shown_name(tab) == first
    tab.press("r")
    assert "1 of 6 reviewed" in tab.text(".list") and shown_name(tab) != first

    tab.open("specimens?name=S01")
    tab.point_at("history", 5)
    tab.until(lambda: tab.plotted("loop", "layout.meta.cycle") == 5)
    tab.drag("history", 10, 30)
    tab.until(lambda: "from=" in tab.browser.current_url and len(tab.plotted("history", "data[1].x")) < 25)
    assert tab.plotted("history", "layout.xaxis.range") == pytest.approx([10, 30], abs=0.5)


def drag_a_life(tab):
    """The automatic life and the new one."""
    tab.open("specimens?name=S03")
    automatic, before = tab.plotted("history", "layout.shapes[0].x0"), tab.text("#effect .current")
    tab.drag("history", automatic, 0.7 * automatic)
    dragged = int(tab.until(lambda: tab.field("Cycles").get_attribute("value")))
    assert dragged == pytest.approx(0.7 * automatic, rel=0.01)
    tab.click("Save")
    assert "Give a reason" in tab.text(".error") and tab.plotted("history", "layout.shapes[0].x0") == dragged
    tab.type("Reason", REASON)
    tab.click("Save")
    assert REASON in tab.text(".correction") and tab.text("#effect .current") != before
    return automatic, dragged


def exclude_a_point_and_undo_it(tab):
    tab.press("4")
    tab.until(lambda: not tab.texts(".spinner"))  # the page is drawn again when the diagnostics are done
    before = tab.text(".fits")
    points = next(trace for trace in tab.plotted("life", "data") if len(trace.get("customdata", ())) == 6)
    place = [link[-3:] for link in points["customdata"]].index("S04")
    tab.click_at("life", points["x"][place], points["y"][place])
    tab.until(lambda: tab.texts("#correct"))
    assert shown_name(tab) == "S04"
    tab.click("Exclude")
    tab.type("Reason", "Buckled" + Keys.ENTER)
    tab.until(lambda: tab.texts(".correction"))
    tab.press("4")
    assert tab.text(".fits") != before
    tab.click("Undo")
    assert tab.text(".fits") == before


def write_the_report(tab):
    tab.press("5")
    tab.click("Write the report")
    assert tab.texts(".report progress")
    Client(tab.address).wait()
    tab.until(lambda: tab.texts(".outputs .tag, .report .notice"))
    assert tab.text(".outputs .tag, .report .notice") == "Up to date"
    links = tab.script("return [...document.querySelectorAll('.outputs a[target]')].map((link) => link.pathname)")
    return {link.partition("/results/")[2]: Client(tab.address).request(link) for link in links}


def test_from_a_folder_of_machine_files_to_the_report(browser, tmp_path):
    write_campaign(tmp_path / "simulated", specimens=6)
    folder = shutil.move(tmp_path / "simulated" / "raw_data", tmp_path / "my tests")
    raw_files = contents(folder)
    with review_process(folder) as (process, address):
        tab = Tab(browser, address)
        set_up(tab)
        look_at_the_specimens(tab)
        automatic, dragged = drag_a_life(tab)
        exclude_a_point_and_undo_it(tab)
        shown = tab.texts(".fits:first-of-type .current td")[: len(CONSTANTS)]
        opened = write_the_report(tab)
        tab.click("Quit")
        assert "The review has ended" in tab.text() and process.wait(PATIENCE_SECONDS) == 0

    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert {url for url in asked if url.startswith("http") and not url.startswith(address)} == set()
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []

    assert {"report.pdf", "report.html", "tables.xlsx", "cards/all.json"} <= opened.keys()
    assert all(reply.body == (folder / "reports" / name).read_bytes() for name, reply in opened.items())
    assert squeezed(REASON) in "".join(pdf_pages(folder / "reports" / "report.pdf"))

    written = tables(folder)
    run(folder)
    assert tables(folder) == written
    (group,) = results(folder)["groups"]
    constants = [group["calibrations"]["onset"]["constants"][name] for name in CONSTANTS]
    cells = [estimate_cell(Estimate(**each)) for each in constants]
    assert list(map(squeezed, shown)) == [squeezed(cell.text + cell.detail) for cell in cells]
    life = group["specimens"][2]["lives"]["onset"]
    assert (life["cycles"], life["automatic"]["cycles"], life["reason"]) == (dragged, automatic, REASON)
    assert raw_files.items() <= contents(folder).items()


def test_a_page_follows_a_change_in_another_program_but_keeps_what_is_being_typed(browser, client, folder):
    tab, sheet = Tab(browser, client.address), folder / "specimens.csv"
    tab.open("setup")
    replace_in(sheet, ",simulated", ",polished")
    tab.until(lambda: tab.field("note of S01").get_attribute("value") == "polished")

    tab.type("note of S02", "typed here")
    replace_in(sheet, ",polished", ",ground")
    tab.until(lambda: tab.texts("#changed"))
    tab.click("Save")
    assert "was not saved" in tab.text(".banner") and "typed here" not in sheet.read_text()
    tab.click("Save")
    assert [row["note"] for row in csv.DictReader(sheet.read_text().splitlines())][:2] == ["ground", "typed here"]
    browser.get("about:blank")
