"""The geometry of a measured strain path: where it turns, and which samples carry its shape."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray


def reversals(strain: FloatArray, gate: float) -> IntArray:
    """The samples at which the strain turns, and then goes back by more than `gate` of its range."""
    values, least = strain.tolist(), gate * float(np.ptp(strain))
    turns: list[int] = []
    extreme, direction = 0, 0.0
    for index, value in enumerate(values):
        change = value - values[extreme]
        if change * direction > 0:
            extreme = index
        elif abs(change) > least:
            turns += [extreme] if direction else []
            extreme, direction = index, change
    return np.array(turns, dtype=np.int64)


def directions(strain: FloatArray) -> FloatArray:
    """+1 for each sample on a rising branch of a loop and −1 on a falling one, wherever the loop begins."""
    # A logged loop is closed, so going round it thrice shows even a reversal that lies at its very start or end.
    around = np.tile(strain, 3)
    turns = reversals(around, 0.4)
    ahead = np.minimum(np.searchsorted(turns, len(strain) + np.arange(len(strain))), len(turns) - 1)
    return np.where(around[turns[ahead]] > (strain.max() + strain.min()) / 2, 1.0, -1.0)


def spread(strain: FloatArray, stress: FloatArray, count: int) -> IntArray:
    """About `count` samples. Half go by the length of the curve, so that a quickly passed stretch still counts."""
    if len(strain) <= count:
        return np.arange(len(strain))
    steps = np.hypot(np.diff(strain) / np.ptp(strain), np.diff(stress) / np.ptp(stress))
    along = np.concatenate([[0.0], np.cumsum(steps + steps.mean())])
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)).clip(max=len(strain) - 1))
