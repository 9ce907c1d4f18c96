"""The worksheets of a workbook, where each may hold a specimen or a part of its test."""

import io
from fnmatch import fnmatchcase
from pathlib import Path

from strainfit.io.formats import limits
from strainfit.io.formats.files import all_bytes
from strainfit.io.formats.registry import errors_in, format_of
from strainfit.io.formats.typed import decoding
from strainfit.io.formats.workbook_size import check_workbook_size

SEPARATOR = "|"


def worksheets(path: Path) -> dict[str, bool]:
    """The names of the worksheets, and whether each is visible. A file that is not a workbook has none."""
    if format_of(path) != "workbook":
        return {}
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum  # slow to import

    packed = all_bytes(path, limits.WORKBOOK_BYTES)
    with errors_in(path), decoding("workbook"):
        check_workbook_size(packed)
        found = CalamineWorkbook.from_filelike(io.BytesIO(packed)).sheets_metadata
    return {s.name: s.visible == SheetVisibleEnum.Visible for s in found if s.typ == SheetTypeEnum.WorkSheet}


def select_sheets(path: Path, wanted: str) -> dict[str, list[str]] | None:
    """The sheets that match each name or pattern in "S1 peaks | S1 cycle *". None if `wanted` is one plain name."""
    if not set(wanted) & {SEPARATOR, "*", "?"} or not (names := worksheets(path)):
        return None
    folded = {name: name.strip().casefold() for name in names}
    if wanted.strip().casefold() in folded.values():
        return None
    parts = filter(None, map(str.strip, wanted.split(SEPARATOR)))
    return {part: [name for name in names if fnmatchcase(folded[name], part.casefold())] for part in parts} or None
