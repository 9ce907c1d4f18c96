"""Repairs to single samples: missing values, spikes and slips of the counter."""

from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import MEDIAN_OF_NORMAL, median, probe, quantile
from strainfit.reduction.record.samples import Samples

# A repair looks this far to each side, so the last samples of a frame wait for the next one.
MARGIN = 6
_LONGEST_BRIDGE = 3
_WIDEST_SPIKE = 3
_LEAST_SPIKE = 0.02
_LARGE_SPIKE = 0.2
_SPIKES_REMEMBERED = 100_000


def noise_level(values: FloatArray) -> float:
    """The standard deviation of white noise, from fourth differences, which a smooth signal leaves near zero."""
    index = probe(len(values) - 4)
    differences = np.abs(values[index[:, None] + np.arange(5)] @ np.array([1.0, -4, 6, -4, 1]))
    return float(np.nan_to_num(median(differences) / MEDIAN_OF_NORMAL / np.sqrt(70)))


@dataclass
class SpikeFilter:
    """Bridges samples that leap from the signal and straight back, in one channel."""

    noise: float = 0.0
    span: float = 0.0
    usual_step: float = 0.0
    heights: list[float] = field(default_factory=list)

    def repair(self, values: FloatArray, counter: FloatArray | None) -> None:
        """Mend `values` in place. A turning point is no spike: its neighbours move about as fast as it does."""
        index = probe(len(values) - 1)
        seen, usual = values[index], np.abs(values[index + 1] - values[index])
        seen, usual = seen[np.isfinite(usual)], usual[np.isfinite(usual)]
        if len(seen) < 2 * MARGIN:
            return
        self.noise, self.usual_step = noise_level(values), quantile(usual, 0.5)
        self.span = max(self.span, quantile(seen, 0.99) - quantile(seen, 0.01))
        least = max(_LEAST_SPIKE * self.span, 6 * self.noise)
        steps = np.diff(values)
        steepest = max(np.fmax.reduce(steps), -np.fmin.reduce(steps))
        lowest_spike = least + 1.5 * self.usual_step
        if steepest <= lowest_spike:
            return
        # The two steps of a spike multiply to at least three quarters of its height squared.
        self._bridge(values, counter, np.flatnonzero(steps[:-1] * steps[1:] < -0.75 * lowest_spike**2) + 1, 1, least)
        leap = max(least, 2.5 * quantile(usual, 0.97))
        if steepest > leap:
            leaps = np.flatnonzero(np.abs(steps) > leap) + 1
            for width in range(2, _WIDEST_SPIKE + 1):
                self._bridge(values, counter, leaps, width, leap)

    def _bridge(
        self, values: FloatArray, counter: FloatArray | None, first: IntArray, width: int, least: float
    ) -> None:
        first = first[(first >= 2) & (first + width + 1 < len(values))]
        before, after = values[first - 1], values[first + width]
        height = np.abs(values[first] - (before + after) / 2)
        if width > 1:
            height = np.minimum(height, np.abs(values[first + width - 1] - (before + after) / 2))
        beside = np.maximum(np.abs(before - values[first - 2]), np.abs(values[first + width + 1] - after))
        spike = (height > least + (width + 0.5) * np.maximum(beside, self.usual_step)) & (
            height > np.abs(after - before)
        )
        first, before, after, height = first[spike], before[spike], after[spike], height[spike]
        if counter is not None:
            # Where the log skips cycles, the signal does leap.
            spike = ~(np.abs(counter[first + width] - counter[first - 1]) > 1)
            first, before, after, height = first[spike], before[spike], after[spike], height[spike]
        for step in range(width):
            values[first + step] = before + (after - before) * (step + 1) / (width + 1)
        self.heights += height[: max(_SPIKES_REMEMBERED - len(self.heights), 0)].tolist()

    def notices(self, channel: str) -> list[Notice]:
        # What counted as a spike while the machine stood still is only noise beside the range of the test.
        count = sum(height > _LEAST_SPIKE * self.span for height in self.heights)
        if not count:
            return []
        message = (
            f"{count} spike{'s' if count > 1 else ''} in the {channel}, of up to {_WIDEST_SPIKE} samples each, "
            f"{'were' if count > 1 else 'was'} replaced by a line between the neighbouring samples."
        )
        large = max(self.heights) > _LARGE_SPIKE * self.span
        return [Notice(code=f"{channel}_spikes_removed", message=message, severity="caution" if large else "note")]


@dataclass
class Cleaner:
    """Repairs each frame of a record, and counts what it did."""

    stress: SpikeFilter = field(default_factory=SpikeFilter)
    strain: SpikeFilter = field(default_factory=SpikeFilter)
    without_stress: int = 0
    bridged_strain: int = 0
    counter_slips: int = 0

    def clean(self, samples: Samples, new: int) -> Samples:
        """Repair the samples from index `new` on, in place where that is possible."""
        if not np.isfinite(samples.stress[new:].sum()):
            present = np.isfinite(samples.stress)
            self.without_stress += int(np.count_nonzero(~present))
            samples = samples[present]
        recent = samples[max(new - 2 * MARGIN, 0) :]
        self.stress.repair(recent.stress, recent.cycle)
        if recent.strain is not None:
            self.bridged_strain += _bridge_missing(recent.strain)
            self.strain.repair(recent.strain, recent.cycle)
        if recent.time is not None:
            _bridge_missing(recent.time)
        if recent.cycle is not None:
            _carry_forward(recent.cycle)
            self.counter_slips += _remedy_slips(recent.cycle)
        return samples

    def notices(self) -> list[Notice]:
        repairs = [
            ("missing_stress", self.without_stress, "Samples without a stress were left out"),
            ("missing_strain", self.bridged_strain, "Missing strains were filled in from their neighbours"),
            ("counter_slips", self.counter_slips, "Single wrong values of the cycle counter were ignored"),
        ]
        counted = [Notice(code=code, message=f"{what} ({count}).") for code, count, what in repairs if count]
        return [*counted, *self.stress.notices("stress"), *self.strain.notices("strain")]


def _bridge_missing(values: FloatArray) -> int:
    """Interpolate across short runs of missing values, and leave long ones missing."""
    if np.isfinite(values.sum()):
        return 0
    present = np.isfinite(values)
    values[~present] = np.nan
    known, missing = np.flatnonzero(present), np.flatnonzero(~present)
    if len(known) < 2:
        return 0
    missing = missing[(missing > known[0]) & (missing < known[-1])]
    following = np.searchsorted(known, missing)
    missing = missing[known[following] - known[following - 1] <= _LONGEST_BRIDGE + 1]
    values[missing] = np.interp(missing, known, values[known])
    return len(missing)


def _carry_forward(counter: FloatArray) -> None:
    """Some loggers write the counter only where it changes."""
    if not np.isfinite(counter.sum()):
        counter[np.isinf(counter)] = np.nan
        counter[:] = counter[np.maximum.accumulate(np.where(np.isnan(counter), 0, np.arange(len(counter))))]


def _remedy_slips(counter: FloatArray) -> int:
    ticks = np.flatnonzero(counter[1:] != counter[:-1]) + 1
    lone = ticks[:-1][np.diff(ticks) == 1]
    lone = lone[counter[lone - 1] == counter[lone + 1]]
    counter[lone] = counter[lone - 1]
    return len(lone)
