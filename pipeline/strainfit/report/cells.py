"""How numbers, intervals and names are worded in the report's tables and sentences."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from strainfit.calibration import model
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.report.document import Cell, ReportTable

SYMBOLS = model.SYMBOLS
UNITS = {"sigma_f": "MPa", "K": "MPa"}
_GAP = "\N{NARROW NO-BREAK SPACE}"


def heading(constant: str) -> str:
    """A constant's symbol, with its unit where it has one."""
    return f"{SYMBOLS[constant]} ({UNITS[constant]})" if constant in UNITS else SYMBOLS[constant]


def estimate_cell(estimate: Estimate | None, digits: int = 4, flagged: bool = False) -> Cell:
    """A value with its interval below it."""
    if estimate is None or estimate.value is None:
        return Cell(text=MISSING)
    detail = format_interval(estimate, lambda end: format_number(end, min(digits, 3)))
    if estimate.low and estimate.high and math.isclose(estimate.low, estimate.high, rel_tol=1e-9):
        detail = "fixed"
    return Cell(text=format_number(estimate.value, digits), detail=detail, flagged=flagged)


def cycles_text(cycles: float | None) -> str:
    """A life in whole cycles, with its thousands set apart."""
    if cycles is None or not 10 <= cycles < 1e9:
        return format_number(cycles, 2).removesuffix(".0")
    return f"{cycles:,.0f}".replace(",", _GAP) if cycles >= 1e4 else f"{cycles:.0f}"


def rounded_cycles(cycles: float | None) -> str:
    """A computed life, to the three figures that are the most it can mean."""
    return cycles_text(None if cycles is None else float(f"{cycles:.3g}"))


def life_cell(estimate: Estimate | None, flagged: bool = False) -> Cell:
    """A computed life with its interval below it."""
    if estimate is None or estimate.value is None:
        return Cell(text=MISSING)
    closed = estimate.low is not None and estimate.high is not None
    detail = (
        f"{rounded_cycles(estimate.low)} to {rounded_cycles(estimate.high)}" if closed else format_interval(estimate)
    )
    return Cell(text=rounded_cycles(estimate.value), detail=detail, flagged=flagged)


def factor_text(factor: float | None) -> str:
    """A factor in life, such as ×1.35."""
    if factor is None:
        return MISSING
    return f"×{format_number(factor, 3)}" if factor < 1e4 else f"over ×{cycles_text(1e4)}"


def percent_text(fraction: float | None, digits: int = 3, signed: bool = False) -> str:
    """A fraction in per cent: 0.005 gives 0.500 %."""
    if fraction is None:
        return MISSING
    return f"{'+' if signed and fraction > 0 else ''}{format_number(100 * fraction, digits)}\N{NO-BREAK SPACE}%"


def cycles_range(lives: tuple[float, float]) -> str:
    return " to ".join(cycles_text(life) for life in lives)


def constant_cells(
    constants: Mapping[str, Estimate], names: Sequence[str], flagged: bool = False, digits: int = 3
) -> list[Cell | str]:
    return [estimate_cell(constants.get(name), digits, flagged) for name in names]


def percent_number(fraction: float | None) -> str:
    """A fraction in per cent, for a column whose heading gives the unit."""
    return format_number(None if fraction is None else 100 * fraction, 3)


def without_empty_columns(table: ReportTable) -> ReportTable:
    """The table less the columns in which no row has a value."""
    texts = [[cell if isinstance(cell, str) else cell.text for cell in row] for row in table.rows]
    kept = [index for index in range(len(table.header)) if any(row[index] != MISSING for row in texts)]
    owners = [number for number, (_, count) in enumerate(table.spans) for _ in range(count)]
    spans = Counter(owners[index] for index in kept) if owners else {}
    return table.model_copy(
        update={
            "header": [table.header[index] for index in kept],
            "rows": [[row[index] for index in kept] for row in table.rows],
            "spans": [(table.spans[number][0], count) for number, count in spans.items()],
        }
    )
