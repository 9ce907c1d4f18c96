import numpy as np
import pytest
from scipy.optimize import brentq

from strainfit.assessment.life.method import curve_at, law_at
from strainfit.assessment.life.solve import life, shear_life
from strainfit.calibration.compatibility.ratios import compatibility_ratios
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, card_file, changed, codes

E, SIGMA_F, B, EPSILON_F, C, K, N = 207000, 1758, -0.0977, 2.12, -0.774, 1655, 0.131


def cycles_where(excess):
    return np.exp(brentq(lambda log_reversals: excess(np.exp(log_reversals)), 0, 60, xtol=1e-12)) / 2


def stress_at(strain):
    return brentq(lambda stress: stress / E + (stress / K) ** (1 / N) - strain, 0, 3000, xtol=1e-12)


@pytest.mark.parametrize(
    ("c", "compatible", "stresses", "cycles", "plastic_ratio", "least_stress_ratio"),
    [
        (-0.774, (1598.9, 0.12623), (845.17, 837.43), 989.6, 1.694, 0.987),
        (-0.744, (1592.8, 0.13132), (845.17, 814.71), 1311.4, 0.710, 0.963),
    ],
)
def test_aisi_4340_of_duran(strainfit, tmp_path, c, compatible, stresses, cycles, plastic_ratio, least_stress_ratio):
    answer = strainfit.json("life", card_file(tmp_path, c=c), "--strain-amplitude", 0.01)
    constants = answer["constants"]
    assert (constants["K_compatible"], constants["n_compatible"]) == pytest.approx(compatible, rel=5e-5)
    found = answer["stress_amplitude"], answer["compatibility"]["compatible_stress_amplitude"]
    assert found == pytest.approx(stresses, abs=0.005)
    assert answer["cycles"] == pytest.approx(cycles, abs=0.05)
    assert (answer["strain_amplitude"], answer["warnings"]) == (0.01, [])
    point = next(point for point in answer["stress_life_curve"] if point["strain_amplitude"] == 0.0005)
    assert point["plastic_ratio"] == pytest.approx(plastic_ratio, abs=5e-4)
    card, ratio = changed(c=c, poisson=1 / 3), np.linspace(-1, 1, 41)[:, None]
    ratios = compatibility_ratios(law_at(card, ratio), curve_at(card, ratio), np.geomspace(1e-4, 1e-2, 50))
    assert ratios.stress.min() == pytest.approx(least_stress_ratio, abs=5e-4)


@pytest.mark.parametrize("biaxiality", [-1, -0.4, 0.5, 1])
def test_biaxial_curves_follow_from_hooke_and_hencky(strainfit, biaxiality):
    """The tensor equations give the strain for a stress, and von Mises gives the life."""
    stress = 480 * np.array([1, biaxiality, 0])
    deviator = stress - stress.mean()
    mises = np.sqrt(1.5 * deviator @ deviator)
    strain = (1.333 * stress - 0.333 * stress.sum()) / E + 1.5 * (mises / K) ** (1 / N) * deviator / mises
    answer = strainfit.json("life", AISI_4340_FILE, "--strain-amplitude", strain[0], "--biaxiality", biaxiality)
    assert answer["stress_amplitude"] == pytest.approx(480)
    elastic, plastic = (1 - 0.333 * biaxiality) * 480 / mises, 1.5 * deviator[0] / mises
    expected = cycles_where(lambda r: elastic * SIGMA_F / E * r**B + plastic * EPSILON_F * r**C - strain[0])
    assert answer["cycles"] == pytest.approx(expected)


def test_pure_shear_is_a_biaxiality_of_minus_one(strainfit):
    shear = strainfit.json("life", AISI_4340_FILE, "--shear-strain-amplitude", 0.01)
    principal = life(AISI_4340, 0.005, biaxiality=-1)
    assert shear["cycles"] == pytest.approx(float(principal.cycles))
    assert shear["shear_stress_amplitude"] == pytest.approx(float(principal.stress_amplitude))
    assert codes(shear) == ["torsion_estimated"]


