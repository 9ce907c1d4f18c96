import numpy as np
import pytest
from scipy.integrate import quad

from strainfit.assessment.inelasticity.sections import SECTIONS, Bilinear, nominal_stress, surface_strain
from strainfit.assessment.inelasticity.true_stress import fit_true_curve
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, codes, table_file

TRUE = Bilinear(200_000, 20_000, 0.001)
BILINEAR = "--modulus", 200_000, "--hardening-modulus", 20_000, "--proportional-strain", 0.001


def integrated(curve, strain, section):
    """Moment over section modulus, for a bar of half-height or radius 1."""
    arm, section_modulus = {
        "rectangle": (lambda y: 2 * y, 2 / 3),
        "round": (lambda y: 4 * y * np.sqrt(1 - y**2), np.pi / 4),
        "torsion": (lambda r: 2 * np.pi * r**2, np.pi / 2),
    }[section]
    return quad(lambda y: curve.stress(strain * y) * arm(y), 0, 1, points=[min(0.001 / strain, 1)])[0] / section_modulus


@pytest.mark.parametrize(("section", "nominal"), [("rectangle", 305.60), ("torsion", 286.16), ("round", 331.73)])
def test_nominal_stress_of_a_bilinear_bar_and_its_inverse(strainfit, section, nominal):
    arguments = "inelasticity", "nominal", "--section", section, *BILINEAR
    answer = strainfit.json(*arguments, "--strain-amplitude", 0.0025)
    assert (answer["nominal_stress"], answer["true_stress"]) == pytest.approx((nominal, 230), abs=0.005)
    assert strainfit.json(*arguments, "--nominal-stress", nominal)["strain_amplitude"] == pytest.approx(0.0025, 1e-4)


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("curve", [TRUE, AISI_4340.cyclic_curve()])
def test_nominal_stress_is_the_integral_over_the_section(curve, section):
    strains = np.array([0.0004, 0.0015, 0.004, 0.03])
    nominal = nominal_stress(curve, strains, section)
    assert nominal == pytest.approx([integrated(curve, strain, section) for strain in strains], rel=1e-5)
    assert surface_strain(curve, [0, *nominal, -nominal[1]], section) == pytest.approx([0, *strains, -strains[1]])


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("strains", [(0.0014, 0.0025), (0.0005, 0.0009, 0.0013, 0.002, 0.004)])
def test_the_true_curve_is_recovered(section, strains):
    found = fit_true_curve(strains, [integrated(TRUE, strain, section) for strain in strains], 200_000, section)
    assert (found.hardening_modulus, found.proportional_strain) == pytest.approx((20_000, 0.001), rel=1e-5)


def test_the_true_curve_of_a_table(strainfit, tmp_path):
    table = table_file(tmp_path, "nominal_stress,strain_amplitude (%),cycles\n242.75,0.13,900000\n305.6,0.25,40000\n")
    answer = strainfit.json("inelasticity", "true", table, "--section", "rectangle", "--modulus", 200_000)
    assert answer["proportional_limit"] == pytest.approx(200, rel=1e-3)
    point = answer["points"][1]
    assert (point["true_stress"], point["true_inelastic_strain"]) == pytest.approx((230, 0.0027), rel=1e-3)
    assert answer["elastic_limit"] == pytest.approx(answer["proportional_limit"] + 1e-5 * 20_000 / 0.9, abs=0.03)
    assert answer["warnings"] == []


def test_points_too_close_together_are_warned_of(strainfit, tmp_path):
    rows = "".join(f"{integrated(TRUE, strain, 'torsion')},{strain}\n" for strain in (0.0024, 0.0025))
    table = table_file(tmp_path, f"shear_stress_amplitude,shear_strain_amplitude\n{rows}")
    answer = strainfit.json("inelasticity", "true", table, "--section", "torsion", "--modulus", 200_000)
    assert codes(answer) == ["ill_conditioned"]


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("240,0.0013\n250,0.0025\n225,0.004\n", "negative_hardening"),
        ("150,0.001\n260,0.002\n380,0.004\n470,0.008\n520,0.016\n", "not_bilinear"),
    ],
)
def test_a_poor_true_curve_is_warned_of(strainfit, tmp_path, rows, code):
    table = table_file(tmp_path, f"nominal_stress,strain_amplitude\n{rows}")
    assert code in codes(strainfit.json("inelasticity", "true", table, "--section", "rectangle", "--modulus", 200_000))


def test_a_bilinear_curve_gives_no_life(strainfit):
    answer = strainfit.json("inelasticity", "nominal", "--section", "round", *BILINEAR, "--strain-amplitude", 0.0025)
    assert (answer["cycles"], codes(answer)) == (None, ["no_card"])


def test_one_test_gives_the_remainder_no_interval(strainfit, tmp_path):
    table = table_file(tmp_path, "nominal_stress,cycles\n800,10000\n")
    answer = strainfit.json("inelasticity", "gradient", table, "--card", AISI_4340_FILE, "--section", "rectangle")
    assert (answer["significant"], codes(answer)) == (None, ["too_few_points"])


def test_an_elastic_table_has_no_true_curve(strainfit, tmp_path):
    table = table_file(tmp_path, "nominal_stress,strain_amplitude\n100,0.0005\n200,0.001\n305.6,0.0025\n")
    assert "two points" in strainfit.refusal("inelasticity", "true", table, "--section", "round", "--modulus", 200_000)


def test_a_load_beyond_the_plastic_hinge_is_refused(strainfit):
    ideal = "--modulus", 200_000, "--hardening-modulus", 0, "--proportional-strain", 0.001
    message = strainfit.refusal("inelasticity", "nominal", "--section", "rectangle", *ideal, "--nominal-stress", 301)
    assert "cannot carry" in message


@pytest.mark.parametrize(("gain", "significant"), [(1.0, False), (1.2, True)])
def test_the_remainder_is_what_true_stress_does_not_explain(strainfit, tmp_path, gain, significant):
    lives = np.array([1e4, 5e4, 2e5, 1e6])
    predicted = [integrated(AISI_4340.cyclic_curve(), e, "rectangle") for e in AISI_4340.strain_life().strain(lives)]
    stresses = gain * np.array(predicted) * [1.01, 1 / 1.01, 1.02, 1 / 1.02]
    rows = "".join(f"{stress},{life}\n" for stress, life in zip(stresses, lives, strict=True))
    table = table_file(tmp_path, f"nominal_stress,cycles\n{rows}100,>1e7\n")
    answer = strainfit.json("inelasticity", "gradient", table, "--card", AISI_4340_FILE, "--section", "rectangle")
    assert (answer["remainder"]["value"], answer["significant"]) == (pytest.approx(gain, rel=1e-4), significant)
    assert answer["remainder"]["high"] / gain == pytest.approx(np.exp(3.182 * 0.01812 / 2), rel=1e-4)
    assert 1.02 < answer["plasticity_factor"] < 1.15
    assert codes(answer) == ["card_taken_as_exact", "runouts_as_bounds"]
