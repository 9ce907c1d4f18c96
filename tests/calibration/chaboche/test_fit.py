from dataclasses import replace

import numpy as np
import pytest

from strainfit.calibration.chaboche.curve import fit_cyclic_curve
from strainfit.calibration.chaboche.fit import fit_chaboche
from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.model import Calibration
from strainfit.core.models import Estimate
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.reduction.table import Loop
from tests.calibration.campaigns import campaign, changed, fitted
from tests.calibration.chaboche.specimens import SOFTENING, STEEL, cycled
from tests.laws.neml_model import neml_stress, through

RISING = np.repeat([0.003, 0.006, 0.012, 0.02], 5)
LOOPS = (1, 2, 10, 40, 150, 300, 480, 590)


def fit(specimens, calibration=None, backstresses=None):
    named = {f"S{number}": specimen for number, specimen in enumerate(specimens)}
    return fit_chaboche(named, calibration, None, ChabocheSettings(backstresses=backstresses))


def flat(law):
    return [law.sigma_0, law.Q, law.b, *np.ravel(law.backstresses)]


def codes(found):
    return {notice.code for notice in found.warnings}


def calibration(K=1200, n=0.2, flagged=False):
    return Calibration(constants={"K": Estimate(value=K), "n": Estimate(value=n)}, modulus=200000, flagged=flagged)


@pytest.mark.parametrize("law", [STEEL, replace(SOFTENING, b=6.0)])
def test_a_rising_amplitude_record_gives_back_its_constants(law):
    found = fit([cycled(RISING, law)])
    assert flat(found.constants.law()) == pytest.approx(flat(law), rel=0.02)
    assert found.error.rms == pytest.approx(1, rel=0.1)  # the noise
    assert found.warnings == []
    assert ChabocheFit.model_validate_json(found.model_dump_json()) == found


@pytest.mark.parametrize("kind", [{}, {"with_history": False, "with_strain": False}], ids=["records", "peak logs"])
def test_long_tests_with_some_loops_give_the_constants_and_their_cracks_are_left_out(kind):
    specimens = [cycled([each] * 600, SOFTENING, LOOPS, onset=400, **kind) for each in (0.004, 0.007, 0.015)]
    found = fit(specimens)
    assert flat(found.constants.law()) == pytest.approx(flat(SOFTENING), rel=0.05)
    assert found.error.share < 0.005
    assert max(history.cycles[-1] for history in found.hardening) < 400
    assert fit(specimens[::-1]).constants == found.constants


def test_a_crack_in_a_short_record_is_left_out():
    assert fit([cycled([0.02] * 40, onset=25)], backstresses=2).error.rms < 1.2


def test_under_changing_amplitudes_only_a_real_fracture_ends_the_record():
    specimen = cycled([0.004, 0.015, 0.02, 0.01, 0.001])
    assert "chaboche_before_crack" not in codes(fit([specimen], backstresses=1))
    strain = np.append(specimen.history.strain, np.linspace(0, 0.03, 50))
    stress = np.append(specimen.history.stress, np.zeros(50))
    found = fit([replace(specimen, history=Loop(1, strain, stress))], backstresses=2)
    assert found.largest_strain == pytest.approx(0.02) and found.error.rms < 1.2
    assert "chaboche_before_crack" in codes(found)


def test_the_open_loops_of_a_long_step_test_are_not_taken_for_closed_ones():
    block = np.concatenate([np.linspace(0.002, 0.012, 6), np.linspace(0.011, 0.003, 5)])
    assert fit([cycled(np.tile(block, 20), loops=(50, 113, 160, 200))], backstresses=2).error.rms < 1.2


def test_a_single_loading_is_no_loop():
    strain = np.linspace(0, 0.02, 50)
    assert fit([replace(cycled([0.02]), history=Loop(1, strain, STEEL.stress(strain)))]).constants is None


def test_a_loop_may_begin_anywhere_and_lie_off_centre():
    specimen = cycled([0.01] * 600, loops=(5, 20, 100, 300), with_history=False)
    moved = [
        Loop(loop.cycle, np.roll(loop.strain, shift) + 0.02, np.roll(loop.stress, shift) + 30)
        for loop, shift in zip(specimen.loops, (-19, -20, 7, 21), strict=True)
    ]
    assert fit([replace(specimen, loops=moved)], backstresses=2).error.rms < 1.5


