"""The Basquin and Coffin-Manson laws, and their sum."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.ramberg_osgood import RambergOsgood


@dataclass(frozen=True)
class StrainLife:
    """ε = (σf'/E)(2N)^b + εf'(2N)^c. The constants are per reversal; every life is in cycles.

    The constants may be arrays, which broadcast.
    """

    modulus: float | FloatArray
    sigma_f: float | FloatArray
    b: float | FloatArray
    epsilon_f: float | FloatArray
    c: float | FloatArray

    @classmethod
    def per_cycle(cls, modulus: float, B: float, b: float, C: float, c: float) -> "StrainLife":
        """From ε = B·N^b + C·N^c, as Janković (2001) writes it."""
        return cls(modulus, modulus * B / 2**b, b, C / 2**c, c)

    @property
    def B(self) -> float | FloatArray:
        return self.sigma_f / self.modulus * 2.0**self.b

    @property
    def C(self) -> float | FloatArray:
        return self.epsilon_f * 2.0**self.c

    @property
    def transition_cycles(self) -> float | FloatArray:
        """The life at which the elastic and plastic amplitudes are equal."""
        return (self.C / self.B) ** (1 / (self.b - self.c))

    def stress_amplitude(self, cycles: ArrayLike) -> FloatArray:
        return self.sigma_f * (2 * floats(cycles)) ** self.b

    def elastic_strain(self, cycles: ArrayLike) -> FloatArray:
        return self.stress_amplitude(cycles) / self.modulus

    def plastic_strain(self, cycles: ArrayLike) -> FloatArray:
        return self.epsilon_f * (2 * floats(cycles)) ** self.c

    def strain(self, cycles: ArrayLike) -> FloatArray:
        return self.elastic_strain(cycles) + self.plastic_strain(cycles)

    def cycles(self, strain_amplitude: ArrayLike) -> FloatArray:
        terms = [(self.sigma_f / self.modulus, self.b), (self.epsilon_f, self.c)]
        return solve_power_sum(terms, strain_amplitude) / 2

    def compatible_curve(self) -> RambergOsgood:
        """The cyclic curve that is left when life is eliminated from the two laws."""
        n = self.b / self.c
        return RambergOsgood(self.modulus, self.sigma_f / self.epsilon_f**n, n)
