"""From reversals to cycles. A cycle is a tensile peak and the valley after it; its loop runs from valley to valley."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.reduction.record.reversals import Reversals, StressScale
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.spans import Spans

# In one cycle the stress travels twice its range. Less is part of a cycle, and more is several cycles.
MIN_TRAVEL, MAX_TRAVEL = 1.4, 2.9
# At the end of a segment, the stress must turn back by this fraction of its range, which is more than noise does.
MIN_TURN = 0.06
# An extreme without a turn must come within this fraction of the range of the extreme of the adjacent cycle.
HEIGHT_TOLERANCE = 0.01
# A logger of turning points writes a whole cycle in up to this many samples.
MAX_TURNING_POINTS = 4
# A segment below this fraction of the stress range is from a broken specimen, so its travel means nothing.
MIN_LOADED_RANGE = 0.1
# A loop is closed if its ends differ by at most this fraction of the strain range, or by 2.5 steps of a ramp.
MAX_OPENING, MAX_OPENING_STEPS = 0.25, 2.5


@dataclass(frozen=True)
class CycleIndices:
    """For each cycle, the indices of the valley before it, its peak, its valley, and the next peak.

    `has_valley` is False where the log stops before the valley, and `closed` True where the whole loop was logged.
    """

    start: IntArray
    peak: IntArray
    valley: IntArray
    stop: IntArray
    has_valley: BoolArray
    closed: BoolArray

    def __len__(self) -> int:
        return len(self.peak)

    def __getitem__(self, keep: BoolArray | IntArray | slice) -> "CycleIndices":
        return CycleIndices(**{name: values[keep] for name, values in vars(self).items()})


class Segments:
    """The segments of a frame, which have no logging gap. An `isolated` one holds one cycle, from any phase.

    `continuing` says that the frame starts at a valley, within a segment whose earlier cycles are done.
    """

    def __init__(
        self, stress: FloatArray, starts: IntArray, reversals: Reversals, scale: StressScale, continuing: bool
    ) -> None:
        self.first, self.last = starts, np.append(starts[1:], len(stress)) - 1
        self.reversals, self.scale, self.continuing = reversals, scale, continuing
        value = reversals.value
        self.opening = np.searchsorted(reversals.segment, np.arange(len(starts)))
        self.closing = np.append(self.opening[1:], len(value)) - 1
        self.lead_in = np.abs(stress[self.first] - value[self.opening])
        self.lead_out = np.abs(stress[self.last] - value[self.closing])
        ranges = np.abs(np.diff(value, append=value[-1]))
        ranges[self.closing] = 0
        travel = np.add.reduceat(ranges, self.opening) + self.lead_in + self.lead_out
        span = np.maximum.reduceat(stress, starts) - np.minimum.reduceat(stress, starts)
        self.isolated = (travel <= MAX_TRAVEL * span) | (self.opening == self.closing)
        self.isolated[0] &= not continuing
        lengths = self.last - self.first + 1
        cut_short = (lengths > MAX_TURNING_POINTS) & (travel < MIN_TRAVEL * span)
        cut_short &= span > MIN_LOADED_RANGE * scale.range
        self.fragment = self.isolated & ((lengths < 2) | cut_short)

    def consecutive_cycles(self, undecided: int) -> CycleIndices:
        """The cycles of the segments that hold more than one, except in the last `undecided` reversals."""
        index, value, segment = self.reversals.index, self.reversals.value, self.reversals.segment
        real = self._real_reversals()
        is_peak = (value[:-1] > value[1:]) & real[:-1] & ~self.isolated[segment[:-1]]
        is_peak[self.closing[:-1]] = False
        is_peak[max(len(value) - undecided, self.opening[-1]) :] = False
        peak = np.flatnonzero(is_peak)
        own = segment[peak]
        after_valley = (peak > self.opening[own]) & real[peak - 1]
        following = index[np.minimum(peak + 2, len(index) - 1)]
        return CycleIndices(
            start=np.where(after_valley, index[peak - 1], self.first[own]),
            peak=index[peak],
            valley=index[peak + 1],
            stop=np.where(peak + 1 < self.closing[own], following, self.last[own]),
            has_valley=real[peak + 1],
            closed=after_valley & real[peak + 1],
        )

    def _real_reversals(self) -> BoolArray:
        """An extreme at the end of a segment counts if the stress turned there, or is as high as in the next cycle."""
        value = self.reversals.value
        real = np.ones(len(value), dtype=bool)
        several = self.closing - self.opening >= 2
        for ends, lead, inward in ((self.opening, self.lead_in, 1), (self.closing, self.lead_out, -1)):
            real[ends] = lead > MIN_TURN * self.scale.range
            ends = ends[several]
            height, usual = (np.abs(value[ends + step] - value[ends + inward]) for step in (0, 2 * inward))
            real[ends] |= height > usual - HEIGHT_TOLERANCE * self.scale.range
        real[0] |= self.continuing
        return real


def rotate(samples: Samples, first: IntArray, last: IntArray) -> tuple[Samples, CycleIndices]:
    """Join isolated cycles end to end. Each is wrapped round to run valley, peak, valley, peak like any other."""
    spans = Spans(first, last)
    stress = samples.stress[spans.index]
    peak, valley = spans.argmax(stress), spans.argmax(-stress)
    rise = (peak - valley) % spans.lengths
    wrapped = Spans(valley, valley + spans.lengths + rise)
    origin = wrapped.spread(first)
    closed = np.ones(len(first), dtype=bool)
    if samples.strain is not None:
        strain = samples.strain[spans.index]
        width = np.maximum.reduceat(strain, spans.offsets) - np.minimum.reduceat(strain, spans.offsets)
        opening = np.abs(samples.strain[last] - samples.strain[first])
        closed = opening <= np.maximum(MAX_OPENING, 2 * MAX_OPENING_STEPS / spans.lengths) * width
    start, end = wrapped.offsets, wrapped.offsets + spans.lengths
    cycles = CycleIndices(start, start + rise, end, end + rise, np.ones_like(closed), closed)
    return samples[origin + (wrapped.index - origin) % wrapped.spread(spans.lengths)], cycles
