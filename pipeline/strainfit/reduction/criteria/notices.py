"""Warnings about how a test ended, and about behaviour that could hide or imitate a crack."""

from collections.abc import Iterator

import numpy as np

from strainfit.core.catalogue import criteria as codes
from strainfit.core.models import Notice
from strainfit.reduction.criteria.indicators import FAILURE_LOSS, CrackIndicators, UnusableError
from strainfit.reduction.criteria.onset import SETTLING_FRACTION, SKIPPED_FRACTION
from strainfit.reduction.criteria.series import MIN_CYCLES, Series
from strainfit.reduction.messages import cycle_list

# A final change of a stress peak is reported above this fraction. A smaller one is treated as scatter or softening.
MIN_PEAK_CHANGE = 0.08
# A drift of the peak ratio is reported above this fraction, which is three times the depth of `asymmetry_1`.
MIN_DRIFT = 0.03


def crack_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    """Call this after the criteria, since it lists the outliers of the indicators that they used."""
    for check in (_ending_notices, _ratio_notices, _peak_notices):
        yield from check(indicators)
    skipped = SKIPPED_FRACTION * indicators.ending.last_loaded
    if cycles := sorted(cycle for cycle in indicators.outlying_cycles if cycle > skipped):
        yield codes.OUTLYING_CYCLES.notice(f"Outliers were left out of the crack detection: {cycle_list(cycles)}.")


def _ending_notices(indicators: CrackIndicators) -> Iterator[Notice]:
    last = indicators.ending.last_loaded
    if indicators.ending.first_unloaded is not None:
        yield codes.CYCLES_AFTER_FRACTURE.notice(
            f"The specimen carried load up to cycle {last}, and the record continues to cycle "
            f"{indicators.table.cycle[-1]}. Cycles logged after fracture are not counted."
        )
    elif indicators.sudden_fracture:
        yield codes.SNAPPED.notice(
            f"After cycle {last} the load drops suddenly to zero, while the strain does not decrease. "
            "This is treated as fracture."
        )
    elif indicators.stopped_at_failure:
        yield codes.STOPPED_AT_FAILURE.notice(
            f"The record ends at cycle {last} with a large loss of load or stiffness, as when the machine stops at "
            "its limit. This cycle is treated as fracture."
        )
    elif indicators.ends_in_sudden_drop:
        yield codes.SUDDEN_DROP.notice(
            f"The tensile peak drops by more than {100 * FAILURE_LOSS:.0f} % in the last cycles, while the "
            f"compressive peak does not. Cycle {last} is treated as fracture. Check that the specimen broke."
        )
    elif indicators.onset:
        yield codes.ENDED_BEFORE_FRACTURE.notice(
            f"The specimen has a crack, but the record ends at cycle {last}, before the load has dropped by "
            f"{100 * FAILURE_LOSS:.0f} %. For the criteria that were not yet met, the life is a lower bound."
        )
    if indicators.ending.rows < MIN_CYCLES:
        yield codes.FEW_CYCLES.notice(
            f"Fewer than {MIN_CYCLES} cycles were logged under load, which is too few to detect a crack. "
            "Check that the file holds the whole test."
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
    end = found.onset.cycle if found.onset else indicators.ending.last_loaded
    change = np.expm1(np.diff(found.trend.at([SETTLING_FRACTION * end, end]))[0])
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
    """What the two stress peaks do in a test whose peak ratio shows no crack."""
    if indicators.ratio_detection is None or indicators.onset:
        return
    try:
        peaks = (indicators.peak, indicators.valley)
    except UnusableError:
        return
    tensile_loss, compressive_loss = losses = [peak.final_loss() for peak in peaks]
    if (rise := min(-max(losses), *(_final_rise(peak.series) for peak in peaks))) > MIN_PEAK_CHANGE:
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
        )
    elif min(losses) > MIN_PEAK_CHANGE:
        yield codes.PEAKS_COLLAPSE.notice(
            f"Both stress peaks fall by {100 * min(losses):.0f} % or more at the end of the test, so their ratio "
            "shows no crack. Inspect the specimen for buckling or many small cracks, and check whether the "
            "extensometer slipped."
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
