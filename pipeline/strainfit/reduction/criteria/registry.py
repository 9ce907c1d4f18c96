"""All criteria by name. A name is that of a family, followed by a percentage if the family takes one."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from strainfit.core.errors import InputError
from strainfit.reduction.criteria.crossing import Crossing
from strainfit.reduction.criteria.indicators import CrackIndicators


@dataclass(frozen=True)
class Family:
    """`find` takes the indicators and the percentage as a fraction. It returns None if the criterion was not met."""

    symbol: str
    description: str
    find: Callable[[CrackIndicators, float], Crossing | None]
    takes_percent: bool = True


def _onset(indicators: CrackIndicators, _: float) -> Crossing | None:
    """The onset is never later than `asymmetry_1`."""
    one_percent, onset = indicators.ratio.crossing(0.99), indicators.onset
    if onset is None or one_percent is None:
        return onset
    if onset.cycle > one_percent.cycle:
        return Crossing(one_percent.cycle, min(onset.low, one_percent.low), min(onset.high, one_percent.high))
    # If the first row after the onset is already 1 % down, the fall can have begun anywhere before that row.
    series = indicators.ratio.series
    following = float(series.cycle[min(series.row(onset.high), len(series) - 1)])
    return Crossing(onset.cycle, onset.low, max(onset.high, following if following == one_percent.high else 0))


FAMILIES = {
    "onset": Family(
        "N_A", "the ratio of peak to valley stress starts to fall permanently below its stable trend", _onset, False
    ),
    "asymmetry": Family(
        "N_A,{}%",
        "the ratio of peak to valley stress stays {} % below its stable trend",
        lambda indicators, fraction: indicators.ratio.crossing(1 - fraction),
    ),
    "load_drop": Family(
        "N_L,{}%",
        "the tensile peak stays {} % below a line fitted to its stable phase",
        lambda indicators, fraction: indicators.peak.crossing(1 - fraction),
    ),
    "modulus_drop": Family(
        "N_E,{}%",
        "the unloading modulus after the tensile peak stays {} % below a line fitted to its stable phase",
        lambda indicators, fraction: indicators.modulus.crossing(1 - fraction),
    ),
    "strain_rise": Family(
        "N_S,{}%",
        "the strain range for a given stress range stays {} % above a line fitted to its stable phase",
        lambda indicators, fraction: indicators.stiffness.crossing(1 / (1 + fraction)),
    ),
    "fracture": Family(
        "N_F", "the specimen carries load for the last time", lambda indicators, _: indicators.fracture, False
    ),
}


@dataclass(frozen=True)
class Criterion:
    """`percent` is zero if the family takes none."""

    name: str
    family: Family
    percent: float


def criterion(name: str) -> Criterion:
    """The criterion of this name."""
    match = re.fullmatch(r"([a-z_]+?)(?:_(\d{1,2}(?:\.\d+)?))?", name)
    family = FAMILIES.get(match[1]) if match else None
    if match and family and family.takes_percent == bool(match[2]) and float(match[2] or 1) > 0:
        return Criterion(name, family, float(match[2] or 0))
    known = ", ".join(f"{key}_X" if each.takes_percent else key for key, each in FAMILIES.items())
    raise InputError(f'"{name}" is not a criterion.', f"Use one of {known}, where X is a percentage between 0 and 100.")


def describe(name: str) -> str:
    """What has happened at this life, as a clause without a full stop."""
    found = criterion(name)
    return found.family.description.format(f"{found.percent:g}")


def symbol(name: str) -> str:
    """N_A, N_A,1% and so on. The text after the underscore is the subscript."""
    found = criterion(name)
    return found.family.symbol.format(f"{found.percent:g}")
