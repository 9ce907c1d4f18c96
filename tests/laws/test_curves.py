import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife

AISI_4340 = StrainLife(207000, 1758, -0.0977, 2.12, -0.774)


def test_aisi_4340_at_one_per_cent_matches_an_independent_calculation():
    assert RambergOsgood(207000, 1655, 0.131).stress(0.01) == pytest.approx(845.17, abs=0.005)
    assert AISI_4340.cycles(0.01) == pytest.approx(989.6, abs=0.05)
    compatible = AISI_4340.compatible_curve()
    assert (compatible.K, compatible.n) == pytest.approx((1598.9, 0.12623), rel=5e-5)
    assert compatible.stress(0.01) == pytest.approx(837.43, abs=0.005)


def test_constants_per_cycle_describe_the_same_lines():
    law = StrainLife.per_cycle(212000, B=0.0055, b=-0.062, C=0.85, c=-0.8)
    assert law.strain(1000) == pytest.approx(0.0055 * 1000**-0.062 + 0.85 * 1000**-0.8)
    assert law.elastic_strain(law.transition_cycles) == pytest.approx(law.plastic_strain(law.transition_cycles))


@given(st.floats(0.005, 0.6), st.floats(1e-7, 0.5), st.sampled_from([-1, 1]))
def test_stress_inverts_strain(n, strain, sign):
    curve = RambergOsgood(200000, 1200, n)
    assert curve.strain(curve.stress(sign * strain)) == pytest.approx(sign * strain, rel=1e-9)


@given(st.floats(-0.3, -0.01), st.floats(-1.3, -0.3), st.floats(0, 12))
def test_cycles_inverts_strain(b, c, decades):
    law = StrainLife(200000, 1000, b, 0.5, c)
    assert law.cycles(law.strain(10**decades)) == pytest.approx(10**decades, rel=1e-8)


def test_no_strain_means_no_stress_and_no_end_of_life():
    assert RambergOsgood(200000, 1200, 0.2).stress([0.0]).tolist() == [0.0]
    assert np.isinf(AISI_4340.cycles(0.0))


def test_a_masing_loop_has_the_textbook_area():
    curve = RambergOsgood(200000, 1200, 0.2)
    strain, stress = curve.masing_loop(0.01, points=2000)
    tip = curve.stress(0.01)
    assert np.trapezoid(stress, strain) == pytest.approx(4 * tip * curve.plastic_strain(tip) * 0.8 / 1.2, rel=1e-4)
