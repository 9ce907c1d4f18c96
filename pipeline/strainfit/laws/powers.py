"""The inverse of a sum of power laws, such as the strain-life curve or the Ramberg-Osgood curve."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats

# Newton's method squares the error, so after a step of this size in ln x, the error is near the limit of double
# precision. The iteration limit is only a safeguard.
_TOLERANCE, _MAX_ITERATIONS = 1e-7, 100
# This many halvings reduce a range of ten decades to a relative error of 10⁻¹¹.
_HALVINGS = 41


def solve_power_sum(terms: Sequence[tuple[ArrayLike, ArrayLike]], target: ArrayLike) -> FloatArray:
    """The x ≥ 0 at which Σ aᵢ·x^pᵢ equals `target`, for terms (aᵢ > 0, pᵢ) whose exponents have the same sign.

    All arguments broadcast. With u = sign(p)·ln x, Newton's method solves

        ln Σ exp(offsetᵢ + rateᵢ·u) = 0,    where offsetᵢ = ln(aᵢ / target) and rateᵢ = |pᵢ|.

    The left side is convex in u. The iteration starts where the largest term alone equals the target, so it cannot
    overshoot.
    """
    target = floats(target)
    exponents = [floats(exponent) for _, exponent in terms]
    direction = np.sign(exponents[0])
    rates = [np.abs(exponent) for exponent in exponents]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        log_target = np.log(target)
        offsets = [np.log(floats(coefficient)) - log_target for coefficient, _ in terms]
        single_term_roots = [offset / -rate for offset, rate in zip(offsets, rates, strict=True)]
        u = reduce(np.minimum, single_term_roots)
        for _ in range(_MAX_ITERATIONS):
            values = [np.exp(offset + rate * u) for offset, rate in zip(offsets, rates, strict=True)]
            total = reduce(np.add, values)
            step = np.log(total) * total / reduce(np.add, map(np.multiply, rates, values))
            if not np.isfinite(largest := np.abs(step).max(initial=0)):
                step = np.where(np.isfinite(step), step, 0.0)
                largest = np.abs(step).max()
            u = u - step
            if largest <= _TOLERANCE:
                break
        return np.exp(direction * u)


def invert_decreasing(
    function: Callable[[FloatArray], FloatArray], target: FloatArray, low: FloatArray, high: FloatArray
) -> FloatArray:
    """The x from `low` to `high` at which a decreasing function equals `target`, by bisection of ln x, or else NaN.

    scipy's root finders drop the solved entries, so they cannot take a function whose constants are arrays.
    """
    start, end = low, high
    for _ in range(_HALVINGS):
        middle = np.sqrt(low) * np.sqrt(high)
        is_above = function(middle) > target
        low, high = np.where(is_above, middle, low), np.where(is_above, high, middle)
    return np.where((low > start) & (high < end), high, np.nan)
