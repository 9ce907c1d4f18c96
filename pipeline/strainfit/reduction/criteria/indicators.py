"""The quantities that indicate a crack or fracture. Each is computed once for all criteria."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import criteria as codes
from strainfit.core.catalogue.records import NO_STRAIN
from strainfit.core.warning_type import WarningType
from strainfit.reduction.averages import median
from strainfit.reduction.criteria.crossing import Crossing, find_crossing
from strainfit.reduction.criteria.ending import Ending, extension_runs_away
from strainfit.reduction.criteria.onset import CLEAR_DEPTH, MIN_GROWTH_ROWS, Detection, detect_onset, with_fall_in_gap
from strainfit.reduction.criteria.series import MIN_CYCLES, Series, running_median
from strainfit.reduction.criteria.stages import Stage
from strainfit.reduction.criteria.trend import Trend, straight_trend
from strainfit.reduction.model import Control, LoadLoss
from strainfit.reduction.table import CycleTable

# A reference line is fitted between these fractions of the onset life: after early softening, and before the crack.
LINE_RANGE = (0.45, 0.9)
# If the peak ratio shows no crack, a bend in another quantity before this fraction of the test is softening.
MIN_STABLE_FRACTION = 0.55
# A quantity that ends before this fraction of the test cannot show that its criterion was never met.
MIN_LOGGED_FRACTION = 0.95
# A test with too few cycles for a trend still gives a lower bound, unless the logarithm has fallen by this much.
MAX_SHORT_TEST_FALL = 0.15

# The peak ratio is meaningless if the compression is below this fraction of the peak, since a crack does not close.
MIN_COMPRESSION = 0.1
# More than this fraction of the cycles must have such compression. Early ones are exempt, since mean stress relaxes.
MIN_REVERSING_FRACTION = 0.7
# A nearly broken specimen loses compression too. So a ratio that recovers by this much is cut off at its minimum.
MIN_RECOVERY = 0.08
# That minimum must come after this multiple of half the rows. An earlier one belongs to the stable phase.
EARLIEST_COLLAPSE = 1.5

# A machine is stopped at about this loss of load or stiffness, so a record that ends there ends in failure.
FAILURE_LOSS = 0.25
# With more rows than this, the loss is the median of the last three. With fewer, it changes too much from row to row.
MIN_ROWS_FOR_MEDIAN = 100
# A brittle specimen breaks before that loss. A fall is steep at this many standard deviations per row.
STEEP_SCATTERS = 3.0
# A steep fall is extrapolated over this fraction of the life.
EXTRAPOLATED_FRACTION = 0.01
# A drop in the last row is removed from a series as an outlier, so that row is compared with these rows before it.
REFERENCE_ROWS = (-25, -10)
# The last cycle was complete if its compression and its strain amplitude reach this fraction of those before it.
MIN_COMPLETE_CYCLE = 0.9
# Where the compression exceeds this multiple of the tensile peak, the peak is too small to show fracture.
MAX_COMPRESSION = 3.0
# Below this fraction of the usual amplitudes of both stress and extension, the machine is starting or stopping.
MIN_DRIVEN = 0.9
# The machine may take this many cycles to stop.
MAX_PARTIAL_CYCLES = 2
# A crack does not add compression. If the valley gains this fraction of what the peak loses, the mean has moved.
MIN_COMPRESSION_GAIN = 0.5


class UnusableError(Exception):
    """The record cannot show what a criterion looks for. `reason` says why, in whole sentences."""

    def __init__(self, warning: WarningType, reason: str) -> None:
        self.warning, self.reason = warning, reason


@dataclass(frozen=True)
class Indicator:
    """A series with the trend that it is measured from, and the cycle from which to look for a fall."""

    series: Series
    trend: Trend | None = None
    start: float | None = None
    ends_early: bool = False
    onset: Crossing | None = None

    def crossing(self, factor: float) -> Crossing | None:
        """The cycle from which the quantity stays below `factor` times its trend."""
        found = None
        if self.trend is not None and self.start is not None:
            found = find_crossing(self.series, self.trend, self.start, -np.log(factor))
        if found is None and self.ends_early:
            raise UnusableError(
                codes.NOT_LOGGED_TO_THE_END,
                f"The required data were logged only up to cycle {self.series.cycle[-1]:.0f}, and the criterion was "
                "not met by then. Export the whole test, or use another criterion.",
            )
        return found

    def final_loss(self) -> float:
        """The fraction by which the last cycles lie below the trend. It is negative if they lie above it."""
        if self.trend is None:
            return 0.0
        rows = slice(-3 if len(self.series) > MIN_ROWS_FOR_MEDIAN else -1, None)
        return float(-np.expm1(np.median(self.series.value[rows] - self.trend.at(self.series.cycle[rows]))))


class CrackIndicators:
    """Uses only the cycles before fracture, or one `stage` of them.

    An indicator that the record cannot give raises `UnusableError`. `origin` is the cycle before the stage, and
    `evaluated_until` is the last cycle in which a crack would have been found.
    """

    def __init__(
        self, table: CycleTable, control: Control, ending: Ending, load_loss: LoadLoss, stage: Stage | None = None
    ) -> None:
        self.table, self.control, self.ending, self.load_loss = table, control, ending, load_loss
        stage = stage or Stage(0, ending.rows)
        self._loaded = table.rows(slice(stage.first, stage.stop))
        self._peak, self._valley = self._loaded.peak_stress, self._loaded.valley_stress
        self.origin = int(self._loaded.cycle[0]) - 1 if stage.first else 0
        self._reaches_end = stage.stop == ending.rows
        # A machine that stops leaves one or two partial cycles, which hide no crack.
        partial = ending.last_loaded - self._loaded.cycle[-1] <= MAX_PARTIAL_CYCLES
        self.evaluated_until = ending.last_loaded if partial else int(self._loaded.cycle[-1])
        self.outlying_cycles: set[int] = set()  # of all indicators that have been used

    @cached_property
    def ratio(self) -> Indicator:
        """The peak ratio, peak stress / |valley stress|, against its stable trend."""
        series, onset = self._ratio_series, self.onset
        trend = self.ratio_detection.trend if self.ratio_detection else None
        return Indicator(series, trend, (onset.low + 2 * onset.cycle) / 3 if onset else None, onset=onset)

    @cached_property
    def ratio_detection(self) -> Detection | None:
        """None if the record has no usable peak ratio."""
        try:
            series = self._ratio_series
        except UnusableError:
            return None
        if len(series) < MIN_CYCLES:
            return None
        found = with_fall_in_gap(series, detect_onset(series, self.origin))
        if found.onset and self._is_drift(Indicator(series, found.trend), found.onset.cycle):
            return replace(found, onset=None, drift=found.onset.cycle)
        return found

    @property
    def onset(self) -> Crossing | None:
        return self.ratio_detection.onset if self.ratio_detection else None

    @cached_property
    def peak(self) -> Indicator:
        self._require_strain_control()
        if np.sum(self._peak > 0) <= np.sum(self._peak <= 0) / 2:
            raise UnusableError(codes.NO_TENSION, "The peak stress is not tensile. Check the sign of the stress.")
        return self._against_line(self._peak)

    @cached_property
    def valley(self) -> Indicator:
        return self._against_line(-self._valley)

    @cached_property
    def modulus(self) -> Indicator:
        modulus = self._loaded.unloading_modulus
        if modulus is None or not np.isfinite(modulus).any():
            raise UnusableError(
                codes.NO_UNLOADING_MODULUS,
                "The unloading modulus needs complete hysteresis loops of stress and strain. Add a file that has them.",
            )
        return self._against_line(modulus)

    @cached_property
    def stiffness(self) -> Indicator:
        """Stress amplitude / strain amplitude."""
        if (strain := self._loaded.strain_amplitude) is None:
            raise UnusableError(NO_STRAIN, "The record has no strain. Select the strain column, if there is one.")
        return self._stiffness_from(strain)

    @cached_property
    def leading(self) -> Indicator | None:
        """What the machine watches for its stop: the tensile peak, or under load control the stiffness."""
        try:
            if self.control == "strain":
                return self.peak
            if self._loaded.peak_strain is None and (travel := self._loaded.extension):
                return self._stiffness_from(np.subtract(*travel))
            return self.stiffness
        except UnusableError:
            return None

    @property
    def cracked(self) -> bool:
        if self.ratio_detection:
            return self.onset is not None
        return self.leading is not None and self.leading.start is not None

    @cached_property
    def runs_away(self) -> bool:
        return self.control == "load" and extension_runs_away(self.table.rows(slice(self.ending.rows)))

    @property
    def continues_unloaded(self) -> bool:
        """Whether cycles follow a fracture. Under load control, a gradual loss of load may be the machine stopping."""
        return self.ending.first_unloaded is not None and not (self.control == "load" and self.ending.ramped_down)

    @cached_property
    def stopped_at_failure(self) -> bool:
        """Whether the record ends with such a loss of load or stiffness that the machine stopped at its limit."""
        indicator = self.leading if self._reaches_end else None
        if indicator is None or indicator.trend is None or indicator.start is None:
            return False
        loss, series = indicator.final_loss(), indicator.series
        if self.onset:
            # The machine's limit refers to the stable load, so softening after the onset counts towards it.
            softening = indicator.trend.at(series.cycle[-1]) - indicator.trend.at(self.onset.cycle)
            loss = 1 - (1 - loss) * min(float(np.exp(softening)), 1)
        gaps = np.diff(series.cycle[-3:])
        rate = -np.diff(series.value[-3:]).max() / gaps.max()
        steep = loss > FAILURE_LOSS / 2 and rate * gaps.min() > STEEP_SCATTERS * series.scatter[-1]
        return bool(loss + steep * rate * EXTRAPOLATED_FRACTION * series.cycle[-1] >= FAILURE_LOSS)

    @cached_property
    def ends_in_sudden_drop(self) -> bool:
        """Whether the last cycle was complete, and its tensile peak is lower by FAILURE_LOSS than shortly before."""
        rows = np.flatnonzero(np.isfinite(self._peak + self._valley))
        before = rows[slice(*REFERENCE_ROWS)]
        if self.control == "load" or len(before) < MIN_CYCLES or not self._reaches_end:
            return False
        peak, valley, last = np.median(self._peak[before]), np.median(self._valley[before]), rows[-1]
        if not (peak > -valley / MAX_COMPRESSION > 0 and self._peak[last] < (1 - FAILURE_LOSS) * peak):
            return False
        strain = self._loaded.strain_amplitude
        incomplete = strain is not None and strain[last] < MIN_COMPLETE_CYCLE * median(strain[before])
        return bool(self._valley[last] < MIN_COMPLETE_CYCLE * valley and not incomplete)

    @cached_property
    def fracture(self) -> Crossing | None:
        """The last loaded cycle, if the specimen failed. In a thinned log, it broke before the next logged cycle."""
        last, unloaded = self.ending.last_loaded, self.ending.first_unloaded
        if unloaded is not None and self.continues_unloaded:
            return Crossing(last, last, unloaded - 1)
        failed = self.load_loss in ("sudden", "fracture") or self.runs_away
        failed = failed or self.stopped_at_failure or self.ends_in_sudden_drop
        return Crossing(last, last, last) if failed else None

    @cached_property
    def _ratio_series(self) -> Series:
        self._require_strain_control()
        reverses = (-self._valley > MIN_COMPRESSION * self._peak) & (self._peak > 0)
        late = slice(len(reverses) // 3, None)
        if reverses[late].sum() <= MIN_REVERSING_FRACTION * np.isfinite(self._peak + self._valley)[late].sum():
            raise UnusableError(
                codes.NO_STRESS_REVERSAL,
                "The stress does not alternate between tension and compression, so the ratio of peak to valley "
                "stress cannot show a crack. Use another criterion, such as load_drop_25 or fracture.",
            )
        ratio = self._series(self._peak / np.where(reverses, -self._valley, np.nan))
        if len(ratio) < 2 * MIN_CYCLES:
            return ratio
        smooth, peak = running_median(ratio.value), self._peak[np.isfinite(self._peak)]
        lowest, middle = int(np.argmin(smooth)), len(smooth) // 2
        recovers = min(smooth[-1], smooth[middle]) > smooth[lowest] + MIN_RECOVERY
        collapsed = lowest > EARLIEST_COLLAPSE * middle and peak[-1] < (1 - FAILURE_LOSS) * np.median(peak)
        return ratio.before(ratio.cycle[lowest] + 1) if recovers and collapsed else ratio

    def _is_drift(self, ratio: Indicator, onset: float) -> bool:
        """Whether a small fall of the ratio is a drift of the mean stress. A crack would lower the stress range."""
        broke = self.ending.first_unloaded is not None or self.load_loss in ("sudden", "fracture")
        if broke or ratio.final_loss() > CLEAR_DEPTH or len(ratio.series) - ratio.series.row(onset) < MIN_GROWTH_ROWS:
            return False
        cycle, losses = self._loaded.cycle, []
        stable = [self.origin + fraction * (onset - self.origin) for fraction in LINE_RANGE]
        for series in (Series.of(cycle, self._peak), Series.of(cycle, -self._valley)):
            rows = slice(series.row((onset + series.cycle[-1]) / 2), None)
            losses.append(np.mean(straight_trend(series, *stable).at(series.cycle[rows]) - series.value[rows]))
        if -losses[1] <= MIN_COMPRESSION_GAIN * losses[0]:
            return False
        # Softening that saturates also ends above a line, so the stress range itself must show no fall.
        return detect_onset(Series.of(cycle, self._peak - self._valley), self.origin).onset is None

    def _stiffness_from(self, extension: FloatArray) -> Indicator:
        """Cycles in which the machine has lowered both amplitudes, as when it stops, give no stiffness."""
        stress = self._loaded.stress_amplitude
        lowered = (stress < MIN_DRIVEN * median(stress)) & (extension < MIN_DRIVEN * median(extension))
        indicator = self._against_line(stress / np.where((extension > 0) & ~lowered, extension, np.nan))
        return replace(indicator, ends_early=False) if lowered[-MIN_CYCLES:].any() else indicator

    def _against_line(self, quantity: FloatArray) -> Indicator:
        series = self._series(quantity)
        if len(series) < MIN_CYCLES:
            return Indicator(series)
        origin, onset = self.origin, self.onset or detect_onset(series, self.origin).onset
        length = float(series.cycle[-1]) - origin
        stable = onset.cycle - origin if onset else length
        if self.ratio_detection and not self.onset:
            stable = max(stable, MIN_STABLE_FRACTION * length)
        last_logged = max(series.cycle[-1], series.outliers.max(initial=0))
        return Indicator(
            series,
            trend=straight_trend(series, origin + LINE_RANGE[0] * stable, origin + LINE_RANGE[1] * stable),
            start=origin + LINE_RANGE[1] * (onset.cycle - origin) if onset else None,
            ends_early=last_logged < MIN_LOGGED_FRACTION * self._loaded.cycle[-1],
            onset=onset,
        )

    def _series(self, quantity: FloatArray) -> Series:
        series = Series.of(self._loaded.cycle, quantity)
        value, short_test = series.value, self.ending.rows < MIN_CYCLES and len(series) > 0
        if len(series) < MIN_CYCLES and not (short_test and value[-1] > np.median(value) - MAX_SHORT_TEST_FALL):
            raise UnusableError(
                codes.TOO_FEW_CYCLES,
                f"Fewer than {MIN_CYCLES} logged cycles have the required data, which is too few for a stable trend. "
                "Export more cycles, or use another criterion.",
            )
        self.outlying_cycles.update(series.outliers.tolist())
        return series

    def _require_strain_control(self) -> None:
        if self.control == "load":
            raise UnusableError(
                codes.LOAD_CONTROL,
                "Under load control the machine keeps both stress peaks constant, so they cannot show a crack. "
                "Use a strain_rise criterion or fracture.",
            )
