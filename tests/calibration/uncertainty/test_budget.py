"""Stated errors, against what follows from the laws by hand."""

import numpy as np
import pytest

from tests.calibration.campaigns import STEEL, campaign, fitted

EXACT = campaign(scatter=0, stress_scatter=0)


def budget(fit):
    return {line.quantity: line for line in fit.budget}


def test_without_stated_errors_there_is_no_budget():
    assert fitted(EXACT).budget == []


def test_errors_of_force_and_area_pass_to_the_strength_coefficient_and_not_to_b():
    fit = fitted(EXACT, errors={"load_cell": 0.03, "area": 0.04})
    sigma_f, b = fit.constants["sigma_f"], fit.constants["b"]
    assert [sigma_f.low, sigma_f.high] == pytest.approx(STEEL.sigma_f * np.exp([-0.05, 0.05]))
    assert [b.low, b.high] == pytest.approx([STEEL.b] * 2)
    assert budget(fit)["sigma_f"].shares == pytest.approx({"scatter": 0, "load_cell": 0.36, "area": 0.64}, abs=1e-6)
    assert budget(fit)["sigma_f"].dominant == "area"


def test_the_modulus_moves_c_as_a_refit_with_another_modulus_does():
    lower, upper = (
        fitted([t.model_copy(update={"stress_amplitude": t.stress_amplitude / f}) for t in EXACT]) for f in (0.99, 1.01)
    )
    moved = abs(upper.constants["c"].value - lower.constants["c"].value) / 2 / abs(STEEL.c)
    assert budget(fitted(EXACT, errors={"modulus": 0.01}))["c"].errors["modulus"] == pytest.approx(moved, rel=0.01)


def test_the_extensometer_moves_life_as_a_refit_does_and_the_modulus_far_less():
    def life(tests=EXACT, **errors):
        return fitted(tests, errors=errors, strain_amplitudes=(0.005,)).lives[0].cycles

    def misread(factor):
        return life([test.model_copy(update={"strain_amplitude": test.strain_amplitude * factor}) for test in EXACT])

    def added(estimate):
        """The width of the interval in log life, without the part that is due to scatter."""
        return np.sqrt(np.log(estimate.high / estimate.low) ** 2 - np.log(life().high / life().low) ** 2)

    stated = added(life(extensometer=0.02))
    assert stated == pytest.approx(np.log(misread(1.02).value / misread(0.98).value), rel=0.05)
    assert added(life(modulus=0.02)) < stated / 3


def test_a_plastic_strain_from_the_loop_is_untouched_by_the_load_cell():
    widths = [
        test.model_copy(update={"plastic_strain_amplitude": 0.9 * STEEL.plastic_strain(test.cycles)}) for test in EXACT
    ]
    errors = budget(fitted(widths, errors={"load_cell": 0.01, "extensometer": 0.02}))["epsilon_f"].errors
    assert (errors["load_cell"], errors["extensometer"]) == pytest.approx((0, 0.02))


def test_scatter_dominates_a_small_campaign():
    assert budget(fitted(campaign(), errors={"load_cell": 0.005}))["cycles"].dominant == "scatter"
