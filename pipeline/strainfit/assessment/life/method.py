"""The equations of `life`. Each takes a card whose constants may be arrays of draws, as `intervals.bounds` needs.

The loads after the first are the two parts of a `MeanLoad`, and the biaxiality.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.constants import cyclic_curve_of, has_cyclic_curve, poisson_of
from strainfit.assessment.life.biaxial import biaxial_curve, biaxial_strain_life, mises_factor
from strainfit.assessment.mean_stress import Correction, MeanLoad, gamma_of
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.mean_stress import equivalent_stress, ratio_factor
from strainfit.laws.powers import invert_decreasing
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve

# The amplitude for a life is searched between these multiples of the amplitude without a mean stress.
_SEARCH_RANGE = (1e-6, 1e3)


def law_at(card: Card, biaxiality: ArrayLike, correction: Correction | None = None) -> StrainLife:
    law = correction.law(card) if correction else card.strain_life()
    return biaxial_strain_life(law, biaxiality, poisson_of(card)) if np.any(biaxiality) else law


def curve_at(card: Card, biaxiality: ArrayLike, choice: CyclicCurve = "fitted") -> RambergOsgood:
    curve = cyclic_curve_of(card, choice)
    return biaxial_curve(curve, biaxiality, poisson_of(card)) if np.any(biaxiality) else curve


@dataclass(frozen=True)
class SmoothMethod:
    correction: Correction
    cyclic_curve: CyclicCurve

    def curve(self, card: Card, biaxiality: FloatArray) -> RambergOsgood | None:
        return curve_at(card, biaxiality, self.cyclic_curve) if has_cyclic_curve(card, self.cyclic_curve) else None

    def basquin(self, card: Card, biaxiality: FloatArray) -> tuple[FloatArray, float]:
        """σf' and b at R = −1. They are all that a card of stress-life tests has."""
        strength, exponent = card.require("sigma_f", "b", purpose="a life from a stress amplitude")
        factor = ratio_factor(card.stress_ratio, gamma_of(card)) if self.correction.converts(card) else 1.0
        return strength * factor / mises_factor(biaxiality), exponent

    def cycles_at_strain(
        self, card: Card, strain: FloatArray, fixed: FloatArray, per_amplitude: FloatArray, biaxiality: FloatArray
    ) -> FloatArray:
        law, mean, rule = law_at(card, biaxiality, self.correction), MeanLoad(fixed, per_amplitude), self.correction
        needs_stress = (rule.rule == "swt" and rule.named) or (rule.rule in ("swt", "walker") and mean)
        if needs_stress or np.any(per_amplitude):
            stress = curve_at(card, biaxiality, self.cyclic_curve).stress(strain)
            return rule.cycles(card, law, strain, stress, mean.at(stress))
        return rule.cycles(card, law, strain, 1.0, fixed)

    def cycles_at_stress(
        self, card: Card, stress: FloatArray, fixed: FloatArray, per_amplitude: FloatArray, biaxiality: FloatArray
    ) -> FloatArray:
        """Basquin's equation, σar = σf'(2N)^b."""
        strength, exponent = self.basquin(card, biaxiality)
        mean = MeanLoad(fixed, per_amplitude).at(stress)
        equivalent = equivalent_stress(self.correction.rule, stress, mean, sigma_f=strength, gamma=gamma_of(card))
        return (equivalent / strength) ** (1 / exponent) / 2

    def strain_at_life(self, card: Card, cycles: FloatArray, *others: FloatArray) -> FloatArray:
        plain = law_at(card, others[-1], self.correction).strain(cycles)
        if not self.correction.applies(bool(MeanLoad(*others[:2]))):
            return plain
        low, high = (plain * factor for factor in _SEARCH_RANGE)
        return invert_decreasing(lambda strain: self.cycles_at_strain(card, strain, *others), cycles, low, high)

    def stress_at_life(self, card: Card, cycles: FloatArray, *others: FloatArray) -> FloatArray:
        strength, exponent = self.basquin(card, others[-1])
        plain = strength * (2 * floats(cycles)) ** exponent
        if not MeanLoad(*others[:2]):
            return plain
        low, high = (plain * factor for factor in _SEARCH_RANGE)
        return invert_decreasing(lambda stress: self.cycles_at_stress(card, stress, *others), cycles, low, high)
