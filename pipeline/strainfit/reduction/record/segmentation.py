"""From reversals to cycles. A cycle is a tensile peak and the valley after it; its loop runs from valley to valley."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.reduction.record.reversals import Reversals, Scale
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.spans import Spans

# The stress of one cycle travels twice its range.
_ONE_CYCLE = (1.4, 2.9)
_CLEAR_TURN = 0.06
_SAME_HEIGHT = 0.01
_NO_LOAD = 0.1
_CLOSED = 0.25


@dataclass(frozen=True)
class Cuts:
    """Indices of each cycle's opening valley, peak and valley, and of the peak that follows.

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

    def __getitem__(self, keep: BoolArray | IntArray | slice) -> "Cuts":
        return Cuts(**{name: values[keep] for name, values in vars(self).items()})


class Stretches:
    """The unbroken stretches of a frame. A `lone` one holds a single cycle, begun at any phase.

    `continuing` says that the frame opens at a valley, within a stretch whose earlier cycles are done.
    """

    def __init__(
        self, stress: FloatArray, starts: IntArray, reversals: Reversals, scale: Scale, continuing: bool
    ) -> None:
        self.first, self.last = starts, np.append(starts[1:], len(stress)) - 1
        self.reversals, self.scale, self.continuing = reversals, scale, continuing
        value = reversals.value
        self.opening = np.searchsorted(reversals.stretch, np.arange(len(starts)))
        self.closing = np.append(self.opening[1:], len(value)) - 1
        self.lead_in = np.abs(stress[self.first] - value[self.opening])
        self.lead_out = np.abs(stress[self.last] - value[self.closing])
        ranges = np.abs(np.diff(value, append=value[-1]))
        ranges[self.closing] = 0
        travel = np.add.reduceat(ranges, self.opening) + self.lead_in + self.lead_out
        span = np.maximum.reduceat(stress, starts) - np.minimum.reduceat(stress, starts)
        self.lone = (travel <= _ONE_CYCLE[1] * span) | (self.opening == self.closing)
        self.lone[0] &= not continuing
        lengths = self.last - self.first + 1
        # A logger of turning points writes a whole cycle as two samples, and a broken specimen hardly travels at all.
        cut_short = (lengths > 4) & (travel < _ONE_CYCLE[0] * span) & (span > _NO_LOAD * scale.range)
        self.fragment = self.lone & ((lengths < 2) | cut_short)

    def running_cycles(self, ended: bool) -> Cuts:
        """The cycles of the stretches that hold several. Until the record has `ended`, the newest are left out."""
        index, value, stretch = self.reversals.index, self.reversals.value, self.reversals.stretch
        real = self._real_reversals()
        is_peak = (value[:-1] > value[1:]) & real[:-1] & ~self.lone[stretch[:-1]]
        is_peak[self.closing[:-1]] = False
        if not ended:
            is_peak[max(len(value) - 3, self.opening[-1]) :] = False
        peak = np.flatnonzero(is_peak)
        own = stretch[peak]
        after_valley = (peak > self.opening[own]) & real[peak - 1]
        following = index[np.minimum(peak + 2, len(index) - 1)]
        return Cuts(
            start=np.where(after_valley, index[peak - 1], self.first[own]),
            peak=index[peak],
            valley=index[peak + 1],
            stop=np.where(peak + 1 < self.closing[own], following, self.last[own]),
            has_valley=real[peak + 1],
            closed=after_valley & real[peak + 1],
        )

    def _real_reversals(self) -> BoolArray:
        """An extreme at the end of a stretch counts if the stress turned there, or is as high as in the next cycle."""
        value = self.reversals.value
        real = np.ones(len(value), dtype=bool)
        several = self.closing - self.opening >= 2
        for ends, lead, inward in ((self.opening, self.lead_in, 1), (self.closing, self.lead_out, -1)):
            real[ends] = lead > _CLEAR_TURN * self.scale.range
            ends = ends[several]
            reach, usual = (np.abs(value[ends + step] - value[ends + inward]) for step in (0, 2 * inward))
            real[ends] |= reach > usual - _SAME_HEIGHT * self.scale.range
        real[0] |= self.continuing
        return real


def rotate(samples: Samples, first: IntArray, last: IntArray) -> tuple[Samples, Cuts]:
    """Lone cycles laid end to end, each wrapped round so that it runs valley, peak, valley, peak like any other."""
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
        closed = np.abs(samples.strain[last] - samples.strain[first]) <= np.maximum(_CLOSED, 5 / spans.lengths) * width
    start = wrapped.offsets
    cuts = Cuts(start, start + rise, start + spans.lengths, start + spans.lengths + rise, np.ones_like(closed), closed)
    return samples[origin + (wrapped.index - origin) % wrapped.spread(spans.lengths)], cuts
