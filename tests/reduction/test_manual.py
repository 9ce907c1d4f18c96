"""Lives, fractures and runouts that the user states. The records are simulated."""

import numpy as np
import pytest

from strainfit.io.records.channels import PeakLog
from strainfit.model.manual import ManualChanges, ManualLife
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.manual import apply_manual_changes
from strainfit.reduction.specimen import reduce_specimen
from strainfit.results.cycle_store import read_cycle_store, write_cycle_store


@pytest.fixture(scope="module")
def reduced():
    """Both peaks soften by 0.02 MPa per cycle. The crack starts at 800, and has lowered the peak by 10 % at 1000."""
    cycle = np.arange(1, 1001)
    stress = 500 - 0.02 * cycle
    peak = stress * (1 - 0.1 * np.clip((cycle - 800) / 200, 0, None) ** 2)
    log = PeakLog(cycle=cycle.astype(float), peak_stress=peak, valley_stress=-stress)
    return reduce_specimen(None, log, ReductionSettings(), 200_000, 0.006)


def change(reduced, **changes):
    summary = apply_manual_changes(reduced, ManualChanges(**changes))
    return summary.lives, {notice.code: notice.severity for notice in summary.warnings}


def outcome(life):
    return life.cycles, life.status


def test_no_change_gives_the_automatic_result(reduced):
    assert apply_manual_changes(reduced, ManualChanges(reason="None")) == reduced.summary


def test_a_life_for_one_criterion_has_its_own_stable_loop_and_keeps_the_automatic_one(reduced, tmp_path):
    write_cycle_store(reduced, tmp_path / "store")
    lives, codes = change(read_cycle_store(tmp_path / "store"), lives={"onset": ManualLife(cycles=600, reason="Seen")})
    onset = lives.pop("onset")
    assert (outcome(onset), onset.reason, onset.automatic) == (
        (600, "detected"),
        "Seen",
        reduced.summary.lives["onset"],
    )
    assert (onset.stable.cycle, onset.stable.strain_amplitude) == (300, 0.006)
    assert onset.stable.stress_amplitude == pytest.approx(500 - 0.02 * 300)
    assert all(life == reduced.summary.lives[name] for name, life in lives.items())
    assert codes["life_by_hand"] == "note"


@pytest.mark.parametrize(("stated", "cycle"), [("end", 1000), (1012, 1012)])
def test_a_stated_fracture_keeps_the_criteria_that_were_met(reduced, stated, cycle):
    lives, codes = change(reduced, fracture=stated)
    assert [lives[name] for name in ("onset", "asymmetry_1")] == list(reduced.summary.lives.values())[:2]
    assert (outcome(lives["load_drop_25"]), outcome(lives["fracture"])) == ((cycle, "at_fracture"), (cycle, "detected"))
    assert outcome(lives["fracture"].automatic) == (1000, "runout")
    assert codes["fracture_by_hand"] == "note" and "ended_before_fracture" not in codes


def test_a_fracture_long_after_the_record_leaves_lower_bounds(reduced):
    lives, codes = change(reduced, fracture=1800)
    assert (outcome(lives["load_drop_25"]), outcome(lives["fracture"])) == ((1000, "runout"), (1800, "detected"))
    assert codes["fracture_by_hand"] == "caution"


def test_no_life_exceeds_a_stated_fracture(reduced):
    lives, codes = change(reduced, fracture=700)
    assert {life.cycles for life in lives.values()} == {700} and codes["fracture_by_hand"] == "caution"
    assert "life_after_fracture" in change(reduced, lives={"fracture": ManualLife(cycles=700)})[1]


def test_a_life_for_one_criterion_has_priority(reduced):
    lives, _ = change(reduced, life=900, runout=True, lives={"onset": ManualLife(cycles=600)})
    assert (outcome(lives["onset"]), outcome(lives["fracture"])) == ((600, "detected"), (900, "runout"))
