"""How one file will be read: its kind, and the column, unit and sign of each channel."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.headings.vocabulary import has_term
from strainfit.io.plausibility import counts_cycles
from strainfit.io.records.clock import find_time
from strainfit.io.records.geometry import CrossSection, find_section, specimen_geometry
from strainfit.io.records.loads import find_stress, has_load
from strainfit.io.records.messages import FileWarnings, column_remedy, headings, unit_remedy
from strainfit.io.records.obstacles import refuse_formulas, refuse_other_forms
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import ColumnFinder
from strainfit.io.records.sign import tension_is_negative
from strainfit.io.records.strains import NoStrainError, find_strain
from strainfit.model.geometry import SpecimenGeometry

FileKind = Literal["record", "peaks"]

# The ways in which a peak log can give the extremes of a cycle.
_EXTREMES = (("peak_", "valley_"), ("amplitude_", "mean_"), ("range_", "mean_"))
_STRAIN_EXTREMES = (*_EXTREMES, ("amplitude_",), ("range_",))
# A file with both stress and peak stress is a peak log if more than this fraction of its rows begin a new cycle.
_MIN_NEW_CYCLE_FRACTION = 0.75
# A count of rows changes on every row. A count of cycles or segments changes on at most this fraction of them.
MAX_COUNTER_STEP_FRACTION = 0.5


@dataclass(frozen=True)
class ReadingPlan:
    """The keys of `channels` are time, cycle, stress and strain, or peak_stress and so on in a peak log.

    `no_strain` gives the error that says why the file has no usable strain.
    """

    kind: FileKind
    channels: dict[str, Channel]
    section: CrossSection | None
    no_strain: Callable[[], InputError] | None
    geometry: SpecimenGeometry


def make_plan(finder: ColumnFinder) -> ReadingPlan:
    if not finder.grid.sample:
        raise InputError("There are headings, but no rows of data below them.", "Export the test again.")
    refuse_formulas(finder)
    kind, prefixes = _find_kind(finder)
    section = find_section(finder.settings, finder.facts, finder.warnings)
    channels = {prefix + "stress": find_stress(finder, prefix, section) for prefix in prefixes}
    no_strain = None
    try:
        prefixes = prefixes if kind == "record" else _strain_prefixes(finder)
        channels |= {prefix + "strain": find_strain(finder, prefix) for prefix in prefixes}
    except NoStrainError as error:
        no_strain = partial(error.with_advice, finder)
        if kind == "record" or finder.candidates("peak_travel") or finder.column("peak_strain"):
            message = f"The file is read without strain. {error.cause} {no_strain().remedy}"
            finder.warnings.add(codes.NO_STRAIN, message)
    if tension_is_negative(finder, channels.get("strain")):
        channels = {key: channel.scaled(-1, "tension negative") for key, channel in channels.items()}
    channels = _with_true_measures(channels, no_strain is None, finder.warnings)
    if no_strain:
        channels |= _travel(finder, kind)
    geometry = _geometry(finder, section, channels)
    return ReadingPlan(kind, channels | _time_and_cycle(finder, no_strain is None), section, no_strain, geometry)


def _geometry(finder: ColumnFinder, section: CrossSection | None, channels: dict[str, Channel]) -> SpecimenGeometry:
    """The dimensions of the specimen, and whether a channel was divided by them."""
    stresses, strains = ([c for key, c in channels.items() if key.endswith(end)] for end in ("stress", "strain"))
    found: dict[str, object] = {
        "area_used": any(channel.quantity == "force" for channel in stresses),
        "gauge_length_used": any(channel.quantity == "length" for channel in strains),
    }
    if section is None and stresses[0].implied_area:
        found |= {"area": stresses[0].implied_area, "area_source": "force_and_stress"}
    return specimen_geometry(section, finder.settings, finder.facts).model_copy(update=found)


def _find_kind(finder: ColumnFinder) -> tuple[FileKind, tuple[str, ...]]:
    """The kind of file, and the prefixes of its stress channels."""
    ways = [("",), *_EXTREMES]
    named = any(channel.startswith(("peak_", "valley_")) for channel in finder.named)
    if named or (not {"stress", "force"} & finder.named.keys() and _has_one_row_per_cycle(_cycle_steps(finder))):
        ways = ways[1:] + ways[:1]
    for prefixes in ways:
        is_complete = all(has_load(finder, prefix) for prefix in prefixes)
        if is_complete and prefixes == ("",) and ways[0] != prefixes and not named:
            _refuse_unnamed_extremes(finder)
        if is_complete and ("mean_" not in prefixes or _has_counter(finder)):
            return ("record" if prefixes == ("",) else "peaks"), prefixes
    for channel in finder.named:
        finder.column(channel)  # refuses a selected column that does not exist
    if empty := finder.without_numbers("stress") + finder.without_numbers("force"):
        raise InputError(f"Column {headings(empty)} contains no numbers.", "Export the test again.")
    refuse_other_forms(finder)
    if not finder.grid.layout.header:
        raise InputError(
            "The columns have no headings.",
            f"Select them by position. {finder.advisor.load_remedy()}",
            field="stress_column",
        )
    for found, missing in (("peak", "valley"), ("valley", "peak")):
        if has_load(finder, f"{found}_"):
            cause = f"This peak log has no column of {missing} stress or force among {headings(finder.columns)}."
            other = {key: column for key, column in finder.advisor.extremes().items() if key.startswith(missing)}
            remedy = (
                finder.advisor.selection(other) if other else f"To select one, {column_remedy(f'{missing}_stress')}."
            )
            raise InputError(cause, remedy, field=f"{missing}_stress_column")
    cause = f"No column is recognised as stress or force among {headings(finder.columns)}."
    raise InputError(cause, finder.advisor.load_remedy(), field="stress_column")


def _refuse_unnamed_extremes(finder: ColumnFinder) -> None:
    """With one row per cycle, a load that never changes its sign is a peak or a valley, and not a record."""
    loads = [finder.values(column) for column in finder.candidates("stress") + finder.candidates("force")]
    if (extremes := finder.advisor.extremes()) and not all((load < 0).any() and (load > 0).any() for load in loads):
        cause = "The file has one row per cycle, but its headings do not say which columns are the peak and the valley."
        raise InputError(cause, finder.advisor.selection(extremes), field=f"{next(iter(extremes))}_column")


def _cycle_steps(finder: ColumnFinder) -> FloatArray:
    return np.diff(finder.values(column)) if (column := finder.column("cycle")) else np.empty(0)


def _has_one_row_per_cycle(steps: FloatArray) -> bool:
    return len(steps) > 0 and bool(np.mean(steps >= 1) > _MIN_NEW_CYCLE_FRACTION)


def _has_counter(finder: ColumnFinder) -> bool:
    """A table of results also has amplitudes, means and cycles, but its cycles are lives."""
    column = finder.column("cycle")
    return column is not None and counts_cycles(finder.values(column), has_term(column.name, "cycle"))


def _strain_prefixes(finder: ColumnFinder) -> tuple[str, ...]:
    complete = (way for way in _STRAIN_EXTREMES if all(finder.column(prefix + "strain") for prefix in way))
    return next(complete, _STRAIN_EXTREMES[0])


def _with_true_measures(channels: dict[str, Channel], has_strain: bool, warnings: FileWarnings) -> dict[str, Channel]:
    """True stress can be converted to engineering stress only if there is a strain."""
    true = [channel.column for channel in channels.values() if channel.true_measure]
    if true and not has_strain:
        message = f"The true stress in {headings(true)} is used as engineering stress, because there is no strain."
        warnings.add(codes.TRUE_MEASURES, f"{message} Select the strain column, if there is one.", "caution")
        return {key: replace(channel, true_measure=False) for key, channel in channels.items()}
    if true:
        warnings.add(codes.TRUE_MEASURES, f"The true values in {headings(true)} were converted to engineering values.")
    return channels


def _travel(finder: ColumnFinder, kind: FileKind) -> dict[str, Channel]:
    """Only relative changes of the travel are used, so it needs no unit. A column with gaps is left out."""
    channels = {}
    for key in ("travel",) if kind == "record" else ("peak_travel", "valley_travel"):
        found = finder.candidates(key)
        if not found or not np.isfinite(values := finder.values(found[0])[:-1]).all() or len(np.unique(values)) < 2:
            return {}
        detail = ", used only to find the control mode and the fracture"
        channels[key] = Channel(found[0], found[0].unit or "any unit", "heading", "length", 1.0, detail=detail)
    return channels


def _time_and_cycle(finder: ColumnFinder, has_strain: bool) -> dict[str, Channel]:
    channels = {}
    if time := find_time(finder, has_strain):
        channels["time"] = time
    if column := finder.column("cycle"):
        channels["cycle"] = replace(scale_column(finder, "cycle", column), from_labels=finder.has_cycle_labels(column))
    for key, wanted in (("time", "numbers or times such as 14:05:30"), ("cycle", "plain numbers")):
        if key not in channels and key not in finder.named and (unused := finder.without_numbers(key)):
            message = f"Column {headings(unused)} does not contain {wanted}, so it is not used as the {key}."
            finder.warnings.add(codes.COLUMN_UNUSED, message)
    if "cycle" not in channels and "cycle" not in finder.named:
        _warn_of_unused_counter(finder)
    return channels


def _warn_of_unused_counter(finder: ColumnFinder) -> None:
    for column in (column for column in finder.columns if has_term(column.name, "count")):
        steps = np.diff(finder.values(column))
        if (steps >= 0).all() and 0 < np.count_nonzero(steps) <= MAX_COUNTER_STEP_FRACTION * len(steps):
            finder.warnings.add(
                codes.COUNTER_UNUSED,
                f'Column "{column.heading}" is not used, because its heading does not say what it counts. '
                f"If it counts cycles, {column_remedy('cycle', column.heading)}. "
                f"If it counts half cycles, also {unit_remedy('cycle', 'segments')}.",
            )
