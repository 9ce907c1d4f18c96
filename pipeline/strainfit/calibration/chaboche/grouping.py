"""Decides whether the files of a Chaboche fit are one specimen, or stabilised loops of different tests."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from strainfit.calibration.chaboche.measurements import Measurements
from strainfit.calibration.chaboche.selection import MIN_AMPLITUDE_RATIO, select_measurements
from strainfit.core.catalogue.chaboche import CHABOCHE_SEPARATE_LOOPS
from strainfit.core.catalogue.records import CYCLE_FROM_NAME, FILE_ORDER
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.physical_limits import MAX_MODULUS
from strainfit.reduction.model import ReducedSpecimen

Reduce = Callable[[Sequence[Path]], ReducedSpecimen]


def group_files(
    files: Sequence[Path], separate: bool, reduce: Reduce
) -> tuple[dict[str, ReducedSpecimen], list[Notice]]:
    """The reduced specimens by name, and a note if the files were separated without being asked."""
    if separate:
        return {str(file): reduce([file]) for file in files}, []
    joined = reduce(files)
    warnings = joined.summary.warnings
    unordered = FILE_ORDER.is_in(warnings)
    if len(files) > 1 and (unordered or CYCLE_FROM_NAME.is_in(warnings)) and (alone := _stabilised(files, reduce)):
        ranges = [np.ptp(each.loops[0].strain) for each in alone.values()]
        # Numbered loops of one amplitude show the hardening of one test.
        if unordered or min(ranges) < MIN_AMPLITUDE_RATIO * max(ranges):
            message = f"Each of the {len(files)} files holds a stabilised loop, and is fitted as a separate specimen."
            return alone, [CHABOCHE_SEPARATE_LOOPS.notice(message)]
    remedy = "If each file is a test of its own, add --separate."
    warnings = [
        each.model_copy(update={"message": f"{each.message} {remedy}"}) if each.code == FILE_ORDER.code else each
        for each in warnings
    ]
    return {files[0].name: replace(joined, summary=joined.summary.model_copy(update={"warnings": warnings}))}, []


def _stabilised(files: Sequence[Path], reduce: Reduce) -> dict[str, ReducedSpecimen] | None:
    """Each file on its own, unless one is a peak log or shows hardening. An elastic loop shows nothing."""
    alone = {}
    for file in files:
        try:
            alone[str(file)] = reduced = reduce([file])
        except InputError:
            return None
        found = select_measurements(file.name, reduced, reduced.summary.modulus or MAX_MODULUS)
        if not reduced.loops or (isinstance(found, Measurements) and not found.stabilised):
            return None
    return alone
