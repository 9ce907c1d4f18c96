"""Lives from the life curve of a card. All campaigns are simulated."""

from functools import cache

import numpy as np
import pytest
from scipy.optimize import brentq

from strainfit import InputError, damage, life, multiaxial, notch, shear_life
from strainfit.assessment.campaign import assess
from strainfit.calibration.group import calibrate_group
from strainfit.cards.build import build_cards
from strainfit.cards.from_fit import card_of_fit
from strainfit.model.material import Material
from strainfit.model.settings.assessment import AssessmentSettings
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.model.settings.cards import CardSettings
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.assessment.section import assessment_section
from tests.assessment.damage.test_damage import history_file
from tests.assessment.samples import card_file, changed, codes
from tests.calibration import campaigns
from tests.calibration.campaigns import MODULUS, campaign, fitted

STRAIN, STRESS = 0.004, 450.0
STEEL = Material(modulus=MODULUS, poisson=0.3)
WITHOUT_CONSTANTS = {"sigma_f": None, "b": None, "epsilon_f": None, "c": None, "design": None}


def observations(kind):
    tests = campaign(3, specimens=30, levels=6, scatter=0.05, long_scatter=0.45)
    if kind == "flat stress":
        return [each.model_copy(update={"stress_amplitude": 200.0 - row % 4}) for row, each in enumerate(tests)]
    return campaigns.changed(tests, strain_amplitude=None) if kind == "S-N" else tests


@cache
def fit_of(kind):
    return fitted(observations(kind), brief=False, strain_amplitudes=[STRAIN])


@cache
def card_of(kind):
    return card_of_fit(fit_of(kind), STEEL, [], {})


def unlike_constants(factor=2.0):
    """A card whose curve gives `factor` times the life of its constants."""
    curve = card_of("sound").life_curve
    terms = [(coefficient / factor**exponent, exponent) for coefficient, exponent in curve.terms]
    return changed(card_of("sound"), life_curve=curve.model_copy(update={"terms": terms, "from_constants": False}))


@pytest.mark.parametrize("kind", ["sound", "flat stress"])
def test_life_prints_the_numbers_of_the_fit(strainfit, tmp_path, kind):
    (point,), arguments = fit_of(kind).lives, ("life", card_file(tmp_path, card_of(kind)), "--strain-amplitude", STRAIN)
    answer = strainfit.json(*arguments, "--figure", tmp_path / "life.png")
    keys = ("cycles", "low", "high", "prediction_low", "prediction_high", "design")
    expected = (*dict(point.cycles).values(), point.prediction_low, point.prediction_high, point.design)
    assert [answer[key] for key in keys] == pytest.approx(expected, rel=1e-9)
    design = strainfit.json(*arguments, "--curve", "design")
    assert (design["cycles"], design["low"], design["design"]) == (pytest.approx(point.design, rel=1e-9), None, None)
    assert "Design life R90C90" in strainfit(*arguments).stdout


@pytest.mark.parametrize("curve", ["median", "design"])
@pytest.mark.parametrize(("kind", "load"), [("sound", "strain"), ("flat stress", "strain"), ("S-N", "stress")])
def test_the_amplitude_for_a_life_is_the_inverse_on_the_curve(kind, load, curve):
    card, name = card_of(kind).on_curve(curve), f"{load}_amplitude"
    found = life(card, cycles=5000)
    assert life(card, **{name: getattr(found, name)}).cycles == pytest.approx(5000)
    if curve == "median":
        ends = life(card, **{name: [found.amplitude_low, found.amplitude_high]})
        assert (ends.low[0], ends.high[1]) == pytest.approx((5000, 5000))


def test_the_interval_grows_with_the_scatter_and_has_no_step_at_zero_mean_stress():
    card, strains = card_of("sound"), campaigns.STEEL.strain([500, 150_000])
    plain, corrected = life(card, strains), life(card, strains, mean_stress=1e-6, mean_stress_rule="morrow")
    assert card.life_curve.scatter_grows
    assert np.array([corrected.low, corrected.high]) == pytest.approx(np.array([plain.low, plain.high]), rel=1e-6)
    one_scatter = life(changed(card, life_curve=None), strains)
    short, long = np.log(plain.high / plain.low) / np.log(one_scatter.high / one_scatter.low)
    assert short < 1 < long


