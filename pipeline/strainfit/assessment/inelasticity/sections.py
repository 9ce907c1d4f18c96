"""Nominal stress, moment over section modulus, against the true stress at the surface of a solid bar.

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
    """A true cyclic curve of two straight lines, which meet at `proportional_strain`."""

    modulus: float
    hardening_modulus: float
    proportional_strain: float

    def stress(self, strain: ArrayLike) -> FloatArray:
        elastic = np.clip(floats(strain), -self.proportional_strain, self.proportional_strain)
        return self.modulus * elastic + self.hardening_modulus * (floats(strain) - elastic)

    def elastic_limit(self, inelastic_strain: ArrayLike) -> FloatArray:
        """The stress amplitude at which the loop is this wide."""
        beyond = floats(inelastic_strain) / 2 / (1 - self.hardening_modulus / self.modulus)
        return self.stress(self.proportional_strain + beyond)


@dataclass(frozen=True)
class BarSection:
    """With y the distance from the axis over that of the surface, the nominal stress is ∫σ·weight(y) dy from 0 to 1.

    `plastic_factor(u)` is the nominal stress over the yield stress of a metal that does not harden, when the section is
    elastic out to y = u.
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

# Gauss points in the angle whose sine is y, which tames the round bar's square root.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_ANGLES = np.pi / 4 * (_NODES + 1)
_DEPTHS, _STEPS = np.sin(_ANGLES), np.pi / 4 * _WEIGHTS * np.cos(_ANGLES)


def section_of(name: SolidSection) -> BarSection:
    require_choice("the section", name, tuple(SECTIONS))
    return SECTIONS[name]


def nominal_stress(curve: Bilinear | RambergOsgood, strain: ArrayLike, section: SolidSection) -> FloatArray:
    """The nominal stress at a surface strain: Troshchenko's inverse problem.

    For a bilinear curve this is his Eq. 4 (rectangle) and his Eq. 6 with its misprints mended (torsion).
    """
    shape, strain = section_of(section), floats(strain)
    if isinstance(curve, RambergOsgood):
        weights = _STEPS * shape.weight(_DEPTHS)
        return floats(sum(weight * curve.stress(strain * y) for weight, y in zip(weights, _DEPTHS, strict=True)))
    elastic = np.clip(strain, -curve.proportional_strain, curve.proportional_strain)
    core = curve.proportional_strain / np.maximum(np.abs(strain), curve.proportional_strain)
    softened = curve.modulus - curve.hardening_modulus
    return curve.hardening_modulus * strain + softened * elastic * shape.plastic_factor(core)


def surface_strain(curve: Bilinear | RambergOsgood, nominal: ArrayLike, section: SolidSection) -> FloatArray:
    """The surface strain at a nominal stress. It is infinite where the section cannot carry that stress."""
    from scipy.optimize.elementwise import find_root  # slow to import

    def excess(log_strain: FloatArray, target: FloatArray, *constants: FloatArray) -> FloatArray:
        return np.log(nominal_stress(type(curve)(*constants), np.exp(log_strain), section) / target)  # type: ignore[arg-type]

    nominal = floats(nominal)
    with np.errstate(all="ignore"):
        elastic = np.log(np.abs(nominal) / curve.modulus)
        found = find_root(
            excess,
            (elastic - 0.01, elastic + 10),
            args=(np.abs(nominal), *vars(curve).values()),
            tolerances={"xatol": 1e-10},
        )
        strain = np.sign(nominal) * np.where(found.success, np.exp(found.x), np.inf)
    return np.where(nominal == 0, 0.0, strain)
