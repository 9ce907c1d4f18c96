"""The distribution of the fatigue limit, from which specimens failed and which did not (probit analysis).

Each specimen has its own limit, whose logarithm is normal with mean μ and standard deviation τ. At the log amplitude x,
it is above that limit with the probability P = Φ((x − μ)/τ). The likelihood of a failure is P. That of a runout is

    (1 − P) + P·S

where S is the probability that a specimen above its limit would have lasted so long. A test that was stopped early has
S near 1, and so says nothing about the limit. The posterior is computed on a grid, with a uniform prior for μ. Unlike
the maximum-likelihood estimate, it exists even if no level has both failures and runouts.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtr

from strainfit.core.arrays import BoolArray, FloatArray

# The lognormal prior of τ: its median and the standard deviation of its logarithm. It puts 95 % of the scatter ranges
# T_S between 1.03 and 1.66, about a typical 1.14.
TYPICAL_SCATTER, SCATTER_SPREAD = 0.05, 0.7
# The width of the prior of μ. Before the tests, a limit is known to within a factor of about two.
PRIOR_WIDTH = float(np.log(2))
# The grid of μ reaches this far beyond the runouts and the lowest failure, in natural logarithms.
_MARGIN = 0.35
_MEANS, _SCATTER_SCORES = 300, np.linspace(-3, 3, 19)


@dataclass(frozen=True)
class LimitPosterior:
    """Pairs of μ and τ with their `weights`, which sum to 1."""

    mean: FloatArray
    scatter: FloatArray
    weights: FloatArray

    def quantiles(self, values: FloatArray, probabilities: tuple[float, ...]) -> FloatArray:
        """The quantiles of a quantity that has one value for each pair."""
        distinct, index = np.unique(values, return_inverse=True)
        weights = np.bincount(index, self.weights)
        return np.interp(probabilities, np.cumsum(weights) - weights / 2, distinct)


@dataclass(frozen=True)
class ProbitFit:
    """`below` is each test's probability of having been below its own limit.

    `log_outcomes` is the log probability of the observed failures and runouts, if there is a limit.
    """

    posterior: LimitPosterior
    below: FloatArray
    log_outcomes: float


def fit_probit(x: FloatArray, runout: BoolArray, survival: FloatArray) -> ProbitFit:
    """`x` is ln amplitude, and `survival` is S."""
    lowest_failure = x[~runout].min()
    ends = np.append(x[runout], lowest_failure)
    means = np.linspace(ends.min() - _MARGIN, ends.max() + _MARGIN, _MEANS)
    mean, score = (grid.ravel() for grid in np.meshgrid(means, _SCATTER_SCORES))
    scatter = TYPICAL_SCATTER * np.exp(SCATTER_SPREAD * score)
    # Rounding to 0.1 % of the amplitude keeps long tables fast.
    levels, counts = np.unique(x[~runout].round(3), return_counts=True)
    unharmed = ndtr((mean - x[runout, None]) / scatter)
    lasting = np.maximum(unharmed + (1 - unharmed) * survival[runout, None], 1e-300)
    log_prior = -(score**2) / 2 - logsumexp(-(_SCATTER_SCORES**2) / 2) + np.log((means[1] - means[0]) / PRIOR_WIDTH)
    log_posterior = log_prior + counts @ log_ndtr((levels[:, None] - mean) / scatter) + np.log(lasting).sum(axis=0)
    log_outcomes = float(logsumexp(log_posterior))
    weights = np.exp(log_posterior - log_outcomes)
    below = np.zeros_like(x)
    below[runout] = (unharmed / lasting) @ weights
    return ProbitFit(LimitPosterior(mean, scatter, weights), below, log_outcomes)
