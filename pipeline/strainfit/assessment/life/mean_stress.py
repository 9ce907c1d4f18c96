"""Life under a mean stress. A rule takes the curve, the strain and stress amplitudes, and the mean stress."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.strain_life import StrainLife


def morrow(law: StrainLife, strain: FloatArray, stress: FloatArray, mean: FloatArray) -> FloatArray:
    """ε = ((σf' − σm)/E)(2N)^b + εf'(2N)^c."""
    return np.where(mean >= law.sigma_f, 0.0, replace(law, sigma_f=law.sigma_f - mean).cycles(strain))


def smith_watson_topper(law: StrainLife, strain: FloatArray, stress: FloatArray, mean: FloatArray) -> FloatArray:
    """σmax·ε = (σf'²/E)(2N)^2b + σf'·εf'(2N)^(b+c). A cycle with no tension does no damage."""
    terms = [(law.sigma_f**2 / law.modulus, 2 * law.b), (law.sigma_f * law.epsilon_f, law.b + law.c)]
    return solve_power_sum(terms, np.maximum(stress + mean, 0) * strain) / 2


@dataclass(frozen=True)
class MeanStressCorrection:
    title: str
    cycles: Callable[[StrainLife, FloatArray, FloatArray, FloatArray], FloatArray]
    needs_stress: bool


RULES = {
    "swt": MeanStressCorrection("Smith-Watson-Topper", smith_watson_topper, needs_stress=True),
    "morrow": MeanStressCorrection("Morrow", morrow, needs_stress=False),
}
