"""Groups specimens into test levels by their amplitude."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import IntArray, floats

# A controller holds a strain amplitude to within 1 or 2 %, and planned levels are further apart than this fraction.
SAME_LEVEL = 0.04


def level_labels(values: ArrayLike, tolerance: float = SAME_LEVEL) -> IntArray:
    """The level of each positive value, numbered upwards from 0. No level is wider than the fraction `tolerance`.

    The sorted values are split at their widest gap until every part is narrow enough (divisive clustering). A series
    of small steps therefore does not merge into one level.
    """
    logarithms = np.log(floats(values))
    order = np.argsort(logarithms, kind="stable")
    ascending = logarithms[order]
    starts_level = np.zeros(len(order), dtype=np.int64)
    runs = [(0, len(order))] if len(order) else []
    while runs:
        first, end = runs.pop()
        if ascending[end - 1] - ascending[first] > np.log1p(tolerance):
            cut = first + 1 + int(np.argmax(np.diff(ascending[first:end])))
            starts_level[cut] = 1
            runs += [(first, cut), (cut, end)]
    labels = np.empty_like(starts_level)
    labels[order] = np.cumsum(starts_level)
    return labels


def count_levels(values: ArrayLike, tolerance: float = SAME_LEVEL) -> int:
    return int(level_labels(values, tolerance).max(initial=-1)) + 1
