"""The width of loops far thinner than the noise, from batches of cycles.

In each batch, strain is regressed on x, the stress scaled to run from −1 to 1. What the rising and the falling branch
share is a cubic and a drift in time. What parts them is the loop: its width at x is (1 − x²)(w + v·x²).
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.errors import InputError
from strainfit.io.records.channels import Block

BINS = 16
_LEAST_SAMPLES, _LEAST_CYCLES = 1000, 4
_SAMPLED = 5000
_REVERSAL = 0.4  # of the amplitude, on each side of the mean
_OUTLIER = 6 * 1.4826  # six standard deviations, in median deviations
_STRESS, _STRAIN, _TIME, _COUNTER = range(4)


@dataclass(frozen=True)
class Batch:
    """Consecutive cycles. `counted` and `logged` are its first and last cycle, by our count and by the machine's.

    `bin_sums` and `bin_counts` hold the strain off the loop's middle line, on the rising and the falling branch.
    """

    counted: tuple[int, int]
    logged: tuple[float, float]
    samples: int
    outliers: int
    stress_amplitude: float
    mean_stress: float
    strain_amplitude: float
    width: float
    width_error: float
    area: float  # over the stress amplitude
    area_error: float
    noise: float
    resolution: float
    bin_sums: FloatArray
    bin_counts: FloatArray


def batches(blocks: Callable[[], Iterable[Block]]) -> tuple[list[Batch], int]:
    """The batches of a record, which is read twice and never held whole, and the number of incomplete samples."""
    lower, upper = _thresholds(blocks())
    found: list[Batch] = []
    pending, cycles, incomplete = np.empty((4, 0)), 0, 0
    for samples, missing in _samples(blocks()):
        incomplete += missing
        pending = np.concatenate([pending, samples], axis=1)
        turns, start = _turning_points(pending[_STRESS], lower, upper), 0
        while len(turns) and (end := _batch_end(turns, start)) < len(turns):
            found.append(_fit(pending, turns[start : end + 1], cycles))
            cycles, start = cycles + (end - start) // 2, end
        if start:
            # From the peak before, so that the next batch's first valley is found again.
            pending = pending[:, turns[start - 1] :]
    turns = _turning_points(pending[_STRESS], lower, upper)
    if len(turns) >= (5 if found else 3):
        found.append(_fit(pending, turns, cycles))
    if not found:
        raise InputError("The record holds no whole cycle.", "Give a record with stress and strain over many cycles.")
    return found, incomplete


def _batch_end(turns: IntArray, start: int) -> int:
    end = max(int(np.searchsorted(turns, turns[start] + _LEAST_SAMPLES)), start + 2 * _LEAST_CYCLES)
    return end + end % 2


def _samples(blocks: Iterable[Block]) -> Iterator[tuple[FloatArray, int]]:
    seen = 0
    for block in blocks:
        if block.strain is None:
            raise InputError("The record has no strain.", "Name its column with --column strain=NAME.")
        count = len(block.stress)
        clock = np.arange(seen, seen + count) if block.time is None else block.time
        counter = np.full(count, np.nan) if block.cycle is None else block.cycle
        samples = np.array([block.stress, block.strain, clock, counter], dtype=np.float64)
        whole = np.isfinite(samples[:_COUNTER]).all(axis=0)
        seen += count
        yield samples[:, whole], count - int(whole.sum())


def _thresholds(blocks: Iterable[Block]) -> tuple[float, float]:
    """Stresses that every cycle passes, and noise does not."""
    chance = np.random.default_rng(0)
    stresses = [
        stress if len(stress) <= _SAMPLED else chance.choice(stress, _SAMPLED)
        for stress in (samples[_STRESS] for samples, _ in _samples(blocks))
    ]
    if not sum(map(len, stresses)):
        return -np.inf, np.inf
    lowest, highest = np.quantile(np.concatenate(stresses), [0.01, 0.99])
    middle, reach = (highest + lowest) / 2, _REVERSAL * (highest - lowest) / 2
    return middle - reach, middle + reach


def _turning_points(stress: FloatArray, lower: float, upper: float) -> IntArray:
    """Valleys and peaks in turn, from the first valley after a peak to the last whole valley."""
    beyond = np.flatnonzero((stress < lower) | (stress > upper))
    high = stress[beyond] > upper
    starts = np.flatnonzero(np.diff(high, prepend=~high[:1]))
    if len(starts) < 3:
        return np.empty(0, dtype=np.int64)
    signed = np.where(high, stress[beyond], -stress[beyond])
    extreme = np.repeat(np.maximum.reduceat(signed, starts), np.diff(starts, append=len(beyond)))
    reached = np.flatnonzero(signed == extreme)
    turns = beyond[reached[np.searchsorted(reached, starts)]][1 if high[0] else 2 : -1]
    return turns[: len(turns) - 1 + len(turns) % 2]


def _fit(samples: FloatArray, turns: IntArray, cycles_before: int) -> Batch:
    stress, strain, time, counter = samples[:, turns[0] : turns[-1]]
    valley, peak = (np.median(samples[_STRESS, turns[first::2]]) for first in (0, 1))
    amplitude, mean = (peak - valley) / 2, (peak + valley) / 2
    cycles = len(turns) // 2
    falling = np.repeat(np.arange(len(turns) - 1) % 2, np.diff(turns))
    x = (stress - mean) / amplitude
    parting = (falling - 0.5) * np.maximum(1 - x * x, 0)
    # Within one cycle a drift cannot be told from a loop.
    drift = (time - time.mean()) / (np.ptp(time) or 1) * (cycles > 1)
    design = np.column_stack([parting, parting * x * x, np.ones_like(x), x, x * x, x * x * x, drift])
    kept = np.abs(x) < 1.25
    terms, covariance, misfit = _regress(design, strain, kept)
    limit = _OUTLIER * np.median(np.abs(misfit)) + 0.02 * abs(terms[3])
    if np.any(kept & (np.abs(misfit) > limit)):
        kept &= np.abs(misfit) <= limit
        terms, covariance, misfit = _regress(design, strain, kept)
    variance = misfit[kept] @ misfit[kept] / max(kept.sum() - len(terms), 1)
    to_area = np.array([4 / 3, 4 / 15])
    bins = (falling * BINS + np.clip(((x + 1) / 2 * BINS).astype(int), 0, BINS - 1))[kept]
    steps = np.diff(np.unique(strain))
    return Batch(
        counted=(cycles_before + 1, cycles_before + cycles),
        logged=(counter[turns[1] - turns[0]], counter[turns[-2] - turns[0]]),
        samples=int(kept.sum()),
        outliers=int((~kept).sum()),
        stress_amplitude=amplitude,
        mean_stress=mean,
        strain_amplitude=terms[3] + terms[5],
        width=terms[0],
        width_error=np.sqrt(variance * covariance[0, 0]),
        area=to_area @ terms[:2],
        area_error=np.sqrt(variance * to_area @ covariance[:2, :2] @ to_area),
        noise=np.sqrt(variance),
        resolution=steps.min() if len(steps) else 0.0,
        bin_sums=np.bincount(bins, (misfit + design[:, :2] @ terms[:2])[kept], 2 * BINS).astype(np.float64),
        bin_counts=np.bincount(bins, minlength=2 * BINS).astype(np.float64),
    )


def _regress(design: FloatArray, strain: FloatArray, kept: np.ndarray) -> tuple[FloatArray, FloatArray, FloatArray]:
    used = design[kept]
    covariance = np.linalg.pinv(used.T @ used, hermitian=True)
    terms = covariance @ (used.T @ strain[kept])
    return terms, covariance, strain - design @ terms
