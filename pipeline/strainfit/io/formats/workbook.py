"""Workbooks (xlsx, xlsm, xlsb, xls, ods), through calamine."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.files import all_bytes
from strainfit.io.formats.grid import FormatOptions, Grid, find_sheet, sheet_notices
from strainfit.io.formats.layout import find_layout
from strainfit.io.formats.rows import Row, too_many_columns
from strainfit.io.formats.typed import decoding, typed_rows, typed_style
from strainfit.io.formats.workbook_size import check_cell_count, check_workbook_size

# A sheet with more than this fraction of the chosen sheet's cells may be a second table, and not only notes.
MAX_NOTES_FRACTION = 0.25


@dataclass
class WorkbookGrid(Grid):
    content: list[Sequence[object]]
    sheet: str

    def rows(self) -> Iterator[Row]:
        return typed_rows(self.content[self.layout.header_end :], self.layout.header_end + 1, self.style)


def open_workbook(path: Path, options: FormatOptions) -> Grid:
    packed = all_bytes(path, limits.WORKBOOK_BYTES)
    with decoding("workbook"):
        check_workbook_size(packed)
        book = CalamineWorkbook.from_filelike(io.BytesIO(packed))
        name, notices = _choose_sheet(book, options.sheet, path)
        content: list[Sequence[object]] = list(_loaded(book, name).to_python(skip_empty_area=False))
    first = content[: limits.HEAD_LINES]
    style = typed_style(first, options.decimal)
    head = list(typed_rows(first, 1, style))
    layout = find_layout(head, options.expected)
    sample = layout.data_rows(head)
    return WorkbookGrid(path, f'workbook, sheet "{name}"', layout, sample, style, content, name, notices=notices)


def _loaded(book: CalamineWorkbook, name: str) -> CalamineSheet:
    sheet = book.get_sheet_by_name(name)
    rows, columns = (last + 1 for last in sheet.end or (0, 0))
    check_cell_count(rows * columns)
    if columns > limits.COLUMNS:
        raise too_many_columns(f'sheet "{name}"')
    return sheet


def _amount_of_data(sheet: CalamineSheet) -> tuple[int, int]:
    """The number of filled cells in the first rows and, to break a tie, the number of rows."""
    cells = [value for values in sheet.to_python(nrows=limits.HEAD_LINES) for value in values if value != ""]
    return len(cells), sheet.height


def _choose_sheet(book: CalamineWorkbook, wanted: str | None, path: Path) -> tuple[str, list[Notice]]:
    """The sheet that the user named, or else the visible sheet with the most data. The others are usually notes."""
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is not None:
        return find_sheet(wanted, [sheet.name for sheet in sheets], "sheet"), []
    names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if len(names) == 1:
        return names[0], []
    sizes = {name: _amount_of_data(_loaded(book, name)) for name in names}
    chosen = max(names, key=lambda name: sizes[name])
    others = [name for name in names if name != chosen and sizes[name][0]]
    only_notes = all(sizes[name][0] <= MAX_NOTES_FRACTION * sizes[chosen][0] for name in others)
    return chosen, sheet_notices(path, "sheet", chosen, others, "note" if only_notes else "caution")
