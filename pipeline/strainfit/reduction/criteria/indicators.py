"""What a specimen's cycles say about a crack, worked out once for all criteria."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.averages import median
from strainfit.reduction.criteria.crossing import find_crossing
from strainfit.reduction.criteria.ending import find_ending
from strainfit.reduction.criteria.onset import FEWEST_CYCLES, Course, Crossing, find_course
from strainfit.reduction.criteria.series import Series, running_median
from strainfit.reduction.criteria.trend import Trend, straight_trend
from strainfit.reduction.model import Control
from strainfit.reduction.table import CycleTable

# A machine is stopped at about this loss of load or stiffness, so a record that ends there ends in failure.
FAILURE_LOSS = 0.25

_STABLE_STRETCH = (0.45, 0.9)
_LEAST_COMPRESSION = 0.1
_RECOVERY = 0.08
_AS_BEFORE = 0.9
# The search for a crack passes over a drop in the last row as a spike, so that row is held against these.
_SHORTLY_BEFORE = slice(-25, -10)


class UnusableError(Exception):
    """The record cannot show what a criterion looks for. `reason` follows "No life is given, since"."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code
        self.reason = reason


@dataclass(frozen=True)
class Watched:
    """A series with the trend that it is measured from, and the cycle from which to look for a fall."""

    series: Series
    trend: Trend | None = None
    start: float | None = None
    ends_early: bool = False

    def crossing(self, factor: float) -> Crossing | None:
        """The cycle from which the quantity stays below `factor` times its trend."""
        found = None
        if self.trend is not None and self.start is not None:
            found = find_crossing(self.series, self.trend, self.start, -np.log(factor))
        if found is None and self.ends_early:
            reason = f"what it needs was logged only up to cycle {self.series.cycle[-1]:.0f}, and was not met by then"
            raise UnusableError("not_logged_to_the_end", reason)
        return found

    def final_loss(self) -> float:
        """The share by which the last cycles lie below the trend. A gain is negative."""
        if self.trend is None:
            return 0.0
        rows = slice(-3 if len(self.series) > 100 else -1, None)
        return float(-np.expm1(np.median(self.series.value[rows] - self.trend.at(self.series.cycle[rows]))))


