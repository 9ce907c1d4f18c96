"""Which rows of a table the specimen still carried load in."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.errors import InputError
from strainfit.reduction.criteria.series import running_median, stays_above
from strainfit.reduction.table import CycleTable

_NO_LOAD = 0.05
# The faces of a broken specimen may still rub or cling, so a little load is left after a sudden loss.
_REMNANT = 0.25


@dataclass(frozen=True)
class Ending:
    """The first `rows` rows carried load, up to cycle `last`. `first_unloaded` is the next cycle logged, if any."""

    rows: int
    last: int
    first_unloaded: int | None = None


def find_ending(table: CycleTable) -> Ending:
    """A broken specimen still carries compression, so the tensile peak decides wherever the test has one."""
    load, stress_range = table.peak_stress, table.peak_stress - table.valley_stress
    if not np.isfinite(load).any():
        raise InputError("No cycle has a peak stress.", "Check which column is read as the peak stress or load.")
    both = np.isfinite(stress_range)
    if both.any() and running_median(load[both]).max() < 0.2 * running_median(stress_range[both]).max():
        load = stress_range
    rows = np.flatnonzero(np.isfinite(load))
    load = load[rows]
    full = running_median(load).max()
    weak, gone = (max(stays_above(1.0 * (load < share * full), 0.6), 1) for share in (_REMNANT, _NO_LOAD))
    sudden = np.flatnonzero(load[weak:gone] < load[weak - 1 : gone - 1] / 2)
    loaded = weak + int(sudden[0]) if len(sudden) else gone
    last = int(rows[loaded - 1])
    # A last row without its valley was cut short, perhaps before its peak, and proves no fracture.
    if loaded == len(rows) or (loaded == len(rows) - 1 and not both[rows[-1]]):
        return Ending(last + 1, int(table.cycle[last]))
    return Ending(last + 1, int(table.cycle[last]), int(table.cycle[rows[loaded]]))
