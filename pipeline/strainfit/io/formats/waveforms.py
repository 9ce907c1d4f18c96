"""The time axes of TDMS waveforms. Each channel has its own start and its own step."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.io.headings.parsing import split_unit
from strainfit.io.units import factor

# Axes that differ by less than this fraction of a step are the same.
_TOLERANCE = 1e-3
# LabVIEW writes its epoch, the year 1904, if the start is not known.
_EARLIEST_START = np.datetime64("1905-01-01")


@dataclass(frozen=True)
class Axis:
    """Sample i is taken at start + i·step, in seconds."""

    start: float
    step: float

    def times(self, first: int, count: int) -> FloatArray:
        return self.start + self.step * np.arange(first, first + count, dtype=np.float64)

    def positions(self, times: FloatArray) -> FloatArray:
        """The sample numbers at these times, with a fraction between two samples."""
        exact = (times - self.start) / self.step
        return np.where(np.abs(exact - np.rint(exact)) < _TOLERANCE, np.rint(exact), exact)

    def matches(self, other: "Axis", length: int) -> bool:
        drift = abs(self.start - other.start) + length * abs(self.step - other.step)
        return drift < _TOLERANCE * self.step


def axes_of(channels: Sequence[Any]) -> list[Axis | None]:
    """None for a channel that states no time step. The times count from the earliest wf_start_time."""
    starts = [channel.properties.get("wf_start_time") for channel in channels]
    starts = [start if isinstance(start, np.datetime64) and start > _EARLIEST_START else None for start in starts]
    earliest = min((start for start in starts if start is not None), default=None)
    lengths = {len(channel) for channel in channels if channel.properties.get("wf_increment", 1.0) != 1.0}
    axes: list[Axis | None] = []
    for channel, start in zip(channels, starts, strict=True):
        about = channel.properties
        unit = str(about.get("wf_xunit_string", "")).strip()
        unit = split_unit(unit)[1] or unit  # as in "Time (s)"
        scale, step = factor(unit or "s", "time"), float(about.get("wf_increment", 0.0))
        # LabVIEW writes a step of 1 if the step is unknown.
        is_default = step == 1 and scale == 1 and (len(channel) in lengths or (not lengths and start is None))
        if not scale or not 0 < step < np.inf or is_default:
            axes.append(None)
            continue
        delay = 0.0 if start is None or earliest is None else float((start - earliest) / np.timedelta64(1, "s"))
        axes.append(Axis(delay + scale * float(about.get("wf_start_offset", 0.0)), scale * step))
    return axes


def resampled(values: FloatArray, positions: FloatArray, hold: bool) -> FloatArray:
    """Interpolate linearly, or `hold` each value until the next. The last value holds for one step."""
    if not len(values):
        return np.full(len(positions), np.nan)
    found = np.interp(np.floor(positions) if hold else positions, np.arange(len(values)), values)
    return np.where((positions >= 0) & (positions < len(values)), found, np.nan)
