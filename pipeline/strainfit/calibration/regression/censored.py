"""Right-censored normal regression (Tobit regression), in which the response of a runout is only a lower bound.

The model is y = x·θ + σ·e, where x is a row of the design matrix and e is standard normal. In Olsen's parameters
γ = θ/σ and τ = 1/σ, the standardised residual is z = τ·y − x·γ, and the log likelihood is concave:

    ℓ(γ, τ; k) = k·ln τ − ½·Σ_failures z² + Σ_runouts ln Φ(−z)

Φ is the standard normal distribution function, and φ its density.

1. With k = the number of failures, the maximum of ℓ is the maximum-likelihood estimate of θ.
2. With k = dof = failures − len(θ), ℓ is the log posterior density of (γ, ln τ) under the prior 1/σ. It is integrated
   by importance sampling.
3. The weighted draws are summarised by matching their moments, for a standard normal vector u:

       θ = centre + σ·(drift + spread·u),    σ = scatter·√(dof/χ²)

   Every linear combination of θ then follows a scaled noncentral t distribution.

Without runouts, the drift is zero and these are the t intervals of least squares. With runouts, they keep their
coverage for few specimens, which Wald intervals do not.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, erfcx, log_ndtr

from strainfit.calibration.uncertainty.quasi_random import DRAWS, normal_scores, scatter_ratios
from strainfit.core.arrays import BoolArray, FloatArray

_MAX_STEPS = 200
# Runouts skew the posterior, so the proposal needs heavy tails: a normal score s becomes s·(1 + _TAIL_GROWTH·|s|).
_TAIL_GROWTH = 0.25


@dataclass(frozen=True)
class CensoredFit:
    """`estimate` is the maximum-likelihood θ. The next five fields describe its uncertainty (step 3 above).

    `weights` is the information in each row: 1 for a failure, and almost 0 for a runout far below the line.
    """

    estimate: FloatArray
    centre: FloatArray
    drift: FloatArray
    spread: FloatArray
    scatter: float
    dof: float
    weights: FloatArray


def hazard(z: FloatArray) -> FloatArray:
    """The normal hazard function, or inverse Mills ratio: h(z) = φ(z)/Φ(−z)."""
    return np.sqrt(2 / np.pi) / erfcx(z / np.sqrt(2))


def runout_weight(z: FloatArray) -> FloatArray:
    """The observed information of a runout, relative to that of a failure: h(z)·(h(z) − z)."""
    mean = hazard(z)
    return np.clip(mean * (mean - z), 0, 1)


@dataclass(frozen=True)
class _TobitLikelihood:
    """ℓ for columns of `parameters` (γ, τ). Each test is a row (−x, y), so that z = row·(γ, τ).

    `runouts` holds the rows of the runouts, and `squares` is the sum of rowᵀ·row over the failures.
    """

    squares: FloatArray
    runouts: FloatArray

    def __call__(self, parameters: FloatArray, k: float) -> FloatArray:
        failures = np.sum(parameters * (self.squares @ parameters), axis=0)
        return k * np.log(parameters[-1]) - failures / 2 + log_ndtr(-self.runouts @ parameters).sum(axis=0)

    def maximise(self, k: float, start: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The maximum of ℓ and the observed information matrix there, by Newton's method with step halving."""
        parameters, current = start, self(start, k)
        for _ in range(_MAX_STEPS):
            z = self.runouts @ parameters
            gradient = -self.squares @ parameters - hazard(z) @ self.runouts
            gradient[-1] += k / parameters[-1]
            information = self.squares + (self.runouts.T * runout_weight(z)) @ self.runouts
            information[-1, -1] += k / parameters[-1] ** 2
            step = np.linalg.solve(information, gradient)
            if step @ gradient < 1e-13:
                return parameters + step, information
            while parameters[-1] + step[-1] <= 0 or (reached := self(parameters + step, k)) < current - 1e-9:
                step = step / 2
            parameters, current = parameters + step, reached
        raise np.linalg.LinAlgError("the likelihood has no maximum")


