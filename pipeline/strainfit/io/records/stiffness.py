"""A rough elastic slope of a record: enough to tell a wrong unit or sign, and never reported as a modulus."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray

_SAMPLES = 50_000
_LEAST_STRAIN_SPAN = 2e-4
# Shares of the stress range between which a curve is elastic: after a peak, and on the first loading.
_UNLOADING = (0.5, 0.8)
_LOADING = (0.15, 0.45)


def rough_slope(strain: FloatArray, stress: FloatArray) -> float | None:
    """In MPa. None where the samples show no clear slope, as in the noise before a test."""
    strain, stress = strain[:_SAMPLES], stress[:_SAMPLES]
    known = np.isfinite(strain) & np.isfinite(stress)
    strain, stress = strain[known], stress[known]
    if len(stress) < 10 or np.ptp(strain) < _LEAST_STRAIN_SPAN:
        return None
    # Sorted values near the ends, since a spike is no measure of the range.
    low, high = np.sort(stress)[[len(stress) // 200, -1 - len(stress) // 200]]
    if high <= low:
        return None
    level = (stress - low) / (high - low)
    starts, ends = _passages(level, *_UNLOADING)
    rising = level[ends] > level[starts]
    if level[0] < _LOADING[0] and rising.sum() == 1:
        starts, ends = (indices[:1] for indices in _passages(level, *_LOADING))
    else:
        starts, ends = starts[~rising], ends[~rising]
    if not len(starts):
        return None
    compliance = (strain[ends] - strain[starts]) / (stress[ends] - stress[starts])
    typical = float(np.median(compliance))
    travelled = abs(typical) * np.median(np.abs(stress[ends] - stress[starts]))
    noise = np.median(np.abs(np.diff(strain, 2)))
    if travelled <= max(3 * noise, 1e-9) or np.mean(compliance * typical > 0) < 0.8:
        return None
    return 1 / typical


def _passages(level: FloatArray, lower: float, upper: float) -> tuple[IntArray, IntArray]:
    """The last sample before and the first after each crossing of the band."""
    outside = np.flatnonzero((level < lower) | (level > upper))
    turns = np.flatnonzero(np.diff(level[outside] > upper))
    return outside[turns], outside[turns + 1]
