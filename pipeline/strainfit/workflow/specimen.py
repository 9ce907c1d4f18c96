"""Reducing the files of one specimen, and writing its table of cycles."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from strainfit.core.catalogue.records import NO_STRAIN
from strainfit.core.errors import InputError
from strainfit.core.models import most_severe_first
from strainfit.core.output import atomic
from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.specimen import reduce_specimen
from strainfit.reduction.table import CycleTable

_HEADINGS = {
    "cycle": "cycle",
    "time": "time (s)",
    "peak_stress": "peak_stress (MPa)",
    "valley_stress": "valley_stress (MPa)",
    "peak_strain": "peak_strain (mm/mm)",
    "valley_strain": "valley_strain (mm/mm)",
    "unloading_modulus": "unloading_modulus (MPa)",
    "loop_width": "loop_width (mm/mm)",
    "loop_energy": "loop_energy (MJ/m3)",
}
_ROWS_PER_BLOCK = 50_000


def reduce_files(
    paths: Sequence[Path | str],
    reading: ReadingSettings,
    reduction: ReductionSettings,
    modulus: float | None = None,
    strain_amplitude: float | None = None,
    life: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    keep_history: bool = True,
) -> ReducedSpecimen:
    """`progress` is called with the number of bytes read and the total number of bytes."""
    files = open_test(paths, reading)
    try:
        blocks = (lambda: files.blocks(progress)) if files.has_record else None
        reduced = reduce_specimen(blocks, files.peaks(), reduction, modulus, strain_amplitude, life, keep_history)
    except InputError as error:
        raise error.in_file(paths[0]) from None
    notices = list(files.notices)
    if reduced.summary.control == "load":  # a stress-life test needs no strain
        notices = [NO_STRAIN.notice(each.message, "note") if each.code == NO_STRAIN.code else each for each in notices]
    warnings = most_severe_first([*notices, *reduced.summary.warnings])
    summary = reduced.summary.model_copy(update={"warnings": warnings, "geometry": files.geometry})
    return replace(reduced, summary=summary)


def write_cycles(table: CycleTable, path: Path) -> None:
    """Write one row per cycle, as a CSV file that can be read again as a peak log. A missing value is left blank."""
    names = [name for name in _HEADINGS if getattr(table, name) is not None]
    line = ",".join("%d" if name == "cycle" else "%.10g" if name == "time" else "%.7g" for name in names) + "\n"
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(_HEADINGS[name] for name in names) + "\n")
        for start in range(0, len(table.cycle), _ROWS_PER_BLOCK):
            values = np.column_stack([getattr(table, name)[start : start + _ROWS_PER_BLOCK] for name in names])
            file.write((line * len(values) % tuple(values.ravel().tolist())).replace("nan", ""))
