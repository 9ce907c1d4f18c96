"""The reduction of one specimen, from its channels to its lives and stable loops."""

import math
from collections.abc import Callable, Iterator

from strainfit.core.arrays import floats
from strainfit.core.catalogue import reduction as codes
from strainfit.core.errors import InputError
from strainfit.io.records.channels import Block, PeakLog
from strainfit.model.manual import ManualChanges
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.averages import median
from strainfit.reduction.criteria.ending import find_ending
from strainfit.reduction.criteria.lives import CriterionLives, find_lives
from strainfit.reduction.criteria.registry import criterion
from strainfit.reduction.first_cycle import first_cycle
from strainfit.reduction.incremental_step import cyclic_curve
from strainfit.reduction.joining import join
from strainfit.reduction.loading import Loading, find_loading, stress_only_notices
from strainfit.reduction.loops import chosen_loops, further_loops, opening_path, outer_tips
from strainfit.reduction.manual import apply_manual_changes
from strainfit.reduction.model import Life, ReducedSpecimen, Reduction, StableLoopSettings
from strainfit.reduction.modulus import measure_modulus, modulus_notices
from strainfit.reduction.peak_log import read_peak_log
from strainfit.reduction.ratcheting import measure_ratcheting
from strainfit.reduction.record.reading import Record, read_record
from strainfit.reduction.record.segmentation import MAX_TURNING_POINTS
from strainfit.reduction.stable_loop import with_stable_loops
from strainfit.reduction.strain_rate import strain_rate
from strainfit.reduction.true_measures import in_true_measures, true_amplitude
from strainfit.reduction.waveform import measure_waveform

# The modulus and the strain rate are measured in this fraction of the shortest life, before a crack affects them.
UNCRACKED_FRACTION = 0.8


def reduce_specimen(
    blocks: Callable[[], Iterator[Block]] | None,
    peaks: PeakLog | None,
    settings: ReductionSettings,
    modulus: float | None = None,
    strain_amplitude: float | None = None,
    life: int | None = None,
    keep_history: bool = True,
) -> ReducedSpecimen:
    """Reduce a record, a peak log, or both. A `life` that is given replaces the life of every criterion."""
    for name in settings.criteria:
        criterion(name)  # A mistyped name is refused before a long file is read.
    record = _read(blocks, peaks)
    if settings.measures == "true":
        record = in_true_measures(record, strain_amplitude)
        strain_amplitude = true_amplitude(strain_amplitude) if strain_amplitude else None
    table = record.table
    loaded = table.rows(slice(find_ending(table).rows))
    loading = find_loading(loaded, settings.control)
    lives, ratio_trend, life_notices = _lives(record, settings, loading, strain_amplitude)

    life_cycles = [each.cycles for each in lives.values() if each.cycles]
    uncracked_until = UNCRACKED_FRACTION * min(life_cycles, default=int(loaded.cycle[-1]))
    measured = measure_modulus(table, record.loops, uncracked_until)
    notices = [*record.notices, *loading.notices, *life_notices]
    has_strain = table.peak_strain is not None or strain_amplitude is not None
    notices += modulus_notices(modulus, measured, loaded, bool(record.loops), has_strain or loading.control != "load")
    modulus = measured.value if modulus is None and measured else modulus
    first_valley, last_peak = outer_tips(record)
    outer = first_valley, last_peak if len(loaded.cycle) == len(table.cycle) else None
    curve, curve_notices = (None, []) if loading.constant_amplitude else cyclic_curve(loaded, modulus, outer)
    if loading.constant_amplitude and table.strain_amplitude is None and strain_amplitude is None:
        notices += stress_only_notices(loaded, settings.control)
    broke = len(loaded.cycle) < len(table.cycle) or record.load_loss in ("sudden", "fracture")
    steady = [loop for cycle, loop in record.loops.items() if loading.first_full_cycle <= cycle <= uncracked_until]
    summary = Reduction(
        cycles=int(table.cycle[-1]),
        last_loaded_cycle=int(loaded.cycle[-1]),
        modulus=modulus,
        lives=lives,
        control=loading.control,
        measured_modulus=measured.value if measured else None,
        measures=settings.measures,
        constant_amplitude=loading.constant_amplitude,
        cyclic_curve=curve,
        ratcheting=measure_ratcheting(loaded, broke) if loading.control == "load" else None,
        waveform=measure_waveform(steady, loaded, loading.control) if loading.constant_amplitude else None,
        first_cycle=first_cycle(loaded, loading.first_full_cycle, modulus),
        warnings=[*notices, *curve_notices],
    )
    half_life = StableLoopSettings(strain_amplitude, settings.plastic_strain, loading.first_full_cycle)
    automatic = ReducedSpecimen(with_stable_loops(summary, table, half_life), table, stable_loop_settings=half_life)
    summary = apply_manual_changes(automatic, ManualChanges(life=life))

    stable = [each.stable for each in summary.lives.values() if each.stable]
    loops = chosen_loops(record, [loop.loop_cycle for loop in stable if loop.loop_cycle])
    uncracked = [
        record.loops[loop.cycle] for loop in loops if loading.first_full_cycle <= loop.cycle <= uncracked_until
    ]
    rate = strain_rate(uncracked, loaded, stable[0].strain_amplitude if stable else None)
    history, excerpt = opening_path(record) if keep_history else (None, None)
    summary = summary.model_copy(update={"strain_rate": rate})
    return ReducedSpecimen(
        summary, table, loops, ratio_trend, history, half_life, further_loops(record, loops), excerpt
    )


def _read(blocks: Callable[[], Iterator[Block]] | None, peaks: PeakLog | None) -> Record:
    record = read_record(blocks()) if blocks else None
    if peaks is None:
        if record is None:
            raise InputError(
                "The stress never goes through a whole cycle.",
                "Check which column is read as stress or force. For a tensile test, use `strainfit tensile`.",
            )
        return record
    log, notices = read_peak_log(peaks)
    if record is not None:
        return join(log, notices, record)
    if blocks:
        message = "The record has no whole cycle, so only the peak log was used. Check the columns of the record."
        notices.append(codes.RECORD_WITHOUT_CYCLES.notice(message))
    return Record(log, notices=notices)


def _lives(record: Record, settings: ReductionSettings, loading: Loading, nominal: float | None) -> CriterionLives:
    if not loading.constant_amplitude:
        message = (
            "The amplitude changes during the test, as in an incremental step test or under random loading. A fatigue "
            "life needs a constant amplitude, so no life is given. Closed loops are used for a cyclic curve."
        )
        invalid = {name: Life(cycles=None, status="invalid") for name in settings.criteria}
        return CriterionLives(invalid, None, [codes.AMPLITUDE_VARIES.notice(message)])
    # An elastic test in tension looks the same under both control modes, and is usually load-controlled.
    unconfirmed = record.table.peak_strain is None or median(record.table.valley_stress) > 0
    assumed = settings.control is None and nominal is None and unconfirmed
    samples = median(floats([len(loop) for loop in record.loops.values()]))
    # A log with only a few samples per cycle holds the turning points themselves.
    samples = samples if samples > 2 * MAX_TURNING_POINTS else math.inf
    return find_lives(record.table, settings.criteria, loading.control, record.load_loss, assumed, samples)
