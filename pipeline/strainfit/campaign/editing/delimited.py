"""Changing cells of a CSV file. The other cells keep their characters, including their quotes and spaces."""

import re
from pathlib import Path

from strainfit.campaign.editing.rows import Cells, RowChanges
from strainfit.campaign.editing.text import EditableText
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_number
from strainfit.io.formats.dialect import SPACES, Dialect

_FORMULA_SIGNS = ("=", "+", "-", "@")


def edited_delimited(path: Path, content: bytes, dialect: Dialect, changes: RowChanges) -> bytes:
    if dialect.separator == SPACES:
        cause = "The columns are separated by spaces, so a cell cannot be empty."
        raise InputError(cause, "Save the sheet as CSV or xlsx to edit it here.", path)
    source = EditableText.of(path, content)
    lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", source.text)
    widens = any(index >= dialect.width for cells in changes.changed.values() for index in cells)
    parts, start = [], 0
    for row in dialect.rows(line.rstrip("\r\n") for line in lines):
        whole, start = "".join(lines[start : row.line]), row.line
        text = whole.rstrip("\r\n")
        ending = whole[len(text) :]
        if row.line in changes.changed or (widens and row.line in changes.table_lines):
            text = _with_cells(text, changes.changed.get(row.line, {}), changes.width, dialect.separator)
        rows = [] if row.line in changes.removed else [text]
        if row.line == changes.last:
            rows += [_with_cells("", cells, changes.width, dialect.separator) for cells in changes.added]
        parts.append(source.line_end.join(rows) + ending if rows else "")
    return source.encode("".join(parts))


def _with_cells(row: str, changed: Cells, width: int, separator: str) -> str:
    mark = re.escape(separator)
    cells = re.findall(rf'( *"(?:[^"]|"")*"[^{mark}]*|[^{mark}]*){mark}', row + separator)
    cells += [""] * (width - len(cells))
    for index, text in changed.items():
        cells[index] = _cell(text, separator)
    return separator.join(cells)


def _cell(text: str, separator: str) -> str:
    if text.startswith(_FORMULA_SIGNS) and not is_number(text):
        text = f" {text}"  # A spreadsheet then shows it as text, and the reader removes the space again.
    needs_quotes = text.startswith(" ") or any(sign in text for sign in (separator, '"'))
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text
