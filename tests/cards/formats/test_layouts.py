import re
from typing import get_args
from xml.etree import ElementTree

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from strainfit.cards.formats.base import UNITS
from strainfit.cards.formats.numbers import free_field, real_field
from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.formats.text import identifier
from strainfit.core.errors import InputError
from strainfit.model.settings.cards import UnitSystem
from tests.cards.samples import CHABOCHE, DESIGN, PER_MEGAPASCAL, card, keywords, text

SOLVER_FORMATS = [name for name in FORMATS if name != "table"]
LINE_FORMATS = [name for name in SOLVER_FORMATS if name != "ansys-xml"]


def nastran_number(field):
    assert "." in field
    return float(field)


def nastran_fields(text):
    lines = [line for line in text.splitlines() if not line.startswith("$")]
    return [[line[start : start + 8].strip() for start in range(0, len(line), 8)] for line in lines]


def comments(format, written):
    prefix = FORMATS[format].comment
    return " ".join(line.removeprefix(prefix).strip() for line in written.splitlines() if line.startswith(prefix))


def test_the_config_offers_every_unit_system():
    assert get_args(UnitSystem) == tuple(UNITS)


@pytest.mark.parametrize(("units", "scale"), PER_MEGAPASCAL.items())
def test_abaqus_scales_stresses_and_leaves_rates_alone(units, scale):
    blocks = keywords(text("abaqus", units))
    assert list(blocks) == [
        "*MATERIAL, NAME=AISI_4340",
        "*ELASTIC",
        "*PLASTIC, HARDENING=COMBINED, DATA TYPE=PARAMETERS, NUMBER BACKSTRESSES=3",
        "*CYCLIC HARDENING, PARAMETERS",
    ]
    _, [elastic], [plastic], [cyclic] = blocks.values()
    assert elastic == pytest.approx([207000 * scale, 0.333])
    assert plastic == pytest.approx([200 * scale, 60000 * scale, 600, 20000 * scale, 100, 2000 * scale, 5])
    assert cyclic == pytest.approx([200 * scale, 50 * scale, 10])


def test_a_fourth_backstress_continues_after_eight_values():
    four = CHABOCHE | {"backstresses": [*CHABOCHE["backstresses"], {"C": 500, "gamma": 0}]}
    rows = list(keywords(text("abaqus", chaboche=four)).values())[2]
    assert rows == [[200, 60000, 600, 20000, 100, 2000, 5, 500], [0]]


def test_apdl_places_each_backstress_after_the_yield_stress():
    assert [line for line in text("ansys-apdl").splitlines() if not line.startswith("!")] == [
        "MP,EX,1,207000.0",
        "MP,PRXY,1,0.333",
        "TB,CHAB,1,1,3",
        "TBDATA,1,200.0",
        "TBDATA,2,60000.0,600.0",
        "TBDATA,4,20000.0,100.0",
        "TBDATA,6,2000.0,5.0",
        "TB,NLISO,1,1,,VOCE",
        "TBDATA,1,200.0,0,50.0,10.0",
    ]


@pytest.mark.parametrize("format", ["abaqus", "ansys-apdl"])
def test_without_loops_chaboche_comes_from_the_cyclic_curve_and_says_so(format):
    written = write_solver_card(card(chaboche=None), format)
    assert [notice.code for notice in written.warnings] == ["chaboche_from_cyclic_curve"]
    assert re.search(r"fitted to the cyclic curve .* RMS error|\(RMS error \d", comments(format, written.text))


def test_the_calculix_table_begins_at_yield_rises_and_is_short_enough():
    rows = keywords(text("calculix"))["*PLASTIC"]
    assert len(rows) <= 200
    assert rows[0][1] == 0 and rows[-1] == [1655, 1]
    assert all(list(column) == sorted(set(column)) for column in zip(*rows, strict=True))


@pytest.mark.parametrize(("units", "scale"), PER_MEGAPASCAL.items())
def test_nastran_has_c_before_ef_and_n_before_k(units, scale):
    mat1, head, static, en, _ = nastran_fields(write_solver_card(card(), "nastran", units, material_id=42).text)
    assert (mat1[:2], head[:2], static[:2], en[:2]) == (["MAT1", "42"], ["MATFTG", "42"], ["", "STATIC"], ["", "EN"])
    assert [nastran_number(mat1[2]), mat1[3], mat1[4]] == [pytest.approx(207000 * scale, rel=1e-4), "", "0.333"]
    assert list(map(nastran_number, static[2:])) == pytest.approx([1103 * scale, 1172 * scale], rel=1e-5)
    expected = [1758 * scale, -0.0977, -0.774, 2.12, 0.131, 1655 * scale]
    assert list(map(nastran_number, en[2:])) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "outside",
    [{"sigma_f": 4001}, {"b": -0.001}, {"c": -1.21}, {"epsilon_f": 10.5}, {"n": 0.51}, {"K": 12001},
     {"yield_strength": 49}, {"tensile_strength": 99}],
)  # fmt: skip
def test_nastran_refuses_what_its_entry_does_not_accept(outside):
    with pytest.raises(InputError, match=f"accepts {next(iter(outside))} only from"):
        text("nastran", **outside)


