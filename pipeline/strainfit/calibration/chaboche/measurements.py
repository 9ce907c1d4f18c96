"""What a specimen's reduction offers to the Chaboche fit: only cycles from before its crack."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.calibration.chaboche.paths import directions, reversals, spread
from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.table import CycleTable, Loop

_SHORT_RECORD = 100  # cycles; so many are followed one by one
_FIRST_CYCLES = 3  # of a longer test; after them a loop is as good as closed
_SOUND_SHARE = 0.9  # of the earliest life, since a crack grows for a while before it shows
_LEAST_WIDTH = 1e-4
_LEAST_SAMPLES = 12
_MOST_LOOPS = 6
_PEAKS = 20
_SAMPLES_A_BRANCH = 20


@dataclass(frozen=True)
class Path:
    """Strain and stress from first loading on."""

    strain: FloatArray
    stress: FloatArray

    def until(self, sample: int) -> "Path":
        return Path(self.strain[: sample + 1], self.stress[: sample + 1])


@dataclass(frozen=True)
class ClosedLoop:
    """A later loop about its own centre, with the plastic strain that the specimen had accumulated by then."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
    direction: FloatArray
    amplitude: float
    accumulated: float


@dataclass(frozen=True)
class Amplitudes:
    """The hardening history."""

    cycle: IntArray
    strain: FloatArray
    stress: FloatArray
    accumulated: FloatArray

    def at(self, rows: IntArray) -> "Amplitudes":
        return Amplitudes(self.cycle[rows], self.strain[rows], self.stress[rows], self.accumulated[rows])


@dataclass(frozen=True)
class Measurements:
    """One specimen's measurements, and their largest amplitudes."""

    specimen: str
    path: Path | None
    loops: list[ClosedLoop]
    history: Amplitudes | None
    strain_amplitude: float
    stress_amplitude: float
    accumulated: float
    cracked: bool  # so that the end of the record was left out

    def thinned(self) -> "Measurements":
        """With no more samples than the search needs."""
        path = self.path
        if path:
            turns = reversals(path.strain, 0.05)
            count = np.clip(_SAMPLES_A_BRANCH * len(turns), 100 if self.loops else 600, 2000)
            kept = np.union1d(turns, spread(path.strain, path.stress, int(count)))
            path = Path(path.strain[kept], path.stress[kept])
        return replace(self, path=path, loops=[thin_loop(loop, 2 * _SAMPLES_A_BRANCH) for loop in self.loops])


def thin_loop(loop: ClosedLoop, count: int) -> ClosedLoop:
    kept = spread(loop.strain, loop.stress, count)
    return replace(loop, strain=loop.strain[kept], stress=loop.stress[kept], direction=loop.direction[kept])


def gather(specimen: str, reduced: ReducedSpecimen, modulus: float) -> Measurements | None:
    """The specimen's evidence, or None if it has no loop with plastic strain."""
    last = _last_sound_cycle(reduced)
    loops = [loop for loop in map(_without_gaps, reduced.loops) if loop.cycle <= last and _has_shape(loop)]
    table = reduced.table
    short = reduced.history is not None and len(table.cycle) == table.cycle[-1] <= _SHORT_RECORD
    path = whole = _first_loading(reduced, loops, modulus)
    cracked = bool(last < table.cycle[-1])
    constant = _has_one_amplitude(table)
    if whole and constant and (cracked or not short):
        path = _first_cycles(whole, last if short else min(_FIRST_CYCLES, last))
    elif whole and not constant:
        path = _before_fracture(whole)
        cracked = len(path.strain) < len(whole.strain) or (cracked and not short)
    history = None if short and path else _amplitudes(reduced, loops, last, modulus)
    if history and not constant:
        history = _steady(history)
        loops = [loop for loop in loops if history and loop.cycle in history.cycle]
    later = [loop for loop in loops if loop.cycle > (_FIRST_CYCLES if path else 1)]
    closed = _closed_loops(later, history) if history else []
    shapes: list[Path | ClosedLoop] = [*closed, *([path] if path else [])]
    if not any(_mean_width(shape, modulus) > _LEAST_WIDTH for shape in shapes):
        return None
    accumulated = float(history.accumulated[-1]) if history else 0.0
    return Measurements(
        specimen,
        path,
        closed,
        _sampled(history) if history else None,
        strain_amplitude=max(float(np.ptp(shape.strain)) for shape in shapes) / 2,
        stress_amplitude=max(float(np.ptp(shape.stress)) for shape in shapes) / 2,
        accumulated=max(accumulated, _travel(path, modulus) if path else 0.0, _LEAST_WIDTH),
        cracked=cracked,
    )


def _last_sound_cycle(reduced: ReducedSpecimen) -> int:
    ended = [life.cycles for life in reduced.summary.lives.values() if life.status in ("detected", "at_fracture")]
    return min((max(int(_SOUND_SHARE * cycles), 1) for cycles in ended if cycles), default=int(reduced.table.cycle[-1]))


def _without_gaps(loop: Loop) -> Loop:
    known = np.isfinite(loop.strain) & np.isfinite(loop.stress)
    return Loop(loop.cycle, loop.strain[known], loop.stress[known])


