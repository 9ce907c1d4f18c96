"""The true tips of the loops, which noise lifts and coarse sampling cuts off."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import median
from strainfit.reduction.record.cutting import Cuts
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.spans import Spans
from strainfit.reduction.table import CycleTable

_SAMPLES_FOR_BIAS = 16_000
_COARSE = (14, 200)
_LOOPS_EXAMINED = 150
_WORTH_RESTORING = 0.004


def noise_bias(strain: FloatArray, cuts: Cuts, noise: float) -> float:
    """By how much noise moves the extremes of the strain outward, on average."""
    some = cuts[:: max(int((cuts.valley - cuts.start).sum()) // _SAMPLES_FOR_BIAS, 1)]
    with np.errstate(divide="ignore", invalid="ignore"):
        return (_lift(strain, some.start, some.valley, noise) + _lift(-strain, some.peak, some.stop, noise)) / 2


def _lift(strain: FloatArray, first: IntArray, last: IntArray, noise: float) -> float:
    """By how much noise lifts the greatest strain of spans that each hold one tip.

    The centroid of a tip hardly depends on the noise at the tip itself, so the strain there is a fair reading.
    """
    spans = Spans(first, last)
    values = strain[spans.index]
    highest = np.maximum.reduceat(values, spans.offsets)
    weights = np.maximum(values - spans.spread(highest + np.minimum.reduceat(values, spans.offsets)) / 2, 0)
    centre = spans.total(weights * spans.index) / spans.total(weights)
    usable = np.isfinite(centre)
    if not usable.any():
        return 0.0
    length = float(np.median(spans.lengths))
    # A slow rise and a fast fall put the tip to one side of its centroid.
    skew = float(np.median((spans.argmax(values) - centre)[usable]))
    tip = np.rint(centre[usable] + (skew if abs(skew) > 0.03 * length else 0)).astype(np.int64)
    around = np.arange(-int(length / 500), int(length / 500) + 1)
    fair = strain[np.clip(tip[:, None] + around, first[usable, None], last[usable, None])].mean(axis=1)
    # Noise lifts the greatest of k samples by less than √(2 ln k) times itself, so it hardly lifts a sharp tip.
    rivals = np.mean(spans.total(1.0 * (values >= spans.spread(highest) - 3 * noise))[usable])
    most = min(np.sqrt(2 * np.log(rivals)), 4) * noise
    return float(np.clip(np.mean(np.minimum(highest[usable] - fair, 6 * noise)), 0, most))


def restore_tips(table: CycleTable, loops: dict[int, Samples], noise: float) -> tuple[CycleTable, list[Notice]]:
    """Where straight ramps turn between two samples, move the extremes out to where the ramps meet."""
    strains = {cycle: loop.strain for cycle, loop in loops.items() if loop.strain is not None and _is_coarse(loop)}
    cycles = list(strains)[1:][-_LOOPS_EXAMINED:]
    if len(cycles) < 3 or table.peak_strain is None or table.valley_strain is None:
        return table, []
    # Only the upper tip lies well inside a loop. The lower one is taken to be cut off alike.
    flanks = np.array([_around_tip(strains[cycle]) for cycle in cycles])
    rises = np.diff(flanks.mean(axis=0)) * np.repeat([1, -1], 3)
    step = float(rises[[0, 1, 4, 5]].mean())
    if not step > 3 * noise or np.ptp(rises[[0, 1, 4, 5]]) > 0.15 * step:
        return table, []
    rows = np.searchsorted(table.cycle, cycles)
    # Two samples on opposite ramps, two steps apart, lie one step below the tip on average.
    lost = min(float(np.mean(flanks[:, [2, 4]].mean(axis=1) + step - table.peak_strain[rows])), step / 2)
    share = lost / median((table.peak_strain - table.valley_strain)[rows] / 2)
    if not share > _WORTH_RESTORING:
        return table, []
    lost_stress = max(float(np.mean([_stress_lost(loops[cycle].stress, strains[cycle], step) for cycle in cycles])), 0)
    amplitude = median(table.stress_amplitude[rows])
    message = (
        f"The strain turns between two samples, which cuts {share:.1%} off its amplitude and "
        f"{lost_stress / amplitude:.1%} off that of the stress. Both were restored from the ramps."
    )
    restored = replace(
        table,
        peak_strain=table.peak_strain + lost,
        valley_strain=table.valley_strain - lost,
        peak_stress=table.peak_stress + lost_stress * _relative(table.peak_stress, rows, amplitude),
        valley_stress=table.valley_stress - lost_stress * _relative(table.valley_stress, rows, amplitude),
    )
    return restored, [Notice(code="tips_between_samples", message=message, severity="note")]


def _stress_lost(stress: FloatArray, strain: FloatArray, step: float) -> float:
    """By how much the rising branch, carried on to where the ramps meet, passes the highest stress logged."""
    top = int(np.argmax(strain))
    before, after = strain.take([top - 1, top + 1], mode="wrap")
    last_rising = top - 1 if before > after else top
    previous, last = stress.take([last_rising - 1, last_rising], mode="wrap")
    steps_to_tip = np.clip(((before + after) / 2 + step - strain[last_rising]) / step, 0, 1)
    return float(last + (last - previous) * steps_to_tip - stress.max())


def _relative(extreme: FloatArray, rows: IntArray, amplitude: float) -> FloatArray:
    """Each extreme over its usual value, so that a correction keeps the course of the peak ratio. Near zero, one."""
    usual = median(extreme[rows])
    return extreme / usual if abs(usual) > amplitude / 2 else np.ones_like(extreme)


def _is_coarse(loop: Samples) -> bool:
    """Only an even pace can miss a tip: a logger that varies its pace does so to catch the tips, or to skip holds."""
    if loop.strain is None or not _COARSE[0] < len(loop) < _COARSE[1] or not np.isfinite(loop.strain).all():
        return False
    return loop.time is None or bool(np.ptp(np.diff(loop.time)) < 0.5 * np.diff(loop.time).mean())


def _around_tip(strain: FloatArray) -> FloatArray:
    return strain.take(np.argmax(strain) + np.arange(-3, 4), mode="wrap")
