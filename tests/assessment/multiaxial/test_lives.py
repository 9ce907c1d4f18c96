import numpy as np
import pytest
from scipy.optimize import brentq

from strainfit.assessment.life.solve import life
from strainfit.assessment.multiaxial.solve import model_of, multiaxial
from strainfit.cards.reading import read_card
from tests.assessment.samples import AISI_4340, AISI_4340_FILE, ANGLE, EXAMPLES, S460N, card_file, codes, table_file
from tests.assessment.samples import changed as changed_card

TYPE_304 = EXAMPLES / "type304.yaml"
SINE = np.sin(ANGLE)
HEADINGS = "strain_amplitude,shear_strain_amplitude,stress_amplitude"


@pytest.mark.parametrize(("path", "amplitude"), [("in_phase.csv", 0.00948), ("rectangle.csv", 0.01308)])
def test_type_304_of_mamiya(strainfit, path, amplitude):
    answer = strainfit.json("multiaxial", TYPE_304, EXAMPLES / path)
    assert answer["deviatoric_amplitude"] == pytest.approx(amplitude, abs=5e-6)
    assert answer["warnings"] == []


def test_the_papers_amplitudes_with_its_rounded_constants():
    assert model_of(read_card(TYPE_304)).cycles([0.00948, 0.01302], 0) == pytest.approx([1177, 336], abs=0.5)


def test_s460n_tests(strainfit, reference_data):
    answer = strainfit.json("multiaxial", EXAMPLES / "s460n.yaml", reference_data / "tables/s460n_axial_torsion.csv")
    assert (answer["compared"], answer["within_three"], answer["warnings"]) == (21, 1, [])
    assert answer["within_two"] == pytest.approx(19 / 21)


def test_s460n_torsion_tests_give_the_papers_constants(strainfit, reference_data):
    table = reference_data / "tables/s460n_axial_torsion.csv"
    torsion = strainfit.json("multiaxial", EXAMPLES / "s460n.yaml", table, "--torsion-tests", table)["torsion"]
    values = [estimate["value"] for estimate in torsion["constants"].values()]
    assert (torsion["source"], values) == ("tests", pytest.approx([476, -0.0749, 0.316, -0.469], rel=5e-3))


@pytest.mark.parametrize("cycles", [50, 3000, 1e6])
def test_the_model_returns_the_curves_that_it_is_made_from(cycles):
    reversals = 2 * cycles
    stress = 1005 * reversals**-0.0975
    strain = stress / 208500 + 0.142 * reversals**-0.483
    shear = 476 / 80200 * reversals**-0.0749 + 0.316 * reversals**-0.469
    assert multiaxial(S460N, strain * SINE, 0, stress * SINE).cycles == pytest.approx(cycles)
    assert multiaxial(S460N, 0, shear * SINE, 0).cycles == pytest.approx(cycles)


def test_a_mean_stress_counts_three_times():
    found = multiaxial(S460N, 0.003 * SINE, 0.004 * np.cos(ANGLE), 60 + 360 * SINE)

    def excess(reversals):
        torsion = 476 / 80200 * reversals**-0.0749 + 0.316 * reversals**-0.469
        axial = 3**0.5 * (2 / 3 * 1.3 * 1005 / 208500 * reversals**-0.0975 + 0.142 * reversals**-0.483)
        kappa = 80200 * (torsion - axial) / (1005 / 3 * reversals**-0.0975)
        return found.deviatoric_amplitude + kappa / 80200 * (120 + 3 * 20) - torsion

    assert (found.hydrostatic_amplitude, found.hydrostatic_mean) == pytest.approx((120, 20))
    assert found.cycles == pytest.approx(brentq(excess, 1, 1e7) / 2)
    assert codes(found) == []


def test_estimated_torsional_constants_cannot_feel_a_mean_stress_and_say_so():
    plain, pulled = (multiaxial(AISI_4340, 0.005 * SINE, 0, mean + 700 * SINE) for mean in (0, 150))
    assert (plain.kappa, pulled.cycles) == (pytest.approx(0, abs=1e-9), pytest.approx(plain.cycles))
    assert (codes(plain), codes(pulled)) == (["torsion_estimated"], ["mean_stress_ignored", "torsion_estimated"])


