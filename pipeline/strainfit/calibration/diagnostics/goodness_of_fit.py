"""F tests of the shape of a law (lack of fit and curvature), and the range of lives in which it is straight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from strainfit.calibration.diagnostics.linear_models import LinearModel
from strainfit.calibration.regression.power_laws import MIN_LEVELS
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray

# About ten statistical tests are run on one campaign, so each needs a strict p-value to keep false alarms rare.
SIGNIFICANT_P = 0.004
# Few specimens seldom give so small a p-value. A departure of this many tolerances therefore has a looser limit.
LARGE_DEPARTURE, LARGE_DEPARTURE_P = 2.5, 0.03
# A p-value below this limit suggests a departure, but gives no caution by itself.
SUSPECTED_P = 0.1
# A departure by a smaller factor does not matter in practice, however significant it is.
LIFE_TOLERANCE, STRESS_TOLERANCE = 1.3, 1.03
# A proposed range must leave two degrees of freedom for the test of its curvature.
MIN_SPECIMENS = 5


@dataclass(frozen=True)
class Departure:
    """The result of a statistical test. `size` and `tolerance` are differences in the logarithm of the response."""

    p: float
    size: float
    tolerance: float

    @property
    def is_significant(self) -> bool:
        """Both statistically and in practice."""
        return (self.p < SIGNIFICANT_P and self.size > self.tolerance) or (
            self.p < LARGE_DEPARTURE_P and self.size > LARGE_DEPARTURE * self.tolerance
        )

    @property
    def is_suspected(self) -> bool:
        return self.p < SUSPECTED_P and self.size > self.tolerance


def _f_test(
    model: LinearModel, slope: float, trend: FloatArray, error: FloatArray, dof: tuple[int, int]
) -> Departure | None:
    """The residuals are split into trend + error, and F = (Σ trend²/dof[0]) / (Σ error²/dof[1]).

    The rows are not weighted. A curve that bends at long lives looks like growing scatter, so weights would hide it.
    """
    if min(dof) < 1:
        return None
    explained, unexplained = (float(np.sum(part**2)) for part in (trend, error))
    F = explained / dof[0] / max(unexplained / dof[1], 1e-24)
    tolerance = math.log(STRESS_TOLERANCE if model.law == "ramberg_osgood" else LIFE_TOLERANCE)
    if model.law == "basquin":  # on a flat line, a negligible change in stress is a large factor in life
        tolerance = max(tolerance, math.log(STRESS_TOLERANCE) * abs(slope))
    return Departure(float(fdtrc(*dof, F)), float(np.max(np.abs(trend))), float(tolerance))


def lack_of_fit(model: LinearModel) -> Departure | None:
    """The lack-of-fit F test. The trend is the mean residual of each level, and the rest is the pure error."""
    _, labels, counts = np.unique(model.levels, return_inverse=True, return_counts=True)
    if len(counts) < MIN_LEVELS:
        return None
    coefficients, residuals, rank = model.least_squares()
    means = (np.bincount(labels, residuals) / counts)[labels]
    return _f_test(model, coefficients[1], means, residuals - means, (len(counts) - rank, len(labels) - len(counts)))


def curvature(model: LinearModel) -> Departure | None:
    """The partial F test of a quadratic term. The trend is the fitted parabola minus the fitted line."""
    if model.law == "strain_life" or len(np.unique(model.levels)) < MIN_LEVELS:
        return None
    coefficients, linear, _ = model.least_squares()
    centred = model.design[:, 1] - model.design[:, 1].mean()
    _, quadratic, rank = model.least_squares(np.column_stack([model.design, centred**2]))
    return _f_test(model, coefficients[1], linear - quadratic, quadratic, (rank - 2, len(quadratic) - rank))


def straight_range(lines: Sequence[LinearModel], specimens: Specimens) -> tuple[float, float] | None:
    """The range of lives of the longest run of neighbouring levels in which none of the life lines is curved."""
    widest = max(lines, key=lambda line: len(line.rows))
    levels = np.unique(widest.levels)
    for count in range(len(levels) - 1, MIN_LEVELS - 1, -1):
        candidates = []
        for first in range(len(levels) - count + 1):
            rows = widest.rows[np.isin(widest.levels, levels[first : first + count])]
            tests = [test for line in lines if (test := curvature(line.subset(np.isin(line.rows, rows)).testable()))]
            if len(rows) >= MIN_SPECIMENS and len(tests) == len(lines):
                spanned = np.append(specimens.cycles[rows], specimens.level_life[rows])
                lives = _rounded_outwards(spanned.min(), spanned.max())
                if not any(test.is_suspected for test in tests) and _removes_curvature(lines, specimens, lives):
                    candidates.append((sum(test.size for test in tests), lives))
        if candidates:
            return min(candidates)[1]
    return None


def _removes_curvature(lines: Sequence[LinearModel], specimens: Specimens, lives: tuple[float, float]) -> bool:
    """The range spans single lives, so it may include the median life of a level that causes the curvature."""
    kept = ~specimens.with_settings(valid_range=lives).outside
    tests = [curvature(line.subset(kept[line.rows]).testable()) for line in lines]
    return not kept.all() and not any(test and test.is_significant for test in tests)


def _rounded_outwards(shortest: float, longest: float) -> tuple[float, float]:
    """To two significant figures."""
    low_step, high_step = (10.0 ** (math.floor(math.log10(cycles)) - 1) for cycles in (shortest, longest))
    return math.floor(shortest / low_step) * low_step, math.ceil(longest / high_step) * high_step
