from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.errors import InputError
from strainfit.model.settings.reduction import DEFAULT_CRITERIA
from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.synthetic import MEAN_STRESSES, SHAPES, SOFTENINGS, Log, codes

CRACK_CRITERIA = ("onset", "asymmetry_1", "asymmetry_20", "load_drop_25")
HARD_LOGS = {
    **{f"{shape} fall": Log(shape=shape) for shape in SHAPES},
    **{f"mean stress {name}": Log(mean_stress=name) for name in MEAN_STRESSES},
    **{f"softening {name}": Log(softening=name) for name in SOFTENINGS},
    "50 cycles": Log(cycles=50, noise=0.0005),
    "a million cycles": Log(cycles=1_000_000, noise=0.01),
    "every hundredth cycle": Log(cycles=5000, every=100),
    "spikes": Log(spikes=0.02),
    "serrations": Log(serrations=0.01),
    "ramp-in": Log(ramp_in=100),
    "brittle": Log(cycles=50_000, onset=0.998),
}


def statuses(found, names=DEFAULT_CRITERIA):
    return {found.lives[name].status for name in names}


def cautions(found):
    return {notice.code for notice in found.notices if notice.severity != "note"}


def table_of(peak, valley, **columns):
    peak, valley = np.broadcast_arrays(np.asarray(peak, dtype=float), np.asarray(valley, dtype=float))
    return CycleTable(np.arange(1, len(peak) + 1), peak, valley, **columns)


@pytest.mark.parametrize("log", HARD_LOGS.values(), ids=HARD_LOGS)
def test_lives_of_a_hard_log_are_within_two_per_cent(log):
    found = log.found()
    assert statuses(found) == {"detected"}
    for percent in (1, 20):
        assert found.lives[f"asymmetry_{percent}"].cycles == pytest.approx(np.ceil(log.life(percent)), rel=0.02)
    assert found.lives["onset"].cycles == pytest.approx(log.life(0), rel=0.08)
    assert cautions(found) == ({"ratio_shift"} if log.mean_stress == "steps down" else set())


@pytest.mark.parametrize("log", HARD_LOGS.values(), ids=HARD_LOGS)
def test_no_crack_is_found_where_there_is_none(log):
    found = replace(log, fall=0).found()
    assert statuses(found) == {"runout"}
    assert {(life.cycles, life.low, life.high) for life in found.lives.values()} == {(log.cycles, log.cycles, None)}


@pytest.mark.parametrize("shape", SHAPES)
def test_without_noise_the_onset_is_the_true_start(shape):
    log = Log(shape=shape, noise=0)
    lives = log.found().lives
    assert lives["onset"].cycles == pytest.approx(1400, rel=0.005)
    assert lives["asymmetry_1"].cycles == pytest.approx(log.life(1), abs=1.5)
    assert lives["load_drop_25"].cycles == pytest.approx(log.life(25), abs=1.5)


def test_a_climb_is_not_extrapolated():
    cycle = np.arange(1, 1001)
    ratio = (1 + 0.03 * np.minimum(cycle / 400, 1)) * (1 - 0.3 * np.maximum((cycle - 700) / 300, 0))
    found = find_lives(table_of(100 * ratio, -100), DEFAULT_CRITERIA)
    assert found.lives["onset"].cycles == pytest.approx(700, rel=0.02)
    assert found.ratio_trend[-1] == pytest.approx(1.03, abs=0.004)


def test_the_steep_end_does_not_decide_where_the_fall_began():
    cycle = np.arange(1, 1501)
    ratio = 1 - 0.03 * np.maximum(cycle - 700, 0) / 500 - 0.4 * np.maximum((cycle - 1300) / 200, 0) ** 2
    noise = np.random.default_rng(1).normal(1, 0.004, len(cycle))
    found = find_lives(table_of(100 * ratio * noise, -100), ["onset"])
    assert found.lives["onset"].cycles == pytest.approx(700, rel=0.1)


def test_a_dip_that_recovers_is_no_crack():
    peak = 400 - 20 * np.exp(-(((np.arange(2000) - 1200) / 80) ** 2))
    assert statuses(find_lives(table_of(peak, -400), DEFAULT_CRITERIA)) == {"runout"}


def test_a_late_step_is_no_crack_but_is_named():
    found = find_lives(table_of(np.where(np.arange(2000) < 1400, 400, 388), -400), DEFAULT_CRITERIA)
    assert statuses(found) == {"runout"}
    assert cautions(found) == {"ratio_shift"}


