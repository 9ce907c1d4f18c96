import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import strainfit as api
from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.mean_stress.walker import StressTests, fit_walker
from strainfit.calibration.specimens import gather_specimens
from strainfit.cards.from_fit import card_of_fit
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.report.figures.mean_stress import collapse_figure
from tests.calibration.campaigns import campaign, changed, codes, fitted, holds
from tests.calibration.mean_stress.ratio_campaigns import MODULUS, PLANS, STEEL, THREE_RATIOS, RatioPlan

# Simulated at R = 0.1 by Smith-Watson-Topper, with σf' = 950 MPa and b = −0.09.
ONE_RATIO = "stress_amplitude,R,cycles\n" + "".join(
    f"{stress},0.1,{cycles}\n"
    for stress, lives in {300: (1981, 3459), 270: (8086, 8116), 240: (22909, 17644), 210: (118168, 116588)}.items()
    for cycles in lives
)


def simulated(plan, seed=0):
    return PLANS.get(plan, plan).campaign(np.random.default_rng(seed))


def gathered(tests, **settings):
    return gather_specimens(tests, MODULUS, CalibrationSettings(**settings))


def card_of(fit):
    return card_of_fit(fit, Material(modulus=MODULUS), [], {})


def test_one_ratio_is_converted_by_swt_and_is_on_the_card(strainfit, tmp_path):
    (table := tmp_path / "r01.csv").write_text(ONE_RATIO)
    (group,) = strainfit.json("fit", table, "--modulus", MODULUS, "--card", tmp_path / "card.json")["groups"]
    effect, sigma_f = group["mean_stress"], group["constants"]["sigma_f"]
    assert (effect["stress_ratio"], effect["rule"], effect["source"], effect["ranking"]) == (0.1, "swt", "assumed", [])
    assert effect["sigma_f_as_tested"]["value"] == pytest.approx(680, abs=0.5)
    assert (
        sigma_f["value"] == pytest.approx(680 * np.sqrt(2 / 0.9), rel=1e-3) and sigma_f["low"] < 950 < sigma_f["high"]
    )
    (message,) = [each["message"] for each in group["warnings"] if each["code"] == "mean_stress_rule_assumed"]
    assert "R = 0.1" in message and "Smith, Watson and Topper" in message
    card = api.load_card(tmp_path / "card.json")
    assert (card.tested_stress_ratios, card.stress_ratio, card.walker_gamma) == ((0.1, 0.1), -1, 0.5)


@pytest.mark.parametrize("gamma", [None, 0.8])
def test_the_life_at_the_only_tested_ratio_does_not_depend_on_the_exponent(gamma):
    tests = simulated(RatioPlan((0.1,), 8))
    slope, height = np.polyfit(*np.log([[test.stress_amplitude, test.cycles] for test in tests]).T, 1)
    life = api.life(card_of(fitted(tests, walker_gamma=gamma)), stress_amplitude=220, stress_ratio=0.1)
    assert life.cycles == pytest.approx(np.exp(height) * 220**slope, rel=1e-6)


def test_the_exponent_and_its_interval_are_those_of_multiple_regression():
    tests = simulated("2 ratios, 12 tests")
    stress, mean, cycles = np.array([[test.stress_amplitude, test.mean_stress, test.cycles] for test in tests]).T
    plane = sm.OLS(np.log(cycles), sm.add_constant(np.log([stress, stress + mean]).T)).fit()
    height, of_amplitude, of_maximum = plane.params
    fit = fitted(tests)
    gamma, b = fit.mean_stress.walker_gamma, 1 / (of_amplitude + of_maximum)
    assert gamma.value == pytest.approx(of_amplitude * b) and fit.value("b") == pytest.approx(b)
    assert fit.value("sigma_f") == pytest.approx(np.exp(-b * (height + np.log(2))))
    for end in (gamma.low, gamma.high):  # at each end of Fieller's interval, the t test has p = 0.05
        assert plane.t_test([0, 1 - end, -end]).pvalue == pytest.approx(0.05, abs=0.005)
    low, high = plane.t_test([0, 1, 1]).conf_int()[0]
    assert [fit.constants["b"].low, fit.constants["b"].high] == pytest.approx([1 / high, 1 / low], rel=0.005)
    assert codes(fit).count("mean_stress_converted") == 1 and fit.mean_stress.ranking[-1].rule == "none"


