"""The width, the energy and the unloading compliance of many hysteresis loops at once.

Strain is the noisier channel, so it is always read at a given stress. Its noise then adds scatter to a result, which
averages out, but no bias.
"""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import median
from strainfit.reduction.record.segmentation import CycleIndices
from strainfit.reduction.record.spans import Spans, crossing, reduce_spans

# The fitted part of an unloading branch, in fractions of the stress range: after the tip, before reversed yielding.
ELASTIC_WINDOW = np.array([0.06, 0.20])
# Noise needs a longer window. Its ends move by these multiples of noise / strain range, up to these limits.
WINDOW_SHIFT, MAX_WINDOW = np.array([2.0, 5.0]), np.array([0.10, 0.36])
# A sample that is further down the branch than this fraction of the stress range is not elastic.
MAX_ELASTIC_DROP = 0.5
# Unloading starts within this fraction of the range below the peak, even after the stress relaxed in a hold.
CORNER_SEARCH_DROP = 0.65
# In 1/MPa. It is below the compliance of any metal, so the corner score rises in a hold and falls on unloading.
CORNER_COMPLIANCE = 1e-6
# The tip was sampled if the first strain step after it is at least this fraction of the second.
MIN_FIRST_STEP = 0.95


def loop_width(stress: FloatArray, strain: FloatArray, cycles: CycleIndices) -> FloatArray:
    """The strain difference between the two branches at the mean stress."""
    mean = (stress[cycles.peak] + stress[cycles.valley]) / 2

    def strain_at_mean(first: IntArray, last: IntArray, rising: bool) -> FloatArray:
        before = crossing(stress, first, last, mean, rising)
        fraction = (mean - stress[before]) / (stress[before + 1] - stress[before])
        interpolated = strain[before] + fraction * (strain[before + 1] - strain[before])
        return np.where((fraction >= 0) & (fraction <= 1), interpolated, np.nan)

    return strain_at_mean(cycles.peak, cycles.valley, False) - strain_at_mean(cycles.start, cycles.peak, True)


def loop_energy(stress: FloatArray, strain: FloatArray, cycles: CycleIndices) -> FloatArray:
    """The loop area in MJ/m³, by the shoelace formula ½·Σ(σ[i]·ε[i+1] − σ[i+1]·ε[i]). A line closes the loop."""
    swept = stress[:-1] * strain[1:]
    swept -= stress[1:] * strain[:-1]
    closure = stress[cycles.valley] * strain[cycles.start] - stress[cycles.start] * strain[cycles.valley]
    return (reduce_spans(np.add, swept, cycles.start, cycles.valley - 1) + closure) / 2


def unloading_compliance(
    stress: FloatArray, strain: FloatArray, cycles: CycleIndices, strain_range: float, noise: float
) -> FloatArray:
    """The slope of strain on stress just after the tensile tip. Unlike the modulus, its mean is not biased."""
    corner = _corner(stress, strain, cycles)
    top, stress_range = stress[corner], stress[corner] - stress[cycles.valley]
    window = np.minimum(ELASTIC_WINDOW + WINDOW_SHIFT * np.nan_to_num(noise / strain_range), MAX_WINDOW)
    first, last = (crossing(stress, corner, cycles.valley, top - drop * stress_range, rising=False) for drop in window)
    first += 1
    # With few samples on the elastic line the tip is needed too, but it is on that line only if it was sampled.
    following = np.minimum(corner + 2, cycles.valley)
    steps = median(strain[corner] - strain[corner + 1]), median(strain[corner + 1] - strain[following])
    if steps[0] > MIN_FIRST_STEP * steps[1]:
        first = np.where(last > first, first, np.maximum(last - 1, corner))
    last = np.minimum(np.maximum(last, first + 1), cycles.valley)
    return np.where(top - stress[last] < MAX_ELASTIC_DROP * stress_range, _slopes(stress, strain, first, last), np.nan)


def _corner(stress: FloatArray, strain: FloatArray, cycles: CycleIndices) -> IntArray:
    """Where unloading starts: the loop's outer corner, which a hold or a serration puts after the peak stress."""
    peak, valley = stress[cycles.peak], stress[cycles.valley]
    end = crossing(stress, cycles.peak, cycles.valley, peak - CORNER_SEARCH_DROP * (peak - valley), rising=False)
    spans = Spans(cycles.peak, end)
    return spans.argmax(corner_score(stress[spans.index], strain[spans.index]))


def corner_score(stress: FloatArray, strain: FloatArray) -> FloatArray:
    """A score that is greatest at the corner of a loop, where unloading starts."""
    return strain - CORNER_COMPLIANCE * stress


def _slopes(stress: FloatArray, strain: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    """The least-squares slope of strain on stress in each span."""
    spans = Spans(first, last)
    centred = stress[spans.index]
    centred -= spans.spread(spans.total(centred) / spans.lengths)
    return spans.total(centred * strain[spans.index]) / spans.total(centred * centred)
