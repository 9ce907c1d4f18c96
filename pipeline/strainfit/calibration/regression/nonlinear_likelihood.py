"""The likelihood of total strain against life, its maximum, and the limits within which the tests hold a constant."""

from dataclasses import dataclass
from itertools import product

import lmfit
import numpy as np
from scipy.optimize import brentq, minimize, nnls
from scipy.special import log_ndtr, stdtrit

from strainfit.calibration.regression.censored import hazard
from strainfit.calibration.regression.line import LEAST_SCATTER
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.statistics import TAILS
from strainfit.laws.powers import solve_power_sum

# Each term's log height at the pivot, named after its coefficient, and its exponent. The exponents' ranges do not
# overlap, which is all that tells the elastic term from the plastic one.
BOUNDS = {"sigma_f": (-25.0, 0.0), "b": (-0.25, -0.005), "epsilon_f": (-25.0, 0.0), "c": (-2.0, -0.25)}
_LOWER, _UPPER = floats(list(BOUNDS.values())).T
_TYPICAL_STEP = floats([1, 0.1, 1, 0.3])
_MOST_ROUNDS = 30


def at_bounds(parameters: FloatArray) -> BoolArray:
    """A row for the lower bounds and one for the upper."""
    return np.isclose(parameters, [_LOWER, _UPPER], rtol=1e-3, atol=1e-5)


