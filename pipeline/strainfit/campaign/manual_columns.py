"""The columns of the specimen sheet that change the lives of a record."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from strainfit.campaign.model import Specimen
from strainfit.core.errors import InputError
from strainfit.core.wording import suggestion
from strainfit.io.headings.meaning import snake_case
from strainfit.io.headings.parsing import Column
from strainfit.io.tables import runouts
from strainfit.io.tables.counts import cycles_per_count, read_counts
from strainfit.io.tables.reader import TableReader
from strainfit.model.manual import ManualLife
from strainfit.model.settings.reduction import LOAD_CONTROL_CRITERION

LIFE, FRACTURE = NAMES = ("life_by_hand", "fracture_by_hand")
# Each is followed by the name of a criterion, as in life_by_hand_onset and reason_onset.
LIFE_PREFIX, REASON_PREFIX = "life_by_hand_", "reason_"


def holds_cycles(key: str) -> bool:
    return key in NAMES or key.startswith(LIFE_PREFIX)


def is_manual(key: str) -> bool:
    return holds_cycles(key) or key.startswith(REASON_PREFIX)


def read_cycles(reader: TableReader, key: str, column: Column) -> list[Any]:
    """The cells of a column for which `holds_cycles` is true. An empty cell gives None."""
    table, warn = reader.table, partial(reader.warn, column)
    texts, scale = table.texts(column), cycles_per_count(table, column)
    flags = [key == FRACTURE and text.casefold() in runouts.YES | runouts.NO for text in texts]
    if key in NAMES:
        counts = read_counts(table, column, ["" if flag else t for t, flag in zip(texts, flags, strict=True)], warn)
        lower_bounds = np.zeros(len(texts), dtype=bool)
    else:
        counts, lower_bounds = runouts.read_lives(table, column, warn)
    cells: list[Any] = []
    for row, count in enumerate(counts):
        if np.isnan(count):
            cells.append("end" if flags[row] and texts[row].casefold() in runouts.YES else None)
            continue
        if not 0 < count < np.inf:
            raise table.error(f'The value of "{key}" is not positive.', "Correct it, or leave it empty.", column, row)
        if count % 1:
            raise table.error(f'"{texts[row]}" is not a whole number of cycles.', "Round it.", column, row)
        cycles = int(np.ceil(scale * count))
        cells.append(cycles if key in NAMES else ManualLife(cycles=cycles, runout=bool(lower_bounds[row])))
    return cells


def manual_fields(name: str, cells: Mapping[str, Any], runout: bool) -> dict[str, object]:
    """The fields of `Specimen` that come from these columns."""
    lives = {}
    for key in filter(holds_cycles, cells):
        criterion = key.removeprefix(LIFE_PREFIX)
        reason = cells.get(REASON_PREFIX + criterion, cells.get("reason"))
        if reason is None and key != FRACTURE:
            columns = '"reason"' if key == LIFE else f'"reason" or "{REASON_PREFIX}{criterion}"'
            cause = f'Specimen "{name}" has a manually entered life, but no reason is given.'
            raise InputError(cause, f"Fill in the column {columns}, which the report shows.", field="reason")
        if key not in NAMES:
            lives[criterion] = cells[key].model_copy(update={"reason": reason})
    if runout and FRACTURE in cells:
        raise InputError(f'Specimen "{name}" is marked both as a runout and as broken.', "Clear one of the two cells.")
    return {"lives_by_hand": lives, **{key: cells[key] for key in NAMES if key in cells}}


def with_known_criteria(specimen: Specimen, criteria: Sequence[str]) -> Specimen:
    """Spells the criteria of the manual lives as the config does. Headings lose the point of asymmetry_0.5."""
    known = {snake_case(name): name for name in (*criteria, LOAD_CONTROL_CRITERION)}
    for key in specimen.lives_by_hand:
        if key not in known:
            raise InputError(
                f'The column "{LIFE_PREFIX}{key}" gives a life under "{key}", which is not a criterion of the config.',
                f"{suggestion(key, list(known.values()))} To use another criterion, add it to `reduction.criteria`.",
            )
    lives = {known[key]: life for key, life in specimen.lives_by_hand.items()}
    return specimen.model_copy(update={"lives_by_hand": lives})
