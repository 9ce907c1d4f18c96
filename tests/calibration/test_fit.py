"""One set of specimens: what is fitted, what is left out, and what is flagged."""

import numpy as np
import pytest

from strainfit.calibration.fit import calibrate
from strainfit.calibration.model import CONSTANT_NAMES, Calibration
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import (
    MODULUS,
    STEEL,
    TRUTH,
    Plan,
    campaign,
    changed,
    codes,
    fitted,
    holds,
    with_reversed,
)


def known(calibration):
    return {name for name, estimate in calibration.constants.items() if estimate.value is not None}


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_exact_tests_give_back_their_constants(regress):
    fit = fitted(campaign(scatter=0, stress_scatter=0), regress=regress)
    assert {name: estimate.value for name, estimate in fit.constants.items()} == pytest.approx(TRUTH)
    assert all(holds(fit.constants[name], TRUTH[name]) for name in TRUTH)
    assert [fit.compatible["K"].value, fit.compatible["n"].value] == pytest.approx([TRUTH["K"], TRUTH["n"]])
    assert STEEL.elastic_strain(fit.transition_cycles.value) == pytest.approx(
        STEEL.plastic_strain(fit.transition_cycles.value)
    )
    assert fit.valid_range == pytest.approx((300, 200_000))
    assert codes(fit) == ["no_scatter"]


def test_intervals_hold_the_truth_in_most_campaigns_with_runouts():
    plan, generator = Plan(limit=200_000), np.random.default_rng(0)
    fits = [fitted(plan.campaign(generator)) for _ in range(150)]
    for name, truth in TRUTH.items():
        assert 0.89 <= np.mean([holds(fit.constants[name], truth) for fit in fits]) < 1, name


def test_the_order_of_the_specimens_changes_nothing():
    tests = campaign(limit=150_000)
    assert fitted(tests[::-1], brief=False) == fitted(tests, brief=False)


def test_a_brief_fit_has_the_constants_of_a_full_one_which_survives_json():
    tests = campaign(limit=150_000)
    full = fitted(tests, brief=False)
    assert (fitted(tests).constants, fitted(tests).warnings) == (full.constants, full.warnings)
    assert Calibration.model_validate_json(full.model_dump_json()) == full


def test_a_runout_is_an_ordinary_point_of_the_cyclic_curve():
    tests = campaign(limit=100_000)
    fit, as_failures = fitted(tests), fitted(changed(tests, runout=False))
    assert fit.regressions["coffin_manson"].runouts == 2
    assert fit.constants["n"] == as_failures.constants["n"]
    assert fit.constants["c"].value > as_failures.constants["c"].value
    assert fit.valid_range[1] < 100_000


def test_shared_lives_leave_the_compatible_exponent_far_surer_than_b():
    fit = fitted(campaign(stress_scatter=0.001))
    width = {
        name: abs(np.log(e.high / e.low)) for name, e in {"b": fit.constants["b"], "n": fit.compatible["n"]}.items()
    }
    assert width["n"] < 0.1 * width["b"]


def test_the_cut_off_names_its_specimens_and_spares_basquin():
    tests = campaign()
    fit, uncut = fitted(tests, brief=False, min_plastic_strain=0.0007), fitted(tests)
    assert [(notice.code, notice.message[-9:]) for notice in fit.warnings] == [("below_plastic_cutoff", "S07, S08.")]
    assert fit.constants["b"] == uncut.constants["b"]
    assert fit.constants["c"] == fitted(tests[:6]).constants["c"]
    assert fit.constants["n"] == fitted(tests[:6]).constants["n"]
    assert {point.specimen for point in fit.points if point.laws == ["basquin"]} == {"S07", "S08"}


def test_a_valid_range_names_the_specimens_outside_it():
    tests = campaign()
    fit = fitted(tests, valid_range=(1000, 1e6))
    assert fit.constants == fitted(tests[2:]).constants
    assert codes(fit) == ["outside_valid_range"]
    assert "S01" in fit.warnings[0].message


@pytest.mark.parametrize(
    ("lacking", "modulus", "expected", "code"),
    [
        (["plastic_strain_amplitude"], None, {"sigma_f", "b"}, "no_modulus"),
        (["strain_amplitude", "plastic_strain_amplitude"], MODULUS, {"sigma_f", "b", "B"}, "no_strains"),
        (["strain_amplitude", "stress_amplitude"], MODULUS, {"epsilon_f", "c", "C"}, "no_stresses"),
        (["stress_amplitude"], None, {"b", "B", "epsilon_f", "c", "C"}, "no_stresses"),
        (["strain_amplitude"], None, set(CONSTANT_NAMES) - {"B"}, "no_modulus"),
        (["stress_amplitude"], MODULUS, set(CONSTANT_NAMES), "stress_derived"),
        (["cycles"], MODULUS, {"K", "n"}, "no_lives"),
        ([], None, set(CONSTANT_NAMES), "modulus_derived"),
    ],
)
def test_specimens_get_the_fits_that_their_values_allow(lacking, modulus, expected, code):
    tests = changed(campaign(scatter=0, stress_scatter=0, own_plastic=True), **dict.fromkeys(lacking))
    fit = calibrate(tests, modulus, CalibrationSettings(), seed=0)
    assert known(fit) == expected
    assert {name: fit.constants[name].value for name in expected} == pytest.approx(
        {name: TRUTH[name] for name in expected}
    )
    assert sorted(codes(fit)) == sorted([code] if lacking == ["cycles"] else [code, "no_scatter"])
    assert not fit.flagged


