from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strainfit.core.errors import InputError
from strainfit.io.records.channels import Block
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.record.reading import read_record
from strainfit.reduction.specimen import reduce_specimen
from strainfit.simulation.record import with_noise
from tests.reduction.hard_records import bare, reduce
from tests.simulation import defects
from tests.simulation.record import Drive, SimulatedSpecimen, in_blocks, select, simulate

SPECIMEN = SimulatedSpecimen(cycles=120, onset=90, softening=0.1)
HISTORY = SPECIMEN.history()
CLEAN = simulate(HISTORY)
NOISY = with_noise(CLEAN, 5e-6, 0.5)


def assert_same(one, other):
    assert one.summary == other.summary
    np.testing.assert_equal(vars(one.table), vars(other.table))
    np.testing.assert_equal([vars(loop) for loop in one.loops], [vars(loop) for loop in other.loops])


@cache
def with_defects(cycles):
    record = with_noise(simulate(SimulatedSpecimen(cycles=cycles, onset=cycles * 3 // 4).history()), 1e-4, 1.0)
    record = defects.lose_values(defects.add_spikes(defects.restart_counter(record, cycles // 2), "stress", 9), 0.002)
    return record, reduce(record)


@settings(max_examples=12)
@given(st.lists(st.integers(0, 150_000), max_size=40))
def test_the_result_does_not_depend_on_where_the_blocks_are_cut(cuts):
    record, whole = with_defects(1500)
    blocks = [select(record, slice(*bounds)) for bounds in pairwise([0, *sorted(cuts), 150_000])]
    assert_same(reduce_specimen(lambda: iter(blocks), None, ReductionSettings()), whole)


@pytest.mark.parametrize("size", [1, 2, 7])
def test_tiny_blocks_give_the_same_result(size):
    record, whole = with_defects(40)
    assert_same(reduce_specimen(lambda: in_blocks(record, size), None, ReductionSettings()), whole)


@given(frame=st.integers(400, 5000), every=st.sampled_from([1, 7]), counter=st.booleans())
def test_no_cycle_is_lost_or_doubled_between_frames(frame, every, counter):
    record = defects.log_every(defects.add_spikes(CLEAN, "stress", 1), every, first=10)
    table = read_record([record if counter else defects.without(record, "cycle")], frame).table
    logged = np.unique(record.cycle).astype(int)
    np.testing.assert_array_equal(table.cycle, logged)
    np.testing.assert_allclose(table.peak_stress, HISTORY.peak_stress[logged - 1], rtol=1e-6)
    np.testing.assert_allclose(table.valley_stress, HISTORY.valley_stress[logged - 1], rtol=1e-6)


def test_the_arrays_that_are_handed_in_stay_as_they_are():
    record = defects.add_spikes(NOISY, "stress", 5)
    before = record.stress.copy()
    reduce(record)
    np.testing.assert_array_equal(record.stress, before)


def test_cycles_longer_than_a_frame_keep_their_extremes_and_shape():
    record = simulate(SimulatedSpecimen(cycles=4, onset=None).history(), Drive(samples_per_cycle=40_000))
    table = read_record([bare(record)], frame=4096).table
    np.testing.assert_array_equal(table.cycle, [1, 2, 3, 4])
    np.testing.assert_allclose(table.peak_stress, 500)
    np.testing.assert_allclose(table.strain_amplitude, 0.005)
    np.testing.assert_allclose(table.loop_width[1:], 0.005 * (1 - 2 * 0.5 ** (1 / 0.15)), rtol=0.01)


@pytest.mark.parametrize(("start", "cycles"), [(0, 120), (13, 120), (25, 120), (50, 119), (75, 119)])
def test_a_record_may_start_at_any_phase(start, cycles):
    table = read_record([bare(select(NOISY, slice(start, None)))]).table
    np.testing.assert_allclose(table.peak_stress, HISTORY.peak_stress[-cycles:], atol=3)


@pytest.mark.parametrize("cut", range(5, 100, 10))
def test_a_cut_last_cycle_gives_no_false_extreme(cut):
    table = read_record([select(NOISY, slice(-cut - 5000))]).table
    assert table.peak_stress[-1] == pytest.approx(HISTORY.peak_stress[len(table.cycle) - 1], abs=3)
    assert not table.valley_stress[-1] > 0.98 * HISTORY.valley_stress[len(table.cycle) - 1]


@pytest.mark.parametrize("shift", [0, 25, 50, 75])
def test_an_isolated_loop_may_start_at_any_phase(shift):
    steady = simulate(SimulatedSpecimen(cycles=60, onset=None).history())
    record = defects.log_every(replace(steady, cycle=(np.arange(6000) + shift) // 100 + 1.0), 10)
    table = read_record([select(record, record.cycle > 1)]).table
    np.testing.assert_array_equal(table.cycle, [10, 20, 30, 40, 50, 60])
    np.testing.assert_allclose(table.loop_energy, 0.85 / 1.15 * 1000 * 0.005, rtol=0.005)
    np.testing.assert_allclose(table.unloading_modulus, 200_000, rtol=0.005)


def test_a_log_of_turning_points_gives_every_cycle():
    table = read_record([bare(select(CLEAN, slice(25, None, 50)))]).table
    np.testing.assert_allclose(table.peak_stress, HISTORY.peak_stress)
    assert table.loop_width is None


def test_standing_still_before_and_after_adds_no_cycle():
    idle = with_noise(Block(np.zeros(9000), np.zeros(9000)), 5e-6, 0.5)
    table = read_record([idle, bare(NOISY), idle], frame=4096).table
    np.testing.assert_allclose(table.peak_stress, HISTORY.peak_stress, atol=3)


@pytest.mark.parametrize("lacking", [(), ("cycle",), ("strain",)])
def test_a_machine_that_runs_on_for_many_frames_after_fracture(lacking):
    record = with_noise(
        defects.break_after(simulate(SimulatedSpecimen(cycles=900, onset=None).history()), 100), 5e-6, 0.5
    )
    found = read_record([defects.without(record, *lacking)], frame=4096)
    np.testing.assert_array_equal(found.table.cycle, np.arange(1, 901))
    np.testing.assert_array_equal(found.table.peak_stress > 10, found.table.cycle <= 100)
    assert {notice.severity for notice in found.notices} <= {"note"}


def test_isolated_cycles_after_fracture_are_rows():
    table = read_record([defects.log_every(with_noise(defects.break_after(CLEAN, 100), 5e-6, 0.5), 10)]).table
    assert table.cycle[table.peak_stress < 10].tolist() == [110, 120]


def test_a_hold_in_which_nothing_is_logged_is_no_gap():
    record = simulate(HISTORY, Drive(samples_per_cycle=400, hold=0.75))
    phase = np.arange(len(record.stress)) % 400
    table = read_record([defects.without(select(record, (phase <= 25) | (phase >= 325)), "cycle")]).table
    assert table.cycle[-1] == 120
    np.testing.assert_allclose(table.strain_amplitude, 0.005)


def test_tips_between_samples_are_restored_for_ramps_only():
    ramps, sine = (reduce(simulate(HISTORY, Drive(30, waveform=form))).summary for form in ("triangle", "sine"))
    assert ramps.lives["onset"].stable.strain_amplitude == pytest.approx(0.005, rel=0.001)
    assert "tips_between_samples" in {warning.code for warning in ramps.warnings}
    assert sine.lives["onset"].stable.strain_amplitude == pytest.approx(0.005 * np.cos(np.pi / 30), rel=0.001)


def test_a_jump_of_the_counter_is_ignored_if_time_and_stress_have_no_gap():
    record = read_record([replace(NOISY, cycle=NOISY.cycle + 500 * (NOISY.cycle > 60))])
    assert record.table.cycle[-1] == 120
    assert record.notices[0].code == "counter_and_clock_disagree"
    assert "jumps by 500 cycles after cycle 60" in record.notices[0].message


@pytest.mark.parametrize(
    "counter",
    [CLEAN.cycle - 1, CLEAN.cycle % 32, np.floor(CLEAN.time) / 2, CLEAN.time / 2, 2 * CLEAN.cycle, 0 * CLEAN.cycle],
    ids=["from zero", "wraps", "in halves", "continuous", "in twos", "stands"],
)
def test_every_kind_of_counter_gives_the_same_numbers(counter):
    np.testing.assert_array_equal(read_record([replace(NOISY, cycle=counter)]).table.cycle, np.arange(1, 121))


def test_a_single_wrong_value_of_the_counter_is_ignored():
    counter = NOISY.cycle.copy()
    counter[5030] = 7
    record = read_record([replace(NOISY, cycle=counter)])
    assert (record.table.cycle[-1], [notice.code for notice in record.notices]) == (120, ["counter_slips"])


def test_part_of_a_cycle_between_two_gaps_is_left_out():
    record = defects.log_every(NOISY, 10)
    assert read_record([record]).notices == []
    found = read_record([select(record, (record.cycle != 50) | (record.time % 2 < 0.4))])
    assert 50 not in found.table.cycle
    assert [notice.code for notice in found.notices] == ["incomplete_cycles"]


def test_noise_alone_is_not_to_be_used():
    summary = reduce(with_noise(Block(np.zeros(5000)), stress=1.0)).summary
    assert (summary.warnings[0].code, summary.warnings[0].severity) == ("irregular_cycles", "critical")


def test_a_record_without_a_cycle_is_refused():
    with pytest.raises(InputError, match="never goes through a whole cycle"):
        reduce(select(CLEAN, slice(20)))


@pytest.mark.filterwarnings("error")
@settings(max_examples=150)
@given(st.data())
def test_any_samples_end_in_a_result_or_a_refusal(data):
    count = data.draw(st.integers(0, 400))
    generator = np.random.default_rng(data.draw(st.integers(0, 10**6)))

    def channel(name, scale):
        kinds = {
            "clean": getattr(CLEAN, name)[: 5 * count : 5],
            "noise": scale * generator.standard_normal(count),
            "walk": scale * np.cumsum(generator.integers(-1, 2, count)),
            "still": np.full(count, scale),
            "zero": np.zeros(count),
            "absent": np.full(count, np.nan),
        }
        values = kinds[data.draw(st.sampled_from(list(kinds)))]
        return np.where(generator.random(count) < data.draw(st.sampled_from([0, 0, 0.3])), np.nan, values)

    record = Block(channel("stress", 100.0), channel("strain", 1e-3), channel("time", 1.0), channel("cycle", 1.0))
    try:
        reduced = reduce(record)
    except InputError as error:
        assert error.remedy
    else:
        assert np.all(np.diff(reduced.table.cycle) > 0)
        assert reduced.summary.cycles == reduced.table.cycle[-1]
