"""The specimen sheet: one row per specimen, with its files or its results."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from strainfit.campaign import descriptive_columns, manual_columns
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import Notice
from strainfit.core.numbers import finite
from strainfit.core.wording import suggestion
from strainfit.io.headings.meaning import STANDARD_NAMES, snake_case
from strainfit.io.headings.parsing import Column
from strainfit.io.tables import runouts
from strainfit.io.tables.observations import observations
from strainfit.io.tables.reader import TableReader
from strainfit.io.tables.table import Table, read_table
from strainfit.model.observation import Observation

_TEXTS = ("group", "test", "files", "sheet", "criterion", "exclude", "reason", "note", "tension", "true_measures")
_MEASURES = {
    **dict.fromkeys(("diameter", "width", "thickness", "gauge_length", "fracture_diameter"), "length"),
    **dict.fromkeys(("area", "fracture_area"), "area"),
}
REVIEWED = "reviewed"  # a mark that `strainfit review` sets. It changes no result.
HEADINGS = (*STANDARD_NAMES, *_TEXTS, *_MEASURES, *manual_columns.NAMES, *descriptive_columns.NAMES, REVIEWED)
_SYNONYMS = {
    "file": "files",
    "worksheet": "sheet",
    "sheets": "sheet",
    "excluded": "exclude",
    "notes": "note",
    "comment": "note",
}
# Columns such as strain_unit and stress_column, which set how one specimen's files are read.
_CHANNEL_SETTING = re.compile(r"(\w+)_(unit|column)")
_BLANK = frozenset({"", "-", "–", "—"})
_PRIVATE_PREFIX = "note_"


@dataclass(frozen=True)
class SheetRow:
    """`cells` holds the filled cells of the sheet's own columns, and `results` the test results in the row."""

    line: int
    name: str
    cells: dict[str, Any]
    units: dict[str, str]
    columns: dict[str, str]
    results: Observation


def read_sheet_table(path: Path) -> Table:
    return read_table(path, expected=HEADINGS)


def columns_by_key(table: Table) -> dict[str, Column]:
    """The columns of a sheet under their standard names, however the user has headed them."""
    own = _own_columns(table)
    others = [c for c in table.columns if c not in own.values() and not _key(c).startswith(_PRIVATE_PREFIX)]
    meanings = TableReader(table, columns=others).meanings
    by_index = {column.index: column for column in others}
    return {meaning.quantity: by_index[column.index] for column, meaning in reversed(meanings.items())} | own


def holds_numbers(key: str) -> bool:
    """Whether the column with this standard name holds a measured value."""
    endings = ("_amplitude", "_stress", "_strain", "temperature", "_rate", "modulus", "frequency")
    return key in _MEASURES or key.endswith(endings)


def read_sheet(path: Path) -> tuple[list[SheetRow], list[Notice]]:
    table = read_sheet_table(path)
    own = _own_columns(table)
    if "group" not in own:
        table.require_one_table()
    others = [c for c in table.columns if c not in own.values() and not _key(c).startswith(_PRIVATE_PREFIX)]
    reader = TableReader(table, columns=others)
    _refuse_unknown(reader)
    if not table.rows:
        return [], table.notices
    if not (named := reader.columns_of("specimen")):
        raise table.error("No column gives the names of the specimens.", 'Add a column named "specimen".')
    content = {key: _cells(reader, key, column) for key, column in own.items()}
    rows = []
    for index, (name, results) in enumerate(zip(table.stored_texts(named[0]), observations(reader), strict=True)):
        cells = {key: values[index] for key, values in content.items() if values[index] is not None}
        settings: dict[str, dict[str, str]] = {"unit": {}, "column": {}}
        for match in filter(None, map(_CHANNEL_SETTING.fullmatch, list(cells))):
            settings[match[2]][match[1]] = cells.pop(match[0])
        rows.append(SheetRow(table.lines[index], name, cells, settings["unit"], settings["column"], results))
    return rows, [*table.notices, *reader.notices]


def _key(column: Column) -> str:
    name = snake_case(column.name)
    return _SYNONYMS.get(name) or descriptive_columns.standard_name(name) or name


def _own_columns(table: Table) -> dict[str, Column]:
    own: dict[str, Column] = {}
    for column in table.columns:
        key = _key(column)
        if key in own:
            raise table.error(f'The column "{key}" occurs twice.', "Remove one of the two.")
        is_fixed = key in (*_TEXTS, *_MEASURES, *descriptive_columns.NAMES, REVIEWED)
        if is_fixed or _CHANNEL_SETTING.fullmatch(key) or manual_columns.is_manual(key):
            own[key] = column
    return own


def _refuse_unknown(reader: TableReader) -> None:
    """A mistyped "exlude" or "diamter" that was ignored would change the result."""
    own_use = f'To keep a column for your own use, begin its heading with "{_PRIVATE_PREFIX}".'
    errors = [
        InputError(
            "This heading is not known in a specimen sheet.", f"{suggestion(column.name, HEADINGS)} {own_use}"
        ).in_file(reader.table.path, f'column "{column.heading or column.index + 1}"')
        for column in (*reader.unknown, *reader.columns_of("shear"))
    ]
    raise_all(errors)


def _cells(reader: TableReader, key: str, column: Column) -> list[Any]:
    table = reader.table
    if key in descriptive_columns.NAMES:
        return descriptive_columns.read_cells(table, key, column)
    texts = table.texts(column) if key in ("note", "reason") else table.stored_texts(column)
    if manual_columns.holds_cycles(key):
        return manual_columns.read_cycles(reader, key, column)
    if key in _MEASURES:
        return [finite(value) for value in table.converted(column, _MEASURES[key])]
    if key != "exclude":
        return [None if text in _BLANK else text for text in texts]
    for row, text in enumerate(texts):
        if text.casefold() not in runouts.YES | runouts.NO | _BLANK:
            remedy = 'Write yes or leave it empty, and give the reason in the column "reason".'
            raise table.error(f'"{text}" is neither yes nor no.', remedy, column, row)
    return [True if text.casefold() in runouts.YES else None for text in texts]
