"""The reversals and directions of a measured strain path, and the selection of samples that keep its shape."""

from typing import TypeVar

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray

Item = TypeVar("Item")

# A reversal counts only if the signal then goes back by this fraction of its range, so that noise gives none. The
# larger gates are for constant amplitude, where every branch covers nearly the whole range.
FINE_GATE, DEFAULT_GATE, CYCLE_GATE, TIP_GATE = 0.05, 0.1, 0.25, 0.4


def reversals(strain: FloatArray, gate: float = DEFAULT_GATE) -> IntArray:
    """The indices of the peaks and valleys after which the strain goes back by more than `gate` times its range."""
    values, min_change = strain.tolist(), gate * float(np.ptp(strain))
    turns: list[int] = []
    extreme, direction = 0, 0.0
    for index, value in enumerate(values):
        change = value - values[extreme]
        if change * direction > 0:
            extreme = index
        elif abs(change) > min_change:
            turns += [extreme] if direction else []
            extreme, direction = index, change
    return np.array(turns, dtype=np.int64)


def directions(strain: FloatArray) -> FloatArray:
    """+1 for each sample on a rising branch of a loop and −1 on a falling one, wherever the loop begins and ends."""
    height = 2 * (strain - strain.min()) / np.ptp(strain) - 1
    outer = np.sign(height) * (np.abs(height) > 1 - 2 * CYCLE_GATE)
    runs = np.split(np.arange(len(strain)), np.flatnonzero(np.diff(outer)) + 1)
    tips = np.array([run[np.argmax(np.abs(height[run]))] for run in runs])
    tips = tips[(np.abs(height[tips]) > 1 - 2 * FINE_GATE) & (tips > 0)]  # the loop may begin just after a tip
    # A sample moves towards the next tip, or else away from the last one.
    towards = np.sign(np.append(height[tips], -height[tips[-1]]))
    return towards[np.searchsorted(tips, np.arange(len(strain)))]


def monotonic_samples(strain: FloatArray, stress: FloatArray, direction: FloatArray) -> IntArray:
    """The samples of a loop, without those of partial unloadings, in which both strain and stress go back."""
    kept = []
    for branch in np.split(np.arange(len(strain)), np.flatnonzero(np.diff(direction)) + 1):
        lags = []
        for values in (strain, stress):
            forward = (direction * values)[branch] / np.ptp(values)
            lags.append(np.maximum.accumulate(forward) - forward)
        unloads = np.any((lags[0] > FINE_GATE) & (lags[1] > CYCLE_GATE))
        kept.append(branch[lags[0] == 0] if unloads else branch)
    return np.concatenate(kept)


def loop_widths(strain: FloatArray, stress: FloatArray) -> FloatArray:
    """The area of each cycle, closed by a straight line, divided by the stress range of the whole path.

    This mean width in plastic strain needs no modulus, and noise cancels in it. It is negative if the loop runs
    anticlockwise.
    """
    tips = np.array([0, *reversals(stress, CYCLE_GATE), len(stress) - 1])
    first, last = (tips[:-2], tips[2:]) if len(tips) > 4 else (tips[:1], tips[-1:])
    work = np.append(0, np.cumsum((stress[1:] + stress[:-1]) * np.diff(strain)))
    chord = (stress[last] + stress[first]) * (strain[last] - strain[first])
    return (work[last] - work[first] - chord) / 2 / np.ptp(stress)


def return_distance(strain: FloatArray, stress: FloatArray) -> float:
    """How near the path comes to its start at the end of its first cycle, in fractions of the two ranges."""
    points = np.array([(values - values[0]) / np.ptp(values) for values in (strain, stress)])
    turns = reversals(strain, TIP_GATE)
    if not len(turns):
        return np.inf
    # The start may lie just before a tip, so the search begins at the tip that is further from it.
    away = turns[np.argmax(np.abs(points[0, turns[:2]]))]
    later = turns[turns > away]
    points = points[:, away : later[1] + 1 if len(later) > 1 else None]
    # A logged loop may end one step before its first sample.
    points = np.column_stack([points, 2 * points[:, -1] - points[:, -2]])
    start, step = points[:, :-1], np.diff(points)
    along = np.clip(-(start * step).sum(axis=0) / np.maximum((step**2).sum(axis=0), 1e-30), 0, 1)
    return float(np.hypot(*(start + along * step)).min())


def thin_samples(strain: FloatArray, stress: FloatArray, count: int) -> IntArray:
    """About `count` indices, spaced half by sample number and half by arc length, so that fast parts are kept too."""
    if len(strain) <= count:
        return np.arange(len(strain))
    steps = np.hypot(np.diff(strain) / np.ptp(strain), np.diff(stress) / np.ptp(stress))
    distance = np.concatenate([[0.0], np.cumsum(steps + steps.mean())])
    return np.unique(np.searchsorted(distance, np.linspace(0, distance[-1], count)).clip(max=len(strain) - 1))


def evenly_spaced(items: list[Item], count: int) -> list[Item]:
    """At most `count` items, including the first and the last."""
    indices = np.linspace(0, len(items) - 1, min(len(items), count)).round().astype(int)
    return [items[index] for index in np.unique(indices)]
