"""Where a tensile record stops telling of the material: at fracture, and where the extensometer came off."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.tensile.noise import noise_of

_LEAST_DROP = 0.05  # of the highest stress
_SUDDEN = 4.0  # times the fall that went before
_SPANS = 500  # a drop is over within this part of the record, however fast it was sampled


def before_final_drop(stress: FloatArray) -> int | None:
    """The last sample before the force falls suddenly and for good, or None if the record shows no such fall."""
    peak = int(np.argmax(stress))
    loaded = np.flatnonzero(stress > 0.25 * stress[peak])
    span = max((loaded[-1] - loaded[0]) // _SPANS, 1)
    still_to_come = np.maximum.accumulate(stress[::-1])[::-1]
    falls = (stress - still_to_come[np.minimum(np.arange(len(stress)) + span, len(stress) - 1)])[peak:]
    steepest = int(np.argmax(falls))
    necking = falls[max(steepest - 20 * span, 0) : max(steepest - span + 1, 0)]
    usual = max(float(np.median(necking)), 0.0) if len(necking) >= 5 * span else 0.0
    last = peak + steepest
    rest = stress[last + span :]
    if falls[steepest] < max(_LEAST_DROP * stress[peak], _SUDDEN * usual, 10 * noise_of(stress)):
        return None
    if len(rest) > 3 * span and np.median(rest) > stress[last] / 2:
        return None  # it went on carrying load, as after a yield point
    last += int(np.argmin(np.diff(stress[last : last + span + 1])))
    # A filter or a tear spreads the drop over several samples, whose first counts.
    quick = _SUDDEN * usual / span + 3 * noise_of(stress) + 1e-4 * stress[peak]
    while last > peak and stress[last - 1] - stress[last] > quick:
        last -= 1
    return int(last)


def trusted_strains(strain: FloatArray, stress: FloatArray) -> int:
    """How many samples pass before the strain jumps, freezes or runs back for good."""
    if len(strain) < 3:
        return len(strain)
    steps, noise = np.diff(strain), noise_of(strain)
    reached = np.maximum.accumulate(strain - strain[0])[:-1]
    steady_load = np.abs(np.diff(stress)) < 0.05 * stress.max()
    back = -steps > np.maximum(0.25 * reached, max(5e-4, 10 * noise))
    ahead = steps > max(0.03, 50 * np.percentile(np.abs(steps), 95))
    jumps = np.flatnonzero((back & steady_load) | ahead)
    kept = strain[: jumps[0] + 1] if len(jumps) else strain
    return int(np.argmax(kept >= kept.max() - 6 * noise)) + 1
