"""How one file will be read: its kind, and the column, unit and sign of each channel."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.channels import names_count
from strainfit.io.records.advice import Remarks, column_remedy, headings, unit_remedy
from strainfit.io.records.facts import Facts
from strainfit.io.records.geometry import CrossSection, find_section
from strainfit.io.records.loads import find_stress, has_load
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import Selection
from strainfit.io.records.sign import tension_is_negative
from strainfit.io.records.strains import NoStrain, find_strain
from strainfit.io.settings import ReadingSettings

Kind = Literal["record", "peaks"]

# The ways in which a peak log can hold a cycle's extremes.
_EXTREMES = (("peak_", "valley_"), ("amplitude_", "mean_"), ("range_", "mean_"))
_STRAIN_EXTREMES = (*_EXTREMES, ("amplitude_",), ("range_",))


@dataclass(frozen=True)
class ReadingPlan:
    """`channels` is keyed by time, cycle, stress and strain; a peak log has peak_stress and the like."""

    kind: Kind
    channels: dict[str, Channel]
    section: CrossSection | None
    no_strain: InputError | None


def find_kind(selection: Selection) -> tuple[Kind, tuple[str, ...]]:
    """The kind of file, and the prefixes of its channels of stress."""
    ways = [("",), *_EXTREMES]
    named = any(channel.startswith(("peak_", "valley_")) for channel in selection.named)
    if named or (not {"stress", "force"} & selection.named.keys() and _counts_each_row(selection)):
        ways = ways[1:] + ways[:1]
    for prefixes in ways:
        if all(has_load(selection, prefix) for prefix in prefixes) and (
            "mean_" not in prefixes or _counts_steadily(selection)
        ):
            return ("record" if prefixes == ("",) else "peaks"), prefixes
    for channel in selection.named:
        selection.column(channel)
    if empty := selection.without_numbers("stress") + selection.without_numbers("force"):
        raise InputError(f"Column {headings(empty)} holds no numbers.", "Export the test again.")
    columns = headings(selection.grid.layout.columns)
    if not selection.grid.layout.header:
        raise InputError("The columns have no headings.", f"Name them by position: {column_remedy('stress', '2')}.")
    for found, lacking in (("peak_", "valley_"), ("valley_", "peak_")):
        if has_load(selection, found):
            cause = f"This peak log has no column of {lacking[:-1]} stress or force among {columns}."
            raise InputError(cause, f"If one is, {column_remedy(lacking + 'stress')}.")
    remedy = f"If one is, {column_remedy('force')}; likewise for stress, or for peak_stress and valley_stress."
    raise InputError(f"No column is known as stress or force among {columns}.", remedy)


def _counter_steps(selection: Selection) -> FloatArray:
    column = selection.column("cycle")
    return np.diff(selection.values(column)) if column else np.empty(0)


def _counts_each_row(selection: Selection) -> bool:
    """A file with extremes and with plain stress too is a peak log only if each row is another cycle."""
    steps = _counter_steps(selection)
    return bool(len(steps) and np.mean(steps >= 1) > 0.75)


def _counts_steadily(selection: Selection) -> bool:
    """A table with one row a specimen has amplitudes, means and cycles too, but its cycles rise by no fixed step."""
    steps = _counter_steps(selection)
    return len(steps) > 1 and bool(np.mean((steps[1:] == steps[:-1]) & (steps[1:] > 0)) > 0.5)


def make_plan(grid: Grid, settings: ReadingSettings, facts: Facts, remarks: Remarks) -> ReadingPlan:
    if not grid.sample:
        raise InputError("There are headings, but no rows of data below them.", "Export the test again.")
    selection = Selection(grid, settings)
    kind, prefixes = find_kind(selection)
    section = find_section(settings, facts, remarks)
    channels = {prefix + "stress": find_stress(selection, prefix, settings, section, remarks) for prefix in prefixes}
    no_strain = None
    try:
        for prefix in prefixes if kind == "record" else _strain_prefixes(selection):
            channels[prefix + "strain"] = find_strain(selection, prefix, settings, facts, remarks)
    except NoStrain as lack:
        channels = {key: channel for key, channel in channels.items() if key.endswith("stress")}
        no_strain = lack
        if kind == "record" or selection.candidates("peak_travel") or selection.column("peak_strain"):
            remarks.caution("no_strain", f"read without strain. {lack.cause} {lack.remedy}")
    if tension_is_negative(selection, channels.get("strain"), settings, remarks):
        channels = {key: channel.scaled(-1, "tension negative") for key, channel in channels.items()}
    channels = _settle_measures(channels, no_strain is None, remarks)
    return ReadingPlan(kind, channels | _clocks(selection, settings, remarks), section, no_strain)


def _strain_prefixes(selection: Selection) -> tuple[str, ...]:
    complete = (way for way in _STRAIN_EXTREMES if all(selection.column(prefix + "strain") for prefix in way))
    return next(complete, _STRAIN_EXTREMES[0])


def _settle_measures(channels: dict[str, Channel], has_strain: bool, remarks: Remarks) -> dict[str, Channel]:
    true = [channel.column for channel in channels.values() if channel.true_measure]
    if true and not has_strain:
        remarks.caution("true_measures", f"{headings(true)} is true stress, and without strain it is used as it is.")
        return {key: replace(channel, true_measure=False) for key, channel in channels.items()}
    if true:
        remarks.note("true_measures", f"the true measures in {headings(true)} were converted to engineering ones.")
    return channels


def _clocks(selection: Selection, settings: ReadingSettings, remarks: Remarks) -> dict[str, Channel]:
    clocks = {}
    for key in ("time", "cycle"):
        if column := selection.column(key):
            from_labels = key == "cycle" and selection.holds_labels(column)
            clocks[key] = replace(scale_column(key, column, settings, remarks), from_labels=from_labels)
        elif key not in selection.named and (unused := selection.without_numbers(key)):
            remarks.note("column_unused", f"{headings(unused)} holds no plain numbers, and is not used as {key}.")
    if "cycle" not in clocks and "cycle" not in selection.named:
        _mention_counter(selection, remarks)
    return clocks


def _mention_counter(selection: Selection, remarks: Remarks) -> None:
    """A "Count" may be of rows, of cycles or of segments. One that stands still between rows is not of rows."""
    for column in filter(names_count, selection.grid.layout.columns):
        steps = np.diff(selection.values(column))
        if (steps >= 0).all() and 0 < np.count_nonzero(steps) <= len(steps) / 2:
            remarks.caution(
                "counter_unused",
                f'column "{column.heading}" does not say what it counts, and is not used. If it counts cycles, '
                f"{column_remedy('cycle', column.heading)}; if half cycles, also {unit_remedy('cycle', 'segments')}.",
            )
