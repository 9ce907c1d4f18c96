"""How far a cyclic curve and a strain-life curve disagree (Durán et al. 2018, Eqs. 30 and 31)."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife


@dataclass(frozen=True)
class Ratios:
    """At each strain amplitude. All three ratios are 1 for compatible constants."""

    cycles: FloatArray
    fitted_stress: FloatArray
    compatible_stress: FloatArray
    elastic: FloatArray  # Re: the cyclic curve's elastic strain over Basquin's
    plastic: FloatArray  # Rp: the cyclic curve's plastic strain over Coffin-Manson's
    stress: FloatArray  # Rσ: the compatible curve's stress over the fitted curve's


def compatibility_ratios(strain_life: StrainLife, curve: RambergOsgood, strain_amplitude: ArrayLike) -> Ratios:
    """Solve both curves at the same total strain and compare their parts. Constants and strains broadcast."""
    cycles = strain_life.cycles(strain_amplitude)
    fitted = curve.stress(strain_amplitude)
    # The compatible curve gives Basquin's stress at this life, by its construction.
    compatible = strain_life.stress_amplitude(cycles)
    return Ratios(
        cycles=cycles,
        fitted_stress=fitted,
        compatible_stress=compatible,
        elastic=fitted / compatible,
        plastic=curve.plastic_strain(fitted) / strain_life.plastic_strain(cycles),
        stress=compatible / fitted,
    )
