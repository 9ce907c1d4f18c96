"""Cycle numbers from three sources: the stress reversals, the machine's counter and the time channel.

`steps` holds the number of cycles from each logged cycle to the next. `clock` holds the time between them, in periods.
A comparison of either with 0.5 or 1.5 rounds it to whole cycles.
"""

from collections.abc import Iterator

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.reduction.averages import drop_missing, median, robust_mean
from strainfit.reduction.messages import cycle_list
from strainfit.reduction.table import CycleTable

# Even an ultrasonic test at 20 kHz would need 15 years for this many cycles.
MAX_CYCLES = 1e13
# Two correct counts can differ by this many cycles, since each can start and end within a cycle.
COUNT_TOLERANCE = 2
# A gap or a step of the counter is regular if it occurs this many times. Fewer gaps are pauses or faults.
MIN_CASES = 3
# A logging schedule writes a few cycles at a time. Gaps that are more logged cycles apart than this are pauses.
MAX_LOGGED_RUN = 25
# Counter jumps can be faults only in a mostly continuous record, with more than this many continuous steps per jump.
MIN_STEPS_PER_JUMP = 10
# A counter may count each ramp and hold of the waveform. Larger steps are limited to this value.
MAX_TICKS_PER_CYCLE = 16
# A counter counts half cycles if it advances by 2 per period, within this tolerance.
HALF_CYCLE_TOLERANCE = 0.1
# The number of samples confirms a step of the counter if the two agree within this fraction.
STEP_TOLERANCE = 0.25
# A counter jump is suspect if the elapsed time is less than this fraction of the time that its cycles need.
MIN_TIME_FRACTION = 0.25


def number_record(
    position: FloatArray,
    continuous: BoolArray,
    counter: FloatArray | None,
    time: FloatArray | None,
    period: FloatArray | None,
) -> tuple[IntArray, list[Notice]]:
    """Number the cycles that were found in a record.

    `continuous` is True for each step between cycles without a logging gap. `period` is known for isolated cycles.
    """
    clock = None if time is None or continuous.all() else _periods_between(time, continuous, period)
    present = drop_missing(counter)
    if counter is not None and len(present) and (len(counter) < MIN_CASES or present.min() < present.max()):
        return _by_counter(position, continuous, counter, clock)
    steps, notices = _steps_by_clock(continuous, clock)
    cause = "The record has no cycle counter" if counter is None else "The cycle counter never changes"
    message = f"{cause}, so the cycles were counted from the stress reversals, starting at 1."
    notice = codes.CYCLES_COUNTED.notice(message, "note" if counter is None else "caution")
    return numbers_from(1, steps), [notice, *notices]


def numbers_from(first: float, steps: FloatArray) -> IntArray:
    # The added quarter rounds a continuous counter up where it stops just short of a whole number.
    numbers = np.floor(first + np.append(0, np.cumsum(steps)) + 0.25)
    if not numbers.max() < MAX_CYCLES:
        raise InputError(
            f"The cycle numbers reach {numbers.max():.3g}, which is too many for a fatigue test.",
            "Select the column of the cycle counter with --column cycle=NAME, or with `columns` in config.yaml.",
        )
    return strictly_rising(numbers)


def strictly_rising(numbers: FloatArray) -> IntArray:
    """Raise each number as far as needed to exceed the one before."""
    rows = np.arange(len(numbers))
    return np.maximum.accumulate(numbers.astype(np.int64) - rows) + rows


def bridge_restarts(counter: FloatArray, steps: FloatArray, clock: FloatArray | None) -> IntArray:
    """Where the counter goes back, write the number of cycles that passed into `steps`. Return those places."""
    restarts = np.flatnonzero(steps < 0)
    adjacent_step = np.fmax(np.append(1, steps)[restarts], np.append(steps, 1)[restarts + 1]).clip(min=1)
    steps[restarts] = np.clip(counter[restarts + 1], 1, adjacent_step)
    if clock is not None:
        # The clock is more exact, unless it also includes a standstill of the machine.
        plausible = restarts[(clock[restarts] > 0.5) & (clock[restarts] < adjacent_step + steps[restarts] - 0.5)]
        steps[plausible] = np.rint(clock[plausible])
    return restarts


