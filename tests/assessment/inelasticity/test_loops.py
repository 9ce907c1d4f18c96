import numpy as np
import pytest
from scipy.stats import linregress

from strainfit.assessment.inelasticity import loops
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, EXAMPLES, codes, table_file

HEADINGS = "stress_amplitude,inelastic_strain,cycles"


def test_the_signal_ratio_of_a_specimen_in_its_grips(strainfit):
    amplitude = 250 / 200_000 * (1 + 0.6) + 3e-5 / 2
    arguments = "--stress-amplitude", 250, "--signal-ratio", 3e-5 / amplitude, "--grip-factor", 0.6
    answer = strainfit.json("inelasticity", "signal", *arguments, "--modulus", 200_000)
    found = answer["inelastic_strain"], answer["strain_amplitude"], answer["loop_energy"]
    assert found == pytest.approx((3e-5, 0.001265, 1.33 * 250 * 3e-5))


@pytest.mark.parametrize(
    ("stress", "ratio", "grips", "words"),
    [(250, 2, 0, "below 2"), (250e6, 0.02, 0, "in MPa"), (250, 0.02, 60, "ratio")],
)
def test_an_impossible_signal_is_refused(strainfit, stress, ratio, grips, words):
    arguments = "--stress-amplitude", stress, "--signal-ratio", ratio, "--grip-factor", grips
    assert words in strainfit.refusal("inelasticity", "signal", *arguments, "--card", AISI_4340_FILE)


def test_the_masing_shape_factor_is_the_loops_area():
    curve = AISI_4340.cyclic_curve()
    strain, stress = curve.masing_loop(0.004, 4000)
    area = np.trapezoid(stress, strain)
    energy = loops.loop_energy(stress.max(), 2 * curve.plastic_strain(stress.max()), loops.masing_shape_factor(curve))
    assert energy == pytest.approx(area, rel=1e-4)


def test_the_cyclic_elastic_limit_of_a_card(strainfit):
    arguments = "inelasticity", "limit", "--card", AISI_4340_FILE, "--inelastic-strain"
    answer = strainfit.json(*arguments, 0.004)
    assert answer["elastic_limit"]["value"] == pytest.approx(1655 * 0.002**0.131)
    assert 2.12 * (2 * answer["cycles"]) ** -0.774 == pytest.approx(0.002)
    assert (codes(answer), codes(strainfit.json(*arguments, 2e-5))) == ([], ["below_fitted_strains"])


def test_the_elastic_limits_in_shear_and_tension_stand_as_0_577(strainfit):
    arguments = "inelasticity", "limit", "--card", AISI_4340_FILE, "--inelastic-strain"
    tension, shear = strainfit.json(*arguments, 1e-4), strainfit.json(*arguments, 3**0.5 * 1e-4, "--shear")
    assert shear["elastic_limit"]["value"] / tension["elastic_limit"]["value"] == pytest.approx(0.577, abs=5e-4)
    assert shear["cycles"] == pytest.approx(tension["cycles"])


def test_life_against_inelastic_strain_is_a_regression_that_scatters_less(strainfit, tmp_path):
    generator = np.random.default_rng(3)
    stress = np.repeat([260.0, 280, 300, 320], 4)
    width = 2e-5 * (stress / 260) ** 12 * generator.lognormal(0, 0.5, 16)
    cycles = 3e6 * (width / 2e-5) ** -1.25 * generator.lognormal(0, 0.2, 16)
    rows = "".join(f"{s},{w},{n}\n" for s, w, n in zip(stress, width, cycles, strict=True))
    answer = strainfit.json(
        "inelasticity", "life", table_file(tmp_path, f"{HEADINGS}\n{rows}"), "--inelastic-strain", 5e-5
    )
    line, curve = linregress(np.log10(width), np.log10(cycles)), linregress(np.log10(stress), np.log10(width))
    assert answer["cycles"] == pytest.approx(10**line.intercept * 5e-5**line.slope)
    assert answer["elastic_limit"]["value"] == pytest.approx((5e-5 / 10**curve.intercept) ** (1 / curve.slope))
    scatter = np.std(np.log10(cycles) - line.intercept - line.slope * np.log10(width), ddof=2)
    assert answer["lines"]["inelastic_strain"]["scatter"] == pytest.approx(scatter)
    assert answer["lines"]["stress_amplitude"]["scatter"] > 2 * scatter
    assert answer["warnings"] == []