def test_nastran_needs_the_tensile_strength_and_owns_up_to_a_missing_yield_strength():
    with pytest.raises(InputError, match="tensile_strength"):
        text("nastran", tensile_strength=None)
    written = write_solver_card(card(yield_strength=None), "nastran")
    assert float(nastran_fields(written.text)[2][2]) == pytest.approx(1655 * 0.002**0.131)
    assert [notice.code for notice in written.warnings] == ["yield_strength_assumed"]


@pytest.mark.parametrize(("format", "number"), [("nastran", 10**8), ("ls-dyna", 10**10)])
def test_a_material_number_is_never_cut(format, number):
    assert str(number - 1) in write_solver_card(card(), format, material_id=number - 1).text
    with pytest.raises(InputError, match=r"material number \d+ has more than \d+ digits"):
        write_solver_card(card(), format, material_id=number)


@pytest.mark.parametrize(
    ("value", "field"),
    [(-0.09771234, "-.097712"), (1758.123456, "1758.123"), (1.7581234e9, "1.7581E9"), (2.071234e11, "207.12E9")],
)
def test_a_field_holds_as_many_figures_as_fit(value, field):
    assert real_field(value, 8, "x") == field


@given(st.floats(1e-9, 1e13), st.sampled_from([1, -1]))
def test_a_number_is_held_or_refused(size, sign):
    value = sign * size
    assert len(free_field(value)) <= 20 and float(free_field(value)) == pytest.approx(value, rel=1e-8)
    field = real_field(value, 10, "x")
    assert len(field) == 10 and float(field) == pytest.approx(value, rel=5e-5)
    with pytest.raises(InputError, match="does not fit"):
        real_field(sign * 1.2345e-120, 8, "x")


@pytest.mark.parametrize("format", FORMATS)
def test_every_card_opens_with_what_it_is(format):
    written = text(format, criterion="onset", valid_range=(100, 50000), temperature=850, simulated=True)
    opening = written.partition("Written by")[0]
    for fact in ("Material: AISI 4340", "Units: ", "Criterion: onset", "100 to 50000 cycles", "850 C", "SIMULATED"):
        assert fact in opening


@pytest.mark.parametrize("format", SOLVER_FORMATS)
def test_an_assumed_poissons_ratio_is_said_on_the_card_and_beside_it(format):
    written = write_solver_card(card(poisson=None), format)
    assert "WARNING: Poisson's ratio is not given" in written.text
    assert [notice.code for notice in written.warnings] == ["poisson_assumed"]


@pytest.mark.parametrize("format", SOLVER_FORMATS)
def test_a_design_card_cannot_pass_for_a_median_one(format):
    design = card(design=DESIGN).on_curve("design")
    if FORMATS[format].holds_lives:
        written = write_solver_card(design, format).text
        assert "Curve: DESIGN R90C90" in written and "-0.78" in written and "-0.774" not in written
    else:
        with pytest.raises(InputError, match="no design curve"):
            write_solver_card(design, format)


@given(st.text())
@example('Č5432, "QT"\n*STEP\r$ ! /EXIT --> <a>&amp;\u2028\x85\x00')
@example("x" * 500)
@example("鋼")
def test_no_text_breaks_a_card_or_adds_a_line(name):
    for format in LINE_FORMATS:
        prefix = FORMATS[format].comment
        lines = text(format, name=name, criterion=name).splitlines()
        plain = text(format).splitlines()
        body, usual = ([line for line in each if not line.startswith(prefix)] for each in (lines, plain))
        assert all(line.isascii() and line.isprintable() for line in lines)
        assert all(len(line) <= 72 for line in lines if line.startswith(prefix))
        if prefix == "**":
            assert re.fullmatch(r"\*MATERIAL, NAME=[A-Za-z][\w-]{0,79}", body.pop(0))
            usual.pop(0)
        assert body == usual
    root = ElementTree.fromstring(text("ansys-xml", name=name, criterion=name))
    assert [each.tag for each in root.iter()] == [each.tag for each in ElementTree.fromstring(text("ansys-xml")).iter()]
    assert "," not in root.findtext(".//BulkDetails/Name")


def test_names_that_lose_letters_stay_apart():
    names = ["Сталь 45", "Чугун 45", "x" * 90 + "a", "x" * 90 + "b", "S355 20 °C", "S355 −20 °C"]
    assert len(set(map(identifier, names))) == len(names)
    assert identifier("30CrNiMo8 (Č5432)") == "M_30CrNiMo8_C5432"


def test_poissons_ratio_follows_from_a_shear_modulus():
    written = write_solver_card(card(poisson=None, shear_modulus=207000 / 2.5), "calculix")
    assert "\n207000.0, 0.25\n" in written.text
    assert written.warnings == []


def test_nastran_must_be_told_a_unit_other_than_megapascals():
    assert [notice.code for notice in write_solver_card(card(), "nastran", "SI").warnings] == ["nastran_units"]
    assert write_solver_card(card(), "nastran").warnings == []


def test_the_engineering_data_notes_a_missing_tensile_strength():
    written = write_solver_card(card(tensile_strength=None), "ansys-xml")
    assert [notice.code for notice in written.warnings] == ["no_tensile_strength"]
    assert write_solver_card(card(), "ansys-xml").warnings == []
