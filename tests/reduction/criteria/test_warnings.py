"""The warnings that `test_lives.py` does not trigger, each beside a similar record that gives none."""

import numpy as np
import pytest

from strainfit.reduction.criteria.lives import find_lives
from strainfit.reduction.table import CycleTable
from tests.reduction.criteria.synthetic import Log, codes

UNCRACKED = Log(cycles=500, fall=0)


def steady(cycles, peak, valley):
    return CycleTable(np.arange(1, cycles + 1), np.full(cycles, peak), np.full(cycles, valley))


def test_an_uncracked_specimen_has_no_warning():
    assert codes(UNCRACKED.found()) == set()


def test_a_snap_in_the_samples_is_fracture():
    found = find_lives(UNCRACKED.table(), ["fracture"], load_loss="fracture")
    assert (found.lives["fracture"].status, codes(found)) == ("detected", {"snapped"})


@pytest.mark.parametrize(("factor", "status", "expected"), [(0.7, "detected", {"sudden_drop"}), (0.8, "runout", set())])
def test_a_large_drop_in_the_last_cycle_is_fracture(factor, status, expected):
    table = UNCRACKED.table()
    table.peak_stress[-1] *= factor
    found = find_lives(table, ["fracture"])
    assert (found.lives["fracture"].status, codes(found) - {"outlying_cycles"}) == (status, expected)


@pytest.mark.parametrize(("cycles", "expected"), [(5, {"few_cycles"}), (6, set())])
def test_too_short_a_record_is_reported(cycles, expected):
    assert codes(find_lives(steady(cycles, 400.0, -400.0), ["onset"])) == expected


@pytest.mark.parametrize(("peak", "expected"), [(-40.0, {"no_tension"}), (200.0, set())])
def test_a_load_drop_needs_tension(peak, expected):
    assert codes(find_lives(steady(100, peak, -400.0), ["load_drop_25"])) == expected


def test_a_strain_rise_needs_strain():
    assert codes(UNCRACKED.found(["strain_rise_10"])) == {"no_strain"}


@pytest.mark.parametrize(
    ("log", "code"),
    [
        (Log(fall=0, mean_stress="relaxes steadily"), "ratio_drifts"),
        (Log(fall=0, softening="steady"), "peaks_fall_alike"),
    ],
)
def test_relaxation_and_softening_are_notes(log, code):
    assert [(notice.code, notice.severity) for notice in log.found().notices] == [(code, "note")]
