"""Noise on the stress moves each measured extreme outwards, since it is the greatest of many noisy samples."""

from dataclasses import dataclass, field, replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.reduction.averages import MAD_OF_NORMAL, NOISE_SIGMAS, median, scatter
from strainfit.reduction.record.rows import MIN_LOOP_SAMPLES
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import CycleIndices
from strainfit.reduction.record.spans import Spans
from strainfit.reduction.table import CycleTable

# Noise below this fraction of the stress range raises the amplitude by less than about 0.4 %, and is not corrected.
MIN_STRESS_NOISE = 0.0012
# The tip of one cycle is located from the other cycles, so a few are needed.
MIN_CYCLES = 3
# Those are also smoothed over this fraction of a cycle on each side.
SMOOTHED_FRACTION = 0.002
# The third differences of white noise change sign in 77 % of the samples. Those of a coarsely sampled curve rarely do.
MIN_SIGN_CHANGES = 0.62
# Uneven steps roughen the stress and the strain alike. Noise gives them the same sign in only half of the samples.
MAX_SHARED_SIGNS = 0.7
# Unlike serrations, noise is also there on elastic unloading. This part of the stress range below the peak must have
# at least this fraction of the noise.
UNLOADING_BAND, MIN_UNLOADING_NOISE = (0.15, 0.45), 0.5
# For speed, a long record is examined in its first frames, and then in one of every so many.
_FIRST_FRAMES, _FRAME_STEP = 3, 8
_MAX_SAMPLES, _MIN_EXAMINED_CYCLES = 16_000, 12


@dataclass
class StressNoise:
    """Collects the bias of the peaks and the valleys, frame by frame. One correction then serves the whole record."""

    # For each frame: the number of cycles, the noise, and the biases of the peak and of the valley.
    frames: list[tuple[int, float, float, float]] = field(default_factory=list)
    offered: int = 0

    def examine(self, samples: Samples, cycles: CycleIndices, noise: float) -> None:
        self.offered += 1
        if len(self.frames) >= _FIRST_FRAMES and self.offered % _FRAME_STEP:
            return
        stress = samples.stress
        whole = cycles[cycles.closed & (cycles.valley - cycles.start >= MIN_LOOP_SAMPLES)]
        if len(whole) < MIN_CYCLES:
            return
        length, biases = median(1.0 * (whole.valley - whole.start)), (0.0, 0.0)
        if noise > MIN_STRESS_NOISE * median(stress[whole.peak] - stress[whole.valley]):
            some = whole[:: max(len(whole) // max(int(_MAX_SAMPLES / length), _MIN_EXAMINED_CYCLES), 1)]
            if _is_noise(samples, some, noise):
                biases = _bias(stress, some.start, some.valley, noise), _bias(-stress, some.peak, some.stop, noise)
        self.frames.append((len(whole), noise, *biases))

    def corrected(self, table: CycleTable) -> tuple[CycleTable, list[Notice]]:
        if not self.frames:
            return table, []
        frames, amplitude = np.array(self.frames), median(table.stress_amplitude)
        noise, peak, valley = np.average(frames[:, 1:], axis=0, weights=frames[:, 0])
        if not (peak + valley) / 2 > MIN_STRESS_NOISE * amplitude > 0:
            return table, []
        notice = codes.STRESS_NOISE.notice(
            f"The stress noise is {noise:.2g} MPa, which raises the measured stress amplitude by "
            f"{50 * (peak + valley) / amplitude:.1f} %. The stress peaks were corrected for it."
        )
        limit = table.stress_amplitude  # Cycles without load must not end with their peak below their valley.
        peaks, valleys = table.peak_stress - np.fmin(peak, limit), table.valley_stress + np.fmin(valley, limit)
        return replace(table, peak_stress=peaks, valley_stress=valleys), [notice]


def _is_noise(samples: Samples, cycles: CycleIndices, noise: float) -> bool:
    """Whether the roughness of the stress is that of its sensor. Coarse or uneven steps and serrations are not."""
    stress, spans = samples.stress, Spans(cycles.start, cycles.valley)
    windows = np.clip(spans.index[:, None] + np.arange(-2, 3), 0, len(stress) - 1)
    third = np.diff(stress[windows], 3)
    if not _mostly(-third.prod(axis=1), MIN_SIGN_CHANGES):
        return False
    if samples.strain is not None and _mostly(
        third[:, 0] * np.diff(samples.strain[windows], 3)[:, 0], MAX_SHARED_SIGNS
    ):
        return False
    peak, valley = spans.spread(stress[cycles.peak]), spans.spread(stress[cycles.valley])
    drop = (peak - stress[spans.index]) / (peak - valley)
    unloading = (spans.index > spans.spread(cycles.peak)) & (drop > UNLOADING_BAND[0]) & (drop < UNLOADING_BAND[1])
    # The fourth differences of white noise σ have the variance 70·σ².
    return not median(np.abs(np.diff(third[unloading]))) < MIN_UNLOADING_NOISE * MAD_OF_NORMAL * np.sqrt(70) * noise


def _mostly(products: FloatArray, fraction: float) -> bool:
    return bool(np.count_nonzero(products > 0) > fraction * np.count_nonzero(products))


def _bias(stress: FloatArray, first: IntArray, last: IntArray, noise: float) -> float:
    """The mean amount by which noise raises the greatest stress, in spans that each hold one tip.

    The tips are aligned at their centroids. Each is then read where the sum of all the others is greatest. That place
    does not depend on its own noise, so the reading is unbiased for any waveform (leave-one-out cross-validation).

        bias = mean(greatest stress − reading),    at most noise·√(2 ln k) for the k samples near the tip
    """
    spans = Spans(first, last)
    values = stress[spans.index]
    highest = np.maximum.reduceat(values, spans.offsets)
    weights = np.maximum(values - spans.spread(highest + np.minimum.reduceat(values, spans.offsets)) / 2, 0) + 1e-12
    # Where the tips differ by more than noise explains, as under a changing amplitude, they cannot be compared.
    if scatter(highest) > NOISE_SIGMAS * noise:
        return 0.0
    centre = np.rint(spans.total(weights * spans.index) / spans.total(weights)).astype(np.int64)
    length = int(np.median(spans.lengths))
    aligned = stress[np.clip(centre[:, None] + np.arange(-length // 2, length // 2), first[:, None], last[:, None])]
    width = 2 * int(SMOOTHED_FRACTION * length) + 1
    sums = np.pad(np.cumsum(aligned, axis=1), ((0, 0), (1, 0)))
    smooth = (sums[:, width:] - sums[:, :-width]) / width
    reading = smooth[np.arange(len(first)), np.argmax(smooth.sum(axis=0) - smooth, axis=1)]
    near_tip = np.mean(spans.total(1.0 * (values >= spans.spread(highest) - NOISE_SIGMAS * noise)))
    return float(np.clip(np.mean(highest - reading), 0, noise * np.sqrt(2 * np.log(near_tip))))
