"""Combining scaled columns into a block of a record or into a peak log, as engineering stress and strain."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.messages import TENSION_REMEDY, FileWarnings, column_remedy
from strainfit.io.records.plan import ReadingPlan

ChannelValues = dict[str, FloatArray]

# Clipping at this true strain prevents an overflow. The data checks report strains far below it.
_MAX_TRUE_STRAIN = 20.0


def _is_true(plan: ReadingPlan, quantity: str) -> bool:
    return any(channel.true_measure for key, channel in plan.channels.items() if key.endswith(quantity))


def _engineering(
    plan: ReadingPlan, stress: FloatArray, strain: FloatArray | None
) -> tuple[FloatArray, FloatArray | None]:
    """ε = exp(ε_true) − 1 and σ = σ_true / (1 + ε), for each channel that is logged as a true value."""
    if strain is not None and _is_true(plan, "strain"):
        strain = np.expm1(np.clip(strain, -_MAX_TRUE_STRAIN, _MAX_TRUE_STRAIN))
    if strain is not None and _is_true(plan, "stress"):
        stress = stress / np.where(strain > -1, 1 + strain, np.nan)
    return stress, strain


def make_block(plan: ReadingPlan, values: ChannelValues) -> Block:
    stress, strain = _engineering(plan, values["stress"], values.get("strain"))
    return Block(stress, strain, values.get("time"), values.get("cycle"), values.get("travel"))


def _extremes(plan: ReadingPlan, values: ChannelValues, quantity: str) -> tuple[FloatArray, FloatArray] | None:
    if (key := f"peak_{quantity}") in values:
        peak, valley = values[key], values[f"valley_{quantity}"]
        if np.sum(peak < valley) <= np.sum(peak > valley):
            return peak, valley
        if plan.channels[key].scale > 0:
            cause = f'The peaks in column "{plan.channels[key].column.heading}" are below the valleys.'
            raise InputError(cause, f"Check the headings. If tension is negative in this file, {TENSION_REMEDY}.")
        # With the sign reversed, the machine's maximum is the valley.
        return valley, peak
    for key, to_amplitude in ((f"amplitude_{quantity}", 1.0), (f"range_{quantity}", 0.5)):
        if key in values:
            mean, amplitude = values.get(f"mean_{quantity}", 0.0), np.abs(values[key]) * to_amplitude
            return mean + amplitude, mean - amplitude
    return None


def make_peak_log(plan: ReadingPlan, values: ChannelValues, warnings: FileWarnings) -> PeakLog:
    stresses, strains = _extremes(plan, values, "stress"), _extremes(plan, values, "strain")
    assert stresses is not None
    peak_stress, peak_strain = _engineering(plan, stresses[0], strains[0] if strains else None)
    valley_stress, valley_strain = _engineering(plan, stresses[1], strains[1] if strains else None)
    if strains and not {"peak_strain", "mean_strain"} & values.keys():
        warnings.add(codes.MEAN_STRAIN_UNKNOWN, "The peak log has no mean strain, so it is taken as zero.")
    cycle = values.get("cycle")
    if cycle is None:
        cycle = np.arange(1.0, len(peak_stress) + 1)
        warnings.add(
            codes.NO_CYCLE_COLUMN,
            "There is no cycle column, so each row counts as one cycle. If the machine did not log every cycle, the "
            f"lives are too short. To select a column, {column_remedy('cycle')}.",
        )
    travel = [values[key] for key in ("peak_travel", "valley_travel") if key in values]
    extremes = (np.maximum(*travel), np.minimum(*travel)) if travel else ()
    return PeakLog(cycle, peak_stress, valley_stress, peak_strain, valley_strain, values.get("time"), *extremes)
