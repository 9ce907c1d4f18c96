"""Tests that are stored as one file or worksheet per cycle, with the cycle number in its name or its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.core.wording import short_list
from strainfit.io.records.file_names import NumberedName, numbered_name, stage_of
from strainfit.io.records.machine_file import MachineFile

# The start of a record is enough to recognise the kind of test. A longer file is not one of a series of cycles.
_MAX_SAMPLES = 500_000
# The quantiles that give the range of a channel without its spikes.
RANGE_QUANTILES = (0.002, 0.998)
# The loops of one test have the same range of strain or of stress, within this fraction.
RANGE_TOLERANCE = 0.03
# Numbers that rise by more than this from file to file, on average, do not merely count the files.
MIN_MEAN_STEP = 3
_MAX_NAMES_LISTED = 6
_CYCLE_IN_HEADER = re.compile(
    r"#? ?(?:cycle|zyklus|lastspiel|ciclo|循环次数|サイクル) ?(?:number|count|no|nr|n°|#)?[\s.:=]*(\d{1,9})",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class LoadPattern:
    """The outline of a record. A swing goes from the top quarter of the stress range to the bottom quarter, or back.

    `ticks` are the samples at which a further cycle begins. `is_closed` says that the record ends near its start.
    """

    samples: int
    swings: int
    ticks: IntArray
    low: float
    high: float
    strain_range: float
    is_closed: bool

    @property
    def cycles(self) -> int:
        return len(self.ticks) + 1


@dataclass(frozen=True)
class CycleFile:
    name: NumberedName
    pattern: LoadPattern


def load_pattern(source: MachineFile) -> LoadPattern:
    blocks, samples = [], 0
    for block in source.blocks():
        blocks.append(block)
        if (samples := samples + len(block.stress)) > _MAX_SAMPLES:
            break
    stress = np.concatenate([block.stress for block in blocks])
    strain = np.concatenate([np.empty(0) if block.strain is None else block.strain for block in blocks])
    strain = strain[np.isfinite(strain)]
    low, high = _extremes(stress)
    outer = np.flatnonzero(np.abs(stress - (low + high) / 2) > (high - low) / 4)
    at_top = stress[outer] > (low + high) / 2
    swings = np.flatnonzero(at_top[1:] != at_top[:-1])
    # A cycle begins on the way up to each peak but the first. A last peak with no valley after it only closes a loop.
    rising = swings[at_top[swings + 1]][int(len(outer) > 0 and not at_top[0]) :][: max((len(swings) - 1) // 2, 0)]
    strain_range = float(np.diff(_extremes(strain))[0])
    is_closed = len(strain) > 0 and abs(strain[-1] - strain[0]) < strain_range / 2
    ticks = (outer[rising] + outer[rising + 1] + 1) // 2
    return LoadPattern(samples, len(swings), ticks, low, high, strain_range, bool(is_closed))


def _extremes(values: FloatArray) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    low, high = np.quantile(known, RANGE_QUANTILES) if len(known) else (np.nan, np.nan)
    return float(low), float(high)


def _cycle_name(source: MachineFile, name: str) -> NumberedName | None:
    """The number in `name`. A line such as "Cycle: 30" above the headings takes its place."""
    named = numbered_name(name)
    for row in source.grid.layout.preamble:
        if stated := _CYCLE_IN_HEADER.fullmatch(" ".join(filter(None, row))):
            named = named or NumberedName(name, name, 0, None, True)
            return replace(named, number=int(stated[1]), last=None, says_cycle=True)
    return named


def cycle_file(source: MachineFile, name: str, pattern: LoadPattern) -> CycleFile | None:
    """None if the name has no number, or if the file's own counter shows that the number is something else."""
    if (numbered := _cycle_name(source, name)) is None:
        return None
    counter = source.first_values.get("cycle", np.empty(0))[:1]
    restarts = np.all(counter <= 1) and (pattern.cycles == 1 or numbered.last is not None)
    return CycleFile(numbered, pattern) if restarts or np.all(np.abs(counter - numbered.number) <= 1) else None


def is_series(files: Sequence[CycleFile]) -> bool:
    """Whether the numbers of these files can be cycles of one test, and not those of specimens or of parts."""
    ordered = sorted(files, key=lambda file: file.name.number)
    if any(file.pattern.samples > _MAX_SAMPLES for file in files) or any(
        earlier.name.number + earlier.pattern.cycles > later.name.number for earlier, later in pairwise(ordered)
    ):
        return False
    are_single = all(file.pattern.cycles == 1 for file in files)
    if all(file.name.says_cycle for file in files):
        have_ranges = all(file.pattern.cycles == 1 or file.name.last is not None for file in files)
        return have_ranges or (len(files) > 1 and _have_one_amplitude(files))
    are_loops = np.mean([file.pattern.is_closed for file in files]) > 0.5
    return bool(len(files) > 1 and are_single and are_loops and _have_one_amplitude(files))


