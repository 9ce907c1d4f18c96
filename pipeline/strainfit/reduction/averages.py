"""Statistics that are robust to noise, outliers and missing values."""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray

# The median absolute deviation (MAD) of a standard normal variable.
MAD_OF_NORMAL = 0.6745
# Normal noise exceeds this many standard deviations in only 0.3 % of its values, so a larger difference is real.
NOISE_SIGMAS = 3
# Normal noise practically never exceeds this many standard deviations, so a value beyond them is an outlier.
OUTLIER_SIGMAS = 5


def drop_missing(values: FloatArray | None) -> FloatArray:
    return np.empty(0) if values is None else values[np.isfinite(values)]


def subsample(count: int, limit: int = 2048) -> IntArray:
    """Up to `limit` indices below `count`. They step by the golden ratio, which avoids aliasing with any cycle."""
    if count <= limit:
        return np.arange(max(count, 0))
    return (np.arange(limit) * (count * (np.sqrt(5) - 1) / 2)).astype(np.int64) % count


def quantile(values: FloatArray, probability: float) -> float:
    """The nearest order statistic. On a small array it is much faster than numpy's general quantile."""
    rank = round(probability * (len(values) - 1))
    return float(np.partition(values, rank)[rank])


def median(values: FloatArray | None) -> float:
    """The median, or NaN if there is no value. A long column is subsampled."""
    present = drop_missing(values)
    present = np.sort(present[subsample(len(present))])
    return float(present[len(present) // 2] + present[(len(present) - 1) // 2]) / 2 if len(present) else np.nan


def scatter(values: FloatArray) -> float:
    """The standard deviation from successive differences: s = median|x[i+1] − x[i]| / (√2·0.6745).

    Neither a trend nor a few outliers affect it.
    """
    index = subsample(len(values) - 1)
    return median(np.abs(values[index + 1] - values[index])) / (np.sqrt(2) * MAD_OF_NORMAL) if len(index) else 0.0


def robust_mean(values: FloatArray | None) -> float:
    """The mean without outliers (Hampel's rule: the distance from the median in MADs), or NaN if there is no value."""
    present = drop_missing(values)
    if not len(present):
        return np.nan
    distance = np.abs(present - median(present))
    return float(np.mean(present[distance <= OUTLIER_SIGMAS * median(distance) / MAD_OF_NORMAL]))


def median_of_groups(values: FloatArray, size: int, max_groups: int = 2000) -> FloatArray:
    """The medians of groups of `size` consecutive values. The groups are spread evenly from end to end."""
    size = max(min(size, len(values)), 1)
    first = np.linspace(0, len(values) - size, min(len(values) // size, max_groups)).astype(np.int64)
    return np.median(values[first[:, None] + np.arange(size)], axis=1)


def rises(is_low: BoolArray, is_high: BoolArray) -> IntArray:
    """The indices at which a signal becomes high after it was low. Values in between, such as noise, do not count."""
    outer = np.flatnonzero(is_low | is_high)
    return outer[1:][is_high[outer[1:]] & ~is_high[outer[:-1]]]
