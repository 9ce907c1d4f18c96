"""A peak log and the loops of the same test, in one table."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import median
from strainfit.reduction.logs import Record
from strainfit.reduction.table import CycleTable

_CYCLES_APART = 2.5
_SAME_PACE = 0.25
_SAME_STRESS = 0.1
_FROM_LOOPS = ("peak_strain", "valley_strain", "unloading_modulus", "loop_width", "loop_energy")


def join(log: CycleTable, record: Record) -> Record:
    """The log's rows, with what only the loops know on those rows that have one."""
    if record.counted:
        record, notices = _renumbered(log, record)
    else:
        notices = _clock_notices(log, record)
    loops = record.table
    inside = loops.cycle <= log.cycle[-1]
    rows = nearest(log.cycle, loops.cycle[inside])
    columns = {}
    for name in _FROM_LOOPS:
        if getattr(log, name) is None and getattr(loops, name) is not None:
            columns[name] = np.full(len(log.cycle), np.nan)
            columns[name][rows] = getattr(loops, name)[inside]
    notices += [*_stress_notices(log, loops), *_beyond_notices(log, loops)]
    kept = [notice for notice in record.notices if notice.code != "time_runs_backwards" or log.time is None]
    snapped = record.snapped and bool(loops.cycle[-1] >= log.cycle[-1] - 1)
    return replace(record, table=replace(log, **columns), period=None, notices=[*kept, *notices], snapped=snapped)


def nearest(rising: IntArray | FloatArray, wanted: IntArray | FloatArray) -> IntArray:
    """The index of the nearest value, for each wanted one."""
    after = np.minimum(np.searchsorted(rising, wanted), len(rising) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(wanted - rising[before] <= rising[after] - wanted, before, after)


def _renumbered(log: CycleTable, record: Record) -> tuple[Record, list[Notice]]:
    """Loops without a counter take their numbers from the log's clock."""
    loops = record.table
    timed = np.zeros(0, dtype=bool) if log.time is None else np.isfinite(log.time)
    if log.time is None or loops.time is None or timed.sum() < 2 or np.any(np.diff(log.time[timed]) < 0):
        return record, _count_notices(log, loops)
    numbers = np.rint(np.interp(loops.time, log.time[timed], log.cycle[timed]))
    if not np.all(np.diff(numbers) >= 0) or len(np.unique(numbers)) < 0.9 * len(numbers):
        return record, _count_notices(log, loops)
    rows = np.arange(len(numbers))
    cycle = np.maximum.accumulate(numbers.astype(np.int64) - rows) + rows
    kept = {int(cycle[np.searchsorted(loops.cycle, old)]): loop for old, loop in record.loops.items()}
    message = "The loops have no cycle counter, so they were numbered by the clock of the peak log."
    others = [n for n in record.notices if n.code not in ("cycles_counted", "cycles_from_clock", "clock_gaps")]
    renumbered = replace(record, table=replace(loops, cycle=cycle), loops=kept, notices=others)
    return renumbered, [Notice(code="loops_numbered_by_clock", message=message, severity="note")]


def _count_notices(log: CycleTable, loops: CycleTable) -> list[Notice]:
    if loops.cycle[-1] >= 0.98 * log.cycle[-1] - 2:
        return []
    message = (
        f"The loops were counted up to {loops.cycle[-1]} and the peak log runs to {log.cycle[-1]}. Without a counter "
        "or a common clock nothing says to which cycles the loops belong, so their shapes may be from the wrong part "
        "of the life."
    )
    return [Notice(code="loops_not_numbered", message=message)]


def _clock_notices(log: CycleTable, record: Record) -> list[Notice]:
    loops = record.table
    if log.time is None or loops.time is None or len(log.cycle) < 3:
        return []
    timed = np.isfinite(log.time)
    cycle, time = log.cycle[timed], log.time[timed]
    pace = median(np.diff(time) / np.diff(cycle))
    inside = (loops.cycle >= cycle[0]) & (loops.cycle <= cycle[-1])
    if not pace > 0 or not inside.any():
        return []
    notices = []
    apart = (loops.time[inside] - np.interp(loops.cycle[inside], cycle, time)) / pace
    off = np.abs(apart) > _CYCLES_APART
    if off.any():
        worst = np.nanargmax(np.abs(apart))
        message = (
            f"The peak log and the loops disagree on the count: by their clocks, {np.count_nonzero(off)} of "
            f"{len(off)} loops lie elsewhere than their numbers say, that of cycle {loops.cycle[inside][worst]} by "
            f"{abs(apart[worst]):.0f} cycles. The lives follow the peak log's counter."
        )
        notices.append(Notice(code="counts_disagree", message=message))
    period = median(record.period)
    if abs(period / pace - 1) > _SAME_PACE:
        message = (
            f"The peak log counts a cycle every {pace:.3g} s, but a loop lasts {period:.3g} s. The lives follow the "
            f"peak log's counter: if the loops are right, they are {period / pace:.2g} times what they should be."
        )
        notices.append(Notice(code="counter_and_clock_disagree", message=message))
    return notices


def _stress_notices(log: CycleTable, loops: CycleTable) -> list[Notice]:
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = median(loops.stress_amplitude / log.stress_amplitude[nearest(log.cycle, loops.cycle)])
    if not abs(ratio - 1) > _SAME_STRESS:
        return []
    message = (
        f"The stresses of the loops are {ratio:.3g} times those of the peak log at the same cycles. "
        "Check that the files belong to the same test, and their units."
    )
    return [Notice(code="logs_disagree", message=message)]


def _beyond_notices(log: CycleTable, loops: CycleTable) -> list[Notice]:
    if loops.cycle[-1] <= log.cycle[-1] + max(2, 2 * np.max(np.diff(log.cycle), initial=0)):
        return []
    message = (
        f"The loops go on to cycle {loops.cycle[-1]}, but the peak log ends at cycle {log.cycle[-1]}. "
        "The lives come from the peak log alone: check that it is complete."
    )
    return [Notice(code="counts_disagree", message=message)]
