"""Basquin's line in the terms of stress-life testing: the slope k, the knee, and the scatter ranges T_N and T_S."""

from dataclasses import replace

import numpy as np
from scipy.special import chdtri

from strainfit.calibration.fatigue_limit.estimate import SCATTER_RANGE
from strainfit.calibration.fatigue_limit.model import FatigueLimit, StressLife
from strainfit.calibration.regression.line import Line
from strainfit.calibration.regression.power_laws import MIN_LEVELS, Lines, fit_law, valid_lines
from strainfit.calibration.specimens import Specimens
from strainfit.core.models import Estimate
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS


@np.errstate(over="ignore")
def stress_life(lines: Lines, limit: FatigueLimit | None, specimens: Specimens, seed: int) -> StressLife | None:
    """None without a valid line of stress, and for strain-controlled tests that show no fatigue limit."""
    line = valid_lines(lines).get("basquin")
    if line is None or not specimens.has_stress or not (limit or specimens.controlled == "stress"):
        return None
    if specimens.levels(specimens.chosen("basquin") & ~specimens.runout) < MIN_LEVELS:
        return None
    slope, dof = _slope(line), line.uncertainty.freedom
    scatter = line.life_scatter * np.sqrt(dof / chdtri(dof, TAILS))
    value, low, high = (finite(np.exp(SCATTER_RANGE * each)) for each in (line.life_scatter, *scatter))
    zone = _finite_life_zone(specimens) if limit else specimens
    zone_line = fit_law("basquin", zone, seed) if limit else None
    stresses = zone.stress[zone.chosen("basquin")]
    return StressLife(
        slope=slope,
        knee_cycles=_knee(line, limit.stress_amplitude) if limit else Estimate(),
        scatter=line.life_scatter / np.log(10),
        life_scatter_range=Estimate(value=value, low=low, high=high),
        stress_scatter_range=np.exp(SCATTER_RANGE * line.life_scatter * -line.exponent),
        finite_life_zone=(stresses.min(), stresses.max()) if zone_line else None,
        finite_zone_slope=_slope(zone_line) if zone_line and valid_lines({"basquin": zone_line}) else Estimate(),
    )


def _slope(line: Line) -> Estimate:
    """k = −1/b."""
    return Estimate(**{name: -1 / b for name, b in line.exponent_estimate() if b})


def _finite_life_zone(specimens: Specimens) -> Specimens:
    """The tests above the highest level that has a runout below its own limit."""
    finite = specimens.above_transition_zone & ~specimens.beyond_knee
    return replace(specimens, cycles=np.where(finite & specimens.with_life, specimens.cycles, np.nan)).with_settings(
        valid_range=None
    )


def _knee(line: Line, limit: Estimate) -> Estimate:
    """The life of the line at the limit. The errors of the line and of the limit are added in quadrature."""
    if not (limit.value and limit.low and limit.high):
        return Estimate()
    log_reversals = (np.log(limit.value) - line.log_amplitude()) / line.exponent
    if line.uncertainty.inverse:
        own = np.array(line.height_limits(np.log(limit.value))) - log_reversals
    else:
        own = (np.array(line.height_limits(log_reversals)) - np.log(limit.value)) / line.exponent
    widths = np.hypot(own, np.log(np.array([limit.high, limit.low]) / limit.value) / line.exponent)
    value, low, high = (finite(np.exp(log_reversals + step) / 2) for step in (0, -widths[0], widths[1]))
    return Estimate(value=value, low=low, high=high)
