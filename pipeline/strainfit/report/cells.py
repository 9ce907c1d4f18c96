"""Formatting of numbers, intervals and names, for the report and the terminal."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.core.wording import SYMBOLS
from strainfit.reduction.model import Life
from strainfit.report.digits import number_format, rounded_life
from strainfit.report.document import Cell, ReportTable, Row, as_cell

UNITS = {"sigma_f": "MPa", "K": "MPa"}
_THOUSANDS_SEPARATOR = "\N{NARROW NO-BREAK SPACE}"
_MAX_FACTOR = 1e4  # The digits of a larger factor in life tell the reader nothing.


def heading(constant: str) -> str:
    """A constant's symbol, with its unit where it has one."""
    return f"{SYMBOLS[constant]} ({UNITS[constant]})" if constant in UNITS else SYMBOLS[constant]


def interval_cell(
    estimate: Estimate | None,
    value_text: Callable[[float], str],
    end_text: Callable[[float], str] | None = None,
    flagged: bool = False,
) -> Cell:
    """A value with its interval below it. The ends are formatted like the value, unless `end_text` is given."""
    if estimate is None or estimate.value is None:
        return Cell(text=MISSING)
    return Cell(
        text=value_text(estimate.value), detail=format_interval(estimate, end_text or value_text), flagged=flagged
    )


def estimate_cell(estimate: Estimate | None, digits: int = 4, flagged: bool = False, scale: float = 1) -> Cell:
    """A constant with the digits that its interval supports, at most `digits`. An interval of no width is "fixed"."""
    cell = interval_cell(estimate, number_format(estimate or Estimate(), digits, scale), flagged=flagged)
    fixed = estimate and estimate.low and estimate.high and math.isclose(estimate.low, estimate.high, rel_tol=1e-9)
    return cell.model_copy(update={"detail": "fixed"}) if fixed and cell.detail else cell


def life_format(estimate: Estimate, down: bool = False) -> Callable[[float], str]:
    """The function that writes a computed life and its limits, with the digits that the interval supports."""
    return lambda cycles: cycles_text(rounded_life(cycles, estimate, down))


def life_cell(estimate: Estimate, flagged: bool = False) -> Cell:
    return interval_cell(estimate, life_format(estimate), flagged=flagged)


def design_life_text(design: float | None, median: Estimate) -> str:
    """It is rounded down, so that the printed life is never longer than the tolerance limit."""
    return life_format(median, down=True)(design) if design else MISSING


def cycles_text(cycles: float | None) -> str:
    """A life in whole cycles, with a thousands separator."""
    if cycles is None or not 10 <= cycles < 1e9:
        return format_number(cycles, 2).removesuffix(".0")
    return f"{cycles:,.0f}".replace(",", _THOUSANDS_SEPARATOR) if cycles >= 1e4 else f"{cycles:.0f}"


def rounded_cycles(cycles: float | None) -> str:
    """A computed life, rounded to three significant figures."""
    return cycles_text(None if cycles is None else float(f"{cycles:.3g}"))


def specimen_life_text(life: Life) -> str:
    """A specimen's life. That of a runout is a lower bound, and is marked with ">"."""
    return f"{'> ' if life.status == 'runout' and life.cycles else ''}{cycles_text(life.cycles)}"


def specimen_life_interval(life: Life) -> str:
    has_width = life.low is not None and life.high is not None and life.low < life.high
    return range_text((life.low, life.high)) if has_width else MISSING


def factor_text(factor: float | None) -> str:
    """A factor in life, such as ×1.35."""
    if factor is None:
        return MISSING
    return f"×{format_number(factor, 3)}" if factor < _MAX_FACTOR else f"over ×{cycles_text(_MAX_FACTOR)}"


def percent_text(fraction: float | None, digits: int = 3, signed: bool = False) -> str:
    """A fraction in per cent: 0.005 gives 0.500 %."""
    if fraction is None:
        return MISSING
    return f"{'+' if signed and fraction > 0 else ''}{format_number(100 * fraction, digits)}\N{NO-BREAK SPACE}%"


def range_text(ends: tuple[float | None, float | None], text_of: Callable[[float], str] = cycles_text) -> str:
    return format_interval(Estimate(low=ends[0], high=ends[1]), text_of) or MISSING


def modulus_text(modulus: float | None) -> str:
    """A modulus in MPa, to four significant figures."""
    return cycles_text(None if modulus is None else float(f"{modulus:.4g}"))


def conditions_text(temperature: float | None, strain_rate: float | None, modulus: float | None) -> str:
    """Those of the test conditions that are known."""
    phrases = [
        "" if temperature is None else f"{temperature:g} °C",
        "" if strain_rate is None else f"strain rate {strain_rate:.2g}/s",
        "" if modulus is None else f"E = {modulus_text(modulus)} MPa",
    ]
    return ", ".join(filter(None, phrases))


def constant_cells(
    constants: Mapping[str, Estimate], names: Sequence[str], flagged: bool = False, digits: int = 3
) -> Row:
    return [estimate_cell(constants.get(name), digits, flagged) for name in names]


def percent_number(fraction: float | None) -> str:
    """A fraction in per cent, for a column whose heading gives the unit."""
    return format_number(None if fraction is None else 100 * fraction, 3)


def without_details(table: ReportTable) -> ReportTable:
    """The table without the small text below its values, which would make it too wide for a terminal."""
    rows = [[as_cell(cell).model_copy(update={"detail": ""}) for cell in row] for row in table.rows]
    return table.model_copy(update={"rows": rows})


def without_empty_columns(table: ReportTable) -> ReportTable:
    """The table without the columns in which no row has a value."""
    columns = range(len(table.header))
    kept = [index for index in columns if any(as_cell(row[index]).text != MISSING for row in table.rows)]
    header, *rows = ([row[index] for index in kept] for row in (table.header, *table.rows))
    return table.model_copy(update={"header": header, "rows": rows, "spans": spans_over(table.spans, kept)})


def spans_over(spans: Sequence[tuple[str, int]], columns: Sequence[int]) -> list[tuple[str, int]]:
    """The spans of a table of which only these columns are kept."""
    span_of_column = [number for number, (_, count) in enumerate(spans) for _ in range(count)]
    counts = Counter(number for column, number in enumerate(span_of_column) if column in columns)
    return [(spans[number][0], count) for number, count in counts.items()]