def _has_shape(loop: Loop) -> bool:
    return len(loop.strain) >= _LEAST_SAMPLES and bool(np.ptp(loop.strain) > 0 and np.ptp(loop.stress) > 0)


def _first_loading(reduced: ReducedSpecimen, loops: list[Loop], modulus: float) -> Path | None:
    """The beginning of the record, if the specimen is unloaded there."""
    first = _without_gaps(reduced.history) if reduced.history else next((one for one in loops if one.cycle == 1), None)
    if first is None or not _has_shape(first) or abs(first.stress[0]) > np.ptp(first.stress) / 4:
        return None
    if not len(reversals(first.strain, 0.1)):
        return None  # one loading cannot tell kinematic from isotropic hardening
    unloaded = first.strain[0] - first.stress[0] / modulus  # an extensometer need not have been zeroed
    return Path(first.strain - unloaded, first.stress)


def _first_cycles(path: Path, cycles: int) -> Path:
    turns = reversals(path.strain, 0.25)
    return path.until(int(turns[2 * cycles - 1])) if len(turns) >= 2 * cycles else path


def _has_one_amplitude(table: CycleTable) -> bool:
    if table.peak_strain is None or table.valley_strain is None:
        return True
    least, largest = np.nanquantile(table.peak_strain - table.valley_strain, [0.15, 0.85])
    return bool(least > 0.8 * largest)


def _before_fracture(path: Path) -> Path:
    """Under a changing amplitude a falling peak is no sign of a crack, but more strain without the stress is."""
    loaded = path.stress > path.stress.max() / 2
    after = path.strain[np.flatnonzero(loaded)[-1] :] if loaded.any() else path.strain[-1:]
    if after.max() - after[0] < 0.02 * np.ptp(path.strain):
        return path
    start = int(np.flatnonzero(loaded & ~np.roll(loaded, 1))[-1])
    return path.until(start + int(np.argmax(path.stress[start:])))


def _mean_width(shape: Path | ClosedLoop, modulus: float) -> float:
    """The plastic work a cycle over the stress range. Unlike the range of plastic strain, noise does not widen it."""
    work = np.trapezoid(shape.stress, shape.strain - shape.stress / modulus)
    return float(work / np.ptp(shape.stress)) / max(len(reversals(shape.stress, 0.25)) / 2, 1)


def _travel(path: Path, modulus: float) -> float:
    """The accumulated plastic strain, summed between reversals since noise would add to it at every sample."""
    plastic = (path.strain - path.stress / modulus)[[0, *reversals(path.strain, 0.1), -1]]
    return float(np.abs(np.diff(plastic)).sum())


def _amplitudes(reduced: ReducedSpecimen, loops: list[Loop], last: int, modulus: float) -> Amplitudes | None:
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
    # Four plastic amplitudes a cycle; a row stands for the cycles that were not logged before it.
    each = 4 * np.maximum(strain - stress / modulus, 0.0)
    return Amplitudes(cycle, strain, stress, np.cumsum(each * np.diff(cycle, prepend=0)) - each / 2)


def _steady(history: Amplitudes) -> Amplitudes | None:
    """The cycles that follow three of about their own amplitude. Only their loops are closed."""
    changes = [np.abs(np.roll(history.strain, back) / history.strain - 1) for back in range(1, _FIRST_CYCLES + 1)]
    rows = np.flatnonzero(np.max(changes, axis=0) < 0.05)
    return history.at(rows) if len(rows) else None


def _strain_from_loops(cycle: IntArray, loops: list[Loop]) -> FloatArray:
    """For the cycles whose strain was not logged. Where the loops show a ramp-in, its cycles are unknown."""
    logged, amplitude = np.array(sorted((loop.cycle, np.ptp(loop.strain) / 2) for loop in loops)).T
    strain = np.interp(cycle, logged, amplitude)
    return np.where(np.abs(strain / amplitude[-1] - 1) < 0.1, strain, np.nan)


def _closed_loops(loops: list[Loop], history: Amplitudes) -> list[ClosedLoop]:
    """Some loops from over the life. One that lacks a tip or a branch is left out."""
    closed = []
    for loop in sorted(loops, key=lambda loop: loop.cycle):
        strain, stress = (values - (values.max() + values.min()) / 2 for values in (loop.strain, loop.stress))
        whole = np.abs(np.diff(strain[[0, *reversals(strain, 0.1), -1]])).sum() > 1.6 * np.ptp(strain)
        if whole and loop.cycle >= history.cycle[0]:
            accumulated = float(np.interp(loop.cycle, history.cycle, history.accumulated))
            closed.append(ClosedLoop(loop.cycle, strain, stress, directions(strain), float(strain.max()), accumulated))
    chosen = np.unique(np.linspace(0, len(closed) - 1, min(len(closed), _MOST_LOOPS)).round().astype(int))
    return [closed[index] for index in chosen]


def _sampled(history: Amplitudes) -> Amplitudes | None:
    """Half of the rows even in cycles, where the life is spent, and half in their logarithm, where stress changes."""
    last = int(history.cycle[-1])
    if last <= _FIRST_CYCLES:
        return None
    wanted = [space(_FIRST_CYCLES, last, _PEAKS // 2) for space in (np.linspace, np.geomspace)]
    return history.at(np.unique(np.searchsorted(history.cycle, np.concatenate(wanted).round())))
