"""Evaluating the file of a tensile test, for `strainfit tensile` and for a campaign."""

from pathlib import Path

import numpy as np

from strainfit.core.catalogue import tensile as codes
from strainfit.core.catalogue.records import AREA_UNUSED
from strainfit.core.errors import InputError
from strainfit.core.numbers import format_number
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings
from strainfit.reduction.tensile.evaluate import evaluate_tensile
from strainfit.reduction.tensile.measures import looks_true
from strainfit.reduction.tensile.model import Tensile

# The whole record is held in memory, so its length is limited.
MAX_SAMPLES = 5_000_000
# A judgement that separates two evaluations of a well-defined elastic line from a poor measurement of E.
MODULUS_TOLERANCE = 0.1


def evaluate_file(path: Path, reading: ReadingSettings, fracture_area: float | None = None) -> Tensile:
    """Every result comes from the curve. The header gives only the cross-sections, and a modulus to compare with."""
    source = open_machine_file(path, reading)
    blocks, samples = [], 0
    for block in source.blocks():
        missing = np.full(len(block.stress), np.nan)
        blocks.append([missing if values is None else values for values in (block.strain, block.stress, block.time)])
        if (samples := samples + len(missing)) > MAX_SAMPLES:
            cause = f"The record has more than {MAX_SAMPLES} samples, which is the limit for a tensile test."
            raise InputError(cause, "Export fewer samples. For a fatigue test, use `strainfit reduce`.", path)
    strain, stress, time = map(np.concatenate, zip(*blocks, strict=True))
    facts = source.facts
    try:
        tensile = evaluate_tensile(strain, stress, facts.get("area"), fracture_area or facts.get("fracture_area"))
    except InputError as error:
        raise error.in_file(path) from None
    notices, stated = [*source.notices, *tensile.warnings], facts.get("modulus")
    if tensile.reduction_of_area is not None:  # it needs the cross-section, even if the stress does not
        notices = [notice for notice in notices if notice.code != AREA_UNUSED.code]
    if tensile.modulus and stated and abs(tensile.modulus / stated - 1) > MODULUS_TOLERANCE:
        message = (
            f"The curve gives E = {format_number(tensile.modulus)} MPa, but the file states {format_number(stated)} "
            "MPa. The extensometer of a tensile test often measures E poorly. Use a separately measured modulus."
        )
        notices.append(codes.MODULUS_UNSURE.notice(message))
    if reading.true_measures is None and looks_true(strain, time):
        message = (
            "The strain was read as engineering strain, but it increases with time like true strain at a constant "
            "crosshead speed. If the file holds true stress and strain, Rm is too high. In that case give "
            "--true-measures, or set `true_measures` in this specimen's row of the specimen sheet."
        )
        notices.append(codes.TRUE_MEASURES_SUSPECTED.notice(message))
    return tensile.model_copy(update={"warnings": notices, "geometry": source.geometry})
