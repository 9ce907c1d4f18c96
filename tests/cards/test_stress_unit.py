import json

import pytest

from strainfit import Card, InputError, life, load_card
from strainfit.cards.writing import card_text
from tests.assessment.samples import codes
from tests.cards.groups import built
from tests.cards.samples import AISI_4340, keywords, typed

KSI = 6.894757293
IN_KSI = {"modulus": 29500, "poisson": 0.3, "sigma_f": 135, "b": -0.09, "epsilon_f": 0.35, "c": -0.55, "K": 160}
IN_KSI |= {"n": 0.164, "tensile_strength": 90}


def test_a_card_in_ksi_is_warned_of_until_it_states_its_unit(strainfit, tmp_path):
    arguments = "--format", "calculix", "--units", "inch-psi"
    assert codes(strainfit.json("card", typed(tmp_path, **IN_KSI), *arguments)) == ["card_looks_like_ksi"]
    stated = strainfit.json("card", typed(tmp_path, **IN_KSI, stress_unit="KSI"), *arguments)
    blocks = keywords(stated["text"])
    assert (blocks["*ELASTIC"][0][0], blocks["*PLASTIC"][-1][0]) == pytest.approx((29.5e6, 160_000))
    assert codes(stated) == []


@pytest.mark.parametrize("changes", [{}, {"modulus": 203000}, {"modulus": None}, {"modulus": 6500}])
def test_other_cards_that_look_like_ksi(changes):
    assert codes(load_card(IN_KSI | changes)) == ["card_looks_like_ksi"]
    assert codes(load_card(IN_KSI | changes | {"stress_unit": "MPa"})) == []


@pytest.mark.parametrize("content", [AISI_4340, {"modulus": 44000, "sigma_f": 450}, {"modulus": 69000, "K": 160}])
def test_metals_in_megapascals_are_not_warned_of(content):
    assert codes(load_card(content)) == []


@pytest.mark.parametrize(("unit", "scale"), [("ksi", KSI), ("psi", KSI / 1000), ("GPa", 1000), ("N/mm²", 1)])
def test_every_stress_is_converted_once_and_nothing_else(tmp_path, unit, scale):
    def content(scale):
        stresses = {"modulus": 2e5, "shear_modulus": 77e3, "sigma_f": 950, "K": 1100, "tau_f": 550}
        stresses |= {"yield_strength": 400, "tensile_strength": 620}
        backstresses = [{"C": 6e4 / scale, "gamma": 600}]
        return (
            IN_KSI
            | {name: value / scale for name, value in stresses.items()}
            | {
                "intervals": {"sigma_f": {"low": 900 / scale, "high": 1000 / scale}, "b": {"low": -0.1, "high": -0.08}},
                "design": {"label": "D", "sigma_f": 850 / scale, "b": -0.09, "epsilon_f": 0.2, "c": -0.55},
                "chaboche": {
                    "modulus": 2e5 / scale,
                    "sigma_0": 200 / scale,
                    "Q": 50 / scale,
                    "b": 9,
                    "backstresses": backstresses,
                },
            }
        )

    def rounded(card):
        return json.loads(card_text(card), parse_float=lambda text: float(f"{float(text):.7g}"))

    converted = load_card(content(scale) | {"stress_unit": unit})
    assert rounded(converted) == rounded(load_card(content(1) | {"stress_unit": "MPa"}))
    (tmp_path / "card.json").write_text(card_text(converted), encoding="utf-8")
    assert life(load_card(tmp_path / "card.json"), 0.005).cycles == life(converted, 0.005).cycles
    assert pytest.approx(1100) == Card(**content(scale), stress_unit=unit).K


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stress_unit": "kN"}, '"kN" is not known'),
        ({"stress_unit": "ksi", "K": "high"}, 'key "K"'),
        ({"stress_unit": "ksi", "K": True}, 'key "K"'),
        ({"modulus": 29.5e6}, "add `stress_unit`"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(InputError, match=words):
        load_card(IN_KSI | changes)


def test_a_card_from_a_fit_cannot_be_given_another_unit():
    with pytest.raises(InputError, match="comes from a fit"):
        load_card(built(formats=()).card.model_dump() | {"stress_unit": "ksi"})
