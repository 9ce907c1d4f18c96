"""Small workbooks in each format. "<" is a cell merged with its left neighbour, and "^" with the one above."""

import html
import re
from typing import NamedTuple

import openpyxl
import xlwt

from tests.io.records.writers import write_ods


class Shown(NamedTuple):
    value: float
    code: str = "0.000%"


def merges_of(rows):
    """(top, bottom, left, right) of each range, counted from 0."""
    found = []
    for top, row in enumerate(rows):
        for left in (at for at, cell in enumerate(row) if cell not in ("<", "^")):
            right, bottom = left, top
            while row[right + 1 : right + 2] == ["<"]:
                right += 1
            while bottom + 1 < len(rows) and rows[bottom + 1][left : left + 1] == ["^"]:
                bottom += 1
            found += [(top, bottom, left, right)] * ((top, left) != (bottom, right))
    return found


def cells_of(rows):
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell not in ("<", "^", ""):
                yield line, column, *(cell if isinstance(cell, Shown) else (cell, None))


def as_xlsx(path, rows, hidden=()):
    book = openpyxl.Workbook()
    for line, column, value, code in cells_of(rows):
        cell = book.active.cell(line + 1, column + 1, value)
        cell.number_format = code or cell.number_format
    for top, bottom, left, right in merges_of(rows):
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for line in hidden:
        book.active.row_dimensions[line].hidden = True
    book.save(path)
    return path


def as_xls(path, rows, hidden=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Test", cell_overwrite_ok=True)
    for merge in merges_of(rows):
        sheet.merge(*merge)
    for line, column, value, code in cells_of(rows):
        value = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
        sheet.write(line, column, value, xlwt.easyxf(num_format_str=code))
    for line in hidden:
        sheet.row(line - 1).hidden = True
    book.save(path)
    return path


def as_ods(path, rows, hidden=()):
    cells = [["<table:covered-table-cell/>"] * max(len(row), 1) for row in rows]
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, bottom, left, right in merges_of(rows)}
    for line, column, value, code in cells_of(rows):
        down, across = spans.get((line, column), (1, 1))
        is_per_cent = code and code.endswith("0%")
        kind = f'office:value-type="{"percentage" if is_per_cent else "float"}" office:value="{value}"'
        text = html.escape(re.sub(r"[0#][0#.,]*", str(value), code).replace('"', "")) if code else value
        if isinstance(value, str):
            kind = f'table:formula="of:{value}"' if value[0] == "=" else 'office:value-type="string"'
        span = f'table:number-rows-spanned="{down}" table:number-columns-spanned="{across}"'
        cells[line][column] = f"<table:table-cell {kind} {span}><text:p>{text}</text:p></table:table-cell>"
    marks = [' table:visibility="collapse"' * (line + 1 in hidden) for line in range(len(rows))]
    lines = (f"<table:table-row{mark}>{''.join(row)}</table:table-row>" for mark, row in zip(marks, cells, strict=True))
    return write_ods(path, "".join(lines))


def as_csv(path, rows):
    """As a spreadsheet saves it: a merged cell leaves its value in the first of its cells."""
    lines = (";".join("" if cell in ("<", "^") else str(cell) for cell in row) for row in rows)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


WORKBOOKS = [as_xlsx, as_xls, as_ods]
