"""What an engineer should know about how a test ended, beside its lives."""

from collections.abc import Iterator

import numpy as np

from strainfit.core.models import Notice
from strainfit.reduction.criteria.indicators import FAILURE_LOSS, CrackIndicators, UnusableError, Watched
from strainfit.reduction.criteria.onset import FEWEST_CYCLES, SETTLING

_CLEAR_CHANGE = 0.08
_CLEAR_DRIFT = 0.03


def remarks(evidence: CrackIndicators) -> list[Notice]:
    return [*_on_the_ending(evidence), *_on_the_ratio(evidence), *_on_both_peaks(evidence), *_on_spikes(evidence)]


def _on_the_ending(evidence: CrackIndicators) -> Iterator[Notice]:
    last, logged = evidence.ending.last, int(evidence.table.cycle[-1])
    if evidence.ending.first_unloaded is not None:
        message = f"The specimen carried load up to cycle {last}. The cycles logged after it, to {logged}, are no life."
        yield Notice(code="cycles_after_fracture", message=message, severity="note")
    elif evidence.snapped:
        message = (
            f"After cycle {last} the load vanishes at once while the strain does not go back. "
            "That is taken for fracture."
        )
        yield Notice(code="snapped", message=message, severity="note")
    elif evidence.stopped_at_failure:
        message = (
            f"The record ends at cycle {last} in a deep fall of load or stiffness, as when the machine stops at its "
            "limit. That cycle is taken for fracture."
        )
        yield Notice(code="stopped_at_failure", message=message, severity="note")
    elif evidence.ends_in_sudden_drop:
        message = (
            f"The tensile peak drops by over {100 * FAILURE_LOSS:.0f} % in the last cycles, while the compressive one "
            f"holds. Cycle {last} is taken for fracture: check that the specimen broke."
        )
        yield Notice(code="sudden_drop", message=message)
    elif evidence.onset:
        message = (
            f"The record ends at cycle {last} with a crack, but before the load fell by {100 * FAILURE_LOSS:.0f} %. "
            "The lives not yet reached are lower bounds."
        )
        yield Notice(code="ended_before_fracture", message=message, severity="note")
    if evidence.ending.rows < FEWEST_CYCLES:
        message = f"With fewer than {FEWEST_CYCLES} logged cycles before the end, no crack could be looked for."
        yield Notice(code="few_cycles", message=message)


def _on_the_ratio(evidence: CrackIndicators) -> Iterator[Notice]:
    course = evidence.ratio_course
    if course is None:
        return
    if course.shift is not None:
        message = (
            f"The peak ratio drops near cycle {course.shift:.0f} and then holds its new level. A crack would go on "
            "growing, so this is taken for a restart or a slip of the extensometer. Check the specimen for a crack."
        )
        yield Notice(code="ratio_shift", message=message)
    end = course.onset.cycle if course.onset else evidence.ending.last
    drift = -np.expm1(np.diff(course.trend.at([SETTLING * end, end]))[0])
    if drift > _CLEAR_DRIFT:
        message = (
            f"The peak ratio sinks by {100 * drift:.0f} % over the stable stretch without steepening, as when mean "
            "stress relaxes. That is taken for its trend, not for a crack."
        )
        yield Notice(code="ratio_drifts", message=message, severity="note")
    elif course.onset and drift < -_CLEAR_DRIFT:
        message = (
            f"The peak ratio climbs by {-100 * drift:.0f} % over the stable stretch, and its fall is measured from the "
            "top. If the climb went on under the crack, the onset and the smallest falls are found late."
        )
        yield Notice(code="ratio_climbs", message=message)


def _on_both_peaks(evidence: CrackIndicators) -> Iterator[Notice]:
    if evidence.ratio_course is None or evidence.onset:
        return
    try:
        peaks = (evidence.peak, evidence.valley)
    except UnusableError:
        return
    losses = [watched.final_loss() for watched in peaks]
    rise = min(-max(losses), *map(_final_rise, peaks))
    if rise > _CLEAR_CHANGE:
        message = (
            f"Both stress peaks rise at the end, by {100 * rise:.0f} % or more, and their ratio does not fall. "
            "A crack outside the extensometer's gauge length does that. Look at the specimen: its lives are at best "
            "lower bounds."
        )
        yield Notice(code="peaks_rise", message=message)
    elif losses[1] > max(losses[0], 0) + _CLEAR_CHANGE:
        message = (
            f"The compressive peak falls by {100 * losses[1]:.0f} % at the end, more than the tensile one, which no "
            "crack does. If tension is negative in this file, set `reading: {tension: negative}` or use "
            "`--tension negative`. Otherwise look at the specimen for buckling."
        )
        yield Notice(code="compression_falls", message=message)
    elif min(losses) > _CLEAR_CHANGE:
        message = (
            f"Both stress peaks collapse alike at the end, by {100 * min(losses):.0f} % or more, so their ratio shows "
            "no crack. Look at the specimen for buckling or many small cracks, and at the extensometer for slip."
        )
        yield Notice(code="peaks_collapse", message=message)
    elif (softening := min(map(_lost_since_highest, peaks))) > FAILURE_LOSS:
        message = (
            f"Both stress peaks lose {100 * softening:.0f} % or more over the test, and their ratio does not fall. "
            "That is taken for cyclic softening, not for a crack."
        )
        yield Notice(code="peaks_fall_alike", message=message, severity="note")


def _final_rise(watched: Watched) -> float:
    """Against the lowest level of the second half, since softening that dies away also ends above a line."""
    value = watched.series.value
    return float(np.expm1(np.median(value[-3:]) - min(map(np.median, np.array_split(value[len(value) // 2 :], 3)))))


def _lost_since_highest(watched: Watched) -> float:
    value = watched.series.bins(np.linspace(watched.series.cycle[0], watched.series.cycle[-1], 100)).value
    return float(-np.expm1(value[-1] - value.max()))


def _on_spikes(evidence: CrackIndicators) -> Iterator[Notice]:
    cycles = np.unique(np.concatenate([[], *(series.spikes for series in evidence.watched)]))
    # The first cycles take no part in the search anyway.
    cycles = cycles[cycles > 0.08 * evidence.ending.last]
    if len(cycles):
        listed = ", ".join(f"{cycle:.0f}" for cycle in cycles[:5]) + (
            f" and {len(cycles) - 5} more" * (len(cycles) > 5)
        )
        message = f"The search for a crack passed over values that stand off from their neighbours: cycle {listed}."
        yield Notice(code="outlying_cycles", message=message, severity="note")
