"""Arrays as a finite-element model gives them."""

import numpy as np
import pytest

from strainfit.assessment.life.solve import life
from strainfit.assessment.multiaxial.solve import multiaxial
from strainfit.assessment.notch.solve import notch
from strainfit.core.errors import InputError
from tests.assessment.samples import AISI_4340, ANGLE, S460N, codes

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("options", [{}, {"mean_stress": 100}, {"mean_stress": 100, "mean_stress_rule": "morrow"}])
def test_no_strain_is_an_endless_life_and_no_warning(options):
    found = life(AISI_4340, [0, 0.005], **options)
    assert (found.cycles[0], found.stress_amplitude[0], codes(found)) == (np.inf, 0, [])


def test_a_negative_amplitude_counts_by_its_magnitude_and_is_said():
    for found in (life(AISI_4340, [-0.005, 0.005]), notch(AISI_4340, 3, [-300, 300])):
        assert (found.cycles[0], codes(found)) == (found.cycles[1], ["negative_amplitude"])


def test_an_impossible_entry_is_refused_with_its_index():
    with pytest.raises(InputError, match=r"2 of 4 entries, the first at index 0, 1.*mark"):
        life(AISI_4340, [[0.01, 3], [0.01, 4]])


def test_marked_entries_have_no_life_and_leave_the_others_alone():
    found = life(AISI_4340, [0.01, np.nan, 3, 0.01, np.inf], mean_stress=[0, 0, 0, 2000, 0], impossible="mark")
    assert found.impossible.tolist() == [False, True, True, True, True]
    assert found.cycles == pytest.approx([989.64, 0, 0, 0, 0], abs=0.01)
    assert np.isnan(found.stress_amplitude[1:]).all()
    assert set(codes(found)) == {"impossible_entries"}


def test_marked_paths():
    strain = np.array([[0.004], [0], [np.nan], [5]]) * np.sin(ANGLE)
    found = multiaxial(S460N, strain, 0, np.array([[400], [0], [400], [400]]) * np.sin(ANGLE), impossible="mark")
    assert found.cycles[0] == multiaxial(S460N, strain[0], 0, 400 * np.sin(ANGLE)).cycles
    assert found.cycles[1:].tolist() == [np.inf, 0, 0]


def test_loads_broadcast_and_may_be_empty():
    assert notch(AISI_4340, [[2], [3]], [200, 300, 350]).cycles.shape == (2, 3)
    assert life(AISI_4340, []).cycles.shape == (0,)


@pytest.mark.parametrize(
    "call",
    [
        lambda: life(AISI_4340, [0.01, 0.02], mean_stress=[1, 2, 3]),
        lambda: life(AISI_4340, "one per cent"),
        lambda: life(AISI_4340, 0.01, mean_stress_rule="goodman"),
        lambda: notch(AISI_4340, 3, 300, rule="peterson"),
        lambda: notch(AISI_4340, 3, 300, net_section="plastic"),
    ],
)
def test_a_wrong_argument_is_bad_input(call):
    with pytest.raises(InputError):
        call()
