"""How far each specimen lies off a law, and how hard it pulls on it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr
from statsmodels.regression.linear_model import OLS

from strainfit.calibration.diagnostics.linear import LinearModel
from strainfit.calibration.diagnostics.shape import Departure
from strainfit.core.arrays import BoolArray, FloatArray

# An outlier must also miss the line through the others by this factor.
_OUTLYING_LIFE = 2.0
_OUTLYING_STRESS = 1.1
# Cook's distance passes 1 for the end points of many a small, sound campaign, so the exponent must move as well.
_INFLUENTIAL_DISTANCE = 1.0
_INFLUENTIAL_SHIFT = 0.1
# Among eight specimens even a gross error can fall short of proof. It is still named.
_FAR_OFF = 3.0
_EXACT = 1e-9


@dataclass(frozen=True)
class InfluenceMeasures:
    """For each row of a model. `exponent_shift` is the relative change in the exponent's size without that row."""

    studentised: FloatArray
    cooks_distance: FloatArray
    exponent_shift: FloatArray
    outlier: BoolArray
    influential: BoolArray


def pull_of(model: LinearModel) -> InfluenceMeasures | None:
    """Leave-one-out measures, or None where too few specimens would be left to show any scatter."""
    count, parameters = model.design.shape
    freedom = count - parameters - 1
    if freedom < 1 or np.linalg.matrix_rank(model.design) < parameters:
        return None
    fit = OLS(model.response, model.design).fit()
    if fit.scale < _EXACT**2:
        return None
    measures = fit.get_influence()
    # A specimen that alone fixes a constant has no residual, and nothing to be compared with.
    room = np.where(measures.hat_matrix_diag < 1 - _EXACT, 1 - measures.hat_matrix_diag, np.nan)
    off_the_others = fit.resid / room
    variance_of_the_others = np.maximum(fit.ssr - fit.resid * off_the_others, _EXACT**2) / freedom
    studentised = fit.resid / np.sqrt(variance_of_the_others * room)
    cooks_distance = off_the_others**2 * (1 - room) / (parameters * fit.scale)

    least = _OUTLYING_STRESS if model.law == "ramberg_osgood" else _OUTLYING_LIFE
    bonferroni = 2 * count * stdtr(freedom, -np.abs(studentised))
    departures = [Departure(p, abs(size), np.log(least)) for p, size in zip(bonferroni, off_the_others, strict=True)]
    outlier, suspect = np.array([[one.is_found, one.is_suspect] for one in departures]).T
    shift = _exponent_shift(model, fit.params[1], fit.model.pinv_wexog[1] * off_the_others)
    influential = (cooks_distance > _INFLUENTIAL_DISTANCE) & ~(np.abs(shift) < _INFLUENTIAL_SHIFT)
    far_off = (np.abs(studentised) > _FAR_OFF) & (np.abs(off_the_others) > 2 * np.log(least))
    return InfluenceMeasures(studentised, cooks_distance, shift, outlier, influential | suspect | far_off)


def _exponent_shift(model: LinearModel, slope: float, change: FloatArray) -> FloatArray:
    if model.law == "strain_life":  # it has two exponents
        return np.full(len(change), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        slope_ratio = (slope - change) / slope
        return (slope_ratio if model.law == "ramberg_osgood" else 1 / slope_ratio) - 1
