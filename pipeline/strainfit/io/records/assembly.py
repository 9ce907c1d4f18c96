"""Scaled columns put together as a block of a record or as a peak log, in engineering measures."""

from collections.abc import Mapping

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.records.advice import TENSION_REMEDY, Remarks
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.plan import ReadingPlan

Values = Mapping[str, FloatArray]

# No test reaches this true strain, and the checks of plausibility refuse whatever comes near it.
_LARGEST_TRUE_STRAIN = 20.0


def _is_true(plan: ReadingPlan, quantity: str) -> bool:
    return any(channel.true_measure for key, channel in plan.channels.items() if key.endswith(quantity))


def _engineering(
    plan: ReadingPlan, stress: FloatArray, strain: FloatArray | None
) -> tuple[FloatArray, FloatArray | None]:
    if strain is not None and _is_true(plan, "strain"):
        strain = np.expm1(np.clip(strain, -_LARGEST_TRUE_STRAIN, _LARGEST_TRUE_STRAIN))
    if strain is not None and _is_true(plan, "stress"):
        stress = stress / np.where(strain > -1, 1 + strain, np.nan)
    return stress, strain


def make_block(plan: ReadingPlan, values: Values) -> Block:
    stress, strain = _engineering(plan, values["stress"], values.get("strain"))
    return Block(stress, strain, values.get("time"), values.get("cycle"))


def _extremes(plan: ReadingPlan, values: Values, quantity: str) -> tuple[FloatArray, FloatArray] | None:
    if (key := f"peak_{quantity}") in values:
        peak, valley = values[key], values[f"valley_{quantity}"]
        if np.sum(peak < valley) <= np.sum(peak > valley):
            return peak, valley
        if plan.channels[key].scale > 0:
            cause = f'The peaks in column "{plan.channels[key].column.heading}" are below the valleys.'
            raise InputError(cause, f"Check the headings. If tension is negative in this file, {TENSION_REMEDY}.")
        # Turned over, the machine's maximum is the valley.
        return valley, peak
    half = values.get(f"amplitude_{quantity}")
    if half is None and (whole := values.get(f"range_{quantity}")) is not None:
        half = whole / 2
    if half is None:
        return None
    mean = values.get(f"mean_{quantity}", 0.0)
    return mean + np.abs(half), mean - np.abs(half)


def make_peak_log(plan: ReadingPlan, values: Values, remarks: Remarks) -> PeakLog:
    stresses, strains = _extremes(plan, values, "stress"), _extremes(plan, values, "strain")
    assert stresses is not None
    peak_stress, peak_strain = _engineering(plan, stresses[0], strains[0] if strains else None)
    valley_stress, valley_strain = _engineering(plan, stresses[1], strains[1] if strains else None)
    if strains and not {"peak_strain", "mean_strain"} & values.keys():
        remarks.note("mean_strain_unknown", "the log holds no mean strain, which is taken as zero.")
    cycle = values.get("cycle")
    if cycle is None:
        cycle = np.arange(1.0, len(peak_stress) + 1)
        remarks.caution(
            "no_cycle_column",
            "no column counts the cycles, so each row is taken as one. If some were skipped, the lives are too short.",
        )
    return PeakLog(cycle, peak_stress, valley_stress, peak_strain, valley_strain, values.get("time"))