def test_a_notch_adds_the_uncertainty_of_the_cyclic_curve_to_that_of_the_life_curve():
    root = notch(card_of("sound"), 3, 170)
    smooth = life(card_of("sound"), root.strain_amplitude)
    assert root.cycles == pytest.approx(smooth.cycles)
    assert 0.95 < np.log(root.high / root.low) / np.log(smooth.high / smooth.low) < 1.5
    block = damage(card_of("sound"), [170, -170], kt=3)
    assert (block.blocks, block.low, block.high) == pytest.approx((root.cycles, root.low, root.high))


@pytest.mark.parametrize(
    "calculation",
    [
        lambda card: life(card, STRAIN),
        lambda card: life(card, STRAIN, mean_stress=100),
        lambda card: life(card, STRAIN, biaxiality=0.5),
        lambda card: shear_life(card, 0.007),
        lambda card: multiaxial(card, [STRAIN, -STRAIN], [0.002, -0.002], [430, -430]),
        lambda card: notch(card, 3, 200, nominal_mean_stress=50),
        lambda card: damage(card, [0.005, -0.004, 0.003, -0.001]),
    ],
)
def test_every_life_follows_a_curve_that_is_unlike_the_constants_and_says_so(calculation):
    usual, other = calculation(card_of("sound")), calculation(unlike_constants(2.0))
    name = "blocks" if hasattr(usual, "blocks") else "cycles"
    assert getattr(other, name) == pytest.approx(2 * getattr(usual, name))
    assert other.low < getattr(other, name) < other.high
    assert "life_from_curve" in codes(other) and "life_from_curve" not in codes(usual)


@pytest.mark.parametrize("constants", [{"b": -0.2}, WITHOUT_CONSTANTS])
def test_walkers_rule_on_a_curve_scales_an_elastic_amplitude(constants):
    card = changed(unlike_constants(), walker_gamma=0.6, **constants)
    equivalent = 0.0003 * 2**0.4
    found = life(card, 0.0003, stress_ratio=0, intervals=False)
    assert found.cycles == pytest.approx(card.life_curve.cycles(equivalent), rel=0.01)


def test_a_design_life_at_a_stress_needs_a_curve_against_stress():
    of_strain, of_stress = (
        life(card_of(kind).on_curve("design"), stress_amplitude=STRESS) for kind in ("sound", "S-N")
    )
    assert "design_curve_for_strain" in codes(of_strain) and "design_curve_for_strain" not in codes(of_stress)


def test_constants_that_were_changed_are_not_overruled_by_the_curve():
    card = changed(card_of("sound"), epsilon_f=0.2)
    assert life(card, STRAIN).cycles == pytest.approx(card.strain_life().cycles(STRAIN))


@pytest.mark.parametrize(
    "calculation",
    [
        lambda card: life(card, stress_amplitude=200),
        lambda card: life(card, STRAIN, mean_stress=50),
        lambda card: life(card, STRAIN, mean_stress=50, mean_stress_rule="morrow"),
        lambda card: life(card, STRAIN, stress_ratio=0),
        lambda card: life(card, STRAIN, cyclic_curve="compatible"),
        lambda card: life(card, STRAIN, biaxiality=1),
        lambda card: notch(card, 2, 100),
        lambda card: damage(card, [100, -100], kt=2),
        lambda card: damage(card, [STRAIN, 0], mean_stress_rule="swt"),
    ],
)
def test_no_stress_is_derived_from_a_life_curve(calculation):
    with pytest.raises(InputError, match="no stress can be derived from that curve"):
        calculation(card_of("flat stress"))


