"""Specimen names that a spreadsheet may have changed, or that stand for more than one row."""

from collections.abc import Sequence
from pathlib import PurePath

from strainfit.core.catalogue import formats as codes
from strainfit.core.models import Notice
from strainfit.core.wording import short_list
from strainfit.io.formats.cells import NumberStyle, is_date
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.rows import Row
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column

_MAX_LISTED = 10


def name_notices(file: str, columns: Sequence[Column], rows: Sequence[Row], merges: Sequence[Merge]) -> list[Notice]:
    quantities = {column: meaning.quantity for column in columns if (meaning := meaning_of(column, "results"))}
    files = next((column for column in columns if column.name.casefold() in ("file", "files")), None)
    lines, notices = {row.line for row in rows}, []
    for column, quantity in quantities.items():
        where = f'{file}: In column "{column.heading}",'
        if quantity == "specimen" and (changed := _changed_names(column, files, rows)):
            message = (
                f"{where} a spreadsheet may have turned names into dates or numbers: "
                f"{short_list(changed, _MAX_LISTED)}. Format the column as text, and type the names again."
            )
            notices.append(codes.NAME_CHANGED.notice(message))
        spans = [
            m for m in merges if m.left == column.index and len(lines.intersection(range(m.top, m.bottom + 1)[:99])) > 1
        ]
        if quantity in ("specimen", "cycles") and spans:
            listed = short_list([f"{merge.top} to {merge.bottom}" for merge in spans], _MAX_LISTED)
            message = (
                f"{where} one merged cell covers lines {listed}. Each of these lines counts as a specimen with that "
                "value. If they are one specimen, keep only one line."
            )
            notices.append(codes.MERGED_SPECIMENS.notice(message))
    return notices


def _changed_names(column: Column, files: Column | None, rows: Sequence[Row]) -> list[str]:
    changed = []
    for row in rows:
        name = row.cell(column.index)
        stem = PurePath(row.cell(files.index)).name.partition(".")[0] if files else ""
        number = NumberStyle(".").read(name) if name.isdecimal() else None
        if stem != name and (is_date(name) or (number is not None and number == NumberStyle(".").read(stem))):
            changed.append(f'"{name}" on line {row.line}' + (f' (its file is named "{stem}")' if stem else ""))
    return changed
