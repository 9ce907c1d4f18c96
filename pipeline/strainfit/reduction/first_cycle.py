"""The values of the first cycle, before the metal has hardened or softened."""

import numpy as np

from strainfit.core.numbers import finite
from strainfit.reduction.model import FirstCycle
from strainfit.reduction.table import CycleTable


def first_cycle(table: CycleTable, first_full_cycle: int, modulus: float | None) -> FirstCycle | None:
    """The first logged cycle from `first_full_cycle` on that has both a peak and a valley."""
    rows = np.flatnonzero((table.cycle >= first_full_cycle) & np.isfinite(table.stress_amplitude))
    if not len(rows):
        return None
    row = table.rows(rows[:1])
    names = ("peak_stress", "valley_stress", "stress_amplitude", "peak_strain", "valley_strain", "strain_amplitude")
    values = {name: column[0] for name in names if (column := getattr(row, name)) is not None}
    if modulus and "strain_amplitude" in values:
        values["plastic_strain_amplitude"] = values["strain_amplitude"] - values["stress_amplitude"] / modulus
    return FirstCycle(cycle=int(row.cycle[0]), **{name: finite(value) for name, value in values.items()})
