"""Walker's exponent, fitted together with the S-N curve.

With z = ln(σmax/σa), the equivalent stress is x = ln σar = ln σa + (1 − γ)·z, and the model is

    ln N = g(x) + scatter·e

Here g is a polynomial: a straight line, unless the tests show curvature. Ignored curvature would bias γ, because
the stress ratios are seldom tested over the same lives. A step δ in γ changes ln N by −δ·g'(x)·z, so each Gauss-Newton
step is a linear regression with the further column z·g'(x)/g'(mean x). Its coefficient is −δ·g'(mean x), and the
interval of that ratio is Fieller's. Runouts are censored.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from scipy.special import fdtrc

from strainfit.calibration.regression.line import MIN_SCATTER, fit_linear
from strainfit.calibration.uncertainty.quasi_random import DRAWS, normal_scores, scatter_ratios
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Estimate
from strainfit.core.statistics import TAILS
from strainfit.laws.mean_stress import SWT_GAMMA

# The curve gains a term if the F test gives a smaller p-value, and if this many failures are left for its scatter.
CURVATURE_P, _MIN_CURVED_DOF, _MAX_DEGREE = 0.05, 6, 3
# The effect of z must differ from that of the amplitude, so z must scatter by this much about a parabola in ln σa.
# One stress ratio does not meet this, and neither does one mean stress for all amplitudes.
MIN_SPREAD = 0.03
# Three constants and the scatter.
MIN_FAILURES = 5
# γ is searched far beyond its physical range of 0 to 1, so that tests which contradict the rule can be recognised.
_SEARCHED = np.linspace(-1, 2, 61)
_MAX_STEPS, _TOLERANCE = 8, 1e-4


@dataclass(frozen=True)
class StressTests:
    """Tests as ln σa, z and ln N."""

    log_stress: FloatArray
    z: FloatArray
    log_cycles: FloatArray
    runout: BoolArray

    def subset(self, chosen: BoolArray) -> "StressTests":
        return StressTests(*(values[chosen] for values in vars(self).values()))

    @property
    def failures(self) -> "StressTests":
        return self.subset(~self.runout)

    def equivalent(self, gamma: float) -> FloatArray:
        return self.log_stress + (1 - gamma) * self.z

    @property
    def determine_gamma(self) -> bool:
        failures = self.failures
        if len(failures.z) < MIN_FAILURES:
            return False
        return bool(np.sqrt(np.mean(curve_residuals(failures.log_stress, failures.z, 2) ** 2)) > MIN_SPREAD)


@dataclass(frozen=True)
class WalkerFit:
    """`gamma` is not limited to its physical range. `squares` is the sum of squared residuals of the failures."""

    gamma: Estimate
    degree: int
    squares: float


def curve_values(x: FloatArray, y: FloatArray, degree: int, at: FloatArray) -> FloatArray:
    """The least-squares polynomial of y in x, evaluated `at` other values. Beyond x, it follows its tangent."""
    x, at = x - x.mean(), at - x.mean()
    coefficients, inside = np.linalg.lstsq(polynomial.polyvander(x, degree), y)[0], np.clip(at, x.min(), x.max())
    slope = polynomial.polyval(inside, polynomial.polyder(coefficients))
    return floats(polynomial.polyval(inside, coefficients) + slope * (at - inside))


def curve_residuals(x: FloatArray, y: FloatArray, degree: int) -> FloatArray:
    return y - curve_values(x, y, degree, x)


def fit_walker(tests: StressTests) -> WalkerFit | None:
    """None if the tests do not determine γ, or if life does not clearly fall with stress."""
    if not tests.determine_gamma:
        return None
    degree, gamma, squares = _least_squares(tests.failures)
    x = tests.failures.equivalent(gamma)
    curve = floats(np.linalg.lstsq(polynomial.polyvander(x - x.mean(), degree), tests.failures.log_cycles)[0])
    for _ in range(_MAX_STEPS):
        x = tests.equivalent(gamma)
        powers = polynomial.polyvander(x - x[~tests.runout].mean(), degree)
        if curve[1] >= 0:
            return None
        steepness = polynomial.polyval(powers[:, 1], polynomial.polyder(curve)) / curve[1]
        found = fit_linear(np.column_stack([powers, steepness * tests.z]), tests.log_cycles, tests.runout, seed=0)
        if found is None:
            return None
        fit = found
        start, curve, step = gamma, fit.estimate[:-1], -fit.estimate[-1] / fit.estimate[1]
        gamma += step
        if abs(step) < _TOLERANCE or degree == 1:
            break
    scores = normal_scores(degree + 3, DRAWS, 0)
    offsets = fit.drift[:, None] + fit.spread @ scores[1:]
    draws = fit.centre[:, None] + fit.scatter * scatter_ratios(fit.dof, scores[0]) * offsets
    if np.quantile(draws[1], TAILS[1]) >= 0:
        return None
    low, high = start + np.quantile(-draws[-1] / draws[1], TAILS)
    return WalkerFit(Estimate(value=gamma, low=min(low, gamma), high=max(high, gamma)), degree, squares)


def _least_squares(failures: StressTests) -> tuple[int, float, float]:
    """The degree of the curve, its best γ and its sum of squares, from the failures alone."""
    best = (1, *_best_gamma(failures, 1))
    for degree in range(2, _MAX_DEGREE + 1):
        if (dof := len(failures.z) - degree - 2) < _MIN_CURVED_DOF:
            break
        gamma, squares = _best_gamma(failures, degree)
        added = degree - best[0]
        if fdtrc(added, dof, max(best[2] - squares, 0) / added / (squares / dof)) < CURVATURE_P:
            best = degree, gamma, squares
    return best


def _best_gamma(failures: StressTests, degree: int) -> tuple[float, float]:
    """The sum of squares can have several minima, so a grid is searched, and then a finer one."""
    gamma = SWT_GAMMA
    for scale in (1, 1 / 30):
        grid = gamma + scale * (_SEARCHED - SWT_GAMMA)
        x = failures.log_stress + (1 - grid[:, None]) * failures.z
        powers = polynomial.polyvander(x - x.mean(axis=1, keepdims=True), degree)
        fitted = powers @ (np.linalg.pinv(powers) @ failures.log_cycles)[..., None]
        squares = np.sum((failures.log_cycles - fitted[..., 0]) ** 2, axis=1)
        gamma = float(grid[np.argmin(squares)])
    return gamma, float(squares.min() + MIN_SCATTER**2)
