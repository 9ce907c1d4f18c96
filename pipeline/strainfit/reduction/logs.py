"""A table of cycles from a record, and one from a peak log."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.records.channels import Block, PeakLog
from strainfit.reduction.averages import median, scatter
from strainfit.reduction.numbering import (
    bridge_restarts,
    clock_notices,
    jump_notices,
    number_record,
    numbers_from,
    restart_notice,
)
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.scan import FRAME, scan_record
from strainfit.reduction.record.tips import restore_tips
from strainfit.reduction.table import CycleTable

_IDLE = 0.04
_IRREGULAR = 0.45
_NOISE_WORTH_A_NOTE = 0.01


@dataclass(frozen=True)
class Record:
    """What the pass over a record leaves. `loops` are the kept samples by cycle number.

    `period` is the duration of each lone cycle, and `counted` says that no counter gave the cycles their numbers.
    `snapped` says that the last samples show the specimen breaking.
    """

    table: CycleTable
    loops: dict[int, Samples] = field(default_factory=dict)
    period: FloatArray | None = None
    counted: bool = False
    notices: list[Notice] = field(default_factory=list)
    snapped: bool = False


def read_record(blocks: Iterable[Block], frame: int = FRAME) -> Record | None:
    """None where the record holds no cycle."""
    scan = scan_record(blocks, frame)
    if not scan.rows:
        return None
    ranges = scan.rows["peak_stress"] - scan.rows["valley_stress"]
    if not np.any(ranges > 0):
        return None
    # Before a test starts, noise and drift are the only cycles that there are.
    weights = np.square(np.nan_to_num(ranges))
    usual = np.nansum(weights * ranges) / weights.sum()
    start = int(np.argmax(ranges > _IDLE * usual))
    rows = {name: values[start:] for name, values in scan.rows.items() if np.isfinite(values).any()}
    unbroken = np.diff(np.searchsorted(scan.breaks, rows["position"], side="right")) == 0
    cycle, notices = number_record(
        rows["position"], unbroken, rows.get("counter"), rows.get("time"), rows.get("period")
    )
    compliance = rows.get("compliance")
    table = CycleTable(
        cycle=cycle,
        peak_stress=rows["peak_stress"],
        valley_stress=rows["valley_stress"],
        peak_strain=rows.get("peak_strain"),
        valley_strain=rows.get("valley_strain"),
        time=rows.get("time"),
        unloading_modulus=None if compliance is None else 1 / np.where(compliance != 0, compliance, np.nan),
        loop_width=rows.get("loop_width"),
        loop_energy=rows.get("loop_energy"),
    )
    kept = {position: loop for position, loop in scan.loops.items() if position >= rows["position"][0]}
    loops = {int(cycle[np.searchsorted(rows["position"], position)]): loop for position, loop in kept.items()}
    table, on_tips = restore_tips(table, loops, scan.strain_noise)
    notices += [*on_tips, *_regularity_notices(rows["position"])]
    counted = any(notice.code == "cycles_counted" for notice in notices)
    notices = [*scan.notices, *notices, *clock_notices(cycle, table.time), *_noise_notices(table, scan.strain_noise)]
    return Record(table, loops, rows.get("period"), counted, notices, scan.snapped)


def _regularity_notices(position: FloatArray) -> list[Notice]:
    lengths = np.diff(position)
    if len(lengths) < 20 or scatter(lengths) < _IRREGULAR * median(lengths):
        return []
    message = (
        "The reversals of the stress come at no regular pace, as in noise or random loading. "
        "Check which column is read as stress or force."
    )
    return [Notice(code="irregular_cycles", message=message, severity="critical")]


def _noise_notices(table: CycleTable, noise: float) -> list[Notice]:
    amplitude = median(table.strain_amplitude)
    share = noise / amplitude if amplitude > 0 else 0
    if table.loop_width is None or not share > _NOISE_WORTH_A_NOTE:
        return []
    message = (
        f"The strain has noise of {noise:.1e}, which is {share:.0%} of its amplitude. The strain peaks were "
        "corrected for it, and the stable loops averaged over more cycles."
    )
    return [Notice(code="strain_noise", message=message, severity="note")]


def read_peak_log(log: PeakLog) -> tuple[CycleTable, list[Notice]]:
    """The log with one row a cycle, in rising order."""
    columns = {
        name: np.where(np.isfinite(values), values, np.nan)
        for name, values in vars(log).items()
        if values is not None and np.isfinite(values).any()
    }
    if not {"cycle", "peak_stress", "valley_stress"} <= set(columns):
        raise InputError("The peak log holds no cycle with a number, a peak and a valley.", "Check its columns.")
    loaded = np.isfinite(columns["peak_stress"]) | np.isfinite(columns["valley_stress"])
    rows = np.flatnonzero(loaded & np.isfinite(columns["cycle"]))
    notices = []
    if unnumbered := int(np.count_nonzero(loaded)) - len(rows):
        notices.append(
            Notice(code="missing_cycle", message=f"Rows without a cycle number were left out ({unnumbered}).")
        )
    if not len(rows):
        raise InputError("No row of the peak log has both a cycle number and a stress.", "Check its columns.")
    rows, reordered = _in_order(columns["cycle"], rows)
    columns = {name: values[rows] for name, values in columns.items()}
    counter, slips = _without_slips(np.floor(columns.pop("cycle")))
    columns, counter, merged = _one_row_a_cycle(columns, counter)
    steps = np.diff(counter)
    clock = _periods_between(columns.get("time"), steps)
    restarts = bridge_restarts(counter, steps, clock)
    table = CycleTable(cycle=numbers_from(max(counter[0], 1), steps), **columns)
    notices += [*reordered, *slips, *merged, *([restart_notice(table.cycle[restarts])] if len(restarts) else [])]
    return table, [*notices, *jump_notices(table.cycle, clock), *clock_notices(table.cycle, table.time)]


def _in_order(counter: FloatArray, rows: IntArray) -> tuple[IntArray, list[Notice]]:
    """Sort a log that was saved in another order, and drop what a resumed test logged a second time."""
    values = counter[rows]
    falls = np.flatnonzero(np.diff(values) < 0)
    if len(falls) > max(len(rows) / 10, 3):
        message = "The rows of the peak log were not in the order of their cycles, and were sorted."
        return rows[np.argsort(values, kind="stable")], [Notice(code="log_sorted", message=message)]
    # A restart goes back to the beginning, an overlap only a little.
    if len(falls) and np.all(values[falls + 1] > 0.8 * values[falls]):
        fresh = values >= np.maximum.accumulate(values)
        message = f"Rows of the peak log that repeat earlier cycles were left out ({np.count_nonzero(~fresh)})."
        return rows[fresh], [Notice(code="cycles_repeated", message=message)]
    return rows, []


def _without_slips(counter: FloatArray) -> tuple[FloatArray, list[Notice]]:
    before, value, after = counter[:-2], counter[1:-1], counter[2:]
    slips = np.flatnonzero((after > before + 1) & ((value < before) | (value > after))) + 1
    if not len(slips):
        return counter, []
    counter[slips] = np.floor((counter[slips - 1] + counter[slips + 1]) / 2)
    message = f"Single wrong values of the cycle counter were ignored ({len(slips)})."
    return counter, [Notice(code="counter_slips", message=message)]


def _one_row_a_cycle(
    columns: dict[str, FloatArray], counter: FloatArray
) -> tuple[dict[str, FloatArray], FloatArray, list[Notice]]:
    first = np.flatnonzero(np.diff(counter, prepend=np.nan) != 0)
    if len(first) == len(counter):
        return columns, counter, []
    merged = {
        name: (np.fmax if name.startswith("peak") else np.fmin).reduceat(values, first)
        for name, values in columns.items()
    }
    message = (
        f"Rows of the peak log that share their cycle number with the row before ({len(counter) - len(first)}) "
        "were merged into it. If the counter stuck, the lives are too short by that many cycles."
    )
    return merged, counter[first], [Notice(code="cycles_merged", message=message)]


def _periods_between(time: FloatArray | None, steps: FloatArray) -> FloatArray | None:
    if time is None:
        return None
    elapsed = np.diff(time)
    forward = (steps > 0) & (elapsed > 0)
    if not forward.any():
        return None
    # The fastest pace that the log keeps up: the frequency may have been raised during the test.
    return elapsed / np.quantile(elapsed[forward] / steps[forward], 0.1)
