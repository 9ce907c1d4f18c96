"""Array operations on many spans of one array at once. A span runs from `first` to `last`, both included."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from strainfit.core.arrays import FloatArray, IntArray


def reduce_spans(operation: np.ufunc, values: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    bounds = np.column_stack([first, last + 1]).ravel()
    if len(bounds) and bounds[-1] == len(values):
        bounds = bounds[:-1]
    if len(bounds) and bounds.max() == len(values):
        values = np.append(values, 0.0)
    return operation.reduceat(values, bounds)[::2]


class Spans:
    """The indices of all the spans, end to end, for work that needs more than one reduction."""

    def __init__(self, first: IntArray, last: IntArray) -> None:
        self.lengths = last - first + 1
        self.offsets = np.cumsum(self.lengths) - self.lengths
        self.index = np.arange(self.lengths.sum()) + self.spread(first - self.offsets)

    def spread(self, per_span: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(per_span, self.lengths)

    def total(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(values, self.offsets)

    def argmax(self, values: FloatArray) -> IntArray:
        """The index in the whole array of each span's greatest value, or of its first value if it has a NaN."""
        below = values < self.spread(np.maximum.reduceat(values, self.offsets))
        found = np.flatnonzero(~below)
        return self.index[found[np.searchsorted(found, self.offsets)]]


def crossing(values: FloatArray, first: IntArray, last: IntArray, level: FloatArray, rising: bool) -> IntArray:
    """The sample just before each span passes its level, by bisection. Each span must have two samples."""
    low, high = first, last
    for _ in range(int(np.max(last - first - 1, initial=0)).bit_length()):
        middle = (low + high) >> 1
        before = values[middle] < level if rising else values[middle] > level
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return low
