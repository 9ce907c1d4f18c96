"""Fill in a material from its tensile tests."""

from collections.abc import Mapping
from statistics import median

from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.physical_limits import MAX_MODULUS, MIN_MODULUS
from strainfit.model.material import Material
from strainfit.reduction.tensile.model import Tensile

# Each property's symbol and unit, and the share by which sound tests of one material may differ in it.
_PROPERTIES = {
    "modulus": ("E", " MPa", 0.15),
    "yield_strength": ("Rp0.2", " MPa", 0.15),
    "tensile_strength": ("Rm", " MPa", 0.1),
    "fracture_strength": ("the true fracture strength", " MPa", 0.3),
    "reduction_of_area": ("Z", "", 0.3),
}


def merge_material(material: Material, tensiles: Mapping[str, Tensile]) -> tuple[Material, list[Notice]]:
    """What `material` lacks becomes the median of the tests. What it has is kept, with a warning if they disagree."""
    filled, notices = {}, []
    for name, (symbol, unit, tolerance) in _PROPERTIES.items():
        values = {test: getattr(tensile, name) for test, tensile in sorted(tensiles.items()) if _gives(tensile, name)}
        if not values:
            continue
        given, middle = getattr(material, name), median(values.values())
        least, most = min(values, key=values.__getitem__), max(values, key=values.__getitem__)
        if given is not None and abs(middle / given - 1) > tolerance:
            message = (
                f"The tensile tests give {symbol} = {format_number(middle)}{unit}, but {format_number(given)}{unit} "
                "is used, as known from elsewhere. Check which is right."
            )
            notices.append(Notice(code="tensile_disagrees", message=message))
        elif given is None:
            filled[name] = middle
            if values[most] - values[least] > tolerance * middle:
                message = (
                    f"In the tensile tests, {symbol} runs from {format_number(values[least])}{unit} ({least}) to "
                    f"{format_number(values[most])}{unit} ({most}). Their median is used. Check the specimens."
                )
                notices.append(Notice(code="tensile_scatter", message=message))
    if filled:
        symbols = ", ".join(_PROPERTIES[name][0] for name in filled)
        source = "the tensile test" if len(tensiles) == 1 else "the tensile tests, as their median"
        notices.append(Notice(code="tensile_values_used", message=f"Taken from {source}: {symbols}.", severity="note"))
    return material.model_copy(update=filled), notices


def _gives(tensile: Tensile, name: str) -> bool:
    """An unsure modulus would move every plastic strain of the campaign, so it is not passed on."""
    value = getattr(tensile, name)
    if name == "modulus" and value is not None:
        return MIN_MODULUS <= value <= MAX_MODULUS and all(
            notice.code != "modulus_unsure" for notice in tensile.warnings
        )
    return value is not None and value > 0
