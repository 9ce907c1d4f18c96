"""Every criterion by name. A name is a family, with a percentage where the family takes one."""

import re
from dataclasses import dataclass

from strainfit.core.errors import InputError


@dataclass(frozen=True)
class Family:
    symbol: str
    description: str
    takes_percent: bool = True


FAMILIES = {
    "onset": Family("N_A", "the ratio of peak to valley stress leaves its stable trend downward for good", False),
    "asymmetry": Family("N_A,{}%", "the ratio of peak to valley stress stays {} % below its stable trend"),
    "load_drop": Family("N_L,{}%", "the tensile peak stays {} % below its stable trend"),
    "modulus_drop": Family("N_E,{}%", "the unloading modulus after the tensile peak stays {} % below its stable trend"),
    "strain_rise": Family("N_S,{}%", "the strain range for a given load stays {} % above its stable trend"),
    "fracture": Family("N_F", "the last cycle that carried load", False),
}


@dataclass(frozen=True)
class Criterion:
    name: str
    family: Family
    percent: float | None


def criterion(name: str) -> Criterion:
    """The criterion of this name."""
    match = re.fullmatch(r"([a-z_]+?)(?:_(\d{1,2}(?:\.\d+)?))?", name)
    family = FAMILIES.get(match[1]) if match else None
    if match and family and family.takes_percent == bool(match[2]) and float(match[2] or 1) > 0:
        return Criterion(name, family, float(match[2]) if match[2] else None)
    known = ", ".join(f"{key}_X" if each.takes_percent else key for key, each in FAMILIES.items())
    raise InputError(f'"{name}" is not a criterion.', f"Use one of {known}, where X is a percentage between 0 and 100.")


def describe(name: str) -> str:
    """What has happened at this life, as a clause without a full stop."""
    found = criterion(name)
    return found.family.description.format(f"{found.percent or 0:g}")


def symbol(name: str) -> str:
    """N_A, N_A,1% and so on: what follows the underscore is the subscript."""
    found = criterion(name)
    return found.family.symbol.format(f"{found.percent or 0:g}")
