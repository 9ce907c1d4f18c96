"""A small table, held whole as text: a specimen sheet, a table of results, a strain path."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.cells import NumberStyle, is_missing, shown_mark, unreadable
from strainfit.io.formats.grid import Options
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.registry import errors_in, open_grid
from strainfit.io.formats.rows import Row, filled, is_comment, is_footnote, is_summary, too_many_cells
from strainfit.io.formats.typed import as_text
from strainfit.io.headings.parsing import Column, make_column, split_unit

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Table:
    """Empty rows, comments and repeated headings are gone; `lines` gives each remaining row's place in the file.

    `captions` are the lines of text above the headings, and the footnotes.
    """

    path: Path
    columns: list[Column]
    rows: list[Row]
    style: NumberStyle
    notices: list[Notice]
    captions: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[int]:
        return [row.line for row in self.rows]

    def texts(self, column: Column) -> list[str]:
        at = column.index
        return [row.cells[at] if at < len(row.cells) else "" for row in self.rows]

    def place(self, column: Column, row: int | None = None) -> str:
        """Where a column or one of its cells is, for a message."""
        return ("" if row is None else f"line {self.rows[row].line}, ") + f'column "{column.heading}"'

    def footnote(self, mark: str) -> str | None:
        return next((text for text in self.captions if text.startswith(mark) and not text.startswith(mark + "*")), None)

    def number(self, text: str) -> float | None:
        """One cell by this table's number style, or None if it is no number."""
        with errors_in(self.path):
            return self.style.read(text)

    def numbers(self, column: Column) -> FloatArray:
        """NaN for a missing value. The column's own unit may stand beside a number, and "±" before it."""
        cells = [cell.removeprefix("±").removeprefix("+/-") or cell for cell in self.texts(column)]
        if column.unit and not column.unit[0].isdigit() and column.unit != "-":
            cells = [cell.removesuffix(column.unit).strip() or cell for cell in cells]
        style = self.style.for_column(cells)
        values = []
        for line, cell in zip(self.lines, cells, strict=True):
            try:
                value = math.nan if is_missing(cell) else style.read(cell)
            except InputError as error:
                raise error.in_file(self.path, f"line {line}") from None
            if value is None:
                raise unreadable(cell, column.heading, line).in_file(self.path)
            values.append(value)
        return np.array(values, dtype=np.float64)


def read_table(
    path: Path | str,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    expected: Collection[str] = (),
) -> Table:
    path = Path(path)
    grid = open_grid(path, Options(encoding, decimal, sheet, expected))
    with errors_in(path):
        rows, footnotes = _data_rows(grid.rows(), grid.layout)
    notices = list(grid.notices)
    while len(rows) > 1 and is_summary(rows[-1].cells):
        message = f"{path.name}, line {rows.pop().line}: the row sums up the others, and was left out."
        notices.append(Notice(code="summary_row", message=message, severity="note"))
    for row in footnotes:
        message = f'{path.name}, line {row.line}: "{_sentence(row.cells)[:120]}" is a footnote, and no row of data.'
        notices.append(Notice(code="footnote", message=message, severity="note"))
    captions = [_sentence(cells) for cells in (*grid.layout.preamble, *(row.cells for row in footnotes))]
    columns = [
        _with_unit_of_cells(column, rows)
        for column in grid.layout.columns
        if column.heading or any(row.cells[column.index : column.index + 1] not in ([], [""]) for row in rows)
    ]
    return Table(path, columns, rows, grid.style, notices, captions)


def _sentence(cells: list[str]) -> str:
    return ", ".join(filter(None, cells))


def _data_rows(rows: Iterable[Row], layout: Layout) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the footnotes."""
    kept, footnotes, width, count = [], [], len(layout.columns), 0
    for row in rows:
        count += max(len(row.cells), 1)
        if count > limits.TABLE_CELLS:
            cause = f"The table has more than {limits.TABLE_CELLS} cells, which is the limit."
            raise InputError(cause, "Check that it is a table and not a machine's record.")
        cells = filled(row.cells)
        if not cells or is_comment(cells) or cells in layout.header:
            continue
        if is_footnote(cells):
            footnotes.append(row)
        elif len(cells) > width:
            raise too_many_cells(row, width)
        else:
            kept.append(row)
    return kept, footnotes


def _with_unit_of_cells(column: Column, rows: list[Row]) -> Column:
    """A unit that is typed beside every number, as in "0.5 %", is the column's unit."""
    cells = [cell for row in rows for cell in row.cells[column.index : column.index + 1] if not is_missing(cell)]
    if column.unit or not cells or not all(cell.lstrip("<>+-−± ")[:1].isdigit() for cell in cells):
        return column
    unit = split_unit(cells[0])[1]
    if unit and all(split_unit(cell)[1] == unit and cell.endswith(unit) for cell in cells):
        return Column(column.index, column.heading, column.name, unit)
    return column


def table_from_frame(frame: "pd.DataFrame", name: str) -> Table:
    """`name` stands for the file in messages, and the rows are numbered from 1."""
    content = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    texts = (value for values in content for value in values if isinstance(value, str))
    style = NumberStyle(shown_mark(texts), usual=".", typed=True)
    rows = [Row(line, [as_text(value, style) for value in values]) for line, values in enumerate(content, 1)]
    columns = [make_column(index, as_text(heading, style)) for index, heading in enumerate(frame.columns)]
    return Table(Path(name), columns, [row for row in rows if any(row.cells)], style, [])