class CrackIndicators:
    """Only the cycles before fracture are looked at. Asking for what the record cannot show raises `UnusableError`."""

    def __init__(self, table: CycleTable, control: Control, snapped: bool = False) -> None:
        self.table = table
        self.control = control
        self.snapped = snapped
        self.ending = find_ending(table)
        self._loaded = slice(self.ending.rows)
        self._peak, self._valley = table.peak_stress[self._loaded], table.valley_stress[self._loaded]
        self.watched: list[Series] = []

    @cached_property
    def ratio(self) -> Watched:
        """Peak stress / |valley stress|, against its stable trend."""
        series, onset = self._ratio_series, self.onset
        trend = self.ratio_course.trend if self.ratio_course else None
        return Watched(series, trend, (onset.low + 2 * onset.cycle) / 3 if onset else None)

    @cached_property
    def ratio_course(self) -> Course | None:
        """None where the ratio shows nothing."""
        try:
            series = self._ratio_series
        except UnusableError:
            return None
        return find_course(series) if len(series) >= FEWEST_CYCLES else None

    @property
    def onset(self) -> Crossing | None:
        return self.ratio_course.onset if self.ratio_course else None

    @cached_property
    def peak(self) -> Watched:
        self._require_strain_control()
        if np.sum(self._peak > 0) <= np.sum(self._peak <= 0) / 2:
            raise UnusableError("no_tension", "the peak stress is not tensile")
        return self._against_line(self._peak)

    @cached_property
    def valley(self) -> Watched:
        return self._against_line(-self._valley)

    @cached_property
    def modulus(self) -> Watched:
        modulus = self.table.unloading_modulus
        if modulus is None or not np.isfinite(modulus).any():
            raise UnusableError("no_unloading_modulus", "the unloading modulus needs whole loops of stress and strain")
        return self._against_line(modulus[self._loaded])

    @cached_property
    def stiffness(self) -> Watched:
        """Stress range / strain range."""
        if self.table.peak_strain is None or self.table.valley_strain is None:
            raise UnusableError("no_strain", "the record has no strain")
        strain_range = (self.table.peak_strain - self.table.valley_strain)[self._loaded]
        return self._against_line((self._peak - self._valley) / np.where(strain_range > 0, strain_range, np.nan))

    @cached_property
    def stopped_at_failure(self) -> bool:
        """Whether the record ends with the load or stiffness so far gone that the machine was stopped for it."""
        try:
            watched = self.peak if self.control == "strain" else self.stiffness
        except UnusableError:
            return False
        if watched.trend is None or watched.start is None:
            return False
        loss, series = watched.final_loss(), watched.series
        if self.onset:
            # A limit is set on the stable load, so softening after the onset counts towards it.
            softening = watched.trend.at(series.cycle[-1]) - watched.trend.at(self.onset.cycle)
            loss = 1 - (1 - loss) * min(float(np.exp(softening)), 1)
        # A brittle specimen breaks before the limit. Its last cycles would have reached it within 1 % of the life.
        rate = -np.diff(series.value[-3:]).max() / np.diff(series.cycle[-3:]).max()
        steep = loss > FAILURE_LOSS / 2 and rate * min(np.diff(series.cycle[-3:])) > 3 * series.scatter[-1]
        return bool(loss + steep * rate * 0.01 * series.cycle[-1] >= FAILURE_LOSS)

    @cached_property
    def ends_in_sudden_drop(self) -> bool:
        """Whether the last whole cycle was driven like those before it, and lost as much tension as ends a test."""
        rows = np.flatnonzero(np.isfinite(self._peak + self._valley))
        before = rows[_SHORTLY_BEFORE]
        if self.control == "load" or len(before) < FEWEST_CYCLES:
            return False
        peak, valley, last = np.median(self._peak[before]), np.median(self._valley[before]), rows[-1]
        if not (peak > -valley / 3 > 0 and self._peak[last] < (1 - FAILURE_LOSS) * peak):
            return False
        strain = self.table.strain_amplitude
        cut_short = strain is not None and strain[last] < _AS_BEFORE * median(strain[before])
        return bool(self._valley[last] < _AS_BEFORE * valley and not cut_short)

    @property
    def failed(self) -> bool:
        return (
            self.ending.first_unloaded is not None
            or self.snapped
            or self.stopped_at_failure
            or self.ends_in_sudden_drop
        )

    @cached_property
    def _ratio_series(self) -> Series:
        self._require_strain_control()
        reverses = (-self._valley > _LEAST_COMPRESSION * self._peak) & (self._peak > 0)
        late = slice(len(reverses) // 3, None)
        if reverses[late].sum() <= 0.7 * np.isfinite(self._peak + self._valley)[late].sum():
            raise UnusableError("no_stress_reversal", "the stress does not swing between tension and compression")
        return self._before_collapse(self._series(self._peak / np.where(reverses, -self._valley, np.nan)))

    def _before_collapse(self, ratio: Series) -> Series:
        """A specimen all but broken loses its compressive peak too. That the ratio then recovers means nothing."""
        if len(ratio) < 2 * FEWEST_CYCLES:
            return ratio
        smooth, peak = running_median(ratio.value), self._peak[np.isfinite(self._peak)]
        lowest, middle = int(np.argmin(smooth)), len(smooth) // 2
        recovers = min(smooth[-1], smooth[middle]) > smooth[lowest] + _RECOVERY
        broken = peak[-1] < (1 - FAILURE_LOSS) * np.median(peak)
        return ratio.before(ratio.cycle[lowest] + 1) if lowest > 1.5 * middle and recovers and broken else ratio

    def _against_line(self, quantity: FloatArray) -> Watched:
        series = self._series(quantity)
        if len(series) < FEWEST_CYCLES:
            return Watched(series)
        last = float(series.cycle[-1])
        onset = self.onset or find_course(series).onset
        stable = onset.cycle if onset else last
        if self.ratio_course and not self.onset:
            # With the ratio sound, an early bend is softening and not the end of the stable stretch.
            stable = max(stable, 0.55 * last)
        trend = straight_trend(series, _STABLE_STRETCH[0] * stable, _STABLE_STRETCH[1] * stable)
        return Watched(
            series, trend, _STABLE_STRETCH[1] * onset.cycle if onset else None, last < 0.95 * self.ending.last
        )

    def _series(self, quantity: FloatArray) -> Series:
        series = Series.of(self.table.cycle[self._loaded], quantity)
        # A test of only a few cycles still gives a lower bound, unless the quantity has plainly fallen.
        short = self.ending.rows < FEWEST_CYCLES and len(series) and series.value[-1] > np.median(series.value) - 0.15
        if len(series) < FEWEST_CYCLES and not short:
            raise UnusableError("too_few_cycles", f"fewer than {FEWEST_CYCLES} logged cycles give no stable trend")
        self.watched.append(series)
        return series

    def _require_strain_control(self) -> None:
        if self.control == "load":
            raise UnusableError(
                "load_control", "under load control the machine holds both stress peaks, crack or no crack"
            )
