"""Fracture, stops and ratcheting under load control. The records are simulated, unless they are the public ones."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from strainfit.io.records.channels import Block, PeakLog
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen
from strainfit.report.figures.specimen import specimen_figure
from tests.reduction.endings import BREAKS, CHANNELS, STOPS, fracture_outcome, load_controlled
from tests.reduction.hard_records import reduce

CASES = Path(__file__).parent / "cases"
LOAD = ReductionSettings(control="load")


def cautions(answer):
    return {warning["code"] for warning in answer["warnings"] if warning["severity"] != "note"}


def codes(summary):
    return {warning.code for warning in summary.warnings}


def log_of(cycles, **strains):
    cycle = np.arange(1.0, cycles + 1)
    return PeakLog(cycle, np.full(cycles, 400.0), np.full(cycles, 40.0), **strains)


@pytest.mark.parametrize("name", ["broken_R-1.csv.gz", "broken_R0.1.csv.gz"])
def test_a_loss_of_force_alone_is_a_fracture_with_one_caution(strainfit, name):
    answer = strainfit.json("reduce", CASES / name, "--area", 50, "--control", "load")
    assert answer["lives"]["fracture"]["status"] == "detected"
    assert answer["lives"]["fracture"]["cycles"] in (120, 121)
    assert cautions(answer) == {"load_lost"}


def test_travel_after_the_break_is_no_wrong_sign(strainfit):
    answer = strainfit.json("reduce", CASES / "broken_R0.8.csv.gz", "--area", 50, "--gauge-length", 100)
    assert answer["lives"]["fracture"]["status"] == "detected"
    assert answer["lives"]["fracture"]["cycles"] in (120, 121)
    assert "negative_plastic_strain" not in cautions(answer)


@pytest.mark.parametrize("channel", CHANNELS)
@pytest.mark.parametrize("ending", BREAKS + STOPS)
def test_no_ending_is_misjudged_without_a_caution(ending, channel):
    random = np.random.default_rng(1)
    outcomes = [fracture_outcome(ending, channel, random) for _ in range(6)]
    assert all(right or warned for right, warned in outcomes)
    if ending in ("drop", "ringing"):
        assert all(right and (channel == "force" or not warned) for right, warned in outcomes)
    elif ending in STOPS and (ending, channel) != ("emergency stop", "force"):
        assert all(right for right, _ in outcomes)


@pytest.mark.parametrize(("cycles", "unknown"), [(20_000, False), (20_345, True)])
def test_a_peak_log_that_ends_under_load_is_in_doubt_unless_its_count_is_round(cycles, unknown):
    summary = reduce_specimen(None, log_of(cycles), LOAD).summary
    assert summary.lives["fracture"].status == "runout"
    assert ("ending_unknown" in codes(summary)) == unknown


def test_a_jump_of_the_strain_in_a_peak_log_is_fracture_and_no_ratcheting():
    mean = 0.002 + 1e-6 * np.arange(500)
    mean[-2:] += 0.004, 0.02
    summary = reduce_specimen(None, log_of(500, peak_strain=mean + 9e-4, valley_strain=mean - 9e-4), LOAD).summary
    assert (summary.lives["fracture"].cycles, summary.lives["fracture"].status) == (500, "detected")
    assert "extension_runs_away" in codes(summary)
    assert summary.ratcheting.strain == pytest.approx(5e-4, rel=0.02)


def test_a_criterion_that_was_requested_and_gives_no_life_is_a_caution():
    settings = ReductionSettings(control="load", criteria=("onset", "strain_rise_5", "fracture"))
    found = {each.code: each.severity for each in reduce_specimen(None, log_of(10_000), settings).summary.warnings}
    assert (found["load_control"], found["no_strain"]) == ("caution", "caution")


@pytest.mark.parametrize("ending", ["drop", "ramp to zero", "emergency stop"])
def test_the_end_of_a_test_is_no_ratcheting(ending):
    record = load_controlled(ending, "strain", np.random.default_rng(0))
    assert abs(reduce(record, LOAD).summary.ratcheting.strain) < 2e-5


def test_ratcheting_is_measured_and_drawn():
    phase = np.arange(200 * 40) / 40
    record = Block(stress=100 + 300 * np.sin(2 * np.pi * phase))
    reduced = reduce(replace(record, strain=record.stress / 200_000 + 2e-5 * phase))
    found = reduced.summary.ratcheting
    assert reduced.summary.control == "load"
    assert (found.rate, found.strain) == pytest.approx((2e-5, 199 * 2e-5), rel=0.01)
    figure = specimen_figure(reduced, reduced.summary.lives, "fracture")
    (panel,) = [axes for axes in figure.axes if axes.get_ylabel() == "Mean strain (%)"]
    cycle, percent = panel.lines[0].get_data()
    np.testing.assert_allclose(percent, 100 * (100 / 200_000 + 2e-5 * (cycle - 0.5)), atol=0.002)


def test_a_strain_controlled_test_has_no_ratcheting(strainfit):
    assert strainfit.json("reduce", CASES / "mean_strain_steps.csv.gz")["ratcheting"] is None


@pytest.mark.parametrize("travel", [True, False], ids=["with travel", "force alone"])
@pytest.mark.parametrize("name", ["TST_2020-09_FA_010.csv", "TST_2021-10_FA_06.csv", "TST_2021-10_FA_22.csv"])
def test_the_broken_composites_are_fractures(reference_data, strainfit, tmp_path, name, travel):
    rows = pd.read_csv(reference_data / "load-controlled-composites" / name, encoding="utf-8-sig")
    headings = {"Machine_N_cycles": "Cycle", "Machine_Load": "Force (kN)", "Machine_Displacement": "Displacement (mm)"}
    rows[list(headings)[: 2 + travel]].rename(columns=headings).to_csv(tmp_path / name, index=False)
    answer = strainfit.json("reduce", tmp_path / name, "--area", 50, *([] if travel else ["--control", "load"]))
    last_loaded = rows["Machine_N_cycles"][rows["Machine_Load"] > rows["Machine_Load"].max() / 2].max()
    assert (answer["control"], answer["lives"]["fracture"]["status"]) == ("load", "detected")
    assert answer["lives"]["fracture"]["cycles"] == pytest.approx(last_loaded, abs=1)
    assert cautions(answer) <= {"ramp_in", "half_life_not_logged", *([] if travel else ["load_lost"])}


def test_the_ratcheting_of_a_real_steel(reference_data, strainfit):
    path = reference_data / "steel-ratcheting" / "Steel_RatchetingCycle.csv"
    strain, stress = pd.read_csv(path).to_numpy().T
    # Each cycle starts where the stress rises through 300 MPa. Its valley follows its peak.
    cycles = np.split(strain, np.flatnonzero((stress[:-1] < 300) & (stress[1:] >= 300)))[1:-1]
    means = [(each.max() + each[each.argmax() :].min()) / 2 for each in cycles]
    found = strainfit.json("reduce", path)["ratcheting"]
    for point in found["points"]:
        assert point["mean_strain"] == pytest.approx(means[point["cycle"] - 1], abs=2e-4)
    assert found["rate"] == pytest.approx((means[63] - means[21]) / 42, rel=0.05)
    assert "Ratcheting: the mean strain changes by +8.8" in strainfit("reduce", path).stdout
