"""Simulated files with nested loops, blocks of unequal length and partial unloadings."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"


def test_nested_loops_give_a_cyclic_curve_from_closed_loops(strainfit):
    curve = strainfit.json("reduce", CASES / "nested-loops/blocks.csv")["cyclic_curve"]
    assert [point["strain_amplitude"] for point in curve["points"]] == pytest.approx([0.001, 0.00125, 0.005], rel=0.01)
    # The curve passes above 263 MPa at a strain of 0.325 %.
    assert 263 / 200_000 + (263 / curve["K"]) ** (1 / curve["n"]) < 0.00325


def test_no_level_of_a_step_test_is_dropped(strainfit):
    curve = strainfit.json("reduce", CASES / "dropped-level/rising.csv")["cyclic_curve"]
    assert len(curve["points"]) == 8
    assert (curve["K"], curve["n"]) == pytest.approx((1100, 0.16), rel=0.005)


def test_deep_unloadings_add_nothing_to_the_life(strainfit):
    answer = strainfit.json("reduce", CASES / "deep-unloadings/record.csv.gz")
    assert answer["cycles"] == 400
    assert answer["lives"]["onset"]["cycles"] == pytest.approx(306, abs=1)
