"""Partial unloadings, such as those that measure the stiffness. They interrupt a cycle, and are not cycles themselves.

Of four consecutive reversals A, B, C and D, the pair B, C is an excursion if it lies within the range from A to D. It
is a partial unloading if it is elastic, is not repeated at once, lies off the centre of the surrounding cycles, and
interrupts a branch that is otherwise like its neighbour. The small cycles of a step test or of a block are therefore
kept.
"""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.reduction.averages import NOISE_SIGMAS
from strainfit.reduction.record.reversals import Reversals, StressScale, without_small
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.spans import crossing

# A partial unloading covers between these fractions of the stress range. A smaller one hardly affects a loop.
MIN_DEPTH, MAX_DEPTH = 0.25, 0.8
# It is elastic: its hysteresis loop is narrower than this fraction of its strain range, plus noise.
MAX_WIDTH = 0.15
# If more than this fraction of the excursions are small cycles, the amplitude is variable and all count as cycles.
MAX_CYCLE_FRACTION = 0.2
# Two reversals are at the same place if they differ by less than this fraction of the range.
SAME_PLACE = 0.06
# The middle of a small cycle is within this fraction of its own range from the middle of the surrounding cycles. Under
# strain control its stress need not be, but its strain is then within the second fraction.
MAX_ECCENTRICITY, MAX_STRAIN_ECCENTRICITY = 0.15, 0.04
# Two branches are alike if their ranges differ by less than this fraction.
BRANCH_TOLERANCE = 0.15
# Each round of the search removes at least one partial unloading from a branch.
MAX_PER_BRANCH = 6
# Unless the range on one side of an excursion is larger by this factor, it is an ordinary cycle.
_MIN_NEIGHBOUR_RATIO = 1.05
_NONE = np.empty((2, 0), dtype=np.int64)


def find_partial_unloadings(
    samples: Samples, turns: Reversals, reversals: Reversals, scale: StressScale, strain_noise: float
) -> IntArray:
    """The first and the last sample of each partial unloading with its reloading, as two rows.

    `turns` are all reversals above the noise, and `reversals` are those that would count as cycles.
    """
    # Without strain, a shallow unloading cannot be told from a serration.
    points = reversals if samples.strain is None else without_small(turns, MIN_DEPTH * scale.range)
    if not len(_excursions(points.value, points.segment)):
        return _NONE
    channels = np.array([values[points.index] for values in (samples.stress, samples.strain) if values is not None])
    envelope, single = _envelope(channels), ~_is_repeated(channels)
    left, found = np.arange(len(points.index)), []
    for _ in range(MAX_PER_BRANCH):
        at = _excursions(points.value[left], points.segment[left])
        B, C = left[at], left[at + 1]
        at = at[single[B] & _is_partial(channels[:, B], channels[:, C], envelope[:, :, B])]
        B, C, D = (points.index[left[at + step]] for step in range(3))
        elastic = _is_elastic(samples, B, C, D, strain_noise)
        # A block of tiny cycles can hide within an excursion.
        chosen = elastic & (np.searchsorted(reversals.index, D) - np.searchsorted(reversals.index, B) <= 2)
        chosen[1:] &= ~(chosen[:-1] & (np.diff(at) == 1))
        if not chosen.any():
            break
        B, C, D, at = B[chosen], C[chosen], D[chosen], at[chosen]
        found.append([B + 1, _before_level(samples.stress, C, D, samples.stress[B])])
        left = np.delete(left, np.append(at, at + 1))
    spans = np.hstack([_NONE, *map(np.array, found)])
    at = _excursions(points.value[left], points.segment[left])
    B, C = left[at], left[at + 1]
    small = np.abs(points.value[B] - points.value[C]) < MAX_DEPTH * (envelope[1, 0, B] - envelope[0, 0, B])
    cycles = np.count_nonzero(small & np.isin(points.index[B], reversals.index))
    if cycles > max(MAX_CYCLE_FRACTION * (cycles + spans.shape[1]), 1):
        return _NONE
    branch = np.searchsorted(points.index[left], spans[0]) - 1
    return spans[:, _is_regular(points.value[left], points.segment[left])[branch]]


def outside(first: IntArray, last: IntArray, count: int) -> BoolArray:
    """Which of `count` samples are in none of these spans."""
    return np.cumsum(np.bincount(first, minlength=count) - np.bincount(last + 1, minlength=count)) == 0


