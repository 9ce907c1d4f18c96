"""Changing cells, rows and columns of the specimen sheet, in the sheet's own file format.

The result is read again, and is refused unless every cell holds what it should.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from strainfit.campaign.editing.delimited import edited_delimited
from strainfit.campaign.editing.rows import Cells, RowChanges
from strainfit.campaign.editing.workbook import edited_workbook, is_xlsx
from strainfit.campaign.sheet import HEADINGS, columns_by_key, holds_numbers, read_sheet_table
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle, is_ambiguous
from strainfit.io.formats.delimited import DelimitedGrid
from strainfit.io.formats.dialect import clean
from strainfit.io.formats.files import is_gzip
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import open_grid
from strainfit.io.formats.rows import filled
from strainfit.io.formats.workbook import WorkbookGrid
from strainfit.io.tables.table import Table

_DECIMAL = re.compile(r"[-+]?\d*([.,])\d+([eE][-+]?\d+)?")


@dataclass
class SheetChanges:
    """`cells` are keyed by the index of a row of data, and then by the key of a column, as in `keyed_columns`.

    An index beyond the last row adds a row. A key that the sheet does not have adds a column.
    """

    cells: dict[int, dict[str, str]] = field(default_factory=dict)
    removed: set[int] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.cells or self.removed)

    def put(self, row: int, key: str, text: str) -> None:
        self.cells.setdefault(row, {})[key] = text


def keyed_columns(table: Table) -> dict[str, int]:
    """The index of each column, in the order of the file. Its key is its standard name, or else its own heading."""
    keys = {column.index: key for key, column in columns_by_key(table).items()}
    found: dict[str, int] = {}
    for column in table.columns:
        key = keys.get(column.index, column.heading)
        is_free = column.index in keys or (key and key not in found and key not in keys.values())
        found[key if is_free else f"column {column.index + 1}"] = column.index
    return found


def edited_sheet(path: Path, content: bytes, changes: SheetChanges) -> bytes:
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        copy.write_bytes(content)
        table, grid = read_sheet_table(copy), open_grid(copy, FormatOptions(expected=HEADINGS))
        positions, expected = _positions(table, grid, changes)
        for edited in _attempts(path, content, grid, positions):
            copy.write_bytes(edited)
            if _rows_in(copy, positions.width) == expected:
                return edited
    cause = "The sheet would not be read as intended after this change, so it was not saved."
    raise InputError(cause, "Check that no name looks like a comment, a total or a heading.", path)


def _attempts(path: Path, content: bytes, grid: Grid, changes: RowChanges) -> Iterator[bytes]:
    if isinstance(grid, DelimitedGrid) and not is_gzip(grid.path):
        yield edited_delimited(path, content, grid.dialect, changes)
    elif isinstance(grid, WorkbookGrid) and is_xlsx(content):
        yield edited_workbook(path, content, grid.sheet, changes, lambda text: _exact_number(text, grid.style))
        # The format of a cell, such as per cent or a date, can give a number another meaning.
        yield edited_workbook(path, content, grid.sheet, changes, lambda _text: None)
    else:
        remedy = "Save the sheet as CSV or xlsx, and give its name under `specimens` in the config."
        raise InputError("A specimen sheet in this file format cannot be edited here.", remedy, path)


def _exact_number(text: str, style: NumberStyle) -> float | None:
    """A cell is stored as a number only if that gives the same text again, so the name 007 stays text."""
    if not re.fullmatch(r"-?\d{1,15}([.,]\d{1,15})?", text):
        return None
    number = float(text.replace(",", "."))
    return number if style.write(number) == text else None


def _rows_in(path: Path, width: int) -> list[list[str]] | None:
    try:
        return [[row.cell(index) for index in range(width)] for row in read_sheet_table(path).rows]
    except InputError:
        return None


def _positions(table: Table, grid: Grid, changes: SheetChanges) -> tuple[RowChanges, list[list[str]]]:
    """The changes by line and column, and the rows that the sheet must have afterwards."""
    columns = keyed_columns(table)
    width = max(columns.values()) + 1
    headings: Cells = {}
    for key in (key for cells in changes.cells.values() for key, text in cells.items() if text.strip()):
        if key not in columns:
            columns[key], headings[width], width = width, key, width + 1
    by_row = {
        row: {columns[key]: _text(table, row, key, text) for key, text in cells.items() if key in columns}
        for row, cells in sorted(changes.cells.items())
    }
    count, layout = len(table.rows), grid.layout
    changed = {table.rows[row].line: cells for row, cells in by_row.items() if row < count}
    header = range(layout.header_end - len(layout.header) + 1, layout.header_end + 1)
    repeats = [row.line for row in grid.rows() if filled(row.cells) in layout.header[:1]]
    changed |= dict.fromkeys([*header[:1], *repeats], headings) if headings else {}
    added = [cells for row, cells in by_row.items() if row >= count and any(cells.values())]
    kept = [
        dict(enumerate(row.cells)) | by_row.get(at, {})
        for at, row in enumerate(table.rows)
        if at not in changes.removed
    ]
    expected = [[cells.get(index, "") for index in range(width)] for cells in (*kept, *added)]
    removed = frozenset(table.rows[row].line for row in changes.removed)
    last = max(table.lines, default=layout.header_end)
    positions = RowChanges(changed, removed, added, last, width, frozenset([*header, *table.lines]))
    return positions, [cells for cells in expected if any(cells)]


def _text(table: Table, row: int, key: str, typed: str) -> str:
    """A number gets the sheet's own decimal mark, because a spreadsheet program would misread the other one."""
    text = clean("".join(sign for sign in " ".join(typed.split()) if sign.isprintable()))
    mark, number = table.style.decimal or table.style.usual, _DECIMAL.fullmatch(text)
    if not (mark and number and holds_numbers(key)) or number[1] == mark:
        return text
    if is_ambiguous(text):
        remedy = f"Write {text.replace(number[1], '')} or {text.replace(number[1], mark)}."
        place = f"line {table.rows[row].line}" if row < len(table.rows) else None
        raise InputError(f'"{text}" can have thousands or decimals.', remedy, table.path.name, place, field=key)
    return text.replace(number[1], mark)
