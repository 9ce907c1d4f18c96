"""A power law, amplitude = coefficient·base^exponent, fitted as a straight line in logarithms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.special import nctdtrit, stdtrit
from statsmodels.regression.linear_model import OLS

from strainfit.calibration.regression.censored import CensoredFit, fit_censored
from strainfit.calibration.uncertainty.distribution import LineUncertainty
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS
from strainfit.model.settings.calibration import Direction

# Points that lie exactly on a line still get an interval that covers the rounding of their arithmetic.
LEAST_SCATTER = 1e-9
# No measured quantity lies further than this from the tests, in natural logarithms.
_FURTHEST = 600.0


@dataclass(frozen=True)
class Line:
    """y = height + slope·(x − pivot), where x and y are the logarithms as they were regressed, and the pivot is that
    of `uncertainty`. `influence` holds how each specimen's residual moves the two z of `uncertainty`."""

    specimens: tuple[str, ...]
    x: FloatArray
    y: FloatArray
    runout: BoolArray
    weights: FloatArray
    height: float
    slope: float
    uncertainty: LineUncertainty
    influence: FloatArray

    @property
    def exponent(self) -> float:
        return 1 / self.slope if self.uncertainty.inverse else self.slope

    @property
    def life_scatter(self) -> float:
        """The standard deviation of log base about the line."""
        return self.uncertainty.scatter / (1.0 if self.uncertainty.inverse else abs(self.slope))

    def log_amplitude(self, log_base: float = 0.0) -> float:
        if self.uncertainty.inverse:
            return self.uncertainty.pivot + (log_base - self.height) / self.slope
        return self.height + self.slope * (log_base - self.uncertainty.pivot)

    @cached_property
    def slope_limits(self) -> tuple[float, float]:
        low, high = (self._quantile(0.0, 1.0, tail) for tail in TAILS)
        return min(low, self.slope), max(high, self.slope)

    @property
    def has_slope(self) -> bool:
        """Whether the tests tell the slope from zero."""
        return self.slope_limits[0] * self.slope_limits[1] > 0

    def height_limits(self, x: float) -> tuple[float, float]:
        low, high = (self._quantile(1.0, x - self.uncertainty.pivot, tail) for tail in TAILS)
        return low, high

    def exponent_estimate(self) -> Estimate:
        low, high = self.slope_limits
        if not self.uncertainty.inverse:
            return Estimate(value=self.exponent, low=low, high=high)
        if not self.has_slope:
            return Estimate(value=self.exponent)
        return Estimate(value=self.exponent, low=1 / high, high=1 / low)

    def amplitude_estimate(self, base: float = 1.0, divisor: float = 1.0) -> Estimate:
        """The amplitude at `base`, over `divisor`. At 1 that is the coefficient."""
        log_base = float(np.log(base))
        value = self.log_amplitude(log_base)
        if abs(value) > _FURTHEST:
            return Estimate()
        limits = self._crossings(log_base) if self.uncertainty.inverse else self.height_limits(log_base)
        if limits is None or max(map(abs, limits)) > _FURTHEST:
            return Estimate(value=np.exp(value) / divisor)
        low, middle, high = np.exp([min(*limits, value), value, max(*limits, value)]) / divisor
        return Estimate(value=finite(middle), low=finite(low), high=finite(high))

    def _crossings(self, y: float) -> tuple[float, float] | None:
        """Fieller's interval: the x at which the two edges of the confidence band reach `y`."""

        def gap(offset: float, tail: float) -> float:
            return self._quantile(1.0, offset, tail) - y

        if not self.has_slope or any(gap(-_FURTHEST, tail) * gap(_FURTHEST, tail) >= 0 for tail in TAILS):
            return None
        first, second = (brentq(gap, -_FURTHEST, _FURTHEST, args=(tail,), xtol=1e-11) for tail in TAILS)
        return self.uncertainty.pivot + first, self.uncertainty.pivot + second

    def _quantile(self, of_height: float, of_slope: float, share: float) -> float:
        """A quantile of of_height·height + of_slope·slope, which follows a noncentral t distribution."""
        known = self.uncertainty
        (own, _), (shared, rest) = known.spread
        width = float(np.hypot(of_height * own + of_slope * shared, of_slope * rest))
        centre = of_height * known.centre[0] + of_slope * known.centre[1]
        drift = of_height * known.drift[0] + of_slope * known.drift[1]
        if width == 0:
            return centre
        t = nctdtrit(known.freedom, drift / width, share) if drift else stdtrit(known.freedom, share)
        return float(centre + known.scatter * width * t)


def fit_line(
    specimens: Sequence[str],
    log_base: FloatArray,
    log_amplitude: FloatArray,
    runout: BoolArray,
    regress: Direction,
    seed: int,
    through: tuple[float, float] | None = None,
) -> Line | None:
    """Regress log base on log amplitude (`life`), or the reverse, if need be `through` a (log base, log amplitude).

    A runout bounds the response from below in either direction: its life at that amplitude, or its strength at that
    life. The answer is None where the failures leave no residual, or show no slope at all.
    """
    inverse = regress == "life"
    x, y = (log_amplitude, log_base) if inverse else (log_base, log_amplitude)
    if np.sum(~runout) < 3 or min(np.ptp(x[~runout]), np.ptp(y[~runout])) < 1e-6:
        return None
    if through is None:
        pivot, base = float(np.mean(x[~runout])), 0.0
        design = np.column_stack([np.ones_like(x), x - pivot])
    else:
        pivot, base = through[::-1] if inverse else through
        design = (x - pivot)[:, None]
    fit = _regress(design, y - base, runout, seed)
    if fit is None or abs(fit.estimate[-1]) < 1e-9:
        return None
    weighted = design.T * np.sqrt(fit.weights)
    influence = np.linalg.cholesky(np.linalg.inv(weighted @ weighted.T)).T @ weighted
    fixed = (2 - design.shape[1], 0)  # a forced line has no free height
    height, slope = np.pad(fit.estimate, fixed) + floats([base, 0])
    uncertainty = LineUncertainty(
        inverse=inverse,
        pivot=pivot,
        centre=(np.pad(fit.centre, fixed) + floats([base, 0])).tolist(),
        drift=np.pad(fit.drift, fixed).tolist(),
        spread=np.pad(fit.spread, fixed).tolist(),
        scatter=fit.scatter,
        freedom=fit.freedom,
    )
    influence = np.pad(influence, (fixed, (0, 0)))
    return Line(tuple(specimens), x, y, runout, fit.weights, float(height), float(slope), uncertainty, influence)


def _regress(design: FloatArray, response: FloatArray, runout: BoolArray, seed: int) -> CensoredFit | None:
    failures = OLS(response[~runout], design[~runout], hasconst=design.shape[1] > 1).fit()
    try:
        if runout.any():
            return fit_censored(design, response, runout, failures.params, LEAST_SCATTER, seed)
        spread = np.linalg.cholesky(failures.normalized_cov_params)
    except np.linalg.LinAlgError:
        return None
    scatter = float(np.sqrt(failures.scale + LEAST_SCATTER**2))
    estimate = failures.params
    return CensoredFit(estimate, estimate, 0 * estimate, spread, scatter, failures.df_resid, np.ones(len(response)))
