"""Selects a specimen's data for the Chaboche fit, or finds the reason why it has none.

Only cycles before crack initiation are used.
"""

from dataclasses import replace

import numpy as np

from strainfit.calibration.chaboche.measurements import AmplitudeHistory, ClosedLoop, LoadingPath, Measurements
from strainfit.calibration.chaboche.paths import (
    CYCLE_GATE,
    FINE_GATE,
    directions,
    evenly_spaced,
    loop_widths,
    monotonic_samples,
    return_distance,
    reversals,
)
from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import drop_missing
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.table import CycleTable, Loop

# A full record of up to this number of cycles is simulated as one path. The limit bounds the run time.
MAX_SHORT_RECORD = 100
# In a longer test only these first cycles are simulated as a path. After them the loops are practically closed.
FIRST_CYCLES = 3
# The part of the shortest life that is used, since a crack grows for some time before it is detected.
UNCRACKED_FRACTION = 0.9
# A loop with a smaller width in plastic strain counts as elastic.
MIN_LOOP_WIDTH = 1e-4
# Fewer samples do not show the shape of a loop.
MIN_LOOP_SAMPLES = 12
# The strain changes of a complete loop sum to twice its range. With this multiple or less, a part of it is missing.
MIN_LOOP_TRAVEL = 1.6
# A fraction of the stress range. A record that starts at a higher stress has missed the first loading.
MAX_INITIAL_STRESS = 0.25
# The amplitude is constant if these quantiles, which ignore a ramp-in and a fracture, have a larger ratio than this.
AMPLITUDE_QUANTILES, MIN_AMPLITUDE_RATIO = (0.15, 0.85), 0.8
# Relative changes of the strain amplitude: a larger step leaves a loop open, and a larger deviation shows a ramp-in.
MAX_AMPLITUDE_STEP, MAX_AMPLITUDE_DEVIATION = 0.05, 0.1
# A specimen has broken if the strain rises by the first fraction of its range, while the stress stays below the second
# fraction of its peak.
FRACTURE_STRAIN_RISE, FRACTURE_STRESS = 0.02, 0.5
# The same fraction at changing amplitude, where a path often passes through a low stress.
MAX_IRREGULAR_INITIAL_STRESS = 0.05
# A path starts on its own loop if it returns this near to its start: a fraction of its range, and of the loop width.
MAX_RETURN_DISTANCE, MAX_RETURN_WIDTHS = 0.03, 0.15
# The start of a loop that is narrower than this fraction of its range is near that loop in any case.
MIN_RELATIVE_WIDTH = 0.1
# Loops are stabilised if their peaks and valleys move by less than these fractions of the stress and the strain range.
MAX_STABLE_STRESS_CHANGE, MAX_STABLE_STRAIN_CHANGE = 0.01, 0.03
# The accumulated plastic strain of a stabilised loop whose cycle is unknown. Any hardening has saturated by then.
SATURATED = 1e6
# The amount of data from each specimen, which limits the run time of the search.
MAX_LOOPS, HISTORY_POINTS = 6, 20


