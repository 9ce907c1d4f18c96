"""Failures near the fatigue limit that last far longer than the straight finite-life line.

Some materials have a sharp knee, and their failures near the limit lie on the line. In others, life grows gradually
towards the limit, and these failures would bend the line as runouts do. The mean residual d of the m failures in the
transition zone, about the line through the n failures above it, tells the two apart:

    t = d / (s·√(1/m + 1/n + (mean x of the m − mean x of the n)² / Sxx))

with x = ln stress, and the scatter s and the sum of squares Sxx of the n failures.
"""

import numpy as np
from scipy.special import stdtr

from strainfit.core.arrays import BoolArray, FloatArray

# The transition zone reaches at least this factor above the limit, even if no runout was so high.
ZONE_FACTOR = 1.1
# The failures in it are left out if they outlast the line by this factor, with this one-sided p-value.
MIN_LIFE_FACTOR, SIGNIFICANT_P = 1.5, 0.05
# The line through the other failures needs this many, at this many levels.
MIN_FAILURES, MIN_LEVELS = 5, 3


def outlast_the_line(stress: FloatArray, cycles: FloatArray, finite: BoolArray, zone: BoolArray) -> bool:
    """`finite` and `zone` mark the failures above the transition zone and in it."""
    if not zone.any() or finite.sum() < MIN_FAILURES or np.ptp(stress[finite]) == 0:
        return False
    (x, y), (zone_x, zone_y) = (np.log([stress[chosen], cycles[chosen]]) for chosen in (finite, zone))
    line = np.polynomial.Polynomial.fit(x, y, 1)
    excess, dof = np.mean(zone_y - line(zone_x)), len(x) - 2
    leverage = 1 / len(zone_x) + 1 / len(x) + (zone_x.mean() - x.mean()) ** 2 / np.sum((x - x.mean()) ** 2)
    error = np.sqrt(np.sum((y - line(x)) ** 2) / dof * leverage)
    return bool(excess > np.log(MIN_LIFE_FACTOR) and stdtr(dof, -excess / max(error, 1e-12)) < SIGNIFICANT_P)
