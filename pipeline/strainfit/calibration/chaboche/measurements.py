"""Selects a specimen's data for the Chaboche fit: the first cycles, later loops and the hardening history.

Only cycles before crack initiation are used.
"""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.calibration.chaboche.paths import (
    CYCLE_GATE,
    FINE_GATE,
    directions,
    evenly_spaced,
    reversals,
    thin_samples,
)
from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.table import CycleTable, Loop

# A full record of up to this number of cycles is simulated as one path. The limit bounds the run time.
MAX_SHORT_RECORD = 100
# In a longer test only these first cycles are simulated as a path. After them the loops are practically closed.
FIRST_CYCLES = 3
# The part of the shortest life that is used, since a crack grows for some time before it is detected.
UNCRACKED_FRACTION = 0.9
# A loop with a smaller mean width in plastic strain counts as elastic.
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
# The amount of data from each specimen, which limits the run time of the search.
MAX_LOOPS, HISTORY_POINTS, SAMPLES_PER_BRANCH = 6, 20, 20
# The samples that are kept of a path. It needs more of them if no later loops show the shape of a branch.
MIN_PATH_SAMPLES, MIN_PATH_SAMPLES_WITHOUT_LOOPS, MAX_PATH_SAMPLES = 100, 600, 2000


@dataclass(frozen=True)
class LoadingPath:
    """Strain and stress from the start of the first loading."""

    strain: FloatArray
    stress: FloatArray

    def until(self, sample: int) -> "LoadingPath":
        return LoadingPath(self.strain[: sample + 1], self.stress[: sample + 1])


@dataclass(frozen=True)
class ClosedLoop:
    """A later loop, shifted so that its centre is at the origin. `accumulated` is the plastic strain p at its cycle."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
    direction: FloatArray
    amplitude: float
    accumulated: float


@dataclass(frozen=True)
class AmplitudeHistory:
    """The hardening history: the amplitudes and the accumulated plastic strain at some cycles."""

    cycle: IntArray
    strain: FloatArray
    stress: FloatArray
    accumulated: FloatArray

    def at(self, rows: IntArray) -> "AmplitudeHistory":
        return AmplitudeHistory(self.cycle[rows], self.strain[rows], self.stress[rows], self.accumulated[rows])


@dataclass(frozen=True)
class Measurements:
    """One specimen's measurements, and their largest amplitudes."""

    specimen: str
    path: LoadingPath | None
    loops: list[ClosedLoop]
    history: AmplitudeHistory | None
    strain_amplitude: float
    stress_amplitude: float
    accumulated: float
    cracked: bool  # the end of the record was left out

    def thinned(self) -> "Measurements":
        """A copy with only as many samples as the search needs."""
        path = self.path
        if path:
            turns = reversals(path.strain, FINE_GATE)
            fewest = MIN_PATH_SAMPLES if self.loops else MIN_PATH_SAMPLES_WITHOUT_LOOPS
            count = np.clip(SAMPLES_PER_BRANCH * len(turns), fewest, MAX_PATH_SAMPLES)
            kept = np.union1d(turns, thin_samples(path.strain, path.stress, int(count)))
            path = LoadingPath(path.strain[kept], path.stress[kept])
        return replace(self, path=path, loops=[thin_loop(loop, 2 * SAMPLES_PER_BRANCH) for loop in self.loops])


def thin_loop(loop: ClosedLoop, count: int) -> ClosedLoop:
    kept = thin_samples(loop.strain, loop.stress, count)
    return replace(loop, strain=loop.strain[kept], stress=loop.stress[kept], direction=loop.direction[kept])


def select_measurements(specimen: str, reduced: ReducedSpecimen, modulus: float) -> Measurements | None:
    """The specimen's data for the fit, or None if it has no loop with plastic strain."""
    last = _last_uncracked_cycle(reduced)
    loops = [loop for loop in map(_without_gaps, reduced.loops) if loop.cycle <= last and _has_shape(loop)]
    table = reduced.table
    short = reduced.history is not None and len(table.cycle) == table.cycle[-1] <= MAX_SHORT_RECORD
    # The start of the record is simulated as a path. It must end before a crack or fracture.
    path = full_path = _first_loading(reduced, loops, modulus)
    cracked = bool(last < table.cycle[-1])
    constant = _has_constant_amplitude(table)
    if full_path and constant and (cracked or not short):
        path = _first_cycles(full_path, last if short else min(FIRST_CYCLES, last))
    elif full_path and not constant:
        path = _before_fracture(full_path)
        cracked = len(path.strain) < len(full_path.strain) or (cracked and not short)
    # The rest of a longer test enters as stress amplitudes and closed loops.
    history = None if short and path else _amplitudes(reduced, loops, last, modulus)
    if history and not constant:
        history = _steady(history)
        loops = [loop for loop in loops if history and loop.cycle in history.cycle]
    later = [loop for loop in loops if loop.cycle > (FIRST_CYCLES if path else 1)]
    closed = _closed_loops(later, history) if history else []
    shapes: list[LoadingPath | ClosedLoop] = [*closed, *([path] if path else [])]
    if not any(_mean_width(shape, modulus) > MIN_LOOP_WIDTH for shape in shapes):
        return None
    accumulated = float(history.accumulated[-1]) if history else 0.0
    return Measurements(
        specimen,
        path,
        closed,
        _sampled(history) if history else None,
        strain_amplitude=max(float(np.ptp(shape.strain)) for shape in shapes) / 2,
        stress_amplitude=max(float(np.ptp(shape.stress)) for shape in shapes) / 2,
        accumulated=max(accumulated, _accumulated_plastic_strain(path, modulus) if path else 0.0, MIN_LOOP_WIDTH),
        cracked=cracked,
    )


