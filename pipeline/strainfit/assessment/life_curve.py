"""Lives from the fitted life curve of a card.

The curve has the best median and the best bands, but it holds only for the load of the tests. So the constants convert
any other load to the amplitude that has the same life in such a test, and the life is then read from the curve.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from strainfit.calibration.life_curve.model import Basis, LifeCurve
from strainfit.cards.model import STRAIN_LIFE, Card, fitted_life_curve
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.models import Notice
from strainfit.laws.powers import invert_decreasing

# The median life that belongs to a limit of life is searched within this factor of that limit.
_SEARCH_FACTOR = 1e20
# A load may be the nominal value of a tested level, which differs from the measured amplitudes by about this fraction.
_LEVEL_MARGIN = 0.01


@dataclass(frozen=True)
class CurveLives:
    """The median or the design lives of a life curve, or draws of its median.

    A draw with the score s has the life N·(L/N)^|s|. N is the median, and L is the lower end of its 95 % confidence
    interval if s is negative, and else the upper end.
    """

    curve: LifeCurve
    is_design: bool = False
    scores: FloatArray | None = None

    @property
    def is_median(self) -> bool:
        return not self.is_design and self.scores is None

    def drawn(self, scores: ArrayLike) -> Self:
        return replace(self, scores=floats(scores))

    def cycles(self, amplitude: ArrayLike) -> FloatArray:
        return self._at_median(self.curve.cycles(amplitude))

    def walker_cycles(self, strain: ArrayLike, factor: FloatArray) -> FloatArray:
        """N = N0·factor^(1/b), where b is the exponent of the curve's own first term, as in the fit of γ."""
        with np.errstate(divide="ignore"):
            return self._at_median(self.curve.cycles(strain) * factor ** (1 / self.curve.terms[0][1]))

    def amplitude(self, cycles: ArrayLike) -> FloatArray:
        median = floats(cycles)
        with np.errstate(all="ignore"):
            if not self.is_median:
                low, high = median / _SEARCH_FACTOR, median * _SEARCH_FACTOR
                found = invert_decreasing(lambda trial: -self._at_median(trial), -median, low, high)
                median = np.where((median == 0) | np.isinf(median), median, found)
            return self.curve.amplitude(median)

    strain = amplitude  # so that a curve against strain can take the place of a StrainLife

    def _at_median(self, median: FloatArray) -> FloatArray:
        if self.scores is None:
            return self.curve.limit("design", median) if self.is_design else median
        end = np.where(self.scores < 0, self.curve.limit("low", median), self.curve.limit("high", median))
        with np.errstate(all="ignore"):
            return np.where(end == median, median, median * (end / median) ** np.abs(self.scores))


def curve_lives(card: Card, basis: Basis) -> CurveLives | None:
    """The card's life curve, if it is one against this amplitude. A card of draws holds its drawn curve."""
    held: LifeCurve | CurveLives | None = card.life_curve
    if isinstance(held, CurveLives):
        return held if held.curve.basis == basis else None
    curve = fitted_life_curve(card)
    return CurveLives(curve, card.curve == "design") if curve and curve.basis == basis else None


def on_life_curve(card: Card, cycles: FloatArray) -> FloatArray:
    """The lives on the life curve, at the strain amplitudes at which the constants give these lives."""
    lives = _unlike_constants(card)
    with np.errstate(all="ignore"):
        return lives.cycles(card.strain_life().strain(cycles)) if lives else cycles


def on_constants(card: Card, cycles: FloatArray) -> FloatArray:
    """The inverse of `on_life_curve`."""
    lives = _unlike_constants(card)
    return card.strain_life().cycles(lives.amplitude(cycles)) if lives else cycles


def _unlike_constants(card: Card) -> CurveLives | None:
    lives = curve_lives(card, "strain")
    return None if lives is None or (lives.is_median and lives.curve.from_constants) else lives


def curve_notes(card: Card, lives: CurveLives | None) -> list[Notice]:
    """A note if the lives are read from a curve that differs from the card's constants."""
    names = STRAIN_LIFE if lives and lives.curve.basis == "strain" else ("sigma_f", "b")
    if lives is None or lives.curve.from_constants or any(getattr(card, name) is None for name in names):
        return []
    message = (
        "The life comes from the card's life curve, which follows the tests more closely than its constants do. "
        "A calculation with the constants alone gives a different life."
    )
    return [codes.LIFE_FROM_CURVE.notice(message)]


def valid_lives(card: Card) -> tuple[float, float] | None:
    """The range of lives that the tests support. On the design curve, these are its lives at the tested amplitudes."""
    curve = fitted_life_curve(card)
    if curve is None or card.curve == "median":
        return card.valid_range or (curve.valid_range if curve else None)
    amplitudes = floats(curve.valid_amplitudes) * [1 - _LEVEL_MARGIN, 1 + _LEVEL_MARGIN]
    longest, shortest = CurveLives(curve, is_design=True).cycles(amplitudes)
    return float(shortest), float(longest)