@pytest.mark.parametrize("curve", ["median", "design"])
def test_the_damage_of_a_strain_history_needs_only_the_curve(curve):
    card, history = card_of("flat stress").on_curve(curve), [0.008, -0.008, *[STRAIN, -STRAIN] * 5]
    found, loops = damage(card, history), life(card, [0.008, STRAIN])
    assert loops.stress_amplitude is None and found.loops.stress_amplitude is None
    assert found.blocks == pytest.approx(1 / np.sum([1, 5] / loops.cycles))
    assert found.low == (pytest.approx(1 / np.sum([1, 5] / loops.low)) if curve == "median" else None)
    assert "mean_stress_unknown" in codes(found) and "outside_valid_range" not in codes(found)


def test_a_measured_cyclic_curve_allows_smith_watson_topper_without_the_constants():
    card = changed(card_of("sound"), **WITHOUT_CONSTANTS)
    curve = card.cyclic_curve()
    product = (curve.stress(STRAIN) + 100) * STRAIN
    equivalent = brentq(lambda strain: curve.stress(strain) * strain - product, 1e-4, 0.1, xtol=1e-14)
    assert life(card, STRAIN, mean_stress=100).cycles == pytest.approx(card.life_curve.cycles(equivalent))
    assert notch(card, 3, 200).cycles == pytest.approx(notch(card_of("sound"), 3, 200).cycles)
    with pytest.raises(InputError, match="has only a life curve"):
        life(card, STRAIN, mean_stress=100, mean_stress_rule="morrow")


def test_a_curve_for_another_ratio_is_converted_only_where_that_is_possible():
    strain_life = life(changed(card_of("flat stress"), stress_ratio=0.0), STRAIN)
    assert strain_life.cycles == life(card_of("flat stress"), STRAIN).cycles
    assert "not_fully_reversed" in codes(strain_life)
    at_zero = changed(card_of("S-N"), stress_ratio=0.0)
    assert life(at_zero, stress_amplitude=STRESS, stress_ratio=0).cycles == pytest.approx(
        at_zero.life_curve.cycles(STRESS)
    )


@pytest.mark.parametrize("constants", [{}, WITHOUT_CONSTANTS])
def test_an_s_n_curve_gives_lives_and_damage_from_stress(strainfit, tmp_path, constants):
    card = changed(card_of("S-N"), **constants)
    curve, found = card.life_curve, life(card, stress_amplitude=STRESS, mean_stress=100)
    median = curve.cycles(np.sqrt(STRESS * (STRESS + 100)))
    assert (found.cycles, found.low) == pytest.approx((median, float(curve.limit("low", median))))
    path, history = card_file(tmp_path, card), history_file(tmp_path, [250, -250, 250, -150], "nominal_stress")
    answer = strainfit.json("damage", path, history, "--kt", 2, "--figure", tmp_path / "damage.png")
    assert answer["damage"] == pytest.approx(np.sum(1 / curve.cycles([500, np.sqrt(400 * 500)])))
    assert answer["low"] < answer["blocks"] < answer["high"] and codes(answer) == ["stress_life_damage"]
    assert "Kt is 1" in strainfit.refusal("damage", path, history)
    assert "no strain can be derived" in strainfit.refusal("life", path, "--strain-amplitude", STRAIN)


@pytest.mark.parametrize("curve", ["median", "design"])
def test_a_campaign_with_only_a_life_curve_is_assessed(tmp_path, curve):
    group = calibrate_group({"onset": observations("flat stress")}, STEEL, CalibrationSettings(), seed=0)
    assert (group.verdict.calibration, group.verdict.criterion) == (None, "onset")
    card = build_cards("hot", group, STEEL, 950.0, None, {}, CardSettings(formats=())).card
    cases = {
        "life": [{"strain_amplitude": STRAIN}, {"cycles": 1000}],
        "notch": [{"kt": 2, "nominal_stress": 100}],
        "damage": [{"history": history_file(tmp_path, [0.008, -0.008, STRAIN, -STRAIN]).name}],
    }
    found = assess(card, AssessmentSettings(curve=curve, **cases), tmp_path)
    assert (len(found.life), len(found.notch), len(found.damage)) == (2, 0, 1)
    assert found.life[0].cycles == life(card.on_curve(curve), STRAIN).cycles
    assert "no stress can be derived" in found.warnings[0].message
    section = assessment_section(found, card, Gallery(tmp_path))
    assert f"{curve} curve" in section.parts[0].text