def _excursions(value: FloatArray, segment: IntArray) -> IntArray:
    """The position of each reversal B."""
    ranges = np.abs(np.diff(value))
    before, inner, after = ranges[:-2], ranges[1:-1], ranges[2:]
    nested = (inner <= np.minimum(before, after)) & (_MIN_NEIGHBOUR_RATIO * inner < np.maximum(before, after))
    return np.flatnonzero(nested & (segment[:-3] == segment[3:])) + 1


def _envelope(channels: FloatArray) -> FloatArray:
    """The lowest and the highest value of each channel in the cycles around each reversal."""
    reach = 2 * MAX_PER_BRANCH
    padded = np.pad(channels, ((0, 0), (reach, reach)), mode="edge")
    shifted = [padded[:, shift : shift + channels.shape[1]] for shift in range(2 * reach + 1)]
    return np.array([np.fmin.reduce(shifted), np.fmax.reduce(shifted)])


def _is_repeated(channels: FloatArray) -> BoolArray:
    """Whether the range from each reversal to the next is the same as the one two reversals earlier or later."""
    ranges = np.abs(np.diff(channels))
    moves = np.abs(channels[:, 2:] - channels[:, :-2])
    same = ~(np.maximum(moves[:, :-1], moves[:, 1:]) > SAME_PLACE * ranges[:, :-2]).any(axis=0)
    return np.pad(same, (0, 3)) | np.pad(same, (2, 1))


def _is_partial(B: FloatArray, C: FloatArray, envelope: FloatArray) -> BoolArray:
    """The rows of B and C are the stress and, if it was logged, the strain."""
    low, high = envelope
    with np.errstate(divide="ignore", invalid="ignore"):
        depth = np.abs(B - C) / (high - low)
        eccentricity = np.abs((B + C - low - high) / (B - C)) / 2
    off_centre = (eccentricity > MAX_ECCENTRICITY).any(axis=0) & ~(eccentricity[-1] < MAX_STRAIN_ECCENTRICITY)
    # An excursion from the valley is a cycle with a low peak, unless the other cycles are clearly more plastic.
    from_valley = np.minimum(B, C)[0] - low[0] < BRANCH_TOLERANCE * (high - low)[0]
    low_cycle = from_valley & ~(depth[-1] < MAX_DEPTH * depth[0])
    # In a serration the strain does not go back.
    unloads = ~((B - C)[0] * (B - C)[-1] <= 0)
    return ~(depth > MAX_DEPTH).any(axis=0) & off_centre & unloads & ~low_cycle


def _is_elastic(samples: Samples, B: IntArray, C: IntArray, D: IntArray, noise: float) -> BoolArray:
    """Whether the way from B to C and the way back have the same strain at their middle stress."""
    stress, strain = samples.stress, samples.strain
    if strain is None:
        return np.ones(len(B), dtype=bool)
    middle, strains = (stress[B] + stress[C]) / 2, []
    for first, last in ((B, C), (C, D)):
        before = _before_level(stress, first, last, middle)
        with np.errstate(divide="ignore", invalid="ignore"):
            fraction = (middle - stress[before]) / (stress[before + 1] - stress[before])
            strains.append(strain[before] + fraction * (strain[before + 1] - strain[before]))
    limit = MAX_WIDTH * np.abs(strain[B] - strain[C]) + NOISE_SIGMAS * np.sqrt(2) * noise
    return ~(np.abs(strains[0] - strains[1]) > limit)


def _before_level(stress: FloatArray, first: IntArray, last: IntArray, level: FloatArray) -> IntArray:
    rising, falling = (crossing(stress, first, last, level, each) for each in (True, False))
    return np.where(stress[last] > stress[first], rising, falling)


def _is_regular(value: FloatArray, segment: IntArray) -> BoolArray:
    """Whether each branch is like the one before it, or else like the next. A segment's end branches may be cut off."""
    ranges = np.abs(np.diff(value))
    padded = np.pad(segment, 1, constant_values=-1)
    whole = np.pad(np.where(padded[:-3] == padded[3:], ranges, np.nan), 1, constant_values=np.nan)
    neighbour = np.where(np.isnan(whole[:-2]), whole[2:], whole[:-2])
    return ~(np.abs(ranges - neighbour) > BRANCH_TOLERANCE * np.maximum(ranges, neighbour))
