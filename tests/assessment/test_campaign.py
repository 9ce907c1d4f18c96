"""From the config's `assessment` to the report's section."""

import pytest

from strainfit.assessment.campaign import assess
from strainfit.assessment.model import Assessment
from strainfit.core.errors import InputError
from strainfit.io.validation import validate
from strainfit.model.settings.assessment import AssessmentSettings
from strainfit.report.document import Picture
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.assessment.section import assessment_section
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, EXAMPLES, codes, fitted_card

EVERYTHING = {
    "life": [{"strain_amplitude": 0.005, "mean_stress": 100}, {"strain_amplitude": 0.004}],
    "notch": [{"kt": 3, "nominal_stress": 250, "limit_stress": 200}],
    "damage": [{"history": "simulated_history.csv", "kt": 2}],
    "multiaxial": {"paths": ["rectangle.csv"], "tests": "simulated_tube_tests.csv"},
    "inelasticity": {
        "tests": "simulated_high_cycle_tests.csv",
        "records": ["simulated_thin_loops.csv.gz"],
        "sections": [{"section": "rectangle", "tests": "simulated_bending_tests.csv"}, {"section": "torsion"}],
        "octahedral_tests": "simulated_tube_tests.csv",
    },
}


def settings(**content):
    return validate(AssessmentSettings, content, "config.yaml")


def test_everything_is_worked_out_stored_and_drawn(tmp_path):
    card = fitted_card()
    assessment = assess(card, settings(**EVERYTHING), EXAMPLES)
    assert assessment.warnings == []
    stored = Assessment.model_validate_json(assessment.model_dump_json())
    assert stored == assessment
    _, *cases = assessment_section(stored, card, Gallery(tmp_path)).parts
    pictures = [part for case in cases for part in case.parts if isinstance(part, Picture)]
    # The second life shares the first one's figure.
    assert (len(cases), len(pictures)) == (13, 12)
    assert all((tmp_path / picture.file).stat().st_size > 5000 for picture in pictures)
    assert "95 %" in cases[0].remark


def test_the_report_has_what_the_command_prints(strainfit):
    (stored,) = assess(AISI_4340, settings(notch=[{"kt": 3, "nominal_stress": 700}]), EXAMPLES).notch
    assert stored.model_dump(mode="json") == strainfit.json("notch", AISI_4340_FILE, "--kt", 3, "--nominal-stress", 700)


def test_the_settings_name_their_files_once():
    tables = {"tests": "bar.csv", "octahedral_tests": "tubes.csv", "records": ["one.csv"]}
    sections = [{"section": "round", "tests": "round.csv"}, {"section": "torsion"}]
    asked = settings(
        damage=[{"history": "path.csv"}, {"history": "road.csv"}],
        multiaxial={"paths": ["path.csv"], "tests": "tubes.csv", "torsion_tests": "torsion.csv"},
        inelasticity=tables | {"sections": sections},
    )
    assert sorted(asked.files()) == [
        "bar.csv",
        "one.csv",
        "path.csv",
        "road.csv",
        "round.csv",
        "torsion.csv",
        "tubes.csv",
    ]


def test_a_folded_case_shows_that_it_has_a_caution(tmp_path):
    assessment = assess(AISI_4340, settings(life=[{"strain_amplitude": 0.01}, {"strain_amplitude": 0.001}]), EXAMPLES)
    _, inside, outside = assessment_section(assessment, AISI_4340, Gallery(tmp_path)).parts
    assert (inside.remark, outside.remark) == ("990 cycles", "1.6e+09 cycles; see the warning")


def test_nothing_asked_is_no_section(tmp_path):
    assert not settings().covers("steel")
    assert not settings(groups=["other"], life=[{"strain_amplitude": 0.01}]).covers("steel")
    assert assessment_section(assess(AISI_4340, settings(), EXAMPLES), AISI_4340, Gallery(tmp_path)) is None


def test_a_case_that_fails_is_a_warning_and_costs_no_other():
    asked = settings(life=[{"strain_amplitude": 5}, {"strain_amplitude": 0.01}], multiaxial={"paths": ["s460n.yaml"]})
    assessment = assess(AISI_4340, asked, EXAMPLES)
    assert [round(answer.cycles) for answer in assessment.life] == [990]
    first, second = (notice.message for notice in assessment.warnings)
    assert first.startswith("assessment.life, entry 1 is left out. A strain amplitude of 5 causes failure")
    assert "s460n.yaml" in second
    assert str(EXAMPLES) not in second


@pytest.mark.parametrize("card", [None, AISI_4340])
def test_without_the_curve_that_was_asked_for_there_is_no_life(tmp_path, card):
    assessment = assess(card, settings(curve="design", life=[{"strain_amplitude": 0.01}]), EXAMPLES)
    assert (assessment.life, codes(assessment)) == ([], ["assessment_left_out"])
    assert [part.kind for part in assessment_section(assessment, card, Gallery(tmp_path)).parts] == ["warnings"]


@pytest.mark.parametrize(
    "content",
    [
        {"life": [{"mean_stress": 10}]},
        {"notch": [{"kt": 0.5, "nominal_stress": 100}]},
        {"notch": [{"kt": 2, "nominal_stress": 100, "rule": "stowell"}]},
        {"notch": [{"kt": 2, "nominal_stress": 100, "rule": "modified-neuber"}]},
    ],
)
def test_an_impossible_case_stops_the_config(content):
    with pytest.raises(InputError, match=next(iter(content))):
        settings(**content)
