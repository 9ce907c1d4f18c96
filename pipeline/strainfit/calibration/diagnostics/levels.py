"""Which specimens were tested at the same level."""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import IntArray, floats

# A controller holds a strain amplitude to a per cent or two, and planned levels lie further apart than this.
SAME_LEVEL = 0.04


def level_labels(values: ArrayLike, tolerance: float = SAME_LEVEL) -> IntArray:
    """Number the levels of positive values from 0 upwards. No level spans more than `tolerance`.

    A run of values is cut at its widest gap until it is narrow enough, so that close steps do not chain into one level.
    """
    logarithms = np.log(floats(values))
    order = np.argsort(logarithms, kind="stable")
    rising = logarithms[order]
    starts_level = np.zeros(len(order), dtype=np.int64)
    runs = [(0, len(order))] if len(order) else []
    while runs:
        first, end = runs.pop()
        if rising[end - 1] - rising[first] > np.log1p(tolerance):
            cut = first + 1 + int(np.argmax(np.diff(rising[first:end])))
            starts_level[cut] = 1
            runs += [(first, cut), (cut, end)]
    labels = np.empty_like(starts_level)
    labels[order] = np.cumsum(starts_level)
    return labels


def count_levels(values: ArrayLike, tolerance: float = SAME_LEVEL) -> int:
    return int(level_labels(values, tolerance).max(initial=-1)) + 1
