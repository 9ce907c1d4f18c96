"""The random fatigue limit model of Pascual and Meeker (1999), for a curve that approaches its limit gradually.

    ln N = β0 + β1·ln(amplitude − γ) + σ·e,    ln γ = μ + τ·u,    e and u standard normal

A specimen whose own limit γ is above the amplitude never fails. The likelihood is an integral over γ. Close to the
limit, life changes much faster with u than with e, so each test is integrated over the variable that matters less.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, logsumexp

from strainfit.calibration.fatigue_limit.probit import LimitPosterior
from strainfit.calibration.uncertainty.quasi_random import DRAWS, normal_scores
from strainfit.core.arrays import BoolArray, FloatArray

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(16)
_LOG_WEIGHTS = np.log(_WEIGHTS / _WEIGHTS.sum())
_LOG_ROOT_TWO_PI = float(np.log(2 * np.pi) / 2)
_STEP = 1e-4  # of the finite differences


@dataclass(frozen=True)
class AsymptoteFit:
    """The maximum-likelihood `parameters` (β0, ln −β1, ln σ, μ, ln τ), for amplitudes in multiples of `unit`."""

    parameters: FloatArray
    covariance: FloatArray
    log_likelihood: float
    unit: float

    def strength(self, log_cycles: float) -> LimitPosterior:
        """The distribution of the amplitude that gives this life, γ + excess, for normal draws of the parameters.

        The asymptote γ itself is an extrapolation to infinite life, which no test supports.
        """
        draws = self.parameters[:, None] + np.linalg.cholesky(self.covariance) @ normal_scores(5, DRAWS, seed=0)
        slope, sigma, gamma, tau = np.exp(draws[1:])
        excess = np.exp((draws[0] - log_cycles) / slope)
        scatter = np.hypot(tau * gamma, excess * sigma / slope) / (gamma + excess)
        return LimitPosterior(np.log(self.unit * (gamma + excess)), scatter, np.full(DRAWS, 1 / DRAWS))


def fit_asymptote(x: FloatArray, y: FloatArray, runout: BoolArray) -> AsymptoteFit | None:
    """`x` is ln amplitude and `y` is ln life. The result is None if the likelihood has no clear maximum."""
    unit = float(np.exp(x[~runout].min()))
    x = x - np.log(unit)

    def cost(parameters: FloatArray) -> FloatArray:
        return -_log_likelihoods(parameters, x, y, runout).sum(axis=-1)

    def with_gradient(parameters: FloatArray) -> tuple[float, FloatArray]:
        costs = cost(parameters + np.vstack([np.zeros(5), 1e-7 * np.eye(5)]))
        return costs[0], (costs[1:] - costs[0]) / 1e-7

    slope, intercept = np.polyfit(np.log(np.exp(x[~runout]) - np.exp(-0.08)), y[~runout], 1)
    start = np.array([intercept, np.log(max(-slope, 0.3)), np.log(0.35), -0.08, np.log(0.04)])
    bounds = np.array([(-50, 50), (-2, 3), (-4, 1), (-1, 0.5), (-6, -1)])
    best = minimize(with_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-8}).x
    steps = _STEP * np.eye(5)
    corners = [i * j * cost(best + i * steps[:, None] + j * steps) for i in (1, -1) for j in (1, -1)]
    information = np.sum(corners, axis=0) / (4 * _STEP**2)
    if np.isclose(best[:, None], bounds).any() or np.linalg.eigvalsh(information).min() <= 0:
        return None
    return AsymptoteFit(best, np.linalg.inv(information), -float(cost(best)), unit)


def _log_likelihoods(parameters: FloatArray, x: FloatArray, y: FloatArray, runout: BoolArray) -> FloatArray:
    """Each test's log likelihood. The last axis of `parameters` is (β0, ln −β1, ln σ, μ, ln τ)."""
    intercept, log_slope, log_sigma, mu, log_tau = np.moveaxis(parameters, -1, 0)[..., None, None]
    slope, sigma, tau = np.exp(log_slope), np.exp(log_sigma), np.exp(log_tau)
    amplitude, y = np.exp(x)[:, None], y[:, None]
    tiny = 1e-12
    # Over u: the life at each limit γ.
    e = (y - intercept + slope * np.log(np.maximum(amplitude - np.exp(mu + tau * _NODES), tiny))) / sigma
    over_u = _log_terms(e, -log_sigma, runout)
    # Over e: the limit γ that gives the observed life.
    excess = np.exp(np.minimum((intercept + sigma * _NODES - y) / slope, 50))
    gamma = np.maximum(amplitude - excess, tiny)
    over_e = _log_terms((np.log(gamma) - mu) / tau, np.log(excess / (slope * tau * gamma) + tiny), runout)
    # The two are blended, so that the likelihood stays smooth. `ratio` is the effect of u on life over that of e.
    ratio = slope * tau * np.exp(mu - np.clip((intercept - y) / slope, -50, 50)) / sigma
    share = (1 / (1 + np.minimum(ratio, 1e6) ** 8))[..., 0]
    return np.asarray(share * over_u + (1 - share) * over_e)


def _log_terms(score: FloatArray, log_jacobian: FloatArray, runout: BoolArray) -> FloatArray:
    """The log of the Gauss-Hermite sum of the density of a failure, or of the survival probability of a runout."""
    terms = log_jacobian - score**2 / 2 - _LOG_ROOT_TWO_PI
    terms[..., runout, :] = log_ndtr(-score[..., runout, :])
    return np.asarray(logsumexp(terms + _LOG_WEIGHTS, axis=-1))