def test_tests_without_a_trend_are_flagged(strainfit, tmp_path):
    table = table_file(tmp_path, f"{HEADINGS}\n250,1e-5,1e5\n270,3e-5,9e5\n290,2e-5,2e5\n310,4e-5,3e5\n")
    assert "life_does_not_fall" in codes(strainfit.json("inelasticity", "life", table))


def test_loop_widths_without_a_trend_are_flagged(strainfit, tmp_path):
    table = table_file(tmp_path, f"{HEADINGS}\n250,3e-5,2e5\n270,1e-5,9e5\n290,4e-5,1.4e5\n310,2e-5,3.6e5\n")
    assert codes(strainfit.json("inelasticity", "life", table)) == ["width_does_not_rise"]


def test_the_octahedral_ratio_leaves_out_runouts_and_out_of_phase_tests(strainfit, tmp_path):
    failures = "400,0,0,1e4\n320,0,0,9e4\n250,0,0,1e6\n0,230,0,1.2e4\n0,180,0,1e5\n"
    answers = [
        strainfit.json("inelasticity", "octahedral", table_file(tmp_path, text), "--card", AISI_4340_FILE)
        for more in ("", "0,120,0,>1e7\n300,170,90,2e4\n")
        for text in [f"stress_amplitude,shear_stress_amplitude,phase,cycles\n{failures}{more}"]
    ]
    assert [codes(answer) for answer in answers] == [[], ["tests_left_out", "runouts_left_out"]]
    assert answers[0]["strength_ratio"] == answers[1]["strength_ratio"]


def test_octahedral_terms_are_the_invariants_of_the_tensors(strainfit):
    loads = "--stress-amplitude", 400, "--shear-stress-amplitude", 250
    answer = strainfit.json("inelasticity", "octahedral", "--card", AISI_4340_FILE, *loads)
    stress = np.array([[400, 250, 0], [250, 0, 0], [0, 0, 0]])
    deviator = stress - np.eye(3) * 400 / 3
    mises = np.sqrt(1.5 * np.sum(deviator**2))
    strain = (1.333 * stress - 0.333 * 400 * np.eye(3)) / 207000 + 1.5 * (mises / 1655) ** (
        1 / 0.131
    ) * deviator / mises
    spreads = [np.linalg.norm(values - np.roll(values, 1)) / 3 for values in map(np.linalg.eigvalsh, (stress, strain))]
    assert (answer["octahedral_stress"], answer["octahedral_strain"]) == pytest.approx((spreads[0], 2 * spreads[1]))
    assert (answer["strain_amplitude"], answer["shear_strain_amplitude"]) == pytest.approx(
        (strain[0, 0], 2 * strain[0, 1])
    )
    lowest, _, highest = np.linalg.eigvalsh(stress)
    reduced = {"normal_strain": highest - answer["secant_poisson"] * lowest, "shear_stress": (highest - lowest) / 2}
    assert answer["reduced_stresses"] == pytest.approx(reduced | {"von_mises": mises})


@pytest.mark.parametrize(("ratio", "agrees"), [(0.577, True), (0.8, False)])
def test_the_ratio_of_strengths_in_torsion_and_tension(strainfit, tmp_path, ratio, agrees):
    rows = "".join(
        f"{1000 * life**-0.1},0,{life * scatter}\n0,{ratio * 1000 * (3 * life) ** -0.1},{3 * life * scatter}\n"
        for life in (1e4, 1e5, 1e6)
        for scatter in (1.2, 1 / 1.2)
    )
    table = table_file(tmp_path, f"stress_amplitude,shear_stress_amplitude,cycles\n{rows}")
    answer = strainfit.json("inelasticity", "octahedral", table, "--card", AISI_4340_FILE)
    assert (answer["strength_ratio"]["value"], answer["agrees"]) == (pytest.approx(ratio), agrees)


def test_thin_tubes_of_s460n_fall_on_one_octahedral_curve(strainfit, reference_data):
    table = reference_data / "tables/s460n_axial_torsion.csv"
    answer = strainfit.json("inelasticity", "octahedral", table, "--card", EXAMPLES / "s460n.yaml")
    assert (answer["agrees"], len(answer["tests"]), codes(answer)) == (True, 12, ["tests_left_out"])
