"""The shape of the two-term strain-life curve, and what is known about it before any life is measured.

With the transition strain εt, at which both terms are equal, and n = b/c, the curve is

    ε = εt·(e^(n·u) + e^u),    ln N = height + slope·u,    slope = 1/c

So for a given shape (n, εt), log life is a straight line in the coordinate u = ln(plastic term / εt).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from strainfit.core.arrays import FloatArray, floats

# The published constants of 741 metals, as ln(elastic strain), ln|b|, ln(plastic strain) and ln|c|, with the strains
# at 10⁴ reversals. The prior is a Student t distribution that is wider than they are, so unusual metals fit too.
_REFERENCE_LOG_CYCLES = np.log(1e4 / 2)
_MEAN = floats([-5.96, -2.40, -6.06, -0.52])
_DEVIATION = floats([0.47, 0.31, 0.53, 0.23])
_CORRELATION = floats(
    [[1, -0.33, -0.63, 0.49], [-0.33, 1, 0.35, -0.18], [-0.63, 0.35, 1, -0.59], [0.49, -0.18, -0.59, 1]]
)
_WIDENING, _PRIOR_DOF = 1.5, 4
# Heat and corrosion shorten all lives far more than these metals differ. So the prior must not pull on the height of
# the curve, and a shift of all log lives with this standard deviation is added to it.
_LIFE_SHIFT = 5.0
_SHIFT = _LIFE_SHIFT * floats([np.exp(_MEAN[1]), 0, np.exp(_MEAN[3]), 0])
_PRECISION = np.linalg.inv(_WIDENING**2 * _CORRELATION * np.outer(_DEVIATION, _DEVIATION) + np.outer(_SHIFT, _SHIFT))
# Where the sampling starts: the mean and the deviation of logit n and ln εt.
START = floats([[-1.7, -5.9], [0.9, 0.9]])
# Measured elastic strains guide the shape, but the lives must be able to overrule them. So they count as this many
# tests at most, with at least this relative error.
_MAX_ELASTIC_TESTS, _MIN_ELASTIC_ERROR = 8, 0.03
_NEWTON_STEPS = 5


@dataclass(frozen=True)
class Shape:
    """Draws of n and of ln εt."""

    n: FloatArray
    log_transition: FloatArray

    @classmethod
    def of(cls, parameters: FloatArray) -> "Shape":
        """From rows of logit n and ln εt."""
        return cls(expit(parameters[0]), parameters[1])

    def coordinate(self, amplitudes: FloatArray) -> FloatArray:
        """u, with a row for each amplitude. Newton's method starts above the root of a convex function."""
        target = np.log(amplitudes)[:, None] - self.log_transition
        u = np.minimum(target, target / self.n)
        for _ in range(_NEWTON_STEPS):
            ratio = np.exp(np.minimum((1 - self.n) * u, 300))  # of the plastic to the elastic term
            u = u - (self.n * u + np.log1p(ratio) - target) * (1 + ratio) / (self.n + ratio)
        return u

    def flatness(self, u: FloatArray) -> FloatArray:
        """du/d(ln ε), which grows from 1 at short lives to 1/n at long lives."""
        return 1 / (self.n + (1 - self.n) * expit((1 - self.n) * u))

    def terms(self, height: FloatArray, slope: FloatArray) -> FloatArray:
        """The (coefficient, exponent) of the elastic and of the plastic term, per cycle."""
        return floats([[np.exp(self.log_transition - k * height / slope), k / slope] for k in (self.n, 1)])

    def log_prior(self, height: FloatArray, slope: FloatArray) -> FloatArray:
        """The log density of (logit n, ln εt, height, slope), apart from a constant."""
        u, log_c = (_REFERENCE_LOG_CYCLES - height) / slope, -np.log(-slope)
        constants = [self.log_transition + self.n * u, np.log(self.n) + log_c, self.log_transition + u, log_c]
        offsets = floats(constants) - _MEAN[:, None]
        distance = np.sum(offsets * (_PRECISION @ offsets), axis=0)
        jacobian = 2 * np.log1p(-self.n) + 2 * log_c
        return np.asarray(jacobian - (_PRIOR_DOF + 4) / 2 * np.log1p(distance / _PRIOR_DOF))

    def log_likelihood(self, u: FloatArray, elastic: FloatArray) -> FloatArray | float:
        """The fit of the elastic term to the measured `elastic` strains, whose unknown variance is integrated out."""
        known = elastic > 0
        if not known.any():
            return 0.0
        residuals = np.log(elastic[known, None]) - self.log_transition - self.n * u[known]
        tests = min(int(known.sum()), _MAX_ELASTIC_TESTS)
        return np.asarray(-tests / 2 * np.log(_MIN_ELASTIC_ERROR**2 + np.mean(residuals**2, axis=0)))
