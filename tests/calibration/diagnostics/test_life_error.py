import pytest

from strainfit.calibration.diagnostics.life_error import life_error_of
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.specimens import gather_specimens
from strainfit.core.models import Estimate
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, STEEL, TRUTH


def calibration(*names, **changes):
    values = {name: TRUTH[name] for name in names or TRUTH} | changes
    return Calibration(constants=all_constants({k: Estimate(value=v) for k, v in values.items()}), modulus=MODULUS)


def error_of(curve, tests, **settings):
    return life_error_of(curve, gather_specimens(tests, MODULUS, CalibrationSettings(**settings)))


def specimen(median, factor, runout=False):
    amplitudes = {"strain_amplitude": STEEL.strain(median), "stress_amplitude": STEEL.stress_amplitude(median)}
    return Observation(specimen=f"{median}", cycles=median * factor, runout=runout, **amplitudes)


@pytest.mark.parametrize(
    ("names", "basis"), [((), "strain"), (("epsilon_f", "c"), "plastic_strain"), (("sigma_f", "b"), "stress")]
)
def test_the_error_is_the_root_mean_square_factor_on_whatever_the_curve_predicts_from(names, basis):
    error = error_of(calibration(*names), [specimen(100, 1 / 8), specimen(1000, 1), specimen(10_000, 1)])
    assert (error.basis, error.specimens) == (basis, 3)
    assert (error.factor, error.bias, error.worst, error.within_two) == pytest.approx((8 ** (3**-0.5), 2, 8, 2 / 3))


def test_a_runout_has_an_error_only_if_it_outlasted_the_curve():
    assert error_of(calibration(), [specimen(100, 1), specimen(1e5, 0.1, runout=True)]).worst == pytest.approx(1)
    assert error_of(calibration(), [specimen(100, 1), specimen(1e5, 3, runout=True)]).worst == pytest.approx(3)


def test_the_cut_off_and_the_valid_range_choose_the_specimens():
    tests = [specimen(100, 1), specimen(1000, 1), specimen(1e7, 9)]
    assert error_of(calibration("epsilon_f", "c"), tests).specimens == 2
    assert error_of(calibration(), tests).specimens == 3
    assert error_of(calibration(), tests, valid_range=(500, 1e4)).specimens == 1


def test_there_is_no_error_without_a_failure_or_a_falling_curve():
    assert error_of(calibration(), []) is None
    assert error_of(calibration(), [specimen(1e5, 1, runout=True)]) is None
    assert error_of(calibration("sigma_f", b=0.02), [specimen(100, 1)]) is None
