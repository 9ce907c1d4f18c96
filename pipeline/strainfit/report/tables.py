"""specimens.csv, constants.csv and the workbook. The same results give the same bytes."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from strainfit.core.output import write_file
from strainfit.report.sheets import Sheet, Value, constants_sheet, specimens_sheet
from strainfit.report.workbook import workbook_bytes
from strainfit.results.model import CampaignResults

WORKBOOK_FILE = "tables.xlsx"

_FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)(\s*[=+@-]|[\t\r\n])")  # A signed number is not a formula.


def write_tables(results: CampaignResults, folder: Path) -> None:
    write_file(folder / "specimens.csv", _csv_bytes(specimens_sheet(results)))
    write_file(folder / "constants.csv", _csv_bytes(constants_sheet(results)))
    write_file(folder / WORKBOOK_FILE, workbook_bytes(results))


def _csv_bytes(sheet: Sheet) -> bytes:
    text = io.StringIO()
    rows: list[Sequence[Value]] = [sheet.columns, *sheet.rows]
    csv.writer(text).writerows([_field(value) for value in row] for row in rows)
    # A spreadsheet program needs the byte-order mark to read accents. ASCII gets none, for the sake of other programs.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _field(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        # The apostrophe keeps a spreadsheet program from running the text as a formula.
        return f"'{value}" if _FORMULA.match(value) else value
    return f"{value:.12g}"
