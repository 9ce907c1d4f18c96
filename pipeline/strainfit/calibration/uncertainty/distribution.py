"""The joint uncertainty of the constants, in a form that a card can carry."""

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
_LAWS_OF_LIFE: tuple[PowerLaw, ...] = ("basquin", "coffin_manson")

# A draw whose slope has all but vanished lies far outside any interval. Holding it there keeps every curve solvable.
_LEAST_SLOPE = 0.05


@dataclass(frozen=True)
class PowerDraws:
    """Draws of log amplitude = log_coefficient + exponent · log base, and of the scatter of log base about it."""

    log_coefficient: FloatArray
    exponent: FloatArray
    scatter: FloatArray
    scatter_ratio: FloatArray  # the drawn σ over its estimate


class LineUncertainty(Result):
    """What is known of a line y = height + slope·(x − pivot), in natural logarithms.

    (height, slope) = centre + σ·(drift + spread·z), for standard normal z and σ = scatter·√(freedom/χ²). Without
    runouts the drift is nil, and this is the t distribution of least squares.
    For amplitude = coefficient·base^exponent, y is the base (reversals, or plastic strain) if the line is `inverse`,
    and else the amplitude.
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
        """From draws of σ over `scatter`, and two rows of z."""
        scatter = self.scatter * ratios
        offsets = floats(self.drift)[:, None] + floats(self.spread) @ scores
        height, slope = floats(self.centre)[:, None] + scatter * offsets
        typical = self.middle[1]
        slope = typical * np.maximum(slope / typical, _LEAST_SLOPE)
        if self.inverse:
            return PowerDraws(self.pivot - height / slope, 1 / slope, scatter, ratios)
        return PowerDraws(height - slope * self.pivot, slope, scatter / np.abs(slope), ratios)


class Shift(Result):
    """How one standard deviation of a stated error moves each law's (log coefficient, exponent), and log E."""

    laws: dict[PowerLaw, Pair]
    modulus: float = 0.0


def draw_lines(
    lines: Sequence[LineUncertainty], correlation: ArrayLike, count: int, seed: int, spare: int = 0
) -> tuple[list[PowerDraws], FloatArray]:
    """Joint draws of lines whose z have this `correlation`, and `spare` rows of independent normal scores.

    The lines share their χ² score, which makes every contrast between them follow Student's t, as in a paired test.
    """
    from strainfit.calibration.uncertainty.quasi_random import (  # scipy would slow the reading of a card
        normal_scores,
        scatter_ratios,
    )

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
    """The tests' lives against those of the fitted total curve. Its amplitude is one over the fitted reversals.

    An error of stress moves the elastic and the plastic line in opposite ways and leaves their sum alone, so this line
    tells better than those two how well the total curve is known. `reversals` are the fitted ones at `strains`.
    """

    line: LineUncertainty
    strains: tuple[PositiveFloat, PositiveFloat]
    reversals: tuple[PositiveFloat, PositiveFloat]

    def align(self, laws: dict[PowerLaw, PowerDraws], own: PowerDraws, modulus: float) -> dict[PowerLaw, PowerDraws]:
        """Stretch each draw's life axis until its total curve has the lives of `own` at both strains."""
        wanted = (-np.log(self.reversals)[:, None] - own.log_coefficient) / own.exponent
        with np.errstate(all="ignore"):
            drawn = np.clip(np.log(2 * _curve(laws, modulus).cycles(floats(self.strains)[:, None])), -700, 700)
        stretch = np.clip((drawn[1] - drawn[0]) / (wanted[1] - wanted[0]), _LEAST_SLOPE, 1 / _LEAST_SLOPE)
        offset = drawn[0] - stretch * wanted[0]
        return laws | {
            law: replace(
                laws[law],
                log_coefficient=laws[law].log_coefficient + laws[law].exponent * offset,
                exponent=laws[law].exponent * stretch,
            )
            for law in _LAWS_OF_LIFE
        }


@dataclass(frozen=True)
class JointDraws:
    """Draws of each of the `laws` by itself, and of them `together`, as they serve for lives at a total strain.

    `scatter` is that of log life about the total curve, and `specimen` the normal score of one more specimen.
    """

    laws: dict[PowerLaw, PowerDraws]
    together: dict[PowerLaw, PowerDraws]
    modulus: FloatArray | None
    scatter: FloatArray | None
    specimen: FloatArray

    def strain_life(self) -> StrainLife | None:
        if self.modulus is None or not all(law in self.laws for law in _LAWS_OF_LIFE):
            return None
        return _curve(self.together, self.modulus)


class Uncertainty(Result):
    """The fitted lines with their correlations: `correlation` is that of their z, two a line, in the order of
    Basquin, Coffin-Manson, Ramberg-Osgood and `total`. `scatter` is that of log life about the total curve.

    Where no stress is known, the Basquin line is one of elastic strain, and `modulus` is 1.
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
            raise ValueError("The correlation needs two rows and two columns for each line.")
        if not np.allclose(np.diag(self.correlation), 1) or any(line.middle[1] == 0 for line in self._in_order()):
            raise ValueError("The correlation needs ones on its diagonal, and each line a slope.")
        if self.total and not (self.modulus and all(law in self.lines for law in _LAWS_OF_LIFE)):
            raise ValueError("The total line needs the modulus, and the Basquin and Coffin-Manson lines.")
        return self

    def draws(self, count: int) -> dict[str, FloatArray]:
        """Seeded joint draws of sigma_f, b, epsilon_f, c, K and n, less those of a law that has no line here."""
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
            moves = floats([shift.laws.get(law, (0, 0)) for shift in self.shifts]).reshape(-1, 2).T @ errors
            exponent = draws.exponent * np.maximum(1 + moves[1] / draws.exponent, _LEAST_SLOPE)
            shifted[law] = replace(draws, log_coefficient=draws.log_coefficient + moves[0], exponent=exponent)
        return shifted


def estimate_from_draws(value: float, draws: FloatArray) -> Estimate:
    """The value with the central 95 % of its draws, stretched to hold it."""
    if finite(value) is None:
        return Estimate()
    with np.errstate(invalid="ignore"):
        low, high = np.quantile(draws, TAILS)
    return Estimate(value=float(value), low=finite(np.minimum(low, value)), high=finite(np.maximum(high, value)))
