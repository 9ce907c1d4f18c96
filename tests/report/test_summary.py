"""The first section: what can be used comes first."""

import csv
from pathlib import Path

import pytest

from strainfit.calibration.model import PER_REVERSAL
from strainfit.core.warning_index import explain
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.reduction.model import CyclicCurve, CyclicPoint
from strainfit.report.content import build_document
from strainfit.report.document import Facts, Headline, Picture, ReportTable, Warnings
from strainfit.report.sections import overview
from strainfit.results.specimen import SpecimenResult
from tests.report import campaigns
from tests.report.campaigns import parts_of


def summary_of(group, folder):
    return build_document(campaigns.campaign(group), campaigns.loader({}), folder).sections[0]


def headline_of(section):
    (headline,) = parts_of(section, Headline)
    return {title: dict(values) for title, values in headline.sets}


def number(text):
    return float(campaigns.squeezed(text))


def is_rounded_from(cell, estimate):
    """Rounding moves a value by at most a twentieth of half its interval, or within its fourth digit."""
    return number(cell.text) == pytest.approx(estimate.value, rel=5e-4, abs=(estimate.high - estimate.low) / 40)


def test_the_first_table_covers_every_group_and_gives_no_flagged_constant(report):
    steel, hot = report.document.sections[0].parts[0].rows
    constants = report.results.groups[0].calibrations["onset"].constants
    assert (steel[0].text, steel[0].detail) == ("Steel", "onset")
    assert all(is_rounded_from(cell, constants[name]) for cell, name in zip(steel[1:7], PER_REVERSAL, strict=True))
    assert hot[0].text == "Hot" and hot[1].text.startswith("You can use the life curve") and len(hot) == 2


def test_a_group_with_nothing_usable_gives_the_cause_once(tmp_path):
    group = campaigns.group_without_life_curve("G", lacking=("strain_amplitude",))
    (_, cell), _ = overview.table([group, group]).rows
    assert (cell.text, cell.flagged) == ("No constants: the fit is flagged.", True)
    assert cell.detail == explain("b_not_negative").meaning
    summary = summary_of(group, tmp_path)
    assert summary.parts[0].text == "No constants are recommended. The fit is flagged for the reported lives."
    assert summary.parts[1].notices[0] == group.verdict.warnings[0] and not parts_of(summary, Headline)


def test_one_set_is_recommended_with_its_criterion_and_valid_range(report):
    steel = report.document.sections[0].parts[2]
    fit = report.results.groups[0].calibrations["onset"]
    cells = [cell for values in headline_of(steel).values() for cell in values.values()]
    assert all(is_rounded_from(*pair) for pair in zip(cells, fit.constants.values(), strict=True))
    facts = dict(parts_of(steel, Facts)[0].entries)
    assert facts["Failure criterion"].startswith("onset (N_A)")
    assert facts["Valid range"].startswith("{:.0f} to {:.0f} cycles".format(*fit.valid_range))
    assert facts["Specimens"].startswith("4 of 6 used")
    assert "R90C90" in facts["Design curve"]


def test_lives_are_tabulated_at_round_amplitudes_and_at_those_that_were_requested(report):
    (lives,) = parts_of(report.document.sections[0].parts[2], ReportTable)
    assert [number(row[0].text) for row in lives.rows] == [1.5, 1, 0.8, 0.6, 0.5, 0.4, 0.2]
    requested = {row[0].text: row[0].detail for row in lives.rows if row[0].detail}
    assert requested == {"0.500": "requested", "0.200": "requested, extrapolated"}
    curve = report.results.groups[0].calibrations["onset"].life_curve
    for amplitude, median, _, _, design in lives.rows[:-1]:
        (point,) = curve.points([number(amplitude.text) / 100])
        assert number(median.text) == pytest.approx(point.cycles.value, rel=0.05)
        assert 0.9 * point.design < number(design) <= point.design


def test_a_life_curve_comes_before_the_flagged_constants(report):
    hot = report.document.sections[0].parts[3]
    median, design, plastic = headline_of(hot)
    assert median.startswith("Median life") and design == "Design life R90C90" and plastic.startswith("Coffin-Manson")
    assert [type(part) for part in hot.parts[1:5:3]] == [Headline, Warnings]
    assert dict(parts_of(hot, Facts)[0].entries)["Life curve"].startswith("εa = ")


def test_a_cyclic_curve_comes_first_if_nothing_else_can_be_used(tmp_path):
    summary = summary_of(campaigns.group_without_life_curve("G"), tmp_path)
    assert list(headline_of(summary)) == ["Cyclic stress-strain curve"]
    assert [picture.file for picture in parts_of(summary, Picture)] == ["figures/cyclic_curve.png"]


def test_a_stress_life_series_starts_with_its_fatigue_limit_and_its_sn_diagram(tmp_path):
    with (Path(__file__).parents[2] / "docs/examples/simulated_sn.csv").open() as file:
        rows = [Observation(specimen=f"S{index}", **row) for index, row in enumerate(csv.DictReader(file))]
    group = campaigns.group("G", [campaigns.row_pair(row) for row in rows], Material())
    summary, limit = summary_of(group, tmp_path), group.calibrations["reported"].fatigue_limit.stress_amplitude
    assert list(headline_of(summary)) == ["Fatigue limit", "S-N curve", "Basquin, per reversal"]
    assert is_rounded_from(headline_of(summary)["Fatigue limit"]["σa (MPa)"], limit)
    assert [picture.file for picture in parts_of(summary, Picture)] == ["figures/sn_curve.png"]
    assert min(number(row[0].text) for row in parts_of(summary, ReportTable)[0].rows) > limit.value


def test_results_that_are_converted_to_another_stress_ratio_say_so(tmp_path):
    pairs = campaigns.rows(lacking=("strain_amplitude",))
    rows = [row.reported.model_copy(update={"mean_stress": row.reported.stress_amplitude}) for row, _ in pairs]
    group = campaigns.group("G", [campaigns.row_pair(row) for row in rows], Material())
    document = build_document(campaigns.campaign(group), campaigns.loader({}), tmp_path)
    tables = parts_of(document, ReportTable)
    assert tables[0].caption.endswith("for R = -1.") and "R = -1" in overview.table([group, group]).note
    specimens = next(table for table in tables if table.caption.startswith("Test results"))
    assert specimens.header[2].text == "Mean stress" and specimens.rows[0][2] == f"{rows[0].mean_stress:.0f}"


def test_step_tests_alone_start_with_their_cyclic_curve(tmp_path):
    curve = CyclicCurve(points=[CyclicPoint(cycle=1, strain_amplitude=0.008, stress_amplitude=700)], K=1200, n=0.1)
    step = SpecimenResult(name="step", test="step", cyclic_curve=curve)
    summary = summary_of(campaigns.group("G", []).model_copy(update={"specimens": [step]}), tmp_path)
    assert summary.parts[0].rows == [["step", "1", "1200", "0.100"]]
    assert [picture.file for picture in parts_of(summary, Picture)] == ["figures/cyclic_curve.png"]
