import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from strainfit.assessment.notch.rules import RULES
from strainfit.assessment.notch.solve import notch
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, card_file, changed, codes

E = 207000


def command(strainfit, stress, *more, kt=3):
    return strainfit.json("notch", AISI_4340_FILE, "--kt", kt, "--nominal-stress", stress, *more)


@pytest.mark.parametrize(
    ("rule", "stress", "strain", "cycles"),
    [
        ("neuber", 776.7, 0.006857, 2274),
        ("modified-neuber --limit-stress 300", 782.8, 0.007078, 2105),
        ("hardrath-ohman", 759.8, 0.006296, 2824),
        ("stowell", 759.1, 0.006275, 2850),
        ("glinka", 736.8, 0.005634, 3828),
        ("linear", 713.6, 0.005072, 5254),
    ],
)
def test_aisi_4340_with_a_hole(strainfit, rule, stress, strain, cycles):
    answer = command(strainfit, 350, "--rule", *rule.split())
    assert answer["stress_amplitude"] == pytest.approx(stress, abs=0.05)
    assert answer["strain_amplitude"] == pytest.approx(strain, abs=5e-7)
    assert answer["cycles"] == pytest.approx(cycles, abs=0.5)
    assert answer["stress_concentration"] == pytest.approx(stress / 350, abs=2e-4)
    assert answer["warnings"] == []


def test_life_from_plastic_strain(strainfit):
    answer = command(strainfit, 350, "--life-from", "plastic")
    assert (round(answer["cycles"]), round(answer["cycles_from_total_strain"]), codes(answer)) == (2295, 2274, [])
    assert codes(notch(changed(K=2400), 3, 200, life_from="plastic")) == ["plastic_life_differs"]


def test_a_yielding_net_section_is_allowed_for_by_default(strainfit):
    answer = command(strainfit, 700, "--rule", "neuber")
    assert (round(answer["cycles"]), answer["net_section"]) == (157, "yielding")
    assert answer["stress_concentration"] * answer["strain_concentration"] == pytest.approx(9)


def test_an_elastic_net_section_that_yields_gives_the_other_life_in_its_warning(strainfit):
    answer = command(strainfit, 700, "--net-section", "elastic")
    (warning,) = answer["warnings"]
    assert (round(answer["cycles"]), warning["severity"]) == (250, "caution")
    assert "157" in warning["message"]


@pytest.mark.parametrize("rule", RULES)
def test_no_rule_overstates_the_life_of_a_yielding_section_in_silence(rule):
    for stress in np.linspace(100, 900, 33):
        default = notch(AISI_4340, 3, stress, rule=rule, limit_stress=250)
        safe = notch(AISI_4340, 3, stress, rule=rule, limit_stress=250, net_section="yielding")
        assert default.cycles < 1.04 * safe.cycles or "net_section_yields" in codes(default)


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule != "stowell"])
def test_without_a_notch_the_root_follows_the_cyclic_curve(rule):
    found = notch(AISI_4340, 1, [100, 400, 800], rule=rule, limit_stress=300, net_section="yielding")
    assert found.stress_amplitude == pytest.approx([100, 400, 800])


def test_neuber_never_puts_the_root_below_the_nominal_stress():
    assert notch(AISI_4340, [[1], [1.001], [1.01]], np.linspace(1, 900, 200)).stress_concentration.min() > 1 - 1e-9


@given(st.floats(1.01, 8), st.floats(0.02, 0.5), st.floats(0.02, 0.6), st.floats(0, 0.9))
def test_each_rule_meets_its_equation_as_printed(kt, n, load, limit_share):
    card = changed(n=n, epsilon_f=1e6)
    curve, nominal = card.cyclic_curve(), load * 1655 * 0.002**n
    ideal, limit = kt * nominal, limit_share * nominal

    def root(rule, factor=kt):
        found = notch(
            card, factor, nominal, rule=rule, limit_stress=limit, net_section="auto" if "-o" in rule else "elastic"
        )
        return float(found.stress_amplitude), float(found.strain_amplitude)

    stress, strain = root("neuber")
    assert stress * strain == pytest.approx(ideal**2 / E)
    stress, strain = root("modified-neuber")
    assert (stress - limit) * (strain - limit / E) == pytest.approx((ideal - limit) ** 2 / E)
    stress, strain = root("hardrath-ohman")
    assert stress / nominal == pytest.approx(1 + (kt - 1) * (stress / strain) / (nominal / curve.strain(nominal)))
    stress, strain = root("stowell", 3)
    assert stress / nominal == pytest.approx(1 + 2 * stress / strain / E)
    stress, strain = root("glinka")
    assert stress * strain - quad(curve.strain, 0, stress)[0] == pytest.approx(ideal**2 / (2 * E), rel=1e-5)
    assert root("linear")[1] == pytest.approx(ideal / E)


def test_below_the_limit_stress_the_root_is_elastic():
    found = notch(AISI_4340, 3, 120, rule="modified-neuber", limit_stress=400)
    assert (found.stress_amplitude, codes(found)) == (360, ["below_limit_stress"])


def test_the_secant_rules_warn_beyond_the_strains_that_verified_them():
    assert "beyond_verified_strain" in codes(notch(AISI_4340, 6, 350, rule="hardrath-ohman"))
    assert codes(notch(AISI_4340, 6, 350)) == []


def test_the_stresses_of_an_elastic_model_can_be_corrected():
    found = notch(AISI_4340, 1, 1050, net_section="elastic")
    assert (round(float(found.cycles)), codes(found)) == (2274, ["confined_plasticity"])


def test_only_the_rules_that_apply_stand_side_by_side(strainfit):
    assert [row["rule"] for row in command(strainfit, 300, kt=2)["rules"]] == [
        "neuber",
        "hardrath-ohman",
        "glinka",
        "linear",
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--kt 0.9 --nominal-stress 300", "below 1"),
        ("--kt 2 --nominal-stress 300 --rule stowell", "hardrath-ohman"),
        ("--kt 3 --nominal-stress 300 --rule modified-neuber", "--limit-stress"),
        ("--kt 3 --nominal-stress 5000", "first reversal"),
        ("--kt 3 --nominal-stress 350e6 --rule hardrath-ohman", "first reversal"),
        ("--kt 3 --nominal-stress 1e300", "first reversal"),
        ("--kt nan --nominal-stress 300", "finite"),
    ],
)
def test_impossible_input(strainfit, arguments, words):
    assert words in strainfit.refusal("notch", AISI_4340_FILE, *arguments.split())


def test_a_missing_constant_is_named(strainfit, tmp_path):
    assert "`K`" in strainfit.refusal("notch", card_file(tmp_path, K=None), "--kt", 3, "--nominal-stress", 300)


def test_a_life_that_no_axis_can_hold_is_endless(strainfit, tmp_path):
    answer = command(strainfit, 1e-26, "--figure", tmp_path / "notch.png")
    assert (answer["cycles"], "no_damage" in codes(answer)) == (None, True)
