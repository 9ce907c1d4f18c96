"""Corrections of the loop tips. Noise moves the measured extremes outwards, and coarse sampling cuts them off."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import NOISE_SIGMAS, median, robust_mean
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import CycleIndices
from strainfit.reduction.record.spans import Spans
from strainfit.reduction.table import CycleTable

# A tip that is further than this fraction of a cycle from its centroid belongs to an asymmetric waveform.
MIN_SKEW = 0.03
# Noise gives a bias below this many standard deviations on average, and below this many in a single cycle.
MAX_MEAN_BIAS, MAX_SINGLE_BIAS = 4, 6
# Samples per loop. With fewer the ramps are not resolved, and with more the loss is at most 1 %.
MIN_SAMPLES, MAX_SAMPLES = 14, 200
# Sampling is even if its time steps differ by less than this fraction of their mean.
MAX_TIME_JITTER = 0.5
# The loss depends on where the samples fall, so its mean needs this many loops.
MIN_LOOPS = 3
# A ramp is straight if its strain steps differ by less than this fraction. Near the tip of a sine they differ more.
MAX_STEP_VARIATION = 0.15
# A loss below this fraction of the strain amplitude is too small to correct.
MIN_TIP_LOSS = 0.004
_SAMPLES_FOR_BIAS, _MAX_LOOPS, _TIP_SAMPLES = 16_000, 150, 7


def noise_bias(strain: FloatArray, cycles: CycleIndices, noise: float) -> float:
    """The mean amount by which noise moves the strain extremes outwards."""
    some = cycles[:: max(int((cycles.valley - cycles.start).sum()) // _SAMPLES_FOR_BIAS, 1)]
    with np.errstate(divide="ignore", invalid="ignore"):
        peak_bias = _peak_bias(strain, some.start, some.valley, noise)
        return (peak_bias + _peak_bias(-strain, some.peak, some.stop, noise)) / 2


def _peak_bias(strain: FloatArray, first: IntArray, last: IntArray, noise: float) -> float:
    """The mean amount by which noise raises the greatest strain, in spans that each hold one tip.

    The centroid of a tip hardly depends on the noise at the tip itself, so the strain there is an unbiased reading.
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
    tip = np.rint(centre[usable] + (skew if abs(skew) > MIN_SKEW * length else 0)).astype(np.int64)
    around = np.arange(-int(length / 500), int(length / 500) + 1)
    unbiased = strain[np.clip(tip[:, None] + around, first[usable, None], last[usable, None])].mean(axis=1)
    # Noise σ raises the greatest of k equal samples by less than σ·√(2 ln k), so it hardly raises a sharp tip.
    candidates = np.mean(spans.total(1.0 * (values >= spans.spread(highest) - NOISE_SIGMAS * noise))[usable])
    limit = min(np.sqrt(2 * np.log(candidates)), MAX_MEAN_BIAS) * noise
    return float(np.clip(np.mean(np.minimum(highest[usable] - unbiased, MAX_SINGLE_BIAS * noise)), 0, limit))


def restore_tips(table: CycleTable, loops: dict[int, Samples], noise: float) -> tuple[CycleTable, list[Notice]]:
    """Where straight ramps turn between two samples, move the extremes out to where the ramps meet."""
    coarse = [cycle for cycle, loop in loops.items() if _is_coarse(loop)][1:]
    if len(coarse) < MIN_LOOPS or table.peak_strain is None or table.valley_strain is None:
        return table, []
    peaks = {cycle: _around_top(_channels(loops[cycle])) for cycle in coarse[-_MAX_LOOPS:]}
    valleys = _valleys({cycle: loops[cycle] for cycle in coarse})
    rows, valley_rows = (np.searchsorted(table.cycle, list(tips)) for tips in (peaks, valleys))
    peak_strain_loss, peak_stress_loss = _tip_loss(list(peaks.values()), table.peak_strain[rows], noise)
    valley_strain_loss, valley_stress_loss = _tip_loss(list(valleys.values()), -table.valley_strain[valley_rows], noise)
    examined = table.rows(rows)
    strain_amplitude, amplitude = median(examined.strain_amplitude), median(examined.stress_amplitude)
    strain, stress = (peak_strain_loss + valley_strain_loss) / 2, (peak_stress_loss + valley_stress_loss) / 2
    if not (strain > MIN_TIP_LOSS * strain_amplitude > 0 and amplitude > 0):
        return table, []
    notice = codes.TIPS_BETWEEN_SAMPLES.notice(
        "The loop tips fall between samples, which lowers the strain amplitude by "
        f"{100 * strain / strain_amplitude:.1f} % and the stress amplitude by {100 * stress / amplitude:.1f} %. "
        "Both were corrected by extending the ramps."
    )
    restored = replace(
        table,
        peak_strain=table.peak_strain + peak_strain_loss,
        valley_strain=table.valley_strain - valley_strain_loss,
        peak_stress=table.peak_stress + peak_stress_loss * _relative(table.peak_stress, rows, amplitude),
        valley_stress=table.valley_stress - valley_stress_loss * _relative(table.valley_stress, rows, amplitude),
    )
    return restored, [notice]


