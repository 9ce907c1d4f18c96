"""Mean loads in `life` and `notch`, lives from stress, and amplitudes from lives."""

import numpy as np
import pytest
from scipy.optimize import brentq

from strainfit import Card, InputError, life, load_card, notch
from tests.assessment.life.test_life import EPSILON_F, SIGMA_F, B, C, E, K, N, cycles_where, stress_at
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, INCOMPATIBLE, card_file, changed, codes, fitted_card

WALKER = changed(walker_gamma=0.65)


def test_a_named_rule_is_applied_at_zero_mean_stress(strainfit, tmp_path):
    load = "life", card_file(tmp_path, INCOMPATIBLE), "--strain-amplitude", 0.007548, "--mean-stress", 0
    plain, named = strainfit.json(*load), strainfit.json(*load, "--mean-stress-rule", "swt")
    assert (round(plain["cycles"]), plain["mean_stress_rule"], codes(plain)) == (2176, None, [])
    assert named["cycles"] == pytest.approx(2920, abs=1)
    assert (named["mean_stress_rule"], codes(named)) == ("swt", ["swt_above_curve"])
    assert life(INCOMPATIBLE, 0.007548).cycles == plain["cycles"]
    assert life(INCOMPATIBLE, 0.007548, mean_stress_rule="swt").cycles == named["cycles"]


def test_the_cards_walker_exponent_is_used_by_default(strainfit):
    """Dowling's form of Walker's rule, in which the life is scaled by ((1 − R)/2)^((1 − γ)/b)."""
    stress = stress_at(0.004)
    scale = ((1 - (150 - stress) / (150 + stress)) / 2) ** (0.35 / B)
    expected = cycles_where(lambda r: SIGMA_F / E * (r * scale) ** B + EPSILON_F * (r * scale) ** C - 0.004)
    assert life(WALKER, 0.004, mean_stress=150).cycles == pytest.approx(expected)
    load = "life", AISI_4340_FILE, "--strain-amplitude", 0.004, "--mean-stress", 150
    answer = strainfit.json(*load, "--walker-gamma", 0.65)
    assert (answer["cycles"], answer["mean_stress_rule"]) == (pytest.approx(expected), "walker")
    assert "--walker-gamma" in strainfit.refusal(*load, "--mean-stress-rule", "walker")


def test_the_interval_of_walkers_exponent_widens_only_a_life_with_a_mean_stress():
    exact = changed(fitted_card(), walker_gamma=0.6)
    interval = load_card({"walker_gamma": 0.6, "intervals": {"walker_gamma": {"low": 0.4, "high": 0.8}}}).intervals
    uncertain = changed(exact, intervals=exact.intervals | interval)
    first, second = (life(card, 0.004, mean_stress=[0, 150]) for card in (exact, uncertain))
    widening = (second.high / second.low) / (first.high / first.low)
    assert widening[0] == pytest.approx(1) and widening[1] > 1.5


def test_constants_at_another_ratio_give_their_own_curve_at_that_ratio():
    card = load_card(AISI_4340.model_dump(exclude_defaults=True) | {"stress_ratio": 0.1})
    assert life(card, 0.003, stress_ratio=0.1).cycles == pytest.approx(life(AISI_4340, 0.003).cycles)
    assert life(card, stress_amplitude=400, stress_ratio=0.1).cycles == pytest.approx((400 / SIGMA_F) ** (1 / B) / 2)
    reversed_ = life(card, stress_amplitude=400 * (2 / 0.9) ** 0.5)
    assert reversed_.cycles == pytest.approx((400 / SIGMA_F) ** (1 / B) / 2)
    assert codes(reversed_) == ["not_fully_reversed"] and "converted" in reversed_.warnings[0].message
    assert life(card, 0.003, mean_stress_rule="none").cycles == life(AISI_4340, 0.003).cycles


@pytest.mark.parametrize(
    ("rule", "equivalent"),
    [
        ("swt", (700 * 500) ** 0.5),
        ("morrow", 500 / (1 - 200 / SIGMA_F)),
        ("walker", 700**0.35 * 500**0.65),
        ("none", 500),
    ],
)
def test_a_life_from_a_stress_amplitude_and_back(rule, equivalent):
    lives = life(WALKER, stress_amplitude=500, mean_stress=200, mean_stress_rule=rule)
    assert lives.cycles == pytest.approx((equivalent / SIGMA_F) ** (1 / B) / 2)
    assert lives.strain_amplitude == pytest.approx(500 / E + (500 / K) ** (1 / N))
    stress_life = Card(sigma_f=SIGMA_F, b=B, walker_gamma=0.65)
    back = life(stress_life, cycles=lives.cycles, mean_stress=200, mean_stress_rule=rule)
    assert (back.stress_amplitude, back.strain_amplitude) == (pytest.approx(500), None)


