"""A power law, amplitude = coefficient·base^exponent, fitted as a straight line in natural logarithms.

The base is the life in reversals or, for the cyclic stress-strain curve, the plastic strain. The line is

    y = height + slope·(x − pivot)

    regress="life" (inverse):   y = ln base,       x = ln amplitude,   exponent = 1/slope
    regress="amplitude":        y = ln amplitude,  x = ln base,        exponent = slope

It is fitted by ordinary least squares or, if there are runouts, by censored regression. For an inverse line, the
exponent has the reciprocal of the slope's interval, and the amplitude at a given base has Fieller's interval.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import nctdtrit, stdtrit

from strainfit.calibration.regression.censored import CensoredFit, fit_censored
from strainfit.calibration.uncertainty.distribution import LineUncertainty
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS, fieller_interval
from strainfit.model.settings.calibration import Direction

# A line has two parameters, so the third point is the first that shows any scatter.
MIN_POINTS = 3
# Points that lie exactly on a line still get an interval that covers floating-point rounding.
MIN_SCATTER = 1e-9
# A range of logarithms or a slope below these limits is only rounding, so no line is fitted.
MIN_LOG_RANGE, MIN_SLOPE = 1e-6, 1e-9
# The exponential of a larger logarithm is close to overflow.
_MAX_LOG = 600.0


@dataclass(frozen=True)
class Line:
    """A fitted line, with the points x and y as they were regressed. The pivot is that of `uncertainty`.

    `influence` has a column for each specimen: the effect of its residual on the two normal scores u of `uncertainty`.
    """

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

    def with_further_constant(self) -> "Line":
        """The line of points to which one more constant was fitted before, which costs a degree of freedom."""
        dof = self.uncertainty.freedom
        left = max(dof - 1, min(dof, 1))
        changes = {"freedom": left, "scatter": float(self.uncertainty.scatter * np.sqrt(dof / left))}
        return replace(self, uncertainty=self.uncertainty.model_copy(update=changes))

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
        """Whether the slope differs significantly from zero."""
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
        """The amplitude at `base`, divided by `divisor`. At a base of 1 it is the coefficient."""
        log_base = float(np.log(base))
        value = self.log_amplitude(log_base)
        if abs(value) > _MAX_LOG:
            return Estimate()
        limits = self._inverse_limits(log_base) if self.uncertainty.inverse else self.height_limits(log_base)
        if limits is None or max(map(abs, limits)) > _MAX_LOG:
            return Estimate(value=np.exp(value) / divisor)
        low, middle, high = np.exp([min(*limits, value), value, max(*limits, value)]) / divisor
        return Estimate(value=finite(middle), low=finite(low), high=finite(high))

    def _inverse_limits(self, y: float) -> tuple[float, float] | None:
        """Fieller's interval of the x at which the line reaches `y`, or None if it is unbounded."""
        offsets = fieller_interval(lambda offset, p: self._quantile(1.0, offset, p) - y) if self.has_slope else None
        return offsets and (self.uncertainty.pivot + offsets[0], self.uncertainty.pivot + offsets[1])

    def _quantile(self, a0: float, a1: float, p: float) -> float:
        """The p-quantile of a0·height + a1·slope.

        With a = (a0, a1) and width = |a·spread|, it is a·centre + scatter·width·t. Here t is the p-quantile of the
        noncentral t distribution whose noncentrality is a·drift/width.
        """
        line = self.uncertainty
        width = float(np.hypot(a0 * line.spread[0][0] + a1 * line.spread[1][0], a1 * line.spread[1][1]))
        centre, drift = (a0 * height + a1 * slope for height, slope in (line.centre, line.drift))
        if width == 0:
            return centre
        t = nctdtrit(line.freedom, drift / width, p) if drift else stdtrit(line.freedom, p)
        return float(centre + line.scatter * width * t)


def fit_line(
    specimens: Sequence[str],
    log_base: FloatArray,
    log_amplitude: FloatArray,
    runout: BoolArray,
    regress: Direction,
    seed: int,
    through: tuple[float, float] | None = None,  # (log base, log amplitude)
) -> Line | None:
    """Regress log base on log amplitude (`life`), or the reverse. `through` forces the line through one point.

    A runout is a lower bound of the response in both directions: of the life at its amplitude, or of the strength at
    its life. The result is None if there are too few failures, if they do not vary, or if the slope is zero.
    """
    inverse = regress == "life"
    x, y = (log_amplitude, log_base) if inverse else (log_base, log_amplitude)
    if np.sum(~runout) < MIN_POINTS or min(np.ptp(x[~runout]), np.ptp(y[~runout])) < MIN_LOG_RANGE:
        return None
    if through is None:
        pivot, y_fixed = float(np.mean(x[~runout])), 0.0
        design = np.column_stack([np.ones_like(x), x - pivot])
    else:
        pivot, y_fixed = through[::-1] if inverse else through
        design = (x - pivot)[:, None]
    fit = fit_linear(design, y - y_fixed, runout, seed)
    if fit is None or abs(fit.estimate[-1]) < MIN_SLOPE:
        return None
    weighted = design.T * np.sqrt(fit.weights)
    influence = np.linalg.cholesky(np.linalg.inv(weighted @ weighted.T)).T @ weighted
    fixed = (2 - design.shape[1], 0)  # pads the height of a forced line, which is not fitted
    height, slope = np.pad(fit.estimate, fixed) + floats([y_fixed, 0])
    uncertainty = LineUncertainty(
        inverse=inverse,
        pivot=pivot,
        centre=(np.pad(fit.centre, fixed) + floats([y_fixed, 0])).tolist(),
        drift=np.pad(fit.drift, fixed).tolist(),
        spread=np.pad(fit.spread, fixed).tolist(),
        scatter=fit.scatter,
        freedom=fit.dof,
    )
    influence = np.pad(influence, (fixed, (0, 0)))
    return Line(tuple(specimens), x, y, runout, fit.weights, float(height), float(slope), uncertainty, influence)


def fit_linear(design: FloatArray, response: FloatArray, runout: BoolArray, seed: int) -> CensoredFit | None:
    """response = design·θ, by least squares or, with runouts, by censored regression. None if θ is not determined."""
    from statsmodels.regression.linear_model import OLS  # slow to import, and the report does not need it

    failures = OLS(response[~runout], design[~runout], hasconst=design.shape[1] > 1).fit()
    try:
        if runout.any():
            return fit_censored(design, response, runout, failures.params, MIN_SCATTER, seed)
        spread = np.linalg.cholesky(failures.normalized_cov_params)
    except np.linalg.LinAlgError:
        return None
    scatter = float(np.sqrt(failures.scale + MIN_SCATTER**2))
    estimate = failures.params
    return CensoredFit(estimate, estimate, 0 * estimate, spread, scatter, failures.df_resid, np.ones(len(response)))