@dataclass(frozen=True)
class TotalStrainTests:
    """Log strain against log reversals counted from `pivot`. Life scatters if `of_life`, and else the strain."""

    strain: FloatArray
    life: FloatArray
    runout: BoolArray
    pivot: float
    of_life: bool

    @property
    def failures(self) -> int:
        return int(np.sum(~self.runout))

    @property
    def freedom(self) -> int:
        return self.failures - len(BOUNDS)

    def residuals(self, parameters: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Observed less fitted, and the gradient of the fitted."""
        elastic, b, plastic, c = parameters
        life = self.life
        if self.of_life:
            terms = [(np.exp(elastic), b), (np.exp(plastic), c)]
            life = np.clip(np.log(solve_power_sum(terms, np.exp(self.strain))), -700, 700)
        total = np.logaddexp(elastic + b * life, plastic + c * life)
        share = np.exp(elastic + b * life - total)
        gradient = np.column_stack([share, share * life, 1 - share, (1 - share) * life])
        if self.of_life:
            return self.life - life, gradient / -(b * share + c * (1 - share))[:, None]
        return self.strain - total, gradient

    def maximise(self) -> tuple[FloatArray, float]:
        """The likeliest parameters and scatter. With runouts each depends on the other, so they are found in turn."""
        parameters = lmfit.Parameters()
        for (name, (low, high)), value in zip(BOUNDS.items(), self._start(), strict=True):
            parameters.add(name, value=value, min=low, max=high)

        def values(current: lmfit.Parameters) -> FloatArray:
            return floats([current[name].value for name in BOUNDS])

        scatter = self._likeliest_scatter(self.residuals(values(parameters))[0])
        for _ in range(_MOST_ROUNDS):
            parameters = lmfit.minimize(
                lambda current, scatter: self._deviances(values(current), scatter)[0],
                parameters,
                method="least_squares",
                args=(scatter,),
                jac=lambda current, scatter: self._deviances(values(current), scatter)[1],
                x_scale=_TYPICAL_STEP,
                ftol=1e-10,
                max_nfev=600,
            ).params
            before, scatter = scatter, self._likeliest_scatter(self.residuals(values(parameters))[0])
            if not self.runout.any() or abs(scatter / before - 1) < 1e-4:
                break
        return values(parameters), scatter

    def furthest(self, best: FloatArray, covariance: FloatArray, direction: FloatArray) -> FloatArray | None:
        """The parameters that lie furthest in `direction` among those that the tests do not reject at 95 %.

        This is an end of the profile-likelihood interval, with the threshold that is exact for a linear model.
        """
        t = stdtrit(self.freedom, TAILS[1])
        allowed = self._misfit(best)[0] + self.failures * np.log1p(t**2 / self.freedom)
        # The search runs in units in which the region is about a ball, but no wider than a typical step.
        axes = np.linalg.cholesky(np.linalg.inv(np.linalg.inv(t**2 * covariance) + np.diag(_TYPICAL_STEP**-2.0)))
        heading = direction @ axes / np.linalg.norm(direction @ axes)
        seen: dict[bytes, tuple[float, FloatArray]] = {}

        def misfit(step: FloatArray) -> tuple[float, FloatArray]:
            if step.tobytes() not in seen:
                seen[step.tobytes()] = self._misfit(np.clip(best + axes @ step, _LOWER, _UPPER))
            return seen[step.tobytes()]

        constraints = [
            {
                "type": "ineq",
                "fun": lambda step: allowed - misfit(step)[0],
                "jac": lambda step: -misfit(step)[1] @ axes,
            },
            {"type": "ineq", "fun": lambda step: best + axes @ step - _LOWER, "jac": lambda _: axes},
            {"type": "ineq", "fun": lambda step: _UPPER - best - axes @ step, "jac": lambda _: -axes},
        ]
        found = minimize(
            lambda step: (-heading @ step, -heading),
            0.2 * heading,
            jac=True,
            method="SLSQP",
            constraints=constraints,
            options={"ftol": 1e-4, "maxiter": 100},
        )
        return np.clip(best + axes @ found.x, _LOWER, _UPPER) if found.success else None

    def _misfit(self, parameters: FloatArray) -> tuple[float, FloatArray]:
        """−2 times the log likelihood at the likeliest scatter, and its gradient."""
        residuals, gradient = self.residuals(parameters)
        scatter = self._likeliest_scatter(residuals)
        excess = residuals / scatter
        terms = np.where(self.runout, -2 * log_ndtr(-excess), excess**2 + 2 * np.log(scatter))
        return float(terms.sum()), -2 / scatter * np.where(self.runout, hazard(excess), excess) @ gradient

    def _deviances(self, parameters: FloatArray, scatter: float) -> tuple[FloatArray, FloatArray]:
        """Residuals whose least squares are the greatest likelihood at this scatter, and their gradient."""
        residuals, gradient = self.residuals(parameters)
        excess = residuals / scatter
        root = np.sqrt(-2 * log_ndtr(-excess)) + 1e-150
        rates = np.where(self.runout, hazard(excess) / root, 1.0)
        return np.where(self.runout, scatter * root, residuals), -gradient * rates[:, None]

    def _likeliest_scatter(self, residuals: FloatArray) -> float:
        squares, bounds = np.sum(residuals[~self.runout] ** 2) + LEAST_SCATTER**2, residuals[self.runout]
        plain = np.sqrt(squares / self.failures)
        if not bounds.size:
            return float(plain)

        def score(log_scatter: float) -> float:
            excess = bounds / np.exp(log_scatter)
            return float(squares / np.exp(2 * log_scatter) - self.failures + hazard(excess) @ excess)

        widest = plain + np.abs(bounds).sum()
        return float(np.exp(brentq(score, np.log(plain / (2 + len(bounds))), np.log(2 * widest), xtol=1e-8)))

    def _start(self) -> FloatArray:
        """The best of a grid of exponents, for each of which the heights follow by linear least squares."""
        trials = []
        for b, c in product(np.geomspace(-0.2, -0.02, 6), np.geomspace(-1.4, -0.35, 6)):
            terms = np.exp(np.outer(self.life, [b, c]) - self.strain[:, None])[~self.runout]
            heights, misfit = nnls(terms, np.ones(len(terms)))
            elastic, plastic = np.log(np.maximum(heights, 0.02 / terms.max(axis=0)))
            trials.append((misfit, elastic, b, plastic, c))
        return floats(min(trials)[1:])
