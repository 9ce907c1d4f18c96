"""Averages of columns in which some cycles have no value."""

import numpy as np

from strainfit.core.arrays import FloatArray


def known(values: FloatArray | None) -> FloatArray:
    return np.empty(0) if values is None else values[np.isfinite(values)]


def median(values: FloatArray | None) -> float:
    """NaN where no value is known."""
    present = known(values)
    return float(np.median(present)) if len(present) else np.nan


def scatter(values: FloatArray) -> float:
    """The standard deviation from one value to the next, untouched by a trend or a few outliers."""
    return median(np.abs(np.diff(values))) / 0.954 if len(values) > 1 else 0.0


def robust_mean(values: FloatArray | None) -> float:
    """The mean of the values within five robust standard deviations of their median; NaN where none is known."""
    present = known(values)
    if not len(present):
        return np.nan
    distance = np.abs(present - np.median(present))
    return float(np.mean(present[distance <= 5 * np.median(distance) / 0.6745]))


def median_of_groups(values: FloatArray, size: int) -> FloatArray:
    """The median of each `size` values in turn. The groups are counted from the end, which matters most."""
    size = max(min(size, len(values)), 1)
    return np.median(values[len(values) % size :].reshape(-1, size), axis=1)