def select_measurements(specimen: str, reduced: ReducedSpecimen, modulus: float) -> Measurements | str:
    """The specimen's data for the fit, or the reason why it has none."""
    table, last = reduced.table, _last_uncracked_cycle(reduced)
    loops = [loop for loop in map(_without_gaps, reduced.loops) if loop.cycle <= last and _has_shape(loop)]
    constant = reduced.summary.constant_amplitude and _has_constant_amplitude(table)
    full_path = _opening(reduced, loops, constant, modulus)
    virgin = bool(full_path and full_path.virgin)
    stabilised = not virgin and constant and _is_stabilised(table, full_path)
    amplitudes = _amplitudes(reduced, loops, last, modulus)
    if stabilised and amplitudes and table.cycle[0] == 1:
        amplitudes = replace(amplitudes, accumulated=np.full(len(amplitudes.cycle), SATURATED))
    # The start of the record is simulated as a path. It must end before a crack or fracture.
    short = bool(full_path and len(table.cycle) <= min(MAX_SHORT_RECORD, len(reversals(full_path.stress))))
    short &= bool(np.all(np.diff(table.cycle) == 1))
    path, cracked = full_path, bool(last < table.cycle[-1])
    if full_path and not constant:
        path = _before_fracture(full_path)
        cracked = len(path.strain) < len(full_path.strain) or (cracked and not short)
    elif not virgin and (not short or (stabilised and amplitudes and _closed_loops(loops, amplitudes))):
        path = None
    elif full_path and (cracked or not short):
        path = _first_cycles(full_path, max(last - int(table.cycle[0]) + 1, 1) if short else min(FIRST_CYCLES, last))
    # The rest of a longer test enters as stress amplitudes and closed loops.
    history = None if short and path else amplitudes
    if history and not constant:
        history = _steady(history, loops)
        loops = [loop for loop in loops if history and loop.cycle in history.cycle]
    later = [loop for loop in loops if loop.cycle > (FIRST_CYCLES if path else 0 if stabilised else 1)]
    closed = _closed_loops(later, history) if history else []
    shapes: list[LoadingPath | ClosedLoop] = [*closed, *([path] if path else [])]
    if reason := _why_unusable(reduced, shapes, last):
        return reason
    accumulated = float(history.accumulated[-1]) if history else 0.0
    return Measurements(
        specimen,
        path,
        closed,
        _sampled(history) if history and not stabilised else None,
        strain_amplitude=max(float(np.ptp(shape.strain)) for shape in shapes) / 2,
        stress_amplitude=max(float(np.ptp(shape.stress)) for shape in shapes) / 2,
        accumulated=max(accumulated, _accumulated_plastic_strain(path, modulus) if path else 0.0, MIN_LOOP_WIDTH),
        cracked=cracked,
        has_start=virgin or bool(not path and not stabilised and history and history.cycle[0] <= FIRST_CYCLES),
        stabilised=stabilised,
    )


def _why_unusable(reduced: ReducedSpecimen, shapes: list[LoadingPath | ClosedLoop], last: int) -> str | None:
    if shapes:
        widths = np.concatenate([loop_widths(shape.strain, shape.stress) for shape in shapes])
        if widths.max() > MIN_LOOP_WIDTH:
            return None
        if widths.min() < -MIN_LOOP_WIDTH:
            return "the loops run anticlockwise, which no material does. Check the signs and the timing of the channels"
        return f"the loops are elastic: their width in plastic strain is below {MIN_LOOP_WIDTH:g}"
    loops = [_without_gaps(loop) for loop in reduced.loops]
    if not loops and not reduced.history:
        return "no hysteresis loop was logged. That needs stress and strain within the cycles, not only their peaks"
    if loops and not any(map(_has_shape, loops)):
        if max(len(loop.strain) for loop in loops) >= MIN_LOOP_SAMPLES:
            return "the strain does not change within the cycles"
        return f"the loops have fewer than {MIN_LOOP_SAMPLES} samples each, which do not show their shape"
    if loops and not any(_has_shape(loop) and loop.cycle <= last for loop in loops):
        return f"all loops are from after cycle {last}, when the specimen may have had a crack"
    return "no complete loop was logged, and no path from the first loading through a reversal"


def _last_uncracked_cycle(reduced: ReducedSpecimen) -> int:
    ended = [life.cycles for life in reduced.summary.lives.values() if life.status in ("detected", "at_fracture")]
    last_cycles = [max(int(UNCRACKED_FRACTION * cycles), 1) for cycles in ended if cycles]
    return min(last_cycles, default=int(reduced.table.cycle[-1]))


def _without_gaps(loop: Loop) -> Loop:
    known = np.isfinite(loop.strain) & np.isfinite(loop.stress)
    return Loop(loop.cycle, loop.strain[known], loop.stress[known])


def _has_shape(loop: Loop) -> bool:
    return len(loop.strain) >= MIN_LOOP_SAMPLES and bool(np.ptp(loop.strain) > 0 and np.ptp(loop.stress) > 0)