def test_a_modulus_far_too_low_is_pointed_out():
    fit = calibrate(campaign(), MODULUS / 2, CalibrationSettings(), seed=0)
    assert "S07, S08" in fit.warnings[0].message
    assert (fit.warnings[0].code, fit.warnings[0].severity) == ("stress_exceeds_elastic_line", "caution")


def test_a_total_range_beside_plastic_amplitudes_is_pointed_out():
    tests = campaign(own_plastic=True)
    fit = fitted([test.model_copy(update={"strain_amplitude": 2 * test.strain_amplitude}) for test in tests])
    assert codes(fit) == ["strains_do_not_add_up", "constants_depart_from_life_curve"]


def test_a_specimen_without_a_stress_is_named():
    tests = campaign()
    fit = fitted([*changed(tests[:1], stress_amplitude=None), *tests[1:]])
    assert fit.constants == fitted(tests[1:]).constants
    assert all("S01" in notice.message and notice.severity == "caution" for notice in fit.warnings)
    assert codes(fit) == ["no_stress", "no_plastic_strain"]


def test_a_specimen_without_a_life_is_named_and_stays_in_the_cyclic_curve():
    tests = campaign()
    fit = fitted([*changed(tests[:1], cycles=None), *tests[1:]])
    assert codes(fit) == ["no_life"]
    assert "is known: S01. Add the missing lives." in fit.warnings[0].message
    assert (fit.constants["c"], fit.constants["n"]) == (fitted(tests[1:]).constants["c"], fitted(tests).constants["n"])


def test_a_requested_life_that_cannot_be_computed_gives_a_warning():
    tests = changed(campaign(), strain_amplitude=None)
    assert "no_life_at_strain" in codes(fitted(tests, strain_amplitudes=(0.005,)))
    assert "no_life_at_strain" not in codes(fitted(tests))


@pytest.mark.parametrize(
    ("tests", "code"),
    [
        ([], "no_lives"),
        (campaign()[1:3], "too_few_points"),
        (campaign(specimens=6, levels=1), "too_few_levels"),
        (changed(campaign(), stress_amplitude=300.0, cycles=1000.0), "degenerate_points"),
    ],
)
def test_too_few_or_degenerate_points_give_null_with_the_reason(tests, code):
    fit = fitted(tests, brief=False)
    assert known(fit) == set()
    assert code in codes(fit)


def test_runouts_alone_give_only_the_cyclic_curve():
    fit = fitted(campaign(limit=50), brief=False)
    assert known(fit) == {"K", "n"}
    assert fit.flagged
    assert fit.valid_range is None


def test_two_levels_are_flagged_even_if_the_controller_missed_them_a_little():
    amplitudes = np.repeat([0.01, 0.003], 3) * [0.99, 1, 1.01, 0.99, 1, 1.01]
    fit = fitted(Plan().campaign(np.random.default_rng(0), amplitudes), brief=False)
    assert (fit.flagged, codes(fit), fit.valid_laws) == (True, ["too_few_levels"], [])
    assert holds(fit.constants["c"], STEEL.c)


def test_a_rising_basquin_line_is_shown_and_flagged():
    tests = campaign(own_plastic=True)
    fit = fitted([test.model_copy(update={"stress_amplitude": 40 * test.cycles**0.1}) for test in tests], brief=False)
    assert fit.constants["b"].value == pytest.approx(0.1)
    assert fit.flagged
    assert "b_not_negative" in codes(fit)
    assert (fit.compatible, fit.transition_cycles.value, list(fit.bands)) == ({}, None, ["plastic", "total"])
    assert "sigma_f" not in fit.design.constants


@pytest.mark.parametrize(
    ("column", "expected"),
    [("cycles", ["b_not_negative", "c_not_negative"]), ("stress_amplitude", ["b_not_negative", "n_not_positive"])],
)
def test_a_column_in_reverse_order_gives_exponents_of_the_wrong_sign(column, expected):
    fit = fitted(with_reversed(campaign(own_plastic=True), column))
    assert [notice.code for notice in fit.warnings if notice.severity == "critical"] == expected


def test_lives_that_hardly_depend_on_strain_have_no_interval():
    fit = fitted(campaign(lives=(1000, 2500), scatter=0.5))
    assert fit.constants["c"].low is None
    assert fit.flagged
    assert "slope_not_significant" in codes(fit)


def test_a_high_cycle_series_keeps_its_basquin_line_unflagged():
    fit = fitted(campaign(lives=(3e6, 3e9), stress_scatter=0))
    assert (known(fit), fit.flagged) == ({"sigma_f", "b", "B"}, False)
    assert ("too_few_points", "caution") in [(notice.code, notice.severity) for notice in fit.warnings]


def test_the_sensitivity_is_that_of_refitting():
    tests = campaign(lives=(300, 1e6), stress_scatter=0.01)
    fit = fitted(tests, brief=False)
    direction, uncut, cut = fit.sensitivity
    assert direction.constants == fitted(tests, regress="amplitude").constants
    assert cut.constants == fitted(tests, min_plastic_strain=0.0005).constants
    assert cut.changes["c"] == pytest.approx(cut.constants["c"].value / fit.constants["c"].value - 1)
    assert uncut.life_factor == 1 < cut.life_factor


def test_elastic_load_controlled_tests_get_no_caution_about_plastic_strain():
    tests = [test.model_copy(update={"control": "load"}) for test in campaign(lives=(3e6, 3e9), stress_scatter=0)]
    assert {notice.severity for notice in fitted(tests).warnings if notice.code == "too_few_points"} == {"note"}
