"""A specimen's life under each criterion."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import criteria as codes
from strainfit.core.models import Notice
from strainfit.core.warning_type import WarningType
from strainfit.model.settings.reduction import LOAD_CONTROL_CRITERION
from strainfit.reduction.criteria.crossing import Crossing
from strainfit.reduction.criteria.indicators import CrackIndicators, UnusableError
from strainfit.reduction.criteria.notices import crack_notices
from strainfit.reduction.criteria.registry import FAMILIES, Criterion, criterion
from strainfit.reduction.model import Control, Life
from strainfit.reduction.table import CycleTable


class CriterionLives(NamedTuple):
    """`ratio_trend` is the stable trend of peak / |valley| for each row of the table, and NaN outside its range."""

    lives: dict[str, Life]
    ratio_trend: FloatArray | None
    notices: list[Notice]


def find_lives(
    table: CycleTable, criteria: Sequence[str], control: Control = "strain", sudden_fracture: bool = False
) -> CriterionLives:
    """Under load control, a criterion that can detect the crack is added if none was requested.

    `sudden_fracture` says that the samples show a fracture at the end of the record, which the peaks alone cannot show.
    """
    wanted, notices = [criterion(name) for name in criteria], []
    if control == "load" and all(each.family is not FAMILIES["strain_rise"] for each in wanted):
        wanted.insert(0, criterion(LOAD_CONTROL_CRITERION))
        message = f"Under load control a crack increases the strain, so the criterion {wanted[0].name} was added."
        notices.append(codes.CRITERION_ADDED.notice(message))

    indicators = CrackIndicators(table, control, sudden_fracture)
    lives: dict[str, Life] = {}
    invalid: dict[tuple[WarningType, str], list[str]] = {}
    for each in wanted:
        try:
            lives[each.name] = _life(each.family.find(indicators, each.percent / 100), indicators)
        except UnusableError as unusable:
            lives[each.name] = Life(cycles=None, status="invalid")
            invalid.setdefault((unusable.warning, unusable.reason), []).append(each.name)
    for (warning, reason), names in invalid.items():
        notices.append(warning.notice(f"No life is given for {', '.join(names)}. {reason}"))
    return CriterionLives(_in_order(lives, wanted), _ratio_trend(indicators), [*notices, *crack_notices(indicators)])


def _life(crossing: Crossing | None, indicators: CrackIndicators) -> Life:
    last = indicators.ending.last_loaded
    if crossing is not None:
        # The life is the first whole cycle after the crossing. The margin keeps rounding errors from adding one.
        cycles = max(min(math.ceil(crossing.cycle - 1e-6), last), 1)
        latest = max(last, (indicators.ending.first_unloaded or 0) - 1)
        low, high = min(max(math.floor(crossing.low), 1), cycles), max(min(math.ceil(crossing.high), latest), cycles)
        return Life(cycles=cycles, status="detected", low=low, high=high)
    if fracture := indicators.fracture:
        return Life(cycles=last, status="at_fracture", low=fracture.low, high=fracture.high)
    return Life(cycles=last, status="runout", low=last)


def _in_order(lives: dict[str, Life], wanted: list[Criterion]) -> dict[str, Life]:
    """Scatter can swap two lives that lie close together, but a smaller fall cannot come after a larger one."""
    ordered = dict(lives)
    next_larger: dict[str, Life] = {}
    for each in sorted(wanted, key=lambda each: -each.percent):
        life, larger = lives[each.name], next_larger.get(each.family.symbol)
        if larger and larger.status == "detected" and (life.cycles or 0) > (larger.cycles or 0):
            ordered[each.name] = larger.model_copy(update={"low": min(life.low or 0, larger.low or 0)})
        next_larger[each.family.symbol] = ordered[each.name]
    return ordered


def _ratio_trend(indicators: CrackIndicators) -> FloatArray | None:
    if indicators.ratio_detection is None:
        return None
    trend, cycle, last = indicators.ratio_detection.trend, indicators.table.cycle, indicators.ending.last_loaded
    return np.where((cycle >= trend.cycle[0]) & (cycle <= last), np.exp(trend.at(cycle)), np.nan)
