"""The cyclic stress-strain curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.powers import solve_power_sum

# The plastic strain that defines the proof stress Rp0.2, and the cyclic yield strength.
PROOF_STRAIN = 0.002


@dataclass(frozen=True)
class RambergOsgood:
    """The cyclic stress-strain curve of Ramberg and Osgood: ε = σ/E + (σ/K')^(1/n').

    The curve is the same in tension and in compression. The constants may be arrays, which broadcast.

    Parameters
    ----------
    modulus : float or numpy.ndarray
        Young's modulus E, in MPa.
    K : float or numpy.ndarray
        The cyclic strength coefficient K', in MPa.
    n : float or numpy.ndarray
        The cyclic strain hardening exponent n', which is positive.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.RambergOsgood(modulus=207000, K=1655, n=0.131)
    >>> print(f"{curve.stress(0.01):.0f} MPa")
    845 MPa
    """

    modulus: float | FloatArray
    K: float | FloatArray
    n: float | FloatArray

    def plastic_strain(self, stress: ArrayLike) -> FloatArray:
        """The plastic strain (σ/K')^(1/n') at a stress.

        Parameters
        ----------
        stress : array_like
            The stress or stress amplitude, in MPa.

        Returns
        -------
        numpy.ndarray
            The plastic strain in mm/mm, with the sign of the stress.

        Examples
        --------
        >>> import strainfit
        >>> curve = strainfit.RambergOsgood(modulus=207000, K=1655, n=0.131)
        >>> print(f"{curve.plastic_strain(800):.5f}")
        0.00389
        """
        stress = floats(stress)
        return np.sign(stress) * (np.abs(stress) / self.K) ** (1 / self.n)

    def strain(self, stress: ArrayLike) -> FloatArray:
        """The total strain at a stress.

        Parameters
        ----------
        stress : array_like
            The stress or stress amplitude, in MPa.

        Returns
        -------
        numpy.ndarray
            The elastic plus the plastic strain, in mm/mm.

        Examples
        --------
        >>> import strainfit
        >>> curve = strainfit.RambergOsgood(modulus=207000, K=1655, n=0.131)
        >>> print(f"{curve.strain(800):.5f}")
        0.00776
        """
        return floats(stress) / self.modulus + self.plastic_strain(stress)

    def stress(self, strain: ArrayLike) -> FloatArray:
        """The stress at a total strain. This is the inverse of `strain`.

        Parameters
        ----------
        strain : array_like
            The total strain or strain amplitude, in mm/mm.

        Returns
        -------
        numpy.ndarray
            The stress in MPa, with the sign of the strain.

        Examples
        --------
        >>> import strainfit
        >>> curve = strainfit.RambergOsgood(modulus=207000, K=1655, n=0.131)
        >>> curve.stress([-0.01, 0.01]).round().tolist()
        [-845.0, 845.0]
        """
        strain = floats(strain)
        # The unknown is σ/K', since K'^(1/n') overflows for a flat curve.
        scaled = solve_power_sum([(self.K / self.modulus, 1.0), (1.0, 1 / self.n)], np.abs(strain))
        return np.sign(strain) * self.K * scaled

    def masing_loop(self, strain_amplitude: float, points: int = 100) -> tuple[FloatArray, FloatArray]:
        """The closed hysteresis loop by Masing's rule: each branch is this curve, scaled by a factor of two.

        Parameters
        ----------
        strain_amplitude : float
            Half of the strain range of the loop, in mm/mm.
        points : int, default 100
            The number of points on each of the two branches.

        Returns
        -------
        strain : numpy.ndarray
            The strain in mm/mm, from the valley up to the peak and back.
        stress : numpy.ndarray
            The stress at the same points, in MPa.

        Examples
        --------
        >>> import strainfit
        >>> curve = strainfit.RambergOsgood(modulus=207000, K=1655, n=0.131)
        >>> strain, stress = curve.masing_loop(0.01)
        >>> len(strain), round(stress.max())
        (200, 845)
        """
        tip = self.stress(strain_amplitude)
        rise = np.linspace(0, 2 * tip, points)
        strain = 2 * self.strain(rise / 2) - strain_amplitude
        stress = rise - tip
        return np.concatenate([strain, -strain]), np.concatenate([stress, -stress])
