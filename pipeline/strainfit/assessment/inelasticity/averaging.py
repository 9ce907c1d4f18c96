"""The width of loops far thinner than the noise, from batches of cycles.

In each batch, strain is regressed by least squares on x, the stress scaled to run from −1 to 1, and on the time t:

    ε = s(1 − x²)(w + v·x²) + a0 + a1·x + a2·x² + a3·x³ + d·t

s is −1/2 on the rising branch and +1/2 on the falling one. So the loop's width at x is (1 − x²)(w + v·x²), its width at
the mean stress is w, and its area is σa(4w/3 + 4v/15). The strain amplitude is a1 + a3, and d is the gauge's drift.
`terms` holds w, v, a0, a1, a2, a3 and d in this order.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.errors import InputError
from strainfit.io.records.channels import Block

BINS = 16
# A batch has enough samples to estimate its noise, and enough cycles to separate a drift from the loop.
_MIN_BATCH_SAMPLES, _MIN_BATCH_CYCLES = 1000, 4
_SAMPLES_PER_BLOCK = 5000
# The stress range is taken between these quantiles instead of the extremes, so that spikes have no effect.
_RANGE_QUANTILES = (0.01, 0.99)
# A reversal must pass the mean stress by this fraction of the amplitude, so that noise is not counted.
_REVERSAL_FRACTION = 0.4
# A residual is a spike beyond this many standard deviations plus this fraction of the strain amplitude. The second
# part keeps the model's own error in a record without noise from counting as spikes.
SPIKE_DEVIATIONS, SPIKE_FRACTION = 6, 0.02
# The standard deviation of a normal distribution, in median absolute deviations.
_DEVIATION_PER_MAD = 1.4826
# A stress this many amplitudes from the mean lies outside the loop, so it is a spike.
MAX_SCALED_STRESS = 1.25
_STRESS, _STRAIN, _TIME, _COUNTER = range(4)


@dataclass(frozen=True)
class Batch:
    """Consecutive cycles. `counted` and `logged` are its first and last cycle, as counted and as logged.

    `bin_sums` and `bin_counts` hold the strain relative to the centre line, on the rising and the falling branch.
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
    area: float  # divided by the stress amplitude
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
    # The last batch needs two cycles, to separate a drift from the loop. One cycle is used if there is no other.
    if len(turns) >= (5 if found else 3):
        found.append(_fit(pending, turns, cycles))
    if not found:
        raise InputError("The record contains no whole cycle.", "Give stress and strain over many cycles.")
    return found, incomplete


def _batch_end(turns: IntArray, start: int) -> int:
    end = max(int(np.searchsorted(turns, turns[start] + _MIN_BATCH_SAMPLES)), start + 2 * _MIN_BATCH_CYCLES)
    return end + end % 2


def _samples(blocks: Iterable[Block]) -> Iterator[tuple[FloatArray, int]]:
    seen = 0
    for block in blocks:
        if block.strain is None:
            raise InputError("The record has no strain.", "Select its column with --column strain=NAME.")
        count = len(block.stress)
        clock = np.arange(seen, seen + count) if block.time is None else block.time
        counter = np.full(count, np.nan) if block.cycle is None else block.cycle
        samples = np.array([block.stress, block.strain, clock, counter], dtype=np.float64)
        whole = np.isfinite(samples[:_COUNTER]).all(axis=0)
        seen += count
        yield samples[:, whole], count - int(whole.sum())


def _thresholds(blocks: Iterable[Block]) -> tuple[float, float]:
    """A lower and an upper stress that every cycle crosses, but noise does not."""
    generator = np.random.default_rng(0)
    stresses = [
        stress if len(stress) <= _SAMPLES_PER_BLOCK else generator.choice(stress, _SAMPLES_PER_BLOCK)
        for stress in (samples[_STRESS] for samples, _ in _samples(blocks))
    ]
    if not sum(map(len, stresses)):
        return -np.inf, np.inf
    lowest, highest = np.quantile(np.concatenate(stresses), _RANGE_QUANTILES)
    middle, half_band = (highest + lowest) / 2, _REVERSAL_FRACTION * (highest - lowest) / 2
    return middle - half_band, middle + half_band


def _turning_points(stress: FloatArray, lower: float, upper: float) -> IntArray:
    """The indices of alternating valleys and peaks, from the first valley after a peak to the last whole valley."""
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
    opening = (falling - 0.5) * np.maximum(1 - x * x, 0)
    # Within one cycle a drift cannot be separated from the loop.
    drift = (time - time.mean()) / (np.ptp(time) or 1) * (cycles > 1)
    design = np.column_stack([opening, opening * x * x, np.ones_like(x), x, x * x, x * x * x, drift])
    kept = np.abs(x) < MAX_SCALED_STRESS
    terms, covariance, residuals = _regress(design, strain, kept)
    limit = SPIKE_DEVIATIONS * _DEVIATION_PER_MAD * np.median(np.abs(residuals)) + SPIKE_FRACTION * abs(terms[3])
    if np.any(kept & (np.abs(residuals) > limit)):
        kept &= np.abs(residuals) <= limit
        terms, covariance, residuals = _regress(design, strain, kept)
    variance = residuals[kept] @ residuals[kept] / max(kept.sum() - len(terms), 1)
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
        bin_sums=np.bincount(bins, (residuals + design[:, :2] @ terms[:2])[kept], 2 * BINS).astype(np.float64),
        bin_counts=np.bincount(bins, minlength=2 * BINS).astype(np.float64),
    )


def _regress(design: FloatArray, strain: FloatArray, kept: np.ndarray) -> tuple[FloatArray, FloatArray, FloatArray]:
    used = design[kept]
    covariance = np.linalg.pinv(used.T @ used, hermitian=True)
    terms = covariance @ (used.T @ strain[kept])
    return terms, covariance, strain - design @ terms
