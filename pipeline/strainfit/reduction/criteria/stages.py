"""The stages of a test. In each, the machine keeps the controlled strain or load between the same limits.

A change of the mean or of the amplitude moves the stress peaks as a crack does, so no trend can span two stages.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.reduction.averages import scatter
from strainfit.reduction.criteria.onset import SKIPPED_FRACTION
from strainfit.reduction.criteria.series import MIN_CYCLES, running_median
from strainfit.reduction.model import Control
from strainfit.reduction.table import CycleTable

# A limit has changed if it moves by this fraction of the amplitude, and by this many standard deviations.
MIN_LIMIT_CHANGE, MIN_CHANGE_SCATTERS = 0.03, 5.0
# Sampling cuts up to 2 / (samples per cycle) of the amplitude off a tip, and that loss can drift. This has a margin.
MAX_SAMPLING_LOSS = 2.5
# A crack disturbs the control, so only this larger change ends a stage in which the specimen has cracked.
MIN_CHANGE_AFTER_CRACK = 0.1
# The change began where the limit last lay within this fraction of that threshold.
START_FRACTION = 0.2
# A movement that takes more than this fraction of the test is a drift, which the trend can follow.
MAX_CHANGE_DURATION = 0.25
# The other channel follows a real change by at least this fraction of its amplitude.
MIN_RESPONSE = 0.005
# Relative to their amplitudes, the stress moves at most this many times as far as the strain. More is due to a crack.
MAX_STRESS_RESPONSE = 4.0
# A shorter stage, as a fraction of the test, is part of a change.
MIN_STAGE_FRACTION = 0.05
_MAX_ROWS, _MAX_CHANGES = 2000, 60


@dataclass(frozen=True)
class Stage:
    """The rows from `first` up to, but not including, `stop`."""

    first: int
    stop: int


class Stages:
    """`steady` holds the stages that are long enough for a trend, and `first_change` the last cycle of the first one.

    Both are empty if nothing changes. That includes a log in which most rows have no strain.
    """

    def __init__(self, loaded: CycleTable, control: Control, samples_per_cycle: float) -> None:
        self.steady: list[Stage] = []
        self.first_change: int | None = None
        self._count, self._control = len(loaded.cycle), control
        if loaded.peak_strain is None or loaded.valley_strain is None:
            return
        start = min(int(np.searchsorted(loaded.cycle, SKIPPED_FRACTION * loaded.cycle[-1])) + 1, self._count - 1)
        sampled = np.unique(np.linspace(start, self._count - 1, min(self._count, _MAX_ROWS)).astype(np.int64))
        columns = (loaded.peak_strain, loaded.valley_strain, loaded.peak_stress, loaded.valley_stress)
        values = np.array([column[sampled] for column in columns])
        known = np.isfinite(values).all(axis=0)
        if known.sum() <= max(len(sampled) / 2, MIN_CYCLES):
            return
        self._rows, self._cycle = sampled[known], loaded.cycle[sampled[known]]
        values = values[:, known] if control == "strain" else np.roll(values[:, known], 2, axis=0)
        # Rows 0 and 1 are the controlled peak and valley, and rows 2 and 3 the response, relative to their amplitudes.
        amplitudes = np.median(values[::2] - values[1::2], axis=1) / 2
        if amplitudes.min() > 0:
            values /= np.repeat(amplitudes, 2)[:, None]
            noise = MIN_CHANGE_SCATTERS * max(scatter(values[0]), scatter(values[1]))
            self._noise = max(noise, MAX_SAMPLING_LOSS / samples_per_cycle)
            self._values = np.array([running_median(row) for row in values])
            self._split()

    def continued(self, cracked: Stage) -> Stage:
        """The stage, extended over the small changes that the crack itself causes."""
        start = max(int(np.searchsorted(self._rows, cracked.stop)) - MIN_CYCLES, 0)
        change = self._next_change(start, MIN_CHANGE_AFTER_CRACK)
        if change is None or change[1] >= len(self._rows) - 2:
            return Stage(cracked.first, self._count)
        return Stage(cracked.first, max(int(self._rows[change[0]]) + 1, cracked.stop))

    def _split(self) -> None:
        stages: list[tuple[int, int, Stage]] = []
        first = start = 0
        while len(stages) < _MAX_CHANGES and (change := self._next_change(start, MIN_LIMIT_CHANGE)):
            stages.append((start, change[0], Stage(first, int(self._rows[change[0]]) + 1)))
            start = change[1]
            first = int(self._rows[start])
        if not stages:
            return
        self.first_change = int(self._cycle[stages[0][1]])
        if len(stages) < _MAX_CHANGES:
            stages.append((start, len(self._rows) - 1, Stage(first, self._count)))
        for start, end, stage in stages:
            cycles = self._cycle[end] - (self._cycle[start] if stage.first else 0)
            if stage.stop - stage.first >= MIN_CYCLES and cycles >= MIN_STAGE_FRACTION * self._cycle[-1]:
                self.steady.append(stage)

    def _next_change(self, start: int, fraction: float) -> tuple[int, int] | None:
        """The last sampled row before a change, and the first at which the change is clear."""
        threshold = max(fraction, self._noise)
        for _ in range(_MAX_CHANGES):
            limits = self._values[:2, start:]
            distance = np.abs(limits - limits[:, :1]).max(axis=0)
            if not (clear := int(np.argmax(distance > threshold))):
                return None
            began = start + int(np.flatnonzero(distance[:clear] <= START_FRACTION * threshold)[-1])
            start += clear
            if self._is_commanded(began, start):
                return began, start
        return None

    def _is_commanded(self, before: int, after: int) -> bool:
        """Whether both channels moved together. A crack moves them apart, and a faulty sensor moves only one."""
        change = self._values[:, after] - self._values[:, before]
        side = int(np.argmax(np.abs(change[:2])))
        moved, response = abs(change[side]), change[2 + side] * np.sign(change[side])
        amplitude, response_amplitude = change[::2] - change[1::2]
        if abs(amplitude) > moved / 2 and amplitude * response_amplitude < 0:
            return False
        slow = after > before + 1 and self._cycle[after] - self._cycle[before] > MAX_CHANGE_DURATION * self._cycle[-1]
        explained = self._control == "load" or response < MAX_STRESS_RESPONSE * moved
        return bool(response > MIN_RESPONSE and explained and not slow)
