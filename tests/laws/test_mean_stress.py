import numpy as np
import pytest

from strainfit.laws.mean_stress import corrected_cycles, equivalent_stress, fully_reversed, mean_at_ratio
from strainfit.laws.strain_life import StrainLife

LAW = StrainLife(207000, 1758, -0.0977, 2.12, -0.774)


@pytest.mark.parametrize(
    ("rule", "expected"), [("swt", 200 * 2**0.5), ("morrow", 250), ("walker", 400**0.35 * 200**0.65), ("none", 200)]
)
def test_the_stress_forms(rule, expected):
    assert equivalent_stress(rule, 200, 200, sigma_f=1000, gamma=0.65) == pytest.approx(expected)


def test_the_ends_of_the_stress_forms():
    assert equivalent_stress("walker", [100, 0], [-150, 50], gamma=0.6).tolist() == [0, 0]
    assert equivalent_stress("morrow", 100, 1200, sigma_f=1000) == np.inf


def test_walkers_strain_form_agrees_with_its_stress_form_on_compatible_curves():
    stress = LAW.compatible_curve().stress(0.005)
    cycles = corrected_cycles("walker", LAW, 0.005, stress, 150, 0.65)
    assert LAW.stress_amplitude(cycles) == pytest.approx((stress + 150) ** 0.35 * stress**0.65)


def test_a_curve_at_another_ratio_is_recovered_from_its_fully_reversed_form():
    law = fully_reversed(LAW, 0.1, 0.6)
    assert corrected_cycles("walker", law, 0.004, 300, mean_at_ratio(300, 0.1), 0.6) == pytest.approx(LAW.cycles(0.004))
