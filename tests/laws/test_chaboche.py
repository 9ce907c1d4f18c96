import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.laws.chaboche import Chaboche, StrainPaths
from tests.laws.neml_model import neml_stress, through

HARDENING = Chaboche(200000, 200, 50, 10, ((60000, 600), (20000, 100), (2000, 5)))
SOFTENING = Chaboche(195000, 450, -250, 40, ((150000, 900), (9000, 0)))


def test_the_tensile_peaks_are_those_of_an_independent_integration():
    peaks = HARDENING.stress([0.01, -0.01] * 11)[::2]
    assert (peaks[0], peaks[10]) == pytest.approx((427.21, 490.39), abs=0.005)


def test_linear_hardening_is_bilinear():
    law = Chaboche(200000, 200, 0, 0, ((20000, 0),))
    tip = 200 + 0.009 * 200000 * 20000 / 220000
    assert law.stress([0.0005, 0.01, 0.009, -0.01]) == pytest.approx([100, tip, tip - 200, -tip])


@pytest.mark.parametrize("law", [HARDENING, SOFTENING])
@given(st.lists(st.floats(-0.03, 0.03), min_size=1, max_size=8))
def test_the_step_size_does_not_matter(law, turns):
    assert law.stress(through(turns, 7))[6::7] == pytest.approx(law.stress(turns), abs=1e-5)


def test_each_of_several_paths_begins_in_virgin_material():
    paths = [[0.004, 0.01], [0.02, -0.003, 0.0], [-0.01]]
    each = np.concatenate([HARDENING.stress(path) for path in paths])
    assert HARDENING.stress(StrainPaths.of(paths)) == pytest.approx(each)


@pytest.mark.parametrize("amplitude", [0.0009, 0.004, 0.01])
def test_the_closed_loop_is_where_cycling_ends(amplitude):
    rising = np.linspace(-amplitude, amplitude, 30)
    cycled = HARDENING.stress([*[-amplitude, amplitude] * 1000, *rising])[-30:]
    accumulated = 100 if amplitude > 0.001 else 0
    assert HARDENING.stable_branch(rising, amplitude, accumulated) == pytest.approx(cycled, abs=1e-3)
    assert HARDENING.stable_amplitude(amplitude, accumulated) == pytest.approx(cycled[-1], abs=1e-3)


@pytest.mark.parametrize("law", [HARDENING, SOFTENING])
def test_neml_gives_the_same_loops(law):
    strain = through([0.01, -0.01, 0.002, -0.004], 700)
    assert np.abs(neml_stress(law, strain) - law.stress(strain)).max() < 1
