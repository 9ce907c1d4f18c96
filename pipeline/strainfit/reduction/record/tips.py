"""The true tips of the loops, which noise lifts and coarse sampling cuts off."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import median, robust_mean
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import Cuts
from strainfit.reduction.record.spans import Spans
from strainfit.reduction.table import CycleTable

_SAMPLES_FOR_BIAS = 16_000
_COARSE = (14, 200)
_LOOPS_EXAMINED = 150
_FEWEST_LOOPS = 3
_SEAM = 7
_STRAIGHT = 0.15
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


@dataclass(frozen=True)
class _Lost:
    """What sampling cuts off one tip of the loop, on average."""

    strain: float = 0.0
    stress: float = 0.0


def restore_tips(table: CycleTable, loops: dict[int, Samples], noise: float) -> tuple[CycleTable, list[Notice]]:
    """Where straight ramps turn between two samples, move the extremes out to where the ramps meet."""
    coarse = [cycle for cycle, loop in loops.items() if _is_coarse(loop)][1:]
    if len(coarse) < _FEWEST_LOOPS or table.peak_strain is None or table.valley_strain is None:
        return table, []
    peaks = {cycle: _around_top(_channels(loops[cycle])) for cycle in coarse[-_LOOPS_EXAMINED:]}
    valleys = _valleys({cycle: loops[cycle] for cycle in coarse})
    rows = np.searchsorted(table.cycle, list(peaks))
    upper = _lost(list(peaks.values()), table.peak_strain[rows], noise)
    lower = _lost(list(valleys.values()), -table.valley_strain[np.searchsorted(table.cycle, list(valleys))], noise)
    examined = table.rows(rows)
    strain_amplitude, amplitude = median(examined.strain_amplitude), median(examined.stress_amplitude)
    strain, stress = (upper.strain + lower.strain) / 2, (upper.stress + lower.stress) / 2
    if not (strain > _WORTH_RESTORING * strain_amplitude > 0 and amplitude > 0):
        return table, []
    message = (
        f"The strain turns between two samples, which cuts {strain / strain_amplitude:.1%} off its amplitude and "
        f"{stress / amplitude:.1%} off that of the stress. Both were restored from the ramps."
    )
    restored = replace(
        table,
        peak_strain=table.peak_strain + upper.strain,
        valley_strain=table.valley_strain - lower.strain,
        peak_stress=table.peak_stress + upper.stress * _relative(table.peak_stress, rows, amplitude),
        valley_stress=table.valley_stress - lower.stress * _relative(table.valley_stress, rows, amplitude),
    )
    return restored, [Notice(code="tips_between_samples", message=message, severity="note")]


def _valleys(loops: dict[int, Samples]) -> dict[int, FloatArray]:
    """The lower tips, turned over. In an unbroken record they lie between two loops; a lone loop wraps round."""
    seams = {
        cycle: np.hstack([_channels(one)[:, -_SEAM:], _channels(other)[:, 1:_SEAM]])
        for (cycle, one), (_, other) in pairwise(loops.items())
        if one.position[-1] == other.position[0]
    }
    if len(seams) < _FEWEST_LOOPS:
        seams = {cycle: _channels(loop) for cycle, loop in loops.items()}
    return {cycle: _around_top(-seams[cycle]) for cycle in list(seams)[-_LOOPS_EXAMINED:]}


def _lost(tips: list[FloatArray], logged: FloatArray, noise: float) -> _Lost:
    """Each of `tips` holds the strain and stress of seven samples around a tip; `logged` is its strain in the table.

    Nothing is lost where the flanks are not two straight ramps, as at a hold or in a sine.
    """
    strain, stress = np.moveaxis(np.array(tips), 1, 0)
    rises = np.diff(strain.mean(axis=0))
    up, down = rises[:2], -rises[4:]
    if not all(ramp.mean() > 3 * noise and np.ptp(ramp) < _STRAIGHT * ramp.mean() + noise / 2 for ramp in (up, down)):
        return _Lost()
    rise, fall = up.mean(), down.mean()
    # In steps after the sample before the highest one.
    meeting = np.clip((strain[:, 4] - strain[:, 2] + 2 * fall) / (rise + fall), 0, 2)
    lost_strain = np.clip(
        np.nan_to_num(robust_mean(strain[:, 2] + rise * meeting - logged)), 0, rise * fall / (rise + fall)
    )
    # The stress goes on from the last sample that is still on the rising ramp.
    late = meeting >= 1
    previous, last = np.where(late, stress[:, 2:4].T, stress[:, 1:3].T)
    lost_stress = np.mean(last + (last - previous) * (meeting - late) - stress.max(axis=1))
    return _Lost(float(lost_strain), max(float(lost_stress), 0.0))


def _relative(extreme: FloatArray, rows: IntArray, amplitude: float) -> FloatArray:
    """Each extreme over its usual value, so that a correction keeps the course of the peak ratio. Near zero, one."""
    usual = median(extreme[rows])
    return extreme / usual if abs(usual) > amplitude / 2 else np.ones_like(extreme)


def _is_coarse(loop: Samples) -> bool:
    """Only an even pace can miss a tip: a logger that varies its pace does so to catch the tips, or to skip holds."""
    if loop.strain is None or not _COARSE[0] < len(loop) < _COARSE[1] or not np.isfinite(loop.strain).all():
        return False
    return loop.time is None or bool(np.ptp(np.diff(loop.time)) < 0.5 * np.diff(loop.time).mean())


def _channels(loop: Samples) -> FloatArray:
    return np.array([loop.strain, loop.stress])


def _around_top(channels: FloatArray) -> FloatArray:
    return channels.take(np.argmax(channels[0]) + np.arange(-3, 4), axis=1, mode="wrap")
