"""The cyclic stress-strain curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.powers import solve_power_sum


@dataclass(frozen=True)
class RambergOsgood:
    """ε = σ/E + (σ/K')^(1/n'), in MPa and mm/mm. The constants may be arrays, which broadcast."""

    modulus: float | FloatArray
    K: float | FloatArray
    n: float | FloatArray

    def plastic_strain(self, stress: ArrayLike) -> FloatArray:
        stress = floats(stress)
        return np.sign(stress) * (np.abs(stress) / self.K) ** (1 / self.n)

    def strain(self, stress: ArrayLike) -> FloatArray:
        return floats(stress) / self.modulus + self.plastic_strain(stress)

    def stress(self, strain: ArrayLike) -> FloatArray:
        strain = floats(strain)
        # Solved for σ/K', since K'^(1/n') overflows for a flat curve.
        scaled = solve_power_sum([(self.K / self.modulus, 1.0), (1.0, 1 / self.n)], np.abs(strain))
        return np.sign(strain) * self.K * scaled

    def masing_loop(self, strain_amplitude: float, points: int = 100) -> tuple[FloatArray, FloatArray]:
        """Strain and stress around the closed loop whose branches are this curve doubled, from the valley up."""
        tip = self.stress(strain_amplitude)
        rise = np.linspace(0, 2 * tip, points)
        strain = 2 * self.strain(rise / 2) - strain_amplitude
        stress = rise - tip
        return np.concatenate([strain, -strain]), np.concatenate([stress, -stress])