def _last_uncracked_cycle(reduced: ReducedSpecimen) -> int:
    ended = [life.cycles for life in reduced.summary.lives.values() if life.status in ("detected", "at_fracture")]
    last_cycles = [max(int(UNCRACKED_FRACTION * cycles), 1) for cycles in ended if cycles]
    return min(last_cycles, default=int(reduced.table.cycle[-1]))


def _without_gaps(loop: Loop) -> Loop:
    known = np.isfinite(loop.strain) & np.isfinite(loop.stress)
    return Loop(loop.cycle, loop.strain[known], loop.stress[known])


def _has_shape(loop: Loop) -> bool:
    return len(loop.strain) >= MIN_LOOP_SAMPLES and bool(np.ptp(loop.strain) > 0 and np.ptp(loop.stress) > 0)


def _first_loading(reduced: ReducedSpecimen, loops: list[Loop], modulus: float) -> LoadingPath | None:
    """The beginning of the record, if the specimen is unloaded there."""
    first_loop = next((loop for loop in loops if loop.cycle == 1), None)
    first = _without_gaps(reduced.history) if reduced.history else first_loop
    if first is None or not _has_shape(first) or abs(first.stress[0]) > MAX_INITIAL_STRESS * np.ptp(first.stress):
        return None
    if not len(reversals(first.strain)):
        return None  # a single loading cannot separate kinematic from isotropic hardening
    unloaded = first.strain[0] - first.stress[0] / modulus  # the extensometer may not have been zeroed
    return LoadingPath(first.strain - unloaded, first.stress)


def _first_cycles(path: LoadingPath, cycles: int) -> LoadingPath:
    turns = reversals(path.strain, CYCLE_GATE)
    return path.until(int(turns[2 * cycles - 1])) if len(turns) >= 2 * cycles else path


def _has_constant_amplitude(table: CycleTable) -> bool:
    if table.peak_strain is None or table.valley_strain is None:
        return True
    low, high = np.nanquantile(table.peak_strain - table.valley_strain, AMPLITUDE_QUANTILES)
    return bool(low > MIN_AMPLITUDE_RATIO * high)


def _before_fracture(path: LoadingPath) -> LoadingPath:
    """At variable amplitude a falling peak stress does not show a crack. Rising strain at low stress does."""
    loaded = path.stress > FRACTURE_STRESS * path.stress.max()
    after = path.strain[np.flatnonzero(loaded)[-1] :] if loaded.any() else path.strain[-1:]
    if after.max() - after[0] < FRACTURE_STRAIN_RISE * np.ptp(path.strain):
        return path
    start = int(np.flatnonzero(loaded & ~np.roll(loaded, 1))[-1])
    return path.until(start + int(np.argmax(path.stress[start:])))


def _mean_width(shape: LoadingPath | ClosedLoop, modulus: float) -> float:
    """The plastic work per cycle divided by the stress range. Unlike the plastic strain range, it ignores noise."""
    work = np.trapezoid(shape.stress, shape.strain - shape.stress / modulus)
    return float(work / np.ptp(shape.stress)) / max(len(reversals(shape.stress, CYCLE_GATE)) / 2, 1)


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


def _steady(history: AmplitudeHistory) -> AmplitudeHistory | None:
    """The cycles that follow FIRST_CYCLES cycles of about the same amplitude. Only their loops are closed."""
    changes = [np.abs(np.roll(history.strain, back) / history.strain - 1) for back in range(1, FIRST_CYCLES + 1)]
    rows = np.flatnonzero(np.max(changes, axis=0) < MAX_AMPLITUDE_STEP)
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
            closed.append(ClosedLoop(loop.cycle, strain, stress, directions(strain), float(strain.max()), accumulated))
    return evenly_spaced(closed, MAX_LOOPS)


def _sampled(history: AmplitudeHistory) -> AmplitudeHistory | None:
    """Half of the rows are spaced linearly to cover the life, and half logarithmically to cover early hardening."""
    last = int(history.cycle[-1])
    if last <= FIRST_CYCLES:
        return None
    wanted = [space(FIRST_CYCLES, last, HISTORY_POINTS // 2) for space in (np.linspace, np.geomspace)]
    return history.at(np.unique(np.searchsorted(history.cycle, np.concatenate(wanted).round())))
