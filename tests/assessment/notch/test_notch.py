import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from strainfit.assessment.notch.solve import notch
from strainfit.core.errors import InputError
from strainfit.laws.notch_rules import RULES
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, card_file, changed, codes

E = 207000
# A typical value for each parameter of the rules.
PARAMETERS = {"limit_stress": 200}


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
        default = notch(AISI_4340, 3, stress, rule=rule, **PARAMETERS | {"limit_stress": 250})
        safe = notch(AISI_4340, 3, stress, rule=rule, **PARAMETERS | {"limit_stress": 250}, net_section="yielding")
        assert default.cycles < 1.04 * safe.cycles or "net_section_yields" in codes(default)


@pytest.mark.parametrize("rule", [name for name, rule in RULES.items() if rule.only_kt is None])
def test_without_a_notch_the_root_follows_the_cyclic_curve(rule):
    found = notch(
        AISI_4340, 1, [100, 400, 800], rule=rule, **PARAMETERS | {"limit_stress": 300}, net_section="yielding"
    )
    assert found.stress_amplitude == pytest.approx([100, 400, 800])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rule", RULES)
def test_no_load_gives_an_infinite_life(rule):
    found = notch(AISI_4340, 3, [0, 300], rule=rule, **PARAMETERS)
    assert (found.cycles[0], found.stress_amplitude[0], found.strain_concentration[0]) == (np.inf, 0, 3)
    assert codes(found) == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rule", RULES)
def test_impossible_entries_can_be_marked(rule):
    found = notch(AISI_4340, [3, 0.5, 3, 3], [300, 300, np.nan, 1e5], rule=rule, **PARAMETERS, impossible="mark")
    assert found.cycles[0] == notch(AISI_4340, 3, 300, rule=rule, **PARAMETERS).cycles
    assert found.cycles[1:3].tolist() == [0, 0]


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


def test_a_limit_stress_above_the_cyclic_yield_strength_is_warned_of():
    found = [notch(AISI_4340, 3, 350, rule="modified-neuber", limit_stress=limit) for limit in (720, 750)]
    assert [codes(root) for root in found] == [[], ["limit_stress_not_elastic"]]


@pytest.mark.parametrize("limit", [-1, np.inf, np.nan])
def test_a_parameter_outside_its_bounds_is_refused(limit):
    with pytest.raises(InputError, match="limit stress"):
        notch(AISI_4340, 3, 350, limit_stress=limit)


def test_a_mistyped_keyword_is_refused():
    with pytest.raises(TypeError, match="limit_stres"):
        notch(AISI_4340, 3, 350, limit_stres=300)


NEW_RULE = """
import json, sys
from pathlib import Path

from strainfit.laws.notch_rules import RULES, NotchRule, RuleParameter, linear, neuber

def blend(curve, load, neuber_weight):
    return neuber_weight * neuber(curve, load) + (1 - neuber_weight) * linear(curve, load)

weight = RuleParameter("neuber_weight", "weight of Neuber's rule", "", "It blends two rules.", minimum=0, maximum=1)
RULES["blend"] = NotchRule("blended", blend, (weight,), only_kt=3)

import strainfit
from click.testing import CliRunner
from strainfit.assessment.campaign import assess
from strainfit.cli.main import cli
from strainfit.io.validation import validate
from strainfit.model.settings.assessment import AssessmentSettings
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.assessment.section import assessment_section

card, folder = strainfit.load_card(sys.argv[1]), Path(sys.argv[2])

def config(**case):
    return assess(card, validate(AssessmentSettings, {"notch": [case]}, "config.yaml"), folder)

def python(**case):
    return strainfit.notch(card, **case)

def command(*flags, **case):
    flags += tuple(f"--{key.replace('_', '-')}={value}" for key, value in case.items())
    result = CliRunner().invoke(cli, ["notch", sys.argv[1], *flags], catch_exceptions=False)
    if result.exit_code:
        raise strainfit.InputError(result.stderr)
    return result.stdout

def refusal(call, **changes):
    try:
        call(**{key: value for key, value in (case | changes).items() if value is not None})
    except strainfit.InputError as error:
        return str(error)

case = {"kt": 3, "nominal_stress": 350, "rule": "blend", "neuber_weight": 0.25}
calls = config, python, command
print(json.dumps({
    "python": python(**case).stress_amplitude,
    "command": json.loads(command("--json", **case)),
    "config": config(**case).notch[0].model_dump(mode="json"),
    "report": assessment_section(config(**case), card, Gallery(folder)).parts[1].parts[0].entries,
    "help": " ".join(command("--help").split()),
    "missing": [refusal(call, neuber_weight=None) for call in calls],
    "too_large": [refusal(call, neuber_weight=1.5) for call in calls],
    "other_kt": [refusal(call, kt=2) for call in calls],
}))
"""


def test_a_new_rule_with_its_own_parameter_needs_only_its_entry(tmp_path):
    """In its own process, because the config's keys and the flags are built when their modules are imported."""
    arguments = [sys.executable, "-c", NEW_RULE, AISI_4340_FILE, tmp_path]
    found = json.loads(subprocess.run(arguments, stdout=subprocess.PIPE, check=True).stdout)
    assert found["python"] == pytest.approx(0.25 * 776.7 + 0.75 * 713.6, abs=0.05)
    assert found["config"] == found["command"]
    assert (found["config"]["stress_amplitude"], found["config"]["neuber_weight"]) == (found["python"], 0.25)
    assert found["config"]["rules"][-1]["rule"] == "blend"
    assert ["Weight of Neuber's rule", "0.25"] in found["report"]
    assert "--neuber-weight NUMBER The weight of Neuber's rule. It blends two rules." in found["help"]
    assert all("--neuber-weight" in message for message in found["missing"])
    assert all("1.5" in message for message in found["too_large"])
    assert all("only to Kt = 3" in message for message in found["other_kt"])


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
        ("--kt 0.9 --nominal-stress 300", "Kt cannot be 0.9"),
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
