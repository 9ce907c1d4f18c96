"""Telling true strain from engineering strain where no heading does."""

import numpy as np

from strainfit.core.arrays import FloatArray

_LARGE_STRAIN = 0.15  # below it the two measures differ too little to tell
_FEWEST_SAMPLES = 20


def looks_true(strain: FloatArray, time: FloatArray) -> bool:
    """At a steady crosshead speed, engineering strain is linear in time, and true strain is its logarithm."""
    flowing = np.isfinite(time) & (strain > 0.05)
    strain, time = strain[flowing], time[flowing]
    if len(strain) < _FEWEST_SAMPLES or strain.max() < _LARGE_STRAIN or np.ptp(time) == 0 or np.ptp(strain) == 0:
        return False

    def bow(values: FloatArray) -> float:
        return float(np.std(values - np.polynomial.Polynomial.fit(time, values, 1)(time)) / np.ptp(values))

    return bow(np.expm1(strain)) < bow(strain) / 4
