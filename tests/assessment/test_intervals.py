from dataclasses import replace

import numpy as np
import pytest

from strainfit.assessment.life.solve import life, shear_life
from strainfit.assessment.multiaxial.solve import multiaxial
from strainfit.assessment.notch.solve import notch
from strainfit.core.models import Estimate
from tests.assessment.samples import AISI_4340, ANGLE, card_file, changed, codes, fitted_card
from tests.calibration.campaigns import STEEL


@pytest.fixture(scope="module")
def card():
    return fitted_card()


def test_a_card_without_intervals_gives_none(strainfit, tmp_path):
    answer = strainfit.json("life", card_file(tmp_path), "--strain-amplitude", 0.005)
    assert (answer["low"], answer["high"]) == (None, None)


@pytest.mark.parametrize(
    "arguments",
    [
        "life CARD --strain-amplitude 0.005",
        "life CARD --strain-amplitude 0.005 --mean-stress 80 --biaxiality 0.3",
        "life CARD --shear-strain-amplitude 0.008",
        "notch CARD --kt 3 --nominal-stress 250 --rule hardrath-ohman",
        "notch CARD --kt 3 --nominal-stress 250 --life-from plastic --cyclic-curve compatible",
        "inelasticity limit --card CARD --inelastic-strain 0.001",
        "inelasticity nominal --card CARD --section round --nominal-stress 600",
        "inelasticity octahedral --card CARD --stress-amplitude 300 --shear-stress-amplitude 200",
    ],
)
def test_every_life_of_a_fitted_card_has_an_interval(strainfit, tmp_path, card, arguments):
    answer = strainfit.json(*[card_file(tmp_path, card) if word == "CARD" else word for word in arguments.split()])
    assert answer["cycles"] / 4 < answer["low"] < answer["cycles"] < answer["high"] < answer["cycles"] * 4


def test_an_axial_path_has_the_interval_of_an_axial_test(card):
    smooth = life(card, 0.005, cyclic_curve="compatible")
    path = multiaxial(card, 0.005 * np.sin(ANGLE), 0, smooth.stress_amplitude * np.sin(ANGLE))
    assert (path.low, path.cycles, path.high) == pytest.approx((smooth.low, smooth.cycles, smooth.high), rel=0.02)


def test_intervals_hold_the_true_life_of_simulated_campaigns():
    truth = STEEL.cycles(0.005)
    found = [life(fitted_card(seed), 0.005) for seed in range(40)]
    # Fewer than 34 of 40 has a chance of 0.3 % at a coverage of 95 %.
    assert sum(one.low <= truth <= one.high for one in found) >= 34
    assert np.median([one.high / one.low for one in found]) < 2.5


def test_separate_intervals_are_taken_as_independent_and_said_to_be(card):
    joint, separate = life(card, 0.005), life(changed(card, uncertainty=None), 0.005)
    assert (codes(joint), codes(separate)) == ([], ["independent_intervals"])
    assert separate.high / separate.low > 2 * joint.high / joint.low


def test_one_interval_alone_maps_onto_the_life():
    found = life(changed(intervals={"epsilon_f": Estimate(low=1.5, high=3.2)}), 0.01)
    ends = [replace(AISI_4340.strain_life(), epsilon_f=end).cycles(0.01) for end in (1.5, 3.2)]
    assert (found.low, found.high) == pytest.approx(ends, rel=0.03)
    assert "constants_taken_as_exact" in codes(found)


def test_an_exponent_that_may_be_positive_leaves_the_interval_open(strainfit, tmp_path):
    path = card_file(tmp_path, intervals={"b": {"low": -0.25, "high": 0.05}})
    answer = strainfit.json("life", path, "--strain-amplitude", 0.003)
    assert (answer["high"], "open_interval" in codes(answer)) == (None, True)


def test_a_constant_changed_by_hand_does_not_keep_the_old_interval(card):
    found = life(changed(card, epsilon_f=card.epsilon_f / 3), 0.005)
    assert (found.low, codes(found)) == (None, ["uncertainty_does_not_fit"])


def test_exact_torsional_constants_give_no_interval_of_zero_width(card):
    found = shear_life(changed(card, tau_f=600, b0=-0.09, gamma_f=1.0, c0=-0.58), 0.008)
    assert (found.low, codes(found)) == (None, ["intervals_left_out"])


def test_many_loads_get_the_intervals_of_single_ones(card):
    loads = np.concatenate([[0, 1e-3], np.linspace(60, 480, 1000)])
    many, few = notch(card, 3, loads), notch(card, 3, loads[2::50])
    assert many.low[2::50] == pytest.approx(few.low, rel=0.015)
    assert many.high[2::50] == pytest.approx(few.high, rel=0.015)
    assert many.low[0] == np.inf


def test_many_loads_that_differ_in_two_ways_get_intervals_on_request(card):
    loads = {"strain_amplitude": np.linspace(0.003, 0.008, 201), "mean_stress": np.linspace(1, 50, 201)}
    assert codes(life(card, **loads)) == ["intervals_left_out"]
    assert life(card, **loads, intervals=True).low[0] == pytest.approx(life(card, 0.003, mean_stress=1).low)


def test_an_interval_of_the_modulus_counts_too():
    card = changed(poisson=None, shear_modulus=80_000, intervals={"modulus": Estimate(low=200_000, high=214_000)})
    found = life(card, 0.002, biaxiality=0.5)
    ends = [life(changed(modulus=end, poisson=0.29375), 0.002, biaxiality=0.5).cycles for end in (214_000, 200_000)]
    assert (found.low, found.high) == pytest.approx(ends, rel=0.02)


@pytest.mark.parametrize(("name", "low", "high"), [("b", -0.11, -0.09), ("c", -0.8, -0.7), ("epsilon_f", 1.5, 3)])
def test_one_interval_alone_reaches_the_compatible_curve(name, low, high):
    card = changed(intervals={name: Estimate(low=low, high=high)})
    found = notch(card, 3, 300, cyclic_curve="compatible")
    assert found.low < found.cycles < found.high
