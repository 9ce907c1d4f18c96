"""The error of a curve in predicting the lives of tests, as a factor in life."""

from collections.abc import Iterable

import numpy as np

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.life_curve.data import amplitudes_of
from strainfit.calibration.life_curve.model import BASES, Basis
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray
from strainfit.laws.powers import solve_power_sum

# A nearly flat line predicts lives that would overflow.
_MAX_CYCLES = 1e30


def predicted_cycles(calibration: Calibration, amplitudes: FloatArray, basis: Basis) -> FloatArray | None:
    """The lives at these amplitudes, or None if the calibration has no decreasing curve for this basis."""
    terms = calibration.terms(basis)
    return np.clip(solve_power_sum(terms, amplitudes), 1 / _MAX_CYCLES, _MAX_CYCLES) if terms else None


def life_error_of(calibration: Calibration, specimens: Specimens, bases: Iterable[Basis] = BASES) -> LifeError | None:
    """Statistics of the errors ln(predicted life / observed life), or None if no failure can be predicted.

    Life is predicted from the first of `bases` that the curve and the tests allow. By default these are total strain,
    plastic strain and stress. The same specimens count as in the fits.
    """
    for basis in bases:
        amplitudes, chosen = amplitudes_of(specimens, basis)
        predicted = predicted_cycles(calibration, amplitudes[chosen], basis)
        runout = specimens.runout[chosen]
        if predicted is not None and not runout.all():
            errors = np.log(predicted / specimens.cycles[chosen])
            errors = np.where(runout, np.minimum(errors, 0), errors)
            return LifeError(
                factor=np.exp(np.sqrt(np.mean(errors**2))),
                bias=np.exp(np.mean(errors)),
                worst=np.exp(np.max(np.abs(errors))),
                within_two=np.mean(np.abs(errors) <= np.log(2)),
                basis=basis,
                specimens=len(errors),
            )
    return None
