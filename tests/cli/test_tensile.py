import math

import pytest

from benchmarks.tensile import TARGETS, errors, laboratory_results, without_results
from tests.reduction.tensile.curves import STEEL, broken


def codes(answer):
    return {notice["code"] for notice in answer["warnings"]}


@pytest.fixture
def record(tmp_path):
    """A simulated test of a 5 mm bar, logged as force."""
    strain, stress = broken(*STEEL.curve())
    rows = [f"{100 * e:.6f},{s * math.pi * 6.25 / 1000:.5f}" for e, s in zip(strain, stress, strict=True)]
    path = tmp_path / "T1.csv"
    path.write_text("\n".join(["Strain (%),Force (kN)", *rows, ""]), encoding="utf-8")
    return path


def test_both_diameters_give_every_property_and_the_estimates(strainfit, record):
    answer = strainfit.json("tensile", record, "--diameter", 5, "--fracture-diameter", 3, "--family", "steel")
    found = [answer[name] for name in ("modulus", "yield_strength", "tensile_strength", "fracture_strength")]
    assert found == pytest.approx([205_000, 600, 800, 560 / 0.36], rel=0.01)
    assert answer["fracture_ductility"] == pytest.approx(-math.log(0.36))
    assert answer["estimates"]["calibrations"]["coffin"]["constants"]["C"]["value"] == pytest.approx(
        -math.log(0.36) / 2
    )
    assert all(len(one["band"]) == 5 for one in answer["estimates"]["ranking"])
    assert answer["warnings"] == answer["estimates"]["warnings"] == []


def test_without_a_fracture_area_its_properties_are_null_with_the_reason(strainfit, record):
    answer = strainfit.json("tensile", record, "--area", 19.635)
    assert (answer["fracture_ductility"], answer["fracture_strength"]) == (None, None)
    assert codes(answer) == {"no_fracture_area"}


def test_the_table_shows_the_properties_the_bands_and_the_assumed_family(strainfit, record):
    text = strainfit("tensile", record, "--diameter", 5).stdout
    assert "Rm     800.0 MPa" in text
    assert "95 % of published steels with Rm up to 1200 MPa" in text
    assert "Warning [family_assumed]: " in text


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], ["T1.csv", "--diameter"]),
        (["--diameter", 5, "--fracture-diameter", 6], ["T1.csv", "area after fracture"]),
        (["--diameter", 5, "--fracture-diameter", 3, "--fracture-area", 7], ["once"]),
    ],
)
def test_bad_input_is_refused(strainfit, record, flags, expected):
    message = strainfit.refusal("tensile", record, *flags)
    assert all(part in message for part in expected)


def test_the_42crmos4_curves_alone_match_their_laboratory(strainfit, reference_data, tmp_path):
    files = sorted((reference_data / "42crmos4-tensile").glob("*.csv"))
    assert len(files) == 9
    for file in files:
        answer, stated = strainfit.json("tensile", without_results(file, tmp_path)), laboratory_results(file)
        assert all(abs(error) <= TARGETS[name] for name, error in errors(answer, stated).items()), file.name
        assert 100 * answer["reduction_of_area"] == pytest.approx(stated["reduction_of_area"])
        assert answer["tensile_strength"] < answer["fracture_strength"] < 2000
        assert {notice["severity"] for notice in answer["warnings"]} == {"note"}


@pytest.mark.parametrize(("name", "highest"), [("AirBase_850_D9.csv", 216.3), ("AirBase_950_D11.csv", 123.6)])
def test_unlabelled_true_measures_are_noticed_and_converted_on_request(strainfit, reference_data, name, highest):
    """`highest` is the greatest σ·exp(−ε) in the file."""
    file = reference_data / "alloy617" / "tensile" / name
    assert {"true_measures_suspected", "modulus_unsure"} <= codes(strainfit.json("tensile", file))
    answer = strainfit.json("tensile", file, "--true-measures")
    assert answer["tensile_strength"] == pytest.approx(highest, rel=0.002)
    assert "true_measures_suspected" not in codes(answer)


def test_the_polymer_matches_its_laboratorys_modulus_and_gets_no_estimate(strainfit, reference_data):
    answer = strainfit.json("tensile", reference_data / "instron-polymer" / "tensile" / "M-4-D.csv")
    assert answer["modulus"] == pytest.approx(1902, rel=0.02)
    assert answer["estimates"]["ranking"] == []
    assert "true_measures_suspected" not in codes(answer)


def test_a_fatigue_record_is_sent_to_reduce(strainfit, reference_data):
    file = reference_data / "stainless-loops" / "sample_data_2_1-10c.csv"
    assert "strainfit reduce" in strainfit.refusal("tensile", file, "--diameter", 5)


def test_a_diameter_that_gives_the_reduction_of_area_is_not_called_unused(strainfit, tmp_path):
    rows = [f"{100 * strain:.6f},{stress:.3f}" for strain, stress in zip(*broken(*STEEL.curve()), strict=True)]
    path = tmp_path / "T1.csv"
    path.write_text("\n".join(["Strain (%),Stress (MPa)", *rows, ""]), encoding="utf-8")
    answer = strainfit.json("tensile", path, "--diameter", 5, "--fracture-diameter", 3)
    assert answer["reduction_of_area"] == pytest.approx(0.64) and not codes(answer)
    assert "area_unused" in codes(strainfit.json("tensile", path, "--diameter", 5))
