"""The joint uncertainty of the constants, in a form that a card can store."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, NonNegativeFloat, NonNegativeInt, PositiveFloat, model_validator

from strainfit.core.arrays import FloatArray, floats
from strainfit.core.models import Estimate, Result
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS
from strainfit.laws.strain_life import StrainLife

PowerLaw = Literal["basquin", "coffin_manson", "ramberg_osgood"]
Pair = tuple[float, float]

# The coefficient and the exponent of each law.
CONSTANTS_OF: dict[PowerLaw, tuple[str, str]] = {
    "basquin": ("sigma_f", "b"),
    "coffin_manson": ("epsilon_f", "c"),
    "ramberg_osgood": ("K", "n"),
}
_LIFE_LAWS: tuple[PowerLaw, ...] = ("basquin", "coffin_manson")

# A drawn slope is kept above this fraction of the fitted slope, so that every drawn curve can be solved for life.
_MIN_SLOPE_RATIO = 0.05


@dataclass(frozen=True)
class PowerDraws:
    """Draws of log amplitude = log_coefficient + exponent · log base, and of the scatter of log base about it."""

    log_coefficient: FloatArray
    exponent: FloatArray
    scatter: FloatArray
    scatter_ratio: FloatArray  # the drawn σ divided by its estimate


class LineUncertainty(Result):
    """The distribution of a regression line y = height + slope·(x − pivot), in natural logarithms.

    (height, slope) = centre + σ·(drift + spread·u), with σ = scatter·√(freedom/χ²). Here u is a pair of standard normal
    scores, and χ² has `freedom` degrees of freedom. This is a noncentral t distribution. Without runouts the drift is
    zero, which gives the t distribution of least squares.

    For amplitude = coefficient·base^exponent, y is the base (reversals, or plastic strain) if the line is `inverse`,
    and the amplitude otherwise.
    """

    inverse: bool
    pivot: float
    centre: Pair
    drift: Pair = (0.0, 0.0)
    spread: tuple[Pair, Pair]
    scatter: NonNegativeFloat
    freedom: PositiveFloat

    @property
    def middle(self) -> FloatArray:
        return floats(self.centre) + self.scatter * floats(self.drift)

    def draw(self, ratios: FloatArray, scores: FloatArray) -> PowerDraws:
        """Draws of the power law, from draws of σ/`scatter` and two rows of normal scores u."""
        scatter = self.scatter * ratios
        offsets = floats(self.drift)[:, None] + floats(self.spread) @ scores
        height, slope = floats(self.centre)[:, None] + scatter * offsets
        typical = self.middle[1]
        slope = typical * np.maximum(slope / typical, _MIN_SLOPE_RATIO)
        if self.inverse:
            return PowerDraws(self.pivot - height / slope, 1 / slope, scatter, ratios)
        return PowerDraws(height - slope * self.pivot, slope, scatter / np.abs(slope), ratios)


class Shift(Result):
    """How one standard deviation of a stated error offsets each law's (log coefficient, exponent), and log E."""

    laws: dict[PowerLaw, Pair]
    modulus: float = 0.0


def draw_lines(
    lines: Sequence[LineUncertainty], correlation: ArrayLike, count: int, seed: int, spare: int = 0
) -> tuple[list[PowerDraws], FloatArray]:
    """Joint draws of lines whose scores u have this `correlation`, and `spare` rows of independent normal scores.

    The lines share their χ² score, so that their differences follow Student's t distribution, as in a paired t test.
    """
    from strainfit.calibration.uncertainty.quasi_random import normal_scores, scatter_ratios  # scipy is slow to import

    size = 2 * len(lines)
    scores = normal_scores(1 + size + spare, count, seed)
    variances, axes = np.linalg.eigh(floats(correlation))
    root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    joint = (root / np.linalg.norm(root, axis=1, keepdims=True)) @ scores[1 : 1 + size]
    draws = [
        line.draw(scatter_ratios(line.freedom, scores[0]), pair)
        for line, pair in zip(lines, joint.reshape(-1, 2, count), strict=True)
    ]
    return draws, scores[1 + size :]


def named_constants(laws: dict[PowerLaw, PowerDraws]) -> dict[str, FloatArray]:
    constants = {}
    for law, draws in laws.items():
        coefficient, exponent = CONSTANTS_OF[law]
        constants[coefficient] = np.exp(np.clip(draws.log_coefficient, -300, 300))
        constants[exponent] = draws.exponent
    return constants


def _curve(laws: dict[PowerLaw, PowerDraws], modulus: float | FloatArray) -> StrainLife:
    drawn = named_constants(laws)
    return StrainLife(modulus, drawn["sigma_f"], drawn["b"], drawn["epsilon_f"], drawn["c"])


