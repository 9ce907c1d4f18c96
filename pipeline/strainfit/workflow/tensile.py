"""A tensile test from its file, for `strainfit tensile` and for a campaign's job."""

from pathlib import Path

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.io.records.channels import Block
from strainfit.io.records.source import open_source
from strainfit.io.settings import ReadingSettings
from strainfit.reduction.tensile.evaluate import evaluate_tensile
from strainfit.reduction.tensile.measures import looks_true
from strainfit.reduction.tensile.model import Tensile

MOST_SAMPLES = 5_000_000
_SAME_MODULUS = 0.1


def evaluate_file(path: Path, reading: ReadingSettings, fracture_area: float | None = None) -> Tensile:
    """Every result comes from the curve. The header gives only the sections, and a modulus to compare with."""
    source = open_source(path, reading)
    blocks, samples = [], 0
    for block in source.blocks():
        blocks.append(block)
        samples += len(block.stress)
        if samples > MOST_SAMPLES:
            cause = f"The record has more than {MOST_SAMPLES} samples, which is the limit for a tensile test."
            raise InputError(cause, "Export fewer samples. For a fatigue test, use `strainfit reduce`.", path)
    strain, stress, time = (_joined(blocks, channel) for channel in ("strain", "stress", "time"))
    facts = source.facts
    try:
        tensile = evaluate_tensile(strain, stress, facts.get("area"), fracture_area or facts.get("fracture_area"))
    except InputError as error:
        raise error.in_file(path) from None
    notices = [*source.notices, *tensile.warnings, *_against_header(tensile.modulus, facts.get("modulus"))]
    if reading.true_measures is None and looks_true(strain, time):
        message = (
            "The strain grows as the logarithm of a steady travel, as a true strain does, but it was read as an "
            "engineering one. If stress and strain are true ones, Rm is too high: give --true-measures "
            "(in a campaign, `true_measures` in this specimen's row of the sheet)."
        )
        notices.append(Notice(code="true_measures_suspected", message=message))
    return tensile.model_copy(update={"warnings": notices})


def _joined(blocks: list[Block], channel: str) -> FloatArray:
    """NaN throughout for a channel that the file lacks."""
    parts = [(getattr(block, channel), len(block.stress)) for block in blocks]
    return np.concatenate([np.full(length, np.nan) if values is None else values for values, length in parts])


def _against_header(modulus: float | None, stated: float | None) -> list[Notice]:
    if not modulus or not stated or abs(modulus / stated - 1) <= _SAME_MODULUS:
        return []
    message = (
        f"The curve gives E = {format_number(modulus)} MPa, but the file states {format_number(stated)} MPa. "
        "A tensile test's extensometer often measures E poorly."
    )
    return [Notice(code="modulus_unsure", message=message)]
