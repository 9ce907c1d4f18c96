"""The quality of a Chaboche fit: its error, and which constants the data does not determine."""

import math
from collections.abc import Iterator

import numpy as np

from strainfit.calibration.chaboche.derivatives import constants_of
from strainfit.calibration.chaboche.model import Misfit, Parameter
from strainfit.calibration.chaboche.search import Linearization, Optimum
from strainfit.core.catalogue import chaboche as codes
from strainfit.core.models import Notice

# Fractions of the stress amplitude. An RMS error above the first is a poor fit, and one below the second is within the
# accuracy of a load cell.
MAX_ERROR, MIN_ERROR = 0.05, 0.002
# A constant is undetermined if it can change by this factor while the fit stays practically as good.
MAX_FREE_FACTOR, NOTICEABLE_ERROR_RISE = 2, 0.1
# Above this correlation, one other constant explains about half of the variance, and is named as the reason.
STRONG_CORRELATION = 0.7


def check_identifiability(optimum: Optimum, linearize: Linearization, stress: float) -> list[Parameter]:
    """Each constant, with a reason if the data does not determine it. `stress` is the largest stress amplitude.

    The squares of the residuals r must sum to the mean squared error. J is their Jacobian with respect to the
    logarithms of the constants, and Δ is the rise of rᵀr that is just noticeable. If the other constants are refitted,
    the logarithm of constant i can change by spread[i] before rᵀr has risen by Δ:

        covariance = (JᵀJ/Δ)⁻¹        spread[i] = √covariance[i, i]

    Standard errors would mislead, because the model's own error is correlated between neighbouring samples.
    """
    law = optimum.constants.law()
    values = {"sigma_0": law.sigma_0} | ({"Q": law.Q, "b": law.b} if law.b else {})
    r, by_theta = linearize(law)
    by_sigma_0, by_final, by_b = by_theta[:, :3].T
    columns = [law.sigma_0 * (by_sigma_0 + by_final), *([law.Q * by_final, law.b * by_b] if law.b else [])]
    by_log_a, by_log_gamma = np.split((by_theta * constants_of(law)).T[3:], 2)
    for i, (C, gamma) in enumerate(law.backstresses):
        values |= {f"C{i + 1}": C, f"gamma{i + 1}": gamma}
        columns += [by_log_a[i], by_log_gamma[i] - by_log_a[i]]  # ln a = ln C − ln γ
    J = np.column_stack(columns)
    delta = ((1 + NOTICEABLE_ERROR_RISE) ** 2 - 1) * max(float(r @ r), (MIN_ERROR * stress) ** 2)
    covariance = np.linalg.inv(J.T @ J / delta + 1e-4 * np.eye(len(values)))  # the ridge keeps it invertible
    spread = np.sqrt(np.diag(covariance))
    correlation = np.abs(covariance / np.outer(spread, spread)) - np.eye(len(values))
    parameters = []
    for i, (name, value) in enumerate(values.items()):
        j = int(np.argmax(correlation[i]))
        reason = None
        if name in optimum.at_bounds:
            reason = "it is at a bound of the search"
        elif spread[i] > math.log(MAX_FREE_FACTOR):
            reason = "a wide range of values fits about equally well"
            if correlation[i, j] > STRONG_CORRELATION:
                reason = f"it is correlated with {list(values)[j]} (correlation {correlation[i, j]:.2f})"
        parameters.append(Parameter(name=name, value=value, doubt=reason))
    return parameters


def quality_notices(error: Misfit, parameters: list[Parameter]) -> Iterator[Notice]:
    if error.share > MAX_ERROR:
        yield codes.CHABOCHE_POOR_FIT.notice(
            f"The Chaboche model fits poorly. Its RMS error in stress is {error.rms:.1f} MPa, which is "
            f"{100 * error.share:.1f} % of the stress amplitude. Stresses computed with it will have a similar error."
        )
    if undetermined := [parameter.name for parameter in parameters if parameter.doubt]:
        yield codes.CHABOCHE_UNDETERMINED.notice(
            f"The data does not determine these Chaboche constants: {', '.join(undetermined)}. Use the constants only "
            "as a complete set, and within the fitted strains. Do not compare or change single values."
        )
