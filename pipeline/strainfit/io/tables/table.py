"""A small table, held whole as text: a specimen sheet, a table of results, a strain path."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.catalogue.formats import FORMULA_ERRORS, TRANSPOSED_TABLE
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.wording import short_list, suggestion
from strainfit.io.formats import limits
from strainfit.io.formats.cells import NumberStyle, is_formula, is_missing, unreadable
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.registry import errors_in, open_grid
from strainfit.io.formats.rows import Row, filled, is_comment, is_footnote, row_text, too_many_cells
from strainfit.io.formats.typed import as_text, typed_rows, typed_style
from strainfit.io.headings.parsing import Column, columns_called, make_column, split_unit
from strainfit.io.tables.names import name_notices
from strainfit.io.tables.stacked import SEPARATE_REMEDY, split_tables
from strainfit.io.tables.summaries import summary_rows
from strainfit.io.tables.transposed import refuse_transposed, turned_upright
from strainfit.io.units import celsius, factor

if TYPE_CHECKING:
    import pandas as pd

_MAX_LINES_LISTED = 30
_DEGREES = {"deg": 1.0, "°": 1.0, "rad": 180 / math.pi}


@dataclass(frozen=True)
class Table:
    """The rows of data, without empty rows, comments and repeated headings. `lines` gives their line numbers.

    `captions` are the lines of text above the headings, and the footnotes. If the file has several tables below each
    other, `titles` gives the title of the table of each line.
    """

    path: Path
    columns: list[Column]
    rows: list[Row]
    style: NumberStyle
    notices: list[Notice]
    captions: list[str] = field(default_factory=list)
    titles: dict[int, str] = field(default_factory=dict)
    formulas: Collection[tuple[int, int]] = ()

    @property
    def lines(self) -> list[int]:
        return [row.line for row in self.rows]

    def texts(self, column: Column) -> list[str]:
        return [row.cell(column.index) for row in self.rows]

    def stored_texts(self, column: Column) -> list[str]:
        """The texts of a column that must not hold a formula whose result the workbook does not store."""
        for row in self.rows:
            if (row.line, column.index) in self.formulas:
                raise unreadable(row.cell(column.index), column.heading, row.line).in_file(self.path)
        return self.texts(column)

    def place(self, column: Column | None, row: SupportsIndex | None = None) -> str:
        """A column, a row or a cell, as a message names it."""
        parts = ("" if row is None else f"line {self.rows[row].line}", f'column "{column.heading}"' if column else "")
        return ", ".join(filter(None, parts)) or "the headings"

    def error(
        self, cause: str, remedy: str, column: Column | None = None, row: SupportsIndex | None = None
    ) -> InputError:
        return InputError(cause, remedy, self.path, self.place(column, row))

    def lines_text(self, rows: BoolArray) -> str:
        return short_list([str(self.rows[row].line) for row in np.flatnonzero(rows)], _MAX_LINES_LISTED)

    def column(self, name: str) -> Column:
        """The column with this heading, or at this position."""
        for spelling in (str, str.casefold):
            for column in self.columns:
                if spelling(name.strip()) in (spelling(column.heading), spelling(column.name)):
                    return column
        if name.strip().isdecimal() and (found := columns_called(name.strip(), self.columns)):
            return found[0]
        choices = [column.heading for column in self.columns]
        raise self.error(f'There is no column "{name}".', f"{suggestion(name, choices)} A position from 1 also works.")

    def title_list(self) -> str:
        return short_list([f'"{title}"' for title in dict.fromkeys(self.titles.values())], _MAX_LINES_LISTED)

    def require_one_table(self) -> None:
        if self.titles:
            raise InputError(f"The file holds several tables: {self.title_list()}.", SEPARATE_REMEDY, self.path)

    def footnote(self, mark: str) -> str | None:
        return next((text for text in self.captions if text.startswith(mark) and not text.startswith(mark + "*")), None)

    def number(self, cell: str, style: NumberStyle, column: Column, row: int) -> float | None:
        """NaN for a missing value, and None if the cell is not a number."""
        if is_formula(cell):
            raise unreadable(self.rows[row].cell(column.index), column.heading, self.rows[row].line).in_file(self.path)
        try:
            return math.nan if is_missing(cell) else style.read(cell)
        except InputError as error:
            raise self.error(error.cause, error.remedy, column, row) from None

    def numbers(self, column: Column) -> FloatArray:
        """NaN for a missing value. The column's own unit may stand beside a number, and "±" before it."""
        cells = [cell.removeprefix("±").removeprefix("+/-") or cell for cell in self.texts(column)]
        if column.unit and not column.unit[0].isdigit() and column.unit != "-":
            cells = [cell.removesuffix(column.unit).strip() or cell for cell in cells]
        style = self.style.for_column(cells)
        values = np.empty(len(cells))
        for row, cell in enumerate(cells):
            if (value := self.number(cell, style, column, row)) is None:
                raise unreadable(cell, column.heading, self.rows[row].line).in_file(self.path)
            values[row] = value
        return values

    def converted(self, column: Column, kind: str) -> FloatArray:
        """The numbers in strainfit's unit for this kind of quantity. A column with no unit is already in that unit."""
        values, unit = self.numbers(column), column.unit
        if not unit or (kind, unit) == ("strain", "rad"):  # a shear strain is an angle
            return values
        if kind == "temperature":
            if celsius(0, unit) is not None:
                return np.array([celsius(value, unit) for value in values], dtype=float)
        elif scale := _DEGREES.get(unit.casefold()) if kind == "phase" else factor(unit, kind):
            return values * scale
        cause = f'"{unit}" is not a known unit of {kind.replace("_", " ")}.'
        raise self.error(cause, "Correct the unit in the heading, or convert the column.", column)


