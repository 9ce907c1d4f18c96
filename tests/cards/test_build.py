import json

import jsonschema
import pytest
import yaml

from strainfit.calibration.chaboche.model import ChabocheConstants, ChabocheFit, Misfit
from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.model import GroupCards
from strainfit.cards.reading import read_card
from strainfit.cards.writing import card_schema
from strainfit.core.models import Notice
from tests.cards.groups import STEEL, built, calibrated
from tests.cards.samples import CHABOCHE


@pytest.mark.parametrize("file_type", ["json", "yaml"])
def test_the_written_card_is_valid_and_gives_the_same_solver_cards(tmp_path, file_type):
    cards = built(file_type=file_type)
    own, *solver_files = cards.files
    jsonschema.validate(yaml.safe_load(cards.texts[own.name]), card_schema())
    (tmp_path / own.name).write_text(cards.texts[own.name], encoding="utf-8")
    assert read_card(tmp_path / own.name) == cards.card
    designs = sum(entry.holds_lives and not entry.holds_both_curves for entry in FORMATS.values())
    assert len(solver_files) == len(FORMATS) + designs
    for file in solver_files:
        assert write_solver_card(read_card(tmp_path / own.name, file.curve), file.format).text == cards.texts[file.name]
        assert ("design-R90C90" in file.name) == (file.curve == "design")


def test_the_card_holds_the_recommended_fit():
    fit, card = calibrated().calibrations["onset"], built().card
    assert (card.name, card.criterion, card.temperature, card.simulated) == ("Č5432 20C", "onset", 20, True)
    assert (card.c, card.intervals["c"], card.valid_range) == (
        fit.constants["c"].value,
        fit.constants["c"],
        fit.valid_range,
    )
    assert card.uncertainty.draws(100)["c"] == pytest.approx(fit.uncertainty.draws(100)["c"])
    assert card.on_curve("design").strain_life().cycles(0.01) < card.strain_life().cycles(0.01)


def test_the_same_inputs_give_the_same_bytes_and_the_results_do_not_repeat_them():
    cards = built()
    assert cards.texts == built().texts
    assert "texts" not in json.loads(cards.model_dump_json())
    assert GroupCards.model_validate_json(cards.model_dump_json()).card == cards.card


def test_a_flagged_fit_gives_a_card_of_the_parts_that_can_be_used():
    group = calibrated(b=0.03)
    card = built(group).card
    assert (group.verdict.calibration, group.verdict.usable) == (None, ["life_curve", "coffin_manson"])
    assert group.verdict.reason.index("You can use the life curve") < group.verdict.reason.index("Do not use Basquin")
    assert (card.b, card.c) == (None, pytest.approx(-0.62, abs=0.03))
    assert card.life_curve == group.calibrations["onset"].life_curve


def test_a_fit_with_no_usable_part_gives_no_card_and_says_why():
    group = calibrated(lives=(150, 600), replicates=1)
    cards = built(group)
    assert (cards.card, cards.files, cards.texts) == (None, [], {})
    assert [notice.code for notice in cards.warnings] == ["no_card"]
    assert group.verdict.reason in cards.warnings[0].message


def test_a_format_that_cannot_be_written_costs_only_itself():
    cards = built(material=STEEL.model_copy(update={"tensile_strength": 4500}))
    assert {file.format for file in cards.files} == {"card", *FORMATS} - {"nastran"}
    [left_out] = [notice.message for notice in cards.warnings if notice.code == "format_left_out"]
    assert "nastran" in left_out and "4500" in left_out


def test_a_poor_chaboche_fit_is_warned_of_on_the_cards_that_hold_it():
    poor = Notice(code="chaboche_poor_fit", message="It fits poorly.")
    fit = ChabocheFit(
        constants=ChabocheConstants(**CHABOCHE), source="loops", error=Misfit(rms=60, share=0.1), warnings=[poor]
    )
    texts = built(chaboche=fit).texts
    warned = {name for name, text in texts.items() if "It fits poorly." in text}
    assert warned == {"20C.json", "20C.abaqus.inp", "20C.ansys-apdl.mac"}


def test_a_failed_chaboche_fit_falls_back_on_the_cyclic_curve():
    cards = built(chaboche=ChabocheFit.failed("It broke."), formats=["abaqus"], units="SI")
    assert list(cards.texts) == ["20C.json", "20C.abaqus.inp"]
    assert "2.07E+11" in cards.texts["20C.abaqus.inp"]
    assert "chaboche_from_cyclic_curve" in [notice.code for notice in cards.warnings]


def test_a_groups_name_cannot_leave_the_folder():
    assert all(name.startswith("a-b-") and "/" not in name for name in built(name="../a/b").texts)


def test_a_fit_without_a_design_curve_gives_only_median_cards():
    group = calibrated()
    fit = group.calibrations["onset"].model_copy(update={"design": None, "life_curve": None})
    cards = built(group.model_copy(update={"calibrations": {"onset": fit}}), formats=["ls-dyna"])
    assert [file.curve for file in cards.files] == ["median", "median"]
    assert [notice.code for notice in cards.warnings] == ["no_design_curve"]
    assert built(formats=["ls-dyna"]).warnings == []


@pytest.mark.parametrize(("count", "said"), [(0, []), (2, ["The report has 2 more warnings on this fit."])])
def test_the_card_counts_the_warnings_that_it_does_not_repeat(count, said):
    verdict = calibrated().verdict.model_copy(update={"further_warnings": count})
    card = built(calibrated().model_copy(update={"verdict": verdict}), formats=[]).card
    assert [notice.message for notice in card.warnings if notice.code == "further_warnings"] == said
