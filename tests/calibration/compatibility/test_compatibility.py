import numpy as np
import pytest

from strainfit.calibration.compatibility.check import check_compatibility
from strainfit.calibration.compatibility.ratios import compatibility_ratios
from strainfit.calibration.compatibility.three_d import fit_3d
from strainfit.calibration.fit import calibrate
from strainfit.calibration.specimens import gather_specimens
from strainfit.core.models import Estimate
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, TRUTH, campaign, holds
from tests.calibration.diagnostics.faults import changed

SETTINGS = CalibrationSettings()


def aisi_4340(c, biaxiality=0.0):
    """Durán et al. (2018), Table 1 and Eqs. 14, 17 and 26."""
    q = np.sqrt(biaxiality**2 - biaxiality + 1)
    modulus, factor = 207_000 / (1 - biaxiality / 3), 1 - biaxiality / 2
    strain_life = StrainLife(modulus, 1758 / q, -0.0977, 2.12 * factor / q, c)
    return strain_life, RambergOsgood(modulus, 1655 / (factor**0.131 * q ** (1 - 0.131)), 0.131)


@pytest.mark.parametrize(
    ("c", "compatible_stress", "cycles", "plastic", "least"),
    [(-0.774, 837.43, 989.6, 1.694, 0.987), (-0.744, 814.71, 1311.4, 0.710, 0.963)],
)
def test_the_ratios_of_aisi_4340(c, compatible_stress, cycles, plastic, least):
    ratios = compatibility_ratios(*aisi_4340(c), [0.01, 0.0005])
    assert (ratios.fitted_stress[0], ratios.compatible_stress[0]) == pytest.approx(
        (845.17, compatible_stress), abs=0.01
    )
    assert ratios.cycles[0] == pytest.approx(cycles, abs=0.05)
    assert ratios.elastic[0] == pytest.approx(845.17 / compatible_stress, abs=1e-4)
    assert ratios.plastic[1] == pytest.approx(plastic, abs=5e-4)
    everywhere = compatibility_ratios(*aisi_4340(c, np.linspace(-1, 1, 21)[:, None]), np.geomspace(1e-4, 0.01, 40))
    assert everywhere.stress.min() == pytest.approx(least, abs=5e-4)


def test_compatible_constants_give_ratios_of_one():
    strain_life, _ = aisi_4340(-0.774)
    ratios = compatibility_ratios(strain_life, strain_life.compatible_curve(), np.geomspace(1e-3, 0.05, 9))
    assert np.array([ratios.elastic, ratios.plastic, ratios.stress]) == pytest.approx(1)


def fitted(tests):
    return calibrate(tests, MODULUS, SETTINGS, seed=0, brief=True)


def test_the_constants_of_a_compatible_steel_can_replace_the_fitted_ones():
    tests = campaign(specimens=15)
    found = check_compatibility(fitted(tests))
    assert (found.stands_in, found.warnings) == (True, [])
    assert "can replace" in found.statement
    strains = [one.strain_amplitude for one in tests]
    assert [found.ratios[place].strain_amplitude for place in (0, -1)] == pytest.approx([min(strains), max(strains)])
    assert all(holds(point.stress, 1) and holds(point.plastic, 1) for point in found.ratios)


def test_a_cyclic_curve_that_lies_ten_per_cent_higher_is_incompatible():
    fit = fitted(campaign(specimens=15))
    line = fit.uncertainty.lines["ramberg_osgood"]
    lines = fit.uncertainty.lines | {"ramberg_osgood": line.model_copy(update={"pivot": line.pivot + np.log(1.1)})}
    raised = {
        "constants": fit.constants | {"K": Estimate(value=1.1 * fit.constants["K"].value)},
        "uncertainty": fit.uncertainty.model_copy(update={"lines": lines}),
    }
    found = check_compatibility(fit.model_copy(update=raised))
    assert found.stands_in is False
    assert -0.1 < found.largest_stress_error < -0.06
    assert [notice.code for notice in found.warnings] == ["incompatible_constants"]


def test_wide_scatter_leaves_the_question_open():
    found = check_compatibility(
        fitted(campaign(seed=2, specimens=6, scatter=0.4, stress_scatter=0.08, own_plastic=True))
    )
    assert found.ratios
    assert (found.stands_in, found.warnings) == (None, [])
    assert "do not show whether" in found.statement


def test_a_flagged_fit_has_no_ratios():
    found = check_compatibility(fitted(campaign()[:4]))
    assert (found.stands_in, found.ratios) == (None, [])
    assert "flagged" in found.statement


def constants_3d(tests, **settings):
    return fit_3d(gather_specimens(tests, MODULUS, CalibrationSettings(**settings)), seed=0).constants


@pytest.mark.parametrize("regress", ["life", "amplitude"])
def test_the_3d_line_through_exact_points_gives_their_constants(regress):
    found = constants_3d(campaign(scatter=0, stress_scatter=0), regress=regress)
    assert {name: found[name].value for name in TRUTH} == pytest.approx(TRUTH, rel=1e-6)


def test_the_3d_constants_are_compatible_and_their_intervals_hold_the_truth():
    found = constants_3d(campaign(specimens=15, limit=200_000))
    sigma_f, b, epsilon_f, c, K, n = (found[name].value for name in ("sigma_f", "b", "epsilon_f", "c", "K", "n"))
    assert (n, K) == pytest.approx((b / c, sigma_f / epsilon_f ** (b / c)))
    assert all(holds(found[name], truth) for name, truth in TRUTH.items())


def test_the_3d_line_follows_the_principal_axis_of_the_amplitudes():
    tests = campaign(stress_scatter=0.1, own_plastic=True)
    (xx, xy), (_, yy) = np.cov(np.log([(one.plastic_strain_amplitude, one.stress_amplitude) for one in tests]).T)
    assert constants_3d(tests)["n"].value == pytest.approx(np.tan(np.arctan2(2 * xy, xx - yy) / 2))


def test_the_3d_method_takes_a_runout_as_a_bound():
    tests = campaign(specimens=15, own_plastic=True)
    stopped = [*tests[:-1], tests[-1].model_copy(update={"runout": True})]
    as_failure, as_bound = (constants_3d(each)["c"].value for each in (tests, stopped))
    assert as_failure < as_bound < 0
    early = constants_3d(changed(stopped, [14], cycles=1e-3))["c"].value
    assert early == pytest.approx(constants_3d(tests[:-1])["c"].value, rel=2e-3)


def test_the_3d_method_says_why_it_has_no_constants_or_meaningless_ones():
    too_few = fit_3d(gather_specimens(campaign()[:4], MODULUS, SETTINGS), seed=0)
    assert {estimate.value for estimate in too_few.constants.values()} == {None}
    assert [notice.code for notice in too_few.warnings] == ["no_3d_fit"]
    tests = campaign(own_plastic=True)
    falling = [one.model_copy(update={"stress_amplitude": 2e5 / one.stress_amplitude}) for one in tests]
    fit = fit_3d(gather_specimens(falling, MODULUS, SETTINGS), seed=0)
    assert fit.flagged
    assert fit.constants["b"].value > 0
    assert fit.constants["b"].low is None
