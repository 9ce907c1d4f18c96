"""Adaptive importance sampling of a posterior distribution with a few parameters.

The proposal is a multivariate Student t distribution. Each round moves its centre and its covariance to those of the
weighted sample. While only a few weights are large, they are raised to a power below 1, so that the proposal
approaches the posterior in steps.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import gammaln, logsumexp

from strainfit.calibration.uncertainty.quasi_random import normal_scores, scatter_ratios
from strainfit.core.arrays import FloatArray, floats

DRAWS = 2048
_DRAWS_PER_ROUND, _MAX_ROUNDS = 512, 16
_PROPOSAL_DOF = 5
# Effective sample sizes, as fractions of the draws: the least for a step of the proposal, and enough to stop.
_MIN_EFFICIENCY, _GOOD_EFFICIENCY = 0.08, 0.25


@dataclass(frozen=True)
class Sample:
    """Equally weighted draws, one row per parameter, and the logarithm of the integral of the density."""

    parameters: FloatArray
    log_evidence: float
    effective_size: float


def sample(log_density: Callable[[FloatArray], FloatArray], centre: FloatArray, spread: FloatArray) -> Sample:
    """`centre` and `spread` are a rough mean and standard deviation of each parameter."""
    root: FloatArray = np.diag(spread)

    def weighted(count: int, seed: int) -> tuple[FloatArray, FloatArray]:
        scores, log_proposal = _student_scores(len(centre), count, seed)
        parameters = centre[:, None] + root @ scores
        log_weights = log_density(parameters) - log_proposal + np.log(np.diag(root)).sum()
        return parameters, np.where(np.isfinite(log_weights), log_weights, -1e300)

    for step in range(_MAX_ROUNDS):
        parameters, log_weights = weighted(_DRAWS_PER_ROUND, 1 + step % 2)
        power = 1.0
        while _efficiency(weights := _normalised(power * log_weights)) < _MIN_EFFICIENCY and power > 1e-9:
            power *= 0.7
        centre = parameters @ weights
        offsets = parameters - centre[:, None]
        root = floats(np.linalg.cholesky((offsets * weights) @ offsets.T + 1e-3 * root @ root.T))
        if power == 1 and _efficiency(weights) > _GOOD_EFFICIENCY:
            break
    parameters, log_weights = weighted(DRAWS, 0)
    weights = _normalised(log_weights)
    # Systematic resampling
    chosen = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS)
    return Sample(parameters[:, chosen], float(logsumexp(log_weights) - np.log(DRAWS)), DRAWS * _efficiency(weights))


@lru_cache(maxsize=16)
def _student_scores(dimensions: int, count: int, seed: int) -> tuple[FloatArray, FloatArray]:
    """Quasi-random draws of the standard multivariate t distribution, and their log density."""
    normal, dof = normal_scores(dimensions + 1, count, seed), _PROPOSAL_DOF
    scores = normal[1:] * scatter_ratios(dof, normal[0])
    constant = gammaln((dof + dimensions) / 2) - gammaln(dof / 2) - dimensions / 2 * np.log(dof * np.pi)
    return scores, constant - (dof + dimensions) / 2 * np.log1p(np.sum(scores**2, axis=0) / dof)


def _normalised(log_weights: FloatArray) -> FloatArray:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def _efficiency(weights: FloatArray) -> float:
    return float(1 / (weights @ weights) / len(weights))
