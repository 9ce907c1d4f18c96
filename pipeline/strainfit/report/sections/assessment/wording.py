"""Formatting of the quantities in an assessment."""

from collections.abc import Callable

from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.multiaxial.answer import Prediction
from strainfit.assessment.notch.answer import RuleOutcome
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.laws.mean_stress import TITLES, MeanStressRule
from strainfit.report.cells import cycles_text, life_cell, life_format, percent_text
from strainfit.report.digits import number_format
from strainfit.report.document import Cell


def megapascals(stress: float | None) -> str:
    return MISSING if stress is None else f"{format_number(stress)} MPa"


def percent(strain: float | None) -> str:
    return percent_text(strain, 4)


def rule_text(rule: MeanStressRule, walker_gamma: float | None) -> str:
    return TITLES[rule] + ("" if walker_gamma is None else f", with γ = {walker_gamma:.3g}")


def small_strain(strain: float | None) -> str:
    """A strain that is too small to read in per cent, such as the width of a thin loop."""
    return MISSING if strain is None else f"{strain:.2e}" if strain else "0"


def computed_cycles(cycles: float | None) -> str:
    """A computed life, rounded to four significant figures."""
    return cycles_text(None if cycles is None else float(f"{cycles:.4g}"))


def observed_cycles(cycles: float | None, runout: bool) -> str:
    return f"{'> ' if runout else ''}{cycles_text(cycles)}"


def with_interval(estimate: Estimate, text_of: Callable[[float], str] | None = None, unit: str = "") -> str:
    """Without `text_of`, the numbers have the digits that the interval supports."""
    if estimate.value is None:
        return MISSING
    text_of = text_of or number_format(estimate)
    interval = format_interval(estimate, text_of)
    return f"{text_of(estimate.value)} {unit}".strip() + (f" (95 %: {interval})" if interval else "")


def life_text(life: LifeAnswer) -> str:
    estimate = Estimate(value=life.cycles, low=life.low, high=life.high)
    return with_interval(estimate, life_format(estimate) if life.low and life.high else computed_cycles, "cycles")


def related_life_text(cycles: float, life: LifeAnswer) -> str:
    """A life without an interval of its own, with the digits that the interval of `life` supports."""
    factor = cycles / life.cycles if life.cycles else 1
    if not (life.low and life.high):
        return f"{computed_cycles(cycles)} cycles"
    return f"{life_format(Estimate(low=factor * life.low, high=factor * life.high))(cycles)} cycles"


def life_in_cell(life: RuleOutcome | Prediction, strong: bool = False) -> Cell:
    if not (life.low and life.high):
        return Cell(text=computed_cycles(life.cycles), strong=strong)
    return life_cell(Estimate(value=life.cycles, low=life.low, high=life.high)).model_copy(update={"strong": strong})
