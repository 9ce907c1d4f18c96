"""The number formats, hidden rows and uncalculated formulas of an xls sheet, through xlrd."""

import io

import xlrd

from strainfit.io.formats.appearance import Appearance, number_format

# The record that names the author. The xlwt library stores an empty text as the result of every formula.
_WRITTEN_BY_XLWT = b"\x5c\x00\x70\x00None    "


def xls_appearance(packed: bytes, name: str) -> Appearance:
    found = Appearance()
    with xlrd.open_workbook(file_contents=packed, formatting_info=True, on_demand=True, logfile=io.StringIO()) as book:
        codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
        formats = [number_format(codes.get(style.format_key, "")) for style in book.xf_list]
        sheet = book.sheet_by_name(name)
        found.hidden_lines = sorted(row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden)
        if any(shown and not style.is_style for shown, style in zip(formats, book.xf_list, strict=True)):
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_NUMBER and (shown := formats[sheet.cell_xf_index(row, column)]):
                        found.formats[column, shown].append(row + 1)
        has_no_results = _WRITTEN_BY_XLWT in packed
        for row in range(sheet.nrows):
            kinds = sheet.row_types(row)
            for column, kind in enumerate(kinds) if xlrd.XL_CELL_ERROR in kinds or xlrd.XL_CELL_TEXT in kinds else ():
                if kind == xlrd.XL_CELL_ERROR and xlrd.error_text_from_code[sheet.cell_value(row, column)] != "#N/A":
                    found.errors.append((row + 1, column))
                elif kind == xlrd.XL_CELL_TEXT and has_no_results and not sheet.cell_value(row, column):
                    found.formulas[row + 1, column] = "=…"
    return found
