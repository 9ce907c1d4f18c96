"""Outliers and influential specimens, found by leaving out one specimen at a time."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr
from statsmodels.regression.linear_model import OLS, RegressionResults

from strainfit.calibration.diagnostics.goodness_of_fit import Departure
from strainfit.calibration.diagnostics.linear_models import LinearModel
from strainfit.core.arrays import BoolArray, FloatArray

# With little scatter even a harmless residual is significant, so an outlier must also be off by this factor.
OUTLIER_LIFE_FACTOR, OUTLIER_STRESS_FACTOR = 2.0, 1.1
# In small campaigns Cook's distance often exceeds 1 at the end points, so the exponent must change as well.
MAX_COOKS_DISTANCE, MAX_EXPONENT_SHIFT = 1.0, 0.1
# With few specimens even a gross error may not be significant. It still gets a note if it exceeds both this
# studentised residual and this multiple of the outlier tolerance.
MAX_STUDENTISED, MAX_TOLERANCES = 3.0, 2
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class InfluenceMeasures:
    """For each row of a model. `exponent_shift` is the relative change in the exponent's size without that row."""

    studentised: FloatArray
    cooks_distance: FloatArray
    exponent_shift: FloatArray
    outlier: BoolArray
    influential: BoolArray


def measure_influence(model: LinearModel) -> InfluenceMeasures | None:
    """Leave-one-out diagnostics, or None if the other specimens would show no scatter.

    Outliers are judged by the weighted fit, because scatter may grow with life. The influence on the constants is that
    in the unweighted fit, from which they come. With n rows, the Bonferroni outlier test is p = 2n·P(T < −|t|), where T
    follows Student's t distribution.
    """
    n, k = model.design.shape
    dof = n - k - 1
    if dof < 1 or np.linalg.matrix_rank(model.design) < k:
        return None
    plain = OLS(model.response, model.design).fit()
    if plain.scale < _ROUNDING_ERROR**2:
        return None
    d, _, D = _leave_one_out(plain)
    scaled, t, _ = _leave_one_out(OLS(model.response / model.scatter, model.design / model.scatter[:, None]).fit())
    distance, p = np.abs(scaled) * model.scatter, 2 * n * stdtr(dof, -np.abs(t))

    tolerance = np.log(OUTLIER_STRESS_FACTOR if model.law == "ramberg_osgood" else OUTLIER_LIFE_FACTOR)
    departures = [Departure(p[row], distance[row], tolerance) for row in range(n)]
    outlier, suspected = np.array([[departure.is_significant, departure.is_suspected] for departure in departures]).T
    shift = _exponent_shift(model, plain.params[1], plain.model.pinv_wexog[1] * d)
    influential = (D > MAX_COOKS_DISTANCE) & ~(np.abs(shift) < MAX_EXPONENT_SHIFT)  # an unknown shift counts as large
    gross_error = (np.abs(t) > MAX_STUDENTISED) & (distance > MAX_TOLERANCES * tolerance)
    return InfluenceMeasures(t, D, shift, outlier, influential | suspected | gross_error)


def _leave_one_out(fit: RegressionResults) -> tuple[FloatArray, FloatArray, FloatArray]:
    """d, t and D. With n rows, k parameters, residuals e, leverages h, their sum of squares SSR and s² = SSR/(n − k):

    deleted residual                 d = e/(1 − h), the distance from the fit to the other rows
    variance without the row         v = (SSR − e·d)/(n − k − 1)
    externally studentised residual  t = e/√(v·(1 − h))
    Cook's distance                  D = d²·h/(k·s²)
    """
    e, h = fit.resid, fit.get_influence().hat_matrix_diag
    # A specimen that alone determines a constant has h = 1. It has no residual, so it cannot be tested.
    one_minus_h = np.where(h < 1 - _ROUNDING_ERROR, 1 - h, np.nan)
    d = e / one_minus_h
    v = np.maximum(fit.ssr - e * d, _ROUNDING_ERROR**2) / (fit.df_resid - 1)
    return d, e / np.sqrt(v * one_minus_h), d**2 * (1 - one_minus_h) / (len(fit.params) * fit.scale)


def _exponent_shift(model: LinearModel, slope: float, dfbeta: FloatArray) -> FloatArray:
    """`dfbeta` is the slope minus the slope without each row. The exponent of a life line is 1/slope."""
    if model.law == "strain_life":  # it has two exponents
        return np.full(len(dfbeta), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        slope_ratio = (slope - dfbeta) / slope
        return (slope_ratio if model.law == "ramberg_osgood" else 1 / slope_ratio) - 1
