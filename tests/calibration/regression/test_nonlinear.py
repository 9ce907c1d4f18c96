"""The nonlinear fit of total strain, against an independent optimiser."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import least_squares, minimize

from strainfit.laws.strain_life import StrainLife
from tests.calibration.campaigns import MODULUS, TRUTH, campaign, changed, codes, fitted, holds, with_reversed

NAMES = ("sigma_f", "b", "epsilon_f", "c")


def total_strain_only(**plan):
    wide = {"specimens": 16, "levels": 8, "lives": (30, 1e7), "scatter": 0.05}
    return changed(campaign(**wide | plan), stress_amplitude=None)


def residuals(tests, log_sigma_f, b, log_epsilon_f, c):
    curve = StrainLife(MODULUS, np.exp(log_sigma_f), b, np.exp(log_epsilon_f), c)
    return np.log([test.cycles for test in tests] / curve.cycles([test.strain_amplitude for test in tests]))


def parameters(fit):
    sigma_f, b, epsilon_f, c = (fit.constants[name].value for name in NAMES)
    return np.array([np.log(sigma_f), b, np.log(epsilon_f), c])


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_exact_total_strains_give_back_the_four_constants(regress):
    fit = fitted(total_strain_only(scatter=0), regress=regress)
    assert [fit.constants[name].value for name in (*NAMES, "B", "C")] == pytest.approx(
        [TRUTH[name] for name in (*NAMES, "B", "C")], rel=1e-4
    )
    assert (fit.method, fit.constants["K"].value) == ("total_strain", None)
    assert codes(fit) == ["no_scatter", "total_strain_only"]


def test_an_interval_ends_where_the_f_test_rejects():
    tests = total_strain_only()
    fit = fitted(tests)
    best = parameters(fit)
    least = np.sum(residuals(tests, *best) ** 2)
    for end in (fit.constants["c"].low, fit.constants["c"].high):
        rest = least_squares(lambda free, c=end: residuals(tests, *free, c), best[:3], x_scale=[1, 0.1, 1])
        assert (2 * rest.cost - least) / (least / 12) == pytest.approx(stats.f.ppf(0.95, 1, 12), rel=0.01)
    assert all(holds(fit.constants[name], TRUTH[name]) for name in NAMES)
    assert fit.direct.correlations["sigma_f, b"] < -0.9


def test_runouts_enter_as_bounds():
    tests = total_strain_only(limit=1e7)
    runout = np.array([test.runout for test in tests])
    best = parameters(fitted(tests))

    def misfit(free):
        excess = residuals(tests, *free[:4]) / np.exp(free[4])
        return -np.where(runout, stats.norm.logsf(excess), stats.norm.logpdf(excess) - free[4]).sum()

    assert runout.any()
    assert minimize(misfit, [*best, -2], method="Nelder-Mead").x[:4] == pytest.approx(best, abs=2e-3)


def test_separable_terms_get_a_band_and_a_design_curve():
    fit = fitted(total_strain_only(), brief=False)
    assert list(fit.bands) == ["total"]
    assert all(point.design < point.cycles.low < point.cycles.value for point in fit.bands["total"][3:-3])
    assert fit.design.label == "R90C90"


@pytest.mark.parametrize("seed", range(3))
def test_a_short_range_cannot_separate_the_terms(seed):
    fit = fitted(total_strain_only(seed=seed, lives=(100, 3000), scatter=0.15))
    assert fit.flagged
    assert "constants_not_separable" in codes(fit)
    assert fit.uncertainty is None


def test_a_fatigue_limit_puts_b_on_its_bound_and_says_so():
    tests = total_strain_only(scatter=0)
    fit = fitted([test.model_copy(update={"strain_amplitude": 0.002 + 0.5 * test.cycles**-0.6}) for test in tests[:12]])
    assert fit.direct.on_bounds == ["b"]
    assert "b reached the limit" in fit.warnings[-1].message
    assert fit.constants["c"].low is None


def test_three_levels_cannot_carry_four_constants():
    fit = fitted(total_strain_only(specimens=9, levels=3))
    assert (fit.constants["c"].value, fit.flagged) == (None, True)
    assert "too_few_levels" in codes(fit)


def test_four_failures_cannot_carry_four_constants():
    fit = fitted(total_strain_only(specimens=4, levels=4))
    assert (codes(fit.direct), fit.flagged) == (["too_few_points"], True)
    assert "too_few_points" not in codes(fitted(total_strain_only(specimens=5, levels=5)))


def test_lives_that_rise_with_strain_give_no_curve():
    fit = fitted(with_reversed(total_strain_only(), "cycles"))
    assert (codes(fit.direct), fit.flagged, fit.constants["c"].value) == (["life_not_falling"], True, None)


def test_beside_the_regressions_its_trouble_does_not_flag_them():
    fit = fitted(campaign(specimens=6), brief=False)
    assert (codes(fit.direct), fit.flagged) == (["too_few_levels"], False)
