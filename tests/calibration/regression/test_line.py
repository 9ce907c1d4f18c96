"""One power law, against statsmodels, scipy's optimiser and plain quadrature."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import minimize

from strainfit.calibration.regression.line import fit_line

AMPLITUDE = np.log(np.repeat([0.016, 0.006, 0.002, 0.0006], 2))
LIFE = np.log([410, 560, 2900, 1900, 12_000, 21_000, 90_000, 150_000])
NAMES = list("ABCDEFGH")
NONE = np.zeros(8, dtype=bool)
LAST = np.arange(8) == 7
LAST_TWO = np.arange(8) >= 6


def line(runout=NONE, regress="life", life=LIFE, seed=0, **more):
    return fit_line(NAMES, life, AMPLITUDE, runout, regress, seed, **more)


def log_likelihood(intercept, slope, scatter, x, y, runout):
    excess = (y - intercept[..., None] - slope[..., None] * x) / scatter[..., None]
    return np.where(runout, stats.norm.logsf(excess), stats.norm.logpdf(excess) - np.log(scatter[..., None])).sum(-1)


def test_the_exponent_has_the_inverse_of_the_t_interval():
    low, high = sm.OLS(LIFE, sm.add_constant(AMPLITUDE)).fit().conf_int()[1]
    estimate = line().exponent_estimate()
    assert (estimate.low, estimate.high) == pytest.approx((1 / high, 1 / low))


def test_the_coefficient_ends_where_the_confidence_band_reaches_one_reversal():
    estimate = line().amplitude_estimate()
    regression = sm.OLS(LIFE, sm.add_constant(AMPLITUDE)).fit()
    band = regression.get_prediction([[1, np.log(estimate.low)], [1, np.log(estimate.high)]]).conf_int()
    assert (band[0, 0], band[1, 1]) == pytest.approx((0, 0), abs=1e-8)


def test_the_other_direction_has_the_plain_intervals():
    limits = sm.OLS(AMPLITUDE, sm.add_constant(LIFE)).fit().conf_int()
    reverse = line(regress="amplitude")
    coefficient, exponent = reverse.amplitude_estimate(), reverse.exponent_estimate()
    assert np.log([coefficient.low, coefficient.high]) == pytest.approx(limits[0])
    assert [exponent.low, exponent.high] == pytest.approx(limits[1])


@pytest.mark.parametrize("regress", ["life", "amplitude"])
@pytest.mark.parametrize("runout", [LAST, LAST_TWO])
def test_with_runouts_the_line_maximises_the_censored_likelihood(regress, runout):
    x, y = (AMPLITUDE, LIFE) if regress == "life" else (LIFE, AMPLITUDE)
    best = minimize(
        lambda p: -log_likelihood(p[0], p[1], np.exp(p[2]), x, y, runout),
        [*np.polyfit(x, y, 1)[::-1], -1],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-12, "maxiter": 5000},
    )
    assert line(runout, regress).slope == pytest.approx(best.x[1], rel=1e-6)


@pytest.mark.parametrize("runout", [LAST, LAST_TWO])
def test_with_runouts_the_slope_limits_are_those_of_the_integrated_likelihood(runout):
    fitted = line(runout)
    slopes = fitted.slope + np.linspace(-1.2, 1.2, 161)
    heights = fitted.height + np.linspace(-1.5, 1.5, 31)
    grid = np.meshgrid(heights, slopes, np.geomspace(0.1, 2, 25), indexing="ij")
    weights = np.exp(log_likelihood(*grid, AMPLITUDE - fitted.uncertainty.pivot, LIFE, runout)).sum(axis=(0, 2))
    low, high = np.interp([0.025, 0.975], (np.cumsum(weights) - weights / 2) / weights.sum(), slopes)
    assert fitted.slope_limits == pytest.approx((low, high), abs=0.05 * (high - low))


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_a_runout_counts_for_more_than_a_failure_at_the_same_life(regress):
    assert line(LAST, regress).log_amplitude(np.log(1e5)) > line(NONE, regress).log_amplitude(np.log(1e5))


def test_a_runout_far_short_of_the_line_changes_nothing():
    early = line(LAST, life=np.where(LAST, np.log(10), LIFE))
    without = fit_line(NAMES[:7], LIFE[:7], AMPLITUDE[:7], NONE[:7], "life", 0)
    assert early.slope == pytest.approx(without.slope)
    assert early.slope_limits == pytest.approx(without.slope_limits, abs=0.003)


def test_the_seed_hardly_moves_an_interval():
    limits = np.array([line(LAST_TWO, seed=seed).slope_limits for seed in range(5)])
    assert np.ptp(limits, axis=0).max() < 0.03 * np.diff(limits).mean()


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_a_forced_line_passes_through_its_point_with_the_slope_of_least_squares(regress):
    life, amplitude = LIFE - np.log(0.5), AMPLITUDE - np.log(1.079)
    exponent = amplitude @ amplitude / (amplitude @ life) if regress == "life" else amplitude @ life / (life @ life)
    forced = line(regress=regress, through=(np.log(0.5), np.log(1.079)))
    at_the_point = forced.amplitude_estimate(0.5)
    assert forced.exponent == pytest.approx(exponent)
    assert [at_the_point.low, at_the_point.value, at_the_point.high] == pytest.approx([1.079] * 3)


def test_a_slope_that_may_be_zero_gives_no_interval():
    flat = line(life=np.log([900, 1500, 700, 2000, 800, 1900, 1000, 1700]))
    assert not flat.has_slope
    assert flat.exponent_estimate().low is None
    assert flat.amplitude_estimate().high is None


@pytest.mark.parametrize("runout", [NONE, LAST])
def test_exact_points_are_held_by_their_interval(runout):
    exact = line(runout, life=np.minimum((AMPLITUDE - np.log(0.6)) / -0.58, np.where(runout, 9, np.inf)))
    estimate = exact.exponent_estimate()
    assert estimate.low <= -0.58 <= estimate.high < estimate.low + 1e-6


@given(st.lists(st.floats(-3, 3), min_size=8, max_size=8), st.lists(st.booleans(), min_size=8, max_size=8))
def test_any_lives_give_an_ordered_interval_or_none(noise, runout):
    fitted = line(np.array(runout), life=LIFE + noise)
    for estimate in (fitted.exponent_estimate(), fitted.amplitude_estimate()) if fitted else ():
        assert estimate.low is estimate.high is None or estimate.low <= estimate.value <= estimate.high
