"""One specimen, from its channels to its lives and stable loops."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from strainfit.core.errors import InputError
from strainfit.core.models import Notice, gravest_first
from strainfit.core.numbers import finite
from strainfit.io.records.channels import Block, PeakLog
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.criteria.ending import find_ending
from strainfit.reduction.criteria.lives import CriterionLives, find_lives
from strainfit.reduction.criteria.registry import criterion
from strainfit.reduction.joining import join
from strainfit.reduction.loading import Loading, find_loading, stress_only_notices
from strainfit.reduction.logs import Record, read_peak_log, read_record
from strainfit.reduction.loops import chosen_loops, loading_history
from strainfit.reduction.measures import in_true_measures, true_amplitude
from strainfit.reduction.model import Life, ReducedSpecimen, Reduction
from strainfit.reduction.modulus import choose_modulus, measure_modulus
from strainfit.reduction.rate import strain_rate
from strainfit.reduction.stable import StableLoops, cyclic_behaviour
from strainfit.reduction.steps import cyclic_curve


def reduce_specimen(
    blocks: Callable[[], Iterator[Block]] | None,
    peaks: PeakLog | None,
    settings: ReductionSettings,
    modulus: float | None = None,
    strain_amplitude: float | None = None,
    life: int | None = None,
    keep_history: bool = True,
) -> ReducedSpecimen:
    """Reduce a record, a peak log, or both. A `life` set by hand stands for every criterion."""
    for name in settings.criteria:
        criterion(name)  # A mistyped name is refused before a long file is read.
    record = _read(blocks, peaks)
    if settings.measures == "true":
        record = in_true_measures(record, strain_amplitude)
        strain_amplitude = true_amplitude(strain_amplitude) if strain_amplitude else None
    table = record.table
    loaded = table.rows(slice(find_ending(table).rows))
    loading = find_loading(loaded, settings.control)
    found = _lives(record, settings, loading, life)

    lengths = [each.cycles for each in found.lives.values() if each.cycles]
    sound_until = 0.8 * min(lengths, default=int(loaded.cycle[-1]))
    measured = measure_modulus(table, record.loops, sound_until)
    modulus, on_modulus = choose_modulus(modulus, measured, has_loops=bool(record.loops))
    stable_loops = StableLoops(table, modulus, strain_amplitude, settings.plastic_strain)
    stable = {cycles: stable_loops.at_half_of(cycles) for cycles in dict.fromkeys(lengths)}
    first = next(iter(stable.values()), None)
    behaviour, hardening = cyclic_behaviour(table, loading, first.cycle) if first else (None, None)
    curve, on_curve = (None, []) if loading.constant else cyclic_curve(table, modulus)
    loops = chosen_loops(record, [loop.loop_cycle for loop in stable.values() if loop.loop_cycle])
    sound = [record.loops[loop.cycle] for loop in loops if loading.full_from <= loop.cycle <= sound_until]

    notices = [*record.notices, *loading.notices, *found.notices, *on_modulus, *on_curve]
    if loading.constant and table.strain_amplitude is None and strain_amplitude is None:
        notices += stress_only_notices(loaded, settings.control)
    summary = Reduction(
        cycles=int(table.cycle[-1]),
        modulus=modulus,
        lives={
            name: each.model_copy(update={"stable": stable.get(each.cycles or 0)}) for name, each in found.lives.items()
        },
        control=loading.control,
        behaviour=behaviour,
        hardening=finite(hardening),
        strain_rate=strain_rate(sound, loaded, first.strain_amplitude if first else None),
        measured_modulus=measured.value if measured else None,
        measures=settings.measures,
        constant_amplitude=loading.constant,
        cyclic_curve=curve,
        warnings=gravest_first([*notices, *stable_loops.notices(list(stable.values()))]),
    )
    return ReducedSpecimen(summary, table, loops, found.ratio_trend, loading_history(record) if keep_history else None)


def _read(blocks: Callable[[], Iterator[Block]] | None, peaks: PeakLog | None) -> Record:
    record = read_record(blocks()) if blocks else None
    if peaks is None:
        if record is None:
            raise InputError(
                "The stress never goes through a whole cycle.",
                "For a tensile test use `strainfit tensile`; otherwise check which column is read as stress or force.",
            )
        return record
    log, notices = read_peak_log(peaks)
    if record is None:
        if blocks:
            message = "The record beside the peak log holds no whole cycle, and was not used."
            notices.append(Notice(code="record_without_cycles", message=message))
        return Record(log, notices=notices)
    joined = join(log, record)
    return replace(joined, notices=[*notices, *joined.notices])


def _lives(record: Record, settings: ReductionSettings, loading: Loading, by_hand: int | None) -> CriterionLives:
    table = record.table
    if by_hand is None and not loading.constant:
        message = (
            "The amplitude changes during the test, as in an incremental step test. Its cycles are no fatigue life "
            "at any one amplitude, so no life is given; its loop tips give a cyclic curve."
        )
        invalid = {name: Life(cycles=None, status="invalid") for name in settings.criteria}
        return CriterionLives(invalid, None, [Notice(code="amplitude_varies", message=message)])
    found = find_lives(table, settings.criteria, loading.control, record.snapped)
    if by_hand is None:
        return found
    notices = [Notice(code="life_by_hand", message=f"The life was set by hand to {by_hand} cycles.", severity="note")]
    if by_hand > table.cycle[-1] + 1:
        message = f"The life set by hand, {by_hand} cycles, is beyond the last cycle logged, {table.cycle[-1]}."
        notices.append(Notice(code="life_beyond_record", message=message))
    if not loading.constant:
        message = "The amplitude changes during the test, so the life set by hand belongs to no one amplitude."
        notices.append(Notice(code="amplitude_varies", message=message, severity="critical"))
    return CriterionLives(
        {name: Life(cycles=by_hand, status="detected") for name in found.lives}, found.ratio_trend, notices
    )
