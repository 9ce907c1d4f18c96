"""Converting a card that was typed in another stress unit to MPa, before its values are checked."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from strainfit.io.units import factor

STRESSES = ("sigma_f", "K", "tau_f", "yield_strength", "tensile_strength")
_IN_STRESS_UNIT = ("modulus", "shear_modulus", *STRESSES)
# The keys that are in the stress unit, in the card itself and in each of its sections.
_KEYS: dict[str, Any] = {
    **dict.fromkeys(_IN_STRESS_UNIT),
    "intervals": {name: dict.fromkeys(("value", "low", "high")) for name in _IN_STRESS_UNIT},
    "design": {"sigma_f": None},
    "chaboche": {**dict.fromkeys(("modulus", "sigma_0", "Q")), "backstresses": {"C": None}, "error": {"rms": None}},
}
_OF_A_FIT = ("uncertainty", "life_curve", "fatigue_limit")


def in_megapascals(content: Mapping[str, Any]) -> dict[str, Any]:
    """The content of a card with its stresses in MPa, and with that unit as its `stress_unit`."""
    unit = str(content["stress_unit"])
    scale = factor(unit, "stress")
    if scale is None:
        raise ValueError(f'The `stress_unit` "{unit[:60]}" is not known. Use MPa, GPa, Pa, ksi, psi or kgf/mm2.')
    if scale != 1 and any(content.get(key) for key in _OF_A_FIT):
        raise ValueError(
            "This card comes from a fit, so its stresses are in MPa. Remove `stress_unit`. "
            "For a solver card in other units, use --units."
        )
    return {**_scaled(content, _KEYS, scale), "stress_unit": "MPa"}


def _scaled(value: Any, keys: dict[str, Any] | None, scale: float) -> Any:
    """A value that is not a number is kept, so that the validation can name it."""
    if keys is None:
        try:
            return float(value) * scale
        except (TypeError, ValueError):
            return value
    if isinstance(value, BaseModel):
        value = value.model_dump()
    if isinstance(value, list | tuple):
        return [_scaled(item, keys, scale) for item in value]
    if isinstance(value, Mapping):
        return {key: _scaled(item, keys[key], scale) if key in keys else item for key, item in value.items()}
    return value
