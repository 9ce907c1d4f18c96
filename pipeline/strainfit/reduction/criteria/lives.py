"""A specimen's life under each criterion."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.reduction.criteria.registry import criterion
from strainfit.reduction.model import Control, Life
from strainfit.reduction.table import CycleTable


@dataclass(frozen=True)
class Lives:
    """`ratio_trend` is the stable trend of peak / |valley| for each row of the table, where there is one."""

    lives: dict[str, Life]
    ratio_trend: FloatArray | None
    notices: list[Notice]


def find_lives(table: CycleTable, criteria: Sequence[str], control: Control = "strain") -> Lives:
    loaded = (table.peak_stress > 0.1 * np.nanmedian(table.peak_stress)) & np.isfinite(table.valley_stress)
    cycle, peak = table.cycle[loaded], table.peak_stress[loaded]
    ratio = peak / np.maximum(np.abs(table.valley_stress[loaded]), 1e-9)
    middle = slice(len(cycle) // 4, len(cycle) // 2 + 1)
    lives = {}
    for name in criteria:
        signal = peak if name.startswith("load_drop") else ratio
        share = (criterion(name).percent or 0.3) / 100
        last = np.flatnonzero(signal >= (1 - share) * np.median(signal[middle]))[-1]
        if name != "fracture" and last < len(cycle) - 1:
            lives[name] = Life(cycles=int(cycle[last + 1]), status="detected")
        elif loaded[-1]:
            lives[name] = Life(cycles=int(cycle[-1]), status="runout")
        else:
            lives[name] = Life(cycles=int(cycle[-1]), status="detected" if name == "fracture" else "at_fracture")
    return Lives(lives, np.full(len(table.cycle), np.median(ratio[middle])), [])
