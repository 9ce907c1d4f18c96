"""Finds the last cycle in which the specimen carried load."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.errors import InputError
from strainfit.reduction.criteria.series import running_median, stays_above
from strainfit.reduction.table import CycleTable

# Below this fraction of its highest load, a specimen is broken.
NO_LOAD = 0.05
# Fracture surfaces can rub or stick, so this fraction may remain if the load drops by this factor from row to row.
RESIDUAL_LOAD = 0.25
SUDDEN_FACTOR = 2.0
# The load must be that low in more than this fraction of the later rows, so that a pause is not taken for fracture.
MIN_UNLOADED_FRACTION = 0.6
# A peak below this fraction of the stress range is too small to judge, so the range is used as the load.
MIN_TENSILE_FRACTION = 0.2


@dataclass(frozen=True)
class Ending:
    """The first `rows` rows carried load, up to cycle `last_loaded`. `first_unloaded` is the next one, if logged."""

    rows: int
    last_loaded: int
    first_unloaded: int | None = None


def find_ending(table: CycleTable) -> Ending:
    """A broken specimen still carries compression, so the tensile peak decides if the test has one."""
    load, stress_range = table.peak_stress, table.peak_stress - table.valley_stress
    if not np.isfinite(load).any():
        raise InputError("No cycle has a peak stress.", "Check which column is read as the peak stress or load.")
    both = np.isfinite(stress_range)
    if (
        both.any()
        and running_median(load[both]).max() < MIN_TENSILE_FRACTION * running_median(stress_range[both]).max()
    ):
        load = stress_range
    rows = np.flatnonzero(np.isfinite(load))
    load, highest = load[rows], running_median(load[rows]).max()
    residual = max(stays_above(1.0 * (load < RESIDUAL_LOAD * highest), MIN_UNLOADED_FRACTION), 1)
    unloaded = max(stays_above(1.0 * (load < NO_LOAD * highest), MIN_UNLOADED_FRACTION), 1)
    sudden = np.flatnonzero(load[residual:unloaded] < load[residual - 1 : unloaded - 1] / SUDDEN_FACTOR)
    loaded = residual + int(sudden[0]) if len(sudden) else unloaded
    last = int(rows[loaded - 1])
    # A last row without its valley is incomplete. It may have ended before its peak, so it does not show fracture.
    intact = loaded == len(rows) or (loaded == len(rows) - 1 and not both[rows[-1]])
    return Ending(last + 1, int(table.cycle[last]), None if intact else int(table.cycle[rows[loaded]]))
