"""The cyclic and strain-life curves under proportional plane stress (Durán et al. 2018).

Stress and strain are those of the first principal direction, and the biaxiality is λ = σ2/σ1.
Equation numbers are those of that paper.
"""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife


def mises_factor(biaxiality: ArrayLike) -> FloatArray:
    """q = √(λ² − λ + 1), the ratio of the von Mises stress to the first principal stress."""
    ratio = floats(biaxiality)
    return np.sqrt(ratio**2 - ratio + 1)


def biaxial_curve(curve: RambergOsgood, biaxiality: ArrayLike, poisson: float) -> RambergOsgood:
    """Eλ = E/(1 − λν) and K'λ = K'/((1 − λ/2)^n'·q^(1 − n')) (Eqs. 14, 17 and 21)."""
    ratio = floats(biaxiality)
    strength = curve.K / ((1 - ratio / 2) ** curve.n * mises_factor(ratio) ** (1 - curve.n))
    return RambergOsgood(curve.modulus / (1 - ratio * poisson), strength, curve.n)


def biaxial_strain_life(law: StrainLife, biaxiality: ArrayLike, poisson: float) -> StrainLife:
    """σf'λ = σf'/q and εf'λ = εf'(1 − λ/2)/q (Eq. 26). The paper omits the factor εf' in the second."""
    ratio = floats(biaxiality)
    q = mises_factor(ratio)
    modulus = law.modulus / (1 - ratio * poisson)
    return StrainLife(modulus, law.sigma_f / q, law.b, law.epsilon_f * (1 - ratio / 2) / q, law.c)
