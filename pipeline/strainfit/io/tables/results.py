"""A table of results with one row a specimen, under its author's headings."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from strainfit.core.arrays import BoolArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.io.formats.registry import errors_in
from strainfit.io.tables.columns import SpecimenColumns, find_column
from strainfit.io.tables.observations import observations
from strainfit.io.tables.table import Table, read_table
from strainfit.model.observation import Observation

WHOLE_TABLE = "all"
_MOST_LINES_NAMED = 30
_VERDICT = re.compile(r"((in)?valid(ity)?|(ex|in)cluded?|outlier|(un)?gültig)\??", re.IGNORECASE)


@dataclass(frozen=True)
class ResultsTable:
    groups: dict[str, list[Observation]]
    notices: list[Notice]


def read_results(
    source: Path | str | Table,
    by: str | None = None,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    modulus: float | None = None,
) -> ResultsTable:
    """The specimens of a table, in one group or in one for each value of the column `by`."""
    table = source if isinstance(source, Table) else read_table(source)
    if not table.rows:
        raise InputError("it has headings but no specimens.", "Add one row for each specimen.", table.path)
    grouping = find_column(table, by) if by else None
    with errors_in(table.path):
        quantities = SpecimenColumns(table, table.columns, units, columns, flags=True)
    rows = observations(quantities, modulus)
    _require_a_fit(quantities, rows)

    sheared = np.zeros(len(rows), dtype=bool)
    for column in quantities.offering("shear"):
        sheared |= np.nan_to_num(table.numbers(column)) != 0
    empty = np.array([not any(_amplitudes(row)) for row in rows]) & ~sheared
    lifeless = np.array([row.cycles is None for row in rows]) & ~sheared & ~empty & bool(quantities.offering("cycles"))
    notices = [
        *table.notices,
        *quantities.notices,
        *_lines_notice(table, sheared, "multiaxial_rows", "have a shear load, and are left out of these axial fits"),
        *_lines_notice(table, empty, "rows_without_amplitude", "give no amplitude, and are left out"),
        *_lines_notice(table, lifeless, "rows_without_life", "give no life, and count in the cyclic curve only"),
        *_unread_notice(quantities, by),
    ]
    names = table.texts(grouping) if grouping else [WHOLE_TABLE] * len(rows)
    groups = defaultdict(list)
    for name, row, line, left_out in zip(names, rows, table.lines, sheared | empty, strict=True):
        if left_out:
            continue
        if not name:
            raise InputError("it names no group.", "Fill the cell in.", table.path, f'line {line}, column "{by}"')
        groups[name].append(row)
    if not groups:
        raise InputError("no row is a purely axial test.", "For other tests use `strainfit multiaxial`.", table.path)
    return ResultsTable({name: _told_apart(members) for name, members in groups.items()}, notices)


def _amplitudes(row: Observation) -> tuple[float | None, ...]:
    return row.strain_amplitude, row.stress_amplitude, row.plastic_strain_amplitude


def _require_a_fit(quantities: SpecimenColumns, rows: list[Observation]) -> None:
    given = [any(column) for column in zip(*((row.cycles, *_amplitudes(row)) for row in rows), strict=True)]
    if sum(given) >= 2 and (given[0] or given[2]):
        return
    lacking = "life" if any(given[1:]) else "amplitude of strain or stress"
    headings = ", ".join(f'"{column.heading}"' for column in quantities.table.columns[:20])
    raise InputError(
        f"no column gives the {lacking}; there are {headings}.",
        "Head them strain_amplitude, stress_amplitude, plastic_strain_amplitude and cycles (or reversals), "
        "or say which is which, as in --column cycles=HEADING.",
        quantities.table.path,
        "the headings",
    )


def _told_apart(rows: list[Observation]) -> list[Observation]:
    """Warnings and figures name specimens, so no two may share a name."""
    counts, seen = Counter(row.specimen for row in rows), Counter[str]()
    apart = []
    for row in rows:
        seen[row.specimen] += 1
        name = row.specimen if counts[row.specimen] == 1 else f"{row.specimen} ({seen[row.specimen]})"
        apart.append(row.model_copy(update={"specimen": name}))
    return apart


def _lines_notice(table: Table, rows: BoolArray, code: str, fate: str) -> list[Notice]:
    lines = [str(line) for line, affected in zip(table.lines, rows, strict=True) if affected]
    more = f" and {len(lines) - _MOST_LINES_NAMED} more" if len(lines) > _MOST_LINES_NAMED else ""
    message = f"{table.path.name}: these lines {fate}: {', '.join(lines[:_MOST_LINES_NAMED])}{more}."
    return [Notice(code=code, message=message)] if lines else []


def _unread_notice(quantities: SpecimenColumns, by: str | None) -> list[Notice]:
    table = quantities.table
    unread = [column for column in quantities.unknown if not by or column != find_column(table, by)]
    headings = ", ".join(f'"{column.heading}"' for column in unread if any(table.texts(column)))
    message = f"{table.path.name}: these columns are not used: {headings}."
    if judging := [
        column for column in unread if _VERDICT.fullmatch(column.name) and len(set(table.texts(column))) > 1
    ]:
        message += f' Every row is fitted, whatever "{judging[0].heading}" says: remove those that should not count.'
    severity: Severity = "caution" if judging else "note"
    return [Notice(code="columns_not_used", message=message, severity=severity)] if headings else []
