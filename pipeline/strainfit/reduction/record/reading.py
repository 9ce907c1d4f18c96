"""The cycle table of a record: scan its samples, number its cycles, and restore the tips of its loops."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import reduction as codes
from strainfit.core.models import Notice
from strainfit.io.records.channels import Block
from strainfit.reduction.averages import median, scatter
from strainfit.reduction.messages import count_notices
from strainfit.reduction.model import LoadLoss
from strainfit.reduction.numbering import clock_notices, number_record
from strainfit.reduction.record.rows import concatenate_rows
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.scan import Scanner
from strainfit.reduction.record.tips import restore_tips
from strainfit.reduction.table import CycleTable

# The number of samples that are processed at a time. It bounds the memory.
FRAME_SIZE = 2**17
# Leading cycles below this fraction of the typical stress range are noise and drift from before the test started.
IDLE_FRACTION = 0.04
# A machine cycles at a steady rate, so the cycle length scatters by less than this fraction, given this many cycles.
MAX_LENGTH_SCATTER, MIN_CYCLE_LENGTHS = 0.45, 20
# Strain noise below this fraction of the strain amplitude is too small to report.
MIN_REPORTED_NOISE = 0.01


@dataclass(frozen=True)
class Record:
    """The result of the pass over a record. `loops` holds the samples of the stored loops, by cycle number.

    `period` is the duration of each isolated cycle. `without_counter` says that the cycle numbers do not come from a
    counter. `load_loss` says how the load ends in the last samples. `ends` are the parts before the first loop and
    after the last one.
    """

    table: CycleTable
    loops: dict[int, Samples] = field(default_factory=dict)
    period: FloatArray | None = None
    without_counter: bool = False
    notices: list[Notice] = field(default_factory=list)
    load_loss: LoadLoss = "none"
    ends: list[Samples] = field(default_factory=list)


def read_record(blocks: Iterable[Block], frame: int = FRAME_SIZE) -> Record | None:
    """Return None if the record holds no cycle."""
    scan = Scanner(blocks, frame)
    rows, noise = concatenate_rows(scan.parts), scan.cleaner.strain.noise
    if not rows or not np.any((ranges := rows["peak_stress"] - rows["valley_stress"]) > 0):
        return None
    # The weights keep the many tiny cycles of an idle machine out of the typical range.
    weights = np.square(np.nan_to_num(ranges))
    start = int(np.argmax(ranges > IDLE_FRACTION * (np.nansum(weights * ranges) / weights.sum())))
    rows = {name: values[start:] for name, values in rows.items() if np.isfinite(values).any()}
    position, counter, period = rows.pop("position"), rows.pop("counter", None), rows.pop("period", None)
    continuous = np.diff(np.searchsorted(np.concatenate(scan.gaps), position, side="right")) == 0
    cycle, notices = number_record(position, continuous, counter, rows.get("time"), period)
    if (compliance := rows.pop("compliance", None)) is not None:
        rows["unloading_modulus"] = 1 / np.where(compliance != 0, compliance, np.nan)
    kept = {at: loop for at, loop in scan.store.loops.items() if at >= position[0]}
    loops = {int(cycle[np.searchsorted(position, at)]): loop for at, loop in kept.items()}
    table, tip_notices = restore_tips(CycleTable(cycle, **rows), loops, noise)
    table, noise_notices = scan.stress_noise.corrected(table)
    repairs = [*scan.cleaner.notices(), *count_notices(codes.INCOMPLETE_CYCLES, scan.fragments, "part")]
    repairs += count_notices(codes.PARTIAL_UNLOADINGS, scan.partial_unloadings, "unloading")
    notices = [*repairs, *notices, *tip_notices, *noise_notices, *_signal_notices(table, np.diff(position), noise)]
    return Record(table, loops, period, codes.CYCLES_COUNTED.is_in(notices), notices, scan.load_loss, scan.store.ends)


def _signal_notices(table: CycleTable, lengths: FloatArray, strain_noise: float) -> Iterator[Notice]:
    """`lengths` holds the number of samples in each cycle."""
    if len(lengths) >= MIN_CYCLE_LENGTHS and not scatter(lengths) < MAX_LENGTH_SCATTER * median(lengths):
        yield codes.IRREGULAR_CYCLES.notice(
            "The stress reversals come at irregular intervals, as in noise or random loading. "
            "Check which column is read as stress or force."
        )
    yield from clock_notices(table)
    amplitude = median(table.strain_amplitude)
    if table.loop_width is not None and amplitude > 0 and strain_noise / amplitude > MIN_REPORTED_NOISE:
        yield codes.STRAIN_NOISE.notice(
            f"The strain noise is {strain_noise:.1e}, which is {100 * strain_noise / amplitude:.0f} % of the strain "
            "amplitude. The strain peaks were corrected for it, and the stable loops were averaged over more cycles."
        )
