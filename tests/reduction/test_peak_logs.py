from dataclasses import replace

import numpy as np
import pytest

from strainfit.core.errors import InputError
from strainfit.io.records.channels import PeakLog
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.peak_log import read_peak_log
from strainfit.reduction.specimen import reduce_specimen
from tests.simulation import defects
from tests.simulation.record import SimulatedSpecimen, select, simulate

HISTORY = SimulatedSpecimen(cycles=1000, onset=750).history()
LOG = replace(HISTORY.peak_log(), peak_strain=None, valley_strain=None, time=np.arange(1000) * 2 + 0.5)
LOOPS = simulate(HISTORY, cycles=np.array([1, 2, 10, 100, 420, 900]))


def reduce(log=LOG, loops=None, settings=None, **given):
    blocks = None if loops is None else lambda: iter([loops])
    summary = reduce_specimen(blocks, log, settings or ReductionSettings(), **given).summary
    return summary, {warning.code: warning for warning in summary.warnings}


def numbered(*counter):
    table, notices = read_peak_log(
        PeakLog(np.array(counter, float), np.arange(len(counter)) + 9.0, -np.ones(len(counter)))
    )
    return table.cycle.tolist(), table.peak_stress.tolist(), [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("counter", "cycles", "peaks", "codes"),
    [
        ((0, 1, 2), [1, 2, 3], [9, 10, 11], []),
        ((1, 2, 3, 1, 2), [1, 2, 3, 4, 5], [9, 10, 11, 12, 13], ["counter_restarted"]),
        ((100, 200, 300, 100, 200), [100, 200, 300, 400, 500], [9, 10, 11, 12, 13], ["counter_restarted"]),
        ((1, 1, 2, 3), [1, 2, 3], [10, 11, 12], ["cycles_merged"]),
        ((1, 2, 900, 4), [1, 2, 3, 4], [9, 10, 11, 12], ["counter_slips"]),
        ((1, np.nan, 3), [1, 3], [9, 11], ["missing_cycle"]),
        ((50, 51, 52, 53, 51, 52, 54), [50, 51, 52, 53, 54], [9, 10, 11, 12, 15], ["cycles_repeated"]),
        ((6, 5, 4, 3, 2, 1), [1, 2, 3, 4, 5, 6], [14, 13, 12, 11, 10, 9], ["log_sorted"]),
    ],
)
def test_the_counter_of_a_log_is_repaired_with_a_warning(counter, cycles, peaks, codes):
    assert numbered(*counter) == (cycles, peaks, codes)


def test_a_log_without_strain_gives_lives_and_says_what_is_missing():
    summary, warnings = reduce()
    stable = summary.lives["asymmetry_20"].stable
    assert (stable.cycle, stable.stress_amplitude, stable.mean_stress) == (454, 500, 0)
    assert stable.strain_amplitude is stable.plastic_strain_amplitude is stable.loop_width is summary.modulus is None
    assert {"no_strain_amplitude", "no_modulus", "no_loops"} <= set(warnings)


def test_a_nominal_amplitude_and_a_modulus_complete_a_log():
    summary, _ = reduce(modulus=200_000, strain_amplitude=0.005)
    stable = summary.lives["onset"].stable
    assert (stable.elastic_strain_amplitude, stable.plastic_strain_amplitude) == pytest.approx((0.0025, 0.0025))
    assert summary.strain_rate == pytest.approx(0.01)


def test_stresses_come_from_the_log_and_the_shape_from_the_nearest_loop():
    summary, warnings = reduce(replace(LOG, peak_stress=LOG.peak_stress * 1.04), LOOPS)
    stable = summary.lives["asymmetry_20"].stable
    assert (stable.stress_amplitude, stable.loop_cycle) == (pytest.approx(510), 420)
    assert stable.loop_width == pytest.approx(0.005 * (1 - 2 * 0.5 ** (1 / 0.15)), rel=0.002)
    assert "cycle 420 instead of" in warnings["nearest_loop"].message
    assert {warning.severity for warning in warnings.values()} == {"note"}


def test_a_range_given_for_the_amplitude_is_caught():
    summary, warnings = reduce(loops=LOOPS, strain_amplitude=0.01)
    assert summary.lives["onset"].stable.strain_amplitude == pytest.approx(0.005)
    assert "looks like the range" in warnings["strain_amplitude_disagrees"].message


def test_loops_without_a_counter_are_numbered_by_the_clock_of_the_log():
    summary, warnings = reduce(loops=defects.without(LOOPS, "cycle"))
    assert summary.lives["asymmetry_20"].stable.loop_cycle == 420
    assert "loops_numbered_by_clock" in warnings


@pytest.mark.parametrize(
    ("log", "loops", "code"),
    [
        (replace(LOG, cycle=LOG.cycle + 40 * (LOG.cycle > 300)), LOOPS, "counts_disagree"),
        (replace(LOG, cycle=LOG.cycle + 40 * (LOG.cycle > 300)), None, "counter_and_clock_disagree"),
        (replace(LOG, cycle=2 * LOG.cycle), LOOPS, "counter_and_clock_disagree"),
        (PeakLog(LOG.cycle[:600], LOG.peak_stress[:600], LOG.valley_stress[:600]), LOOPS, "counts_disagree"),
        (LOG, replace(LOOPS, stress=LOOPS.stress / 2), "logs_disagree"),
        (LOG, defects.without(LOOPS, "cycle", "time"), "loops_not_numbered"),
    ],
)
def test_logs_and_clocks_that_disagree_are_reported(log, loops, code):
    assert reduce(log, loops)[1][code].severity == "caution"


def test_a_record_without_a_whole_cycle_is_not_used():
    assert "record_without_cycles" in reduce(loops=select(LOOPS, slice(20)))[1]
    assert "record_without_cycles" not in reduce(loops=LOOPS)[1]


def test_a_log_that_skips_the_middle_of_the_life_is_reported():
    rows = np.r_[0:100, 700:1000]
    log = PeakLog(LOG.cycle[rows], LOG.peak_stress[rows], LOG.valley_stress[rows])
    assert "half_life_not_logged" in reduce(log, life=800)[1]
    assert "half_life_not_logged" not in reduce(life=800)[1]


def test_a_logged_strain_of_zero_disagrees_with_the_given_amplitude():
    log = replace(LOG, peak_strain=np.zeros(1000), valley_strain=np.zeros(1000))
    assert "strain_amplitude_disagrees" in reduce(log, strain_amplitude=0.005)[1]


def test_true_measures_without_any_strain_are_refused():
    with pytest.raises(InputError, match="need the strain"):
        reduce(settings=ReductionSettings(measures="true"))
