import math

import pytest

from strainfit.campaign.loading import load_campaign
from strainfit.core.errors import InputError

ROWS = "specimen,strain_amplitude,cycles\nA,0.01,500\n"


@pytest.fixture
def load(tmp_path):
    def load(config="title: Tests", sheet=ROWS, encoding="utf-8"):
        (tmp_path / "config.yaml").write_bytes(config.encode(encoding))
        (tmp_path / "specimens.csv").write_bytes(sheet.encode(encoding))
        return load_campaign(tmp_path)

    return load


def test_a_specimen_overrides_its_group_which_overrides_the_campaign(load):
    config = """
material: {name: Steel, modulus: 200000}
reading: {diameter: 8, units: {strain: "%"}}
groups:
  cold: {temperature: 20}
  hot: {temperature: 600, material: {modulus: 160000}, reading: {units: {force: kN}}}
"""
    cold, hot = load(config, "specimen,group,files,area,strain_unit\nA,cold,a.csv,,\nB,HOT,b.csv,20,mm/mm\n").groups
    (a,), (b,) = cold.specimens, hot.specimens
    assert (a.modulus, a.temperature, a.reading.diameter, a.reading.units) == (200000, 20, 8, {"strain": "%"})
    assert (b.modulus, b.temperature, hot.settings.material.name) == (160000, 600, "Steel")
    assert (b.reading.diameter, b.reading.area, b.reading.units) == (None, 20, {"strain": "mm/mm", "force": "kN"})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_spelling_does_not_matter(load, encoding):
    config = "Title: Prüfung\nMATERIAL:\n  Modulus: 210 000\n  reduction_of_area: 0,66\n"
    config += "Calibration: {Regress: AMPLITUDE}\nreport:\n"
    sheet = "Prüfplan\n\nSPECIMEN;Test;Strain range;Files;Fracture diameter\n;;%;;mm\nÄ1;Tensile;1,5;a.csv;2,0\n"
    campaign = load(config, sheet, encoding)
    (specimen,) = campaign.specimens
    material = campaign.config.material
    assert (campaign.config.title, campaign.config.calibration.regress) == ("Prüfung", "amplitude")
    assert (material.modulus, material.reduction_of_area) == (210000, 0.66)
    assert (specimen.name, specimen.test) == ("Ä1", "tensile")
    assert (specimen.strain_amplitude, specimen.fracture_area) == pytest.approx((0.0075, math.pi))


@pytest.mark.parametrize("above", ["Campaign 7, May\n", "Project,Bridge\nOperator,Smith\n\n", "Material,42CrMo4\n"])
def test_a_title_is_not_taken_for_the_headings_of_two_columns(load, above):
    campaign = load(sheet=above + "Specimen,Files\nalpha,a.csv\nbeta,b.csv\n")
    assert [(found.name, found.files) for found in campaign.specimens] == [("alpha", ["a.csv"]), ("beta", ["b.csv"])]


def test_a_life_by_hand_is_a_count(load):
    campaign = load(sheet="specimen,files,diameter,life_by_hand,reason\nA,a.csv,7.98,12.000,knife edge\n")
    assert (campaign.specimens[0].life_by_hand, campaign.notices[0].code) == (12000, "thousands_assumed")


def test_files_are_lists_and_patterns_and_specimens_are_in_natural_order(load, tmp_path):
    for name in ("S[2]_peaks.csv", "S[2]_loops.csv", "a;b.csv"):
        (tmp_path / name).touch()
    campaign = load(sheet="specimen,files\nS10,x.csv | sub\\y.csv\nS2,S[2]_*.csv\nS1,a;b.csv\n")
    assert [(specimen.name, specimen.files) for specimen in campaign.specimens] == [
        ("S1", ["a;b.csv"]),
        ("S2", ["S[2]_loops.csv", "S[2]_peaks.csv"]),
        ("S10", ["x.csv", "sub/y.csv"]),
    ]


@pytest.mark.parametrize(
    ("config", "said"),
    [
        ("materal: {}", 'key "materal": There is no such key. Did you mean "material"?'),
        ("groups: {a: {material: {modulos: 2e5}}}", 'Did you mean "modulus"?'),
        ("modulus: 210000", 'It belongs under "material"'),
        ("material: {modulus: 210}", "Give it in MPa"),
        ("material:\n  modulus: 210,000", "Write 210000 or 210.000"),
        ("material: {reduction_of_area: 66}", "66 % is 0.66"),
        ("material: {tensile_strength: true}", "material.tensile_strength"),
        ("groups: {a: {material: {tensile_strength: 1.100}}}", 'key "groups.a.material.tensile_strength": 1.1 MPa'),
        ("title:", "has no value"),
        ("material: steel", "must be a section"),
        ("seed: 1\nSeed: 2", "twice"),
        ("format: 2", "later release"),
        ("specimens: other.csv", "does not exist"),
        ("title: [unclosed", "line"),
    ],
)
def test_a_faulty_config_is_refused_with_its_place_and_remedy(load, config, said):
    with pytest.raises(InputError, match=r"config\.yaml") as refusal:
        load(config)
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        ("specimen,files,exlude\nA,a.csv,yes\n", 'Did you mean "exclude"?'),
        ("specimen,files,exclude\nA,a.csv,yes\n", "no reason"),
        ("specimen,files,exclude,reason\nA,a.csv,perhaps,bent\n", "neither yes nor no"),
        ("specimen,files,life_by_hand\nA,a.csv,500\n", "no reason"),
        ("specimen,files,cycles\nA,a.csv,500\n", "life_by_hand"),
        ("specimen,files\nA,a.csv\na,b.csv\n", "also on line 2"),
        ("specimen,files,note\nA,,lost\n", "neither files nor results"),
        ("specimen,files,diameter\nA,a.csv,-8\n", "line 2"),
        ("specimen,files,strain_amplitude\nA,a.csv,0.6\n", "If the column is in per cent"),
        ("specimen,files,test\nA,a.csv,creep\n", "tensile"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_place_and_remedy(load, sheet, said):
    with pytest.raises(InputError, match=r"specimens\.csv") as refusal:
        load(sheet=sheet)
    assert said in str(refusal.value)


def test_every_faulty_row_is_named_at_once(load):
    with pytest.raises(InputError) as refusal:
        load("groups: {hot: {}, cold: {}}", "specimen,group,files\nA,hott,a.csv\nB,,b.csv\nC,cold,c.csv\n")
    first, second = str(refusal.value).splitlines()
    assert "line 2" in first and 'Did you mean "hot"?' in first
    assert "line 3" in second and "has no group" in second


def test_a_merged_group_cell_that_was_saved_as_csv_gives_a_caution(load):
    sheet = "specimen,group,strain_amplitude,cycles\nA,hot,0.01,500\nB,,0.005,5000\nC,,0.003,50000\n"
    (notice,) = load(sheet=sheet).notices
    assert (notice.code, notice.severity) == ("group_not_stated", "caution")
    assert "B, C" in notice.message.replace(" and", ",") and '"all"' in notice.message
    assert not load("groups: {hot: {temperature: 600}}", sheet).notices
    assert not load(sheet=sheet.replace("hot", "")).notices