def test_an_extensometer_that_was_not_zeroed_changes_nothing():
    specimen = cycled(RISING)
    shifted = replace(specimen, history=Loop(1, specimen.history.strain + 0.05, specimen.history.stress))
    assert fit([shifted], backstresses=2).error.rms < 1.1


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_the_number_of_backstresses_can_be_set(count):
    found = fit([cycled(RISING[::2])], backstresses=count)
    rates = [backstress.gamma for backstress in found.constants.backstresses]
    assert len(rates) == count and rates == sorted(rates, reverse=True)
    if count > len(STEEL.backstresses):
        assert "chaboche_undetermined" in codes(found)


def test_hardening_that_has_not_settled_is_not_extrapolated_without_a_warning():
    found = fit([cycled([0.005] * 6, replace(STEEL, Q=400.0, b=2.0))], backstresses=2)
    assert "chaboche_not_saturated" in codes(found)
    assert next(parameter for parameter in found.parameters if parameter.name == "b").doubt


def test_the_yield_surface_stays_open_under_any_softening():
    fading = Chaboche(200000.0, 400.0, -399.9, 8.0, ((60000.0, 300.0),))
    constants = fit([cycled([0.01] * 30, fading)], backstresses=1).constants
    assert 0 < constants.sigma_0 + constants.Q < 40


def test_a_model_that_cannot_follow_the_data_says_so():
    found = fit([cycled([0.01] * 5), cycled([0.01] * 5, SOFTENING)], calibration(K=2500), backstresses=1)
    assert {"chaboche_poor_fit", "chaboche_off_cyclic_curve"} <= codes(found)


@pytest.mark.parametrize("count", [12, 13])
def test_a_large_group_is_fitted_on_a_selection_and_its_error_is_computed_on_all(count):
    found = fit([cycled([amplitude] * 2) for amplitude in np.linspace(0.004, 0.016, count)], backstresses=1)
    assert ("chaboche_some_specimens" in codes(found)) == (count == 13)
    assert (len(found.overlays), len(found.specimens)) == (12, count)


def test_without_plastic_loops_the_cyclic_curve_is_fitted_unless_it_is_flagged():
    elastic = cycled([0.001] * 10)
    noise = np.random.default_rng(0).normal(0, 1e-4, len(elastic.history.strain))
    elastic = replace(elastic, history=Loop(1, elastic.history.strain + noise, elastic.history.stress))
    assert fit([elastic], calibration()).source == "cyclic_curve"
    failed = fit([elastic], calibration(flagged=True))
    assert failed.constants is None and "are elastic" in failed.failure
    assert codes(failed) == {"chaboche_failed"}
    assert "No specimen has loops" in fit([]).failure
    assert "modulus" in fit([replace(elastic, summary=elastic.summary.model_copy(update={"modulus": None}))]).failure
    assert "units" in fit_chaboche({"S": elastic}, None, 200.0, ChabocheSettings()).failure


@pytest.mark.parametrize(("E", "K", "n"), [(207000, 1655, 0.131), (71000, 650, 0.06), (193000, 2300, 0.35)])
def test_cycling_the_model_of_a_cyclic_curve_ends_on_that_curve(E, K, n):
    curve = RambergOsgood(E, K, n)
    law = fit_cyclic_curve(curve).constants.law()
    for amplitude in (0.002, 0.005, 0.01, 0.02):
        valley, peak = law.stress([-amplitude, amplitude] * 200)[-2:]
        assert (peak - valley) / 2 == pytest.approx(curve.stress(amplitude), rel=0.015)


def test_an_elastic_cyclic_curve_gives_no_model():
    assert "elastic" in fit_cyclic_curve(RambergOsgood(2000, 500, 0.1)).failure


def test_neml_reproduces_the_loops_of_a_fitted_model():
    law = fit_cyclic_curve(RambergOsgood(207000, 1655, 0.131)).constants.law()
    strain = through([0.005, -0.005], 1500)
    assert np.abs(neml_stress(law, strain) - law.stress(strain)).max() < 1


def test_stress_life_tests_get_only_a_note():
    stress_life = fitted(changed(campaign(), strain_amplitude=None, plastic_strain_amplitude=None, control="load"))
    found = fit([cycled([0.001] * 10)], stress_life)
    assert [(notice.code, notice.severity) for notice in found.warnings] == [("chaboche_skipped", "note")]
