"""Life under a mean stress. `strain` and `stress` are amplitudes, and `mean` is the mean stress."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.strain_life import StrainLife

TITLES = {"swt": "Smith-Watson-Topper", "morrow": "Morrow"}


def morrow(law: StrainLife, strain: FloatArray, mean: FloatArray) -> FloatArray:
    """ε = ((σf' − σm)/E)(2N)^b + εf'(2N)^c."""
    return np.where(mean >= law.sigma_f, 0.0, replace(law, sigma_f=law.sigma_f - mean).cycles(strain))


def smith_watson_topper(law: StrainLife, strain: FloatArray, stress: FloatArray, mean: FloatArray) -> FloatArray:
    """σmax·ε = (σf'²/E)(2N)^2b + σf'·εf'(2N)^(b+c). A cycle with no tension does no damage."""
    terms = [(law.sigma_f**2 / law.modulus, 2 * law.b), (law.sigma_f * law.epsilon_f, law.b + law.c)]
    return solve_power_sum(terms, np.maximum(stress + mean, 0) * strain) / 2
