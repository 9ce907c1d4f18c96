"""Cycle numbers from three witnesses: the signal's own cycles, the machine's counter and the clock."""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.reduction.averages import known, median, robust_mean

_MOST_CYCLES = 1e13
_FEWEST_GAPS = 3
_LONGEST_EXCERPT = 25
_PERIODS_AVERAGED = 64
_MOST_PERIODS = 2000


def number_record(
    position: FloatArray,
    unbroken: BoolArray,
    counter: FloatArray | None,
    time: FloatArray | None,
    period: FloatArray | None,
) -> tuple[IntArray, list[Notice]]:
    """Number the cycles found in a record.

    `unbroken` says of each step between two of them that no logging was skipped; `period` is known for lone cycles.
    """
    clock = None if time is None or unbroken.all() else _steps_by_clock(time, unbroken, period)
    running = known(counter)
    if counter is not None and len(running) and (len(counter) < 3 or running.min() < running.max()):
        return _by_counter(position, unbroken, _filled(counter), clock)
    steps, notices = _by_clock(unbroken, clock)
    cause = "The record has no cycle counter" if counter is None else "The cycle counter never moves"
    message = f"{cause}, so the cycles were counted from the reversals of the stress, starting at 1."
    counted = Notice(code="cycles_counted", message=message, severity="note" if counter is None else "caution")
    return numbers_from(1, steps), [counted, *notices]


def numbers_from(first: float, steps: FloatArray) -> IntArray:
    """Whole numbers that rise strictly."""
    numbers = np.floor(first + np.append(0, np.cumsum(steps)) + 0.25)
    if not numbers.max() < _MOST_CYCLES:
        raise InputError(
            f"The cycle numbers reach {numbers.max():.3g}, which no test does.",
            "Name the column that holds the counter: --column cycle=NAME, or `columns` in config.yaml.",
        )
    rows = np.arange(len(numbers))
    return np.maximum.accumulate(numbers.astype(np.int64) - rows) + rows


def bridge_restarts(counter: FloatArray, steps: FloatArray, clock: FloatArray | None) -> IntArray:
    """Put into `steps` the cycles that passed where the counter fell back, and return those places."""
    falls = np.flatnonzero(steps < 0)
    beside = np.fmax(np.append(1, steps)[falls], np.append(steps, 1)[falls + 1]).clip(min=1)
    since_restart = np.clip(counter[falls + 1], 1, beside)
    steps[falls] = since_restart
    if clock is not None:
        # The clock knows better, unless it also holds the time for which the machine stood.
        plausible = (clock[falls] > 0.5) & (clock[falls] < beside + since_restart - 0.5)
        steps[falls[plausible]] = np.rint(clock[falls[plausible]])
    return falls


def restart_notice(cycles: IntArray) -> Notice:
    message = f"The cycle counter starts again after {_listed(cycles)}. The count was carried on."
    return Notice(code="counter_restarted", message=message)


def clock_notices(cycle: IntArray, time: FloatArray | None) -> list[Notice]:
    if time is None:
        return []
    timed = np.isfinite(time)
    backwards = cycle[timed][:-1][np.diff(time[timed]) < 0]
    if not len(backwards):
        return []
    message = (
        f"Time runs backwards after {_listed(backwards)}, so the test was probably stopped and restarted. "
        "The cycles were taken in the order of the file."
    )
    return [Notice(code="time_runs_backwards", message=message)]


def _listed(cycles: IntArray) -> str:
    more = f" and {len(cycles) - 4} more" if len(cycles) > 4 else ""
    return f"cycle{'s' if len(cycles) > 1 else ''} {', '.join(map(str, cycles[:4]))}{more}"


def _filled(counter: FloatArray) -> FloatArray:
    """A counter that starts late is counted back from its first value."""
    late = int(np.argmax(np.isfinite(counter)))
    return np.append(counter[late] - np.arange(late, 0, -1), counter[late:]) if late else counter


