"""Conversion from engineering strain ε and stress σ to true strain ln(1 + ε) and true stress σ(1 + ε)."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.reduction.record.reading import Record
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import CycleTable


def true_amplitude(amplitude: float) -> float:
    return float(np.log1p(amplitude) - np.log1p(-amplitude)) / 2


def in_true_measures(record: Record, strain_amplitude: float | None) -> Record:
    """A cycle without a strain is converted with that of its neighbours, or else with the nominal amplitude."""
    table = record.table
    peak = _strain_of_every_cycle(table, table.peak_strain, strain_amplitude)
    valley = _strain_of_every_cycle(table, table.valley_strain, -strain_amplitude if strain_amplitude else None)
    # The energy stays as it is, since σ(1 + ε)·dε / (1 + ε) = σ·dε.
    converted = replace(
        table,
        peak_stress=table.peak_stress * (1 + peak),
        valley_stress=table.valley_stress * (1 + valley),
        peak_strain=None if table.peak_strain is None else _true_strain(table.peak_strain),
        valley_strain=None if table.valley_strain is None else _true_strain(table.valley_strain),
        unloading_modulus=None if table.unloading_modulus is None else table.unloading_modulus * (1 + peak) ** 2,
        loop_width=None if table.loop_width is None else table.loop_width / (1 + (peak + valley) / 2),
    )
    loops = {cycle: _true_samples(loop) for cycle, loop in record.loops.items() if loop.strain is not None}
    return replace(record, table=converted, loops=loops, ends=[_true_samples(end) for end in record.ends])


def _true_samples(samples: Samples) -> Samples:
    if samples.strain is None:
        return samples
    return replace(samples, stress=samples.stress * (1 + samples.strain), strain=_true_strain(samples.strain))


def _true_strain(strain: FloatArray) -> FloatArray:
    return np.log1p(np.where(strain > -1, strain, np.nan))


def _strain_of_every_cycle(table: CycleTable, strain: FloatArray | None, nominal: float | None) -> FloatArray:
    if strain is not None and (present := np.isfinite(strain)).any():
        return np.interp(table.cycle, table.cycle[present], strain[present])
    if nominal is None:
        raise InputError(
            "True stress and true strain need the strain, but none was logged.",
            "Give it with --strain-amplitude or in the specimen sheet, or use engineering measures.",
        )
    return np.full(len(table.cycle), nominal)