def _periods_between(time: FloatArray, continuous: BoolArray, period: FloatArray | None) -> FloatArray | None:
    """The time from each cycle to the next, in periods."""
    elapsed = np.diff(time)
    periods = np.where(continuous & (elapsed > 0), elapsed, np.nan if period is None else period[1:])
    rows = np.flatnonzero(periods > 0)
    if not len(rows):
        return None
    # The frequency may change during a test, so the period is averaged locally, in up to 50 groups of 64 or more.
    groups = np.array_split(rows, int(np.clip(len(rows) // 64, 1, 50)))
    local = np.array([robust_mean(periods[group[:2000]]) for group in groups])
    return elapsed / np.repeat(local, np.diff([0, *(group[0] for group in groups[1:]), len(elapsed)]))


def _steps_by_clock(continuous: BoolArray, clock: FloatArray | None) -> tuple[FloatArray, list[Notice]]:
    steps = np.ones(len(continuous))
    if clock is None or not len(gaps := np.flatnonzero(~continuous & (clock > 1.5))):
        return steps, []
    if len(gaps) < MIN_CASES or np.median(np.diff(gaps)) > MAX_LOGGED_RUN:
        message = (
            f"The time jumps after {cycle_list(gaps + 1)}. This was treated as a pause. If the test ran on without "
            f"logging, up to {int(np.rint(clock[gaps]).sum()) - len(gaps)} cycles are missing from the count."
        )
        return steps, [codes.CLOCK_GAPS.notice(message)]
    steps[gaps] = np.rint(clock[gaps])
    message = (
        f"Only some cycles were logged. The cycles in the {len(gaps)} gaps were counted from the elapsed time and "
        "the period. This count is too high if the test was paused."
    )
    return steps, [codes.CYCLES_FROM_CLOCK.notice(message)]


def _by_counter(
    position: FloatArray, continuous: BoolArray, counter: FloatArray, clock: FloatArray | None
) -> tuple[IntArray, list[Notice]]:
    notices = []
    # A counter that starts late is counted back from its first value.
    late = int(np.argmax(np.isfinite(counter)))
    counter = np.append(counter[late] - np.arange(late, 0, -1), counter[late:])
    if (ticks := _ticks_per_cycle(np.diff(counter), continuous, clock)) > 1:
        message = f"The cycle counter advances by {ticks} in each cycle, so it was divided by {ticks}."
        notices.append(codes.COUNTER_HALF_CYCLES.notice(message))
        counter = np.ceil(counter / ticks)
    steps = np.diff(counter)
    restarts = bridge_restarts(counter, steps, clock)
    # Where the stress shows no reversals for some cycles, the number of samples can still confirm the counter.
    spacing = np.diff(position)
    confirmed = (steps > 1.5) & (np.abs(spacing / median(spacing[continuous]) - steps) < STEP_TOLERANCE * steps)
    single = continuous & ~confirmed
    drift = np.abs(np.cumsum(np.where(single, steps - 1, 0)))
    wrong = drift > COUNT_TOLERANCE + np.sqrt(np.count_nonzero(~continuous))
    if wrong.any():
        steps[single] = 1
    # A rare jump of the counter is a fault if the time shows that only one period passed.
    jumps = np.flatnonzero(~continuous & (steps > COUNT_TOLERANCE))
    rare = len(jumps) < min(MIN_CASES, np.count_nonzero(continuous) / MIN_STEPS_PER_JUMP)
    jumps = jumps[np.abs(clock[jumps] - 1) < 0.5] if clock is not None and rare else jumps[:0]
    ignored = steps[jumps].sum() - len(jumps)
    steps[jumps] = 1
    numbers = numbers_from(max(np.floor(counter[0]), 1), steps)
    if len(jumps):
        message = (
            f"The cycle counter jumps by {ignored:.0f} cycles after {cycle_list(numbers[jumps])}, but the time and "
            "the stress continue without a gap. The jump was not counted."
        )
        notices.append(codes.COUNTER_AND_CLOCK_DISAGREE.notice(message))
    if wrong.any():
        message = (
            f"From about cycle {numbers[np.argmax(wrong)]}, the cycle counter disagrees with the stress reversals by "
            f"up to {drift.max():.0f} cycles. The cycles were counted from the reversals instead."
        )
        notices.append(codes.COUNTER_DISAGREES.notice(message))
    return numbers, [*notices, *counter_notices(numbers, restarts, clock)]


def _ticks_per_cycle(steps: FloatArray, continuous: BoolArray, clock: FloatArray | None) -> int:
    if np.count_nonzero(continuous) >= MIN_CASES:
        return int(max(np.rint(robust_mean(np.clip(steps[continuous], 0, MAX_TICKS_PER_CYCLE))), 1))
    if clock is not None and np.count_nonzero(clock > 0.5) >= MIN_CASES:
        return 2 if abs(median(steps[clock > 0.5] / clock[clock > 0.5]) - 2) < HALF_CYCLE_TOLERANCE else 1
    return 1


def counter_notices(numbers: IntArray, restarts: IntArray, clock: FloatArray | None) -> Iterator[Notice]:
    """Report the restarts of a counter, and its jumps for which too little time passed."""
    if len(restarts):
        yield codes.COUNTER_RESTARTED.notice(
            f"The cycle counter restarts after {cycle_list(numbers[restarts])}. The count was continued from there."
        )
    if clock is None:
        return
    steps = np.diff(numbers)
    if len(jumps := np.flatnonzero((steps > COUNT_TOLERANCE) & (clock > 0) & (clock < MIN_TIME_FRACTION * steps))):
        yield codes.COUNTER_AND_CLOCK_DISAGREE.notice(
            f"The cycle counter jumps after {cycle_list(numbers[jumps])}, by "
            f"{np.sum(steps[jumps] - clock[jumps]):.0f} cycles more than fit into the elapsed time. The counter was "
            "used. Check it, since the lives are too long if it is wrong."
        )


def clock_notices(table: CycleTable) -> Iterator[Notice]:
    if table.time is None:
        return
    timed = np.isfinite(table.time)
    if len(backwards := table.cycle[timed][:-1][np.diff(table.time[timed]) < 0]):
        yield codes.TIME_RUNS_BACKWARDS.notice(
            f"The time runs backwards after {cycle_list(backwards)}, so the test was probably stopped and "
            "restarted. The cycles were used in the order of the file."
        )
