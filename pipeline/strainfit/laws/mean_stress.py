"""Mean stress rules. `stress` and `strain` are amplitudes, `mean` is the mean stress, and all arguments broadcast.

Each rule has two forms. The stress form gives the fully reversed stress amplitude σar of equal life, for Basquin's law.
The strain form gives the life on the strain-life curve.

    Rule     σar                    Strain form
    swt      √(σmax·σa)             σmax·εa = (σf'²/E)(2N)^2b + σf'·εf'(2N)^(b+c)
    morrow   σa/(1 − σm/σf')        εa = ((σf' − σm)/E)(2N)^b + εf'(2N)^c
    walker   σmax^(1−γ)·σa^γ        N = N0·(σmax/σa)^((1−γ)/b), where N0 is the life at εa with no mean stress
    none     σa                     N = N0

Under `swt` and `walker`, a cycle with no tension does no damage.
"""

from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife

MeanStressRule = Literal["swt", "morrow", "walker", "none"]
TITLES = {"swt": "Smith-Watson-Topper", "morrow": "Morrow", "walker": "Walker", "none": "no correction"}

# With this exponent, the stress form of Walker's rule is that of Smith, Watson and Topper.
SWT_GAMMA = 0.5
FULLY_REVERSED = -1.0


def mean_at_ratio(stress: ArrayLike, ratio: ArrayLike) -> FloatArray:
    """σm = σa·(1 + R)/(1 − R), at the stress ratio R = σmin/σmax."""
    return floats(stress) * (1 + floats(ratio)) / (1 - floats(ratio))


def walker_factor(stress: ArrayLike, mean: ArrayLike, gamma: ArrayLike) -> FloatArray:
    """σar/σa = (σmax/σa)^(1−γ). It is 1 where there is no amplitude."""
    amplitude = floats(stress)
    with np.errstate(divide="ignore", invalid="ignore"):
        peak_ratio = np.where(amplitude == 0, 1.0, np.maximum(1 + floats(mean) / amplitude, 0))
    return peak_ratio ** (1 - floats(gamma))


def equivalent_stress(
    rule: MeanStressRule,
    stress: ArrayLike,
    mean: ArrayLike,
    *,
    sigma_f: ArrayLike = np.nan,
    gamma: ArrayLike = np.nan,
) -> FloatArray:
    """The stress form. `morrow` needs `sigma_f`, and is infinite where the mean reaches it. `walker` needs `gamma`."""
    if rule == "none":
        return floats(stress) + 0 * floats(mean)
    if rule == "morrow":
        with np.errstate(divide="ignore", invalid="ignore"):
            return floats(stress) / np.maximum(1 - floats(mean) / floats(sigma_f), 0)
    return floats(stress) * walker_factor(stress, mean, SWT_GAMMA if rule == "swt" else gamma)


def corrected_cycles(
    rule: MeanStressRule,
    law: StrainLife,
    strain: ArrayLike,
    stress: ArrayLike,
    mean: ArrayLike,
    gamma: ArrayLike = np.nan,
) -> FloatArray:
    """The strain form, as a life in cycles. Only `swt` and `walker` use `stress`, and only `walker` uses `gamma`."""
    if rule == "none":
        return law.cycles(strain)
    if rule == "morrow":
        strength = law.sigma_f - floats(mean)
        return np.where(strength <= 0, 0.0, replace(law, sigma_f=strength).cycles(strain))
    if rule == "walker":
        with np.errstate(divide="ignore"):
            return law.cycles(strain) * walker_factor(stress, mean, gamma) ** (1 / law.b)
    terms = [(law.sigma_f**2 / law.modulus, 2 * law.b), (law.sigma_f * law.epsilon_f, law.b + law.c)]
    return solve_power_sum(terms, np.maximum(floats(stress) + floats(mean), 0) * floats(strain)) / 2


def swt_equivalent_strain(curve: RambergOsgood, strain: ArrayLike, stress: ArrayLike, mean: ArrayLike) -> FloatArray:
    """The fully reversed strain amplitude on the cyclic curve that has the same product σmax·εa."""
    product = np.maximum(floats(stress) + floats(mean), 0) * floats(strain)
    return curve.strain(
        curve.K * solve_power_sum([(curve.K**2 / curve.modulus, 2), (curve.K, 1 + 1 / curve.n)], product)
    )


def ratio_factor(ratio: ArrayLike, gamma: ArrayLike) -> FloatArray:
    """σar/σa = (2/(1 − R))^(1−γ), by Walker's rule at the stress ratio R < 1."""
    return (2 / (1 - floats(ratio))) ** (1 - floats(gamma))


def fully_reversed(law: StrainLife, ratio: ArrayLike, gamma: ArrayLike) -> StrainLife:
    """The curve at R = −1 that follows by Walker's rule from a curve that holds at the stress ratio `ratio`."""
    factor = ratio_factor(ratio, gamma)
    return replace(law, sigma_f=law.sigma_f * factor, epsilon_f=law.epsilon_f * factor ** (law.c / law.b))
