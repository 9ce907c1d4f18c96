"""The number formats, hidden rows, errors and uncalculated formulas of an xls sheet, through xlrd."""

import io
import re

import xlrd

from strainfit.io.formats.appearance import Appearance, number_format

# The record that names the author. The xlwt library stores an empty text as the result of every formula.
_WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None    "
# xlrd is slow, so it loads a sheet only if the file has a number format that matters, or one of these BIFF records.
_NOTABLE_RECORDS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rb"\x08\x02\x10\x00.{12}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]",  # ROW, hidden
        rb"\x05\x02\x08\x00.{7}\x01",  # BOOLERR, with an error
        rb"\x06\x00.{8}[\x02\x03].{5}\xff\xff",  # FORMULA, with an error or an empty text as its result
    )
]


def xls_appearance(packed: bytes, name: str) -> Appearance:
    found = Appearance()
    with xlrd.open_workbook(file_contents=packed, formatting_info=True, on_demand=True, logfile=io.StringIO()) as book:
        codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
        formats = [None if xf.is_style else number_format(codes.get(xf.format_key, "")) for xf in book.xf_list]
        if not any(formats) and not any(record.search(book.mem) for record in _NOTABLE_RECORDS):
            return found
        sheet, has_no_results = book.sheet_by_name(name), _WRITTEN_BY_XLWT in packed
        found.hidden_lines = sorted(row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_NUMBER and (shown := formats[sheet.cell_xf_index(row, column)]):
                    found.formats[column, shown].append(row + 1)
                elif kind == xlrd.XL_CELL_ERROR and xlrd.error_text_from_code[sheet.cell_value(row, column)] != "#N/A":
                    found.errors.append((row + 1, column))
                elif kind == xlrd.XL_CELL_TEXT and has_no_results and not sheet.cell_value(row, column):
                    found.formulas[row + 1, column] = "=…"
    return found
