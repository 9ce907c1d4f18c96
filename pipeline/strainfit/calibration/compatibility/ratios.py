"""The ratios that compare a cyclic curve with a strain-life curve (Durán et al. 2018, Eqs. 30 and 31)."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife


@dataclass(frozen=True)
class CompatibilityRatios:
    """At each strain amplitude. All three ratios are 1 for compatible constants."""

    cycles: FloatArray
    fitted_stress: FloatArray
    compatible_stress: FloatArray
    elastic: FloatArray  # Re: elastic strain of the cyclic curve / that of the Basquin line
    plastic: FloatArray  # Rp: plastic strain of the cyclic curve / that of the Coffin-Manson line
    stress: FloatArray  # Rσ: stress of the compatible curve / that of the fitted curve


def compatibility_ratios(
    strain_life: StrainLife, curve: RambergOsgood, strain_amplitude: ArrayLike
) -> CompatibilityRatios:
    """Solve both curves at the same total strain and compare their parts. Constants and strains broadcast."""
    cycles = strain_life.cycles(strain_amplitude)
    fitted = curve.stress(strain_amplitude)
    # By definition, the compatible curve gives the stress of the Basquin line at this life.
    compatible = strain_life.stress_amplitude(cycles)
    return CompatibilityRatios(
        cycles=cycles,
        fitted_stress=fitted,
        compatible_stress=compatible,
        elastic=fitted / compatible,
        plastic=curve.plastic_strain(fitted) / strain_life.plastic_strain(cycles),
        stress=compatible / fitted,
    )
