"""Normal regression in which some responses are only lower bounds.

The work is done in Olsen's parameters γ = θ/σ and τ = 1/σ, in which the log likelihood is concave.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, erfcx, log_ndtr

from strainfit.calibration.uncertainty.quasi_random import DRAWS, normal_scores, scatter_ratios
from strainfit.core.arrays import BoolArray, FloatArray

_MOST_STEPS = 200
# The proposal's scale grows by this share of its score, since a bound narrows the likelihood on one side only.
_TAIL_GROWTH = 0.25


@dataclass(frozen=True)
class CensoredFit:
    """`estimate` maximises the likelihood. The other fields are those of LineUncertainty, and `weights` says how much
    each row tells, from 0 for a bound far below the line to 1 for a failure."""

    estimate: FloatArray
    centre: FloatArray
    drift: FloatArray
    spread: FloatArray
    scatter: float
    freedom: float
    weights: FloatArray


def hazard(excess: FloatArray) -> FloatArray:
    """The mean of a standard normal value that is known to lie above `excess`."""
    return np.sqrt(2 / np.pi) / erfcx(excess / np.sqrt(2))


def bound_weight(excess: FloatArray) -> FloatArray:
    """The curvature of a bound's log likelihood, where a failure's is 1."""
    mean = hazard(excess)
    return np.clip(mean * (mean - excess), 0, 1)


@dataclass(frozen=True)
class _Likelihood:
    """Each row times (γ, τ) is a standardised residual. The failures enter through their sums of squares alone."""

    squares: FloatArray
    bounds: FloatArray

    def __call__(self, parameters: FloatArray, power: float) -> FloatArray:
        failures = np.sum(parameters * (self.squares @ parameters), axis=0)
        return power * np.log(parameters[-1]) - failures / 2 + log_ndtr(-self.bounds @ parameters).sum(axis=0)

    def peak(self, power: float, start: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The maximum and the curvature there, by Newton's method with halved steps."""
        parameters, height = start, self(start, power)
        for _ in range(_MOST_STEPS):
            excess = self.bounds @ parameters
            gradient = -self.squares @ parameters - hazard(excess) @ self.bounds
            gradient[-1] += power / parameters[-1]
            curvature = self.squares + (self.bounds.T * bound_weight(excess)) @ self.bounds
            curvature[-1, -1] += power / parameters[-1] ** 2
            step = np.linalg.solve(curvature, gradient)
            if step @ gradient < 1e-13:
                return parameters + step, curvature
            while parameters[-1] + step[-1] <= 0 or (reached := self(parameters + step, power)) < height - 1e-9:
                step = step / 2
            parameters, height = parameters + step, reached
        raise np.linalg.LinAlgError("the likelihood has no maximum")


def fit_censored(
    design: FloatArray, response: FloatArray, bounded: BoolArray, start: FloatArray, least_scatter: float, seed: int
) -> CensoredFit:
    """Fit response = design·θ + σ·e from `start`, the least squares of the failures, which must outnumber θ.

    The uncertainty is the likelihood over σ, integrated by importance sampling. Without bounds that is exactly the t
    distribution, and with them its intervals keep their coverage on few specimens, where Wald's do not.
    """
    size, failures = design.shape[1], int(np.sum(~bounded))
    freedom = failures - size
    residuals = response - design @ start
    misfit = np.where(bounded, np.maximum(residuals, 0), residuals)
    unit = np.sqrt(misfit @ misfit / freedom + least_scatter**2)
    rows = np.column_stack([-design, residuals / unit])
    squares = rows[~bounded].T @ rows[~bounded]
    squares[-1, -1] += freedom * (least_scatter / unit) ** 2
    likelihood = _Likelihood(squares, rows[bounded])

    mode, curvature = likelihood.peak(freedom, np.append(np.zeros(size), 1.0))
    best, _ = likelihood.peak(failures, mode)
    parameters, shares = _sample(likelihood, mode, curvature, freedom, seed)

    tau = parameters[-1]
    deviations = parameters - (parameters @ shares)[:, None]
    covariance = (deviations * shares) @ deviations.T
    centre = covariance[:-1, -1] / covariance[-1, -1]
    return CensoredFit(
        estimate=start + unit * best[:-1] / best[-1],
        centre=start + unit * centre,
        drift=parameters[:-1] @ shares - centre * (tau @ shares),
        spread=np.linalg.cholesky(covariance[:-1, :-1] - np.outer(centre, centre) * covariance[-1, -1]),
        scatter=float(unit / np.sqrt(tau**2 @ shares)),
        freedom=_matching_freedom(tau**2, shares),
        weights=np.where(bounded, bound_weight(rows @ mode), 1.0),
    )


def _sample(
    likelihood: _Likelihood, mode: FloatArray, curvature: FloatArray, freedom: int, seed: int
) -> tuple[FloatArray, FloatArray]:
    """Columns of (γ, τ) from a wide proposal about the mode, and the share of the posterior that each stands for."""
    scores = normal_scores(len(mode), DRAWS, seed)
    ratios = scatter_ratios(freedom, scores[0])
    tau = mode[-1] / ratios
    covariance = np.linalg.inv(curvature[:-1, :-1])
    stretched = scores[1:] * (1 + _TAIL_GROWTH * np.abs(scores[1:]))
    ridge = mode[:-1, None] - np.outer(covariance @ curvature[:-1, -1], tau - mode[-1])
    parameters = np.vstack([ridge + np.linalg.cholesky(covariance) @ stretched, tau])
    proposal = -freedom * (np.log(ratios) + 0.5 / ratios**2)
    proposal -= np.sum(scores[1:] ** 2 / 2 + np.log1p(2 * _TAIL_GROWTH * np.abs(scores[1:])), axis=0)
    logarithms = likelihood(parameters, freedom) - proposal
    shares = np.exp(logarithms - logarithms.max())
    return parameters, shares / shares.sum()


def _matching_freedom(precision: FloatArray, shares: FloatArray) -> float:
    """The degrees of freedom of the scaled χ² that is likeliest for these weighted draws."""
    gap = np.log(precision @ shares) - np.log(precision) @ shares
    return float(2 * brentq(lambda half: np.log(half) - digamma(half) - gap, 0.25 / gap, 2 / gap))