def test_shear_life_prefers_the_cards_own_torsional_constants():
    card = changed(shear_modulus=80000, tau_f=900, b0=-0.08, gamma_f=1.5, c0=-0.6)
    assert shear_life(card, 900 / 80000 * 2000**-0.08 + 1.5 * 2000**-0.6).cycles == pytest.approx(1000)


@pytest.mark.parametrize("mean", [-200, 150])
def test_mean_stress_rules(strainfit, mean):
    arguments = "life", AISI_4340_FILE, "--strain-amplitude", 0.004, "--mean-stress", mean
    product = (stress_at(0.004) + mean) * 0.004
    swt = cycles_where(lambda r: SIGMA_F**2 / E * r ** (2 * B) + SIGMA_F * EPSILON_F * r ** (B + C) - product)
    morrow = cycles_where(lambda r: (SIGMA_F - mean) / E * r**B + EPSILON_F * r**C - 0.004)
    assert strainfit.json(*arguments)["cycles"] == pytest.approx(swt)
    assert strainfit.json(*arguments, "--mean-stress-rule", "morrow")["cycles"] == pytest.approx(morrow)


def test_zero_mean_stress_among_others_gives_the_plain_curve():
    assert life(AISI_4340, 0.01, mean_stress=[0, 100]).cycles[0] == pytest.approx(989.64, abs=0.01)


def test_a_cycle_without_tension_has_no_life_under_swt_and_says_so(strainfit):
    answer = strainfit.json("life", AISI_4340_FILE, "--strain-amplitude", 0.002, "--mean-stress", -500)
    assert (answer["cycles"], codes(answer)) == (None, ["no_damage"])


def test_a_tensile_mean_stress_that_lengthens_the_life_is_warned_of():
    assert codes(life(changed(K=1200), 0.005, mean_stress=20)) == ["mean_stress_lengthens_life"]
    assert codes(life(changed(K=1200), 0.005, mean_stress=20, cyclic_curve="compatible")) == []


def test_a_compressive_mean_stress_that_shortens_the_life_is_explained():
    assert codes(life(changed(K=2000), 0.005, mean_stress=-5)) == ["mean_stress_shortens_life"]
    assert codes(life(changed(K=2000), 0.005, mean_stress=-5, mean_stress_rule="morrow")) == []


@pytest.mark.parametrize("strength", [None, 1172])
def test_a_peak_stress_that_the_material_cannot_hold_is_warned_of(strength):
    card = changed(tensile_strength=strength)
    assert [codes(life(card, 0.004, mean_stress=mean)) for mean in (300, 700)] == [[], ["above_tensile_strength"]]


def test_a_mean_stress_under_biaxial_stress_is_warned_of():
    found = [life(AISI_4340, 0.004, mean_stress=100, biaxiality=ratio) for ratio in (0, 0.5)]
    assert [codes(lives) for lives in found] == [[], ["biaxial_mean_stress"]]


def test_a_strain_in_per_cent_is_warned_of():
    assert ["large_strain" in codes(life(AISI_4340, strain)) for strain in (0.05, 0.5)] == [False, True]


def test_a_shear_modulus_that_does_not_match_is_warned_of():
    found = [shear_life(changed(shear_modulus=modulus), 0.01) for modulus in (80_000, 90_000)]
    assert ["elastic_constants_disagree" in codes(lives) for lives in found] == [False, True]


def test_a_biaxial_life_says_that_it_passes_over_the_torsional_constants():
    card = changed(tau_f=900, b0=-0.08, gamma_f=1.5, c0=-0.6)
    assert [codes(life(card, 0.005, biaxiality=ratio)) for ratio in (0, -1)] == [[], ["torsional_constants_not_used"]]


