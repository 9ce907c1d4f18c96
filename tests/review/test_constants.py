"""What the screen shows of a fit that can be used only in part."""

import csv
from concurrent.futures import Future
from types import SimpleNamespace

import pytest

from strainfit.calibration.verdict import choose_criterion
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.review.evaluation import GroupReview
from strainfit.review.workers import BackgroundJobs
from tests.review.client import reviewing


def number(text):
    return float("".join(text.split()))


def reviewed(table, folder):
    (folder / table.name).write_bytes(table.read_bytes())
    with reviewing(folder) as client:
        return client.get("constants"), client.get("constants/summary", group="all")


def test_a_usable_life_curve_comes_before_flagged_constants(reference_data, tmp_path, strainfit):
    rows = list(csv.reader((reference_data / "tables" / "inconel_runouts.csv").read_text().splitlines()))
    table = tmp_path / "inconel.csv"
    table.write_text("\n".join(map(",".join, rows[::8])))
    (fit,) = strainfit.json("fit", table)["groups"]
    assert fit["flagged"] and fit["life_curve"]

    (tmp_path / "campaign").mkdir()
    page, summary = reviewed(table, tmp_path / "campaign")
    lives, constants = page.tables[:2]
    assert (lives[1][0][-1], constants[1][0][-1]) == ("Recommended", "Do not use")
    for heading, (median, _) in zip(lives[0][1:4], lives[1][1:4], strict=True):
        amplitude = sum(factor * number(median) ** exponent for factor, exponent in fit["life_curve"]["terms"])
        assert 100 * amplitude == pytest.approx(number(heading[1].strip("at ±%")), rel=0.03)  # the life is rounded
    assert {"95 % confidence", "Design curve"} <= {trace["name"] for trace in page.figures["life"]["data"]}
    assert summary.tables[0][1][1:4] == lives[1][1:4] and "εf'" not in summary.text


def test_a_stress_life_campaign_shows_its_fatigue_limit_and_no_life_below_it(reference_data, tmp_path, strainfit):
    table = reference_data / "tables" / "sn_pylife_40.csv"
    (fit,) = strainfit.json("fit", table)["groups"]
    limit = fit["fatigue_limit"]["stress_amplitude"]["value"]

    page, _ = reviewed(table, tmp_path)
    assert list(page.figures) == ["life"]
    assert page.figures["life"]["layout"]["yaxis"]["title"]["text"] == "Stress amplitude (MPa)"
    columns = list(zip(*page.tables[1], strict=True))
    assert next(number(cell[0]) for heading, cell in columns if heading[0] == "Fatigue limit") == round(limit)
    amplitudes = [number(heading[1].strip("at ±MP")) for heading, _ in columns if heading[0] == "Median life"]
    assert len(amplitudes) == 3 and min(amplitudes) > limit


def test_checks_that_failed_are_reported(client, monkeypatch):
    failed = Future()
    failed.set_exception(MemoryError("No memory is left."))
    monkeypatch.setattr(BackgroundJobs, "submit", lambda *_: failed)
    client.correct("S02", "exclude", "The checks fail")
    text = client.get("constants").text
    assert "warnings may be missing" in text and "No memory is left." in text and "Checking for" not in text


@pytest.mark.parametrize(
    "kinds", [("partial", "valid"), ("valid", "valid"), ("useless", "partial"), ("useless", "useless")]
)
def test_the_recommended_criterion_is_that_of_a_run(kinds, monkeypatch):
    def fit(kind):
        parts = {"flagged": kind != "valid", "life_curve": kind != "useless", "fatigue_limit": None}
        return SimpleNamespace(**parts, can_use=lambda _: kind == "valid")

    fits, settings = dict(zip(("onset", "fracture"), map(fit, kinds), strict=True)), CalibrationSettings()
    monkeypatch.setattr(GroupReview, "criteria", list(fits))
    monkeypatch.setattr(GroupReview, "fit", lambda _, name: fits[name])
    group = SimpleNamespace(settings=SimpleNamespace(calibration=settings))
    assert GroupReview(None, group, {}, {}, 0).recommended == choose_criterion(fits, settings)
