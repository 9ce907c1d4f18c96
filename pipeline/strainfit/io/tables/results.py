"""A table of axial test results, with one row per specimen."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from strainfit.core.catalogue import tables as codes
from strainfit.core.catalogue.campaign import GROUP_NOT_STATED
from strainfit.core.catalogue.formats import STACKED_TABLES
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats.registry import errors_in
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.meaning import Match
from strainfit.io.tables.advice import column_advice, unused_caution
from strainfit.io.tables.observations import observations
from strainfit.io.tables.pooling import filled_labels
from strainfit.io.tables.reader import TableReader
from strainfit.io.tables.table import Table, as_table
from strainfit.model.observation import Observation

WHOLE_TABLE = "all"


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
    fill_groups: bool = False,
) -> ResultsTable:
    """The specimens of a table, in one group, or in one group for each value of the column `by`.

    Tables that stand below each other in one file are groups too, with their titles as names. With `fill_groups`,
    an empty cell in the column `by` gives a warning and not an error.
    """
    table = as_table(source, may_be_several=True)
    grouping = table.column(by) if by else None
    # A column such as "Deformation (%)" or "Segment" that names the groups is not a result.
    meaning = meaning_of(grouping, "results") if grouping else None
    is_label = meaning and meaning.match == Match.AMBIGUOUS
    read = [column for column in table.columns if not (is_label and column == grouping)]
    with errors_in(table.path):
        reader = TableReader(table, columns=read, units=units, named=columns, has_flags=True)
    rows = observations(reader, modulus)
    _require_two_quantities(reader, rows)

    sheared = np.zeros(len(rows), dtype=bool)
    for column in reader.columns_of("shear"):
        sheared |= np.nan_to_num(table.numbers(column)) != 0
    empty = np.array([not any(_amplitudes(row)) for row in rows]) & ~sheared
    no_life = np.array([row.cycles is None for row in rows]) & ~sheared & ~empty & bool(reader.columns_of("cycles"))
    reader.notices += [
        warning.notice(f"{table.path.name}: these lines {outcome}: {table.lines_text(affected)}.")
        for warning, affected, outcome in (
            (codes.MULTIAXIAL_ROWS, sheared, "have a shear load, and are left out of the axial fits"),
            (codes.ROWS_WITHOUT_AMPLITUDE, empty, "give no amplitude, and are left out"),
            (codes.ROWS_WITHOUT_LIFE, no_life, "give no life, and are left out of the curves of life"),
        )
        if affected.any()
    ]
    unused = [column for column in reader.unknown if column != grouping]
    reader.warn_unused(unused, unused_caution(table, unused, rows, is_grouped=bool(grouping or table.titles)))

    names = table.stored_texts(grouping) if grouping else [WHOLE_TABLE] * len(rows)
    if grouping and fill_groups and (gaps := np.array([not name for name in names]) & ~(sheared | empty)).any():
        names, outcome = filled_labels(names)
        message = (
            f'{table.path.name}: these lines have no "{grouping.heading}", and {outcome}: {table.lines_text(gaps)}.'
        )
        reader.notices.append(GROUP_NOT_STATED.notice(f"{message} Check their group in the specimen sheet."))
    if table.titles:
        names = _with_titles(table, names, is_grouped=bool(grouping))
        message = (
            f"{table.path.name}: The file holds several tables, and each is fitted separately: {table.title_list()}. "
            "To fit them together, delete the titles between them."
        )
        reader.notices.append(STACKED_TABLES.notice(message))
    groups = defaultdict(list)
    for index in np.flatnonzero(~(sheared | empty)):
        if not names[index]:
            remedy = "Fill in the cell. A merged cell that is saved as CSV keeps its value only in its first row."
            raise table.error("The specimen has no group.", remedy, grouping, index)
        groups[names[index]].append(rows[index])
    if not groups:
        raise InputError("No row is a purely axial test.", "For other tests, use `strainfit multiaxial`.", table.path)
    notices = [*table.notices, *reader.notices]
    return ResultsTable({name: _with_unique_names(members) for name, members in groups.items()}, notices)


def _with_titles(table: Table, names: list[str], is_grouped: bool) -> list[str]:
    """The group of each row. The user's groups keep their names if none of them occurs in two tables."""
    titles = [table.titles[line] for line in table.lines]
    if not is_grouped:
        return titles
    pairs = list(zip(titles, names, strict=True))
    return names if len(set(pairs)) == len(set(names)) else [name and f"{title}: {name}" for title, name in pairs]


def _amplitudes(row: Observation) -> tuple[float | None, ...]:
    return row.strain_amplitude, row.stress_amplitude, row.plastic_strain_amplitude


def _require_two_quantities(reader: TableReader, rows: list[Observation]) -> None:
    """A fit needs the life and an amplitude, or the stress and a strain."""
    life, strain, stress, plastic = map(any, zip(*((row.cycles, *_amplitudes(row)) for row in rows), strict=True))
    if life + strain + stress + plastic < 2 or not (life or stress):
        missing = "life" if strain or stress or plastic else "strain amplitude or the stress amplitude"
        table, known = reader.table, {"cycles": life, "strain_amplitude": strain, "stress_amplitude": stress}
        advice = column_advice(
            table, reader.unknown, [quantity for quantity, is_known in known.items() if not is_known]
        )
        if reader.columns_of("max_stress") and not stress:
            advice = f"A maximum stress gives the amplitude only together with a column `stress_ratio`. {advice}"
        headings = ", ".join(f'"{column.heading}"' for column in table.columns[:20])
        raise table.error(
            f"No column gives the {missing}. The columns are {headings}.",
            f"{advice} Name the columns strain_amplitude, stress_amplitude, plastic_strain_amplitude and cycles (or "
            "reversals), or select them by heading or position, as in --column cycles=HEADING.".lstrip(),
        )


def _with_unique_names(rows: list[Observation]) -> list[Observation]:
    """Warnings and figures identify specimens by name, so a repeated name gets a number."""
    counts, seen = Counter(row.specimen for row in rows), Counter[str]()
    renamed = []
    for row in rows:
        seen[row.specimen] += 1
        name = row.specimen if counts[row.specimen] == 1 else f"{row.specimen} ({seen[row.specimen]})"
        renamed.append(row.model_copy(update={"specimen": name}))
    return renamed
