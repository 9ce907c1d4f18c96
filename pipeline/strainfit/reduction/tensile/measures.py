"""Recognises true strain in a file whose headings do not say so."""

import numpy as np

from strainfit.core.arrays import FloatArray

# Only strains above this are compared, since the strain rate changes around yielding.
FLOW_STRAIN = 0.05
# Below this strain, or with fewer samples, true and engineering strain differ too little to be distinguished.
MIN_STRAIN, MIN_SAMPLES = 0.15, 20
# The converted strain must be this many times closer to a straight line, so that chance does not decide.
MIN_IMPROVEMENT = 4.0


def looks_true(strain: FloatArray, time: FloatArray) -> bool:
    """At constant crosshead speed, engineering strain is linear in time. True strain is ln(1 + engineering strain)."""
    flowing = np.isfinite(time) & (strain > FLOW_STRAIN)
    strain, time = strain[flowing], time[flowing]
    if len(strain) < MIN_SAMPLES or strain.max() < MIN_STRAIN or np.ptp(time) == 0 or np.ptp(strain) == 0:
        return False
    converted, as_read = (
        np.std(values - np.polynomial.Polynomial.fit(time, values, 1)(time)) / np.ptp(values)
        for values in (np.expm1(strain), strain)
    )
    return bool(converted < as_read / MIN_IMPROVEMENT)
