"""A rough elastic modulus of a record. It serves only to detect a wrong unit or sign, and is never reported."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray

# A slope needs a few samples. The upper limit keeps the check fast.
_MIN_SAMPLES, _MAX_SAMPLES = 10, 50_000
# A smaller strain range is the noise before the test starts.
_MIN_STRAIN_RANGE = 2e-4
# One in this many of the highest and of the lowest stresses is ignored, since it may be a spike.
_SAMPLES_PER_SPIKE = 200
# The curve is elastic between these fractions of the stress range: when unloading from a peak, and on first loading.
_UNLOADING, _LOADING = (0.5, 0.8), (0.15, 0.45)
# The strain must change by several times its noise, and by more than the rounding error of a constant signal.
_MIN_SIGNAL_TO_NOISE, _MIN_STRAIN_CHANGE = 3, 1e-9
# Noise gives slopes of either sign, so this fraction of the slopes must have the same sign.
_MIN_AGREEING_FRACTION = 0.8


def rough_modulus(strain: FloatArray, stress: FloatArray) -> float | None:
    """In MPa: 1 / median(Δε / Δσ) over the elastic parts of the curve. None if there is no clear slope."""
    strain, stress = strain[:_MAX_SAMPLES], stress[:_MAX_SAMPLES]
    known = np.isfinite(strain) & np.isfinite(stress)
    strain, stress = strain[known], stress[known]
    if len(stress) < _MIN_SAMPLES or np.ptp(strain) < _MIN_STRAIN_RANGE:
        return None
    low, high = np.sort(stress)[[len(stress) // _SAMPLES_PER_SPIKE, -1 - len(stress) // _SAMPLES_PER_SPIKE]]
    if high <= low:
        return None
    level = (stress - low) / (high - low)
    starts, ends = _band_crossings(level, *_UNLOADING)
    rising = level[ends] > level[starts]
    if level[0] < _LOADING[0] and rising.sum() == 1:
        starts, ends = (indices[:1] for indices in _band_crossings(level, *_LOADING))
    else:
        starts, ends = starts[~rising], ends[~rising]
    if not len(starts):
        return None
    compliances = (strain[ends] - strain[starts]) / (stress[ends] - stress[starts])
    compliance = float(np.median(compliances))
    strain_change = abs(compliance) * np.median(np.abs(stress[ends] - stress[starts]))
    threshold = max(_MIN_SIGNAL_TO_NOISE * np.median(np.abs(np.diff(strain, 2))), _MIN_STRAIN_CHANGE)
    if strain_change <= threshold or np.mean(compliances * compliance > 0) < _MIN_AGREEING_FRACTION:
        return None
    return 1 / compliance


def _band_crossings(level: FloatArray, lower: float, upper: float) -> tuple[IntArray, IntArray]:
    """The last sample before and the first after each crossing of the band."""
    outside = np.flatnonzero((level < lower) | (level > upper))
    turns = np.flatnonzero(np.diff(level[outside] > upper))
    return outside[turns], outside[turns + 1]
