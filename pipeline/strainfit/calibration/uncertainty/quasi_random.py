"""Seeded quasi-Monte Carlo draws. They are spread more evenly than random ones, so few give stable quantiles."""

from functools import lru_cache

import numpy as np
from scipy.special import chdtri, ndtr, ndtri

from strainfit.core.arrays import FloatArray

DRAWS = 4096
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89)
_NODES = np.linspace(-5, 5, 81)


@lru_cache(maxsize=16)
def normal_scores(dimensions: int, count: int, seed: int) -> FloatArray:
    """Rows of independent standard normal values: a Halton sequence, scrambled by random digit permutations."""
    generator = np.random.default_rng(seed)
    uniform = np.zeros((dimensions, count))
    for row, base in zip(uniform, _PRIMES[:dimensions], strict=True):
        remaining, weight = np.arange(count), 1.0
        while weight * count > 1:
            weight /= base
            remaining, digit = np.divmod(remaining, base)
            row += weight * generator.permutation(base)[digit]
        row += weight * generator.uniform(0.01, 0.99, count)
    scores = ndtri(uniform)
    scores.flags.writeable = False
    return scores


def scatter_ratios(dof: float, scores: FloatArray) -> FloatArray:
    """The ratio of true to estimated scatter, √(dof/χ²), at normal scores. It is interpolated for speed."""
    return np.exp(np.interp(scores, _NODES, 0.5 * np.log(dof / chdtri(dof, ndtr(_NODES)))))
