"""Bands, tolerance limits, the design curve and the advice, against the exact results for a straight line."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from strainfit.calibration.design.bands import BAND_POINTS
from strainfit.calibration.uncertainty.distribution import Uncertainty
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import DesignSettings
from tests.calibration.campaigns import MODULUS, STEEL, Plan, campaign, codes, fitted, holds


def columns(band):
    rows = [(p.amplitude, p.cycles.low, p.cycles.high, p.prediction_low, p.prediction_high, p.design) for p in band]
    return np.log(rows).T


@pytest.mark.parametrize("curve", ["elastic", "plastic"])
@pytest.mark.parametrize(("reliability", "confidence"), [(0.9, 0.9), (0.99, 0.95)])
def test_the_bands_of_a_line_are_the_textbook_ones(curve, reliability, confidence):
    fit = fitted(campaign(), brief=False, design={"reliability": reliability, "confidence": confidence})
    x = np.log([getattr(point, f"{curve}_strain_amplitude") for point in fit.points])
    regression = sm.OLS(np.log([point.cycles for point in fit.points]), sm.add_constant(x)).fit()
    amplitudes, *limits, design = columns(fit.bands[curve])
    exact = regression.get_prediction(sm.add_constant(amplitudes))
    scatter = np.sqrt(regression.scale)
    factor = stats.nct.ppf(confidence, regression.df_resid, stats.norm.ppf(reliability) * scatter / exact.se_mean)
    assert np.array(limits) == pytest.approx(
        np.hstack([exact.conf_int(), exact.conf_int(obs=True)]).T, abs=0.15 * scatter
    )
    assert design == pytest.approx(exact.predicted_mean - factor * exact.se_mean, abs=0.1 * scatter)


@pytest.mark.parametrize("seed", range(4))
def test_the_design_constants_follow_the_tolerance_limit_on_its_safe_side(seed):
    fit = fitted(campaign(seed, limit=200_000), brief=False)
    median = np.geomspace(*fit.life_curve.cycles(fit.valid_strain_range[::-1]), BAND_POINTS)
    amplitudes, limits = fit.life_curve.amplitude(median), fit.life_curve.limit("design", median)
    curve = StrainLife(MODULUS, *(fit.design.constants[name] for name in ("sigma_f", "b", "epsilon_f", "c")))
    shortfalls = limits / curve.cycles(amplitudes)
    assert (shortfalls.min(), shortfalls.max()) == pytest.approx((1, fit.design.largest_shortfall))
    # No other curve with the same K' and n' is closer.
    others = [np.ptp(np.log(limits / median**q)) for q in np.linspace(0.5, 1.5, 201)]
    assert np.log(fit.design.largest_shortfall) <= min(others) + 1e-4
    assert fit.design.valid_range == pytest.approx(curve.cycles(amplitudes[[0, -1]]))
    assert pytest.approx(fit.compatible["K"].value) == curve.compatible_curve().K


def test_a_design_curve_may_be_named_in_per_cent():
    assert DesignSettings(reliability=97.7, confidence=0.95).label == "R97.7C95"


def test_a_life_beyond_the_tested_strains_is_given_with_a_warning():
    fit = fitted(campaign(), strain_amplitudes=(0.005, 0.001))
    assert all(holds(point.cycles, STEEL.cycles(point.amplitude)) for point in fit.lives)
    assert codes(fit) == ["extrapolation"]
    assert "0.001 " in fit.warnings[0].message


def test_stored_uncertainty_draws_the_intervals_of_the_constants():
    fit = fitted(campaign(limit=150_000, stress_scatter=0.005))
    draws = Uncertainty.model_validate_json(fit.uncertainty.model_dump_json()).draws(4096)
    assert list(draws) == ["sigma_f", "b", "epsilon_f", "c", "K", "n"]
    for name, values in draws.items():
        low, high = fit.constants[name].low, fit.constants[name].high
        assert np.quantile(values, [0.025, 0.975]) == pytest.approx([low, high], abs=0.08 * (high - low)), name
    assert np.corrcoef(draws["b"], draws["c"])[0, 1] > 0.9


def test_an_uncertainty_that_cannot_be_drawn_is_refused():
    stored = fitted(campaign()).uncertainty.model_dump()
    with pytest.raises(ValueError, match="two rows and two columns"):
        Uncertainty.model_validate(stored | {"correlation": [[1.0]]})


@pytest.mark.parametrize(("crowded", "lonely"), [(300, 200_000), (200_000, 300)])
def test_the_next_test_goes_to_the_end_that_has_the_fewest(crowded, lonely):
    amplitudes = STEEL.strain([crowded] * 5 + [8000, lonely])
    advice = fitted(Plan().campaign(np.random.default_rng(0), amplitudes), brief=False).next_tests
    assert abs(np.log(advice.plan[0].cycles / lonely)) < abs(np.log(crowded / lonely)) / 3
    assert advice.margin > advice.plan[0].margin > advice.plan[1].margin > advice.plan[2].margin > 1
    assert advice.plan[0].narrowing == max(option.narrowing for option in advice.options)
