"""Joining a peak log and the hysteresis loops of the same test into one table."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from strainfit.core.arrays import IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import median
from strainfit.reduction.numbering import COUNT_TOLERANCE, strictly_rising
from strainfit.reduction.record.reading import Record
from strainfit.reduction.table import CycleTable

# Two files can stamp the time at different points of a cycle, and can start their counts one cycle apart.
MAX_CYCLE_OFFSET = 2.5
# This allows for an imprecise period, but not for a counter of half cycles, which is off by a factor of 2.
MAX_PERIOD_DIFFERENCE = 0.25
# Loops and peak logs are sampled differently, but a larger difference points to another unit or another test.
MAX_STRESS_DIFFERENCE = 0.1
# With a common clock, nearly every loop falls into a cycle of its own.
MIN_DISTINCT_FRACTION = 0.9
# Loops whose own count reaches this fraction of the peak log's count were logged without gaps.
MIN_COUNTED_FRACTION = 0.98
_LOOP_COLUMNS = ("peak_strain", "valley_strain", "unloading_modulus", "loop_width", "loop_energy")


def join(log: CycleTable, log_notices: list[Notice], record: Record) -> Record:
    """The rows of the peak log. A column that the log lacks is filled from the loops, in the rows that have one."""
    record, notices = _renumbered(log, record) if record.without_counter else (record, [*_clock_notices(log, record)])
    loops = record.table
    inside = loops.cycle <= log.cycle[-1]
    rows = _nearest_rows(log, loops.cycle[inside])
    columns = {}
    for name in _LOOP_COLUMNS:
        if getattr(log, name) is None and getattr(loops, name) is not None:
            columns[name] = np.full(len(log.cycle), np.nan)
            columns[name][rows] = getattr(loops, name)[inside]
    kept = [notice for notice in record.notices if notice.code != codes.TIME_RUNS_BACKWARDS.code or log.time is None]
    notices = [*log_notices, *kept, *notices, *_mismatch_notices(log, loops)]
    load_loss = record.load_loss if loops.cycle[-1] >= log.cycle[-1] - 1 else "none"
    return replace(record, table=replace(log, **columns), notices=notices, load_loss=load_loss)


def _nearest_rows(log: CycleTable, cycles: IntArray) -> IntArray:
    after = np.minimum(np.searchsorted(log.cycle, cycles), len(log.cycle) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(cycles - log.cycle[before] <= log.cycle[after] - cycles, before, after)


def _renumbered(log: CycleTable, record: Record) -> tuple[Record, list[Notice]]:
    """Number the loops that have no counter from the time channel of the peak log."""
    loops = record.table
    timed = np.zeros(0, dtype=bool) if log.time is None else np.isfinite(log.time)
    if log.time is None or loops.time is None or timed.sum() < 2 or np.any(np.diff(log.time[timed]) < 0):
        return record, [*_unnumbered_notices(log, loops)]
    numbers = np.rint(np.interp(loops.time, log.time[timed], log.cycle[timed]))
    if not np.all(np.diff(numbers) >= 0) or len(np.unique(numbers)) < MIN_DISTINCT_FRACTION * len(numbers):
        return record, [*_unnumbered_notices(log, loops)]
    cycle = strictly_rising(numbers)
    kept = {int(cycle[np.searchsorted(loops.cycle, old)]): loop for old, loop in record.loops.items()}
    outdated = (codes.CYCLES_COUNTED.code, codes.CYCLES_FROM_CLOCK.code, codes.CLOCK_GAPS.code)
    notices = [notice for notice in record.notices if notice.code not in outdated]
    message = "The loops have no cycle counter, so they were numbered from the time channel of the peak log."
    renumbered = replace(record, table=replace(loops, cycle=cycle), loops=kept, notices=notices)
    return renumbered, [codes.LOOPS_NUMBERED_BY_CLOCK.notice(message)]


def _unnumbered_notices(log: CycleTable, loops: CycleTable) -> Iterator[Notice]:
    if loops.cycle[-1] < MIN_COUNTED_FRACTION * log.cycle[-1] - COUNT_TOLERANCE:
        yield codes.LOOPS_NOT_NUMBERED.notice(
            f"The loops were counted up to cycle {loops.cycle[-1]}, but the peak log runs to cycle {log.cycle[-1]}. "
            "The loops have no cycle counter and no time in common with the peak log, so the stable loop may be "
            "from the wrong part of the life. Export the loops with their cycle numbers."
        )


def _clock_notices(log: CycleTable, record: Record) -> Iterator[Notice]:
    """Compare the cycle numbers and the periods of the two files through their time channels."""
    loops = record.table
    if log.time is None or loops.time is None or len(log.cycle) < 3:
        return
    timed = np.isfinite(log.time)
    cycle, time = log.cycle[timed], log.time[timed]
    log_period, loop_period = median(np.diff(time) / np.diff(cycle)), median(record.period)
    inside = (loops.cycle >= cycle[0]) & (loops.cycle <= cycle[-1])
    if not log_period > 0 or not inside.any():
        return
    offset = np.abs((loops.time[inside] - np.interp(loops.cycle[inside], cycle, time)) / log_period)
    if shifted := np.count_nonzero(offset > MAX_CYCLE_OFFSET):
        yield codes.COUNTS_DISAGREE.notice(
            f"The times of {shifted} of the {len(offset)} loops do not match their cycle numbers in the peak log. "
            f"The largest difference is {np.nanmax(offset):.0f} cycles, at the loop of cycle "
            f"{loops.cycle[inside][np.nanargmax(offset)]}. The lives use the peak log's counter. Check both counters."
        )
    if abs(loop_period / log_period - 1) > MAX_PERIOD_DIFFERENCE:
        yield codes.COUNTER_AND_CLOCK_DISAGREE.notice(
            f"The peak log counts one cycle every {log_period:.3g} s, but one loop lasts {loop_period:.3g} s. The "
            f"lives use the peak log's counter. If the loops are right, the lives are {loop_period / log_period:.2g} "
            "times their true values. Check what the counter counts."
        )


def _mismatch_notices(log: CycleTable, loops: CycleTable) -> Iterator[Notice]:
    """Compare the stresses and the last cycles of the two files."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = median(loops.stress_amplitude / log.stress_amplitude[_nearest_rows(log, loops.cycle)])
    if abs(ratio - 1) > MAX_STRESS_DIFFERENCE:
        yield codes.LOGS_DISAGREE.notice(
            f"The stress amplitudes of the loops are {ratio:.3g} times those of the peak log at the same cycles. "
            "Check the units of both files, and that they belong to the same test."
        )
    if loops.cycle[-1] > log.cycle[-1] + COUNT_TOLERANCE * np.max(np.diff(log.cycle), initial=1):
        yield codes.COUNTS_DISAGREE.notice(
            f"The loops continue to cycle {loops.cycle[-1]}, but the peak log ends at cycle {log.cycle[-1]}. "
            "The lives come from the peak log alone. Check that it is complete."
        )
