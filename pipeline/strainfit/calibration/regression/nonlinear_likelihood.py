"""The likelihood of the Basquin-Coffin-Manson curve for total strain alone: its maximum and its profile intervals.

With strain = ln εa and life = ln 2N − pivot, the `parameters` (elastic, b, plastic, c) give the curve

    exp(strain) = exp(elastic + b·life) + exp(plastic + c·life)

The residuals of life (or of strain) are normal, with the standard deviation `scatter`, and runouts are right-censored.
With z = residual/scatter and the standard normal distribution function Φ, the deviance (−2·log likelihood) is

    D = Σ_failures (z² + 2·ln scatter) − 2·Σ_runouts ln Φ(−z)

The 95 % profile-likelihood interval of a constant is its range over all parameters with

    D ≤ D_min + failures·ln(1 + t²/dof)

where t is Student's quantile for dof = failures − 4. For a linear model without runouts, this is the exact F test.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import brentq, minimize, nnls
from scipy.special import log_ndtr

from strainfit.calibration.regression.censored import hazard
from strainfit.calibration.regression.line import MIN_SCATTER
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.statistics import t_95
from strainfit.laws.powers import solve_power_sum

# The limits of (elastic, b, plastic, c). Each log height is named after its coefficient. The ranges of b and c do not
# overlap, because nothing else distinguishes the elastic term from the plastic term.
BOUNDS = {"sigma_f": (-25.0, 0.0), "b": (-0.25, -0.005), "epsilon_f": (-25.0, 0.0), "c": (-2.0, -0.25)}
_LOWER, _UPPER = floats(list(BOUNDS.values())).T
_TYPICAL_STEP = floats([1, 0.1, 1, 0.3])
_MAX_ROUNDS = 30
# The optimiser stops just short of a bound, so a parameter this close to one counts as on it.
_ON_BOUND_RTOL, _ON_BOUND_ATOL = 1e-3, 1e-5


def at_bounds(parameters: FloatArray) -> BoolArray:
    """Which parameters are on a bound: one row for the lower bounds, and one for the upper bounds."""
    return np.isclose(parameters, [_LOWER, _UPPER], rtol=_ON_BOUND_RTOL, atol=_ON_BOUND_ATOL)


@dataclass(frozen=True)
class TotalStrainLikelihood:
    """The tests, in logarithms. The response is `life` if `inverse` is true, and `strain` otherwise."""

    strain: FloatArray
    life: FloatArray
    runout: BoolArray
    pivot: float
    inverse: bool

    @property
    def failures(self) -> int:
        return int(np.sum(~self.runout))

    @property
    def dof(self) -> int:
        return self.failures - len(BOUNDS)

    def residuals(self, parameters: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The observed minus the fitted response, and the gradient of the fitted response."""
        elastic, b, plastic, c = parameters
        life = self.life
        if self.inverse:
            terms = [(np.exp(elastic), b), (np.exp(plastic), c)]
            life = np.clip(np.log(solve_power_sum(terms, np.exp(self.strain))), -700, 700)
        total = np.logaddexp(elastic + b * life, plastic + c * life)
        w = np.exp(elastic + b * life - total)  # the elastic fraction of the strain
        gradient = np.column_stack([w, w * life, 1 - w, (1 - w) * life])
        if self.inverse:
            return self.life - life, gradient / -(b * w + c * (1 - w))[:, None]
        return self.strain - total, gradient

    def maximise(self) -> tuple[FloatArray, float]:
        """The maximum-likelihood parameters and scatter. With runouts, the two are updated in turn."""
        import lmfit  # takes a second to import, and most brief fits do not need it

        parameters = lmfit.Parameters()
        for (name, (low, high)), value in zip(BOUNDS.items(), self._start(), strict=True):
            parameters.add(name, value=value, min=low, max=high)

        def values(current: lmfit.Parameters) -> FloatArray:
            return floats([current[name].value for name in BOUNDS])

        scatter = self._fitted_scatter(self.residuals(values(parameters))[0])
        for _ in range(_MAX_ROUNDS):
            parameters = lmfit.minimize(
                lambda current, scatter: self._deviance_residuals(values(current), scatter)[0],
                parameters,
                method="least_squares",
                args=(scatter,),
                jac=lambda current, scatter: self._deviance_residuals(values(current), scatter)[1],
                x_scale=_TYPICAL_STEP,
                ftol=1e-10,
                max_nfev=600,
            ).params
            previous, scatter = scatter, self._fitted_scatter(self.residuals(values(parameters))[0])
            if not self.runout.any() or abs(scatter / previous - 1) < 1e-4:
                break
        return values(parameters), scatter

    def profile_limit(self, best: FloatArray, covariance: FloatArray, direction: FloatArray) -> FloatArray | None:
        """The parameters that maximise direction·parameters within the 95 % profile-likelihood region.

        The result is None if the search does not converge.
        """
        t = t_95(self.dof)
        max_deviance = self._deviance(best)[0] + self.failures * np.log1p(t**2 / self.dof)
        # The search uses units in which the region is roughly a unit sphere. No unit exceeds a typical step.
        axes = np.linalg.cholesky(np.linalg.inv(np.linalg.inv(t**2 * covariance) + np.diag(_TYPICAL_STEP**-2.0)))
        objective = direction @ axes / np.linalg.norm(direction @ axes)
        cache: dict[bytes, tuple[float, FloatArray]] = {}

        def deviance(step: FloatArray) -> tuple[float, FloatArray]:
            if step.tobytes() not in cache:
                cache[step.tobytes()] = self._deviance(np.clip(best + axes @ step, _LOWER, _UPPER))
            return cache[step.tobytes()]

        constraints = [
            {
                "type": "ineq",
                "fun": lambda step: max_deviance - deviance(step)[0],
                "jac": lambda step: -deviance(step)[1] @ axes,
            },
            {"type": "ineq", "fun": lambda step: best + axes @ step - _LOWER, "jac": lambda _: axes},
            {"type": "ineq", "fun": lambda step: _UPPER - best - axes @ step, "jac": lambda _: -axes},
        ]
        found = minimize(
            lambda step: (-objective @ step, -objective),
            0.2 * objective,
            jac=True,
            method="SLSQP",
            constraints=constraints,
            options={"ftol": 1e-4, "maxiter": 100},
        )
        return np.clip(best + axes @ found.x, _LOWER, _UPPER) if found.success else None

    def _deviance(self, parameters: FloatArray) -> tuple[float, FloatArray]:
        """D at the maximum-likelihood scatter for these parameters, and its gradient."""
        residuals, gradient = self.residuals(parameters)
        scatter = self._fitted_scatter(residuals)
        z = residuals / scatter
        terms = np.where(self.runout, -2 * log_ndtr(-z), z**2 + 2 * np.log(scatter))
        return float(terms.sum()), -2 / scatter * np.where(self.runout, hazard(z), z) @ gradient

    def _deviance_residuals(self, parameters: FloatArray, scatter: float) -> tuple[FloatArray, FloatArray]:
        """Residuals whose sum of squares is smallest where D is, for a fixed scatter, and their gradient."""
        residuals, gradient = self.residuals(parameters)
        z = residuals / scatter
        root = np.sqrt(-2 * log_ndtr(-z)) + 1e-150
        rates = np.where(self.runout, hazard(z) / root, 1.0)
        return np.where(self.runout, scatter * root, residuals), -gradient * rates[:, None]

    def _fitted_scatter(self, residuals: FloatArray) -> float:
        """The maximum-likelihood scatter: the root of the score equation ∂D/∂ ln scatter = 0."""
        squares, censored = np.sum(residuals[~self.runout] ** 2) + MIN_SCATTER**2, residuals[self.runout]
        uncensored = np.sqrt(squares / self.failures)
        if not censored.size:
            return float(uncensored)

        def score(log_scatter: float) -> float:
            z = censored / np.exp(log_scatter)
            return float(squares / np.exp(2 * log_scatter) - self.failures + hazard(z) @ z)

        widest = uncensored + np.abs(censored).sum()
        return float(np.exp(brentq(score, np.log(uncensored / (2 + len(censored))), np.log(2 * widest), xtol=1e-8)))

    def _start(self) -> FloatArray:
        """Starting values: the best of a grid of exponents, with heights from non-negative least squares."""
        trials = []
        for b, c in product(np.geomspace(-0.2, -0.02, 6), np.geomspace(-1.4, -0.35, 6)):
            terms = np.exp(np.outer(self.life, [b, c]) - self.strain[:, None])[~self.runout]
            heights, norm = nnls(terms, np.ones(len(terms)))
            elastic, plastic = np.log(np.maximum(heights, 0.02 / terms.max(axis=0)))
            trials.append((norm, elastic, b, plastic, c))
        return floats(min(trials)[1:])
