from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pytest
from PIL import Image

from strainfit.core.models import Notice
from strainfit.report.content import build_document
from strainfit.report.document import Document
from strainfit.report.html import write_html
from strainfit.report.pdf import write_pdf
from strainfit.report.tables import write_tables
from strainfit.results.model import CampaignResults
from tests.report import campaigns
from tests.report.campaigns import HOSTILE, changed


@dataclass
class Report:
    results: CampaignResults
    document: Document
    folder: Path

    @property
    def page(self):
        return campaigns.Page(self.folder / "report.html")

    @cached_property
    def pdf(self):
        return campaigns.pdf_pages(self.folder / "report.pdf")

    @cached_property
    def short_pdf(self):
        return campaigns.pdf_pages(write_pdf(self.document, self.folder, short=True))

    def section(self, title):
        return next(section for section in self.document.sections if section.title == title)


@pytest.fixture(scope="session")
def make_report(tmp_path_factory):
    def make(results, lives=None):
        folder = tmp_path_factory.mktemp("report")
        if logo := results.config.report.logo:
            (folder / "assets").mkdir()
            Image.new("CMYK", (2000, 300), (200, 80, 0, 20)).save(folder / "assets" / Path(logo).name)
        built = build_document(results, campaigns.loader(lives or {}), folder)
        document = Document.model_validate_json(built.model_dump_json())  # as it passes between the jobs of a run
        write_html(document, folder)
        write_pdf(document, folder)
        write_tables(results, folder)
        return Report(results, document, folder)

    return make


@pytest.fixture(scope="session")
def report(make_report):
    """A usable group with every kind of specimen, and a flagged one."""
    lives = {"S1": 200, "S2": 400, "S3": 1000, "S4": 2500, "S5": 6000}
    s1, s2, s3, s4, s5 = campaigns.records(lives)
    clock = Notice(code="time_backwards", message="Time runs backwards at a restart.")
    bad = changed(campaigns.records({"S6": 200})[0], lives={}, failure='S6.csv, line 7: "n/a" is not a number.')
    pairs = [
        changed(s1, warnings=[clock, Notice(code="spikes", message="2 spikes were removed.")]),
        changed(s2, warnings=[clock, Notice(code="spikes", message="9 spikes were removed.")]),
        changed(s3, warnings=[clock], life_by_hand=1000, reason="Crack seen on a replica"),
        changed(s4, excluded=True, reason="Broke at the knife edge"),
        s5,
        bad,
    ]
    steel = campaigns.group("Steel", pairs, errors={"load_cell": 0.01}, strain_amplitudes=(0.002, 0.005))
    block = {"laboratory": "Fatigue Laboratory", "address": "1 Test Street", "customer": "Turbine Works"}
    block |= {"number": "FL-041", "author": "A. Engineer", "date": "2026-03-14", "logo": "art/logo.jpg"}
    results = campaigns.campaign(steel, campaigns.flagged_group("Hot"), title="Trial", simulated=True, report=block)
    return make_report(results, lives)


@pytest.fixture(scope="session")
def hostile_report(make_report):
    """Every place that takes a user's text holds markup, a formula or a path."""
    lives = {HOSTILE[0]: 200, "../../up": 1000, "_試験片": 6000}
    pairs = campaigns.records(lives)
    spare = campaigns.rows(lives=[500] * len(HOSTILE))
    pairs += [
        changed(pair, name=f"{text} 2", excluded=True, reason=text) for pair, text in zip(spare, HOSTILE, strict=True)
    ]
    block = dict(zip(("laboratory", "address", "customer", "number", "author", "date"), HOSTILE[1:], strict=False))
    groups = campaigns.group(HOSTILE[2], pairs), campaigns.group(HOSTILE[3], [])
    return make_report(
        campaigns.campaign(*groups, title=HOSTILE[0], report=block, config_text="\n".join(HOSTILE)), lives
    )
