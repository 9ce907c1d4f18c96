"""Warnings about behaviour that could hide or imitate a crack."""

from collections.abc import Iterator

import numpy as np

from strainfit.core.catalogue import criteria as codes
from strainfit.core.models import Notice
from strainfit.reduction.criteria.ending import final_ramp_rows
from strainfit.reduction.criteria.ending_notices import MAX_SKIPPED_FRACTION
from strainfit.reduction.criteria.indicators import (
    FAILURE_LOSS,
    MAX_PARTIAL_CYCLES,
    MIN_COMPRESSION_GAIN,
    CrackIndicators,
    UnusableError,
)
from strainfit.reduction.criteria.onset import MIN_DEPTH, SETTLING_FRACTION, SKIPPED_FRACTION
from strainfit.reduction.criteria.series import SPIKE_SCATTERS, Series
from strainfit.reduction.messages import cycle_list
from strainfit.reduction.model import Life

# A final change of a stress peak is reported above this fraction. A smaller one is treated as scatter or softening.
MIN_PEAK_CHANGE = 0.08
# A drift of the peak ratio is reported above this fraction, which is three times the depth of `asymmetry_1`.
MIN_DRIFT = 0.03
# A crack needs more rows than this to be told from a faulty reading.
MAX_FEW_ROWS = 2


def crack_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    """Call this after the criteria, since it lists the outliers of the indicators that they used."""
    for check in (_gap_notices, _ratio_notices, _peak_notices):
        yield from check(indicators)
    skipped = SKIPPED_FRACTION * indicators.ending.last_loaded
    if cycles := sorted(cycle for cycle in indicators.outlying_cycles if cycle > skipped):
        yield codes.OUTLYING_CYCLES.notice(f"Outliers were left out of the crack detection: {cycle_list(cycles)}.")


def stage_notices(indicators: CrackIndicators, first_change: int | None) -> Iterator[Notice]:
    if first_change is None or first_change >= indicators.ending.last_loaded - MAX_PARTIAL_CYCLES:
        return
    yield codes.LOADING_CHANGES.notice(
        f"The mean or the amplitude of the {indicators.control} changes after cycle {first_change}. A change can look "
        f"like a crack, so the lives come from cycles {indicators.origin + 1} to {indicators.evaluated_until}. They "
        "count all earlier cycles, and are not the lives of one constant loading. Consider excluding the specimen."
    )


def sparse_log_notices(indicators: CrackIndicators, lives: dict[str, Life]) -> Iterator[Notice]:
    """Name the lives that rest on one or two rows, or that lie in a long gap of the log."""
    cycle, last = indicators.table.cycle, indicators.ending.last_loaded
    found = {name: life.cycles for name, life in lives.items() if life.status == "detected" and life.cycles}
    gaps = {}
    for name, life in found.items():
        # The fracture lies after its life, and any other criterion is met before its life.
        row = int(np.searchsorted(cycle, life + (name == "fracture" and indicators.continues_unloaded)))
        if row and cycle[row] - cycle[row - 1] - 1 > MAX_SKIPPED_FRACTION * life:
            gaps[name] = cycle[row - 1], cycle[row]
    crack = [name for name in found if name != "fracture"]
    indicator = indicators.ratio if indicators.onset else indicators.leading if crack else None
    onset, rows = indicator.onset if indicator else None, np.inf
    if indicator and indicator.trend and onset:
        series = indicator.series
        fallen = indicator.trend.at(series.cycle) - series.value > MIN_DEPTH / 2
        rows = int(np.count_nonzero(fallen & (series.cycle > onset.cycle)))
    # A fracture that follows at once confirms the crack.
    confirmed = onset and indicators.fracture and last - onset.cycle <= MAX_SKIPPED_FRACTION * last
    remedy = "Export more cycles, or check the specimen and give `life_by_hand` in the specimen sheet."
    if crack and rows <= MAX_FEW_ROWS and not confirmed:
        names = ", ".join(dict.fromkeys([*crack, *gaps]))
        yield codes.LIFE_FROM_FEW_ROWS.notice(
            f"Only {'one row of the log shows' if rows < 2 else 'two rows of the log show'} the crack, so the life "
            f"under {names} is uncertain, and a faulty reading would look the same. {remedy}"
        )
    elif gaps:
        first, final = min(gaps.values())[0], max(gaps.values())[1]
        yield codes.LIFE_FROM_FEW_ROWS.notice(
            f"The life under {', '.join(gaps)} lies in a long gap of the log, between cycles {first} and {final}, so "
            f"it rests on the rows at the two ends of the gap. {remedy}"
        )


def _gap_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    """A fall across a long gap that was taken for a trend."""
    has_ratio = indicators.ratio_detection is not None
    indicator = indicators.ratio if has_ratio else indicators.leading
    if indicator is None or (row := indicator.series.long_gap) is None:
        return
    series, name = indicator.series, "tensile peak" if indicators.control == "strain" else "stiffness"
    before, after = series.levels_around(row)
    loss = -np.expm1(after - before)
    limit = max(MIN_DRIFT if has_ratio else MIN_PEAK_CHANGE, SPIKE_SCATTERS * series.scatter[row])
    if loss > limit and not (indicator.onset and indicator.onset.cycle < series.cycle[row]):
        yield codes.FALL_ACROSS_GAP.notice(
            f"The log skips from cycle {series.cycle[row - 1]:.0f} to {series.cycle[row]:.0f}, and the "
            f"{'ratio of peak to valley stress' if has_ratio else name} is then {100 * loss:.0f} % lower. This is not "
            "treated as a crack, but one may have started in the gap. The lives would then be too long. Export the "
            "missing cycles, or inspect the specimen."
        )


