"""The posterior distribution of the life curve, for a constant or for a growing scatter.

    ln N = height + slope·u + σ·r·e,    r = exp(growth·(μ − mean μ of the failures))

Here e is standard normal, and μ is the median log life of an unweighted fit. The coordinate u is that of `shape` for
total strain, and the log amplitude otherwise. A runout is a lower bound of its life.

Given the shape and the growth, this is a weighted linear regression. So σ, height and slope are sampled as standardised
distances from that regression's estimates, which makes them nearly independent of each other and of the shape.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_ndtr

from strainfit.calibration.life_curve import shape as shapes
from strainfit.calibration.life_curve.data import LifeData
from strainfit.calibration.life_curve.sampling import sample
from strainfit.calibration.life_curve.shape import Shape
from strainfit.core.arrays import FloatArray

# The prior of the growth is logit-normal. At its median of 0.125, the scatter doubles when life is 250 times as long.
_MAX_GROWTH, _GROWTH_LOGIT, _GROWTH_SPREAD = 0.5, -1.1, 1.0
# The scatter continues to grow for this factor in life beyond the longest-lived failure.
_GROWTH_REACH = 10.0
# The prior of σ is 1/σ, with this added to the sum of squares, because a few tests can lie on a curve by chance.
_PRIOR_SQUARES = 0.15**2
# It also falls off above this σ, which real tests seldom reach. Three or four tests set no upper limit by themselves.
_LARGE_SCATTER = 1.1
_CENSORED_STEPS = 4


@dataclass(frozen=True)
class CurveDraws:
    """Draws of the curve. `shape` is None for a straight line. ln r = `rate`·(u − `pivot`), with u kept in `reach`."""

    shape: Shape | None
    height: FloatArray
    slope: FloatArray
    sigma: FloatArray
    rate: FloatArray
    pivot: FloatArray
    reach: tuple[FloatArray, FloatArray]

    def at(self, amplitudes: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The median log life and the scatter of log life, with a row for each amplitude and a column for each draw."""
        u = _coordinate(self.shape, amplitudes, len(self.height))
        return self.height + self.slope * u, self.sigma * np.exp(self.rate * (np.clip(u, *self.reach) - self.pivot))


@dataclass(frozen=True)
class Posterior:
    draws: CurveDraws
    log_evidence: float
    effective_size: float


@np.errstate(all="ignore")
def posterior(data: LifeData, growing: bool) -> Posterior:
    """The parameters are the scores of σ, height and slope, then that of the growth, then the shape."""
    start = np.repeat([[0.0], [1.0]], 3 + growing, axis=1)
    if data.basis == "strain":
        start = np.hstack([start, shapes.START])
    found = sample(lambda parameters: _evaluate(data, growing, parameters)[1], *start)
    return Posterior(_evaluate(data, growing, found.parameters)[0], found.log_evidence, found.effective_size)


def _coordinate(shape: Shape | None, amplitudes: FloatArray, draws: int) -> FloatArray:
    if shape is None:
        return np.repeat(np.log(amplitudes)[:, None], draws, axis=1)
    levels, rows = np.unique(amplitudes, return_inverse=True)
    return shape.coordinate(levels)[rows]


def _evaluate(data: LifeData, growing: bool, parameters: FloatArray) -> tuple[CurveDraws, FloatArray]:
    """The curves that these parameters stand for, and their log density apart from a constant."""
    shape = Shape.of(parameters[-2:]) if data.basis == "strain" else None
    u, y, failed = _coordinate(shape, data.amplitude, parameters.shape[1]), np.log(data.cycles)[:, None], ~data.runout
    plain = _regress(u[failed], y[failed], np.ones_like(u[failed]))
    growth = _MAX_GROWTH * expit(_GROWTH_LOGIT + _GROWTH_SPREAD * parameters[3]) if growing else 0.0
    reach = (u[failed].min(axis=0) - np.log(_GROWTH_REACH) / np.abs(plain.slope), u[failed].max(axis=0))
    rate = -growth * np.abs(plain.slope)
    r = np.exp(rate * (np.clip(u, *reach) - plain.pivot))

    line, scatter, dof = _censored_regression(u, y, r, data)
    sigma = scatter * np.exp(parameters[0] / np.sqrt(2 * dof))
    slope = line.slope + sigma * line.slope_error * parameters[2]
    height = line.centre + sigma * line.centre_error * parameters[1] - slope * line.pivot

    z = (y - height - slope * u) / (sigma * r)
    # ln r sums to zero over the failures, so only σ is left of their normalising constants.
    density = -np.sum(z[failed] ** 2, axis=0) / 2 - data.failures * np.log(sigma) + log_ndtr(-z[~failed]).sum(axis=0)
    density += np.log(sigma**2 * line.centre_error * line.slope_error)  # the Jacobian of the scores
    density -= _PRIOR_SQUARES / (2 * sigma**2) + np.log1p((sigma / _LARGE_SCATTER) ** 4)
    if growing:
        density -= (parameters[3] ** 2 + np.log(2 * np.pi)) / 2
    if shape:
        density += shape.log_prior(height, slope) + shape.log_likelihood(u, data.elastic)
    return CurveDraws(shape, height, slope, sigma, rate, plain.pivot, reach), np.where(slope < 0, density, -np.inf)


@dataclass(frozen=True)
class _WeightedLine:
    """y = centre + slope·(u − pivot), with the standard errors for σ = 1."""

    pivot: FloatArray
    centre: FloatArray
    slope: FloatArray
    centre_error: FloatArray
    slope_error: FloatArray

    def at(self, u: FloatArray) -> FloatArray:
        return self.centre + self.slope * (u - self.pivot)


def _regress(u: FloatArray, y: FloatArray, weights: FloatArray) -> _WeightedLine:
    """Weighted least squares of each column."""
    total = weights.sum(axis=0)
    pivot, centre = (weights * u).sum(axis=0) / total, (weights * y).sum(axis=0) / total
    moments = weights * (u - pivot)
    squares = (moments * (u - pivot)).sum(axis=0)
    return _WeightedLine(pivot, centre, (moments * y).sum(axis=0) / squares, total**-0.5, squares**-0.5)


def _censored_regression(
    u: FloatArray, y: FloatArray, r: FloatArray, data: LifeData
) -> tuple[_WeightedLine, FloatArray, float]:
    """The line, σ and its degrees of freedom, by iteratively reweighted least squares.

    A runout at the standardised residual z has the hazard λ = φ(z)/Φ(−z). Newton's method gives it the weight
    λ·(λ − z) and the working residual 1/(λ − z). The result need not be exact, as it only guides the sampling.
    """
    stopped, dof = data.runout, data.failures - 2
    weights, working = np.where(stopped[:, None], 0.0, r**-2), y + np.zeros_like(u)
    for _ in range(1 + _CENSORED_STEPS * int(stopped.any())):
        line = _regress(u, working, weights)
        fitted = line.at(u)
        residuals = (y - fitted) / r
        of_runouts = np.sum(np.maximum(residuals[stopped], 0) ** 2, axis=0)
        scatter = np.sqrt((np.sum(residuals[~stopped] ** 2, axis=0) + of_runouts + _PRIOR_SQUARES) / dof)
        z = np.clip(residuals[stopped] / scatter, -8, 30)
        hazard = np.exp(-(z**2) / 2 - log_ndtr(-z)) / np.sqrt(2 * np.pi)
        weights[stopped] = hazard * (hazard - z) / r[stopped] ** 2
        working[stopped] = fitted[stopped] + scatter * r[stopped] / (hazard - z)
    return line, scatter, dof
