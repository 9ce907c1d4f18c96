"""The median life of each test level, by which a valid range selects specimens.

To select a specimen by its own life would truncate the scatter at both ends of the range. The lowest level would keep
only its short lives and the highest only its long ones, which biases the slope. So a level is kept or left out as a
whole, by the life of a smooth curve through all tests.
"""

import numpy as np

from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.core.statistics import t_95

# A parabola allows for the curvature that is the usual reason for a valid range. A long series can support a cubic.
_LEVELS_FOR_CUBIC = 8


def level_lives(amplitude: FloatArray, cycles: FloatArray, runout: BoolArray, tolerance: float) -> FloatArray:
    """For each test, the median life of its level. All amplitudes and lives must be positive.

    The curve is a polynomial of ln life in ln amplitude. A runout enters it only if it outlasted the curve of the
    failures. A level where most tests are runouts has at least their life.
    """
    if runout.all():
        return cycles
    labels = level_labels(amplitude, tolerance)
    x, y = _level_means(np.log(amplitude), labels), np.log(cycles)
    used = ~runout | (y > _smooth(x, y, ~runout))
    fitted = _smooth(x, y, used)
    # Where replicates show that the curve misses a level, the level's own mean life is trusted.
    means, counts = _level_means(y[used], labels[used]), np.bincount(labels[used])[labels[used]]
    if (dof := int(used.sum()) - len(np.unique(labels[used]))) > 0:
        margin = t_95(dof) * np.sqrt(np.sum((y[used] - means) ** 2) / dof / counts)
        for level, mean, error in zip(labels[used], means, margin, strict=True):
            fitted[labels == level] = np.clip(fitted[labels == level], mean - error, mean + error)
    mostly_runouts = _level_means(runout.astype(float), labels) > 0.5
    return np.asarray(np.exp(np.where(mostly_runouts, np.maximum(fitted, _level_means(y, labels)), fitted)))


def _level_means(values: FloatArray, labels: IntArray) -> FloatArray:
    return np.asarray(np.bincount(labels, values)[labels] / np.bincount(labels)[labels])


def _smooth(x: FloatArray, y: FloatArray, used: BoolArray) -> FloatArray:
    """The polynomial, continued beyond the used tests by their straight line."""
    levels = len(np.unique(x[used]))
    if levels == 1:
        return np.full_like(y, y[used].mean())
    inside = np.clip(x, x[used].min(), x[used].max())
    curve = np.polynomial.Polynomial.fit(x[used], y[used], min(levels - 1, 2 + (levels >= _LEVELS_FOR_CUBIC)))
    return np.asarray(curve(inside) + np.polyfit(x[used], y[used], 1)[0] * (x - inside))
