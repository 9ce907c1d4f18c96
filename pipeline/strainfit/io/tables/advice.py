"""Which unknown column of a table could hold a missing quantity, by its unit and its values."""

from collections.abc import Sequence

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_missing
from strainfit.io.headings.parsing import Column
from strainfit.io.tables.counts import is_cycle_counter
from strainfit.io.tables.runouts import read_lives
from strainfit.io.tables.table import Table
from strainfit.io.units import quantity_of

# The lives of a test series differ by at least this factor, while its other whole numbers seldom do.
MIN_LIFE_SPREAD = 5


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
    if all(map(is_missing, table.texts(column))):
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
