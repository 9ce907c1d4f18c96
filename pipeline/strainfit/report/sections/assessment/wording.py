"""How an assessment's quantities are worded."""

from collections.abc import Callable

from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.multiaxial.answer import Prediction
from strainfit.assessment.notch.answer import RuleOutcome
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_number
from strainfit.report.cells import cycles_text, percent_text
from strainfit.report.document import Cell

Wording = Callable[[float | None], str]
Life = LifeAnswer | RuleOutcome | Prediction


def megapascals(stress: float | None) -> str:
    return MISSING if stress is None else f"{format_number(stress)} MPa"


def percent(strain: float | None) -> str:
    return percent_text(strain, 4)


def thin_strain(strain: float | None) -> str:
    """A loop's width, which is too small to read in per cent."""
    return MISSING if strain is None else f"{strain:.2e}" if strain else "0"


def whole_cycles(cycles: float | None) -> str:
    return cycles_text(None if cycles is None else float(f"{cycles:.4g}"))


def observed_cycles(cycles: float | None, runout: bool) -> str:
    return f"{'> ' if runout else ''}{cycles_text(cycles)}"


def interval(low: float | None, high: float | None, wording: Wording) -> str:
    if low is not None and high is not None:
        return f"{wording(low)} to {wording(high)}"
    return f"above {wording(low)}" if low is not None else f"below {wording(high)}" if high is not None else ""


def with_interval(estimate: Estimate, wording: Wording = format_number, unit: str = "") -> str:
    if estimate.value is None:
        return MISSING
    span = interval(estimate.low, estimate.high, wording)
    return f"{wording(estimate.value)} {unit}".strip() + (f" (95 %: {span})" if span else "")


def life_text(life: Life) -> str:
    return with_interval(Estimate(value=life.cycles, low=life.low, high=life.high), whole_cycles, "cycles")


def life_in_cell(life: Life, strong: bool = False) -> Cell:
    return Cell(text=whole_cycles(life.cycles), detail=interval(life.low, life.high, whole_cycles), strong=strong)