def test_a_card_without_a_cyclic_curve_gives_a_life_and_guesses_no_stress(strainfit, tmp_path):
    card = card_file(tmp_path, K=None, n=None)
    answer = strainfit.json("life", card, "--strain-amplitude", 0.01, "--figure", tmp_path / "life.png")
    assert (round(answer["cycles"]), answer["stress_amplitude"], codes(answer)) == (990, None, ["no_cyclic_curve"])
    compatible = strainfit.json("life", card, "--strain-amplitude", 0.01, "--cyclic-curve", "compatible")
    assert compatible["stress_amplitude"] == pytest.approx(837.43, abs=0.01)
    assert "`K`" in strainfit.refusal("life", card, "--strain-amplitude", 0.01, "--mean-stress", 50)


def test_the_valid_range_is_warned_of_at_both_ends():
    card = changed(valid_range=(1000, 100_000))
    assert [codes(life(card, strain)) for strain in (0.02, 0.005, 0.002)] == [
        ["outside_valid_range"],
        [],
        ["outside_valid_range"],
    ]


def test_the_design_curve_can_be_chosen(strainfit, tmp_path):
    design = {"label": "R90C90", "sigma_f": SIGMA_F * 2**B, "b": B, "epsilon_f": EPSILON_F * 2**C, "c": C}
    answer = strainfit.json("life", card_file(tmp_path, design=design), "--strain-amplitude", 0.01, "--curve", "design")
    assert (answer["cycles"], codes(answer)) == (pytest.approx(989.64 / 2, abs=0.01), ["design_curve"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--strain-amplitude 2.2", "first reversal"),
        ("--strain-amplitude 1.5 --biaxiality 1", "first reversal"),
        ("--strain-amplitude 2 --mean-stress 1500", "first reversal"),
        ("--shear-strain-amplitude 4", "first reversal"),
        ("--strain-amplitude 0.004 --mean-stress 1800", "fatigue strength coefficient"),
        ("--strain-amplitude 0.004 --mean-stress 1800 --mean-stress-rule morrow", "fatigue strength coefficient"),
        ("--strain-amplitude 0.004 --biaxiality 1.5", "biaxiality cannot be 1.5"),
        ("--strain-amplitude nan", "finite"),
        ("--strain-amplitude -0.01", "--strain-amplitude"),
        ("--strain-amplitude 0.01 --shear-strain-amplitude 0.01", "either"),
        ("--shear-strain-amplitude 0.01 --mean-stress 10", "neither"),
        ("--strain-amplitude 0.01 --figure life.bmp", ".png"),
    ],
)
def test_impossible_input(strainfit, arguments, words):
    assert words in strainfit.refusal("life", AISI_4340_FILE, *arguments.split())


@pytest.mark.parametrize(("missing", "more"), [("epsilon_f", ()), ("poisson", ("--biaxiality", 0.5))])
def test_a_missing_constant_is_named_with_its_card(strainfit, tmp_path, missing, more):
    message = strainfit.refusal("life", card_file(tmp_path, **{missing: None}), "--strain-amplitude", 0.01, *more)
    assert f"`{missing}`" in message
    assert "card.json" in message


@pytest.mark.parametrize(
    "command",
    [
        "life CARD --shear-strain-amplitude 0.01",
        "inelasticity limit --shear --card CARD",
        "inelasticity nominal --section torsion --nominal-stress 500 --card CARD",
        "inelasticity signal --shear --stress-amplitude 200 --signal-ratio 0.01 --card CARD",
    ],
)
def test_the_remedy_for_a_missing_poissons_ratio_works(strainfit, tmp_path, command):
    without, whole = (
        [card if word == "CARD" else word for word in command.split()]
        for card in (card_file(tmp_path, poisson=None), AISI_4340_FILE)
    )
    assert "--poisson" in strainfit.refusal(*without)
    assert strainfit.json(*without, "--poisson", 0.333) == strainfit.json(*whole)
