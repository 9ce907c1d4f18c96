import pytest

from strainfit.cards.formats.registry import FORMATS
from tests.cards.samples import DESIGN, typed


@pytest.mark.parametrize("format", FORMATS)
def test_a_typed_card_is_printed_in_every_format(strainfit, tmp_path, format):
    path = typed(tmp_path, tensile_strength=1172, valid_range=[100, 1e6])
    answer = strainfit.json("card", path, "--format", format)
    assert (answer["format"], answer["curve"]) == (format, "median")
    assert "Material: AISI 4340" in answer["text"]
    assert strainfit("card", path, "--format", format).stdout == answer["text"]


def test_warnings_stay_out_of_a_redirected_card(strainfit, tmp_path):
    path = typed(tmp_path, poisson=None)
    result = strainfit("card", path, "--format", "abaqus-deformation", "--units", "si")
    assert result.stdout.splitlines()[-1].startswith("2.07E+11, 0.3, ")
    assert "Poisson's ratio is not given" in result.stderr
    given = strainfit("card", path, "--format", "calculix", "--poisson", 0.28)
    assert "207000.0, 0.28" in given.stdout and given.stderr == ""


def test_the_design_curve_is_one_flag_away(strainfit, tmp_path):
    result = strainfit("card", typed(tmp_path, design=DESIGN), "--format", "ls-dyna", "--curve", "design")
    assert "DESIGN R90C90" in result.stdout and "1600.0" in result.stdout


def test_a_refusal_names_the_card_and_writes_nothing(strainfit, tmp_path):
    out = tmp_path / "card.bdf"
    message = strainfit.refusal("card", typed(tmp_path), "--format", "nastran", "--out", out)
    assert "card.json" in message and "tensile_strength" in message
    assert not out.exists()
    assert "missing.json" in strainfit.refusal("card", tmp_path / "missing.json", "--format", "abaqus")


def test_out_writes_a_file_but_never_over_the_card(strainfit, tmp_path):
    path, out = typed(tmp_path), tmp_path / "solver" / "steel.inp"
    assert strainfit("card", path, "--format", "calculix", "--out", out).stdout == ""
    assert "*PLASTIC" in out.read_text(encoding="ascii")
    assert "overwritten" in strainfit.refusal("card", path, "--format", "calculix", "--out", path)
    assert "cannot be written" in strainfit.refusal("card", path, "--format", "calculix", "--out", path / "below")


@pytest.mark.parametrize("name", ["", " "])
def test_a_card_with_an_empty_name_has_the_default_name(strainfit, tmp_path, name):
    text = strainfit("card", typed(tmp_path, name=name), "--format", "calculix", "--name", name).stdout
    assert "*MATERIAL, NAME=material\n" in text
