"""A specimen's life under each criterion."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import criteria as codes
from strainfit.core.models import Notice, Severity
from strainfit.core.warning_type import WarningType
from strainfit.model.settings.reduction import DEFAULT_CRITERIA, LOAD_CONTROL_CRITERION
from strainfit.reduction.criteria.crossing import Crossing
from strainfit.reduction.criteria.ending import ends_as_planned, final_ramp_rows, find_ending
from strainfit.reduction.criteria.ending_notices import ending_notices
from strainfit.reduction.criteria.indicators import CrackIndicators, UnusableError
from strainfit.reduction.criteria.notices import crack_notices, sparse_log_notices, stage_notices
from strainfit.reduction.criteria.registry import FAMILIES, Criterion, criterion
from strainfit.reduction.criteria.stages import Stage, Stages
from strainfit.reduction.model import Control, Life, LoadLoss
from strainfit.reduction.table import CycleTable


class CriterionLives(NamedTuple):
    """`ratio_trend` is the stable trend of peak / |valley| for each row of the table, and NaN outside its range."""

    lives: dict[str, Life]
    ratio_trend: FloatArray | None
    notices: list[Notice]


def find_lives(
    table: CycleTable,
    criteria: Sequence[str],
    control: Control = "strain",
    load_loss: LoadLoss = "none",
    control_assumed: bool = False,
    samples_per_cycle: float = math.inf,
) -> CriterionLives:
    """Under load control, a criterion that can detect the crack is added if none was requested.

    `load_loss` is what the last samples of a record show, which the peaks alone cannot show. `control_assumed` says
    that nothing confirms the `control` mode. `samples_per_cycle` is infinite if the machine logged the true peaks.
    """
    wanted, notices = [criterion(name) for name in criteria], []
    if control == "load" and all(each.family is not FAMILIES["strain_rise"] for each in wanted):
        wanted.insert(0, criterion(LOAD_CONTROL_CRITERION))
        message = f"Under load control a crack increases the strain, so the criterion {wanted[0].name} was added."
        notices.append(codes.CRITERION_ADDED.notice(message))

    indicators, first_change = _indicators(table, control, load_loss, samples_per_cycle)
    lives: dict[str, Life] = {}
    invalid: dict[tuple[WarningType, str], list[str]] = {}
    for each in wanted:
        try:
            until = indicators.ending.last_loaded if each.name == "fracture" else indicators.evaluated_until
            lives[each.name] = _life(each.family.find(indicators, each.percent / 100), indicators, until)
        except UnusableError as unusable:
            lives[each.name] = Life(cycles=None, status="invalid")
            invalid.setdefault((unusable.warning, unusable.reason), []).append(each.name)
    defaults = tuple(criteria) == DEFAULT_CRITERIA
    for (warning, reason), names in invalid.items():
        # Under load control the user expects no life from the default criteria, or from one that was added here.
        expected = set(names).isdisjoint(criteria) or (warning is codes.LOAD_CONTROL and defaults)
        severity: Severity | None = "note" if expected and "note" in warning.other_severities else None
        notices.append(warning.notice(f"No life is given for {', '.join(names)}. {reason}", severity))
    lives = _in_order(lives, wanted)
    notices += [*ending_notices(indicators, control_assumed), *stage_notices(indicators, first_change)]
    notices += [*crack_notices(indicators), *sparse_log_notices(indicators, lives)]
    return CriterionLives(lives, _ratio_trend(indicators), notices)


def _indicators(
    table: CycleTable, control: Control, load_loss: LoadLoss, samples_per_cycle: float
) -> tuple[CrackIndicators, int | None]:
    """Those of the first stage with a crack, or else of the last stage, and the cycle of the first change."""
    ending = find_ending(table)
    loaded = table.rows(slice(ending.rows))
    stages = Stages(loaded, control, samples_per_cycle)
    build = partial(CrackIndicators, table, control, ending, load_loss)
    indicators = build()
    # A test that reaches its planned count is often ramped down, which is no loss of strength.
    if control == "strain" and ends_as_planned(table) and (ramp := final_ramp_rows(loaded)):
        before_ramp = build(Stage(0, ending.rows - ramp))
        indicators = indicators if before_ramp.cracked else before_ramp
    for stage in stages.steady:
        if (indicators := build(stage)).cracked:
            indicators = build(stages.continued(stage))
            # A change that the crack itself causes needs no warning.
            if not stage.first and indicators.evaluated_until == ending.last_loaded:
                return indicators, None
            break
    return indicators, stages.first_change


def _life(crossing: Crossing | None, indicators: CrackIndicators, until: int) -> Life:
    """`until` is the last cycle in which the criterion was evaluated."""
    last = indicators.ending.last_loaded
    if crossing is not None:
        # The life is the first whole cycle after the crossing. The margin keeps rounding errors from adding one.
        cycles = max(min(math.ceil(crossing.cycle - 1e-6), last), 1)
        latest = max(last, (indicators.ending.first_unloaded or 0) - 1)
        low, high = min(max(math.floor(crossing.low), 1), cycles), max(min(math.ceil(crossing.high), latest), cycles)
        return Life(cycles=cycles, status="detected", low=low, high=high)
    if until == last and (fracture := indicators.fracture):
        return Life(cycles=last, status="at_fracture", low=fracture.low, high=fracture.high)
    return Life(cycles=until, status="runout", low=until)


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
    trend, cycle, last = indicators.ratio_detection.trend, indicators.table.cycle, indicators.evaluated_until
    return np.where((cycle >= trend.cycle[0]) & (cycle <= last), np.exp(trend.at(cycle)), np.nan)
