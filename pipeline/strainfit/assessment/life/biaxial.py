"""The cyclic and strain-life curves under proportional plane stress (Durán et al. 2018).

Stress and strain are those of the first principal direction, and the biaxiality is λ = σ2/σ1.
"""

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife


def mises_factor(biaxiality: ArrayLike) -> FloatArray:
    """q, the von Mises stress over the first principal stress."""
    ratio = floats(biaxiality)
    return np.sqrt(ratio**2 - ratio + 1)


def biaxial_curve(curve: RambergOsgood, biaxiality: ArrayLike, poisson: float) -> RambergOsgood:
    """Eqs. 14, 17 and 21."""
    ratio = floats(biaxiality)
    strength = curve.K / ((1 - ratio / 2) ** curve.n * mises_factor(ratio) ** (1 - curve.n))
    return RambergOsgood(curve.modulus / (1 - ratio * poisson), strength, curve.n)


def biaxial_strain_life(law: StrainLife, biaxiality: ArrayLike, poisson: float) -> StrainLife:
    """Eq. 26, with the factor εf' that the paper drops from its definition of εf'λ."""
    ratio = floats(biaxiality)
    q = mises_factor(ratio)
    modulus = law.modulus / (1 - ratio * poisson)
    return StrainLife(modulus, law.sigma_f / q, law.b, law.epsilon_f * (1 - ratio / 2) / q, law.c)


def shear_curve(curve: RambergOsgood, shear_modulus: float) -> RambergOsgood:
    """Eq. 20, shear stress against engineering shear strain. Its exponent is 1/n', which the paper prints as n."""
    return RambergOsgood(shear_modulus, curve.K / 3 ** ((curve.n + 1) / 2), curve.n)
