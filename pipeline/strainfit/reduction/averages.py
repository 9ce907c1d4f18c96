"""Averages of columns in which some cycles have no value."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray

# The median size of a standard normal variable.
MEDIAN_OF_NORMAL = 0.6745


def known(values: FloatArray | None) -> FloatArray:
    return np.empty(0) if values is None else values[np.isfinite(values)]


def probe(count: int, limit: int = 2048) -> IntArray:
    """Up to `limit` indices below `count`. They step by the golden ratio, which no cycle's period can lock on to."""
    if count <= limit:
        return np.arange(max(count, 0))
    return (np.arange(limit) * (count * (np.sqrt(5) - 1) / 2)).astype(np.int64) % count


def quantile(values: FloatArray, share: float) -> float:
    """The nearest order statistic, which costs a tenth of numpy's general quantile on a small array."""
    rank = round(share * (len(values) - 1))
    return float(np.partition(values, rank)[rank])


def median(values: FloatArray | None) -> float:
    """NaN where no value is known. Of a long column only a probe is looked at."""
    present = known(values)
    if not len(present):
        return np.nan
    present = present[probe(len(present))]
    present.sort()
    return float(present[len(present) // 2] + present[(len(present) - 1) // 2]) / 2


def scatter(values: FloatArray) -> float:
    """The standard deviation from one value to the next, untouched by a trend or a few outliers."""
    index = probe(len(values) - 1)
    return median(np.abs(values[index + 1] - values[index])) / (np.sqrt(2) * MEDIAN_OF_NORMAL) if len(index) else 0.0


def robust_mean(values: FloatArray | None) -> float:
    """The mean of the values within five robust standard deviations of their median; NaN where none is known."""
    present = known(values)
    if not len(present):
        return np.nan
    distance = np.abs(present - median(present))
    return float(np.mean(present[distance <= 5 * median(distance) / MEDIAN_OF_NORMAL]))


def median_of_groups(values: FloatArray, size: int, most: int = 2000) -> FloatArray:
    """The median of each `size` values in turn, or of the `most` groups that are spread evenly from end to end."""
    size = max(min(size, len(values)), 1)
    first = np.linspace(0, len(values) - size, min(len(values) // size, most)).astype(np.int64)
    return np.median(values[first[:, None] + np.arange(size)], axis=1)
