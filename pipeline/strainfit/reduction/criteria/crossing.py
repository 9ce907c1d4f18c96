"""The cycle from which a series stays a given depth below its trend.

The depth is trend − value. Isotonic regression of the depth gives a first estimate of the crossing. Local quadratic
regression around that estimate averages the scatter, and interpolates across the gaps of a thinned log.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.statistics import Z_95
from strainfit.reduction.criteria.series import LONG_GAP, MIN_CYCLES, Series, stays_above
from strainfit.reduction.criteria.trend import Trend

# The parabola covers the depths within this many standard deviations of the limit, where scatter hides the crossing.
WINDOW_SCATTERS = 6.0
# A parabola whose RMS residual exceeds this many standard deviations does not describe the data, as at a jump.
MAX_RESIDUAL_SCATTERS = 3.0
# A log without noise needs a tolerance too: these fractions of the nearest point's distance and of the points' range.
RESIDUAL_TOLERANCES = (0.02, 0.003)
# The rows after a gap show how fast the fall grows if their correlation with the cycle is at least this.
MIN_GROWTH_CORRELATION = 0.7


@dataclass(frozen=True)
class Crossing:
    """A cycle with its 95 % interval."""

    cycle: float
    low: float
    high: float


def find_crossing(series: Series, trend: Trend, start: float, limit: float) -> Crossing | None:
    """Where a fall that began at `start` permanently exceeds the logarithmic depth `limit`. None if it never does."""
    first = max(min(series.row(start), len(series) - 1) - 1, 0)
    cycle = series.cycle[first:]
    depth = trend.at(cycle) - series.value[first:]
    row = max(stays_above(depth, limit), 1)
    if row == len(cycle):
        return None
    scatter, estimate = float(series.scatter[first + row]), (cycle[row - 1] + cycle[row]) / 2
    # The window must not reach back into the stable phase, which a parabola does not describe.
    half_height, half_width = WINDOW_SCATTERS * scatter, max(estimate - start, 0)
    left = max(stays_above(depth, limit - half_height), np.searchsorted(cycle, estimate - half_width))
    right = min(stays_above(depth, limit + half_height), np.searchsorted(cycle, estimate + half_width))
    window = slice(max(min(left, row - 2), 1 if row > 1 else 0), max(right, row + 2))
    root = _parabola_root(cycle[window] - estimate, depth[window] - limit, scatter, trend.error_at(estimate))
    if root is None:
        return _interpolated(cycle, depth, row, limit, np.hypot(scatter, trend.error_at(estimate)))
    crossing, margin = estimate + root[0], Z_95 * root[1]
    return Crossing(crossing, crossing - margin, crossing + margin)


def _parabola_root(x: FloatArray, y: FloatArray, scatter: float, trend_error: float) -> tuple[float, float] | None:
    """The x at which a fitted y = a·x² + b·x + c rises through zero, and its standard error. None if the fit is poor.

        slope = √(b² − 4·a·c)        root = −2·c / (b + slope)

    By the delta method, with the design matrix X, v = (root², root, 1) and s the larger of scatter and RMS residual,

        standard error = √(s²·vᵀ(XᵀX)⁻¹v + trend_error²) / slope
    """
    if len(x) <= 3:
        return None
    scale = np.abs(x).max()
    design = np.vander(x / scale, 3)
    inverse = np.linalg.pinv(design.T @ design)
    a, b, c = coefficients = inverse @ (design.T @ y)
    residual = float(np.sqrt(np.sum((y - design @ coefficients) ** 2) / (len(x) - 3)))
    slope = np.sqrt(max(b**2 - 4 * a * c, 0))
    tolerance = RESIDUAL_TOLERANCES[0] * np.abs(y).min() + RESIDUAL_TOLERANCES[1] * np.ptp(y)
    if slope == 0 or b + slope <= 0 or residual > max(MAX_RESIDUAL_SCATTERS * scatter, tolerance):
        return None
    root = -2 * c / (b + slope)
    v = np.array([root**2, root, 1])
    error = np.sqrt(max(scatter, residual) ** 2 * (v @ inverse @ v) + trend_error**2)
    return (float(root * scale), float(error / slope * scale)) if x[0] <= root * scale <= x[-1] else None


def _interpolated(cycle: FloatArray, depth: FloatArray, row: int, limit: float, error: float) -> Crossing:
    """For a jump, or too few cycles to smooth. The interval ends at the rows that are clearly on either side."""
    pair = slice(row - 1, row + 1)
    # A fall becomes steeper, so the square root of the depth is more nearly linear than the depth.
    crossing = float(np.interp(np.sqrt(limit), np.sqrt(np.maximum(depth[pair], 0)), cycle[pair]))
    if cycle[row] - cycle[row - 1] > LONG_GAP * cycle[row]:
        crossing = max(crossing, _traced_back(cycle[row:], depth[row:], limit))
    low = max(min(stays_above(depth, limit - Z_95 * error), row) - 1, 0)
    high = min(max(stays_above(depth, limit + Z_95 * error), row), len(cycle) - 1)
    return Crossing(crossing, float(cycle[low]), float(cycle[high]))


def _traced_back(cycle: FloatArray, depth: FloatArray, limit: float) -> float:
    """Where a line through √depth after a long gap meets √limit. Zero if those rows show no growth."""
    root = np.sqrt(np.maximum(depth, 0))
    early = root <= 2 * root[:MIN_CYCLES].max()
    cycle, root = cycle[early], root[early]
    if len(cycle) < MIN_CYCLES or not np.ptp(root) or np.corrcoef(cycle, root)[0, 1] < MIN_GROWTH_CORRELATION:
        return 0.0
    slope, first = np.polyfit(cycle - cycle[0], root, 1)
    return float(cycle[0] - max(first - np.sqrt(limit), 0) / slope)