def _valleys(loops: dict[int, Samples]) -> dict[int, FloatArray]:
    """The lower tips, negated. In a continuous record they lie between two loops. An isolated loop wraps round."""
    joints = {
        cycle: np.hstack([_channels(one)[:, -_TIP_SAMPLES:], _channels(other)[:, 1:_TIP_SAMPLES]])
        for (cycle, one), (_, other) in pairwise(loops.items())
        if one.position[-1] == other.position[0]
    }
    if len(joints) < MIN_LOOPS:
        joints = {cycle: _channels(loop) for cycle, loop in loops.items()}
    return {cycle: _around_top(-joints[cycle]) for cycle in list(joints)[-_MAX_LOOPS:]}


def _tip_loss(tips: list[FloatArray], logged: FloatArray, noise: float) -> tuple[float, float]:
    """The mean strain and stress that sampling cuts off a tip, from the intersection of its two ramps.

    Each of `tips` holds the strain and stress of seven samples around a tip, and `logged` is its strain in the table.
    Nothing is lost where the flanks are not two straight ramps, as at a hold or in a sine.
    """
    strain, stress = np.moveaxis(np.array(tips), 1, 0)
    rises = np.diff(strain.mean(axis=0))
    up, down = rises[:2], -rises[4:]
    for ramp in (up, down):
        if not (ramp.mean() > NOISE_SIGMAS * noise and np.ptp(ramp) < MAX_STEP_VARIATION * ramp.mean() + noise / 2):
            return 0.0, 0.0
    # The mean step is more precise, but at changing amplitude each tip may have its own.
    own = (strain[:, [2, 4]] - strain[:, [0, 6]]) / 2
    rise, drop = np.where(np.abs(own - own.mean(axis=0)) > NOISE_SIGMAS * noise, own, own.mean(axis=0)).T
    if not np.all(np.minimum(rise, drop) > 0):
        rise, drop = np.full_like(rise, up.mean()), np.full_like(drop, down.mean())
    # The position of the intersection, in steps from the sample before the highest one.
    meeting = np.clip((strain[:, 4] - strain[:, 2] + 2 * drop) / (rise + drop), 0, 2)
    lost_strain = np.clip(
        np.nan_to_num(robust_mean(strain[:, 2] + rise * meeting - logged)), 0, np.mean(rise * drop / (rise + drop))
    )
    # The stress is extrapolated from the last sample that is still on the rising ramp.
    late = meeting >= 1
    previous, last = np.where(late, stress[:, 2:4].T, stress[:, 1:3].T)
    lost_stress = np.mean(last + (last - previous) * (meeting - late) - stress.max(axis=1))
    return float(lost_strain), max(float(lost_stress), 0.0)


def _relative(extreme: FloatArray, rows: IntArray, amplitude: float) -> FloatArray:
    """Each extreme over its usual value, or 1 if that is near zero. A scaled correction keeps the ratio's trend."""
    usual = median(extreme[rows])
    return extreme / usual if abs(usual) > amplitude / 2 else np.ones_like(extreme)


def _is_coarse(loop: Samples) -> bool:
    """Only even sampling can miss a tip. A logger that varies its rate does so to catch the tips or skip holds."""
    if loop.strain is None or not (MIN_SAMPLES < len(loop) < MAX_SAMPLES and np.isfinite(loop.strain).all()):
        return False
    return loop.time is None or bool(np.ptp(np.diff(loop.time)) < MAX_TIME_JITTER * np.diff(loop.time).mean())


def _channels(loop: Samples) -> FloatArray:
    return np.array([loop.strain, loop.stress])


def _around_top(channels: FloatArray) -> FloatArray:
    return channels.take(np.argmax(channels[0]) + np.arange(-3, 4), axis=1, mode="wrap")
