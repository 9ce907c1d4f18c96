"""Where the valid part of a tensile record ends: at fracture, and where the extensometer was removed."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.averages import NOISE_SIGMAS
from strainfit.reduction.tensile.noise import noise_level

# Samples above this fraction of the highest stress belong to the test, and not to the idle time around it.
LOADED_FRACTION = 0.25
# The drop at fracture lasts less than one in this many parts of the test, whatever the sampling rate.
DROP_PARTS = 500
# It exceeds this fraction of the highest stress, this multiple of the fall by necking, and this multiple of the noise.
MIN_DROP, MIN_DROP_RATIO, MIN_DROP_SIGMAS = 0.05, 4.0, 10.0
# The fall by necking is the median over this many such parts before the drop: at least the first, at most the second.
MIN_NECKING_PARTS, MAX_NECKING_PARTS = 5, 20
# A specimen that then keeps this fraction of its load, for more than this many parts, has yielded and not broken.
MAX_REMAINING_LOAD, MIN_LOADED_PARTS = 0.5, 3

# A jump back in strain exceeds this multiple of the noise. The stress changes by less than this fraction of its
# highest value, which distinguishes the jump from unloading.
JUMP_SIGMAS, MAX_STEADY_CHANGE = 10.0, 0.05
# A jump back exceeds this strain and this fraction of the strain so far, as when the extensometer springs back.
MIN_BACK_JUMP, MIN_BACK_FRACTION = 5e-4, 0.25
# A jump forward exceeds this strain and this multiple of the usual step, so that coarse sampling is not one.
MIN_FORWARD_JUMP, MIN_FORWARD_STEPS = 0.03, 50.0
# Within this multiple of the noise of its final value, the strain no longer increases.
FROZEN_SIGMAS = 6.0


def before_final_drop(stress: FloatArray) -> int | None:
    """The last sample before the force drops suddenly and permanently, or None if the record has no such drop."""
    peak, noise = int(np.argmax(stress)), noise_level(stress)
    span = max(int(np.ptp(np.flatnonzero(stress > LOADED_FRACTION * stress[peak]))) // DROP_PARTS, 1)
    later_maximum = np.maximum.accumulate(stress[::-1])[::-1]
    drops = (stress - later_maximum[np.minimum(np.arange(len(stress)) + span, len(stress) - 1)])[peak:]
    steepest = int(np.argmax(drops))
    before = drops[max(steepest - MAX_NECKING_PARTS * span, 0) : max(steepest - span + 1, 0)]
    necking = max(float(np.median(before)), 0.0) if len(before) >= MIN_NECKING_PARTS * span else 0.0
    last = peak + steepest
    after = stress[last + span :]
    if drops[steepest] < max(MIN_DROP * stress[peak], MIN_DROP_RATIO * necking, MIN_DROP_SIGMAS * noise):
        return None
    if len(after) > MIN_LOADED_PARTS * span and np.median(after) > MAX_REMAINING_LOAD * stress[last]:
        return None
    last += int(np.argmin(np.diff(stress[last : last + span + 1])))
    # A filter or slow tearing spreads the drop over several samples, so go back to the first of them.
    min_step = MIN_DROP_RATIO * necking / span + NOISE_SIGMAS * noise + 1e-4 * stress[peak]
    while last > peak and stress[last - 1] - stress[last] > min_step:
        last -= 1
    return int(last)


def count_valid_strains(strain: FloatArray, stress: FloatArray) -> int:
    """The number of samples before the strain jumps, stops changing or permanently decreases."""
    if len(strain) < 3:
        return len(strain)
    steps, noise = np.diff(strain), noise_level(strain)
    reached = np.maximum.accumulate(strain - strain[0])[:-1]
    steady_load = np.abs(np.diff(stress)) < MAX_STEADY_CHANGE * stress.max()
    back = -steps > np.maximum(MIN_BACK_FRACTION * reached, max(MIN_BACK_JUMP, JUMP_SIGMAS * noise))
    forward = steps > max(MIN_FORWARD_JUMP, MIN_FORWARD_STEPS * np.percentile(np.abs(steps), 95))
    jumps = np.flatnonzero((back & steady_load) | forward)
    kept = strain[: jumps[0] + 1] if len(jumps) else strain
    return int(np.argmax(kept >= kept.max() - FROZEN_SIGMAS * noise)) + 1
