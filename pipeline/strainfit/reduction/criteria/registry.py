"""Every criterion by name. A name is a family, with a percentage where the family takes one."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from strainfit.core.errors import InputError
from strainfit.reduction.criteria.indicators import CrackIndicators
from strainfit.reduction.criteria.onset import Crossing


@dataclass(frozen=True)
class Family:
    """`find` takes the evidence and the percentage as a share, and gives None where the criterion was not met."""

    symbol: str
    description: str
    find: Callable[[CrackIndicators, float], Crossing | None]
    takes_percent: bool = True


def _onset(evidence: CrackIndicators, _: float) -> Crossing | None:
    one_percent, onset = evidence.ratio.crossing(0.99), evidence.onset
    if onset is None or one_percent is None or onset.cycle <= one_percent.cycle:
        return onset
    return Crossing(one_percent.cycle, min(onset.low, one_percent.low), min(onset.high, one_percent.high))


def _fracture(evidence: CrackIndicators, _: float) -> Crossing | None:
    last, unloaded = evidence.ending.last, evidence.ending.first_unloaded
    # In a thinned log it broke somewhere before the next cycle logged.
    return Crossing(last, last, last if unloaded is None else unloaded - 1) if evidence.failed else None


FAMILIES = {
    "onset": Family(
        "N_A", "the ratio of peak to valley stress leaves its stable trend downward for good", _onset, False
    ),
    "asymmetry": Family(
        "N_A,{}%",
        "the ratio of peak to valley stress stays {} % below its stable trend",
        lambda evidence, share: evidence.ratio.crossing(1 - share),
    ),
    "load_drop": Family(
        "N_L,{}%",
        "the tensile peak stays {} % below a line through its stable stretch",
        lambda evidence, share: evidence.peak.crossing(1 - share),
    ),
    "modulus_drop": Family(
        "N_E,{}%",
        "the unloading modulus after the tensile peak stays {} % below a line through its stable stretch",
        lambda evidence, share: evidence.modulus.crossing(1 - share),
    ),
    "strain_rise": Family(
        "N_S,{}%",
        "the strain range for a given stress range stays {} % above a line through its stable stretch",
        lambda evidence, share: evidence.stiffness.crossing(1 / (1 + share)),
    ),
    "fracture": Family("N_F", "the specimen carries load for the last time", _fracture, False),
}


@dataclass(frozen=True)
class Criterion:
    name: str
    family: Family
    percent: float | None

    def find(self, evidence: CrackIndicators) -> Crossing | None:
        return self.family.find(evidence, (self.percent or 0) / 100)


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