def test_the_band_at_full_reversal_includes_the_error_of_the_exponent():
    tests = simulated("no test at R = -1")
    free = fitted(tests)
    fixed = fitted(tests, walker_gamma=free.mean_stress.walker_gamma.value)
    wide, narrow = (fit.life_curve.points([350])[0] for fit in (free, fixed))
    assert wide.cycles.value == pytest.approx(narrow.cycles.value) and wide.design < narrow.design
    assert np.log(wide.cycles.high / wide.cycles.low) > 1.5 * np.log(narrow.cycles.high / narrow.cycles.low)
    assert card_of(free).intervals["walker_gamma"] == free.mean_stress.walker_gamma


def test_strain_controlled_tests_give_all_constants_and_their_own_lives():
    exact = [
        test.model_copy(update={"stress_amplitude": float(STEEL.compatible_curve().stress(test.strain_amplitude))})
        for test in simulated(RatioPlan((-1, -0.4, 0), lives=(500, 2e5), has_strain=True, scatter=1e-4))
    ]
    fit = fitted(exact)
    for name in ("sigma_f", "b", "epsilon_f", "c"):
        assert fit.value(name) == pytest.approx(getattr(STEEL, name), rel=0.002)
    strain, mean, cycles = np.array([[test.strain_amplitude, test.mean_stress, test.cycles] for test in exact]).T
    assert api.life(card_of(fit), strain, mean_stress=mean, intervals=False).cycles == pytest.approx(cycles, rel=0.01)


def test_the_cyclic_curve_keeps_the_measured_amplitudes():
    tests = simulated("strain control")
    settings = {"errors": {"load_cell": 0.02}}
    converted, plain = fitted(tests, **settings), fitted(changed(tests, mean_stress=None), **settings)
    assert converted.mean_stress and plain.mean_stress is None
    for name in ("K", "n"):
        assert converted.constants[name].model_dump() == pytest.approx(plain.constants[name].model_dump())
    assert "mean_stress" not in codes(diagnose(tests, converted, CalibrationSettings()))


@pytest.mark.parametrize(
    ("fractions", "facts", "is_converted"),
    [
        ([0.02, -0.05, 0.15, 0.3], {}, False),
        ([0.3] * 8, {"strain_ratio": -1.0}, False),  # a metal that is stronger in tension
        ([0.3] * 8, {"mean_strain": 0.0}, False),
        ([0.09] * 8, {"control": "load"}, False),
        ([0.15] * 8, {"control": "load"}, True),
        ([0.15] * 8, {"strain_ratio": 0.0}, True),
        ([0.3] * 4, {}, True),
        ([1.0], {}, True),
        ([-1.2] * 8, {}, False),  # no tension
    ],
)
def test_only_intended_mean_stresses_are_converted(fractions, facts, is_converted):
    tests = [
        test.model_copy(update={"mean_stress": fraction * test.stress_amplitude} | facts)
        for test, fraction in zip(campaign(), [*fractions, *[0] * 8], strict=False)
    ]
    specimens = gathered(tests)
    assert (specimens.conversion is not None) == is_converted
    assert is_converted or np.array_equal(specimens.stress, gathered(campaign()).stress)


def test_the_real_fully_reversed_series_is_not_converted(reference_data):
    (group,) = api.fit(reference_data / "tables" / "sae1045.csv", modulus=202_000, full=False).groups
    assert group.mean_stress is None


def test_the_exponent_of_7075(reference_data):
    table = pd.read_csv(reference_data / "tables" / "al7075_mean_stress.csv")
    long = table[(table.cycles > 1000) & (table.runout == 0) & (table.mean_stress > -50)]
    z = np.log1p(long.mean_stress / long.stress_amplitude).to_numpy()
    tests = StressTests(np.log(long.stress_amplitude.to_numpy()), z, np.log(long.cycles.to_numpy()), z < -9)
    assert fit_walker(tests).gamma.value == pytest.approx(0.47, abs=0.005)
    (group,) = api.fit(table, modulus=71_700, full=False).groups
    effect = group.mean_stress
    assert holds(effect.walker_gamma, 0.47) and [each.rule for each in effect.ranking[2:]] == ["morrow", "none"]
    # Zhao and Jiang report that SWT fails at large compressive means.
    assert "compressive_mean_stress" in codes(group) and effect.ranking[0].compressive_bias > 10
    assert sorted(effect.left_out) == sorted(table.specimen[table.mean_stress < -90])


