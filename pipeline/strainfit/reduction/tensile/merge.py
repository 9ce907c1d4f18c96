"""Completes a material with the results of its tensile tests."""

from collections.abc import Mapping
from statistics import median

from strainfit.core.catalogue import tensile as codes
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS
from strainfit.model.material import Material
from strainfit.reduction.tensile.model import Tensile

# Each property's symbol and unit, and the fraction by which valid tests of one material may differ in it.
PROPERTIES = {
    "modulus": ("E", " MPa", 0.15),
    "yield_strength": ("Rp0.2", " MPa", 0.15),
    "tensile_strength": ("Rm", " MPa", 0.1),
    "fracture_strength": ("the true fracture strength", " MPa", 0.3),
    "reduction_of_area": ("Z", "", 0.3),
}


def merge_material(material: Material, tensiles: Mapping[str, Tensile]) -> tuple[Material, list[Notice]]:
    """A missing property becomes the median of the tests. A given one is kept, with a warning if they disagree."""
    filled, notices = {}, []
    for name, (symbol, unit, tolerance) in PROPERTIES.items():
        values = {test: getattr(tensile, name) for test, tensile in sorted(tensiles.items()) if _usable(tensile, name)}
        if not values:
            continue
        given, measured = getattr(material, name), median(values.values())
        lowest, highest = min(values, key=values.__getitem__), max(values, key=values.__getitem__)
        if given is None:
            filled[name] = measured
            if values[highest] - values[lowest] > tolerance * measured:
                message = (
                    f"In the tensile tests, {symbol} ranges from {format_number(values[lowest])}{unit} ({lowest}) to "
                    f"{format_number(values[highest])}{unit} ({highest}). The median is used. Check the specimens."
                )
                notices.append(codes.TENSILE_SCATTER.notice(message))
        elif abs(measured / given - 1) > tolerance:
            message = (
                f"The tensile tests give {format_number(measured)}{unit} for {symbol}, but the value "
                f"{format_number(given)}{unit} from another source is used. Check which one is correct."
            )
            notices.append(codes.TENSILE_DISAGREES.notice(message))
    if filled:
        symbols = ", ".join(PROPERTIES[name][0] for name in filled)
        source = "from the tensile test" if len(tensiles) == 1 else "the medians of the tensile tests"
        notices.append(codes.TENSILE_VALUES_USED.notice(f"These material properties are {source}: {symbols}."))
    return material.model_copy(update=filled), notices


def _usable(tensile: Tensile, name: str) -> bool:
    """An uncertain modulus would change every plastic strain of the campaign, so it is not used."""
    value = getattr(tensile, name)
    if name == "modulus" and value is not None:
        return MIN_MODULUS <= value <= MAX_MODULUS and not codes.MODULUS_UNSURE.is_in(tensile.warnings)
    return value is not None and value > 0
