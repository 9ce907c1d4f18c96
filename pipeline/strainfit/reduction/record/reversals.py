"""The reversals of the stress that belong to cycles, without those of noise and serrations."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray

# Shares of the stress range of a typical cycle.
_NOISE_GATE = 0.05
_SERRATION_GATE = 0.45
_CENTRE_BAND = (0.03, 0.15)
# A small cycle is at least this share of the branches beside it, where a serration is less.
_LIKE_ITS_NEIGHBOURS = 0.4


@dataclass(frozen=True)
class Scale:
    """The range and the centre of the largest ordinary cycles so far."""

    range: float = 0.0
    centre: float = 0.0


@dataclass(frozen=True)
class Reversals:
    """Peaks and valleys in turn, within each stretch. The two ends of a stretch may be mere extremes."""

    index: IntArray
    value: FloatArray
    stretch: IntArray

    def __getitem__(self, keep: BoolArray) -> "Reversals":
        kept = np.flatnonzero(keep)
        return Reversals(self.index[kept], self.value[kept], self.stretch[kept])


def find_reversals(stress: FloatArray, starts: IntArray, noise: float, scale: Scale) -> tuple[Reversals, Scale]:
    """`starts` holds the first sample of each unbroken stretch. `scale` comes from the frames before."""
    rising = stress[1:] > stress[:-1]
    turning = np.ones(len(stress), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=turning[1:-1])
    turning[starts] = turning[starts - 1] = True
    index = np.flatnonzero(turning)
    stretch = np.repeat(np.arange(len(starts)), np.diff(np.searchsorted(index, starts), append=len(index)))
    points = Reversals(index, stress[index], stretch)
    points = _without_small(points, _NOISE_GATE * float(np.ptp(points.value)))
    scale = _rescaled(scale, points.value)
    band = float(np.clip(4 * noise, _CENTRE_BAND[0] * scale.range, _CENTRE_BAND[1] * scale.range))
    return _without_small(points, _SERRATION_GATE * scale.range, (scale.centre - band, scale.centre + band)), scale


def _rescaled(scale: Scale, values: FloatArray) -> Scale:
    # The few most extreme reversals may be an overload, or the crash at fracture.
    rank = min(len(values) // 16, 4)
    low, high = np.partition(values, [rank, -1 - rank])[[rank, -1 - rank]]
    return Scale(max(scale.range, high - low), (high + low) / 2 if high - low > scale.range / 2 else scale.centre)


def _without_small(points: Reversals, gate: float, band: tuple[float, float] | None = None) -> Reversals:
    """Remove the innermost ranges below `gate` until none is left, as rainflow counting does.

    A range that spans the whole `band` and is like its neighbours stays: it is a small cycle of a step test.
    """
    while len(points.value) > 1:
        ranges = np.empty(len(points.value) + 1)
        inner, before, after = ranges[1:-1], ranges[:-2], ranges[2:]
        np.abs(np.diff(points.value), out=inner)
        ranges[[0, -1]] = np.inf
        if points.stretch[-1]:
            inner[points.stretch[1:] != points.stretch[:-1]] = np.inf
        small = inner <= gate
        if not small.any():
            break
        small &= (inner <= before) & (inner <= after)
        opens, closes = before == np.inf, after == np.inf
        if band:
            left, right = points.value[:-1], points.value[1:]
            beside = np.maximum(np.where(opens, 0, before), np.where(closes, 0, after))
            centred = (np.minimum(left, right) < band[0]) & (np.maximum(left, right) > band[1])
            small &= ~(centred & (inner >= _LIKE_ITS_NEIGHBOURS * beside))
        # Equal ranges side by side share a point, so only every other one can go in one round.
        small[1::2] &= ~small[:-1:2]
        small[1:-1:2] &= ~small[2::2]
        if not small.any():
            break
        # At the end of a stretch only the outer point goes, since the inner one is the better extreme.
        keep = np.ones(len(points.value), dtype=bool)
        keep[:-1] = ~(small & ~closes)
        keep[1:] &= ~(small & (~opens | closes))
        points = points[keep]
    return points
