"""The cycle table of a peak log, with its cycle counter repaired."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.wording import counted
from strainfit.io.records.channels import PeakLog
from strainfit.reduction import numbering
from strainfit.reduction.messages import count_notices
from strainfit.reduction.table import CycleTable

# A counter restarts only now and then. If it decreases more often than both limits, the rows are out of order.
MAX_RESTARTS, MAX_RESTART_FRACTION = 3, 0.1
# A restarted counter goes back to the beginning. A resumed test goes back no further than this fraction of its count.
MIN_RESUMED_FRACTION = 0.8
# The frequency may have been raised during the test, so time is compared with this low quantile of the periods.
PERIOD_QUANTILE = 0.1


def read_peak_log(log: PeakLog) -> tuple[CycleTable, list[Notice]]:
    """The log with one row per cycle, in rising order."""
    columns = {
        name: np.where(np.isfinite(values), values, np.nan)
        for name, values in vars(log).items()
        if values is not None and np.isfinite(values).any()
    }
    remedy = "Check which columns are read. Select others with --column, or with `columns` in config.yaml."
    if not {"cycle", "peak_stress", "valley_stress"} <= set(columns):
        raise InputError("The peak log has no values for the cycle number, the peak or the valley.", remedy)
    has_stress = np.isfinite(columns["peak_stress"]) | np.isfinite(columns["valley_stress"])
    rows = np.flatnonzero(has_stress & np.isfinite(columns["cycle"]))
    if not len(rows):
        raise InputError("No row of the peak log has both a cycle number and a stress.", remedy)
    notices = count_notices(codes.MISSING_CYCLE, int(np.count_nonzero(has_stress)) - len(rows), "row")
    rows, order_notices = _in_order(columns["cycle"], rows)
    columns = {name: values[rows] for name, values in columns.items()}
    columns["cycle"] = np.floor(columns["cycle"])
    notices += [*order_notices, *count_notices(codes.COUNTER_SLIPS, _repair_outliers(columns["cycle"]), "value")]
    columns, merge_notices = _one_row_per_cycle(columns)
    counter = columns.pop("cycle")
    steps = np.diff(counter)
    clock = _periods_between(columns.get("time"), steps)
    restarts = numbering.bridge_restarts(counter, steps, clock)
    table = CycleTable(cycle=numbering.numbers_from(max(counter[0], 1), steps), **columns)
    notices += [*merge_notices, *numbering.counter_notices(table.cycle, restarts, clock)]
    return table, [*notices, *numbering.clock_notices(table)]


def _in_order(counter: FloatArray, rows: IntArray) -> tuple[IntArray, list[Notice]]:
    """Sort a log that was saved in another order, and drop the rows that a resumed test logged a second time."""
    values = counter[rows]
    decreases = np.flatnonzero(np.diff(values) < 0)
    if len(decreases) > MAX_RESTARTS and len(decreases) / len(rows) > MAX_RESTART_FRACTION:
        message = "The rows of the peak log were not in the order of their cycle numbers, so they were sorted."
        return rows[np.argsort(values, kind="stable")], [codes.LOG_SORTED.notice(message)]
    if len(decreases) and np.all(values[decreases + 1] > MIN_RESUMED_FRACTION * values[decreases]):
        new = values >= np.maximum.accumulate(values)
        return rows[new], count_notices(codes.CYCLES_REPEATED, int(np.count_nonzero(~new)), "row")
    return rows, []


def _repair_outliers(counter: FloatArray) -> int:
    """Replace, in place, each value that is not between its two neighbours. Return the number of such values."""
    before, value, after = counter[:-2], counter[1:-1], counter[2:]
    outliers = np.flatnonzero((after > before + 1) & ((value < before) | (value > after))) + 1
    counter[outliers] = np.floor((counter[outliers - 1] + counter[outliers + 1]) / 2)
    return len(outliers)


def _one_row_per_cycle(columns: dict[str, FloatArray]) -> tuple[dict[str, FloatArray], list[Notice]]:
    """Merge consecutive rows of the same cycle. They keep the highest peak, and the lowest of every other column."""
    first = np.flatnonzero(np.diff(columns["cycle"], prepend=np.nan) != 0)
    if not (extra_rows := len(columns["cycle"]) - len(first)):
        return columns, []
    merged = {
        name: (np.fmax if name.startswith("peak") else np.fmin).reduceat(values, first)
        for name, values in columns.items()
    }
    message = (
        f"Rows of the peak log with the same cycle number were merged ({counted(extra_rows, 'row')} fewer). "
        "If the counter was stuck, the lives are too short by that many cycles."
    )
    return merged, [codes.CYCLES_MERGED.notice(message)]


def _periods_between(time: FloatArray | None, steps: FloatArray) -> FloatArray | None:
    """The time from each row to the next, in periods."""
    if time is None:
        return None
    elapsed = np.diff(time)
    forward = (steps > 0) & (elapsed > 0)
    return elapsed / np.quantile(elapsed[forward] / steps[forward], PERIOD_QUANTILE) if forward.any() else None
