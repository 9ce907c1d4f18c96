"""The published ways to estimate strain-life constants. To add one, write its function here and register it.

Coffin, Martin and Manson's two exponents follow Janković (2001). The other formulas are as commonly quoted, and were
not checked against the originals.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from strainfit.model.material import Material

Constants = dict[str, float]  # any of sigma_f, b, epsilon_f, c, K and n, per reversal
Formula = Callable[[Material], Constants]

_MISSING = {
    "fracture_ductility": "the reduction of area (`reduction_of_area`)",
    "tensile_strength": "the tensile strength (`tensile_strength`)",
    "modulus": "a sure modulus (`modulus`)",
}


class NotApplicableError(Exception):
    """An estimate cannot be made for this material. The message says why, as a clause."""


@dataclass(frozen=True)
class Method:
    title: str
    formula: Formula
    by_family: bool  # whether each family of metals has its own formula


METHODS: dict[str, Method] = {}

# Manson's exponents, with the life that each is for. Their coefficient is fitted to the fatigue tests.
MANSON_INITIATION = -0.6
MANSON_FRACTURE = -1 / 3


def _method(title: str, by_family: bool = False) -> Callable[[Formula], Formula]:
    def register(formula: Formula) -> Formula:
        METHODS[formula.__name__] = Method(title, formula, by_family)
        return formula

    return register


def _need(material: Material, *names: str) -> list[float]:
    for name, words in _MISSING.items():
        if name in names and getattr(material, name) is None:
            raise NotApplicableError(f"{words} is not known")
    return [getattr(material, name) for name in names]


def _no_formula(material: Material) -> NotApplicableError:
    if material.family is None:
        return NotApplicableError("the kind of metal (`family`) is not known")
    return NotApplicableError(f'there is no formula here for the family "{material.family}"')


def plastic_line(C: float, c: float) -> Constants:
    """From plastic amplitude = C·N^c, which is per cycle."""
    return {"epsilon_f": C / 2**c, "c": c}


@_method("Coffin")
def coffin(material: Material) -> Constants:
    """The tensile test is a quarter of a cycle whose plastic amplitude is δf."""
    (ductility,) = _need(material, "fracture_ductility")
    return plastic_line(ductility / 2, -1 / 2)


@_method("Martin")
def martin(material: Material) -> Constants:
    """The work of hardening up to the crack equals that of the tensile test."""
    (ductility,) = _need(material, "fracture_ductility")
    return plastic_line(math.sqrt(2) / 4 * ductility, -1 / 2)


@_method("Universal slopes")
def universal_slopes(material: Material) -> Constants:
    """Manson (1965): the strain range is 3.5·(Rm/E)·N^−0.12 + δf^0.6·N^−0.6."""
    _, strength, ductility = _need(material, "modulus", "tensile_strength", "fracture_ductility")
    return {"sigma_f": 3.5 / 2 * strength / 2**-0.12, "b": -0.12} | plastic_line(ductility**0.6 / 2, -0.6)


@_method("Uniform material law", by_family=True)
def uniform_material_law(material: Material) -> Constants:
    """Bäumel and Seeger (1990), for unalloyed and low-alloy steels and for aluminium and titanium alloys."""
    modulus, strength = _need(material, "modulus", "tensile_strength")
    if material.family in ("aluminium", "titanium"):
        return {"sigma_f": 1.67 * strength, "b": -0.095, "epsilon_f": 0.35, "c": -0.69, "K": 1.61 * strength, "n": 0.11}
    if material.family != "steel":
        raise _no_formula(material)
    psi = min(1.0, 1.375 - 125 * strength / modulus)
    if psi <= 0:
        raise NotApplicableError("its formula leaves no ductility to a steel whose Rm/E is above 0.011")
    return {
        "sigma_f": 1.5 * strength,
        "b": -0.087,
        "epsilon_f": 0.59 * psi,
        "c": -0.58,
        "K": 1.65 * strength,
        "n": 0.15,
    }


@_method("Medians method", by_family=True)
def medians(material: Material) -> Constants:
    """Meggiolaro and Castro (2004): the medians of published constants, for steels and for aluminium alloys."""
    _, strength = _need(material, "modulus", "tensile_strength")
    if material.family == "steel":
        return {"sigma_f": 1.5 * strength, "b": -0.09, "epsilon_f": 0.45, "c": -0.59}
    if material.family == "aluminium":
        return {"sigma_f": 1.9 * strength, "b": -0.11, "epsilon_f": 0.28, "c": -0.66}
    raise _no_formula(material)
