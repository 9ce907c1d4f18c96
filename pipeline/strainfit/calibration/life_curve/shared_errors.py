"""The error in log life from errors that all tests share: stated measurement errors, and that of Walker's exponent."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.life_curve.data import LifeData
from strainfit.calibration.life_curve.model import Terms
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.statistics import Z_95
from strainfit.laws.powers import solve_power_sum
from strainfit.model.settings.calibration import StatedErrors


def error_of_constants(terms: Terms, shifted: Sequence[Terms], amplitudes: FloatArray) -> FloatArray:
    """`shifted` holds the terms of the constants again for each source, which is moved by one standard deviation."""
    lives = solve_power_sum(terms, amplitudes)
    return floats(np.sqrt(sum(np.log(solve_power_sum(other, amplitudes) / lives) ** 2 for other in shifted)))


def error_of_curve(terms: Terms, data: LifeData, errors: StatedErrors, amplitudes: FloatArray) -> FloatArray:
    """A curve that is fitted to the lives alone moves with the amplitudes."""
    error = (np.hypot(errors.load_cell, errors.area) if data.basis == "stress" else errors.extensometer) / Z_95
    if data.conversion_error is not None:
        trend = np.polyfit(np.log(data.amplitude), data.conversion_error, 1)
        error = np.hypot(error, np.polyval(trend, np.log(amplitudes)))
    return floats(np.log(solve_power_sum(terms, amplitudes) / solve_power_sum(terms, amplitudes * np.exp(error))))