def _steps_by_clock(time: FloatArray, unbroken: BoolArray, period: FloatArray | None) -> FloatArray | None:
    """The periods that fit between each two cycles."""
    elapsed = np.diff(time)
    periods = np.where(unbroken & (elapsed > 0), elapsed, np.nan if period is None else period[1:])
    rows = np.flatnonzero(periods > 0)
    if not len(rows):
        return None
    # The frequency may change during a test, so the period is a local one.
    groups = np.array_split(rows, int(np.clip(len(rows) // _PERIODS_AVERAGED, 1, 50)))
    local = np.array([robust_mean(periods[group[:_MOST_PERIODS]]) for group in groups])
    return elapsed / np.repeat(local, np.diff([0, *(group[0] for group in groups[1:]), len(elapsed)]))


def _by_clock(unbroken: BoolArray, clock: FloatArray | None) -> tuple[FloatArray, list[Notice]]:
    steps = np.ones(len(unbroken))
    gaps = np.empty(0, dtype=np.int64) if clock is None else np.flatnonzero(~unbroken & (clock > 1.5))
    if clock is None or not len(gaps):
        return steps, []
    skipped = np.rint(clock[gaps])
    if len(gaps) < _FEWEST_GAPS or np.median(np.diff(gaps)) > _LONGEST_EXCERPT:
        message = (
            f"The clock jumps after {_listed(gaps + 1)}. That was taken for a pause. If the test ran on unlogged, "
            f"up to {int(skipped.sum()) - len(gaps)} cycles are missing from the count."
        )
        return steps, [Notice(code="clock_gaps", message=message)]
    steps[gaps] = skipped
    message = (
        f"Only some cycles were logged. Those in the {len(gaps)} gaps were counted from the clock and the period, "
        "which holds only if the test never paused."
    )
    return steps, [Notice(code="cycles_from_clock", message=message)]


def _by_counter(
    position: FloatArray, unbroken: BoolArray, counter: FloatArray, clock: FloatArray | None
) -> tuple[IntArray, list[Notice]]:
    notices = []
    ticks = _ticks_per_cycle(np.diff(counter), unbroken, clock)
    if ticks > 1:
        what = "half cycles" if ticks == 2 else f"{ticks} segments in each cycle"
        notices.append(
            Notice(code="counter_half_cycles", message=f"The counter counts {what}: it was divided by {ticks}.")
        )
        counter = np.ceil(counter / ticks)
    steps = np.diff(counter)
    restarts = bridge_restarts(counter, steps, clock)
    # Where the stress hid some cycles, the samples that they took still show that the counter is right.
    spacing = np.diff(position)
    hidden = (steps > 1.5) & (np.abs(spacing / median(spacing[unbroken]) - steps) < 0.25 * steps)
    seen = unbroken & ~hidden
    drift = np.cumsum(np.where(seen, steps - 1, 0))
    wrong = np.abs(drift) > 2 + np.sqrt(np.count_nonzero(~unbroken))
    if wrong.any():
        steps[seen] = 1
    # Where the clock and the signal both run on, a rare leap of the counter is outvoted.
    leaps = np.flatnonzero(~unbroken & (steps > 2))
    rare = 0 < len(leaps) < min(_FEWEST_GAPS, np.count_nonzero(unbroken) / 10)
    leaps = leaps[np.abs(clock[leaps] - 1) < 0.5] if clock is not None and rare else leaps[:0]
    leapt = steps[leaps].sum() - len(leaps)
    steps[leaps] = 1
    numbers = numbers_from(max(np.floor(counter[0]), 1), steps)
    if len(leaps):
        message = (
            f"The counter leaps by {leapt:.0f} cycles after {_listed(numbers[leaps])}, while the clock and the signal "
            "run on without a gap. The leap was not counted."
        )
        notices.append(Notice(code="counter_and_clock_disagree", message=message))
    if wrong.any():
        message = (
            f"From about cycle {numbers[np.argmax(wrong)]} the counter disagrees with the reversals of the stress, "
            f"by up to {np.abs(drift).max():.0f} cycles. The reversals were counted instead."
        )
        notices.append(Notice(code="counter_disagrees", message=message))
    if len(restarts):
        notices.append(restart_notice(numbers[restarts]))
    return numbers, [*notices, *jump_notices(numbers, clock)]


def _ticks_per_cycle(steps: FloatArray, unbroken: BoolArray, clock: FloatArray | None) -> int:
    if np.count_nonzero(unbroken) >= 3:
        return int(np.clip(np.rint(robust_mean(np.clip(steps[unbroken], 0, 16))), 1, 16))
    if clock is not None and np.count_nonzero(clock > 0.5) >= 3:
        return 2 if abs(median(steps[clock > 0.5] / clock[clock > 0.5]) - 2) < 0.1 else 1
    return 1


def jump_notices(numbers: IntArray, clock: FloatArray | None) -> list[Notice]:
    """Name the jumps of a counter for which the clock leaves no time."""
    if clock is None:
        return []
    steps = np.diff(numbers)
    hasty = np.flatnonzero((steps > 2) & (clock > 0) & (clock < 0.25 * steps))
    if not len(hasty):
        return []
    message = (
        f"The counter jumps after {_listed(numbers[hasty])}, by {np.sum(steps[hasty] - clock[hasty]):.0f} cycles "
        "more than the clock has time for. The counter was followed: if it is wrong, the lives are too long."
    )
    return [Notice(code="counter_and_clock_disagree", message=message)]