def _have_one_amplitude(files: Sequence[CycleFile]) -> bool:
    """Most files must agree, since the first cycle may ramp in and the last may be cracked."""
    ranges = np.array([(file.pattern.strain_range, file.pattern.high - file.pattern.low) for file in files])
    typical = np.sort(ranges, axis=0)[len(files) // 2]
    return bool((np.mean(np.abs(ranges - typical) <= RANGE_TOLERANCE * typical, axis=0) > 0.5).any())


def number_cycle_files(records: Sequence[MachineFile], logs: Sequence[MachineFile]) -> list[Notice]:
    """Give the records that have no cycle counter one from their names, where these say which cycle they hold."""
    notices = _number_stages(records, logs[0]) if len(logs) == 1 else []
    others = [source for source in records if not source.is_numbered]
    return notices + _number_series(others, bool(logs))


def _number_stages(records: Sequence[MachineFile], log: MachineFile) -> list[Notice]:
    """The first loop, the loop at half life and the last loop get their cycles from the end of the peak log."""
    uncounted = (source for source in _without_counter(records) if not _cycle_name(source, source.stem))
    stages = {source: stage for source in uncounted if (stage := stage_of(source.stem)) is not None}
    loops = [source for source in stages if load_pattern(source).cycles == 1]
    if not loops:
        return []
    end = np.nanmax(log.peaks().cycle)
    cycles = {source: max(round(stages[source] * end), 1) for source in loops}
    for source, cycle in cycles.items():
        source.set_counter(cycle, np.empty(0, dtype=np.int64))
    numbers = ", ".join(f"{source.name} as {cycle}" for source, cycle in cycles.items())
    message = f"The cycle numbers are taken from the names and from the end of the peak log: {numbers}."
    return [codes.CYCLE_FROM_NAME.notice(f"{message} If one is wrong, add the right number to the name.", "note")]


def _number_series(records: Sequence[MachineFile], has_log: bool) -> list[Notice]:
    uncounted = _without_counter(records)
    names = {source: name for source in uncounted if (name := _cycle_name(source, source.stem))}
    if len(names) < 2 and not ((has_log or len(records) > 1) and any(name.says_cycle for name in names.values())):
        return []
    files = {source: file for source in names if (file := cycle_file(source, source.stem, load_pattern(source)))}
    series = {file.name.series for file in files.values()}
    by_series = [[file for file in files.values() if file.name.series == each] for each in sorted(series)]
    if len(files) < len(names) or not all(map(is_series, by_series)):
        return []
    if len(series) > 1:
        first = [next(source.name for source, file in files.items() if file is each[0]) for each in by_series]
        cause = f"The files hold single cycles of different tests: {short_list(first, _MAX_NAMES_LISTED)}."
        raise InputError(cause, "Give the files of one test, or sort them with `strainfit init`.")
    if unnumbered := [source for source in uncounted if source not in names]:
        cause = f"{unnumbered[0].name} has no cycle number in its name, unlike {next(iter(names)).name}."
        raise InputError(cause, "Add the number to its name, or leave it out.", unnumbered[0].path)
    for source, file in files.items():
        source.set_counter(file.name.number, file.pattern.ticks)
    return _doubts(files)


def _without_counter(records: Sequence[MachineFile]) -> list[MachineFile]:
    """A counter that starts anew in every file says nothing about their order."""
    counted = [source for source in records if len(source.first_values.get("cycle", ()))]
    restarts = len(counted) > 1 and {source.first_values["cycle"][0] for source in counted} in ({0}, {1})
    return (
        list(records) if restarts else [source for source in records if not len(source.first_values.get("cycle", ()))]
    )


def _doubts(files: dict[MachineFile, CycleFile]) -> list[Notice]:
    ordered = sorted(files, key=lambda source: files[source].name.number)
    severity: Severity = "caution"
    if not all(file.name.says_cycle for file in files.values()):
        doubt = "The names do not say that the number is a cycle. If it only counts the files, the lives are wrong."
        if files[ordered[-1]].name.number - files[ordered[0]].name.number > MIN_MEAN_STEP * len(files):
            severity = "note"
    elif any(file.pattern.cycles > 1 and file.name.last is None for file in files.values()):
        doubt = "Where a file holds several cycles, the number is taken as that of the first."
    elif not _have_one_amplitude(list(files.values())):
        doubt = "The loops have different amplitudes, so check that they belong to one test."
    else:
        return []
    numbers = short_list([f"{source.name} as {files[source].name.number}" for source in ordered], _MAX_NAMES_LISTED)
    return [codes.CYCLE_FROM_NAME.notice(f"The cycle numbers are taken from the names: {numbers}. {doubt}", severity)]