@pytest.mark.parametrize("name", ["a third are runouts", "fatigue limit", "curved, staggered lives"])
def test_the_interval_covers_the_exponent(name):
    gammas = [gathered(simulated(name, seed)).conversion.gamma for seed in range(40)]
    assert sum(holds(gamma, PLANS[name].gamma) for gamma in gammas) >= 34


def test_the_fatigue_limit_holds_at_full_reversal():
    assert holds(gathered(simulated("fatigue limit")).limit.stress_amplitude, 260)
    fit = fitted(simulated(RatioPlan((0,), 20, gamma=0.5, lives=(1e4, 5e6), limit=260, stop=1e7)))
    assert holds(fit.fatigue_limit.stress_amplitude, 260)
    assert holds(fit.mean_stress.fatigue_limit_as_tested, 260 / np.sqrt(2))


def test_one_mean_stress_for_all_amplitudes_does_not_determine_the_exponent():
    effect = fitted(changed(simulated(RatioPlan((0.1,), 10)), mean_stress=200)).mean_stress
    assert (effect.source, effect.stress_ratio, effect.walker_gamma.low) == ("assumed", None, None)


def test_compressive_tests_are_left_out_only_if_they_differ():
    other = fitted(simulated("another γ in compression"))
    assert "compressive_mean_stress" in codes(other) and holds(other.mean_stress.walker_gamma, 0.45)
    assert gathered(simulated(RatioPlan((-1, 0.1, -4)))).not_converted.sum() == 0


def test_a_better_rule_and_a_contradicted_exponent_get_a_warning():
    morrow = fitted(simulated(RatioPlan(THREE_RATIOS, 10, lives=(1e3, 2e6), rule="morrow")))
    assert morrow.mean_stress.ranking[0].rule == "morrow" and "walker_fits_poorly" in codes(morrow)
    assert "walker_fits_poorly" in codes(fitted(simulated("2 ratios, 12 tests"), walker_gamma=0.3))
    longer = fitted(simulated(RatioPlan(gamma=1.3)))  # as if the maximum stress were given as the amplitude
    assert longer.mean_stress.walker_gamma.value == 1 and "walker_fits_poorly" in codes(longer)


def test_tests_that_cannot_be_converted_are_named():
    odd = [
        Observation(specimen="compressed", stress_amplitude=300, mean_stress=-400, cycles=5e6),
        Observation(specimen="blank", stress_amplitude=400, cycles=7000),
    ]
    fit = fitted(simulated("2 ratios, 12 tests") + odd)
    messages = {notice.code: notice.message for notice in fit.warnings}
    assert "compressed" in messages["mean_stress_left_out"] and "blank" in messages["mean_stress_missing"]
    assert fit.regressions["basquin"].specimens == 13 and "no_stress" not in messages
    assert "mean_stress_missing" in codes(fitted(changed(campaign(), strain_ratio=0.0)))


def test_the_figure_brings_the_ratios_onto_one_line():
    fit = fitted(simulated(RatioPlan(THREE_RATIOS, scatter=1e-4)), brief=False)
    before, after = ({line.get_label(): line.get_xydata() for line in axes.lines} for axes in collapse_figure(fit).axes)
    for label, factor in {"R = −1": 1, "R = 0.1": (2 / 0.9) ** 0.35, "R = 0.5": 4**0.35}.items():
        assert after[label][:, 1] == pytest.approx(STEEL.stress_amplitude(after[label][:, 0]), rel=1e-3)
        assert after[label][:, 1] == pytest.approx(factor * before[label][:, 1], rel=1e-3)


@pytest.mark.parametrize("load", [{"mean_stress": 150.0}, {"stress_ratio": 0.1}, {"mean_stress": 0.0}])
def test_a_mean_stress_beside_total_strain_alone_gets_a_caution(load):
    lives = {0.008: 800, 0.005: 3000, 0.003: 17_000, 0.002: 80_000}
    tests = [Observation(specimen=f"S{life}", strain_amplitude=e, cycles=life, **load) for e, life in lives.items()]
    assert ("mean_stress" in codes(fitted(tests))) == any(load.values())
