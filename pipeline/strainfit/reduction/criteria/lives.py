"""A specimen's life under each criterion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.reduction.criteria.indicators import CrackIndicators, UnusableError
from strainfit.reduction.criteria.onset import Crossing
from strainfit.reduction.criteria.registry import FAMILIES, Criterion, criterion
from strainfit.reduction.criteria.remarks import remarks
from strainfit.reduction.model import Control, Life
from strainfit.reduction.table import CycleTable

LOAD_CONTROL_CRITERION = "strain_rise_10"


@dataclass(frozen=True)
class CriterionLives:
    """`ratio_trend` is the stable trend of peak / |valley| for each row of the table, NaN where it does not reach."""

    lives: dict[str, Life]
    ratio_trend: FloatArray | None
    notices: list[Notice]


def find_lives(
    table: CycleTable, criteria: Sequence[str], control: Control = "strain", snapped: bool = False
) -> CriterionLives:
    """Under load control a criterion that can see the crack is added, unless one was asked for.

    `snapped` says that the samples show the specimen breaking at the end, which its peaks alone cannot.
    """
    wanted = [criterion(name) for name in criteria]
    notices = []
    if control == "load" and all(each.family is not FAMILIES["strain_rise"] for each in wanted):
        wanted.insert(0, criterion(LOAD_CONTROL_CRITERION))
        message = f"Under load control a crack shows as a rise in strain, so {LOAD_CONTROL_CRITERION} was added."
        notices.append(Notice(code="criterion_added", message=message, severity="note"))

    evidence = CrackIndicators(table, control, snapped)
    lives: dict[str, Life] = {}
    invalid: dict[tuple[str, str], list[str]] = {}
    for each in wanted:
        try:
            lives[each.name] = _life(each.find(evidence), evidence)
        except UnusableError as unusable:
            lives[each.name] = Life(cycles=None, status="invalid")
            invalid.setdefault((unusable.code, unusable.reason), []).append(each.name)
    for (code, reason), names in invalid.items():
        notices.append(Notice(code=code, message=f"No life is given for {', '.join(names)}, since {reason}."))
    return CriterionLives(_in_order(lives, wanted), _ratio_trend(evidence), notices + remarks(evidence))


def _life(crossing: Crossing | None, evidence: CrackIndicators) -> Life:
    last = evidence.ending.last
    if crossing is not None:
        # The life is the first whole cycle past the crossing. The margin keeps rounding errors from adding one.
        cycles = max(min(math.ceil(crossing.cycle - 1e-6), last), 1)
        latest = max(last, (evidence.ending.first_unloaded or 0) - 1)
        low, high = min(max(math.floor(crossing.low), 1), cycles), max(min(math.ceil(crossing.high), latest), cycles)
        return Life(cycles=cycles, status="detected", low=low, high=high)
    fracture = criterion("fracture").find(evidence)
    if fracture is None:
        return Life(cycles=last, status="runout", low=last)
    return Life(cycles=last, status="at_fracture", low=fracture.low, high=fracture.high)


def _in_order(lives: dict[str, Life], wanted: list[Criterion]) -> dict[str, Life]:
    """Scatter can swap two lives that lie close together. A smaller fall never comes after a larger one."""
    ordered = dict(lives)
    next_larger: dict[str, Life] = {}
    for each in sorted(wanted, key=lambda each: -(each.percent or 0)):
        life, larger = lives[each.name], next_larger.get(each.family.symbol)
        if larger and larger.status == "detected" and (life.cycles or 0) > (larger.cycles or 0):
            low = min(life.low or 0, larger.low or 0)
            ordered[each.name] = larger.model_copy(update={"low": low})
        next_larger[each.family.symbol] = ordered[each.name]
    return ordered


def _ratio_trend(evidence: CrackIndicators) -> FloatArray | None:
    if evidence.ratio_course is None:
        return None
    trend, cycle = evidence.ratio_course.trend, evidence.table.cycle
    return np.where((cycle >= trend.cycle[0]) & (cycle <= evidence.ending.last), np.exp(trend.at(cycle)), np.nan)
