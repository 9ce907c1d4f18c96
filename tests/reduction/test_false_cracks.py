"""Changes of the loading, drifting signals and sparse logs. The records are simulated, unless they are public ones."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from strainfit.io.records.channels import PeakLog
from strainfit.io.settings import ReadingSettings
from strainfit.model.manual import ManualChanges
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.manual import apply_manual_changes
from strainfit.reduction.specimen import reduce_specimen
from strainfit.workflow.specimen import reduce_files
from tests.reduction.endings import DRIFTS, runout_outcome

CASES = Path(__file__).parent / "cases"
SPARSE_FLAGS = ("--modulus", 44_000, "--strain-amplitude", 0.008)
CYCLE = np.arange(1.0, 1001)


def cautions(summary):
    return {warning.code for warning in summary.warnings if warning.severity != "note"}


def statuses(summary):
    return {life.status for life in summary.lives.values()}


def reduced(peak, valley, strains=(), cycle=CYCLE):
    noise = np.random.default_rng(0).normal(0, 0.4, (2, len(cycle)))
    log = PeakLog(cycle, peak + noise[0], valley + noise[1], *strains)
    return reduce_specimen(None, log, ReductionSettings(), 200_000, 0.005).summary


def crack(start, depth, cycle=CYCLE):
    return 1 - depth * np.clip((cycle - start) / (cycle[-1] - start), 0, None) ** 2


def test_steps_of_the_mean_strain_are_no_crack():
    summary = reduce_files([CASES / "mean_strain_steps.csv.gz"], ReadingSettings(), ReductionSettings()).summary
    assert (statuses(summary), cautions(summary)) == ({"runout"}, {"loading_changes"})


@pytest.mark.parametrize("at", [300, 700, 930, 990])
@pytest.mark.parametrize(("peak", "valley"), [(-1, -1), (1, 1), (-1, 1), (-1, 0)])
def test_a_change_of_either_strain_limit_is_no_crack(at, peak, valley):
    changed = 1.0 * (at < CYCLE)
    strains = (0.005 + 4e-4 * peak * changed, -0.005 + 4e-4 * valley * changed)
    summary = reduced(400 + 30 * peak * changed, -400 + 30 * valley * changed, strains)
    assert (statuses(summary), cautions(summary)) == ({"runout"}, {"loading_changes"})


def test_a_crack_after_a_change_of_the_mean_strain_is_found():
    changed = 1.0 * (CYCLE > 300)
    strains = (0.005 - 4e-4 * changed, -0.005 - 4e-4 * changed)
    summary = reduced((400 - 30 * changed) * crack(800, 0.5), -400 - 30 * changed, strains)
    assert summary.lives["asymmetry_1"].cycles == pytest.approx(800 + 200 * np.sqrt(0.01 / 0.5), rel=0.01)


@pytest.mark.parametrize("drift", DRIFTS)
def test_a_drifting_signal_gives_no_crack_without_a_caution(drift):
    random = np.random.default_rng(1)
    outcomes = [runout_outcome(drift, random) for _ in range(20)]
    assert all(right or warned for right, warned in outcomes)
    assert sum(right for right, _ in outcomes) >= 19


def test_a_small_fall_is_a_crack_only_if_the_stress_range_falls():
    loss = 400 * (1 - crack(600, 0.06))
    drifted, cracked = reduced(400 - loss / 2, -400 - loss / 2), reduced(400 - loss, -400)
    assert (statuses(drifted), cautions(drifted)) == ({"runout"}, {"mean_stress_drifts"})
    assert (cracked.lives["onset"].status, cautions(cracked)) == ("detected", set())


def test_a_small_crack_in_a_softening_metal_is_no_drift():
    amplitude = 500 - 20 * np.log(CYCLE)
    assert reduced(amplitude * crack(700, 0.05), -amplitude).lives["onset"].status == "detected"


def test_a_crack_that_stays_very_small_is_a_caution():
    summary = reduced(400 * crack(700, 0.025), -400)
    assert (summary.lives["onset"].status, cautions(summary)) == ("detected", {"ended_before_fracture"})


def test_compression_that_grows_as_the_tension_falls_is_a_caution():
    loss = 400 * (1 - crack(800, 0.15))
    assert "mean_stress_shifts" in cautions(reduced(400 - loss, -400 - loss))


def test_a_crack_that_reaches_failure_at_a_round_count_is_no_soft_stop():
    cycle = 100 * CYCLE
    summary = reduced(400 * crack(80_000, 0.6, cycle), -400 * crack(99_700, 0.4, cycle), cycle=cycle)
    assert summary.lives["fracture"].status == "detected"


def test_a_sparse_log_whose_last_row_rises_is_a_runout_at_that_row(strainfit):
    lives = strainfit.json("reduce", CASES / "sparse_last_rises.csv", *SPARSE_FLAGS)["lives"]
    assert {(life["cycles"], life["status"]) for life in lives.values()} == {(2000, "runout")}


def test_an_onset_that_rests_on_one_row_is_a_caution(strainfit):
    answer = strainfit.json("reduce", CASES / "sparse_last_falls.csv", *SPARSE_FLAGS)
    (warning,) = [each for each in answer["warnings"] if each["code"] == "life_from_few_rows"]
    assert (answer["lives"]["onset"]["status"], warning["severity"]) == ("detected", "caution")
    assert "one row" in warning["message"]


def test_a_crack_that_starts_in_a_long_gap_has_the_gap_as_its_interval():
    cycle = np.r_[CYCLE[:100], CYCLE[950:]]
    summary = reduced(400 * crack(600, 0.3, cycle), -400, cycle=cycle)
    assert summary.lives["onset"].status == "detected"
    assert summary.lives["onset"].low <= 600 <= summary.lives["onset"].high
    assert "life_from_few_rows" in cautions(summary)


def test_a_fall_across_a_gap_that_relaxation_explains_is_a_caution():
    cycle = np.r_[CYCLE[:100], CYCLE[950:]]
    mean = np.where(cycle < 500, 40, 20)
    summary = reduced(400 + mean, -400 + mean, cycle=cycle)
    assert statuses(summary) == {"runout"}
    assert "fall_across_gap" in cautions(summary)


def test_the_broken_magnesium_specimens_are_in_doubt_until_the_sheet_states_their_fracture(reference_data):
    columns = {"cycle": "Cycle", "peak_stress": "sigmaMT (MPa)", "valley_stress": "sigmaMC (MPa)"}
    paths = sorted((reference_data / "magnesium-sparse-logs").glob("*.csv"))
    assert len(paths) == 12
    for path in paths:
        last = pd.read_csv(path).iloc[-1]
        life = round(last["Cycle"] / last["Relative Cycle"])
        specimen = reduce_files([path], ReadingSettings(columns=columns), ReductionSettings(), 44_000)
        automatic, stated = specimen.summary, apply_manual_changes(specimen, ManualChanges(fracture=life))
        assert "ending_unknown" in cautions(automatic) - cautions(stated)
        assert (stated.lives["fracture"].cycles, stated.lives["fracture"].status) == (life, "detected")
        if automatic.lives["onset"].status == "detected":
            assert stated.lives["onset"].cycles == automatic.lives["onset"].cycles < life
            assert "life_from_few_rows" in cautions(stated)
        else:
            assert (stated.lives["onset"].cycles, stated.lives["onset"].status) == (life, "at_fracture")


def test_the_irregular_paths_of_a_real_steel_show_no_crack(reference_data, strainfit):
    for name, status in (("example_1.csv", "runout"), ("example_2.csv", "invalid")):
        lives = strainfit.json("reduce", reference_data / "steel-irregular-paths" / name)["lives"]
        assert {life["status"] for life in lives.values()} == {status}
