from dataclasses import replace

import pytest

from tests.reduction.hard_records import CASES, errors, false_cracks, reduce

LIMITS = {"life": 0.02, "modulus": 0.03, "stress": 0.01, "strain": 0.01, "width": 0.03, "energy": 0.03}


@pytest.mark.parametrize("name", CASES)
def test_a_defect_moves_no_result_and_is_reported(name):
    case = CASES[name]
    summary = reduce(case.record(), keep_history=False).summary
    found = errors(case, summary)
    assert {quantity: error for quantity, error in found.items() if not abs(error) <= LIMITS[quantity]} == {}
    assert summary.cycles == pytest.approx(case.specimen.cycles + case.unloaded_cycles, rel=0.005)
    assert summary.lives["fracture"].cycles == pytest.approx(case.specimen.cycles, rel=0.005)
    assert set(case.warnings) <= {warning.code for warning in summary.warnings}


@pytest.mark.parametrize("name", CASES)
def test_a_defect_is_not_taken_for_a_crack(name):
    case = CASES[name]
    summary = reduce(case.record(cracked=False), keep_history=False).summary
    assert false_cracks(summary) == []
    assert summary.control == "strain"
    assert summary.lives["asymmetry_1"].status == ("at_fracture" if case.unloaded_cycles else "runout")


@pytest.mark.parametrize("name", ["plain", "sine", "hold with relaxation", "35 % softening"])
def test_a_clean_record_gets_no_caution(name):
    case = CASES[name]
    summary = reduce(replace(case, specimen=replace(case.specimen, cycles=600, onset=450)).record()).summary
    assert [warning for warning in summary.warnings if warning.severity != "note"] == []
