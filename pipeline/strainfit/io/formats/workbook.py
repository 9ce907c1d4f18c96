"""Workbooks (xlsx, xlsm, xlsb, xls, ods), through calamine."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.cells import NumberStyle, find_style
from strainfit.io.formats.files import all_bytes
from strainfit.io.formats.grid import SHEET_REMEDY, Grid, Options
from strainfit.io.formats.layout import find_layout
from strainfit.io.formats.rows import Row, too_many_columns
from strainfit.io.formats.typed import as_text, decoding
from strainfit.io.formats.workbook_size import refuse_oversized, too_wide_a_span


@dataclass
class WorkbookGrid(Grid):
    content: list[Sequence[object]]

    def rows(self) -> Iterator[Row]:
        return _as_rows(self.content[self.layout.header_end :], self.layout.header_end + 1, self.style)


def _as_rows(content: Sequence[Sequence[object]], first_line: int, style: NumberStyle) -> Iterator[Row]:
    for line, values in enumerate(content, first_line):
        yield Row(line, [as_text(value, style) for value in values])


def open_workbook(path: Path, options: Options) -> Grid:
    packed = all_bytes(path, limits.WORKBOOK_BYTES)
    with decoding("workbook"):
        refuse_oversized(packed)
        book = CalamineWorkbook.from_filelike(io.BytesIO(packed))
        name, notices = _choose_sheet(book, options.sheet, path)
        content: list[Sequence[object]] = list(_loaded(book, name).to_python(skip_empty_area=False))
    first = content[: limits.HEAD_LINES]
    texts = (value for values in first for value in values if isinstance(value, str))
    # Cells that are numbers are written in the style of those stored as text, so that one rule reads both.
    style = NumberStyle(find_style(texts, options.decimal, ".").decimal, usual=".", typed=True)
    head = list(_as_rows(first, 1, style))
    layout = find_layout(head, options.expected)
    sample = layout.data_rows(head)
    return WorkbookGrid(path, f'workbook, sheet "{name}"', layout, sample, style, content, notices=notices)


def _loaded(book: CalamineWorkbook, name: str) -> CalamineSheet:
    sheet = book.get_sheet_by_name(name)
    rows, columns = (last + 1 for last in sheet.end or (0, 0))
    if rows * columns > limits.WORKBOOK_CELLS:
        raise too_wide_a_span()
    if columns > limits.COLUMNS:
        raise too_many_columns(f'sheet "{name}"')
    return sheet


def _fullness(sheet: CalamineSheet) -> tuple[int, int]:
    cells = [value for values in sheet.to_python(nrows=limits.HEAD_LINES) for value in values if value != ""]
    return len(cells), sheet.height


def _choose_sheet(book: CalamineWorkbook, wanted: str | None, path: Path) -> tuple[str, list[Notice]]:
    """The sheet that was named, or else the fullest: the others are mostly notes."""
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is not None:
        for sheet in sheets:
            if sheet.name.strip().casefold() == wanted.strip().casefold():
                return sheet.name, []
        raise InputError(f'There is no sheet "{wanted}".', f"Its sheets are: {', '.join(s.name for s in sheets)}.")
    names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if len(names) == 1:
        return names[0], []
    sizes = {name: _fullness(_loaded(book, name)) for name in names}
    chosen = max(names, key=lambda name: sizes[name])
    others = [name for name in names if name != chosen and sizes[name][0]]
    if not others:
        return chosen, []
    rival = any(4 * sizes[name][0] > sizes[chosen][0] for name in others)
    message = f'{path.name}: the fullest sheet, "{chosen}", was read, and not {", ".join(others)}. {SHEET_REMEDY}'
    return chosen, [Notice(code="sheet_chosen", message=message, severity="caution" if rival else "note")]
