"""Simulated results for the report's tests, made without files or a workflow."""

from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import numpy as np
from pypdf import PdfReader

from strainfit.calibration.group import calibrate_group
from strainfit.campaign.config import Config
from strainfit.campaign.model import Specimen
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Material
from strainfit.model.observation import REPORTED, Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen
from strainfit.report.document import Section, selected
from strainfit.results.model import CampaignResults, GroupResults
from strainfit.results.observations import observe, reported_life
from strainfit.results.provenance import InputFile, Provenance
from strainfit.results.specimen import SpecimenResult
from tests.simulation import record

# 30CrNiMo8, from Janković (2001).
LAW = StrainLife.per_cycle(212_000, B=0.0055, b=-0.062, C=0.85, c=-0.8)
STEEL = Material(name="30CrNiMo8", modulus=212_000, fracture_strength=2405, reduction_of_area=0.66)
CRITERIA = ("onset", "asymmetry_1", "fracture")
HOSTILE = (
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)> &amp; {{ 7*7 }}',
    '#panic("run") *bold* _slanted_ $\\frac$ `raw` ] // @ref',
    '=HYPERLINK("x")',
    "+1+cmd|' /C calc'!A0",
    "@SUM(A1)",
    "-2+3",
    "{=1+1}",
    "<r><t>rich & broken</r>",
    "https://example.invalid/x",
    "007",
)


def rows(lives=(200, 300, 900, 1500, 5000, 8000, 20_000), law=LAW, prefix="R", runout=None, lacking=()):
    """Rows of results that scatter about a law. A `runout` is one more, stopped at so many cycles."""
    random = np.random.default_rng(1)
    pairs = []
    for number, life in enumerate([*lives, *([2 * runout] if runout else [])], start=1):
        stopped = number > len(lives)
        row = Observation(
            specimen=f"{prefix}{number}",
            cycles=runout if stopped else round(life * random.lognormal(0, 0.1)),
            runout=stopped,
            strain_amplitude=float(law.strain(life)),
            stress_amplitude=float(law.stress_amplitude(life) * random.lognormal(0, 0.003)),
        )
        pairs.append(row_pair(row.model_copy(update=dict.fromkeys(lacking))))
    return pairs


def row_pair(row):
    result = SpecimenResult(name=row.specimen, source="row", lives={REPORTED: reported_life(row)})
    return Specimen(name=row.specimen, reported=row), result


@cache
def reduced(life):
    """A cracking specimen's peak log and a few of its loops, reduced."""
    history = record.SimulatedSpecimen(
        strain_amplitude=float(LAW.strain(life)),
        stress_amplitude=float(LAW.stress_amplitude(life)),
        modulus=LAW.modulus,
        n=0.08,
        cycles=int(1.5 * life),
        onset=int(life * np.random.default_rng(life).lognormal(0, 0.05)),
    ).history()
    loops = record.simulate(history, cycles=np.array([1, 2, life // 2, life // 2 + 1]))
    return reduce_specimen(lambda: iter([loops]), history.peak_log(), ReductionSettings(criteria=CRITERIA), LAW.modulus)


def records(lives):
    """Specimens with records, from their lives by name."""
    keys = ("cycles", "modulus", "control", "behaviour", "lives")
    summaries = {name: {key: getattr(reduced(life).summary, key) for key in keys} for name, life in lives.items()}
    return [
        (Specimen(name=name), SpecimenResult(name=name, files=[f"{name}.csv"], **summaries[name])) for name in lives
    ]


def loader(lives):
    return lambda name: reduced(lives[name]) if name in lives else None


def changed(pair, **changes):
    return pair[0], pair[1].model_copy(update=changes)


def group(name, pairs, material=STEEL, **settings):
    settings = CalibrationSettings(**settings)
    calibrated = calibrate_group(observe(pairs)[0], material, settings, seed=0)
    specimens = [result for _, result in pairs]
    return GroupResults(**dict(calibrated), name=name, material=material, settings=settings, specimens=specimens)


def flagged_group(name):
    """Stress rises with life here, so that b is positive. The life curve and the Coffin-Manson line can be used."""
    return group(name, rows(law=replace(LAW, sigma_f=500, b=0.03), prefix="F"))


def group_without_life_curve(name, lacking=()):
    """Life rises with the amplitude here. Only the cyclic curve can be used, and without strains nothing."""
    pairs = rows(lacking=lacking)
    lives = [specimen.reported.cycles for specimen, _ in reversed(pairs)]
    turned = [pair[0].reported.model_copy(update={"cycles": life}) for pair, life in zip(pairs, lives, strict=True)]
    return group(name, [row_pair(row) for row in turned])


def campaign(*groups, config_text="title: Trial\n", **config):
    config = Config(**config)
    provenance = Provenance(
        inputs=[InputFile(path="specimens.csv", sha256="0123456789abcdef" * 4, size=120)],
        config_file="config.yaml",
        config=config_text,
        versions={"strainfit": "1.0.0", "numpy": np.__version__},
        source="fedcba9876543210",
        seed=config.seed,
    )
    return CampaignResults(
        title=config.title, simulated=config.simulated, groups=list(groups), config=config, provenance=provenance
    )


def parts_of(section, kind):
    """Every part of this kind that the full report has within a section or a document."""
    found = []
    for part in selected(section.parts if isinstance(section, Section) else section.sections, short=False):
        found += [part] * isinstance(part, kind) + (parts_of(part, kind) if isinstance(part, Section) else [])
    return found


class Page(HTMLParser):
    """The visible text of an HTML file, and its tags."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(path.read_text(encoding="utf-8").partition("</style>")[2])
        self.text = "".join(self.pieces)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.pieces.append(data)


def pdf_pages(path):
    """The text of each page without its spaces, which depend on where lines break."""
    return [squeezed(page.extract_text()) for page in PdfReader(path).pages]


def squeezed(text):
    return "".join(text.split())
