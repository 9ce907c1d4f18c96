"""Repairs of single samples: missing values, spikes, and wrong values of the cycle counter."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import counted
from strainfit.reduction.averages import MAD_OF_NORMAL, median, quantile, subsample
from strainfit.reduction.messages import count_notices
from strainfit.reduction.record.samples import Samples

# A repair looks this many samples to each side, so the last samples of a frame wait for the next frame.
MARGIN = 6
# A straight line across more samples than this could cut off the tip of a loop.
MAX_INTERPOLATED = 3
# A spike exceeds both this fraction of the channel's range and this many standard deviations of its noise.
MIN_SPIKE_FRACTION, MIN_SPIKE_SIGMAS = 0.02, 6
# A spike of several samples starts with a step of this many times the signal's steep steps (this quantile of them).
MIN_STEP_RATIO, STEEP_QUANTILE = 2.5, 0.97
# A spike above this fraction of the range may have been a real overload, so its removal is a caution.
LARGE_SPIKE_FRACTION = 0.2
_MAX_STORED_SPIKES = 100_000


def noise_level(values: FloatArray) -> float:
    """The standard deviation σ of white noise, from the fourth differences, whose variance is 70·σ².

    The fourth differences of a smooth signal are near zero.
    """
    index = subsample(len(values) - 4)
    differences = np.abs(values[index[:, None] + np.arange(5)] @ np.array([1.0, -4, 6, -4, 1]))
    return float(np.nan_to_num(median(differences) / MAD_OF_NORMAL / np.sqrt(70)))


@dataclass
class SpikeFilter:
    """Interpolates across samples of one channel that jump away from the signal and straight back."""

    noise: float = 0.0
    range: float = 0.0
    usual_step: float = 0.0
    heights: list[float] = field(default_factory=list)

    def repair(self, values: FloatArray, counter: FloatArray | None) -> None:
        """Repair `values` in place. A reversal is not a spike, because its neighbours move about as fast as it does."""
        index = subsample(len(values) - 1)
        levels, sizes = values[index], np.abs(values[index + 1] - values[index])
        levels, sizes = levels[np.isfinite(sizes)], sizes[np.isfinite(sizes)]
        if len(levels) < 2 * MARGIN:
            return
        self.noise, self.usual_step = noise_level(values), quantile(sizes, 0.5)
        self.range = max(self.range, quantile(levels, 0.99) - quantile(levels, 0.01))
        floor = max(MIN_SPIKE_FRACTION * self.range, MIN_SPIKE_SIGMAS * self.noise)
        steps = np.diff(values)
        steepest, min_height = max(np.fmax.reduce(steps), -np.fmin.reduce(steps)), floor + 1.5 * self.usual_step
        if steepest <= min_height:
            return
        # The product of the two steps of a spike is at least three quarters of its height squared.
        self._remove(values, counter, np.flatnonzero(steps[:-1] * steps[1:] < -0.75 * min_height**2) + 1, 1, floor)
        if steepest > (min_jump := max(floor, MIN_STEP_RATIO * quantile(sizes, STEEP_QUANTILE))):
            jumps = np.flatnonzero(np.abs(steps) > min_jump) + 1
            for width in range(2, MAX_INTERPOLATED + 1):
                self._remove(values, counter, jumps, width, min_jump)

    def _remove(
        self, values: FloatArray, counter: FloatArray | None, first: IntArray, width: int, floor: float
    ) -> None:
        """Remove the spikes among candidates of `width` samples. A spike exceeds `floor` + (width + 0.5) steps."""
        first = first[(first >= 2) & (first + width + 1 < len(values))]
        before, after = values[first - 1], values[first + width]
        height = np.minimum(*(np.abs(values[end] - (before + after) / 2) for end in (first, first + width - 1)))
        step = np.maximum(np.abs(before - values[first - 2]), np.abs(values[first + width + 1] - after))
        spike = height > floor + (width + 0.5) * np.maximum(step, self.usual_step)
        spike &= height > np.abs(after - before)
        if counter is not None:
            # Where the log skips cycles, a jump of the signal is real.
            spike &= ~(np.abs(counter[first + width] - counter[first - 1]) > 1)
        first, before, after, height = first[spike], before[spike], after[spike], height[spike]
        for offset in range(width):
            values[first + offset] = before + (after - before) * (offset + 1) / (width + 1)
        self.heights += height[: max(_MAX_STORED_SPIKES - len(self.heights), 0)].tolist()

    def notices(self, warning: WarningType, channel: str) -> Iterator[Notice]:
        # A spike from before the test started is only noise, compared with the range of the test.
        if count := sum(height > MIN_SPIKE_FRACTION * self.range for height in self.heights):
            yield warning.notice(
                f"Spikes in the {channel} of up to {MAX_INTERPOLATED} samples were replaced by linear interpolation "
                f"({counted(count, 'spike')}).",
                "caution" if max(self.heights) > LARGE_SPIKE_FRACTION * self.range else "note",
            )


@dataclass
class Cleaner:
    """Repairs each frame of a record, and counts the repairs."""

    stress: SpikeFilter = field(default_factory=SpikeFilter)
    strain: SpikeFilter = field(default_factory=SpikeFilter)
    missing_stresses: int = 0
    missing_strains: int = 0
    counter_outliers: int = 0

    def clean(self, samples: Samples, new: int) -> Samples:
        """Repair the samples from index `new` on, in place where that is possible."""
        if not np.isfinite(samples.stress[new:].sum()):
            present = np.isfinite(samples.stress)
            self.missing_stresses += int(np.count_nonzero(~present))
            samples = samples[present]
        recent = samples[max(new - 2 * MARGIN, 0) :]
        self.stress.repair(recent.stress, recent.cycle)
        if recent.strain is not None:
            self.missing_strains += _interpolate_missing(recent.strain)
            self.strain.repair(recent.strain, recent.cycle)
        if recent.time is not None:
            _interpolate_missing(recent.time)
        if recent.cycle is not None:
            self.counter_outliers += _repair_counter(recent.cycle)
        return samples

    def notices(self) -> Iterator[Notice]:
        yield from count_notices(codes.MISSING_STRESS, self.missing_stresses, "sample")
        yield from count_notices(codes.MISSING_STRAIN, self.missing_strains, "sample")
        yield from count_notices(codes.COUNTER_SLIPS, self.counter_outliers, "value")
        yield from self.stress.notices(codes.STRESS_SPIKES_REMOVED, "stress")
        yield from self.strain.notices(codes.STRAIN_SPIKES_REMOVED, "strain")


def _interpolate_missing(values: FloatArray) -> int:
    """Interpolate in place across short runs of missing values, and return how many were filled in."""
    if np.isfinite(values.sum()):
        return 0
    present, missing = np.flatnonzero(np.isfinite(values)), np.flatnonzero(~np.isfinite(values))
    values[missing] = np.nan
    if len(present) < 2:
        return 0
    missing = missing[(missing > present[0]) & (missing < present[-1])]
    following = np.searchsorted(present, missing)
    missing = missing[present[following] - present[following - 1] <= MAX_INTERPOLATED + 1]
    values[missing] = np.interp(missing, present, values[present])
    return len(missing)


def _repair_counter(counter: FloatArray) -> int:
    """Fill in missing values and replace single wrong ones, in place. Return the number of wrong values."""
    # Some loggers write the counter only where it changes.
    if not np.isfinite(counter.sum()):
        counter[np.isinf(counter)] = np.nan
        counter[:] = counter[np.maximum.accumulate(np.where(np.isnan(counter), 0, np.arange(len(counter))))]
    ticks = np.flatnonzero(counter[1:] != counter[:-1]) + 1
    outliers = ticks[:-1][np.diff(ticks) == 1]
    outliers = outliers[counter[outliers - 1] == counter[outliers + 1]]
    counter[outliers] = counter[outliers - 1]
    return len(outliers)
