"""Workbooks (xlsx, xlsm, xlsb, xls, ods), through calamine."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.appearance import Appearance
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.files import Progress, all_bytes, file_size
from strainfit.io.formats.grid import FormatOptions, Grid, find_sheet, sheet_notices
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.layout import find_layout
from strainfit.io.formats.ods import ods_appearance
from strainfit.io.formats.rows import Row, too_many_columns
from strainfit.io.formats.sheet_cells import SheetCells
from strainfit.io.formats.typed import decoding, typed_rows, typed_style
from strainfit.io.formats.workbook_size import check_cell_count, check_workbook_size
from strainfit.io.formats.xlsx import xlsx_appearance

# A sheet with more than this fraction of the chosen sheet's cells may be a second table, and not only notes.
MAX_NOTES_FRACTION = 0.25
_BATCH_ROWS = 50_000


@dataclass
class WorkbookGrid(Grid):
    content: list[list[object]]
    sheet: str

    def rows(self) -> Iterator[Row]:
        return typed_rows(self.content[self.layout.header_end :], self.layout.header_end + 1, self.style)

    def chunks(self, requests: Sequence[Request], progress: Progress | None = None) -> Iterator[Chunk]:
        """A batch of rows that hold only numbers is taken as it is. Others are read cell by cell, as text."""
        parser, width = self.parser(requests), len(self.layout.columns)
        for start in range(self.layout.header_end, len(self.content), _BATCH_ROWS):
            batch = self.content[start : start + _BATCH_ROWS]
            columns = list(zip(*batch, strict=True))
            wanted = [columns[request.column.index] for request in requests]
            if all(set(map(type, cells)) == {float} for cells in wanted) and self._is_plain(columns, width):
                yield Chunk([np.array(cells) for cells in wanted], start + 1)
            else:
                yield parser.parse(typed_rows(batch, start + 1, self.style))
        if progress:
            progress(size := file_size(self.path), size)

    @staticmethod
    def _is_plain(columns: list[tuple[object, ...]], width: int) -> bool:
        """Whether no row begins with text, as a total or a comment does, and no cell is beyond the headings."""
        first = next(cells for cells in columns if set(cells) != {""})
        return set(map(type, first)) == {float} and all(set(cells) == {""} for cells in columns[width:])


def open_workbook(path: Path, options: FormatOptions) -> Grid:
    packed = all_bytes(path, limits.WORKBOOK_BYTES)
    with decoding("workbook"):
        check_workbook_size(packed)
        book = CalamineWorkbook.from_filelike(io.BytesIO(packed))
        name, notices = _choose_sheet(book, options.sheet, path)
        loaded = _loaded(book, name)
        sheet = SheetCells([list(row) for row in loaded.to_python(skip_empty_area=False)], _appearance(packed, loaded))
    first = sheet.content[: limits.HEAD_LINES + limits.LINES_BELOW_HEAD]
    style = typed_style(first, options.decimal)
    head = list(typed_rows(first, 1, style))
    layout = sheet.apply(find_layout(head, options.expected, sheet.appearance.merges))
    if sheet.appearance.merges or sheet.appearance.formats:
        head = list(typed_rows(first, 1, style))
        layout = replace(layout, preamble=[row.cells for row in head if any(row.cells)][: len(layout.preamble)])
    sample = layout.data_rows(head)[: limits.HEAD_LINES]
    grid = WorkbookGrid(path, f'workbook, sheet "{name}"', layout, sample, style, sheet.content, name)
    grid.notices = notices + sheet.notices(path.name, layout)
    grid.merges, grid.formulas = sheet.merges_in_data(layout), sheet.appearance.formulas
    grid.errors = sheet.appearance.errors
    return grid


def _appearance(packed: bytes, sheet: CalamineSheet) -> Appearance:
    try:
        found = _read_appearance(packed, sheet)
    except Exception:  # The values have been read, so an unusual file gets a warning and not an error.
        found = Appearance(is_complete=False)
    ranges = sheet.merged_cell_ranges or []
    found.merges += [Merge(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in ranges]
    return found


def _read_appearance(packed: bytes, sheet: CalamineSheet) -> Appearance:
    if not packed.startswith(b"PK"):
        from strainfit.io.formats.xls import xls_appearance  # imports xlrd

        return xls_appearance(packed, sheet.name)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if "content.xml" in archive.namelist():
            return ods_appearance(archive, sheet.name, *(last + 1 for last in sheet.end or (0, 0)))
        if any(name.endswith("workbook.bin") for name in archive.namelist()):
            return Appearance(is_complete=False)
        return xlsx_appearance(archive, sheet.name)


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