def test_intervals_hold_the_true_lives():
    logs = [Log(cycles=600, shape=shape, noise=0.004, seed=seed) for shape in SHAPES for seed in range(8)]
    found = [log.found().lives for log in logs]
    for name, percent in (("onset", 0), ("asymmetry_1", 1), ("asymmetry_20", 20)):
        held = [each[name].low <= log.life(percent) <= each[name].high for log, each in zip(logs, found, strict=True)]
        assert np.mean(held) >= 0.9
    assert np.median([each["asymmetry_1"].high / each["asymmetry_1"].low for each in found]) < 1.04


def test_a_life_does_not_depend_on_the_other_criteria():
    assert Log().found(["onset"]).lives["onset"] == Log().found().lives["onset"]


def test_load_drop_is_measured_from_a_line_through_the_softening():
    log = Log(softening="steady", noise=0)
    assert log.found().lives["load_drop_25"].cycles == pytest.approx(log.life(25), abs=1.5)


def test_sudden_fracture_ends_every_life():
    found = Log(fall=0, after_fracture=3000).found()
    assert statuses(found, CRACK_CRITERIA) == {"at_fracture"}
    assert found.lives["fracture"].status == "detected"
    assert {life.cycles for life in found.lives.values()} == {2000}
    assert codes(found) == {"cycles_after_fracture"}


def test_in_a_thinned_log_fracture_lies_between_two_rows():
    fracture = Log(cycles=2050, fall=0, after_fracture=200, every=100).found().lives["fracture"]
    assert (fracture.cycles, fracture.low, fracture.high) == (2000, 2000, 2099)


def test_a_machine_stopped_after_a_deep_load_drop_marks_fracture():
    found = Log(fall=0.3).found(["load_drop_25", "load_drop_50", "fracture"])
    assert [life.status for life in found.lives.values()] == ["detected", "at_fracture", "detected"]
    assert "stopped_at_failure" in codes(found)


def test_a_record_that_ends_with_a_small_crack_gives_lower_bounds():
    found = Log(fall=0.08).found()
    assert statuses(found, ["onset", "asymmetry_1"]) == {"detected"}
    assert statuses(found, ["asymmetry_20", "load_drop_25", "fracture"]) == {"runout"}
    assert "ended_before_fracture" in codes(found)


@pytest.mark.parametrize(
    ("peak", "valley", "cycles"), [(400, np.nan, 501), (np.nan, -400, 500), (12, np.nan, 500), (400, -90, 501)]
)
def test_a_cut_last_row_is_no_fracture(peak, valley, cycles):
    found = find_lives(table_of([400] * 500 + [peak], [-400] * 500 + [valley]), DEFAULT_CRITERIA)
    assert {(life.status, life.cycles) for life in found.lives.values()} == {("runout", cycles)}


def test_a_restart_of_several_wild_cycles_is_passed_over():
    table = Log(cycles=500).table()
    table.peak_stress[250:258] *= 0.4
    found = find_lives(table, ["asymmetry_1"])
    assert found.lives["asymmetry_1"].cycles == pytest.approx(Log(cycles=500).life(1), rel=0.01)
    assert "outlying_cycles" in codes(found)


def test_a_ratio_that_recovers_as_the_specimen_falls_apart_still_shows_the_crack():
    table = Log().table()
    table.valley_stress[-80:] *= np.linspace(1, 0.2, 80)
    lives = find_lives(table, DEFAULT_CRITERIA).lives
    for percent in (1, 20):
        assert lives[f"asymmetry_{percent}"].cycles == pytest.approx(Log().life(percent), rel=0.01)


def test_missing_peaks_are_bridged():
    table = Log().table()
    table.peak_stress[::3] = np.nan
    assert find_lives(table, ["asymmetry_1"]).lives["asymmetry_1"].cycles == pytest.approx(Log().life(1), rel=0.02)


def test_spikes_that_are_passed_over_are_named():
    peak = np.full(500, 400.0)
    peak[299] = 900
    (notice,) = find_lives(table_of(peak, -400), DEFAULT_CRITERIA).notices
    assert notice.code == "outlying_cycles"
    assert "cycle 300" in notice.message


@pytest.mark.parametrize(("change", "code"), [(0.3, "peaks_rise"), (-0.15, "peaks_collapse")])
def test_peaks_that_move_alike_at_the_end_are_a_warning_and_no_crack(change, code):
    amplitude = 400 * (1 + change * np.maximum(np.arange(2000) / 200 - 9, 0) ** 2)
    found = find_lives(table_of(amplitude, -amplitude), DEFAULT_CRITERIA)
    assert statuses(found, ["onset", "asymmetry_1"]) == {"runout"}
    assert cautions(found) == {code}


def test_a_crack_on_the_compressive_side_points_to_the_sign_of_tension():
    table = Log().table()
    found = find_lives(table_of(-table.valley_stress, -table.peak_stress), DEFAULT_CRITERIA)
    assert statuses(found) == {"runout"}
    assert cautions(found) == {"compression_falls"}


