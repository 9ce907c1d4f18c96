"""The least-squares search for Voce-Chaboche constants."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from strainfit.calibration.chaboche.model import Backstress, ChabocheConstants
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche

Residuals = Callable[[Chaboche], FloatArray]

# A backstress that saturates faster cannot be distinguished from a part of the yield stress.
MAX_GAMMA = 20_000.0
# With a larger b, the Voce term describes the first yielding and not cyclic hardening.
MAX_B = 300.0
# The usual choice: one backstress each for small, medium and large strains.
DEFAULT_BACKSTRESSES = 3
# Fits whose errors differ by less than this fraction count as equally good.
ERROR_TOLERANCE = 0.03
# An unknown whose logarithm is this close to a bound was stopped by the bound, and not determined by the data.
BOUND_TOLERANCE = 0.02
_MAX_ITERATIONS = 60


@dataclass(frozen=True)
class Scales:
    """The magnitudes of the data, which set the starting values and the bounds. Stresses in MPa.

    Without `accumulated` plastic strain there is no hardening history, and Q stays zero.
    """

    modulus: float
    stress: float
    plastic_strain: float
    accumulated: float | None


@dataclass(frozen=True)
class Optimum:
    """`error` is the RMS error in MPa, and `at_bounds` names the constants that ended at a bound of the search."""

    constants: ChabocheConstants
    at_bounds: frozenset[str]
    error: float


def search(residuals: Residuals, scales: Scales, backstresses: int | None) -> Optimum:
    """The best constants for this number of backstresses, or else for the fewest that fit as well as the default."""
    optimum = _minimize(residuals, scales, backstresses or DEFAULT_BACKSTRESSES)
    allowed = (1 + ERROR_TOLERANCE) * optimum.error
    while backstresses is None and (count := len(optimum.constants.backstresses)) > 1:
        simpler = _minimize(residuals, scales, count - 1)
        if simpler.error > allowed:
            break
        optimum = simpler
    return optimum


def _minimize(residuals: Residuals, scales: Scales, backstresses: int) -> Optimum:
    """Bounded nonlinear least squares (trust region reflective), from each starting point.

    The unknowns are the logarithms of σ0, of σ0 + Q, of b, and of each backstress's saturation stress C/γ and rate γ.
    So no trial has a negative yield stress, and all unknowns have the same scale. The unknown for σ0 + Q is named "Q",
    and that for C/γ is named "C".
    """
    import lmfit  # slow to import, and most cards do not need it

    def deviations(unknowns: lmfit.Parameters) -> FloatArray:
        return residuals(_law(unknowns.valuesdict(), scales.modulus, backstresses)) / scales.stress

    results = []
    for start in _starts(scales, backstresses):
        unknowns = lmfit.Parameters()
        for name, (value, low, high) in start.items():
            unknowns.add(name, math.log(value), min=math.log(low), max=math.log(high))
        max_evaluations = _MAX_ITERATIONS * (len(unknowns) + 1)
        minimizer = lmfit.Minimizer(deviations, unknowns, max_nfev=max_evaluations, calc_covar=False)
        with np.errstate(invalid="ignore"):  # lmfit's own standard errors, which are not used
            results.append(minimizer.least_squares(ftol=1e-4, xtol=1e-6, gtol=1e-12, x_scale=1.0))
    # Among equally good fits the first is kept. It starts from the slowest hardening, which describes the cycles.
    errors = np.array([np.linalg.norm(deviations(result.params)) for result in results])
    best = results[int(np.argmax(errors <= (1 + ERROR_TOLERANCE) * errors.min()))].params
    law = _law(best.valuesdict(), scales.modulus, backstresses)
    bounded = {name for name, x in best.items() if min(x.value - x.min, x.max - x.value) < BOUND_TOLERANCE}
    order = sorted(range(backstresses), key=lambda index: -law.backstresses[index][1])
    names = {f"{kind}{old}": f"{kind}{new + 1}" for new, old in enumerate(order) for kind in ("C", "gamma")}
    terms = [Backstress(C=_rounded(C), gamma=_rounded(gamma)) for C, gamma in (law.backstresses[i] for i in order)]
    sigma_0, Q, b = map(_rounded, (law.sigma_0, law.Q, law.b))
    constants = ChabocheConstants(modulus=scales.modulus, sigma_0=sigma_0, Q=Q, b=b, backstresses=terms)
    error = float(np.linalg.norm(residuals(constants.law())))
    return Optimum(constants, frozenset(names.get(name, name) for name in bounded), error)


def _starts(scales: Scales, count: int) -> list[dict[str, tuple[float, float, float]]]:
    """Each unknown's starting value and bounds. Slow and fast isotropic hardening are often separate minima."""
    stress = scales.stress
    min_gamma = min(0.02 / scales.plastic_strain, 10.0)
    slow_gamma = min(0.7 / scales.plastic_strain, 300.0)
    gammas = np.geomspace(max(1500.0, 10 * slow_gamma), slow_gamma, count) if count > 1 else [3 * slow_gamma]
    kinematic = {"sigma_0": (0.45 * stress, 0.05 * stress, 2 * stress)}
    for index, gamma in enumerate(gammas):
        kinematic[f"C{index}"] = (0.6 * stress / count, 1e-3 * stress, 50 * stress)
        kinematic[f"gamma{index}"] = (gamma, min_gamma, MAX_GAMMA)
    if scales.accumulated is None:
        return [kinematic]
    # With a smaller b, Q would depend on hardening after the end of the data.
    min_b = min(1 / scales.accumulated, MAX_B / 30)
    b_starts = (3 * min_b, math.sqrt(3 * min_b * MAX_B), MAX_B / 2)
    return [kinematic | {"Q": kinematic["sigma_0"], "b": (b, min_b, MAX_B)} for b in b_starts]


def _law(logarithms: dict[str, float], modulus: float, count: int) -> Chaboche:
    x = {name: math.exp(value) for name, value in logarithms.items()}
    pairs = tuple((x[f"C{index}"] * x[f"gamma{index}"], x[f"gamma{index}"]) for index in range(count))
    return Chaboche(modulus, x["sigma_0"], x.get("Q", x["sigma_0"]) - x["sigma_0"], x.get("b", 0.0), pairs)


def _rounded(value: float) -> float:
    """To five figures, so that the card, the report and the stated error all refer to the same constants."""
    return float(f"{value:.5g}")
