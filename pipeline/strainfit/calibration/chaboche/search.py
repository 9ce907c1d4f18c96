"""The least-squares search for Voce-Chaboche constants."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from strainfit.calibration.chaboche.model import Backstress, ChabocheConstants
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche

Residuals = Callable[[Chaboche], FloatArray]

_FASTEST_GAMMA = 20_000.0  # a backstress that saturates sooner is only a part of the yield stress
_FASTEST_B = 300.0  # faster, and Voce's term describes the first yield point instead of the cycles
_USUAL_COUNT = 3
_NEGLIGIBLE = 0.03  # of the error
_NEAR_BOUND = 0.02
_MOST_ITERATIONS = 60


@dataclass(frozen=True)
class Scales:
    """The size of the data, which sets the starting values and the bounds. Stresses in MPa.

    Without `accumulated` plastic strain there is no hardening history, and Q stays zero.
    """

    modulus: float
    stress: float
    plastic_strain: float
    accumulated: float | None


@dataclass(frozen=True)
class Optimum:
    constants: ChabocheConstants
    at_bounds: frozenset[str]
    error: float


def search(residuals: Residuals, scales: Scales, backstresses: int | None) -> Optimum:
    """The constants with the least error: with so many backstresses, or else the fewest that fit as well as three."""
    optimum = _minimize(residuals, scales, backstresses or _USUAL_COUNT)
    allowed = (1 + _NEGLIGIBLE) * optimum.error
    while backstresses is None and (count := len(optimum.constants.backstresses)) > 1:
        simpler = _minimize(residuals, scales, count - 1)
        if simpler.error > allowed:
            break
        optimum = simpler
    return optimum


def _minimize(residuals: Residuals, scales: Scales, backstresses: int) -> Optimum:
    """The least sum of squared residuals.

    The unknowns are logarithms of σ0, of σ0 + Q, of b, and of each backstress's saturation C/γ and rate γ. So no
    trial can have a negative yield stress, and all have the same scale.
    """
    import lmfit  # takes a second, which most cards do not need

    def deviations(unknowns: lmfit.Parameters) -> FloatArray:
        return residuals(_law(unknowns.valuesdict(), scales.modulus, backstresses)) / scales.stress

    results = []
    for start in _starts(scales, backstresses):
        unknowns = lmfit.Parameters()
        for name, (value, low, high) in start.items():
            unknowns.add(name, math.log(value), min=math.log(low), max=math.log(high))
        budget = _MOST_ITERATIONS * (len(unknowns) + 1)
        minimizer = lmfit.Minimizer(deviations, unknowns, max_nfev=budget, calc_covar=False)
        with np.errstate(invalid="ignore"):  # lmfit's own standard errors, which are not used
            results.append(minimizer.least_squares(ftol=1e-4, xtol=1e-6, gtol=1e-12, x_scale=1.0))
    # Of fits that are as good, the first has the slowest hardening, which is the one that follows the cycles.
    errors = np.array([np.linalg.norm(deviations(result.params)) for result in results])
    best = results[int(np.argmax(errors <= (1 + _NEGLIGIBLE) * errors.min()))].params
    law = _law(best.valuesdict(), scales.modulus, backstresses)
    bounded = {name for name, x in best.items() if min(x.value - x.min, x.max - x.value) < _NEAR_BOUND}
    order = sorted(range(backstresses), key=lambda index: -law.backstresses[index][1])
    names = {f"{kind}{old}": f"{kind}{new + 1}" for new, old in enumerate(order) for kind in ("C", "gamma")}
    constants = ChabocheConstants(
        modulus=scales.modulus,
        sigma_0=_rounded(law.sigma_0),
        Q=_rounded(law.Q),
        b=_rounded(law.b),
        backstresses=[
            Backstress(C=_rounded(C), gamma=_rounded(gamma)) for C, gamma in (law.backstresses[i] for i in order)
        ],
    )
    error = float(np.linalg.norm(residuals(constants.law())))
    return Optimum(constants, frozenset(names.get(name, name) for name in bounded), error)


def _starts(scales: Scales, count: int) -> list[dict[str, tuple[float, float, float]]]:
    """Each unknown's first value and bounds. Slow and fast hardening are often separate minima."""
    stress = scales.stress
    slowest = min(0.02 / scales.plastic_strain, 10.0)
    slow = min(0.7 / scales.plastic_strain, 300.0)
    rates = np.geomspace(max(1500.0, 10 * slow), slow, count) if count > 1 else [3 * slow]
    kinematic = {"sigma_0": (0.45 * stress, 0.05 * stress, 2 * stress)}
    for index, rate in enumerate(rates):
        kinematic[f"C{index}"] = (0.6 * stress / count, 1e-3 * stress, 50 * stress)
        kinematic[f"gamma{index}"] = (rate, slowest, _FASTEST_GAMMA)
    if scales.accumulated is None:
        return [kinematic]
    # Any slower, and Q would be decided by what happens after the data ends.
    least = min(1 / scales.accumulated, _FASTEST_B / 30)
    speeds = (3 * least, math.sqrt(3 * least * _FASTEST_B), _FASTEST_B / 2)
    return [kinematic | {"Q": kinematic["sigma_0"], "b": (b, least, _FASTEST_B)} for b in speeds]


def _law(logarithms: dict[str, float], modulus: float, count: int) -> Chaboche:
    x = {name: math.exp(value) for name, value in logarithms.items()}
    pairs = tuple((x[f"C{index}"] * x[f"gamma{index}"], x[f"gamma{index}"]) for index in range(count))
    return Chaboche(modulus, x["sigma_0"], x.get("Q", x["sigma_0"]) - x["sigma_0"], x.get("b", 0.0), pairs)


def _rounded(value: float) -> float:
    """Five figures, so that the card, the report and the stated error all belong to the same constants."""
    return float(f"{value:.5g}")
