"""The equations of `life`. Each takes a card whose constants may be arrays of draws, as `intervals.bounds` needs.

The loads after the first are the two parts of a `MeanLoad`, and the biaxiality.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.constants import cyclic_curve_of, has_cyclic_curve, poisson_of
from strainfit.assessment.life.biaxial import biaxial_curve, biaxial_strain_life, mises_factor
from strainfit.assessment.life_curve import CurveLives, on_constants
from strainfit.assessment.mean_stress import Correction, MeanLoad
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray
from strainfit.laws.powers import invert_decreasing
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve

# The amplitude for a life is searched between these multiples of the amplitude without a mean stress.
_SEARCH_RANGE = (1e-6, 1e3)


def law_at(card: Card, biaxiality: ArrayLike, correction: Correction | None = None) -> StrainLife:
    law = correction.constants(card) if correction else card.strain_life()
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

    def law(self, card: Card, biaxiality: FloatArray) -> StrainLife | CurveLives:
        return law_at(card, biaxiality, self.correction) if np.any(biaxiality) else self.correction.law(card)

    def cycles_at_strain(
        self, card: Card, strain: FloatArray, fixed: FloatArray, per_amplitude: FloatArray, biaxiality: FloatArray
    ) -> FloatArray:
        law, mean, rule = self.law(card, biaxiality), MeanLoad(fixed, per_amplitude), self.correction
        needs_stress = rule.rule in ("swt", "walker") and bool(mean)
        if needs_stress or np.any(per_amplitude) or (rule.rule == "swt" and rule.named and isinstance(law, StrainLife)):
            stress = curve_at(card, biaxiality, self.cyclic_curve).stress(strain)
            return rule.cycles(card, law, strain, stress, mean.at(stress))
        return rule.cycles(card, law, strain, 1.0, fixed)

    def cycles_at_stress(
        self, card: Card, stress: FloatArray, fixed: FloatArray, per_amplitude: FloatArray, biaxiality: FloatArray
    ) -> FloatArray:
        mises = mises_factor(biaxiality)
        return self.correction.cycles_at_stress(card, mises * stress, mises * MeanLoad(fixed, per_amplitude).at(stress))

    def strain_at_life(self, card: Card, cycles: FloatArray, *others: FloatArray) -> FloatArray:
        law = self.law(card, others[-1])
        plain = law.strain(on_constants(card, cycles) if isinstance(law, StrainLife) else cycles)
        if not self.correction.applies(bool(MeanLoad(*others[:2]))):
            return plain
        low, high = (plain * factor for factor in _SEARCH_RANGE)
        return invert_decreasing(lambda strain: self.cycles_at_strain(card, strain, *others), cycles, low, high)

    def stress_at_life(self, card: Card, cycles: FloatArray, *others: FloatArray) -> FloatArray:
        plain = self.correction.stress_at_life(card, cycles) / mises_factor(others[-1])
        if not MeanLoad(*others[:2]):
            return plain
        low, high = (plain * factor for factor in _SEARCH_RANGE)
        return invert_decreasing(lambda stress: self.cycles_at_stress(card, stress, *others), cycles, low, high)