def _ratio_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    if (found := indicators.ratio_detection) is None:
        return
    if found.step_down is not None:
        yield codes.RATIO_SHIFT.notice(
            f"The ratio of peak to valley stress drops near cycle {found.step_down:.0f} and then stays at its new "
            "level. A crack would keep growing, so this is treated as a restart or as slipping of the extensometer. "
            "Check the specimen for a crack."
        )
    if found.drift is not None:
        yield codes.MEAN_STRESS_DRIFTS.notice(
            f"The ratio of peak to valley stress falls slightly from cycle {found.drift:.0f} on, but the stress range "
            "does not. This is treated as a drift of the load cell or the temperature, not as a crack. Check the "
            "specimen for a crack."
        )
    origin, end = indicators.origin, found.onset.cycle if found.onset else indicators.evaluated_until
    change = np.expm1(np.diff(found.trend.at([origin + SETTLING_FRACTION * (end - origin), end]))[0])
    if change < -MIN_DRIFT:
        yield codes.RATIO_DRIFTS.notice(
            f"The ratio of peak to valley stress decreases by {-100 * change:.0f} % during the stable phase without "
            "accelerating, as when a mean stress relaxes. This is treated as its trend, not as a crack."
        )
    elif found.onset and change > MIN_DRIFT:
        yield codes.RATIO_CLIMBS.notice(
            f"The ratio of peak to valley stress increases by {100 * change:.0f} % during the stable phase, and its "
            "fall is measured from the highest level. If the increase continued after crack initiation, the lives "
            "for onset and for small asymmetries are too long. Check the plot of the ratio."
        )


def _peak_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    """What the two stress peaks do, if it is not what a crack does."""
    if indicators.ratio_detection is None:
        return
    try:
        peaks = (indicators.peak, indicators.valley)
    except UnusableError:
        return
    tensile_loss, compressive_loss = losses = [peak.final_loss() for peak in peaks]
    stop = ""
    if final_ramp_rows(indicators.table.rows(slice(indicators.ending.rows))):
        stop = " If the machine lowered the load in order to stop, set `runout` in the specimen sheet."
    if indicators.onset:
        if tensile_loss > MIN_DRIFT and -compressive_loss > MIN_COMPRESSION_GAIN * tensile_loss:
            yield codes.MEAN_STRESS_SHIFTS.notice(
                f"The tensile peak falls by {100 * tensile_loss:.0f} % at the end of the test, but the compressive "
                f"peak rises by {-100 * compressive_loss:.0f} %. This is treated as a crack, although a change of the "
                "mean strain or slipping of the extensometer is as likely. Inspect the specimen."
            )
    elif (rise := min(-max(losses), *(_final_rise(peak.series) for peak in peaks))) > MIN_PEAK_CHANGE:
        yield codes.PEAKS_RISE.notice(
            f"Both stress peaks rise by {100 * rise:.0f} % or more at the end of the test, and their ratio does not "
            "fall. This is typical of a crack outside the gauge length of the extensometer. Inspect the specimen. "
            "Its lives are at best lower bounds."
        )
    elif compressive_loss > max(tensile_loss, 0) + MIN_PEAK_CHANGE:
        yield codes.COMPRESSION_FALLS.notice(
            f"The compressive peak falls by {100 * compressive_loss:.0f} % at the end of the test, which is more than "
            "the tensile peak. A crack does not cause this. If tension is negative in this file, use "
            "`--tension negative` or set `reading: {tension: negative}`. Otherwise inspect the specimen for buckling."
            + stop
        )
    elif min(losses) > MIN_PEAK_CHANGE:
        yield codes.PEAKS_COLLAPSE.notice(
            f"Both stress peaks fall by {100 * min(losses):.0f} % or more at the end of the test, so their ratio "
            "shows no crack. Inspect the specimen for buckling or many small cracks, and check whether the "
            f"extensometer slipped.{stop}"
        )
    elif (softening := min(_loss_from_maximum(peak.series) for peak in peaks)) > FAILURE_LOSS:
        yield codes.PEAKS_FALL_ALIKE.notice(
            f"Both stress peaks decrease by {100 * softening:.0f} % or more during the test, and their ratio does not "
            "fall. This is treated as cyclic softening, not as a crack."
        )


def _final_rise(series: Series) -> float:
    """Measured from the lowest level of the second half, since softening that saturates also ends above a line."""
    lowest = min(map(np.median, np.array_split(series.value[len(series) // 2 :], 3)))
    return float(np.expm1(np.median(series.value[-3:]) - lowest))


def _loss_from_maximum(series: Series) -> float:
    value = series.bins(np.linspace(series.cycle[0], series.cycle[-1], 100)).value
    return float(-np.expm1(value[-1] - value.max()))
