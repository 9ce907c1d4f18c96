"""The registry of estimates of the strain-life constants. To add one, write its function here, under `@_method`.

Coffin, Martin and Manson's two exponents follow Janković (2001). The other formulas are as commonly quoted, and were
not checked against the originals.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from strainfit.model.material import Material

Constants = dict[str, float]  # any of sigma_f, b, epsilon_f, c, K and n, per reversal
Formula = Callable[[Material], Constants]

# The inputs that a formula can ask for. If several are missing, the first one here is reported.
_INPUT_NAMES = {
    "fracture_ductility": "The reduction of area (`reduction_of_area`)",
    "tensile_strength": "The tensile strength (`tensile_strength`)",
    "yield_strength": "The yield strength (`yield_strength`)",
    "fracture_strength": "The true fracture strength (`fracture_strength`)",
    "modulus": "A reliable modulus (`modulus`)",
}
# The formulas are for structural metals. Magnesium, the least stiff of them, has about 45 000 MPa.
MIN_METAL_MODULUS = 35_000


class NotApplicableError(Exception):
    """An estimate cannot be made for this material. The message is a sentence that says why."""


@dataclass(frozen=True)
class EstimateMethod:
    title: str
    formula: Formula
    by_family: bool = False  # each material family has its own formula
    uses_tests: bool = False  # the formula gives only c, and the coefficient is fitted to the fatigue tests
    to_fracture: bool = False  # it uses the lives to fracture, if they are known


METHODS: dict[str, EstimateMethod] = {}


def _method(title: str, **options: bool) -> Callable[[Formula], Formula]:
    """Registers a formula, with the `options` of EstimateMethod. The function's name becomes its key in the results."""

    def register(formula: Formula) -> Formula:
        METHODS[formula.__name__] = EstimateMethod(title, formula, **options)
        return formula

    return register


def _require(material: Material, *names: str) -> list[float]:
    """These tensile properties of a metal. Raises NotApplicableError if one is missing, or if it is not a metal."""
    if material.modulus is not None and material.modulus < MIN_METAL_MODULUS:
        raise NotApplicableError("The modulus is too low for a structural metal.")
    for name in sorted(names, key=list(_INPUT_NAMES).index):
        if getattr(material, name) is None:
            raise NotApplicableError(f"{_INPUT_NAMES[name]} is not known.")
    return [getattr(material, name) for name in names]


def _no_formula(material: Material) -> NotApplicableError:
    if material.family is None:
        return NotApplicableError("The material family (`family`) is not known.")
    return NotApplicableError(f'No formula is available for the material family "{material.family}".')


def plastic_line(C: float, c: float) -> Constants:
    """The constants per reversal of the line: plastic strain amplitude = C·N^c, with N in cycles."""
    return {"epsilon_f": C / 2**c, "c": c}


@_method("Coffin")
def coffin(material: Material) -> Constants:
    """C = δf/2. The tensile test counts as a quarter cycle, with the true fracture strain δf as its amplitude."""
    (ductility,) = _require(material, "fracture_ductility")
    return plastic_line(ductility / 2, -1 / 2)


@_method("Martin")
def martin(material: Material) -> Constants:
    """C = (√2/4)·δf. The work of strain hardening up to crack initiation equals that of the tensile test."""
    (ductility,) = _require(material, "fracture_ductility")
    return plastic_line(math.sqrt(2) / 4 * ductility, -1 / 2)


@_method("Universal slopes")
def universal_slopes(material: Material) -> Constants:
    """Manson (1965): the strain range is 3.5·(Rm/E)·N^−0.12 + δf^0.6·N^−0.6."""
    _, strength, ductility = _require(material, "modulus", "tensile_strength", "fracture_ductility")
    return {"sigma_f": 3.5 / 2 * strength / 2**-0.12, "b": -0.12} | plastic_line(ductility**0.6 / 2, -0.6)


@_method("Uniform material law", by_family=True)
def uniform_material_law(material: Material) -> Constants:
    """Bäumel and Seeger (1990), for unalloyed and low-alloy steels and for aluminium and titanium alloys."""
    modulus, strength = _require(material, "modulus", "tensile_strength")
    if material.family in ("aluminium", "titanium"):
        return {"sigma_f": 1.67 * strength, "b": -0.095, "epsilon_f": 0.35, "c": -0.69, "K": 1.61 * strength, "n": 0.11}
    if material.family != "steel":
        raise _no_formula(material)
    psi = min(1.0, 1.375 - 125 * strength / modulus)
    if psi <= 0:
        raise NotApplicableError("The formula gives no positive εf' for a steel with Rm/E of 0.011 or more.")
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
    _, strength = _require(material, "modulus", "tensile_strength")
    if material.family == "steel":
        return {"sigma_f": 1.5 * strength, "b": -0.09, "epsilon_f": 0.45, "c": -0.59}
    if material.family == "aluminium":
        return {"sigma_f": 1.9 * strength, "b": -0.11, "epsilon_f": 0.28, "c": -0.66}
    raise _no_formula(material)


@_method("Manson, c = −0.6", uses_tests=True)
def manson_initiation(material: Material) -> Constants:
    """Manson's exponent for the life to crack initiation."""
    return {"c": -0.6}


@_method("Manson, c = −1/3", uses_tests=True, to_fracture=True)
def manson_fracture(material: Material) -> Constants:
    """Manson's exponent for the life to fracture."""
    return {"c": -1 / 3}
