"""The strain-life curve: the sum of the Basquin and Coffin-Manson laws."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.ramberg_osgood import RambergOsgood


@dataclass(frozen=True)
class StrainLife:
    """The strain-life curve εa = (σf'/E)·(2N)^b + εf'·(2N)^c, of Basquin, Coffin and Manson.

    The constants refer to reversals, 2N, but every life that a method takes or returns is in cycles, N. The constants
    may be arrays, which broadcast.

    Parameters
    ----------
    modulus : float or numpy.ndarray
        Young's modulus E, in MPa.
    sigma_f : float or numpy.ndarray
        The fatigue strength coefficient σf', in MPa.
    b : float or numpy.ndarray
        The fatigue strength exponent, which is negative.
    epsilon_f : float or numpy.ndarray
        The fatigue ductility coefficient εf', in mm/mm.
    c : float or numpy.ndarray
        The fatigue ductility exponent, which is negative.

    Examples
    --------
    >>> import strainfit
    >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
    >>> print(f"{law.cycles(0.01):.0f} cycles")
    990 cycles
    """

    modulus: float | FloatArray
    sigma_f: float | FloatArray
    b: float | FloatArray
    epsilon_f: float | FloatArray
    c: float | FloatArray

    @classmethod
    def per_cycle(cls, modulus: float, B: float, b: float, C: float, c: float) -> "StrainLife":
        """The curve from constants that refer to cycles: εa = B·N^b + C·N^c, as in Janković (2001).

        Parameters
        ----------
        modulus : float
            Young's modulus E, in MPa.
        B : float
            The elastic strain amplitude at N = 1, in mm/mm.
        b : float
            The fatigue strength exponent.
        C : float
            The plastic strain amplitude at N = 1, in mm/mm.
        c : float
            The fatigue ductility exponent.

        Returns
        -------
        StrainLife
            The same curve, with σf' = E·B / 2^b and εf' = C / 2^c.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife.per_cycle(212000, B=0.0055, b=-0.062, C=0.85, c=-0.8)
        >>> round(law.sigma_f), round(law.epsilon_f, 2)
        (1217, 1.48)
        """
        return cls(modulus, modulus * B / 2**b, b, C / 2**c, c)

    @property
    def B(self) -> float | FloatArray:
        """The elastic strain amplitude at a life of one cycle, (σf'/E)·2^b, in mm/mm."""
        return self.sigma_f / self.modulus * 2.0**self.b

    @property
    def C(self) -> float | FloatArray:
        """The plastic strain amplitude at a life of one cycle, εf'·2^c, in mm/mm."""
        return self.epsilon_f * 2.0**self.c

    @property
    def transition_cycles(self) -> float | FloatArray:
        """The transition life in cycles, at which the elastic and plastic strain amplitudes are equal."""
        return (self.C / self.B) ** (1 / (self.b - self.c))

    def stress_amplitude(self, cycles: ArrayLike) -> FloatArray:
        """The stress amplitude at a life, by Basquin's law: σf'·(2N)^b.

        Parameters
        ----------
        cycles : array_like
            The life N, in cycles.

        Returns
        -------
        numpy.ndarray
            The stress amplitude, in MPa.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> print(f"{law.stress_amplitude(1000):.0f}")
        837
        """
        return self.sigma_f * (2 * floats(cycles)) ** self.b

    def elastic_strain(self, cycles: ArrayLike) -> FloatArray:
        """The elastic strain amplitude at a life: (σf'/E)·(2N)^b.

        Parameters
        ----------
        cycles : array_like
            The life N, in cycles.

        Returns
        -------
        numpy.ndarray
            The elastic strain amplitude, in mm/mm.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> print(f"{law.elastic_strain(1000):.5f}")
        0.00404
        """
        return self.stress_amplitude(cycles) / self.modulus

    def plastic_strain(self, cycles: ArrayLike) -> FloatArray:
        """The plastic strain amplitude at a life, by the Coffin-Manson law: εf'·(2N)^c.

        Parameters
        ----------
        cycles : array_like
            The life N, in cycles.

        Returns
        -------
        numpy.ndarray
            The plastic strain amplitude, in mm/mm.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> print(f"{law.plastic_strain(1000):.5f}")
        0.00591
        """
        return self.epsilon_f * (2 * floats(cycles)) ** self.c

    def strain(self, cycles: ArrayLike) -> FloatArray:
        """The total strain amplitude at a life.

        Parameters
        ----------
        cycles : array_like
            The life N, in cycles.

        Returns
        -------
        numpy.ndarray
            The elastic plus the plastic strain amplitude, in mm/mm.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> print(f"{law.strain(1000):.5f}")
        0.00995
        """
        return self.elastic_strain(cycles) + self.plastic_strain(cycles)

    def cycles(self, strain_amplitude: ArrayLike) -> FloatArray:
        """The life at a total strain amplitude. This is the inverse of `strain`.

        Parameters
        ----------
        strain_amplitude : array_like
            Half of the total strain range, in mm/mm.

        Returns
        -------
        numpy.ndarray
            The life N, in cycles. It is infinite at an amplitude of zero.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> law.cycles([0.01, 0.02]).round().tolist()
        [990.0, 289.0]
        """
        terms = [(self.sigma_f / self.modulus, self.b), (self.epsilon_f, self.c)]
        return solve_power_sum(terms, strain_amplitude) / 2

    def compatible_curve(self) -> RambergOsgood:
        """The cyclic stress-strain curve that follows from eliminating the life from the two laws.

        Returns
        -------
        RambergOsgood
            The curve with n' = b/c and K' = σf' / εf'^n'.

        Examples
        --------
        >>> import strainfit
        >>> law = strainfit.StrainLife(207000, sigma_f=1758, b=-0.0977, epsilon_f=2.12, c=-0.774)
        >>> curve = law.compatible_curve()
        >>> round(curve.K), round(curve.n, 3)
        (1599, 0.126)
        """
        n = self.b / self.c
        return RambergOsgood(self.modulus, self.sigma_f / self.epsilon_f**n, n)
