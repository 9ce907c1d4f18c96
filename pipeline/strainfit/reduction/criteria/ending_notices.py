"""The warning that says how a test ended, and whether its record can show that."""

from collections.abc import Iterator

import numpy as np

from strainfit.core.catalogue import criteria as codes
from strainfit.core.models import Notice
from strainfit.reduction.criteria.ending import ends_as_planned
from strainfit.reduction.criteria.indicators import FAILURE_LOSS, CrackIndicators
from strainfit.reduction.criteria.series import MIN_CYCLES

# A log is sparse if it skips more than this fraction of the life between two rows.
MAX_SKIPPED_FRACTION = 0.1
# The ratio of an intact specimen can wander by this fraction, so a fall that ends before it is not surely a crack.
MIN_CONVINCING_FALL = 0.04


def ending_notices(indicators: CrackIndicators, control_assumed: bool) -> Iterator[Notice]:
    last = indicators.ending.last_loaded
    if indicators.fracture:
        yield _fracture_notice(indicators, last)
    elif doubt := _doubt(indicators, control_assumed):
        yield codes.ENDING_UNKNOWN.notice(
            f"The record cannot show whether the specimen broke or the test was stopped at cycle {last}. {doubt} "
            "The test is treated as a runout. State the outcome with `fracture_by_hand` or `runout` in the specimen "
            "sheet."
        )
    elif indicators.onset and (fall := indicators.ratio.final_loss()) < MIN_CONVINCING_FALL:
        yield codes.ENDED_BEFORE_FRACTURE.notice(
            f"The ratio of peak to valley stress has fallen by only {100 * max(fall, 0):.1f} % when the record ends at "
            f"cycle {last}. This is treated as a crack, but a drift of the signal can look the same. Inspect the "
            "specimen, and set `runout` in the specimen sheet if it has no crack.",
            "caution",
        )
    elif indicators.onset:
        yield codes.ENDED_BEFORE_FRACTURE.notice(
            f"The specimen has a crack, but the record ends at cycle {last}, before the load has dropped by "
            f"{100 * FAILURE_LOSS:.0f} %. For the criteria that were not yet met, the life is a lower bound."
        )
    if indicators.ending.rows < MIN_CYCLES:
        yield codes.FEW_CYCLES.notice(
            f"Fewer than {MIN_CYCLES} cycles were logged under load, which is too few to detect a crack. "
            "Check that the file holds the whole test."
        )


def _fracture_notice(indicators: CrackIndicators, last: int) -> Notice:
    if indicators.continues_unloaded:
        return codes.CYCLES_AFTER_FRACTURE.notice(
            f"The specimen carried load up to cycle {last}, and the record continues to cycle "
            f"{indicators.table.cycle[-1]}. Cycles logged after fracture are not counted."
        )
    if indicators.load_loss == "fracture":
        return codes.SNAPPED.notice(
            f"After cycle {last} the load is lost, while the specimen does not spring back or the machine goes on "
            "counting. This is treated as fracture."
        )
    if indicators.runs_away:
        return codes.EXTENSION_RUNS_AWAY.notice(
            f"The {'travel' if indicators.table.peak_strain is None else 'strain'} jumps at the end of the record, "
            f"although the load does not rise. Cycle {last} is treated as fracture."
        )
    if indicators.stopped_at_failure:
        return codes.STOPPED_AT_FAILURE.notice(
            f"The record ends at cycle {last} with a large loss of load or stiffness, as when the machine stops at "
            "its limit. This cycle is treated as fracture."
        )
    if indicators.load_loss == "sudden":
        return codes.LOAD_LOST.notice(
            f"After cycle {last} the load drops suddenly to zero, which is treated as fracture. The force alone cannot "
            "tell a break from an emergency stop. Check that the specimen broke, and state the outcome with "
            "`fracture_by_hand` or `runout` in the specimen sheet."
        )
    return codes.SUDDEN_DROP.notice(
        f"The tensile peak drops by more than {100 * FAILURE_LOSS:.0f} % in the last cycles, while the "
        f"compressive peak does not. Cycle {last} is treated as fracture. Check that the specimen broke."
    )


def _doubt(indicators: CrackIndicators, control_assumed: bool) -> str | None:
    """Why a record without a sign of fracture may still be that of a broken specimen."""
    table = indicators.table
    if ends_as_planned(table):
        return None
    if indicators.load_loss == "unclear":
        return "The load is lost quickly, which an emergency stop and a fracture can both cause."
    if indicators.ending.first_unloaded is not None:
        return "The load falls to zero over several cycles, and no strain or travel shows why."
    if indicators.load_loss == "stop":
        return None
    if indicators.control == "load" or (control_assumed and not indicators.onset):
        return "The record ends under load, and under load control a specimen can break with no sign before it."
    if (skipped := np.diff(table.cycle[-2:]).sum() - 1) > MAX_SKIPPED_FRACTION * table.cycle[-1]:
        return f"The log skips the {skipped} cycles before its last row, so it cannot show a crack growing."
    return None
