"""The fatigue model of Mamiya et al., on arrays. Equation numbers are those of their paper."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL
from strainfit.assessment.multiaxial.hull import prismatic_hull
from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.strain_life import StrainLife

# The grid on which the life is bracketed: natural logarithms of lives, half a decade apart.
_LOG_LIVES = np.log(FIRST_REVERSAL) + np.log(10) * np.arange(0, 20.5, 0.5)
_BISECTIONS = 14


def deviatoric_amplitude(path: ArrayLike) -> float:
    """γdev of a path whose rows are deviatoric strain vectors (Eq. 5). In pure torsion it is the shear amplitude."""
    return 2**0.5 * prismatic_hull(path).amplitude


@dataclass(frozen=True)
class DeviatoricModel:
    """γdev + (κ/G)(σHa + α·σHm) = the torsional curve (Eq. 7), with κ such that axial tests fit it too (Eq. 8)."""

    axial: StrainLife
    torsional: StrainLife
    poisson: float

    def tube_transverse_strain(self, strain: FloatArray, stress: FloatArray) -> FloatArray:
        """That of a thin tube: −ν times its elastic axial strain, minus half its plastic axial strain."""
        elastic = stress / self.axial.modulus
        return -self.poisson * elastic - (strain - elastic) / 2

    def deviatoric_strain(
        self, strain_x: FloatArray, strain_y: FloatArray, shear: FloatArray, stress_sum: FloatArray
    ) -> FloatArray:
        """The deviatoric strain in plane stress as a vector, along a new last axis (Eqs. 1 and 2)."""
        strain_z = (1 - 2 * self.poisson) / self.axial.modulus * stress_sum - (strain_x + strain_y)
        parts = (2 * strain_x - strain_y - strain_z) / 6**0.5, shear / 2**0.5, (strain_y - strain_z) / 2**0.5
        return np.stack(parts, axis=-1)

    def axial_amplitude(self, cycles: ArrayLike) -> FloatArray:
        """γdev of a fully reversed axial test with this life."""
        elastic = 2 / 3 * (1 + self.poisson) * self.axial.elastic_strain(cycles)
        return 3**0.5 * (elastic + self.axial.plastic_strain(cycles))

    def kappa(self, cycles: ArrayLike) -> FloatArray:
        gap = self.torsional.strain(cycles) - self.axial_amplitude(cycles)
        return self.torsional.modulus * gap / (self.axial.stress_amplitude(cycles) / 3)

    def allowed_amplitude(self, cycles: ArrayLike, hydrostatic: ArrayLike) -> FloatArray:
        """The γdev that gives this life, where `hydrostatic` is σHa + α·σHm."""
        return self.torsional.strain(cycles) - self.kappa(cycles) / self.torsional.modulus * floats(hydrostatic)

    def cycles(self, amplitude: ArrayLike, hydrostatic: ArrayLike) -> FloatArray:
        """Eqs. 7 and 8 solved together. κ depends on the life, so there may be several roots. The shortest is used.

        The life is 0 for failure in the first reversal, and infinite where there is no root.
        """

        def margin(log_cycles: ArrayLike) -> FloatArray:
            return self.allowed_amplitude(np.exp(log_cycles), hydrostatic) - floats(amplitude)

        at_start = margin(_LOG_LIVES[0])
        upper = np.full(np.shape(at_start), np.nan)
        for log_cycles in _LOG_LIVES[1:]:
            upper = np.where(np.isnan(upper) & (margin(log_cycles) <= 0), log_cycles, upper)
            if not np.isnan(upper).any():
                break
        lower = upper - (_LOG_LIVES[1] - _LOG_LIVES[0])
        for _ in range(_BISECTIONS):
            middle = (lower + upper) / 2
            survives = margin(middle) > 0
            lower, upper = np.where(survives, middle, lower), np.where(survives, upper, middle)
        before, after = margin(lower), margin(upper)
        with np.errstate(all="ignore"):
            root = np.exp(lower + (upper - lower) * before / (before - after))
        return np.select([np.isnan(at_start), at_start < 0, np.isnan(upper)], [np.nan, 0.0, np.inf], root)
