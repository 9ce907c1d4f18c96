"""A quantity that a crack lowers, over the cycles: its logarithm, freed of spikes, and its scatter."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray, floats

_LEAST_SCATTER = 2e-5
_SPIKE_SCATTERS = 5.5
_LEAST_SPIKE = 0.003
_LEAST_BURST = 0.02
_MOST_STRETCHES = 12
_SHORTEST_STRETCH = 80


@dataclass(frozen=True)
class Bins:
    """Means over runs of consecutive rows."""

    cycle: FloatArray
    value: FloatArray
    scatter: FloatArray
    count: IntArray

    @property
    def noise(self) -> FloatArray:
        """The variance that scatter alone gives each mean."""
        return self.scatter**2 / self.count


@dataclass(frozen=True)
class Series:
    """`value` is a natural logarithm, so its differences and its `scatter` from cycle to cycle are relative."""

    cycle: FloatArray
    value: FloatArray
    scatter: FloatArray
    spikes: IntArray

    @classmethod
    def of(cls, cycle: IntArray, quantity: FloatArray) -> "Series":
        """From the cycles in which the quantity is known and positive."""
        known = np.isfinite(quantity) & (quantity > 0)
        cycle, value = cycle[known], np.log(quantity[known])
        if len(value) < 6:
            return cls(floats(cycle), value, np.full(len(value), _LEAST_SCATTER), cycle[:0])
        stretches = np.array_split(value, np.clip(len(value) // _SHORTEST_STRETCH, 1, _MOST_STRETCHES))
        local = np.array([_scatter(stretch) for stretch in stretches])
        # A stretch may be noisier than the rest, as a cracked specimen is. One that seems calmer is so by chance.
        scatter = np.repeat(np.maximum(local, 0.9 * np.median(local)), [len(stretch) for stretch in stretches])
        limit = np.maximum(_SPIKE_SCATTERS * scatter, _LEAST_SPIKE)
        spike = _spikes(cycle, value, limit) | _bursts(value, np.maximum(limit, _LEAST_BURST))
        return cls(floats(cycle[~spike]), value[~spike], scatter[~spike], cycle[spike])

    def __len__(self) -> int:
        return len(self.cycle)

    def row(self, cycle: float) -> int:
        """The first row at or after a cycle."""
        return int(np.searchsorted(self.cycle, cycle))

    def before(self, cycle: float) -> "Series":
        rows = slice(self.row(cycle))
        return Series(self.cycle[rows], self.value[rows], self.scatter[rows], self.spikes[self.spikes < cycle])

    def bins(self, edges: FloatArray) -> Bins:
        """Between the given cycles, the last included. Empty bins are left out."""
        end = np.searchsorted(self.cycle, edges.max(), "right")
        rows = np.union1d(np.searchsorted(self.cycle, edges), end)
        count = np.diff(rows)
        cycle, value = np.diff(self._sums[:, rows]) / count
        return Bins(cycle, value, self.scatter[rows[:-1] + count // 2], count)

    @cached_property
    def _sums(self) -> FloatArray:
        return np.pad(np.cumsum([self.cycle, self.value], axis=1), ((0, 0), (1, 0)))


def stays_above(values: FloatArray, limit: float) -> int:
    """The row from which values stay above a limit, on balance, or their length if they never do.

    It is where the least-squares rising curve through them crosses the limit, so scatter cannot bring it forward.
    """
    return int(np.argmin(np.concatenate([[0], np.cumsum(values - limit)])))


def running_median(values: FloatArray) -> FloatArray:
    """The median of five, which passes steps and steady falls unchanged. The ends are repeated to fill it."""
    padded = np.pad(values, 2, mode="edge")
    a, b, middle, c, d = (padded[shift : shift + len(values)] for shift in range(5))
    low, high = np.maximum(np.minimum(a, b), np.minimum(c, d)), np.minimum(np.maximum(a, b), np.maximum(c, d))
    return np.clip(middle, np.minimum(low, high), np.maximum(low, high))


def _scatter(value: FloatArray) -> float:
    """The standard deviation from cycle to cycle, by second differences, which are blind to the trend."""
    every = len(value) // 1000 + 1
    bends = np.abs(value[:-2:every] - 2 * value[1:-1:every] + value[2::every])
    # A coarsely rounded log repeats its values, so that the median may be zero.
    usual = bends[bends <= max(5 * float(np.median(bends)), _LEAST_SPIKE / 2)]
    return max(float(np.sqrt(np.mean(usual**2) / 6)), _LEAST_SCATTER)


def _spikes(cycle: IntArray, value: FloatArray, limit: FloatArray) -> BoolArray:
    """Values that stand off from the running median, on a side to which their neighbours do not lead."""
    off = value - running_median(value)
    bend = np.pad(-np.diff(value, 2) / 2, 1)
    spike = (np.abs(off) > limit) & (bend * np.sign(off) > limit / 4)
    # Nothing follows the last cycle to confirm it. It may only go on with a fall, or end a gap in the log.
    falling = max(float(np.median(value[-6:-1])) - value[-2], 0)
    plunges = value[-3:-1].min() - value[-1] > limit[-1] + 3 * falling and falling < max(limit[-1] / 2, 0.02)
    spike[-1] = value[-1] - value[-4:-1].max() > limit[-1] or (plunges and cycle[-1] - cycle[-2] == 1)
    spike[-2] |= not spike[-1] and value[-2] < min(value[-3], value[-1]) - limit[-1]
    return spike


def _bursts(value: FloatArray, limit: FloatArray) -> BoolArray:
    """Runs of up to ten wild values, as at a restart. A steady fall lies between the medians on either side of it."""
    medians = running_median(running_median(value)[::5])
    low, high = (np.repeat(side(medians[:-1], medians[1:]), 5) for side in (np.minimum, np.maximum))
    inner = slice(10, max(len(low) - 10, 10))
    burst = np.zeros(len(value), dtype=bool)
    burst[inner] = np.maximum(low[inner] - value[inner], value[inner] - high[inner]) > limit[inner]
    return burst
