"""The life curve on simulated campaigns, against the truth and against the exact results for a straight line."""

import numpy as np
import pytest
import statsmodels.api as sm

from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.life_curve.model import LIMITS, LifeCurve
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, STEEL, campaign, changed, codes, fitted, holds, with_reversed

LIVES = np.array([500, 8000, 100_000])
GROWING = {"specimens": 40, "levels": 5, "scatter": 0.06, "long_scatter": 0.4}


def finds_the_true_lives(fit, lives=LIVES):
    points = fit.life_curve.points(STEEL.strain(lives))
    return all(holds(point.cycles, life) for point, life in zip(points, lives, strict=True))


def width(point):
    return np.log10(point.prediction_high / point.prediction_low)


def test_valid_constants_are_the_median_of_the_life_curve():
    fit = fitted(campaign(specimens=15))
    sigma_f, b, epsilon_f, c = (fit.value(name) for name in ("sigma_f", "b", "epsilon_f", "c"))
    strains = sigma_f / fit.modulus * (2 * LIVES) ** b + epsilon_f * (2 * LIVES) ** c
    assert fit.life_curve.from_constants
    assert fit.life_curve.cycles(strains) == pytest.approx(LIVES)


def test_total_strain_alone_gives_a_life_curve_but_no_stress():
    fit = fitted(changed(campaign(), stress_amplitude=None), brief=False)
    assert fit.flagged and not fit.life_curve.from_constants
    assert finds_the_true_lives(fit)
    assert "sigma_f" not in fit.life_curve.constants(fit.modulus) | fit.design.constants
    assert fit.next_tests.plan


def test_a_flat_stress_flags_basquins_law_and_leaves_the_life_curve():
    lives, tests = np.array([300, 1500, 8000]), campaign(specimens=15, lives=(200, 10_000), own_plastic=True)
    flat = [changed([test], strain_amplitude=250 / MODULUS + test.plastic_strain_amplitude)[0] for test in tests]
    fit = fitted(changed(flat, stress_amplitude=250.0, plastic_strain_amplitude=None), brief=False)
    assert fit.flagged and fit.valid_laws == ["coffin_manson"]
    points = fit.life_curve.points(250 / MODULUS + STEEL.plastic_strain(lives))
    assert all(holds(point.cycles, life) for point, life in zip(points, lives, strict=True))
    assert fit.bands["total"][0].design < fit.bands["total"][0].cycles.low


def test_fully_elastic_tests_give_a_life_curve():
    lives = np.array([3e7, 1e9])
    fit = fitted(campaign(specimens=15, lives=(1e7, 3e9)))
    assert fit.value("c") is None
    assert finds_the_true_lives(fit, lives)


def test_four_tests_of_a_short_lived_metal_are_not_pulled_towards_typical_metals():
    tests = changed(campaign(specimens=4, lives=(3000, 30_000), scatter=0.2), stress_amplitude=None)
    weak = [test.model_copy(update={"cycles": test.cycles / 30}) for test in tests]
    (usual,), (short,) = (fitted(each, strain_amplitudes=[float(STEEL.strain(10_000))]).lives for each in (tests, weak))
    assert usual.cycles.value / short.cycles.value == pytest.approx(30, rel=0.1)
    assert width(short) < 2


def test_the_bands_of_a_line_with_constant_scatter_are_close_to_the_textbook_ones():
    tests = changed(campaign(3, specimens=60, levels=6, stress_scatter=0), strain_amplitude=None)
    x = np.log([test.stress_amplitude for test in tests])
    line = sm.OLS(np.log([test.cycles for test in tests]), sm.add_constant(x)).fit()
    exact = line.get_prediction(sm.add_constant(np.unique(x)))
    points = fitted(tests).life_curve.points(np.exp(np.unique(x)))
    limits = np.log([(p.cycles.low, p.cycles.high, p.prediction_low, p.prediction_high) for p in points])
    textbook = np.hstack([exact.conf_int(), exact.conf_int(obs=True)])
    assert limits == pytest.approx(textbook, abs=0.15 * np.sqrt(line.scale))


def test_scatter_that_grows_with_life_widens_the_band_at_long_lives():
    curve = fitted(campaign(**GROWING)).life_curve
    short, long = curve.points(STEEL.strain([300, 200_000]))
    assert curve.scatter_grows
    assert curve.scatter == pytest.approx((0.06, 0.4), rel=0.4)
    assert width(long) > 3 * width(short)


