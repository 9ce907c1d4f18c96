"""Whole loops, stored during the pass over a record, when it is not yet known which will be the stable ones."""

from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.record.samples import Samples

# Most hardening is in the first cycles, so all are kept. Later, the spacing is this fraction of the cycle count.
FIRST_CYCLES, SPACING = 200, 0.02
# This is enough to draw a loop or to fit a model to it, and it bounds the memory.
MAX_LOOP_POINTS = 1500


@dataclass
class LoopStore:
    """`loops` are keyed by the position of their peak. `seen` counts the cycles, and `due` is the next to keep.

    `ends` holds the part of the record before the first loop, such as a first loading in compression, and the rise
    after the last loop.
    """

    loops: dict[int, Samples] = field(default_factory=dict)
    seen: int = 0
    due: int = 0
    ends: list[Samples] = field(default_factory=list)

    def offer_ends(self, samples: Samples, first: int, last: int | None) -> None:
        """Call it before `offer`. The loops begin at sample `first`, and end at `last` if the record has ended."""
        ends = [] if self.seen else [samples[: first + 1]]
        if last is not None and self.seen < FIRST_CYCLES:
            ends.append(samples[last : last + int(np.argmax(samples.stress[last:])) + 1])
        self.ends += [end[outline(end.strain, end.stress, MAX_LOOP_POINTS)] for end in ends if len(end) > 1]

    def offer(self, samples: Samples, first: IntArray, last: IntArray, position: FloatArray) -> None:
        while samples.strain is not None and self.due < self.seen + len(first):
            row = self.due - self.seen
            loop = samples[first[row] : last[row] + 1]
            self.loops[int(position[row])] = loop[outline(loop.strain, loop.stress, MAX_LOOP_POINTS)]
            self.due += 1 if self.due < FIRST_CYCLES else int(SPACING * self.due)
        self.seen += len(first)
        self.due = max(self.due, self.seen)


def outline(strain: FloatArray | None, stress: FloatArray, points: int) -> IntArray:
    """The indices of about `points` samples that are evenly spread along the path, with its ends and its extremes."""
    if len(stress) <= points:
        return np.arange(len(stress))
    channels = [np.where(np.isnan(values), 0, values) for values in (strain, stress) if values is not None]
    lengths = [np.abs(values[1:] - values[:-1]) / (values.max() - values.min() or 1) for values in channels]
    path = np.append(0, np.cumsum(np.sum(lengths, axis=0)))
    even = np.searchsorted(path, np.linspace(0, path[-1], points, endpoint=False))
    extremes = [find(values) for values in channels for find in (np.argmax, np.argmin)]
    return np.unique(np.concatenate([even, extremes, [len(stress) - 1]]))
