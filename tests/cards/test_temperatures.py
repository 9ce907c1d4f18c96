"""Several groups in one model, and one material at several temperatures."""

import re
import shutil

import pytest
from scipy.optimize import brentq

from strainfit import InputError, write_solver_card
from strainfit.cards.build import build_cards
from strainfit.cards.model import GroupCards
from strainfit.cards.temperatures import with_temperature_cards
from strainfit.cards.writing import card_text
from strainfit.model.settings.cards import CardSettings
from tests.assessment.samples import codes
from tests.cards.formats.calculix import pulled_stress
from tests.cards.groups import STEEL, calibrated
from tests.cards.samples import CHABOCHE, card, keywords

CURVES = {20: {"modulus": 207000, "K": 1655, "n": 0.131}, 550: {"modulus": 160000, "K": 800, "n": 0.2}}
ONE_BACKSTRESS = CHABOCHE | {"modulus": 160000, "sigma_0": 120, "backstresses": [{"C": 30000, "gamma": 400}]}
COLD = card(name="Steel cold", temperature=20, **CURVES[20])
HOT = card(name="Steel hot", temperature=550, **CURVES[550], chaboche=ONE_BACKSTRESS)
needs_calculix = pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX (ccx) is not installed")


def stress_at(strain, modulus, K, n):
    return brentq(lambda stress: stress / modulus + (stress / K) ** (1 / n) - strain, 0, K)


@needs_calculix
@pytest.mark.parametrize("format", ["calculix", "abaqus-deformation"])
@pytest.mark.parametrize("strain", [0.002, 0.01])
def test_calculix_returns_the_cyclic_curve_of_each_temperature(tmp_path, format, strain):
    text = write_solver_card([HOT, COLD], format).text
    cold, between, hot = (pulled_stress(text, strain, tmp_path, temperature) for temperature in (20, 285, 550))
    assert [cold, hot] == pytest.approx([stress_at(strain, **curve) for curve in CURVES.values()], rel=0.01)
    assert 1.1 * hot < between < cold / 1.1


def test_abaqus_has_the_temperature_last_and_the_same_number_of_backstresses():
    blocks = keywords(write_solver_card([HOT, COLD], "abaqus").text)
    assert next(iter(blocks)) == "*MATERIAL, NAME=Steel_20_to_550_C"
    assert list(blocks.values())[1:] == [
        [[207000, 0.333, 20], [160000, 0.333, 550]],
        [[200, 60000, 600, 20000, 100, 2000, 5, 20], [120, 30000, 400, 0, 100, 0, 5, 550]],
        [[200, 50, 10, 20], [120, 50, 10, 550]],
    ]


def test_apdl_has_a_table_for_each_temperature():
    text = write_solver_card([COLD, HOT], "ansys-apdl", material_id=4).text
    lines = [line for line in text.splitlines() if not line.startswith(("!", "TBDATA"))]
    assert lines == [
        *("MPTEMP", "MPTEMP,1,20.0", "MPTEMP,2,550.0", "MPDATA,EX,4,1,207000.0", "MPDATA,EX,4,2,160000.0"),
        *("MPDATA,PRXY,4,1,0.333", "MPDATA,PRXY,4,2,0.333", "TB,CHAB,4,2,3", "TBTEMP,20.0", "TBTEMP,550.0"),
        *("TB,NLISO,4,2,,VOCE", "TBTEMP,20.0", "TBTEMP,550.0"),
    ]
    assert "TBTEMP,550.0\nTBDATA,1,120.0\nTBDATA,2,30000.0,400.0\nTBDATA,4,0.0,100.0\n" in text


def test_the_command_takes_a_card_for_each_temperature_and_keeps_their_warnings(strainfit, tmp_path):
    paths = tmp_path / "cold.json", tmp_path / "hot.json"
    for path, each in zip(paths, [COLD, HOT.model_copy(update={"poisson": None, "sigma_f": None})], strict=True):
        path.write_text(card_text(each), encoding="utf-8")
    answer = strainfit.json("card", *paths, "--format", "calculix", "--name", "Pipe")
    assert (answer["temperatures"], codes(answer)) == ([20, 550], ["temperatures_interpolated", "poisson_assumed"])
    assert answer["warnings"][1]["message"].startswith("At 550 °C: ")
    assert "NAME=Pipe\n" in answer["text"] and "WARNING: Poisson" in answer["text"].partition("Steel hot")[2]


@pytest.mark.parametrize(
    ("cards", "format", "words"),
    [
        ([], "calculix", "No card"),
        ([COLD, card(name="B")], "calculix", '"B" has no `temperature`'),
        ([COLD, card(temperature=21)], "calculix", "both for about 21 °C"),
        ([COLD, card(temperature=300, K=None)], "calculix", "At 300 °C .* lacks `K`"),
        ([COLD, HOT], "nastran", "one temperature only"),
    ],
)
def test_refusals(cards, format, words):
    with pytest.raises(InputError, match=words):
        write_solver_card(cards, format)


def campaign_cards(cards, materials=None, **settings):
    groups = {name: GroupCards(card=each) for name, each in cards.items()}
    materials = dict.fromkeys(cards, "Steel") | (materials or {})
    return with_temperature_cards(groups, materials, CardSettings(**settings))


def test_a_campaign_joins_the_groups_of_one_material_that_have_a_cyclic_curve():
    cards = {"A": COLD, "B": HOT, "C": card(temperature=900, K=None), "D": card(temperature=300), "E": None}
    found = campaign_cards(cards, {"D": "Brass"}, formats=["ansys-apdl", "nastran"], material_id=10)
    (file,) = found["A"].files
    assert (file.name, file.temperatures) == ("Steel.temperature-dependent.ansys-apdl.mac", [20, 550])
    assert [group.files for group in found.values()] == [[file], [file], [], [], []]
    assert "TB,CHAB,15,2,3" in found["A"].texts[file.name]
    assert found["A"].warnings[0].message.endswith("includes them: C.")


def test_a_campaign_does_not_choose_between_two_groups_at_one_temperature():
    twin = card(name="Steel slow", temperature=550.4)
    assert campaign_cards({"B": HOT, "C": twin})["B"] == GroupCards(card=HOT)
    found = campaign_cards({"A": COLD, "B": HOT, "C": twin})["A"]
    assert (found.files, codes(found)) == ([], ["format_left_out"])


def test_each_group_has_its_own_material_number_and_name(strainfit, tmp_path):
    names, settings = ["QT", "N", "QT+"], CardSettings(material_id=5, formats=["nastran", "calculix"])
    built = [build_cards(name, calibrated(), STEEL, 20.0, None, {}, settings, True, names) for name in names]
    texts = ["\n".join(cards.texts.values()) for cards in built]
    assert [set(re.findall(r"^MAT(?:1|FTG) +(\d)", text, re.M)) for text in texts] == [{"5"}, {"6"}, {"7"}]
    assert len({re.search(r"NAME=(.*)", text)[1].upper() for text in texts}) == 3
    (tmp_path / "N.json").write_text(built[1].texts["N.json"], encoding="utf-8")
    arguments = "card", tmp_path / "N.json", "--format", "nastran"
    assert strainfit(*arguments).stdout == built[1].texts["N.nastran.bdf"]
    assert "MATFTG         1" in strainfit(*arguments, "--material-id", 1).stdout
