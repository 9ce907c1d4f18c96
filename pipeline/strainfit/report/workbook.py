"""The tables as one workbook, in which numbers are numbers and text is never a formula or a link."""

import datetime
import io
from collections.abc import Sequence

from xlsxwriter import Workbook

from strainfit.report import sheets
from strainfit.report.sections.provenance import facts
from strainfit.report.sheets import Sheet, Value
from strainfit.results.model import CampaignResults

_TABLES = (
    sheets.recommended_sheet,
    sheets.comparison_sheet,
    sheets.constants_sheet,
    sheets.curves_sheet,
    sheets.specimens_sheet,
    sheets.tensile_sheet,
    sheets.warnings_sheet,
)
_MAX_COLUMN_WIDTH = 90  # characters
_UNDATED = datetime.datetime(2000, 1, 1)  # a fixed date, or the bytes would differ on every run


def workbook_bytes(results: CampaignResults) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _UNDATED})
        for sheet in (*(table(results) for table in _TABLES), _about(results)):
            if sheet.rows:
                _add(book, sheet)
    return content.getvalue()


def _about(results: CampaignResults) -> Sheet:
    provenance = results.provenance
    rows: list[Sequence[Value]] = [
        ["Title", results.config.report.title or results.title],
        ["Simulated", results.simulated],
        ["Units", "MPa, mm/mm, cycles, °C, 1/s and MJ/m³. The columns low and high are the 95 % confidence limits."],
        ["Flagged", "A flagged row is shaded, and must not be used for design."],
        *facts(provenance),
        *([f"SHA-256 of {file.path}", file.sha256] for file in provenance.inputs),
    ]
    return Sheet("Provenance", ["item", "value"], rows)


def _add(book: Workbook, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.title)
    head = book.add_format({"bold": True, "bg_color": "#EAF3F9", "bottom": 1})
    flag = book.add_format({"font_color": "#A83800", "bg_color": "#FDEEE6"})
    for column, name in enumerate(sheet.columns):
        page.write_string(0, column, name, head)
        longest = max(len(text) if isinstance(text := row[column], str) else 10 for row in sheet.rows)
        page.set_column(column, column, min(max(longest, len(name) + 2) + 1, _MAX_COLUMN_WIDTH))
    for line, row in enumerate(sheet.rows, start=1):
        look = flag if dict(zip(sheet.columns, row, strict=True)).get("flagged") else None
        for column, value in enumerate(row):
            if not (value and isinstance(value, str)):
                page.write(line, column, value, look)  # a blank, a boolean or a number
            elif value.startswith("<r>"):
                # XlsxWriter takes such a string for its own rich-text XML, and would not escape it.
                page.write_rich_string(line, column, value[:1], value[1:2], value[2:], *filter(None, [look]))
            else:
                page.write_string(line, column, value, look)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)
