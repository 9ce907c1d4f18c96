"""The cycle from which a quantity stays a given depth below its trend."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.criteria.onset import Crossing
from strainfit.reduction.criteria.series import Series, stays_above
from strainfit.reduction.criteria.trend import Trend

_Z95 = 1.96
_SMOOTHED_SCATTERS = 6


def find_crossing(series: Series, trend: Trend, start: float, limit: float) -> Crossing | None:
    """Where a fall that began at `start` passes `limit`, a logarithm, for good. None if it never does.

    A parabola through the cycles around the crossing averages their scatter, and bridges the gaps of a thinned log.
    """
    first = max(min(series.row(start), len(series) - 1) - 1, 0)
    cycle = series.cycle[first:]
    depth = trend.at(cycle) - series.value[first:]
    row = max(stays_above(depth, limit), 1)
    if row == len(cycle):
        return None
    scatter = float(series.scatter[first + row])
    before, after = cycle[row - 1], cycle[row]
    rough = (before + after) / 2
    # The parabola reaches as far as scatter blurs the crossing, but not back into the stable stretch.
    blur = _SMOOTHED_SCATTERS * scatter
    reach = max(rough - start, 0)
    left = max(stays_above(depth, limit - blur), np.searchsorted(cycle, rough - reach))
    right = min(stays_above(depth, limit + blur), np.searchsorted(cycle, rough + reach))
    near = slice(max(min(left, row - 2), 1 if row > 1 else 0), max(right, row + 2))
    found = _on_parabola(cycle[near] - rough, depth[near] - limit, scatter, trend.error_at(rough))
    if found is None:
        return _between_rows(cycle, depth, row, limit, np.hypot(scatter, trend.error_at(rough)))
    offset, error = found
    return Crossing(rough + offset, rough + offset - _Z95 * error, rough + offset + _Z95 * error)


def _on_parabola(x: FloatArray, y: FloatArray, scatter: float, trend_error: float) -> tuple[float, float] | None:
    """The x at which a parabola through the points rises through zero, and its standard error, if one fits them."""
    if len(x) < 4:
        return None
    scale = np.abs(x).max()
    design = np.vander(x / scale, 3)
    inverse = np.linalg.pinv(design.T @ design)
    a, b, c = coefficients = inverse @ (design.T @ y)
    spread = float(np.sqrt(np.sum((y - design @ coefficients) ** 2) / (len(x) - 3)))
    slope = np.sqrt(max(b**2 - 4 * a * c, 0))
    if slope == 0 or b + slope <= 0 or spread > max(3 * scatter, 0.02 * np.abs(y).min() + 0.003 * np.ptp(y)):
        return None
    root = -2 * c / (b + slope)
    if not x[0] <= root * scale <= x[-1]:
        return None
    at_root = np.array([root**2, root, 1])
    error = np.sqrt(max(scatter, spread) ** 2 * (at_root @ inverse @ at_root) + trend_error**2)
    return float(root * scale), float(error / slope * scale)


def _between_rows(cycle: FloatArray, depth: FloatArray, row: int, limit: float, error: float) -> Crossing:
    """For a jump, or too few cycles to smooth: the interval runs between the rows that are clearly on either side."""
    pair = slice(row - 1, row + 1)
    # Falls steepen, so the root of the depth is straighter than the depth.
    crossing = np.interp(np.sqrt(limit), np.sqrt(np.maximum(depth[pair], 0)), cycle[pair])
    low = max(min(stays_above(depth, limit - _Z95 * error), row) - 1, 0)
    high = min(max(stays_above(depth, limit + _Z95 * error), row), len(cycle) - 1)
    return Crossing(float(crossing), float(cycle[low]), float(cycle[high]))
