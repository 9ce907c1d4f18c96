"""Whether a series has mean stresses by design. Fully reversed tests have small ones too, which change nothing."""

from collections.abc import Sequence

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.model.observation import Observation

# All limits are the mean as a fraction of the amplitude.
# A controller holds the mean of the controlled quantity within this limit.
MAX_CONTROL_ERROR = 0.1
# Under fully reversed strain, a mean stress builds up by itself. Few tests exceed the first limit, and none the second.
USUAL_MEAN, LARGEST_MEAN = 0.2, 0.5
MAX_UNUSUAL_FRACTION = 0.15


def needs_conversion(tests: Sequence[Observation], stress: FloatArray, has_strains: bool) -> bool:
    """`stress` holds the stress amplitude of each test, which may be derived from its strains.

    Tests without any strains are taken as load-controlled.
    """
    relative = _column(tests, "mean_stress") / np.where(stress > 0, stress, np.nan)
    if 2 * np.sum(relative <= -1) > len(tests):  # Walker's rule cannot convert a series without tension
        return False
    size = np.abs(relative)
    is_load_controlled = np.array([test.control == "load" for test in tests], dtype=bool) | (not has_strains)
    if np.any((is_load_controlled | has_mean_strain(tests)) & (size > MAX_CONTROL_ERROR)):
        return True
    size = np.where(is_reversed_in_strain(tests), 0, size)
    return bool(np.any(size > LARGEST_MEAN) or np.sum(size > USUAL_MEAN) > max(MAX_UNUSUAL_FRACTION * len(size), 1))


def has_mean_strain(tests: Sequence[Observation]) -> BoolArray:
    return _mean_strain(tests) > MAX_CONTROL_ERROR


def is_reversed_in_strain(tests: Sequence[Observation]) -> BoolArray:
    return _mean_strain(tests) <= MAX_CONTROL_ERROR


def _mean_strain(tests: Sequence[Observation]) -> FloatArray:
    """As a fraction of the amplitude, or NaN if it is not known."""
    with np.errstate(divide="ignore", invalid="ignore"):
        measured = _column(tests, "mean_strain") / _column(tests, "strain_amplitude")
        return np.abs(np.where(np.isnan(measured), 2 / (1 - _column(tests, "strain_ratio")) - 1, measured))


def _column(tests: Sequence[Observation], name: str) -> FloatArray:
    return floats([getattr(test, name) for test in tests])
