"""The stress reversals of the cycles. A hysteresis (gate) filter removes those of noise and serrations."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray

# Noise stays below the first fraction of the stress range, and the serrations of plastic flow below the second.
NOISE_GATE, SERRATION_GATE = 0.05, 0.45
# Noise cannot cross a band of this many standard deviations about the centre, limited to these fractions of the range.
BAND_SIGMAS, BAND_LIMITS = 4, (0.03, 0.15)
# A small cycle has at least this fraction of the range of the adjacent branches. A serration has less.
MIN_SMALL_CYCLE_RATIO = 0.4


@dataclass(frozen=True)
class StressScale:
    """The range and the centre of the largest ordinary cycles so far."""

    range: float = 0.0
    centre: float = 0.0


@dataclass(frozen=True)
class Reversals:
    """Alternating peaks and valleys in each segment. The two ends of a segment may be extremes that do not turn."""

    index: IntArray
    value: FloatArray
    segment: IntArray

    def __getitem__(self, keep: BoolArray) -> "Reversals":
        kept = np.flatnonzero(keep)
        return Reversals(self.index[kept], self.value[kept], self.segment[kept])


def find_reversals(
    stress: FloatArray, starts: IntArray, noise: float, scale: StressScale
) -> tuple[Reversals, StressScale]:
    """`starts` holds the first sample of each segment. `scale` comes from the earlier frames."""
    return cycle_reversals(find_turns(stress, starts), noise, scale)


def find_turns(stress: FloatArray, starts: IntArray) -> Reversals:
    """All reversals that are larger than noise."""
    rising = stress[1:] > stress[:-1]
    turning = np.ones(len(stress), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=turning[1:-1])
    turning[starts] = turning[starts - 1] = True
    index = np.flatnonzero(turning)
    segment = np.repeat(np.arange(len(starts)), np.diff(np.searchsorted(index, starts), append=len(index)))
    points = Reversals(index, stress[index], segment)
    return without_small(points, NOISE_GATE * float(np.ptp(points.value)))


def cycle_reversals(points: Reversals, noise: float, scale: StressScale) -> tuple[Reversals, StressScale]:
    """Those of the turns that are not serrations, and the updated scale."""
    scale = _rescaled(scale, points.value)
    band = float(np.clip(BAND_SIGMAS * noise, BAND_LIMITS[0] * scale.range, BAND_LIMITS[1] * scale.range))
    return without_small(points, SERRATION_GATE * scale.range, (scale.centre - band, scale.centre + band)), scale


def _rescaled(scale: StressScale, values: FloatArray) -> StressScale:
    # The few most extreme reversals may be an overload, or the impact at fracture.
    rank = min(len(values) // 16, 4)
    low, high = np.partition(values, [rank, -1 - rank])[[rank, -1 - rank]]
    return StressScale(max(scale.range, high - low), (high + low) / 2 if high - low > scale.range / 2 else scale.centre)


def without_small(points: Reversals, gate: float, band: tuple[float, float] | None = None) -> Reversals:
    """Remove the innermost ranges below `gate` until none is left, as rainflow counting does.

    A range that crosses the whole `band` and is similar to its neighbours is kept, as a small cycle of a step test.
    """
    while len(points.value) > 1:
        ranges = np.empty(len(points.value) + 1)
        inner, before, after = ranges[1:-1], ranges[:-2], ranges[2:]
        np.abs(np.diff(points.value), out=inner)
        ranges[[0, -1]] = np.inf
        if points.segment[-1]:
            inner[points.segment[1:] != points.segment[:-1]] = np.inf
        small = inner <= gate
        if not small.any():
            break
        small &= (inner <= before) & (inner <= after)
        opens, closes = before == np.inf, after == np.inf
        if band:
            left, right = points.value[:-1], points.value[1:]
            adjacent = np.maximum(np.where(opens, 0, before), np.where(closes, 0, after))
            centred = (np.minimum(left, right) < band[0]) & (np.maximum(left, right) > band[1])
            small &= ~(centred & (inner >= MIN_SMALL_CYCLE_RATIO * adjacent))
        # Adjacent equal ranges have a point in common, so only every second one can be removed in one round.
        small[1::2] &= ~small[:-1:2]
        small[1:-1:2] &= ~small[2::2]
        if not small.any():
            break
        # At the end of a segment only the outer point is removed, since the inner one is the better extreme.
        keep = np.ones(len(points.value), dtype=bool)
        keep[:-1] = ~(small & ~closes)
        keep[1:] &= ~(small & (~opens | closes))
        points = points[keep]
    return points
