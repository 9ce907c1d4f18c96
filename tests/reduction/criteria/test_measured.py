"""Real records: Alloy 617 against its laboratory, and a polymer's peak logs."""

import numpy as np
import pytest

from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.criteria.lives import find_lives
from strainfit.workflow.specimen import reduce_files
from tests.reduction.criteria.laboratory import MEDIAN_TARGETS, compare, rows_of, sizes_of_errors


@pytest.fixture(scope="module")
def alloy(reference_data):
    return compare(reference_data)


@pytest.mark.parametrize(("quantity", "target"), MEDIAN_TARGETS.items())
def test_the_median_error_meets_its_target(alloy, quantity, target):
    errors = sizes_of_errors(alloy, quantity)
    assert len(errors) >= 22
    assert np.median(errors) <= target


# The measured medians are 1.14 and 0.12 %, and the largest errors 7.7 and 0.8 %.
@pytest.mark.parametrize(("criterion", "median", "largest"), [("onset", 0.013, 0.085), ("asymmetry_20", 0.0015, 0.009)])
def test_the_lives_keep_their_measured_accuracy(alloy, criterion, median, largest):
    errors = sizes_of_errors(alloy, criterion)
    assert np.median(errors) <= median
    assert errors.max() <= largest


@pytest.mark.parametrize(("name", "code"), [("43-17", "peaks_fall_alike"), ("43-18", "peaks_rise")])
def test_no_crack_is_reported_where_the_laboratory_saw_none(alloy, name, code):
    summary = alloy[name].reduced.summary
    assert {life.status for life in summary.lives.values()} == {"runout"}
    assert code in {notice.code for notice in summary.warnings}


def test_a_record_cut_before_its_crack_shows_none(alloy):
    for each in alloy.values():
        table = each.reduced.table
        for fraction in (0.3, 0.55, 0.8):
            early = rows_of(table, table.cycle < fraction * (each.onset or table.cycle[-1]))
            assert find_lives(early, ["onset"]).lives["onset"].status == "runout"


def test_the_onset_holds_when_the_steep_end_or_every_other_cycle_is_missing(alloy):
    for each in filter(lambda each: each.onset, alloy.values()):
        table = each.reduced.table
        for rows in (table.cycle < 0.3 * each.onset + 0.7 * float(each.row["Nf"]), table.cycle % 2 == 0):
            onset = find_lives(rows_of(table, rows), ["onset"]).lives["onset"]
            assert onset.cycles == pytest.approx(each.onset, rel=0.25)


# Read off the logs: the last row whose tensile load is more than a residual load.
@pytest.mark.parametrize(("name", "last"), [("15-1", 674), ("15-10", 126), ("25-2", 45), ("12-6", 2370)])
def test_cycles_logged_after_fracture_are_not_counted(reference_data, name, last):
    path = reference_data / "instron-polymer" / "fatigue" / f"{name}.csv"
    lives = reduce_files([path], ReadingSettings(area=65), ReductionSettings(), 1902).summary.lives
    assert (lives["fracture"].status, lives["fracture"].cycles) == ("detected", last)
    assert all(life.cycles <= last for life in lives.values())