def test_an_equal_biaxial_path_agrees_with_durans_curve():
    smooth = life(AISI_4340, 0.004, biaxiality=1, cyclic_curve="compatible")
    strain, stress = 0.004 * SINE, smooth.stress_amplitude * SINE
    path = multiaxial(AISI_4340, strain, 0, stress, transverse_strain=strain, transverse_stress=stress)
    assert path.cycles == pytest.approx(smooth.cycles)


def test_of_several_roots_the_shortest_life_counts():
    model = model_of(changed_card(S460N, b0=-0.03, tau_f=330))
    lives = np.geomspace(1, 1e12, 20_000)
    crossings = lives[np.flatnonzero(np.diff(model.allowed_amplitude(lives, -40) > 0.0037))]
    assert len(crossings) > 1
    assert model.cycles(0.0037, -40) == pytest.approx(crossings[0], rel=2e-3)


def test_a_table_gives_the_lives_of_its_paths(strainfit, tmp_path):
    table = table_file(tmp_path, f"{HEADINGS},shape\n0.004,0.00696,300,\n0.004,0.00696,500,Rectangle\n")
    answer = strainfit.json("multiaxial", TYPE_304, table, "--figure", tmp_path / "tests.png")
    paths = [strainfit.json("multiaxial", TYPE_304, EXAMPLES / name) for name in ("in_phase.csv", "rectangle.csv")]
    assert [test["cycles"] for test in answer["tests"]] == pytest.approx([path["cycles"] for path in paths])
    assert (answer["within_two"], codes(answer)) == (None, ["no_observed_lives"])


def test_a_runout_counts_only_where_it_outlived_its_prediction(strainfit, tmp_path):
    rows = "".join(f"0.004,0.00696,300,{cycles}\n" for cycles in ("1000", ">100", ">5000"))
    answer = strainfit.json("multiaxial", TYPE_304, table_file(tmp_path, f"{HEADINGS},cycles\n{rows}"))
    assert (answer["compared"], answer["within_three"]) == (2, 0.5)
    assert "runouts_as_bounds" in codes(answer)


def test_a_path_of_several_cycles_is_said_to_be_one(strainfit, tmp_path):
    rows = "0,0.005,0\n0,-0.005,0\n0,0.004,0\n0,-0.004,0\n"
    answer = strainfit.json("multiaxial", TYPE_304, table_file(tmp_path, f"strain,shear_strain,stress\n{rows}"))
    assert (answer["deviatoric_amplitude"], codes(answer)) == (pytest.approx(0.005), ["several_cycles"])


def test_torsion_tests_bring_their_intervals_and_their_range(strainfit):
    torsion = "--torsion-tests", EXAMPLES / "simulated_tube_tests.csv"
    answer = strainfit.json("multiaxial", AISI_4340_FILE, EXAMPLES / "simulated_tube_tests.csv", *torsion)
    made_from = {"tau_f": 1758 / 3**0.5, "b0": -0.0977, "gamma_f": 2.12 * 3**0.5, "c0": -0.774}
    for name, estimate in answer["torsion"]["constants"].items():
        assert estimate["low"] < made_from[name] < estimate["high"]
    assert answer["tests"][5]["low"] < answer["tests"][5]["cycles"] < answer["tests"][5]["high"]
    assert {"outside_torsion_range", "constants_taken_as_exact"} <= set(codes(answer))


def test_too_few_torsion_tests_are_refused(strainfit, tmp_path):
    table = table_file(tmp_path, "shear_strain_amplitude,shear_stress_amplitude,cycles\n0.01,400,3000\n0.02,480,700\n")
    arguments = "multiaxial", AISI_4340_FILE, EXAMPLES / "rectangle.csv", "--torsion-tests", table
    assert "no usable constants" in strainfit.refusal(*arguments)


def test_half_a_set_of_torsional_constants_is_refused(strainfit, tmp_path):
    assert "`gamma_f`" in strainfit.refusal("multiaxial", card_file(tmp_path, tau_f=900), EXAMPLES / "rectangle.csv")