class TotalLine(Result):
    """The regression of the tested lives on the lives of the fitted total curve. Its amplitude is 1/fitted reversals.

    An error in stress moves the elastic and the plastic line in opposite directions and does not change their sum. So
    this line gives the uncertainty of the total curve better than those two do. `reversals` are the fitted lives at
    `strains`, the largest and the smallest strain amplitude of the failures.
    """

    line: LineUncertainty
    strains: tuple[PositiveFloat, PositiveFloat]
    reversals: tuple[PositiveFloat, PositiveFloat]

    def align(self, laws: dict[PowerLaw, PowerDraws], own: PowerDraws, modulus: float) -> dict[PowerLaw, PowerDraws]:
        """Rescale each draw's log life linearly, so that its total curve has the lives of `own` at both strains.

        `own` holds the draws of this line.
        """
        wanted = (-np.log(self.reversals)[:, None] - own.log_coefficient) / own.exponent
        with np.errstate(all="ignore"):
            drawn = np.clip(np.log(2 * _curve(laws, modulus).cycles(floats(self.strains)[:, None])), -700, 700)
        stretch = np.clip((drawn[1] - drawn[0]) / (wanted[1] - wanted[0]), _MIN_SLOPE_RATIO, 1 / _MIN_SLOPE_RATIO)
        offset = drawn[0] - stretch * wanted[0]
        aligned = dict(laws)
        for law in _LIFE_LAWS:
            log_coefficient = laws[law].log_coefficient + laws[law].exponent * offset
            aligned[law] = replace(laws[law], log_coefficient=log_coefficient, exponent=laws[law].exponent * stretch)
        return aligned


@dataclass(frozen=True)
class JointDraws:
    """Monte Carlo draws. `laws` holds each law as fitted, and `together` the same laws aligned with the total line.

    Lives at a total strain come from `together`. `scatter` is the standard deviation of log life about the total curve,
    and `specimen` is the normal score of one more specimen, for prediction intervals.
    """

    laws: dict[PowerLaw, PowerDraws]
    together: dict[PowerLaw, PowerDraws]
    modulus: FloatArray | None
    scatter: FloatArray | None
    specimen: FloatArray

    def strain_life(self) -> StrainLife | None:
        if self.modulus is None or not all(law in self.laws for law in _LIFE_LAWS):
            return None
        return _curve(self.together, self.modulus)


class Uncertainty(Result):
    """The joint distribution of the fitted lines.

    `correlation` is that of their normal scores u, two per line, in the order Basquin, Coffin-Manson, Ramberg-Osgood
    and `total`. `scatter` is the standard deviation of log life about the total curve. `shifts` are the stated errors.

    If no stress is known, the Basquin line describes elastic strain, and `modulus` is 1.
    """

    lines: dict[PowerLaw, LineUncertainty]
    total: TotalLine | None = None
    correlation: list[list[float]]
    modulus: PositiveFloat | None = None
    scatter: NonNegativeFloat | None = None
    shifts: Annotated[list[Shift], Field(max_length=5)] = []
    seed: NonNegativeInt = 0

    @model_validator(mode="after")
    def _is_drawable(self) -> Self:
        size = 2 * len(self._in_order())
        if not size or [len(row) for row in self.correlation] != [size] * size:
            raise ValueError("The correlation matrix needs two rows and two columns for each line.")
        if not np.allclose(np.diag(self.correlation), 1) or any(line.middle[1] == 0 for line in self._in_order()):
            raise ValueError("The correlation matrix needs ones on its diagonal, and no line may have a slope of zero.")
        if self.total and not (self.modulus and all(law in self.lines for law in _LIFE_LAWS)):
            raise ValueError("The total line needs the modulus, and the Basquin and Coffin-Manson lines.")
        return self

    def draws(self, count: int) -> dict[str, FloatArray]:
        """Seeded joint draws of sigma_f, b, epsilon_f, c, K and n, for the laws that have a line."""
        return named_constants(self.joint_draws(count).together)

    def joint_draws(self, count: int) -> JointDraws:
        drawn, spare = draw_lines(self._in_order(), self.correlation, count, self.seed, spare=1 + len(self.shifts))
        laws = together = dict(zip((law for law in CONSTANTS_OF if law in self.lines), drawn, strict=False))
        scatter = None if self.scatter is None else self.scatter * drawn[0].scatter_ratio
        if self.total and self.modulus:
            together, scatter = self.total.align(laws, drawn[-1], self.modulus), drawn[-1].scatter
        specimen, errors = spare[0], spare[1:]
        modulus_ratios = np.exp(floats([shift.modulus for shift in self.shifts]) @ errors)
        modulus = None if self.modulus is None else self.modulus * modulus_ratios
        return JointDraws(self._shifted(laws, errors), self._shifted(together, errors), modulus, scatter, specimen)

    def _in_order(self) -> list[LineUncertainty]:
        lines = [self.lines[law] for law in CONSTANTS_OF if law in self.lines]
        return [*lines, self.total.line] if self.total else lines

    def _shifted(self, laws: dict[PowerLaw, PowerDraws], errors: FloatArray) -> dict[PowerLaw, PowerDraws]:
        shifted = {}
        for law, draws in laws.items():
            offsets = floats([shift.laws.get(law, (0, 0)) for shift in self.shifts]).reshape(-1, 2).T @ errors
            exponent = draws.exponent * np.maximum(1 + offsets[1] / draws.exponent, _MIN_SLOPE_RATIO)
            shifted[law] = replace(draws, log_coefficient=draws.log_coefficient + offsets[0], exponent=exponent)
        return shifted


def estimate_from_draws(value: float, draws: FloatArray) -> Estimate:
    """The value with the 95 % percentile interval of its draws, extended if necessary to include the value."""
    if finite(value) is None:
        return Estimate()
    with np.errstate(invalid="ignore"):
        low, high = np.quantile(draws, TAILS)
    return Estimate(value=float(value), low=finite(np.minimum(low, value)), high=finite(np.maximum(high, value)))