def as_table(source: Table | Path | str, may_be_several: bool = False) -> Table:
    """The table, which must have at least one row of data."""
    table = source if isinstance(source, Table) else read_table(source)
    if not table.rows:
        raise InputError("The table has headings but no rows of data.", "Add the rows below the headings.", table.path)
    if not may_be_several:
        table.require_one_table()
    return table


def read_table(
    path: Path | str,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    expected: Collection[str] = (),
) -> Table:
    path = Path(path)
    grid = open_grid(path, FormatOptions(encoding, decimal, sheet, expected))
    notices = list(grid.notices)
    with errors_in(path):
        layout, rows = grid.layout, _within_limit(grid.rows())
        if expected:
            refuse_transposed(layout, rows, expected)
        if upright := turned_upright(layout, rows):
            layout, rows = upright
            message = (
                "The table is transposed, and is read with one specimen per column. Lines in messages are columns."
            )
            notices.append(TRANSPOSED_TABLE.notice(f"{path.name}: {message}"))
        merges = [] if upright else grid.merges
        across = {merge.top for merge in merges if 2 * (merge.right - merge.left) >= len(layout.columns)}
        rows, titles = split_tables(rows, layout, needs_headings=bool(expected or upright), merged=across)
        rows, footnotes = _data_rows(rows, layout)
    for row in summary_rows(rows):
        rows.remove(row)
        message = f"{path.name}, line {row.line}: this row is a total or an average, and is left out."
        notices.append(codes.SUMMARY_ROW.notice(message))
    for row in footnotes:
        message = f'{path.name}, line {row.line}: "{row_text(row.cells)[:120]}" is a footnote, and is left out.'
        notices.append(codes.FOOTNOTE.notice(message))
    captions = [row_text(cells) for cells in (*layout.preamble, *(row.cells for row in footnotes))]
    columns = [
        _with_unit_of_cells(column, rows)
        for column in layout.columns
        if column.heading or any(row.cell(column.index) for row in rows)
    ]
    notices += name_notices(path.name, columns, rows, merges)
    notices += _error_notices(path.name, grid)
    notices += [notice for column in columns if (notice := grid.column_notices.get(column.index))]
    return Table(path, columns, rows, grid.style, notices, captions, titles, () if upright else grid.formulas)


def _error_notices(file: str, grid: Grid) -> list[Notice]:
    """A size that is lost in this way would be replaced by the default of the campaign."""
    columns, first = grid.layout.columns, grid.layout.header_end + 1
    cells = [
        f'"{columns[index].heading or index + 1}" on line {line}'
        for line, index in grid.errors
        if line >= first and index < len(columns)
    ]
    message = f"{file}: These cells show the error of a formula, and are read as empty"
    listed = short_list(cells, _MAX_LINES_LISTED)
    return [FORMULA_ERRORS.notice(f"{message}: {listed}. Correct the formulas.")] if cells else []


def _within_limit(rows: Iterable[Row]) -> list[Row]:
    kept, count = [], 0
    for row in rows:
        count += max(len(row.cells), 1)
        if count > limits.TABLE_CELLS:
            cause = f"The table is larger than the limit of {limits.TABLE_CELLS} cells."
            raise InputError(cause, "Check that the file is a table of results and not a machine record.")
        kept += [row] * any(row.cells)
    return kept


def _data_rows(rows: Iterable[Row], layout: Layout) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the footnotes."""
    kept, footnotes, width = [], [], len(layout.columns)
    for row in rows:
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
    cells = [row.cell(column.index) for row in rows if not is_missing(row.cell(column.index))]
    if column.unit or not cells or not all(cell.lstrip("<>+-−± ")[:1].isdigit() for cell in cells):
        return column
    unit = split_unit(cells[0])[1]
    if unit and all(split_unit(cell)[1] == unit and cell.endswith(unit) for cell in cells):
        return replace(column, unit=unit)
    return column


def table_from_frame(frame: "pd.DataFrame", name: str) -> Table:
    """`name` replaces the file name in messages, and the rows are numbered from 1."""
    content = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    style = typed_style(content)
    rows = [row for row in typed_rows(content, 1, style) if any(row.cells)]
    columns = [make_column(index, as_text(heading, style)) for index, heading in enumerate(frame.columns)]
    return Table(Path(name), columns, rows, style, [])
