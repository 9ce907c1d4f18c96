"""What an unknown column of a table could hold, by its unit and its values."""

import re
from collections.abc import Sequence

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_missing
from strainfit.io.headings.parsing import Column
from strainfit.io.headings.vocabulary import ELEMENTS
from strainfit.io.tables.counts import is_cycle_counter
from strainfit.io.tables.pooling import pooling_caution
from strainfit.io.tables.runouts import NO, YES, read_lives
from strainfit.io.tables.table import Table
from strainfit.io.units import quantity_of
from strainfit.model.observation import Observation

# The lives of a test series differ by at least this factor, while its other whole numbers seldom do.
MIN_LIFE_SPREAD = 5

_VALIDITY_HEADING = re.compile(r"((in)?valid(ity)?|(ex|in)cluded?|outlier|(un)?gültig)\??", re.IGNORECASE)


def unused_caution(table: Table, unused: Sequence[Column], rows: Sequence[Observation], is_grouped: bool) -> str:
    """Why the fit may be wrong without one of these columns. It is empty if none of them seems to matter."""
    sentences = [
        f'All rows are fitted, whatever "{column.heading}" says. Remove the rows that are not valid.'
        for column in unused
        if _VALIDITY_HEADING.fullmatch(column.name) and len(set(table.texts(column))) > 1
    ][:1]
    sentences.append("" if is_grouped else pooling_caution(table, unused))
    lives = np.array([row.cycles or np.nan for row in rows])
    if np.isnan(lives).all():
        sentences.append(column_advice(table, unused, ["cycles"]))
    elif not any(row.runout for row in rows):
        flags = (column for column in unused if not _VALIDITY_HEADING.fullmatch(column.name))
        sentences += [advice for column in flags if (advice := _runout_advice(table, column, lives))]
    return " ".join(filter(None, sentences))


def _runout_advice(table: Table, column: Column, lives: FloatArray) -> str:
    """For a column of yes and no, in which one answer stands only beside the longest lives."""
    cells = [cell.casefold() for cell in table.texts(column)]
    if not set(cells) <= {"", *YES, *NO}:
        return ""
    says_yes = np.array([cell in YES for cell in cells])
    for name, marked in (("runout", says_yes), ("failed", ~says_yes)):
        runouts, failures = (lives[rows & np.isfinite(lives)] for rows in (marked, ~marked))
        if 0 < len(runouts) < len(failures) and runouts.min() > failures.max():
            return (
                f'All tests are counted as failures, but "{column.heading}" marks the longest lives. If these are '
                f"runouts, add --column {name}={column.index + 1}."
            )
    return ""


def column_advice(table: Table, unknown: Sequence[Column], quantities: Sequence[str]) -> str:
    """A sentence for each of `quantities` that some columns could hold."""
    sentences = []
    for quantity in quantities:
        if found := [column for column in unknown if could_hold(table, column, quantity)]:
            names = " or ".join(f'"{column.heading}"' for column in found)
            flag = f"--column {quantity}={found[0].index + 1}"
            role = "life" if quantity == "cycles" else quantity.replace("_", " ")
            sentences.append(f"By unit and values, {names} could be the {role} ({flag}).")
    return " ".join(sentences)


def could_hold(table: Table, column: Column, quantity: str) -> bool:
    if all(map(is_missing, table.texts(column))) or (column.name in {*ELEMENTS, "N"} and quantity != "cycles"):
        return False
    kind = quantity.removesuffix("_amplitude")
    try:
        values = read_lives(table, column, lambda *_: None)[0] if kind == "cycles" else table.converted(column, kind)
    except InputError:
        return False
    values = values[np.isfinite(values)]
    if not len(values) or values.min() <= 0 or not np.ptp(values) or is_cycle_counter(table.texts(column)):
        return False
    is_life = values.max() >= MIN_LIFE_SPREAD * values.min() and values.min() >= 1
    if kind == "cycles":
        return bool(is_life) and quantity_of(column.unit or "cycles") in (None, "cycles")
    if kind == "stress":
        return bool(limits.MIN_STRESS < values.max() < limits.MAX_STRESS and (column.unit or not is_life))
    return bool(limits.MIN_STRAIN_AMPLITUDE < values.max() < limits.MAX_UNLABELLED_STRAIN)
