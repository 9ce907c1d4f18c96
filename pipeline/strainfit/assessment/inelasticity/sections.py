"""Nominal stress (moment divided by section modulus) and true stress at the surface of a solid bar.

Plane sections stay plane, so strain grows in proportion to the distance from the axis. For torsion read τ, γ and G.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import require_choice
from strainfit.core.arrays import FloatArray, floats
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.assessment import SolidSection


@dataclass(frozen=True)
class Bilinear:
    """A bilinear cyclic stress-strain curve. For torsion, all three values are those of shear.

    Parameters
    ----------
    modulus : float
        The slope E of the elastic line, in MPa.
    hardening_modulus : float
        The slope Eh beyond the proportional limit, in MPa.
    proportional_strain : float
        The strain at which the two lines meet, in mm/mm.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.Bilinear(modulus=200_000, hardening_modulus=20_000, proportional_strain=0.001)
    >>> round(curve.modulus * curve.proportional_strain)
    200
    """

    modulus: float
    hardening_modulus: float
    proportional_strain: float

    def stress(self, strain: ArrayLike) -> FloatArray:
        """The stress amplitude at each strain amplitude.

        Parameters
        ----------
        strain : float or array
            Total strain amplitude, in mm/mm.

        Returns
        -------
        array
            Stress amplitude, in MPa.

        Examples
        --------
        >>> import strainfit
        >>> strainfit.Bilinear(200_000, 20_000, 0.001).stress([0.0005, 0.0025]).round().tolist()
        [100.0, 230.0]
        """
        elastic = np.clip(floats(strain), -self.proportional_strain, self.proportional_strain)
        return self.modulus * elastic + self.hardening_modulus * (floats(strain) - elastic)

    def elastic_limit(self, inelastic_strain: ArrayLike) -> FloatArray:
        """The cyclic elastic limit: the stress amplitude at which the hysteresis loop has the given width.

        Parameters
        ----------
        inelastic_strain : float or array
            The loop width, in mm/mm. It is twice the plastic strain amplitude.

        Returns
        -------
        array
            Stress amplitude, in MPa.

        Examples
        --------
        >>> import strainfit
        >>> print(strainfit.Bilinear(200_000, 20_000, 0.001).elastic_limit(2e-4).round(1))
        202.2
        """
        beyond = floats(inelastic_strain) / 2 / (1 - self.hardening_modulus / self.modulus)
        return self.stress(self.proportional_strain + beyond)


@dataclass(frozen=True)
class BarSection:
    """The nominal stress is ∫σ·weight(y) dy from 0 to 1, where y is the distance from the axis and 1 is the surface.

    `plastic_factor(u)` is the ratio of the nominal stress to the yield stress of a perfectly plastic metal, when the
    section is elastic up to y = u.
    """

    title: str
    weight: Callable[[FloatArray], FloatArray]
    plastic_factor: Callable[[FloatArray], FloatArray]
    shear: bool = False


def _round_factor(u: FloatArray) -> FloatArray:
    return 2 / np.pi * (np.arcsin(u) / u + (5 - 2 * u**2) * np.sqrt(1 - u**2) / 3)


SECTIONS = {
    "rectangle": BarSection("rectangular bar in bending", lambda y: 3 * y, lambda u: (3 - u**2) / 2),
    "round": BarSection("round bar in bending", lambda y: 16 / np.pi * y * np.sqrt(1 - y**2), _round_factor),
    "torsion": BarSection("solid round bar in torsion", lambda y: 4 * y**2, lambda u: (4 - u**3) / 3, shear=True),
}

# Gauss-Legendre quadrature over arcsin(y). The substitution removes the square-root singularity of the round bar.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_ANGLES = np.pi / 4 * (_NODES + 1)
_DEPTHS, _STEPS = np.sin(_ANGLES), np.pi / 4 * _WEIGHTS * np.cos(_ANGLES)
# The surface strain is searched between these natural logarithms of its ratio to the elastic strain. A ratio of e¹⁰ is
# 22 000, so a stress that needs more than that cannot be carried.
_LOG_STRAIN_RATIOS = (-0.01, 10)


def section_of(name: SolidSection) -> BarSection:
    require_choice("the section", name, tuple(SECTIONS))
    return SECTIONS[name]


def nominal_stress(curve: Bilinear | RambergOsgood, strain: ArrayLike, section: SolidSection) -> FloatArray:
    """Find the nominal stress of a solid bar at a surface strain, which is Troshchenko's inverse problem.

    The nominal stress is the moment divided by the section modulus. For a bilinear curve the result is his Eq. 4
    (rectangle), or his Eq. 6 with its misprints corrected (torsion). Other curves are integrated over the section.

    Parameters
    ----------
    curve : Bilinear or RambergOsgood
        The true cyclic stress-strain curve. For torsion it is the curve in shear.
    strain : float or array
        Strain amplitude at the surface, in mm/mm. For torsion it is the engineering shear strain.
    section : {"rectangle", "round", "torsion"}
        A rectangular or a round bar in bending, or a solid round bar in torsion.

    Returns
    -------
    array
        Nominal stress amplitude, in MPa.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.Bilinear(200_000, 20_000, 0.001)
    >>> print(strainfit.nominal_stress(curve, 0.0025, "rectangle").round(1))
    305.6
    """
    shape, strain = section_of(section), floats(strain)
    if isinstance(curve, RambergOsgood):
        weights = _STEPS * shape.weight(_DEPTHS)
        return floats(sum(weight * curve.stress(strain * y) for weight, y in zip(weights, _DEPTHS, strict=True)))
    elastic = np.clip(strain, -curve.proportional_strain, curve.proportional_strain)
    core = curve.proportional_strain / np.maximum(np.abs(strain), curve.proportional_strain)
    modulus_drop = curve.modulus - curve.hardening_modulus
    return curve.hardening_modulus * strain + modulus_drop * elastic * shape.plastic_factor(core)


def surface_strain(curve: Bilinear | RambergOsgood, nominal: ArrayLike, section: SolidSection) -> FloatArray:
    """Find the surface strain of a solid bar at a nominal stress. This is the inverse of `nominal_stress`.

    Parameters
    ----------
    curve : Bilinear or RambergOsgood
        The true cyclic stress-strain curve. For torsion it is the curve in shear.
    nominal : float or array
        Nominal stress amplitude, the moment divided by the section modulus, in MPa.
    section : {"rectangle", "round", "torsion"}
        A rectangular or a round bar in bending, or a solid round bar in torsion.

    Returns
    -------
    array
        Strain amplitude at the surface, in mm/mm. It is infinite where the section cannot carry the stress.

    Examples
    --------
    >>> import strainfit
    >>> curve = strainfit.Bilinear(200_000, 20_000, 0.001)
    >>> print(strainfit.surface_strain(curve, 305.6, "rectangle").round(5))
    0.0025
    """
    from scipy.optimize.elementwise import find_root  # slow to import

    def residual(log_strain: FloatArray, target: FloatArray, *constants: FloatArray) -> FloatArray:
        return np.log(nominal_stress(type(curve)(*constants), np.exp(log_strain), section) / target)  # type: ignore[arg-type]

    nominal = floats(nominal)
    with np.errstate(all="ignore"):
        elastic = np.log(np.abs(nominal) / curve.modulus)
        bracket = [elastic + log_ratio for log_ratio in _LOG_STRAIN_RATIOS]
        found = find_root(residual, bracket, args=(np.abs(nominal), *vars(curve).values()), tolerances={"xatol": 1e-10})
        strain = np.sign(nominal) * np.where(found.success, np.exp(found.x), np.inf)
    return np.where(nominal == 0, 0.0, strain)
