"""Cards of fits whose life curve can be used although their constants cannot."""

import numpy as np
import pytest

from strainfit import life
from strainfit.cards.equivalent import with_equivalent_constants
from strainfit.cards.formats.registry import write_solver_card
from strainfit.cards.from_fit import card_of_fit
from strainfit.cards.model import STRAIN_LIFE
from strainfit.cards.reading import read_card
from strainfit.core.errors import CardError
from strainfit.model.material import Material
from tests.calibration.campaigns import MODULUS, STEEL, campaign, changed, codes, fitted, write_table
from tests.cards.samples import card as typed_card

MATERIAL = Material(modulus=MODULUS, poisson=0.3, tensile_strength=900)


def card_of(tests):
    fit = fitted(tests, brief=False)
    return card_of_fit(fit, MATERIAL, fit.warnings, {"name": "steel", "simulated": True})


@pytest.fixture(scope="module")
def flat():
    """The stress does not fall with life, as at a high temperature."""
    return card_of(changed(campaign(specimens=15, lives=(200, 10_000)), stress_amplitude=400.0))


@pytest.fixture(scope="module")
def strain_only():
    return card_of(changed(campaign(), stress_amplitude=None))


def table_of(card, units="mm-MPa"):
    header, *rows = (
        line.split("\t") for line in write_solver_card(card, "table", units).text.splitlines() if line[0] != "#"
    )
    return dict(zip(header, np.array(rows, float).T, strict=True))


def test_the_card_holds_only_what_can_be_used(flat, strain_only):
    assert (flat.sigma_f, flat.b, flat.K, flat.n) == (None,) * 4 and flat.c < 0
    assert [getattr(strain_only, name) for name in STRAIN_LIFE] == [None] * 4
    for card in (flat, strain_only):
        assert "life_curve_only" in codes(card)
        assert all(notice.severity != "critical" for notice in card.warnings)


def test_equivalent_constants_reproduce_the_curve_and_the_measured_stress(flat):
    law = with_equivalent_constants(flat).strain_life()
    amplitudes = np.geomspace(*flat.life_curve.valid_amplitudes, 7)
    assert law.cycles(amplitudes) == pytest.approx(flat.life_curve.cycles(amplitudes), rel=1e-6)
    assert law.stress_amplitude(law.cycles(amplitudes)) == pytest.approx([400] * 7, rel=0.15)


def test_equivalent_design_constants_are_on_the_safe_side(flat):
    law, curve = with_equivalent_constants(flat.on_curve("design")).strain_life(), flat.life_curve
    amplitudes = np.geomspace(*curve.valid_amplitudes, 7)
    shortfalls = curve.limit("design", curve.cycles(amplitudes)) / law.cycles(amplitudes)
    assert shortfalls.min() > 0.999 and shortfalls.max() < 1.25


def test_a_solver_card_says_that_its_constants_are_equivalent_ones(flat):
    written = write_solver_card(flat, "nastran")
    assert "equivalent_constants" in codes(written)
    assert "equivalent constants" in written.text


def test_without_stresses_a_solver_card_is_refused_with_the_reason_and_the_table(strain_only):
    with pytest.raises(CardError, match="lack the stresses") as refusal:
        write_solver_card(strain_only, "nastran")
    assert "--format table" in str(refusal.value)


def test_the_table_holds_the_curve_and_its_limits(strain_only):
    table = table_of(strain_only)
    true = STEEL.cycles(table["strain_amplitude"])
    assert np.all((table["low"] < true) & (true < table["high"]))
    assert np.all((table["prediction_low"] < table["low"]) & (table["R90C90"] < table["cycles"]))
    assert table_of(strain_only.on_curve("design"))["cycles"] == pytest.approx(table["R90C90"])


def test_the_table_of_an_sn_curve_is_in_the_units_of_the_solver():
    card = card_of(changed(campaign(), strain_amplitude=None))
    assert table_of(card, "SI")["stress_amplitude"] == pytest.approx(1e6 * table_of(card)["stress_amplitude"], rel=1e-5)


def test_the_table_of_a_typed_card_follows_its_constants_within_its_valid_range():
    table = table_of(typed_card(valid_range=(100, 50_000)))
    reversals = 2 * table["cycles"]
    assert table["cycles"][[0, -1]] == pytest.approx([100, 50_000])
    expected = 1758 / 207000 * reversals**-0.0977 + 2.12 * reversals**-0.774
    assert table["strain_amplitude"] == pytest.approx(expected, rel=1e-5)
    with pytest.raises(CardError, match="valid_range"):
        table_of(typed_card())


def test_one_command_goes_from_a_table_to_a_card_and_a_figure(strainfit, tmp_path):
    rows = "".join(f"{test.strain_amplitude},{test.cycles}\n" for test in campaign())
    table, card, figure = tmp_path / "simulated.csv", tmp_path / "card.yaml", tmp_path / "curve.svg"
    table.write_text(f"strain_amplitude,cycles\n{rows}", encoding="utf-8")
    (fit,) = strainfit.json("fit", table, "--card", card, "--figure", figure, "--strain-amplitude", 0.005)["groups"]
    assert fit["flagged"]
    assert read_card(card).life_curve.cycles(0.005) == pytest.approx(fit["lives"][0]["cycles"]["value"])
    assert "R90C90" in figure.read_text(encoding="utf-8")
    text = strainfit("fit", table).stdout
    assert 0 <= text.index("You can use the life curve") < text.index("Do not use")


def test_each_group_gets_its_own_card_and_a_group_without_a_result_is_named(strainfit, tmp_path):
    table = write_table(tmp_path / "simulated.csv", {"A": campaign(), "B": campaign(2), "C": campaign()[:1]})
    refusal = strainfit(
        "fit", table, "--by", "campaign", "--modulus", MODULUS, "--card", tmp_path / "card.json", status=2
    )
    assert 'group "C"' in refusal.stderr
    assert [read_card(path).name for path in sorted(tmp_path.glob("card-*.json"))] == ["A", "B"]


@pytest.mark.parametrize(("ratios", "stated"), [((0.1,), 0.1), ((-1,), -1), ((None,), -1), ((0.1, 0.5), -1)])
def test_total_strain_at_one_stress_ratio_gives_a_card_of_that_ratio(ratios, stated):
    tests = changed(campaign(), stress_amplitude=None, mean_stress=None)
    tests = [test.model_copy(update={"stress_ratio": ratios[at % len(ratios)]}) for at, test in enumerate(tests)]
    card = card_of(tests)
    assert card.stress_ratio == stated
    assert ("not_fully_reversed" in codes(card)) == (stated != -1)


def test_a_series_without_tension_keeps_its_ratio_and_its_lives():
    tests = campaign()
    card = card_of([test.model_copy(update={"mean_stress": -11 / 9 * test.stress_amplitude}) for test in tests])
    assert card.stress_ratio == 10
    answer = life(card, strain_amplitude=0.005, stress_ratio=10)
    assert answer.cycles == pytest.approx(life(card_of(tests), strain_amplitude=0.005).cycles)
    assert "not_fully_reversed" in codes(answer)
    with pytest.raises(CardError, match="without tension"):
        life(card, strain_amplitude=0.005, mean_stress_rule="swt")


def test_a_stress_ratio_of_one_is_refused():
    with pytest.raises(ValueError, match="constant load"):
        typed_card(stress_ratio=1)
