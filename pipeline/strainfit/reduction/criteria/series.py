"""Prepares a quantity that a crack lowers: takes its logarithm, estimates its scatter and removes its outliers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray, floats

# Fewer logged cycles cannot determine both a trend and a fall.
MIN_CYCLES = 6

# The scatter changes during a test, so it is estimated in segments. Each needs enough rows for a steady estimate.
MAX_SEGMENTS = 12
MIN_SEGMENT_ROWS = 80
# A segment's scatter is raised to this fraction of the median scatter, since a lower estimate is probably chance.
MIN_RELATIVE_SCATTER = 0.9
# Keeps the weights finite in a log that has no noise.
MIN_SCATTER = 2e-5
# Second differences above this multiple of their median come from outliers, and are not counted as scatter.
MAX_SECOND_DIFFERENCE = 5.0

# Normal scatter practically never reaches this many standard deviations.
SPIKE_SCATTERS = 5.5
# Smaller spikes, and smaller runs of outliers, may be rounding steps or real changes in a log with little noise.
MIN_SPIKE = 0.003
MIN_BURST = 0.02
# A spike also differs from the mean of its two neighbours by this fraction of the limit. The end of a slope does not.
SPIKE_SHARPNESS = 0.25
# A drop in the last cycle is not an outlier if it is at most this multiple of the fall just before it.
LAST_DROP_FACTOR = 3.0
# Any drop is kept if that fall is already this large, because a crack grows fastest at the end.
RAPID_FALL = 0.02
# A gap of the log is long if it skips more than this fraction of the test.
LONG_GAP = 0.2
# Where the neighbours of a row lie further apart than this fraction of the test, the quantity can really turn between
# them. The row is then an outlier only if it differs from both by the second fraction.
MAX_NEIGHBOUR_DISTANCE, MIN_SPARSE_SPIKE = 0.2, 0.05


@dataclass(frozen=True)
class Bins:
    """Means over groups of consecutive rows."""

    cycle: FloatArray
    value: FloatArray
    scatter: FloatArray
    count: IntArray

    @property
    def variance(self) -> FloatArray:
        """The variance of each mean that results from scatter alone."""
        return self.scatter**2 / self.count


@dataclass(frozen=True)
class Series:
    """`value` is a natural logarithm, so its differences and its `scatter` from cycle to cycle are relative.

    `outliers` holds the cycles that were removed.
    """

    cycle: FloatArray
    value: FloatArray
    scatter: FloatArray
    outliers: IntArray

    @classmethod
    def of(cls, cycle: IntArray, quantity: FloatArray) -> "Series":
        """From the cycles in which the quantity is known and positive."""
        known = np.isfinite(quantity) & (quantity > 0)
        cycle, value = (cycle, np.log(quantity)) if known.all() else (cycle[known], np.log(quantity[known]))
        if len(value) < MIN_CYCLES:
            return cls(floats(cycle), value, np.full(len(value), MIN_SCATTER), cycle[:0])
        segments = np.array_split(value, np.clip(len(value) // MIN_SEGMENT_ROWS, 1, MAX_SEGMENTS))
        local = np.array([_scatter(segment) for segment in segments])
        scatter = np.repeat(np.maximum(local, MIN_RELATIVE_SCATTER * np.median(local)), list(map(len, segments)))
        limit = np.maximum(SPIKE_SCATTERS * scatter, MIN_SPIKE)
        outlier = _spikes(cycle, value, limit) | _bursts(value, np.maximum(limit, MIN_BURST, out=limit))
        return cls(floats(cycle[~outlier]), value[~outlier], scatter[~outlier], cycle[outlier])

    def __len__(self) -> int:
        return len(self.cycle)

    def row(self, cycle: float) -> int:
        """The first row at or after a cycle."""
        return int(np.searchsorted(self.cycle, cycle))

    def before(self, cycle: float) -> "Series":
        rows = slice(self.row(cycle))
        return Series(self.cycle[rows], self.value[rows], self.scatter[rows], self.outliers[self.outliers < cycle])

    @cached_property
    def long_gap(self) -> int | None:
        """The first row after the longest gap of the log, if that gap is long and a trend can be fitted before it."""
        steps = np.diff(self.cycle)[MIN_CYCLES - 1 :]
        if not len(steps) or steps.max() - 1 <= LONG_GAP * self.cycle[-1]:
            return None
        return int(np.argmax(steps)) + MIN_CYCLES

    def levels_around(self, row: int) -> tuple[float, float]:
        """The levels just before a row and from it on. Each is the median of up to five rows that lie close by."""
        rows = np.arange(max(row - 5, 0), min(row + 5, len(self)))
        distance = np.where(rows < row, self.cycle[row - 1] - self.cycle[rows], self.cycle[rows] - self.cycle[row])
        rows = rows[distance <= LONG_GAP / 4 * self.cycle[-1]]
        return float(np.median(self.value[rows[rows < row]])), float(np.median(self.value[rows[rows >= row]]))

    def bins(self, edges: FloatArray) -> Bins:
        """The means between the given cycles, including the last one. Empty bins are left out."""
        rows = np.union1d(np.searchsorted(self.cycle, edges), np.searchsorted(self.cycle, edges.max(), "right"))
        count = np.diff(rows)
        cycle, value = np.diff(self._sums[:, rows]) / count
        return Bins(cycle, value, self.scatter[rows[:-1] + count // 2], count)

    @cached_property
    def _sums(self) -> FloatArray:
        sums = np.zeros((2, len(self) + 1))
        for row, column in zip(sums, (self.cycle, self.value), strict=True):
            np.cumsum(column, out=row[1:])
        return sums


def stays_above(values: FloatArray, limit: float) -> int:
    """The row from which the values stay above a limit on average, or their length if they never do.

    It is the minimum of the cumulative sum (CUSUM) of values − limit. That is the row at which the isotonic regression
    of the values crosses the limit, so a single high value does not make it early.
    """
    return int(np.argmin(np.concatenate([[0], np.cumsum(values - limit)])))


def running_median(values: FloatArray) -> FloatArray:
    """A median filter of five values, which leaves steps and steady falls unchanged. The end values are repeated."""
    padded = np.pad(values, 2, mode="edge")
    a, b, middle, c, d = (padded[shift : shift + len(values)] for shift in range(5))
    low, high = np.maximum(np.minimum(a, b), np.minimum(c, d)), np.minimum(np.maximum(a, b), np.maximum(c, d))
    # The arrays are reused, because a log can have millions of rows.
    lowest = np.minimum(low, high)
    return np.clip(middle, lowest, np.maximum(low, high, out=high), out=low)


def _scatter(y: FloatArray) -> float:
    """The standard deviation s from cycle to cycle, from second differences, in which a smooth trend cancels.

    s² = mean((y[i−1] − 2·y[i] + y[i+1])²) / 6
    """
    every = len(y) // 1000 + 1
    differences = np.abs(y[:-2:every] - 2 * y[1:-1:every] + y[2::every])
    # A coarsely rounded log repeats its values, so the median may be zero.
    kept = differences[differences <= max(MAX_SECOND_DIFFERENCE * float(np.median(differences)), MIN_SPIKE / 2)]
    return max(float(np.sqrt(np.mean(kept**2) / 6)), MIN_SCATTER)


def _spikes(cycle: IntArray, value: FloatArray, limit: FloatArray) -> BoolArray:
    """A Hampel-type filter: single values that differ from the running median by more than the limit."""
    residual = value - running_median(value)
    above_neighbours = np.pad(-np.diff(value, 2) / 2, 1)
    spike = (np.abs(residual) > limit) & (above_neighbours * np.sign(residual) > SPIKE_SHARPNESS * limit)
    apart = np.flatnonzero(spike[1:-1] & (cycle[2:] - cycle[:-2] > max(MAX_NEIGHBOUR_DISTANCE * cycle[-1], 2))) + 1
    spike[apart] = np.abs(value[apart] - value[[apart - 1, apart + 1]]).min(axis=0) > MIN_SPARSE_SPIKE
    # No later cycle can confirm the last one. A drop there is kept only if it continues a fall or follows a gap.
    fall = max(float(np.median(value[-6:-1])) - value[-2], 0)
    drop = value[-3:-1].min() - value[-1]
    sudden = drop > limit[-1] + LAST_DROP_FACTOR * fall and fall < max(limit[-1] / 2, RAPID_FALL)
    spike[-1] = value[-1] - value[-4:-1].max() > limit[-1] or (sudden and cycle[-1] - cycle[-2] == 1)
    spike[-1] &= cycle[-1] - cycle[-2] <= max(MAX_NEIGHBOUR_DISTANCE / 2 * cycle[-1], 1)
    return spike


def _bursts(value: FloatArray, limit: FloatArray) -> BoolArray:
    """Runs of up to ten outliers, as at a restart. They lie outside the medians of 25 values on both sides of them."""
    medians = running_median(running_median(value)[::5])
    low, high = (np.repeat(side(medians[:-1], medians[1:]), 5) for side in (np.minimum, np.maximum))
    inner = slice(10, max(len(low) - 10, 10))
    burst = np.zeros(len(value), dtype=bool)
    burst[inner] = np.maximum(low[inner] - value[inner], value[inner] - high[inner]) > limit[inner]
    return burst
