"""Simulated files of known materials, and real records of irregular paths and stabilised loops."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
KNOWN = ["--modulus", 200_000, "--backstresses", 2]
FIRST, SECOND = [60_000, 600, 4000, 20], [60_000, 500, 8000, 60]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("pattern", "flags", "expected"),
    [
        ("compression-first/compression_first.csv", KNOWN, [380, *FIRST]),
        ("compression-first/tension_first.csv", KNOWN, [380, *FIRST]),
        ("stable-loop-files/*.csv", ["--separate", "--modulus", 200_000], [180, *FIRST]),
        ("one-stable-loop/loop.csv", KNOWN, [330, *SECOND]),
        ("one-stable-loop/loop_with_counter.csv", KNOWN, [330, *SECOND]),
        ("two-stable-loops/loops.csv", KNOWN, [330, *SECOND]),
    ],
)
def test_the_constants_of_a_material_without_isotropic_hardening(strainfit, pattern, flags, expected):
    answer = strainfit.json("chaboche", *sorted(CASES.glob(pattern)), *flags)
    constants = answer["constants"]
    terms = [term[name] for term in constants["backstresses"] for name in ("C", "gamma")]
    assert [constants["sigma_0"], *terms] == pytest.approx(expected, rel=0.005)
    assert constants["Q"] == 0
    assert {warning["severity"] for warning in answer["warnings"]} <= {"note"}


def test_an_exact_fit_to_a_random_path_has_no_caution(strainfit):
    answer = strainfit.json("chaboche", CASES / "random-path-false-alarms/path.csv", "--backstresses", 2)
    assert answer["error"]["share"] < 1e-4
    assert {warning["severity"] for warning in answer["warnings"]} <= {"note"}


def test_real_stabilised_loops_with_numbered_names_are_not_taken_for_the_first_cycles(strainfit, reference_data):
    answer = strainfit.json("chaboche", *sorted(reference_data.glob("steel-ratcheting/*Stabilized*.csv")))
    assert len(answer["specimens"]) == 2 and answer["constants"]["Q"] == 0
    assert answer["error"]["share"] < 0.015