def _opening(reduced: ReducedSpecimen, loops: list[Loop], constant: bool, modulus: float) -> LoadingPath | None:
    """The beginning of the record, until a cycle is skipped."""
    first = reduced.history or reduced.excerpt or next((loop for loop in loops if loop.cycle == 1), None)
    if first is None or not _has_shape(first := _without_gaps(first)) or not len(reversals(first.strain)):
        return None  # a single loading cannot separate kinematic from isotropic hardening
    strain, stress = first.strain, first.stress
    limit = MAX_INITIAL_STRESS if constant else MAX_IRREGULAR_INITIAL_STRESS
    # At constant amplitude, a strain at the start may only mean that the extensometer was not zeroed.
    unloaded = first.cycle == 1 and abs(stress[0]) <= limit * np.ptp(stress) and (constant or reduced.history)
    if not unloaded or (constant and _starts_on_its_loop(first)):
        return LoadingPath(strain, stress, virgin=False)
    return LoadingPath(strain - (strain[0] - stress[0] / modulus), stress)


def _starts_on_its_loop(path: Loop) -> bool:
    """A first loading starts inside the later loops. A stabilised loop may also start at zero stress, but on itself."""
    turns = reversals(path.stress, CYCLE_GATE)
    strain, stress = (values[: turns[3] + 1 if len(turns) > 3 else None] for values in (path.strain, path.stress))
    if not np.ptp(strain) > 0:
        return False
    width = loop_widths(strain, stress).max() / np.ptp(strain)
    return width > MIN_RELATIVE_WIDTH and return_distance(strain, stress) < min(
        MAX_RETURN_DISTANCE, MAX_RETURN_WIDTHS * width
    )


def _is_stabilised(table: CycleTable, path: LoadingPath | None) -> bool:
    # So few rows cannot show that the amplitude changes, but the reversals of the path can.
    if path and len(table.cycle) <= FIRST_CYCLES:
        tips = path.strain[reversals(path.strain)]
        distance = np.minimum(tips - path.strain.min(), path.strain.max() - tips)
        if np.any(distance > FINE_GATE * np.ptp(path.strain)):
            return False
    for peak, valley, limit in (
        (table.peak_stress, table.valley_stress, MAX_STABLE_STRESS_CHANGE),
        (table.peak_strain, table.valley_strain, MAX_STABLE_STRAIN_CHANGE),
    ):
        if peak is not None and valley is not None and (whole := np.isfinite(peak + valley)).any():
            peak, valley = peak[whole], valley[whole]
            if max(np.ptp(peak), np.ptp(valley)) > limit * np.mean(peak - valley):
                return False
    return True


def _first_cycles(path: LoadingPath, cycles: int) -> LoadingPath:
    turns = reversals(path.strain, CYCLE_GATE)
    return path.until(int(turns[2 * cycles - 1])) if len(turns) >= 2 * cycles else path


def _has_constant_amplitude(table: CycleTable) -> bool:
    if not len(amplitude := drop_missing(table.strain_amplitude)):
        return True
    low, high = np.quantile(amplitude, AMPLITUDE_QUANTILES)
    return bool(low > MIN_AMPLITUDE_RATIO * high)


def _before_fracture(path: LoadingPath) -> LoadingPath:
    """At variable amplitude a falling peak stress does not show a crack. Rising strain at low stress does."""
    loaded = path.stress > FRACTURE_STRESS * path.stress.max()
    after = path.strain[np.flatnonzero(loaded)[-1] :] if loaded.any() else path.strain[-1:]
    if after.max() - after[0] < FRACTURE_STRAIN_RISE * np.ptp(path.strain):
        return path
    start = int(np.flatnonzero(loaded & ~np.roll(loaded, 1))[-1])
    return path.until(start + int(np.argmax(path.stress[start:])))


def _accumulated_plastic_strain(path: LoadingPath, modulus: float) -> float:
    """Summed from reversal to reversal, because noise would add to it at every sample."""
    plastic = (path.strain - path.stress / modulus)[[0, *reversals(path.strain), -1]]
    return float(np.abs(np.diff(plastic)).sum())


