"""Numbers of cycles as they are typed. Nobody counts thousandths of a cycle, so 12.345 is no fraction here."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle, is_missing, may_be_either, shown_mark
from strainfit.io.headings.parsing import Column
from strainfit.io.tables.table import Table

# Is told a code, and the rest of a sentence that begins with the column's heading.
Warn = Callable[[str, str], None]

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER_OF_TEN = re.compile(rf"(?:([\d.,]+) ?[x×*·⋅] ?)?10(?:\^|(?=[{_RAISED}]))([\d{_RAISED}]{{1,2}})")
_UNGROUPED = re.compile(r"\d{4,}")


def read_counts(table: Table, column: Column, cells: Sequence[str], warn: Warn) -> FloatArray:
    """NaN for a missing one. `cells` are those of the column, without any marks beside their numbers."""
    cells = ["" if is_missing(cell) else _with_exponent(cell) for cell in cells]
    style = _style_of(table, column, cells, warn)
    counts = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        try:
            count = style.read(cell) if cell else np.nan
        except InputError as error:
            raise error.in_file(table.path, table.place(column, row)) from None
        if count is None:
            remedy = 'Write a number, and mark a runout as ">1000000" or in a column "runout".'
            raise InputError(f'"{table.texts(column)[row]}" is no life.', remedy, table.path, table.place(column, row))
        counts[row] = count
    known = counts[np.isfinite(counts)]
    if known.size > 1 and known.max() < 1000 and np.mean(known % 0.5 > 0) > 0.5 and not table.style.given:
        message = f"holds fractions of a cycle, and no life above {known.max():g}."
        warn("lives_not_whole", f"{message} If these are thousands or logarithms, write the lives out.")
    return counts


def _with_exponent(cell: str) -> str:
    """4.5×10³ as 4.5e3."""
    power = _POWER_OF_TEN.fullmatch(cell)
    return f"{power[1] or 1}e{power[2].translate(str.maketrans(_RAISED, '0123456789'))}" if power else cell


def _style_of(table: Table, column: Column, cells: Sequence[str], warn: Warn) -> NumberStyle:
    style = table.style
    doubtful = [row for row, cell in enumerate(cells) if may_be_either(cell)]
    if style.given or not doubtful:
        return style
    if shown := shown_mark(cell for cell in cells if "e" not in cell):
        return NumberStyle(shown)
    marks = {cells[row][-4] for row in doubtful}
    decimal = style.decimal or style.usual
    # In a workbook, a number that has the table's own mark was stored as a fraction.
    if len(marks) > 1 or (style.typed and decimal in marks):
        return style if style.typed else NumberStyle()
    grouped = NumberStyle("," if marks == {"."} else ".")
    if decimal and decimal not in marks:
        return grouped
    cell = cells[doubtful[0]]
    whole = cell[:-4] + cell[-3:]
    remedy = f"If it is a fraction of a cycle, round it, or use `--decimal {cell[-4]}`."
    if decimal and any(map(_UNGROUPED.fullmatch, cells)):
        cause = f'"{cell}" can be {whole} cycles, or a thousandth of that.'
        raise InputError(cause, f"Write it as {whole}. {remedy}", table.path, table.place(column, doubtful[0]))
    warn("thousands_assumed", f'counts cycles, so "{cell}" is read as {whole}, and its like in the same way. {remedy}')
    return grouped
