"""Whether a law has the shape of its tests: lack of fit, curvature, and the range over which it is straight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from strainfit.calibration.diagnostics.linear import LinearModel
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray, floats
from strainfit.model.settings.calibration import CalibrationSettings

# A campaign faces about ten tests, so each is strict. A departure must also be large enough to matter, and one that is
# grossly so needs less proof, since few specimens prove little.
_SIGNIFICANT, _LIKELY, _SUSPECT = 0.004, 0.03, 0.1
_GROSS = 2.5
_MATTERS_IN_LIFE = math.log(1.3)
_MATTERS_IN_AMPLITUDE = math.log(1.03)

_FEWEST_LEVELS = 3
_FEWEST_SPECIMENS = 5


@dataclass(frozen=True)
class Departure:
    """A p-value, how far the tests lie off a law, and how far would matter, both as logarithms of the response."""

    p: float
    size: float
    least: float

    @property
    def is_found(self) -> bool:
        return (self.p < _SIGNIFICANT and self.size > self.least) or (
            self.p < _LIKELY and self.size > _GROSS * self.least
        )

    @property
    def is_suspect(self) -> bool:
        return self.p < _SUSPECT and self.size > self.least


def _least_squares(design: FloatArray, response: FloatArray) -> tuple[FloatArray, FloatArray, int]:
    coefficients, _, rank, _ = np.linalg.lstsq(design, response)
    return floats(coefficients), response - design @ coefficients, int(rank)


def _departure(
    model: LinearModel, slope: float, trend: FloatArray, rest: FloatArray, freedoms: tuple[int, int]
) -> Departure | None:
    """The F test of a trend in the residuals against the rest of them."""
    if min(freedoms) < 1:
        return None
    ratio = float(trend @ trend) / freedoms[0] / max(float(rest @ rest) / freedoms[1], 1e-24)
    size = float(np.max(np.abs(trend)))
    least = _MATTERS_IN_AMPLITUDE if model.law == "ramberg_osgood" else _MATTERS_IN_LIFE
    if model.law == "basquin":  # a flat line turns a trifle in stress into a large factor in life
        least = max(least, _MATTERS_IN_AMPLITUDE * abs(slope))
    return Departure(float(fdtrc(*freedoms, ratio)), size, float(least))


def lack_of_fit(model: LinearModel) -> Departure | None:
    """The scatter of the levels about the law against that of the replicates within each level."""
    _, labels, counts = np.unique(model.levels, return_inverse=True, return_counts=True)
    if len(counts) < _FEWEST_LEVELS:
        return None
    coefficients, residuals, rank = _least_squares(model.design, model.response)
    means = (np.bincount(labels, residuals) / counts)[labels]
    return _departure(model, coefficients[1], means, residuals - means, (len(counts) - rank, len(labels) - len(counts)))


def curvature(model: LinearModel) -> Departure | None:
    """A parabola against the straight line."""
    if model.law == "strain_life" or len(np.unique(model.levels)) < _FEWEST_LEVELS:
        return None
    coefficients, straight, _ = _least_squares(model.design, model.response)
    centred = model.design[:, 1] - model.design[:, 1].mean()
    _, bent, rank = _least_squares(np.column_stack([model.design, centred**2]), model.response)
    return _departure(model, coefficients[1], straight - bent, bent, (rank - 2, len(bent) - rank))


def straight_range(lines: Sequence[LinearModel], specimens: Specimens) -> tuple[float, float] | None:
    """The lives of the longest run of neighbouring levels over which none of the life lines is curved."""
    widest = max(lines, key=lambda line: len(line.rows))
    levels = np.unique(widest.levels)
    for count in range(len(levels) - 1, _FEWEST_LEVELS - 1, -1):
        candidates = []
        for first in range(len(levels) - count + 1):
            rows = widest.rows[np.isin(widest.levels, levels[first : first + count])]
            bends = [curvature(line.only(np.isin(line.rows, rows)).testable()) for line in lines]
            tested = [bend for bend in bends if bend]
            if len(rows) < _FEWEST_SPECIMENS or len(tested) < len(bends):
                continue
            lives = _rounded_outwards(specimens.cycles[rows].min(), specimens.cycles[rows].max())
            if not any(bend.is_suspect for bend in tested) and _would_straighten(lines, specimens, lives):
                candidates.append((sum(bend.size for bend in tested), lives))
        if candidates:
            return min(candidates)[1]
    return None


def _would_straighten(lines: Sequence[LinearModel], specimens: Specimens, lives: tuple[float, float]) -> bool:
    """A valid range goes by life and not by level, so it may keep the very specimens that bend the line."""
    kept = ~specimens.outside(CalibrationSettings(valid_range=lives))
    bends = [curvature(line.only(kept[line.rows]).testable()) for line in lines]
    return not kept.all() and not any(bend and bend.is_found for bend in bends)


def _rounded_outwards(shortest: float, longest: float) -> tuple[float, float]:
    low_step, high_step = (10.0 ** (math.floor(math.log10(cycles)) - 1) for cycles in (shortest, longest))
    return math.floor(shortest / low_step) * low_step, math.ceil(longest / high_step) * high_step
