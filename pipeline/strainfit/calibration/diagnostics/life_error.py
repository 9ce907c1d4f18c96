"""The error of a curve in predicting the lives of tests, as a factor in life."""

from collections.abc import Iterable

import numpy as np

from strainfit.calibration.diagnostics.model import Basis, LifeError
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.laws.powers import solve_power_sum

# Each basis as a sum of power laws: the names of each coefficient and exponent, and 2 if life is in reversals.
_TERMS: dict[Basis, tuple[list[tuple[str, str]], int]] = {
    "strain": ([("B", "b"), ("C", "c")], 1),
    "plastic_strain": ([("epsilon_f", "c")], 2),
    "stress": ([("sigma_f", "b")], 2),
}
# A nearly flat line predicts lives that would overflow.
_MAX_CYCLES = 1e30


def predicted_cycles(calibration: Calibration, amplitudes: FloatArray, basis: Basis) -> FloatArray | None:
    """The lives at these amplitudes, or None if the calibration has no decreasing curve for this basis."""
    names, per_cycle = _TERMS[basis]
    terms = []
    for coefficient_name, exponent_name in names:
        coefficient, exponent = calibration.value(coefficient_name), calibration.value(exponent_name)
        if coefficient is None or exponent is None or coefficient <= 0 or exponent >= 0:
            return None
        terms.append((coefficient, exponent))
    return np.clip(solve_power_sum(terms, amplitudes) / per_cycle, 1 / _MAX_CYCLES, _MAX_CYCLES)


def life_error_of(calibration: Calibration, specimens: Specimens, bases: Iterable[Basis] = _TERMS) -> LifeError | None:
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


def amplitudes_of(specimens: Specimens, basis: Basis) -> tuple[FloatArray, BoolArray]:
    """The amplitudes of this basis, and which specimens can be used with them."""
    if basis == "plastic_strain":
        return specimens.plastic, specimens.chosen("coffin_manson")
    amplitudes = specimens.strain if basis == "strain" else specimens.stress
    return amplitudes, specimens.with_life & ~specimens.beyond_knee & (amplitudes > 0)
