"""Paths with typical export errors, each of which would give a wrong life if there were no warning."""

import numpy as np
import pytest

from strainfit.assessment.multiaxial.solve import multiaxial
from strainfit.core.models import Estimate
from tests.assessment.samples import ANGLE, EXAMPLES, S460N, changed, codes, table_file

CARD = EXAMPLES / "s460n.yaml"
SINE, COSINE = np.sin(ANGLE), np.cos(ANGLE)
CIRCLE = {"strain": 0.002 * SINE, "shear_strain": 0.0035 * COSINE, "stress": 380 * SINE, "shear_stress": 230 * COSINE}


def path_file(folder, rows=slice(None), **changes):
    columns = {name: values for name, values in (CIRCLE | changes).items() if values is not None}
    values = np.column_stack(np.broadcast_arrays(*columns.values()))[rows]
    np.savetxt(folder / "path.csv", values, fmt="%.9f", delimiter=",", header=",".join(columns), comments="")
    return folder / "path.csv"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"rows": slice(None, None, 90)}, []),
        ({"rows": slice(350)}, []),
        ({"strain": 0.01 + 0.002 * SINE, "stress": 380 * np.sin(ANGLE + 1.2)}, []),
        ({"strain": 2e-5 * SINE, "stress": 0}, []),
        ({"shear_strain": 0, "shear_stress": 3 * COSINE}, []),
        ({"cycles": 500 + ANGLE / 7, "strain": 0.002 + 0.002 * SINE}, []),
        ({"stress": 0}, ["stress_too_low"]),
        ({"stress": 380 / 6.895 * SINE}, ["stress_too_low"]),
        ({"stress": -380 * SINE}, ["stress_opposes_strain"]),
        ({"shear_strain": 0}, ["shear_strain_too_low"]),
        ({"shear_strain": 0.0035 / 2 * COSINE}, ["shear_strain_too_low"]),
        ({"shear_strain": None, "eps_xy": 0.0035 * COSINE}, ["shear_strain_assumed"]),
        ({"rows": slice(180)}, ["path_not_closed"]),
    ],
)
def test_only_a_faulty_path_is_warned_of(strainfit, tmp_path, changes, expected):
    assert codes(strainfit.json("multiaxial", CARD, path_file(tmp_path, **changes))) == expected


def test_arrays_are_checked_too_with_no_cyclic_curve():
    found = multiaxial(changed(S460N, K=None, n=None), 0.002 * SINE, 0, [[380], [0.38]] * SINE)
    assert codes(found) == ["stress_too_low"]
    assert "index 1" in found.warnings[0].message


def test_stresses_far_above_the_cyclic_curve_are_warned_of():
    found = [multiaxial(changed(S460N, K=1115, n=0.161), strain * SINE, 0, 400 * SINE) for strain in (0.0004, 0.004)]
    assert ["stress_does_not_fit_strain" in codes(lives) for lives in found] == [True, False]


def test_torsional_constants_without_intervals_are_warned_of():
    axial = {"epsilon_f": Estimate(low=0.12, high=0.17)}
    cards = [changed(S460N, intervals=axial | more) for more in ({}, {"tau_f": Estimate(low=450, high=500)})]
    found = [multiaxial(card, 0.002 * SINE, 0.0035 * COSINE, 380 * SINE) for card in cards]
    assert ["torsion_taken_as_exact" in codes(lives) for lives in found] == [True, False]


def test_a_table_of_tests_names_the_row_with_a_halved_shear_strain(strainfit, tmp_path):
    text = "specimen,shear_strain_amplitude,shear_stress_amplitude,cycles\nA,0.0035,230,90000\nB,0.0023,290,15000\n"
    (warning,) = strainfit.json("multiaxial", CARD, table_file(tmp_path, text))["warnings"]
    assert (warning["code"], warning["message"][:2]) == ("shear_strain_too_low", "B:")


def test_tests_under_bare_headings_do_not_pass_for_a_path(strainfit, tmp_path):
    table = table_file(tmp_path, "strain,shear_strain,stress,cycles\n0.003,0,380,20000\n0,0.005,0,17000\n")
    assert "--tests" in strainfit.refusal("multiaxial", CARD, table)
    assert strainfit.json("multiaxial", CARD, table, "--tests")["compared"] == 2


def test_torsion_under_a_steady_tension_needs_no_axial_strain(strainfit, tmp_path):
    without = strainfit.json("multiaxial", CARD, path_file(tmp_path, strain=None, stress=100))
    given = strainfit.json("multiaxial", CARD, path_file(tmp_path, strain=100 / 208500, stress=100))
    assert without["cycles"] == pytest.approx(given["cycles"])