def test_long_lives_are_no_outliers_where_the_scatter_grows_but_a_short_life_is():
    def outliers(tests):
        found = diagnose(tests, fitted(tests), CalibrationSettings())
        return {entry.specimen for entry in found.influential if entry.outlier and entry.law != "ramberg_osgood"}

    def with_factor(tests, row, factor):
        life = factor * float(STEEL.cycles(tests[row].strain_amplitude))
        return [*changed([tests.pop(row)], cycles=life), *tests]

    # A factor of 8 is 2.3 standard deviations at the longest life, and a factor of 5 is 12 at the shortest.
    assert outliers(with_factor(campaign(**GROWING), -1, 8)) == set()
    assert outliers(with_factor(campaign(**GROWING), 0, 1 / 5)) == {"S01"}


@pytest.mark.parametrize("plan", [{}, {"limit": 150_000}, GROWING])
def test_the_limits_are_in_order_and_rise_with_the_median_far_beyond_the_tests(plan):
    curve, median = fitted(campaign(**plan)).life_curve, np.geomspace(1, 1e10, 60)
    limit = {name: curve.limit(name, median) for name in LIMITS}
    ordered = [limit["prediction_low"], limit["low"], median, limit["high"], limit["prediction_high"]]
    assert np.all(np.diff(ordered, axis=0) >= 0) and np.all(limit["design"] < median)
    assert np.all(np.diff(list(limit.values()), axis=1) >= 0)


def test_each_band_is_centred_on_the_printed_median():
    for point in fitted(campaign(specimens=15), brief=False).bands["total"]:
        centre = np.sqrt(point.prediction_low * point.prediction_high)
        assert abs(np.log10(centre / point.cycles.value)) < 0.06 * width(point)


def test_constants_that_miss_the_lives_give_way_to_the_life_curve():
    # The total strains are ranges, so the constants, which follow the two parts, predict far too short lives.
    tests = campaign(specimens=15, own_plastic=True)
    fit = fitted(
        [test.model_copy(update={"strain_amplitude": 2 * test.strain_amplitude}) for test in tests], brief=False
    )
    assert "constants_depart_from_life_curve" in codes(fit)
    errors = [np.log10(fit.life_curve.cycles(point.strain_amplitude) / point.cycles) for point in fit.points]
    assert np.sqrt(np.mean(np.square(errors))) < 0.15  # the simulated scatter


@pytest.mark.parametrize(
    "tests",
    [
        with_reversed(campaign(), "cycles"),
        changed(campaign(), cycles=1000.0),
        campaign(specimens=6, levels=1),
        campaign()[1:3],
        campaign(limit=50),
    ],
    ids=["rising", "constant", "one level", "two tests", "runouts"],
)
def test_there_is_no_life_curve_unless_life_falls_with_amplitude(tests):
    fit = fitted(tests, brief=False)
    assert (fit.life_curve, fit.design, fit.next_tests) == (None, None, None)


def test_the_curve_does_not_depend_on_the_order_of_the_tests_and_can_be_stored():
    tests = campaign(limit=150_000)
    curve = fitted(tests).life_curve
    assert fitted(tests[::-1]).life_curve == curve == LifeCurve.model_validate_json(curve.model_dump_json())


def test_a_stored_table_of_unequal_columns_is_refused():
    stored = fitted(campaign()).life_curve.model_dump()
    stored["table"]["low"].pop()
    with pytest.raises(ValueError, match="same length"):
        LifeCurve.model_validate(stored)


def strain_tests(lives):
    return [Observation(specimen=f"S{strain}", strain_amplitude=strain, cycles=life) for strain, life in lives.items()]


def test_four_lives_that_fall_along_a_sharp_bend_give_a_life_curve():
    # The correlation alone is not significant, but only 1 of the 24 orders of four lives falls throughout.
    fit = fitted(strain_tests({0.003: 90_000, 0.0035: 4000, 0.004: 1100, 0.008: 700}))
    assert fit.life_curve and "no_life_curve" not in codes(fit)


def test_total_strain_without_a_falling_life_says_why_there_is_no_curve():
    fit = fitted(strain_tests({0.003: 900, 0.004: 7000, 0.006: 2000, 0.008: 1100, 0.01: 1500}))
    assert fit.life_curve is None and "no_life_curve" in codes(fit)


def test_the_shape_of_a_rejected_line_gets_no_warning_beside_a_usable_life_curve():
    tests = campaign(specimens=15, levels=5, lives=(200, 10_000), own_plastic=True)
    levels = sorted({round(test.strain_amplitude, 4) for test in tests})
    stresses = dict(zip(levels, (250.0, 253.0, 248.0, 254.0, 252.0), strict=True))
    flat = [changed([test], stress_amplitude=stresses[round(test.strain_amplitude, 4)])[0] for test in tests]
    fit = fitted(flat)
    checks = diagnose(flat, fit, CalibrationSettings())
    assert fit.life_curve and not fit.can_use("basquin")
    assert next(check for check in checks.laws if check.law == "basquin").lack_of_fit_p < 0.001
    assert not {"lack_of_fit", "curvature"} & set(codes(checks))
