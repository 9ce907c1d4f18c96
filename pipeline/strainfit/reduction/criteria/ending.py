"""Finds the last cycle in which the specimen carried load, and what the last rows say about the end of the test."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.reduction.averages import median
from strainfit.reduction.criteria.series import running_median, stays_above
from strainfit.reduction.table import CycleTable

# Below this fraction of its highest load, a specimen is broken.
NO_LOAD = 0.05
# Fracture surfaces can rub or stick, so this fraction may remain if the load drops by this factor from row to row.
RESIDUAL_LOAD = 0.25
SUDDEN_FACTOR = 2.0
# The load must be that low in more than this fraction of the later rows, so that a pause is not taken for fracture.
MIN_UNLOADED_FRACTION = 0.6
# A peak below this fraction of the stress range is too small to judge, so the range is used as the load.
MIN_TENSILE_FRACTION = 0.2
# A crack that halves the peak lowers the stiffness by a quarter. With this fraction, the machine lowered the load.
MIN_INTACT_STIFFNESS = 0.9
# Cycles below this fraction of the usual stress range are too small to give a stiffness.
MIN_MEASURABLE_RANGE = 0.1
# The load was ramped down if it never fell by more than this fraction of its usual value from one cycle to the next.
MAX_RAMP_STEP = 0.35
# The extension runs away if it grows by this fraction of its usual range within the last rows, and by this multiple of
# what its growth in the rows before them would give.
MIN_RUNAWAY, MIN_ACCELERATION = 0.5, 5.0
RUNAWAY_ROWS, EARLIER_ROWS = 3, 10
# A test is planned to stop at a round count of at least this many cycles, such as 5e4, 2e6 or 1e7.
MIN_PLANNED_CYCLES = 10_000
# A log that skips more than this fraction of the count always ends on a round one. That is ignored in a very long test.
MAX_PLANNED_STEP, LONG_TEST_CYCLES = 0.001, 1_000_000
# A soft stop lowers the amplitude over at most this many logged rows, each below this fraction of the rows before.
MAX_RAMP_ROWS, RAMP_FRACTION = 5, 0.97


@dataclass(frozen=True)
class Ending:
    """The first `rows` rows carried load, up to cycle `last_loaded`. `first_unloaded` is the next one, if logged.

    `ramped_down` says that the load was lost over several cycles, and that no extension shows why.
    """

    rows: int
    last_loaded: int
    first_unloaded: int | None = None
    ramped_down: bool = False


def find_ending(table: CycleTable) -> Ending:
    """A broken specimen still carries compression, so the tensile peak decides if the test has one."""
    peak, stress_range = table.peak_stress, table.peak_stress - table.valley_stress
    if not np.isfinite(peak).any():
        raise InputError("No cycle has a peak stress.", "Check which column is read as the peak stress or load.")
    both = np.isfinite(stress_range)
    tensile = not both.any() or (
        running_median(peak[both]).max() >= MIN_TENSILE_FRACTION * running_median(stress_range[both]).max()
    )
    # A lower mean strain can remove the tension from an intact specimen. The range then decides.
    for load in (peak, stress_range) if tensile else (stress_range,):
        ending = _ending_of(table, load)
        if ending.first_unloaded is None or not _stays_stiff(table, load, ending):
            return ending
    return Ending(ending.rows, ending.last_loaded)


def _ending_of(table: CycleTable, load: FloatArray) -> Ending:
    rows = np.flatnonzero(np.isfinite(load))
    load, highest = load[rows], running_median(load[rows]).max()
    residual = max(stays_above(1.0 * (load < RESIDUAL_LOAD * highest), MIN_UNLOADED_FRACTION), 1)
    unloaded = max(stays_above(1.0 * (load < NO_LOAD * highest), MIN_UNLOADED_FRACTION), 1)
    sudden = np.flatnonzero(load[residual:unloaded] < load[residual - 1 : unloaded - 1] / SUDDEN_FACTOR)
    loaded = residual + int(sudden[0]) if len(sudden) else unloaded
    last = int(rows[loaded - 1])
    # A last row without its valley is incomplete. It may have ended before its peak, so it does not show fracture.
    if loaded == len(rows) or (loaded == len(rows) - 1 and not np.isfinite(table.valley_stress[rows[-1]])):
        return Ending(last + 1, int(table.cycle[last]))
    gradual = -np.diff(load[loaded // 2 : loaded + 1]).min() < MAX_RAMP_STEP * median(load[:loaded])
    ramped_down = bool(gradual) and not _extends(table, last + 1)
    return Ending(last + 1, int(table.cycle[last]), int(table.cycle[rows[loaded]]), ramped_down)


def _extends(table: CycleTable, loaded: int) -> bool:
    """Whether the strain or the travel still reaches one of its usual extremes after the first `loaded` rows."""
    if table.extension is None:
        return False
    peak, valley = table.extension
    usual_peak, usual_valley = median(peak[:loaded]), median(valley[:loaded])
    margin = MIN_MEASURABLE_RANGE * (usual_peak - usual_valley)
    pushed = median(table.valley_stress[:loaded]) < 0 and np.any(valley[loaded:] < usual_valley + margin)
    return bool(pushed or np.any(peak[loaded:] > usual_peak - margin))


def _stays_stiff(table: CycleTable, load: FloatArray, ending: Ending) -> bool:
    """Whether the specimen is as stiff as before, in the last cycles with less than half of the usual load."""
    if table.extension is None:
        return False
    stress_range, extension_range = table.peak_stress - table.valley_stress, np.subtract(*table.extension)
    stiffness = stress_range / np.where(extension_range > 0, extension_range, np.nan)
    high = np.flatnonzero(load[: ending.rows] > median(load[: ending.rows]) / 2)
    if not len(high):
        return False
    low = slice(high[-1] + 1, None)
    later = stiffness[low][stress_range[low] > MIN_MEASURABLE_RANGE * median(stress_range[high])]
    # One such cycle may be the moment of fracture, unless a gradual loss of load leads up to it.
    return len(later) >= (1 if ending.ramped_down else 2) and median(later) > MIN_INTACT_STIFFNESS * median(
        stiffness[high]
    )


def extension_runs_away(loaded: CycleTable) -> bool:
    """Whether the strain or the travel jumps in the last rows, although the load does not rise."""
    if loaded.extension is None or len(loaded.cycle) <= 2 * RUNAWAY_ROWS:
        return False
    rows = slice(-RUNAWAY_ROWS - EARLIER_ROWS, None)
    cycle, extremes = loaded.cycle[rows], np.array([extreme[rows] for extreme in loaded.extension])
    stresses = np.abs([loaded.peak_stress[rows], loaded.valley_stress[rows]])
    before, end = slice(-RUNAWAY_ROWS), slice(-RUNAWAY_ROWS, None)
    if not np.fmax.reduce(stresses[:, end], axis=None) * MIN_INTACT_STIFFNESS < median(stresses[:, before].max(axis=0)):
        return False
    # Only an outward movement counts, since the extension also moves inwards when the machine stops.
    outward = extremes * [[1], [-1]]
    jump = np.fmax.reduce(outward[:, end], axis=1) - outward[:, -RUNAWAY_ROWS - 1]
    rate = np.ptp(outward[:, before], axis=1) / np.ptp(cycle[before])
    expected = rate * (cycle[-1] - cycle[-RUNAWAY_ROWS - 1])
    usual = median(np.subtract(*extremes[:, before]))
    # Taking a tensile mean load off also lowers the valley, so a side counts only if the load acts towards it.
    pulled = np.array([median(loaded.peak_stress[rows]) > 0, median(loaded.valley_stress[rows]) < 0])
    return bool(usual > 0 and np.any(pulled & (jump > MIN_RUNAWAY * usual) & (jump > MIN_ACCELERATION * expected)))


def final_ramp_rows(loaded: CycleTable) -> int:
    """The number of last rows in which the machine may have been stopping, since the compression falls too."""
    if len(loaded.cycle) < MAX_RAMP_ROWS + EARLIER_ROWS:
        return 0
    rows = slice(-MAX_RAMP_ROWS - EARLIER_ROWS, None)
    peak, valley = loaded.peak_stress[rows], loaded.valley_stress[rows]
    usual_peak, usual_valley = median(peak[:EARLIER_ROWS]), median(valley[:EARLIER_ROWS])
    if not usual_peak > 0 > usual_valley:
        return 0
    peak, valley = peak[EARLIER_ROWS:] / usual_peak, valley[EARLIER_ROWS:] / usual_valley
    # A crack lowers the tensile peak far more than the compressive one.
    lowered = (valley < RAMP_FRACTION) & (1 - valley > (1 - peak) / 2)
    return int(np.cumprod(lowered[::-1]).sum())


def ends_as_planned(table: CycleTable) -> bool:
    """Whether the record ends within two cycles of a round count, which a fracture rarely does."""
    last = int(table.cycle[-1])
    unit = 10 ** (len(str(last + 2)) - 1) / 2
    step = last - int(table.cycle[-2]) if len(table.cycle) > 1 else last
    resolved = step <= MAX_PLANNED_STEP * last or last + 2 >= LONG_TEST_CYCLES
    return resolved and last + 2 >= MIN_PLANNED_CYCLES and abs(last - unit * round(last / unit)) <= 2
