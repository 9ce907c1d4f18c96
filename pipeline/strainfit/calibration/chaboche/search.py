"""The least-squares search for Voce-Chaboche constants."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from strainfit.calibration.chaboche.derivatives import constants_of
from strainfit.calibration.chaboche.model import Backstress, ChabocheConstants
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche

# The residuals in MPa, and their derivatives with respect to the constants θ of `derivatives`.
Linearization = Callable[[Chaboche], tuple[FloatArray, FloatArray]]

# A backstress that saturates faster cannot be distinguished from a part of the yield stress.
MAX_GAMMA = 20_000.0
# With a larger b, the Voce term describes the first yielding and not cyclic hardening.
MAX_B = 300.0
# The usual choice: one backstress each for small, medium and large strains.
DEFAULT_BACKSTRESSES = 3
# Fits whose errors differ by less than this fraction count as equally good.
ERROR_TOLERANCE = 0.03
# Errors below this fraction of the stress are rounding errors, so they count as equal too.
NEGLIGIBLE_ERROR = 1e-4
# Isotropic hardening below this fraction of the stress cannot be measured.
MIN_Q = 0.002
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


def search(linearize: Linearization, scales: Scales, backstresses: int | None, has_start: bool = True) -> Optimum:
    """The best constants for this number of backstresses, or else for the fewest that fit as well as the default.

    If no test has its start, or Q is negligible, Q is zero unless isotropic hardening gives a better fit.
    """
    count = backstresses or DEFAULT_BACKSTRESSES
    optimum = _minimize(linearize, scales, count)
    allowed = (1 + ERROR_TOLERANCE) * optimum.error + NEGLIGIBLE_ERROR * scales.stress
    if scales.accumulated is not None and (not has_start or abs(optimum.constants.Q) < MIN_Q * scales.stress):
        kinematic = replace(scales, accumulated=None)
        if (simpler := _minimize(linearize, kinematic, count)).error <= allowed:
            optimum, scales = simpler, kinematic
    while backstresses is None and (count := count - 1):
        simpler = _minimize(linearize, scales, count, _merged(optimum.constants.law(), linearize))
        if simpler.error > allowed and (simpler := _minimize(linearize, scales, count)).error > allowed:
            break
        optimum = simpler
    return optimum


def _merged(law: Chaboche, linearize: Linearization) -> Chaboche:
    """The best law with two adjacent backstresses merged into one, which has the sums of their C and of their C/γ."""
    pairs, laws = law.backstresses, []
    for i, ((C, gamma), (next_C, next_gamma)) in enumerate(pairwise(pairs)):
        merged = C + next_C, (C + next_C) / (C / gamma + next_C / next_gamma)
        laws.append(replace(law, backstresses=(*pairs[:i], merged, *pairs[i + 2 :])))
    return min(laws, key=lambda each: float(np.linalg.norm(linearize(each)[0])))


def _minimize(linearize: Linearization, scales: Scales, backstresses: int, guess: Chaboche | None = None) -> Optimum:
    """Bounded nonlinear least squares (trust region reflective), from the `guess` or else from each starting point.

    The unknowns are the logarithms of σ0, of σ0 + Q, of b, and of each backstress's saturation stress C/γ and rate γ.
    So no trial has a negative yield stress, and all unknowns have the same scale. The unknown for σ0 + Q is named "Q",
    and that for C/γ is named "C".
    """
    from scipy.optimize import least_squares  # slow to import, and most cards do not need it

    starts = _starts(scales, backstresses)
    unknowns = list(starts[0])

    @lru_cache(maxsize=1)  # the solver asks for the residuals and then for their derivatives
    def deviations(*logarithms: float) -> tuple[FloatArray, FloatArray]:
        law = _law(dict(zip(unknowns, logarithms, strict=True)), scales.modulus, backstresses)
        r, J = linearize(law)
        J = J * constants_of(law)
        if "Q" not in unknowns:
            J = np.column_stack([J[:, 0] + J[:, 1], J[:, 3:]])
        return r / scales.stress, J / scales.stress

    def solve(first: FloatArray, low: FloatArray, high: FloatArray) -> tuple[FloatArray, float]:
        limits = {"ftol": 1e-4, "xtol": 1e-6, "gtol": 1e-12, "max_nfev": _MAX_ITERATIONS}
        found = least_squares(lambda x: deviations(*x)[0], first, lambda x: deviations(*x)[1], (low, high), **limits)
        return found.x, float(np.linalg.norm(found.fun))

    regions = np.log([list(start.values()) for start in starts]).transpose(0, 2, 1)
    low, high = regions[:, 1].min(axis=0), regions[:, 2].max(axis=0)
    if guess:
        theta = constants_of(guess) if "Q" in unknowns else np.delete(constants_of(guess), [1, 2])
        best = np.clip(np.log(theta), low, high)
    else:
        solutions, errors = zip(*(solve(*region) for region in regions), strict=True)
        # Among equally good fits the first is kept. It has the slowest hardening, which describes the cycles.
        best = solutions[int(np.argmax(np.array(errors) <= (1 + ERROR_TOLERANCE) * min(errors)))]
    if guess or len(regions) > 1:
        best = solve(best, low, high)[0]
    law = _law(dict(zip(unknowns, best, strict=True)), scales.modulus, backstresses)
    bounded = np.array(unknowns)[np.minimum(best - low, high - best) < BOUND_TOLERANCE].tolist()
    order = sorted(range(backstresses), key=lambda index: -law.backstresses[index][1])
    names = {f"{kind}{old}": f"{kind}{new + 1}" for new, old in enumerate(order) for kind in ("C", "gamma")}
    terms = [Backstress(C=_rounded(C), gamma=_rounded(gamma)) for C, gamma in (law.backstresses[i] for i in order)]
    sigma_0, Q, b = map(_rounded, (law.sigma_0, law.Q, law.b))
    constants = ChabocheConstants(modulus=scales.modulus, sigma_0=sigma_0, Q=Q, b=b, backstresses=terms)
    error = float(np.linalg.norm(linearize(constants.law())[0]))
    return Optimum(constants, frozenset(names.get(name, name) for name in bounded), error)


def _starts(scales: Scales, count: int) -> list[dict[str, tuple[float, float, float]]]:
    """Each unknown's starting value and bounds, in the order of θ.

    Slow and fast isotropic hardening are often separate minima, so each start is confined to its own range of b.
    """
    stress = scales.stress
    min_gamma = min(0.02 / scales.plastic_strain, 10.0)
    slow_gamma = min(0.7 / scales.plastic_strain, 300.0)
    gammas = np.geomspace(max(1500.0, 10 * slow_gamma), slow_gamma, count) if count > 1 else [3 * slow_gamma]
    yield_stress = (0.45 * stress, 0.05 * stress, 2 * stress)
    kinematic = {f"C{index}": (0.6 * stress / count, 1e-3 * stress, 50 * stress) for index in range(count)}
    kinematic |= {f"gamma{index}": (min(gamma, MAX_GAMMA), min_gamma, MAX_GAMMA) for index, gamma in enumerate(gammas)}
    if scales.accumulated is None:
        return [{"sigma_0": yield_stress} | kinematic]
    # With a smaller b, Q would depend on hardening after the end of the data.
    min_b = min(1 / scales.accumulated, MAX_B / 30)
    b_starts = (3 * min_b, math.sqrt(3 * min_b * MAX_B), MAX_B / 2)
    edges = [min_b, *(math.sqrt(slow * fast) for slow, fast in pairwise(b_starts)), MAX_B]
    rates = [(b, *limits) for b, limits in zip(b_starts, pairwise(edges), strict=True)]
    return [{"sigma_0": yield_stress, "Q": yield_stress, "b": b} | kinematic for b in rates]


def _law(logarithms: dict[str, float], modulus: float, count: int) -> Chaboche:
    x = {name: math.exp(value) for name, value in logarithms.items()}
    pairs = tuple((x[f"C{index}"] * x[f"gamma{index}"], x[f"gamma{index}"]) for index in range(count))
    return Chaboche(modulus, x["sigma_0"], x.get("Q", x["sigma_0"]) - x["sigma_0"], x.get("b", 0.0), pairs)


def _rounded(value: float) -> float:
    """To five figures, so that the card, the report and the stated error all refer to the same constants."""
    return float(f"{value:.5g}")