def fit_censored(
    design: FloatArray, response: FloatArray, censored: BoolArray, start: FloatArray, min_scatter: float, seed: int
) -> CensoredFit:
    """Fit response = design·θ + σ·e. The rows marked `censored` are right-censored.

    `start` is the least-squares θ of the failures, of which there must be more than len(θ). `min_scatter` is added to
    σ in quadrature, so that points exactly on a line can be fitted.
    """
    size, failures = design.shape[1], int(np.sum(~censored))
    dof = failures - size
    residuals = response - design @ start
    known = np.where(censored, np.maximum(residuals, 0), residuals)
    # The problem is centred on `start` and scaled by `unit`, so that it is well conditioned.
    unit = np.sqrt(known @ known / dof + min_scatter**2)
    rows = np.column_stack([-design, residuals / unit])
    squares = rows[~censored].T @ rows[~censored]
    squares[-1, -1] += dof * (min_scatter / unit) ** 2
    likelihood = _TobitLikelihood(squares, rows[censored])

    mode, information = likelihood.maximise(dof, np.append(np.zeros(size), 1.0))
    best, _ = likelihood.maximise(failures, mode)
    parameters, importance = _importance_sample(likelihood, mode, information, dof, seed)

    tau = parameters[-1]
    deviations = parameters - (parameters @ importance)[:, None]
    covariance = (deviations * importance) @ deviations.T
    centre = covariance[:-1, -1] / covariance[-1, -1]
    return CensoredFit(
        estimate=start + unit * best[:-1] / best[-1],
        centre=start + unit * centre,
        drift=parameters[:-1] @ importance - centre * (tau @ importance),
        spread=np.linalg.cholesky(covariance[:-1, :-1] - np.outer(centre, centre) * covariance[-1, -1]),
        scatter=float(unit / np.sqrt(tau**2 @ importance)),
        dof=_matching_dof(tau**2, importance),
        weights=np.where(censored, runout_weight(rows @ mode), 1.0),
    )


def _importance_sample(
    likelihood: _TobitLikelihood, mode: FloatArray, information: FloatArray, dof: int, seed: int
) -> tuple[FloatArray, FloatArray]:
    """Columns of (γ, τ) from a wide proposal about the mode, and their importance weights, which sum to 1.

    The proposal draws τ from a scaled χ distribution, and then γ about its conditional mode for that τ.
    """
    scores = normal_scores(len(mode), DRAWS, seed)
    ratios = scatter_ratios(dof, scores[0])
    tau = mode[-1] / ratios
    covariance = np.linalg.inv(information[:-1, :-1])
    stretched = scores[1:] * (1 + _TAIL_GROWTH * np.abs(scores[1:]))
    conditional_mode = mode[:-1, None] - np.outer(covariance @ information[:-1, -1], tau - mode[-1])
    parameters = np.vstack([conditional_mode + np.linalg.cholesky(covariance) @ stretched, tau])
    log_proposal = -dof * (np.log(ratios) + 0.5 / ratios**2)
    log_proposal -= np.sum(scores[1:] ** 2 / 2 + np.log1p(2 * _TAIL_GROWTH * np.abs(scores[1:])), axis=0)
    log_weights = likelihood(parameters, dof) - log_proposal
    importance = np.exp(log_weights - log_weights.max())
    return parameters, importance / importance.sum()


def _matching_dof(precision: FloatArray, importance: FloatArray) -> float:
    """The maximum-likelihood degrees of freedom of a scaled χ² distribution, for weighted draws of τ².

    They solve ln(dof/2) − ψ(dof/2) = ln mean(τ²) − mean(ln τ²), where ψ is the digamma function.
    """
    gap = np.log(precision @ importance) - np.log(precision) @ importance
    return float(2 * brentq(lambda half: np.log(half) - digamma(half) - gap, 0.25 / gap, 2 / gap))
