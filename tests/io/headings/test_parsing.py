import pytest

from strainfit.io.headings.parsing import split_unit, words
from strainfit.io.units import celsius, factor


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("Load (kN)", "Load", "kN"),
        ("Kraft in kN", "Kraft", "kN"),
        ("F / kN", "F", "kN"),
        ("Spannung, N/mm²", "Spannung", "N/mm2"),
        ("force_N", "force", "N"),
        ("Strain%", "Strain", "%"),
        ("% strain", "strain", "%"),
        ("strain_mm_mm", "strain", "mm_mm"),
        ("Strain mm/mm", "Strain", "mm/mm"),
        ("microstrain", "strain", "microstrain"),
        ("Load（kN）", "Load", "kN"),
        ("Load (kN) Max", "Load Max", "kN"),
        ("stress_ksi_max", "stress_max", "ksi"),
        ("Time Max Stress Sec", "Time Max Stress", "Sec"),
        ("Time (min)", "Time", "min"),
        ("Strain(8800 (0,1):Axial Strain) (%)", "Strain(8800 (0,1):Axial Strain)", "%"),
        ("Stress (t/in2)", "Stress", "t/in2"),
        ("StressKsi", "Stress", "Ksi"),
        ("strain_pct_axial", "strain_axial", "pct"),
        ("Tensile strain (Strain 1)", "Tensile strain (Strain 1)", None),
        ("Stress (min)", "Stress (min)", None),
        ("stress_min", "stress_min", None),
        ("sigma_m", "sigma_m", None),
        ("Life N", "Life N", None),
        ("Total Cycles", "Total Cycles", None),
        ("Nf (25% drop)", "Nf (25% drop)", None),
    ],
)
def test_a_heading_is_parted_into_name_and_unit(heading, name, unit):
    assert split_unit(heading) == (name, unit)


def test_words_ignore_case_accents_and_joints():
    assert words("AxialStrain_1") == ["axial", "strain", "1"]
    assert words("C_1_Déform1") == ["c", "1", "deform", "1"]


@pytest.mark.parametrize(
    ("unit", "quantity", "expected"),
    [
        ("ksi", "stress", 6.894757),
        ("MPA", "stress", 1),
        ("N/mm²", "stress", 1),
        ("GPa", "stress", 1000),
        ("µm/m", "strain", 1e-6),
        ("με", "strain", 1e-6),
        ("x10^-3", "strain", 1e-3),
        ("kgf", "force", 9.80665),
        ("kip", "force", 4448.222),
        ("MN", "force", 1e6),
        ("mN", "force", 1e-3),
        ("in²", "area", 645.16),
        ("segments", "cycles", 0.5),
        ("s⁻¹", "strain_rate", 1),
    ],
)
def test_factors(unit, quantity, expected):
    assert factor(unit, quantity) == pytest.approx(expected, rel=1e-6)


def test_a_unit_of_another_quantity_has_no_factor():
    assert factor("mm", "strain") is None
    assert factor("mn", "force") is None


def test_temperatures():
    assert [celsius(212, "°F"), celsius(373.15, "K"), celsius(100, "˚C")] == pytest.approx([100] * 3)
