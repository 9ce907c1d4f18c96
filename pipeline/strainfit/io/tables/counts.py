"""Numbers of cycles as people type them. Lives are whole numbers, so 12.345 usually means 12345."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.warning_type import WarningType
from strainfit.io.formats.cells import NumberStyle, decimal_mark_of, is_ambiguous, is_missing
from strainfit.io.headings.parsing import Column
from strainfit.io.plausibility import counts_cycles
from strainfit.io.tables.table import Table
from strainfit.io.units import factor

# Takes a warning, and the rest of a sentence that begins with the column's heading.
Warn = Callable[[WarningType, str], None]

# Lives in thousands of cycles, and logarithms of lives, usually stay below this.
MAX_SCALED_LIFE = 1000

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER_OF_TEN = re.compile(rf"(?:([\d.,]+) ?[x×*·⋅] ?)?10(?:\^|(?=[{_RAISED}]))([\d{_RAISED}]{{1,2}})")
_SCALED_COUNT = re.compile(
    r"thousand|mill[ieo]|\bmiles\b|migliaia|milion|[千万萬]"
    r"|tausend|\bmio\b|kilo|mega|\b[kM]\s?-?cyc|[x×*/]\s?1(0|e\d)|10\^|10[³⁴⁵⁶]|[ _]k$|\bblocks?\b",
    re.I,
)
_UNGROUPED = re.compile(r"\d{4,}")


def read_counts(table: Table, column: Column, cells: Sequence[str], warn: Warn) -> FloatArray:
    """NaN for an empty cell. `cells` are those of the column, without any marks beside their numbers."""
    cells = ["" if is_missing(cell) else _with_exponent(cell) for cell in cells]
    style = _style_of(table, column, cells, warn)
    counts = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        if (count := table.number(cell, style, column, row)) is None:
            remedy = 'Write a number. Mark a runout as ">1000000", or in a column named "runout".'
            raise table.error(f'"{table.texts(column)[row]}" is not a number of cycles.', remedy, column, row)
        counts[row] = count
    known = counts[np.isfinite(counts)]
    if known.size > 1 and known.max() < MAX_SCALED_LIFE and np.mean(known % 0.5 > 0) > 0.5 and not table.style.given:
        message = f"holds fractions of a cycle, and its longest life is {known.max():g}."
        warn(codes.LIVES_NOT_WHOLE, f"{message} If these are thousands or logarithms, write the lives in cycles.")
    return counts


def is_cycle_counter(cells: Sequence[str], headed_as_counter: bool = False) -> bool:
    """Whether a column is the counter of a machine file. A mark before three digits separates thousands."""
    whole = (re.fullmatch(r"(\d+)(?:[.,]\d*)?", re.sub(r"[.,' ](?=\d{3}(?!\d))", "", cell)) for cell in cells)
    return counts_cycles(np.array([match[1] for match in whole if match], dtype=float), headed_as_counter)


def cycles_per_count(table: Table, column: Column) -> float:
    """1 for cycles and 0.5 for reversals, by the unit in the heading."""
    scale = factor(column.unit, "cycles") if column.unit not in (None, "N", "-", "1", "#") else 1.0
    if scale is None or _SCALED_COUNT.search(column.heading):
        remedy = 'Give the lives as plain counts, in a column named "cycles" or "reversals".'
        raise table.error("The unit of this column is neither cycles nor reversals.", remedy, column)
    return scale


def refuse_split_thousands(table: Table, column: Column, remarks: Sequence[Column]) -> None:
    """In a comma-separated file, a life of 12,345 spills into an empty column of remarks beside it."""
    for other in (other for other in remarks if other.index == column.index + 1):
        for row, cells in enumerate(zip(table.texts(column), table.texts(other), strict=True)):
            if re.fullmatch(r">?\d{1,3},\d{3}", life := ",".join(cells)):
                cause = f'"{life}" looks like one life that was split into two cells at its comma.'
                remedy = "Write it without the comma. If the second cell is a remark, add a word to it."
                raise table.error(cause, remedy, column, row)


def _with_exponent(cell: str) -> str:
    """4.5×10³ as 4.5e3."""
    power = _POWER_OF_TEN.fullmatch(cell)
    return f"{power[1] or 1}e{power[2].translate(str.maketrans(_RAISED, '0123456789'))}" if power else cell


def _style_of(table: Table, column: Column, cells: Sequence[str], warn: Warn) -> NumberStyle:
    style = table.style
    ambiguous = [row for row, cell in enumerate(cells) if is_ambiguous(cell)]
    if style.given or not ambiguous:
        return style
    if shown := decimal_mark_of(cell for cell in cells if "e" not in cell):
        return NumberStyle(shown)
    marks = {cells[row][-4] for row in ambiguous}
    decimal = style.decimal or style.usual
    # In a workbook, a number that has the table's own mark was stored as a fraction.
    if len(marks) > 1 or (style.typed and decimal in marks):
        return style if style.typed else NumberStyle()
    grouped = NumberStyle("," if marks == {"."} else ".")
    if decimal and decimal not in marks:
        return grouped
    cell = cells[ambiguous[0]]
    whole = cell[:-4] + cell[-3:]
    remedy = f"If it is a fraction of a cycle, round it, or use `--decimal {cell[-4]}`."
    if decimal and any(map(_UNGROUPED.fullmatch, cells)):
        cause = f'"{cell}" can mean {whole} cycles or a decimal number.'
        raise table.error(cause, f"Write it as {whole}. {remedy}", column, ambiguous[0])
    message = f'counts cycles, so "{cell}" is read as {whole}, and similar values likewise. {remedy}'
    warn(codes.THOUSANDS_ASSUMED, message)
    return grouped
