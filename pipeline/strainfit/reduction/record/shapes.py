"""The width, the energy and the unloading modulus of many loops at once.

Strain is the noisier channel, so it is always read at a given stress: its noise then scatters a result, and
averages out, but does not bias it.
"""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import median
from strainfit.reduction.record.segmentation import Cuts
from strainfit.reduction.record.spans import Spans, crossing, reduce_spans

# Shares of the stress range below the start of unloading: past the rounded tip, and short of reversed yielding.
# Strain noise, as a share of the strain range, moves and widens the window.
_ELASTIC_WINDOW = np.array([0.06, 0.20])
_WIDENING = np.array([2.0, 5.0])
_WIDEST_WINDOW = np.array([0.10, 0.36])
_STILL_ELASTIC = 0.5
_SEARCHED = 0.65
# In 1/MPa, and below the compliance of any solid: stress lost in a hold then counts for more than elastic unloading.
_TILT = 1e-6


def loop_width(stress: FloatArray, strain: FloatArray, cuts: Cuts) -> FloatArray:
    """The strain between the two branches at the mean stress."""
    mean = (stress[cuts.peak] + stress[cuts.valley]) / 2

    def strain_at_mean(first: IntArray, last: IntArray, rising: bool) -> FloatArray:
        before = crossing(stress, first, last, mean, rising)
        share = (mean - stress[before]) / (stress[before + 1] - stress[before])
        return np.where(
            (share >= 0) & (share <= 1), strain[before] + share * (strain[before + 1] - strain[before]), np.nan
        )

    return strain_at_mean(cuts.peak, cuts.valley, False) - strain_at_mean(cuts.start, cuts.peak, True)


def loop_energy(stress: FloatArray, strain: FloatArray, cuts: Cuts) -> FloatArray:
    """The area of the loop, closed by a straight line: MPa times strain is MJ/m³."""
    swept = stress[:-1] * strain[1:]
    swept -= stress[1:] * strain[:-1]
    closure = stress[cuts.valley] * strain[cuts.start] - stress[cuts.start] * strain[cuts.valley]
    return (reduce_spans(np.add, swept, cuts.start, cuts.valley - 1) + closure) / 2


def unloading_compliance(
    stress: FloatArray, strain: FloatArray, cuts: Cuts, strain_range: float, noise: float
) -> FloatArray:
    """The slope of strain on stress just after the tensile tip. Unlike the modulus, it can be averaged."""
    corner = _corner(stress, strain, cuts)
    top, reach = stress[corner], stress[corner] - stress[cuts.valley]
    window = np.minimum(_ELASTIC_WINDOW + _WIDENING * np.nan_to_num(noise / strain_range), _WIDEST_WINDOW)
    first, last = (crossing(stress, corner, cuts.valley, top - share * reach, rising=False) for share in window)
    first += 1
    # With few samples on the elastic line the tip itself is needed, but it lies on that line only if it was hit.
    following = np.minimum(corner + 2, cuts.valley)
    steps = median(strain[corner] - strain[corner + 1]), median(strain[corner + 1] - strain[following])
    if steps[0] > 0.95 * steps[1]:
        first = np.where(last > first, first, np.maximum(last - 1, corner))
    last = np.minimum(np.maximum(last, first + 1), cuts.valley)
    return np.where(top - stress[last] < _STILL_ELASTIC * reach, _slopes(stress, strain, first, last), np.nan)


def _corner(stress: FloatArray, strain: FloatArray, cuts: Cuts) -> IntArray:
    """Where unloading starts: the loop's outer corner, which a hold or a serration puts after the peak stress."""
    peak, valley = stress[cuts.peak], stress[cuts.valley]
    end = crossing(stress, cuts.peak, cuts.valley, peak - _SEARCHED * (peak - valley), rising=False)
    spans = Spans(cuts.peak, end)
    return spans.argmax(outwardness(stress[spans.index], strain[spans.index]))


def outwardness(stress: FloatArray, strain: FloatArray) -> FloatArray:
    """Greatest at the corner of a loop where unloading starts."""
    return strain - _TILT * stress


def _slopes(stress: FloatArray, strain: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    """The least-squares slope of strain on stress in each span."""
    spans = Spans(first, last)
    x = stress[spans.index]
    x -= spans.spread(spans.total(x) / spans.lengths)
    return spans.total(x * strain[spans.index]) / spans.total(x * x)
