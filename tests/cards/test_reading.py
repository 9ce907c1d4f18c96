import pytest

from strainfit.cards.reading import read_card
from strainfit.cards.writing import card_text
from strainfit.core.errors import CardError, InputError
from tests.cards.samples import CHABOCHE, DESIGN, card, typed


def codes(card):
    return [notice.code for notice in card.warnings]


def test_a_card_typed_by_hand_gives_both_curves(tmp_path):
    read = read_card(typed(tmp_path, tensile_strength=1172, shear_modulus=78000, tau_f=1015, b0=-0.1, c0=-0.7))
    assert read.cyclic_curve().stress(0.01) == pytest.approx(845.17, abs=0.01)
    assert read.strain_life().cycles(0.01) == pytest.approx(989.6, abs=0.1)
    assert read.warnings == []


def test_yaml_may_hold_a_part_of_the_constants_and_is_named_after_its_file(tmp_path):
    path = tmp_path / "S355.yaml"
    path.write_text("Modulus: 2.1e5\nk: 1200\nn: 0,2\n", encoding="utf-16")
    read = read_card(path)
    assert (read.name, read.modulus, read.K, read.n) == ("S355", 210000, 1200, 0.2)
    with pytest.raises(CardError, match="lacks `sigma_f`, `b`, `epsilon_f`, `c`"):
        read.strain_life()


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"sigmaf": 1758}, 'Did you mean "sigma_f"'),
        ({"E": 207000}, 'Did you mean "modulus"'),
        ({"b": 0.0977}, "exponent must be negative"),
        ({"c": 0}, "exponent must be negative"),
        ({"c0": 0.5}, "exponent must be negative"),
        ({"modulus": 207}, "in MPa"),
        ({"modulus": 2.07e11}, "in MPa"),
        ({"sigma_f": 1.758e9}, "cannot be a stress in MPa"),
        ({"K": 1.655}, "cannot be a stress in MPa"),
        ({"shear_modulus": 78}, "cannot be the shear modulus"),
        ({"n": 7.63}, "not its inverse"),
        ({"poisson": 0.5}, "between 0 and 0.5"),
        ({"epsilon_f": True}, "epsilon_f"),
        ({"K": float("nan")}, "K"),
        ({"K": "1655 MPa"}, "K"),
        ({"epsilon_f": None, "C": 1.24}, "per cycle"),
        ({"B": 0.0079}, "per cycle"),
        ({"schema": 2, "novel": 1}, "Upgrade strainfit"),
        ({"groups": []}, "results, not a card"),
        ({"valid_range": [1e5, 100]}, "shorter life first"),
        ({"intervals": {"sigma_f": {"low": 1900, "high": 1600}}}, "does not contain sigma_f"),
        ({"intervals": {"b": {"low": 0.09, "high": 0.11}}}, "does not contain b"),
        ({"intervals": {"sigmaf": {"low": 1600, "high": 1900}}}, 'Did you mean "sigma_f"'),
        ({"chaboche": CHABOCHE | {"Q": -200}}, "yield surface"),
    ],
)
def test_a_typing_error_is_refused_with_its_file_and_remedy(tmp_path, changes, said):
    with pytest.raises(InputError, match=said) as refusal:
        read_card(typed(tmp_path, **changes))
    assert "card.json" in str(refusal.value)


@pytest.mark.parametrize("content", ["", "[1, 2]", "just words", "{"])
def test_a_file_that_is_no_card_is_refused(tmp_path, content):
    path = tmp_path / "card.json"
    path.write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=r"card\.json"):
        read_card(path)


def test_likely_typing_errors_are_warned_of(tmp_path):
    assert codes(read_card(typed(tmp_path, b=-0.774, c=-0.0977))) == ["b_steeper_than_c"]
    assert codes(read_card(typed(tmp_path, b0=-0.7, c0=-0.1))) == ["b0_steeper_than_c0"]
    assert codes(read_card(typed(tmp_path, gamma_f=367))) == ["large_gamma_f"]
    assert codes(read_card(typed(tmp_path, gamma_f=3.67))) == []
    assert codes(read_card(typed(tmp_path, epsilon_f=212))) == ["large_epsilon_f"]
    assert codes(read_card(typed(tmp_path, chaboche=CHABOCHE | {"modulus": 180000}))) == ["two_moduli"]
    assert codes(read_card(typed(tmp_path, simulated=True))) == ["simulated"]
    assert codes(read_card(typed(tmp_path, curve="design"))) == ["design_curve"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"K": 240}, "K_does_not_fit_sigma_f"),
        ({"K": 16550}, "K_does_not_fit_sigma_f"),
        ({"sigma_f": 255}, "K_does_not_fit_sigma_f"),
        ({"n": 0.731}, "K_does_not_fit_sigma_f"),
        ({"tensile_strength": 170}, "tensile_strength_does_not_fit_sigma_f"),
        ({"tau_f": 147, "b0": -0.1}, "tau_f_does_not_fit_sigma_f"),
        ({"yield_strength": 1172, "tensile_strength": 1100}, "yield_above_tensile_strength"),
    ],
)
def test_a_value_in_ksi_or_with_a_wrong_digit_is_warned_of(tmp_path, changes, code):
    assert codes(read_card(typed(tmp_path, **changes))) == [code]


def test_the_design_curve_replaces_the_lives_and_says_so(tmp_path):
    path = typed(tmp_path, design=DESIGN, tau_f=1015, intervals={"b": {"low": -0.11, "high": -0.09}})
    design = read_card(path, "design")
    assert (design.sigma_f, design.b, design.epsilon_f, design.c, design.K) == (1600, -0.1, 1.4, -0.78, 1655)
    assert (design.intervals, design.tau_f) == ({}, None)
    assert "R90C90" in design.warnings[0].message
    with pytest.raises(InputError, match="design curve only"):
        design.on_curve("median")
    with pytest.raises(CardError, match=r"card\.json.*no design curve"):
        read_card(typed(tmp_path), "design")


def test_editing_a_fitted_constant_retires_what_was_derived_from_it(tmp_path):
    intervals = {"sigma_f": {"value": 1758, "low": 1600, "high": 1900}}
    kept = read_card(typed(tmp_path, design=DESIGN, intervals=intervals, poisson=0.29))
    assert kept.design and kept.intervals and not kept.warnings
    edited = read_card(typed(tmp_path, design=DESIGN, intervals=intervals, sigma_f=1400))
    assert (edited.design, edited.intervals, codes(edited)) == (None, {}, ["card_edited"])


@pytest.mark.parametrize("file_type", ["json", "yaml"])
@pytest.mark.parametrize("name", ["Č5432: 'a', \"b\"\nc", "007", "1e5", "null", "0o17"])
def test_a_written_card_reads_back_the_same(tmp_path, file_type, name):
    written = card(name=name, design=DESIGN, temperature=0.0, valid_range=(100, 1e5), provenance={"hash": "12e345"})
    path = tmp_path / f"card.{file_type}"
    path.write_text(card_text(written, file_type), encoding="utf-8")
    assert read_card(path) == written
