"""The fatigue limit in stress and in strain, with its scatter and its lower tolerance limit."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtri

from strainfit.calibration.diagnostics.levels import count_levels, level_labels
from strainfit.calibration.fatigue_limit.detection import SAME_STEP
from strainfit.calibration.fatigue_limit.model import FatigueLimit, Quantity
from strainfit.calibration.fatigue_limit.transition_zone import ZONE_FACTOR
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate
from strainfit.core.statistics import TAILS, Z_95, t_95
from strainfit.model.settings.calibration import StatedErrors

if TYPE_CHECKING:
    from strainfit.calibration.specimens import Specimens

# The scatter ranges T_N and T_S reach from the 10 % to the 90 % quantile. This is their width in standard deviations.
SCATTER_RANGE = float(2 * ndtri(0.9))
# The amplitude that was not controlled is interpolated between at least this many tests, those nearest to the limit.
_NEAREST = 5
# It is not given if no test within this factor of the limit has it.
_MAX_DISTANCE = 1.5


def estimate_limit(specimens: "Specimens") -> FatigueLimit | None:
    """None unless the tests show a limit."""
    found = specimens.limit_detection
    if found is None or found.posterior is None:
        return None
    posterior, settings, controlled = found.posterior, specimens.settings, specimens.controlled
    median, scatter = (posterior.quantiles(each, (0.5, *TAILS)) for each in (posterior.mean, posterior.scatter))
    gamma_error = _gamma_error(specimens, median[0])
    median = _widened(median, gamma_error)
    reliable = posterior.mean - ndtri(settings.design.reliability) * posterior.scatter
    typical, design = posterior.quantiles(reliable, (0.5, 1 - settings.design.confidence))
    design = typical - np.hypot(typical - design, gamma_error * ndtri(settings.design.confidence) / Z_95)
    quantity: Quantity = "stress" if controlled == "strain" else "strain"
    other = _interpolated(median, specimens.amplitude, getattr(specimens, quantity))
    amplitudes = {
        name: Estimate() if logarithms is None else _estimate(np.exp(_with_errors(logarithms, name, settings.errors)))
        for name, logarithms in ((controlled, median), (quantity, other))
    }
    return FatigueLimit(
        stress_amplitude=amplitudes["stress"],
        strain_amplitude=amplitudes["strain"],
        controlled=controlled,
        scatter=_estimate(scatter / np.log(10)),
        scatter_range=_estimate(np.exp(SCATTER_RANGE * scatter)),
        design=np.exp(design),
        design_label=settings.design.label,
        mixed_levels=_mixed_levels(specimens, needs_lives=found.method != "staircase"),
        cycles=found.cycles,
        method=found.method,
        runouts=specimens.named(found.below),
    )


def _gamma_error(specimens: "Specimens", log_limit: float) -> float:
    """The 95 % error of the log limit that comes from a fitted Walker exponent, through the tests nearest to it."""
    if (conversion := specimens.conversion) is None:
        return 0.0
    distances = np.abs(np.log(specimens.amplitude) - log_limit)
    near = distances <= max(np.nanmin(distances), np.log(ZONE_FACTOR))
    return conversion.gamma_error * abs(float(np.mean(conversion.z[near])))


def _estimate(values: FloatArray) -> Estimate:
    return Estimate(value=values[0], low=values[1], high=values[2])


def _widened(logarithms: FloatArray, error: float) -> FloatArray:
    """A value and the two ends of its interval, with an error added in quadrature to each half-width."""
    return np.asarray(logarithms[0] + np.hypot(logarithms - logarithms[0], error) * (0, -1, 1))


def _with_errors(logarithms: FloatArray, quantity: Quantity, errors: StatedErrors) -> FloatArray:
    stated = errors.extensometer if quantity == "strain" else np.hypot(errors.load_cell, errors.area)
    return _widened(logarithms, stated)


def _interpolated(limit: FloatArray, controlled: FloatArray, other: FloatArray) -> FloatArray | None:
    """ln `other` at each ln amplitude in `limit`, from a straight line through the nearest tests."""
    known = (controlled > 0) & (other > 0)
    x, y = np.log(controlled[known]) - limit[0], np.log(other[known])
    distances = np.sort(np.abs(x))
    if not known.any() or distances[0] > np.log(_MAX_DISTANCE):
        return None
    for reach in distances[min(_NEAREST, len(x)) - 1 :]:
        near = np.abs(x) <= reach + SAME_STEP
        if count_levels(np.exp(x[near])) > 1:
            break
    x, y = x[near], y[near]
    spread = np.sum((x - x.mean()) ** 2)
    # At a single level, the material is taken as elastic. Stress and strain never change in opposite directions.
    slope = max((x - x.mean()) @ y / spread, 0) if count_levels(np.exp(x)) > 1 else 1.0
    residuals, dof = y - y.mean() - slope * (x - x.mean()), len(x) - 2
    leverage = 1 / len(x) + (x.mean() ** 2 / spread if slope != 1 else 0)
    error = t_95(dof) * np.sqrt(residuals @ residuals / dof * leverage) if dof > 0 else 0
    return _widened(y.mean() + slope * (limit - limit[0] - x.mean()), error)


def _mixed_levels(specimens: "Specimens", needs_lives: bool) -> int:
    known = (specimens.amplitude > 0) & ((specimens.cycles > 0) | (not needs_lives))
    levels = level_labels(specimens.amplitude[known], SAME_STEP)
    return len(np.intersect1d(levels[specimens.below_limit[known]], levels[~specimens.runout[known]]))
