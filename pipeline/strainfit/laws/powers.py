"""The inverse of a sum of power laws, which every curve of this field is."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats

_TOLERANCE = 1e-12
_MOST_STEPS = 100


def solve_power_sum(terms: Sequence[tuple[ArrayLike, ArrayLike]], target: ArrayLike) -> FloatArray:
    """The x ≥ 0 at which Σ aᵢ·x^pᵢ equals `target`, for terms (aᵢ > 0, pᵢ) whose exponents share one sign.

    Everything broadcasts. The logarithm of the sum is convex in log x, so Newton's method cannot overshoot when it
    starts where the largest term alone meets the target.
    """
    target = floats(target)
    exponents = [floats(exponent) for _, exponent in terms]
    direction = np.sign(exponents[0])
    rates = [np.abs(exponent) for exponent in exponents]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offsets = [np.log(floats(coefficient)) - np.log(target) for coefficient, _ in terms]
        alone = [-offset / rate for offset, rate in zip(offsets, rates, strict=True)]
        position = np.min(np.broadcast_arrays(*alone), axis=0)
        for _ in range(_MOST_STEPS):
            shares = [np.exp(offset + rate * position) for offset, rate in zip(offsets, rates, strict=True)]
            total = sum(shares)
            step = np.log(total) * total / sum(rate * share for rate, share in zip(rates, shares, strict=True))
            step = np.where(np.isfinite(step), step, 0.0)
            position = position - step
            if not np.any(np.abs(step) > _TOLERANCE):
                break
        return np.exp(direction * position)
