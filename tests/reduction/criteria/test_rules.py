"""A simulated record for each rule of the onset detector. Each test fails if its rule is removed."""

import numpy as np
import pytest

from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.synthetic import Log, codes

CYCLE = np.arange(1, 2001)

NO_CRACK = {
    "a fall of less than 1 %": Log(cycles=500, onset=0.9, fall=0.0095, shape="linear", noise=0),
    "wander is assumed in the first fit": Log(cycles=500, fall=0, wander=0.005, seed=1),
    "wander is estimated": Log(cycles=500, fall=0, wander=0.01, seed=8),
    "large wander repeats the first fit": Log(cycles=200, fall=0, wander=0.015, seed=62),
    "a fall must keep growing": Log(cycles=500, fall=0, mean_stress="relaxes throughout", step=-0.06, step_at=0.75),
    "autocorrelation inflates the variance": Log(cycles=500, fall=0, wander=0.02, seed=6),
    "the refit must pass the likelihood-ratio test": Log(cycles=500, fall=0, wander=0.02, seed=11),
    "the fall must exceed the wander": Log(cycles=500, fall=0, wander=0.02, seed=30),
}

# Each record has the relative tolerance of its onset.
CRACK = {
    "the start of the test is skipped": (Log(500, fall=0.05, shape="linear", step=0.3, step_at=0.05), 0.02),
    "the settling phase is not refitted": (Log(500, fall=0.15, shape="linear", step=0.3, step_at=0.12), 0.02),
    "bins narrow towards the end": (Log(10_000, 0.99, 0.03, "power 3", 0.0005, serrations=0.005, seed=2), 0.01),
    "a deep fall needs no significant refit": (Log(30, 0.5, 0.3, "levelling", 0.02, seed=1), 0.1),
    "a fall of a few rows need not grow": (Log(fall=0.06, shape="power 1.5", noise=0, every=200), 0.08),
    "the final depth is a mean": (Log(fall=0.03, shape="linear", noise=0.01, seed=3), 0.03),
    "scatter deepens the fitted fall": (Log(200, onset=0.85, noise=0.02, seed=2), 0.03),
    "wander deepens the fitted fall": (Log(500, shape="linear", wander=0.02, seed=3), 0.03),
    "the shape of the fall has a tolerance": (Log(2000, 0.5, 0.06, "exponential", 0, steep_end=0.3), 0.03),
    "a poorly fitted fall is not wander": (
        Log(200, 0.7, 0.15, "exponential", 0, mean_stress="relaxes throughout", steep_end=0.3),
        0.03,
    ),
    "the inflation is limited": (Log(fall=0.1, shape="linear", wander=0.03, seed=9), 0.03),
    "a fall may be exponential": (Log(10_000, 0.3, 0.15, "exponential", 0.0005, seed=4), 0.05),
    "a trend may have two terms": (Log(500, 0.5, 0.15, noise=0, mean_stress="relaxes throughout"), 0.02),
    "a term of the trend has a penalty": (Log(50, 0.5, shape="power 1.5", noise=0.02, steep_end=0.3, seed=4), 0.1),
    "a climb is not extrapolated": (Log(100, 0.85, 0.15, "power 3", 0, climb=0.04), 0.1),
    "a step up is not a climb": (Log(fall=0.05, shape="linear", step=0.02), 0.02),
    "a negligible climb is ignored": (Log(fall=0.05, shape="power 3", noise=0, climb=0.0003), 0.015),
    "a rise is not a fall": (Log(10_000, 0.95, noise=0, climb=0.02, step=-0.05, step_at=0.4), 0.02),
    "an earlier fall must grow": (Log(shape="power 1.5", noise=0, step=-0.15, step_at=0.4), 0.1),
}


def lives_of(ratio):
    return find_lives(CycleTable(CYCLE, 400 * ratio, np.full(len(CYCLE), -400.0)), ["onset"])


@pytest.mark.parametrize("log", NO_CRACK.values(), ids=NO_CRACK)
def test_no_crack_is_found(log):
    assert log.found(["onset"]).lives["onset"].status == "runout"


@pytest.mark.parametrize(("log", "tolerance"), CRACK.values(), ids=CRACK)
def test_the_onset_is_found(log, tolerance):
    onset = log.found(["onset"]).lives["onset"]
    assert (onset.status, onset.cycles) == ("detected", pytest.approx(log.life(0), rel=tolerance))


# The mean of the stable phase lies 3/16 of the climb below its top: 0.375 % for the first, and 1.5 % for the second.
@pytest.mark.parametrize(("climb", "percent"), [(0.02, 0.375), (0.08, 0.8)])
def test_after_a_climb_the_onset_is_at_the_stable_mean_or_at_most_0_8_per_cent_below_the_top(climb, percent):
    log = Log(fall=0.05, climb=climb)
    lives = log.found().lives
    assert lives["onset"].cycles == pytest.approx(log.life(percent), rel=0.01)
    assert lives["onset"].cycles < 0.99 * lives["asymmetry_1"].cycles


@pytest.mark.parametrize(
    ("start", "depth", "status"),
    [(1200, 0.04, "runout"), (1200, 0.2, "detected"), (1850, 0.04, "detected")],
    ids=["shallow and early", "deep", "late"],
)
def test_a_fall_that_stops_growing_is_a_crack_only_if_it_is_deep_or_late(start, depth, status):
    found = lives_of(1 - depth * np.clip((CYCLE - start) / (0.2 * (2000 - start)), 0, 1))
    assert found.lives["onset"].status == status
    assert ("ratio_shift" in codes(found)) == (status == "runout")


def test_a_large_jump_is_a_crack_and_not_a_step_of_the_trend():
    onset = lives_of(np.where(CYCLE > 1400, 0.7, 1)).lives["onset"]
    assert (onset.status, onset.cycles) == ("detected", pytest.approx(1400, rel=0.02))


def test_the_onset_is_never_after_the_fall_of_one_per_cent():
    lives = Log(fall=0.3, shape="linear", noise=0, climb=0.04).found().lives
    assert lives["onset"].cycles == lives["asymmetry_1"].cycles


@pytest.mark.parametrize(("cycles", "fraction"), [(20, 0.75), (40, 0.4)])
def test_an_earlier_fall_is_searched_for_only_among_enough_cycles(cycles, fraction):
    table = Log(cycles, onset=0.75, shape="linear", noise=0).table()
    table.peak_stress[:] *= 1 - 0.04 * np.clip((table.cycle / cycles - 0.4) / 0.35, 0, 1)
    assert find_lives(table, ["onset"]).lives["onset"].cycles == pytest.approx(fraction * cycles, abs=1)


def test_averaging_many_noisy_cycles_does_not_make_the_interval_ever_narrower():
    onset = Log(50_000, fall=0.15, shape="linear", noise=0.01, seed=1).found(["onset"]).lives["onset"]
    assert onset.low < 34_300
    assert onset.high > 35_000


def test_the_interval_reaches_beyond_the_straightest_fall():
    log = Log(shape="linear", spikes=0.02, wander=0.02, seed=1)
    onset = log.found(["onset"]).lives["onset"]
    assert onset.low <= log.life(0) <= onset.high