def _amplitudes(reduced: ReducedSpecimen, loops: list[Loop], last: int, modulus: float) -> AmplitudeHistory | None:
    table = reduced.table
    stress = (table.peak_stress - table.valley_stress) / 2
    strain = _strain_from_loops(table.cycle, loops) if loops else np.full(len(stress), np.nan)
    if table.peak_strain is not None and table.valley_strain is not None:
        logged = (table.peak_strain - table.valley_strain) / 2
        strain = np.where(np.isfinite(logged), logged, strain)
    rows = np.flatnonzero((table.cycle <= last) & (strain > 0) & (stress > 0))
    if not len(rows):
        return None
    cycle, strain, stress = table.cycle[rows], strain[rows], stress[rows]
    # One cycle accumulates four plastic strain amplitudes. A row also represents the unlogged cycles before it.
    per_cycle = 4 * np.maximum(strain - stress / modulus, 0.0)
    return AmplitudeHistory(cycle, strain, stress, np.cumsum(per_cycle * np.diff(cycle, prepend=0)) - per_cycle / 2)


def _steady(history: AmplitudeHistory, loops: list[Loop]) -> AmplitudeHistory | None:
    """The cycles whose loops are closed, because they follow FIRST_CYCLES cycles of about the same amplitude.

    A loop that was logged on its own, such as the last one of each level, must show by itself that it is closed.
    """
    changes = [np.abs(np.roll(history.strain, back) / history.strain - 1) for back in range(1, FIRST_CYCLES + 1)]
    alone = np.diff(history.cycle, prepend=0) > 1
    closed = [loop.cycle for loop in loops if return_distance(loop.strain, loop.stress) < MAX_RETURN_DISTANCE]
    rows = np.flatnonzero((np.max(changes, axis=0) < MAX_AMPLITUDE_STEP) | (alone & np.isin(history.cycle, closed)))
    return history.at(rows) if len(rows) else None


def _strain_from_loops(cycle: IntArray, loops: list[Loop]) -> FloatArray:
    """Strain amplitudes interpolated between the loops, for a peak log without strain. NaN during a ramp-in."""
    logged, amplitude = np.array(sorted((loop.cycle, np.ptp(loop.strain) / 2) for loop in loops)).T
    strain = np.interp(cycle, logged, amplitude)
    return np.where(np.abs(strain / amplitude[-1] - 1) < MAX_AMPLITUDE_DEVIATION, strain, np.nan)


def _closed_loops(loops: list[Loop], history: AmplitudeHistory) -> list[ClosedLoop]:
    """A few complete loops, spread over the life."""
    closed = []
    for loop in sorted(loops, key=lambda loop: loop.cycle):
        strain, stress = (values - (values.max() + values.min()) / 2 for values in (loop.strain, loop.stress))
        complete = np.abs(np.diff(strain[[0, *reversals(strain), -1]])).sum() > MIN_LOOP_TRAVEL * np.ptp(strain)
        if complete and loop.cycle >= history.cycle[0]:
            accumulated = float(np.interp(loop.cycle, history.cycle, history.accumulated))
            direction, amplitude = directions(strain), float(strain.max())
            kept = monotonic_samples(strain, stress, direction)
            closed.append(ClosedLoop(loop.cycle, strain[kept], stress[kept], direction[kept], amplitude, accumulated))
    return evenly_spaced(closed, MAX_LOOPS)


def _sampled(history: AmplitudeHistory) -> AmplitudeHistory | None:
    """Half of the rows are spaced linearly to cover the life, and half logarithmically to cover early hardening."""
    last = int(history.cycle[-1])
    if last <= FIRST_CYCLES:
        return None
    wanted = [space(FIRST_CYCLES, last, HISTORY_POINTS // 2) for space in (np.linspace, np.geomspace)]
    return history.at(np.unique(np.searchsorted(history.cycle, np.concatenate(wanted).round())))