def test_curves_that_disagree_on_the_life_at_a_stress_are_warned_of():
    found = [codes(life(card, stress_amplitude=480)) for card in (AISI_4340, INCOMPATIBLE)]
    assert found == [[], ["stress_life_differs"]]


@pytest.mark.parametrize("rule", [None, "swt", "morrow", "walker"])
@pytest.mark.parametrize("load", [{}, {"mean_stress": -150}, {"stress_ratio": 0.1}, {"biaxiality": 0.5}])
def test_the_amplitude_for_a_life_gives_that_life(rule, load):
    strains = np.array([0.002, 0.004, 0.006])
    cycles = life(WALKER, strains, mean_stress_rule=rule, **load).cycles
    assert life(WALKER, cycles=cycles, mean_stress_rule=rule, **load).strain_amplitude == pytest.approx(strains)


def test_the_interval_of_an_amplitude_matches_that_of_the_life():
    card = fitted_card()
    found = life(card, cycles=5000, mean_stress=50)
    assert life(card, found.amplitude_low, mean_stress=50).low == pytest.approx(5000, rel=0.01)
    assert life(card, found.amplitude_high, mean_stress=50).high == pytest.approx(5000, rel=0.01)


@pytest.mark.parametrize("load", ["--stress-amplitude 500 --stress-ratio 0", "--cycles 1e4 --mean-stress 100"])
def test_the_command_works_from_a_card_of_stress_life_tests(strainfit, tmp_path, load):
    card = card_file(tmp_path, Card(sigma_f=SIGMA_F, b=B))
    text = strainfit("life", card, *load.split(), "--curves", "--figure", tmp_path / "life.png").stdout
    assert "Stress amplitude" in text and "Strain amplitude" not in text


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({}, "No load"),
        ({"strain_amplitude": 0.01, "cycles": 10}, "More than one"),
        ({"cycles": 1e308}, "life cannot be"),
        ({"cycles": 0.1}, "life cannot be"),
        ({"cycles": 1e4, "mean_stress": 1800, "mean_stress_rule": "morrow"}, "no amplitude"),
        ({"stress_amplitude": 1800}, "first reversal"),
        ({"stress_amplitude": 500, "stress_ratio": 1}, "stress ratio cannot be 1"),
        ({"stress_amplitude": 500, "stress_ratio": 0, "mean_stress": 5}, "only one"),
    ],
)
def test_impossible_loads(load, words):
    with pytest.raises(InputError, match=words):
        life(AISI_4340, **load)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_notch_with_a_mean_load(strainfit, sign):
    def neuber(nominal):
        return brentq(lambda s: s * (s / E + (s / K) ** (1 / N)) - (3 * nominal) ** 2 / E, 0, 3000, xtol=1e-12)

    amplitude, mean = neuber(250), sign * (neuber(400) - neuber(250))
    product = (amplitude + mean) * (amplitude / E + (amplitude / K) ** (1 / N))
    swt = cycles_where(lambda r: SIGMA_F**2 / E * r ** (2 * B) + SIGMA_F * EPSILON_F * r ** (B + C) - product)
    load = "notch", AISI_4340_FILE, "--kt", 3, "--nominal-stress", 250, "--net-section", "elastic"
    answer = strainfit.json(*load, "--nominal-mean-stress", sign * 150)
    assert (answer["stress_amplitude"], answer["mean_stress"], answer["cycles"]) == pytest.approx(
        (amplitude, mean, swt)
    )
    assert strainfit.json(*load, "--stress-ratio", (-0.25) ** sign)["cycles"] == pytest.approx(swt)


def test_the_peak_load_decides_whether_the_net_section_yields():
    root = notch(AISI_4340, 2, 200, nominal_mean_stress=500)
    assert root.yielding and codes(root) == ["net_section_yields"]


def test_a_notch_refuses_what_a_mean_load_makes_impossible():
    with pytest.raises(InputError, match="total strain"):
        notch(AISI_4340, 3, 250, nominal_mean_stress=100, life_from="plastic")
    with pytest.raises(InputError, match="peak strain"):
        notch(AISI_4340, 3, 250, nominal_mean_stress=5000)
