"""How well a curve without a fatigue limit explains the runouts.

Such a curve may be straight on log-log axes, or it may flatten towards long lives as a sum of two power laws does, and
its scatter may grow with life. A runout is evidence of a limit only if none of these curves explains it. With h(x) the
shape and w(x) the relative scatter at the log amplitude x, each candidate is a weighted linear regression:

    ln N = θ0 + θ1·h(x) + σ·w(x)·e,    e standard normal

The candidates are averaged by their marginal likelihoods (Bayesian model averaging, with Laplace's approximation).
The likelihood and its parameters (γ, τ) = (θ/σ, 1/σ) are those of `regression/censored.py`, for all candidates at once.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, logsumexp, softmax, stdtr

from strainfit.calibration.regression.censored import hazard, runout_weight
from strainfit.core.arrays import BoolArray, FloatArray

# The ratio c/b of the two exponents. Most published steels are between 3 and 10.
EXPONENT_RATIOS = (3.0, 5.5, 10.0)
# The amplitude at which both terms are equal, in natural logarithms above the lowest failure.
_TRANSITIONS = np.linspace(-0.8, 2.0, 8)
# The factor by which the scatter grows from the shortest lives to the longest. Real series reach about 4.
SCATTER_GROWTH = (1.0, 2.0, 4.0)
# A few failures can lie on a curve by chance. So a typical scatter of ln N counts as this many further tests.
TYPICAL_SCATTER, TYPICAL_SCATTER_TESTS = 0.35, 2
_MAX_STEPS = 50


@dataclass(frozen=True)
class NoLimitFit:
    """`survival` is each test's probability of lasting as long as it did, as the failures alone predict it.

    `log_runouts` is the log probability that all runouts last so long, given the failures. `log_likelihood` is the
    highest log likelihood of all tests among the candidates.
    """

    survival: FloatArray
    log_runouts: float
    log_likelihood: float


def fit_without_limit(x: FloatArray, y: FloatArray, runout: BoolArray) -> NoLimitFit:
    """`x` is ln amplitude and `y` is ln life. There must be failures at two amplitudes or more."""
    rows, log_prior = _candidates(x, y - y[~runout].mean(), ~runout)
    failures, runouts = rows[:, ~runout], rows[:, runout]
    count = failures.shape[1]
    dof = count - 2 + TYPICAL_SCATTER_TESTS
    squares = failures.transpose(0, 2, 1) @ failures
    squares[:, 2, 2] += TYPICAL_SCATTER_TESTS * TYPICAL_SCATTER**2
    inverse = np.linalg.inv(squares[:, :2, :2])
    direction = np.column_stack([-(inverse @ squares[:, :2, 2:])[..., 0], np.ones(len(rows))])
    start = direction * np.sqrt(dof / _quadratic(squares, direction))[:, None]

    alone = log_prior + _maximise(squares, runouts[:, :0], dof, start)[1]
    mode, together = _maximise(squares, runouts, dof, start)
    leverage = np.sum(rows[..., :2] @ inverse * rows[..., :2], axis=2)
    survival = softmax(alone) @ stdtr(dof, -_residuals(rows, start) / np.sqrt(1 + leverage))
    likelihood = _log_likelihood(failures.transpose(0, 2, 1) @ failures, runouts, count, mode)
    return NoLimitFit(
        survival=survival,
        log_runouts=float(logsumexp(log_prior + together) - logsumexp(alone)),
        log_likelihood=float(likelihood.max() - count * np.log(2 * np.pi) / 2),
    )


def _candidates(x: FloatArray, y: FloatArray, failed: BoolArray) -> tuple[FloatArray, FloatArray]:
    """For each candidate, the rows (−1, −h, y)/w and its log prior. The straight line has half of the prior."""
    life = np.linspace(150, -15, 661)  # |c|·ln(N/transition life)
    curves = [np.logaddexp(-life, -life / ratio) - np.log(2) for ratio in EXPONENT_RATIOS]
    lowest = x[failed].min()
    shapes = np.array([-x, *(np.interp(x - lowest - at, curve, life) for curve in curves for at in _TRANSITIONS)])
    shapes -= shapes[:, failed].mean(axis=1, keepdims=True)
    shapes /= np.ptp(shapes[:, failed], axis=1, keepdims=True)
    prior = np.where(np.arange(len(shapes)) == 0, len(shapes) - 1, 1.0)
    # The geometric mean of w over the failures is 1, so w drops out of their likelihood.
    w = np.concatenate([growth ** np.clip(shapes, -1, 1) for growth in SCATTER_GROWTH])
    h = np.tile(shapes, (len(SCATTER_GROWTH), 1))
    return np.stack([-1 / w, -h / w, y / w], axis=2), np.log(np.tile(prior, len(SCATTER_GROWTH)))


def _residuals(rows: FloatArray, parameters: FloatArray) -> FloatArray:
    return (rows @ parameters[..., None])[..., 0]


def _quadratic(squares: FloatArray, parameters: FloatArray) -> FloatArray:
    return np.sum(parameters * _residuals(squares, parameters), axis=1)


def _log_likelihood(squares: FloatArray, runouts: FloatArray, k: float, parameters: FloatArray) -> FloatArray:
    censored: FloatArray = log_ndtr(-_residuals(runouts, parameters)).sum(axis=1)
    return k * np.log(parameters[:, 2]) - _quadratic(squares, parameters) / 2 + censored


def _maximise(squares: FloatArray, runouts: FloatArray, k: float, start: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each candidate's posterior mode by Newton's method, and its log marginal likelihood apart from a constant."""
    parameters = start
    for _ in range(_MAX_STEPS):
        z, tau = _residuals(runouts, parameters), parameters[:, 2]
        gradient = -_residuals(squares, parameters) - np.sum(hazard(z)[..., None] * runouts, axis=1)
        gradient[:, 2] += k / tau
        information = squares + runouts.transpose(0, 2, 1) @ (runout_weight(z)[..., None] * runouts)
        information[:, 2, 2] += k / tau**2
        step = np.linalg.solve(information, gradient[..., None])[..., 0]
        if np.max(np.sum(step * gradient, axis=1)) < 1e-6:
            break
        # A step may at most halve τ, which must stay positive.
        parameters = parameters + step / np.maximum(1, -2 * step[:, 2] / tau)[:, None]
    volume = -np.linalg.slogdet(information)[1] / 2 - np.log(parameters[:, 2])
    return parameters, _log_likelihood(squares, runouts, k, parameters) + volume
