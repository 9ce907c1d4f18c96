"""How well a Chaboche model fits, and which of its constants the data leaves open."""

import math
from collections.abc import Iterator

import numpy as np

from strainfit.calibration.chaboche.model import Misfit, Parameter
from strainfit.calibration.chaboche.search import Optimum, Residuals
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.laws.chaboche import Chaboche

POOR_FIT = 0.05  # of the stress amplitude
_UNNOTICED = 1.1**2 - 1  # the growth of the squared error that goes with 10 % more RMS error
_FINEST_ERROR = 0.002  # of the stress amplitude: no load cell tells fits apart that are closer than this
_CORRELATED = 0.7
_STEP = 1e-5


def judge_parameters(optimum: Optimum, residuals: Residuals, stress: float) -> list[Parameter]:
    """Each constant, in doubt if it sits on a bound, or if it could double with the fit barely worse.

    Standard errors would mislead: neighbouring samples share the model's own error, so more samples know no more.
    The squared `residuals` must sum to the mean squared error.
    """
    law = optimum.constants.law()
    values = {"sigma_0": law.sigma_0} | ({"Q": law.Q, "b": law.b} if law.b else {})
    for number, (C, gamma) in enumerate(law.backstresses, start=1):
        values |= {f"C{number}": C, f"gamma{number}": gamma}
    base = residuals(law)
    slopes = np.column_stack(
        [(residuals(_law(law.modulus, values | {name: x * (1 + _STEP)})) - base) / _STEP for name, x in values.items()]
    )
    allowed = _UNNOTICED * max(float(base @ base), (_FINEST_ERROR * stress) ** 2)
    covariance = np.linalg.inv(slopes.T @ slopes / allowed + 1e-4 * np.eye(len(values)))
    spread = np.sqrt(np.diag(covariance))
    correlation = np.abs(covariance / np.outer(spread, spread)) - np.eye(len(values))
    names = list(values)
    parameters = []
    for index, (name, value) in enumerate(values.items()):
        doubt = None
        if name in optimum.at_bounds:
            doubt = "it sits on a bound of the search"
        elif spread[index] > math.log(2):
            partner = int(np.argmax(correlation[index]))
            strongest = correlation[index, partner]
            traded = f"it trades against {names[partner]} (correlation {strongest:.2f})"
            doubt = traded if strongest > _CORRELATED else "a wide range of values fits about as well"
        parameters.append(Parameter(name=name, value=value, doubt=doubt))
    return parameters


def misfit(deviations: FloatArray, stress_amplitude: float) -> Misfit:
    rms = float(np.sqrt(np.mean(deviations**2)))
    return Misfit(rms=rms, share=rms / stress_amplitude)


def quality_notices(error: Misfit, parameters: list[Parameter]) -> Iterator[Notice]:
    if error.share > POOR_FIT:
        yield Notice(
            code="chaboche_poor_fit",
            message=f"The Chaboche model fits poorly: it misses the stress by {error.rms:.1f} MPa (RMS), "
            f"{100 * error.share:.1f} % of the amplitude. Stresses computed with it will be off by as much.",
        )
    if doubtful := [parameter.name for parameter in parameters if parameter.doubt]:
        yield Notice(
            code="chaboche_undetermined",
            message=f"The data does not determine the Chaboche constants {', '.join(doubtful)}. Use the set as a "
            "whole and within the fitted strains, and do not compare or change single values.",
            severity="note",
        )


def _law(modulus: float, values: dict[str, float]) -> Chaboche:
    pairs = tuple((C, values[f"gamma{name[1:]}"]) for name, C in values.items() if name.startswith("C"))
    return Chaboche(modulus, values["sigma_0"], values.get("Q", 0.0), values.get("b", 0.0), pairs)