def test_without_compression_only_the_load_drop_shows_the_crack():
    found = find_lives(replace(Log().table(), valley_stress=np.full(2000, 40.0)), DEFAULT_CRITERIA)
    assert statuses(found, ["onset", "asymmetry_1", "asymmetry_20"]) == {"invalid"}
    assert found.lives["load_drop_25"].cycles == pytest.approx(Log().life(25), rel=0.005)
    assert cautions(found) == {"no_stress_reversal"}


def test_under_load_control_the_rise_in_strain_is_added():
    cycle = np.arange(1, 1001)
    strain = 0.004 * (1 + 0.5 * np.maximum((cycle - 800) / 200, 0))
    found = find_lives(
        table_of(np.full(1000, 400), -400, peak_strain=strain, valley_strain=-strain), DEFAULT_CRITERIA, "load"
    )
    assert statuses(found, CRACK_CRITERIA) == {"invalid"}
    assert found.lives["strain_rise_10"].cycles == pytest.approx(840, abs=1)
    assert (found.lives["fracture"].status, found.lives["fracture"].cycles) == ("detected", 1000)
    assert {"load_control", "criterion_added"} <= codes(found)


def test_modulus_drop_needs_only_some_loops():
    table = Log(noise=0).table()
    modulus = np.where(table.cycle % 50 == 0, 500 * table.peak_stress, np.nan)
    life = find_lives(replace(table, unloading_modulus=modulus), ["modulus_drop_10"]).lives["modulus_drop_10"]
    assert life.cycles == pytest.approx(Log().life(10), rel=0.005)


@pytest.mark.parametrize(("loops", "code"), [(4, "too_few_cycles"), (20, "not_logged_to_the_end")])
def test_modulus_drop_is_invalid_where_the_loops_stop_early(loops, code):
    table = Log().table()
    modulus = np.where((table.cycle % 50 == 0) & (table.cycle <= 50 * loops), 200_000, np.nan)
    found = find_lives(replace(table, unloading_modulus=modulus), ["modulus_drop_10"])
    assert found.lives["modulus_drop_10"].status == "invalid"
    assert cautions(found) == {code}


def test_modulus_drop_is_invalid_for_a_peak_log():
    found = Log().found(["modulus_drop_10"])
    assert found.lives["modulus_drop_10"].cycles is None
    assert cautions(found) == {"no_unloading_modulus"}


def test_a_long_steep_climb_is_a_warning():
    table = Log().table()
    found = find_lives(replace(table, peak_stress=table.peak_stress * (1 + table.cycle / 20_000)), ["onset"])
    assert cautions(found) == {"ratio_climbs"}


def test_load_drop_is_found_where_both_peaks_collapse():
    amplitude = 400 * (1 - 0.6 * np.maximum(np.arange(1, 1001) - 600, 0) / 400)
    found = find_lives(table_of(amplitude, -amplitude), DEFAULT_CRITERIA)
    assert found.lives["load_drop_25"].cycles == 767
    assert statuses(found, ["onset", "asymmetry_20"]) == {"at_fracture"}
    assert cautions(found) == {"peaks_collapse"}


def test_a_few_cycles_are_a_lower_bound_unless_they_fall():
    assert statuses(find_lives(table_of([400, 410, 415], -410), DEFAULT_CRITERIA)) == {"runout"}
    assert statuses(find_lives(table_of([400, 400, 390, 250], -400), DEFAULT_CRITERIA), CRACK_CRITERIA) == {"invalid"}


def test_a_table_without_peaks_is_refused():
    with pytest.raises(InputError, match="No cycle has a peak stress"):
        find_lives(table_of([np.nan] * 9, -400), DEFAULT_CRITERIA)


stress = st.sampled_from([np.nan, 0.0, 1.0, -1.0]) | st.floats(300, 400) | st.floats(-500, 500).map(round)


@pytest.mark.filterwarnings("error")
@given(st.lists(st.tuples(st.integers(1, 300), stress, stress), max_size=60), st.sampled_from(["strain", "load"]))
def test_any_table_gives_ordered_lives_inside_their_intervals(rows, control):
    gaps, peak, valley = np.transpose([(1, 400.0, 400.0), *rows])
    names = ["onset", "asymmetry_1", "asymmetry_2", "asymmetry_20", "fracture"]
    found = find_lives(CycleTable(np.cumsum(gaps).astype(int), peak, -valley), [*names, "load_drop_5"], control)
    cycles = [found.lives[name].cycles for name in names if found.lives[name].status != "invalid"]
    assert cycles == sorted(cycles)
    assert all(life.low <= life.cycles <= (life.high or np.inf) for life in found.lives.values() if life.cycles)
