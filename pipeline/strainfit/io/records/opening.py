"""Opening a machine file, or all the files of one test in the order in which they were logged."""

import filecmp
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import Notice
from strainfit.io.formats.files import Progress, file_size
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import open_grid
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.facts import find_facts
from strainfit.io.records.geometry import sizes_differ
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.records.selection import columns_called
from strainfit.io.settings import ReadingSettings


def open_machine_file(path: Path | str, settings: ReadingSettings) -> MachineFile:
    grid = _open_grid(path, settings)
    return MachineFile(grid, settings, find_facts(grid))


def open_test(paths: Sequence[Path | str], settings: ReadingSettings) -> "TestFiles":
    """Facts in the header of one file also apply to the files that lack them. All bad files are reported together."""
    grids, sources, errors = [], [], []
    for path in paths:
        try:
            grids.append(_open_grid(path, settings))
        except InputError as error:
            errors.append(error)
    own_facts = [find_facts(grid) for grid in grids]
    shared = {key: value for facts in own_facts[::-1] for key, value in facts.items()}
    for grid, facts in zip(grids, own_facts, strict=True):
        try:
            sources.append(MachineFile(grid, _settings_for(grid, grids, settings), shared | facts))
        except InputError as error:
            errors.append(error)
    raise_all(errors)
    return TestFiles(sources)


def _open_grid(path: Path | str, settings: ReadingSettings) -> Grid:
    return open_grid(Path(path), FormatOptions(settings.encoding, settings.decimal, settings.sheet))


def _settings_for(grid: Grid, all_grids: Sequence[Grid], settings: ReadingSettings) -> ReadingSettings:
    """A peak log and its loops have different headings, so a selected column need only be in one file of the test."""

    def has(one: Grid, name: str) -> bool:
        return len(columns_called(name, one.layout.columns)) == 1

    columns = {
        channel: name
        for channel, name in settings.columns.items()
        if has(grid, name) or not any(has(other, name) for other in all_grids)
    }
    return settings.model_copy(update={"columns": columns})


class TestFiles:
    """The records of a test and its peak logs, each kind in the order in which it was logged."""

    __test__ = False  # Otherwise pytest would collect it, because of its name.

    def __init__(self, sources: Sequence[MachineFile]) -> None:
        _refuse_copies(sources)
        self._notices = _disagreements(sources)
        self._records = self._in_order([source for source in sources if source.kind == "record"])
        self._logs = self._in_order([source for source in sources if source.kind == "peaks"])
        self.sources = self._logs + self._records
        self.has_record = bool(self._records)

    @property
    def notices(self) -> list[Notice]:
        """The warnings of all files. One that is the same for several files appears once, with all their names."""
        names: dict[Notice, list[str]] = defaultdict(list)
        for source in self.sources:
            for notice in source.notices:
                text = notice.message.removeprefix(f"{source.path.name}: ")
                names[notice.model_copy(update={"message": text})].append(source.path.name)
        return self._notices + [
            notice.model_copy(update={"message": f"{', '.join(files)}: {notice.message}"})
            for notice, files in names.items()
        ]

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        """All records in order. Every block has the same channels, with NaN where a file lacks one."""
        sizes = [file_size(source.path) for source in self._records]
        channels = {key for source in self._records for key in source.first_values}
        for at, source in enumerate(self._records):

            def report(done: int, _total: int, before: int = sum(sizes[:at])) -> None:
                if progress:
                    progress(before + done, sum(sizes))

            missing = channels - source.first_values.keys()
            for block in source.blocks(report):
                yield replace(block, **{key: np.full(len(block.stress), np.nan) for key in missing})

    def peaks(self) -> PeakLog | None:
        logs = [source.peaks() for source in self._logs]
        if len(logs) < 2:
            return logs[0] if logs else None
        joined = {}
        for name in (field.name for field in fields(PeakLog)):
            parts = [getattr(log, name) for log in logs]
            if any(part is not None for part in parts):
                pairs = zip(parts, (np.full(len(log.cycle), np.nan) for log in logs), strict=True)
                joined[name] = np.concatenate([blank if part is None else part for part, blank in pairs])
        return PeakLog(**joined)

    def _in_order(self, sources: list[MachineFile]) -> list[MachineFile]:
        if len(sources) < 2:
            return sources
        by_cycle, by_time = _sorted_by("cycle", sources), _sorted_by("time", sources)
        ordered = by_cycle or by_time or sources
        if by_cycle and by_time and by_cycle != by_time:
            cause = "The cycle counter and the time give different orders of the files. The counter's order is used"
        elif not by_cycle and not by_time:
            cause = "Neither the cycle counter nor the time continues from file to file. The order given is used"
        else:
            return ordered
        names = ", ".join(source.path.name for source in ordered)
        message = f"{cause}: {names}. Check that the files belong to one test, and that this order is right."
        self._notices.append(codes.FILE_ORDER.notice(message))
        return ordered


def _sorted_by(channel: str, sources: Sequence[MachineFile]) -> list[MachineFile] | None:
    """The files in the order of a channel, or None if it is missing or overlaps, such as by restarting in each."""
    spans = []
    for source in sources:
        values = source.first_values.get(channel, np.empty(0))
        values = values[np.isfinite(values)]
        if not len(values):
            return None
        spans.append((values[0], values[-1], source))
    spans.sort(key=lambda span: span[0])
    if any(later[0] == earlier[0] or later[0] < earlier[1] for earlier, later in pairwise(spans)):
        return None
    return [source for _, _, source in spans]


def _refuse_copies(sources: Sequence[MachineFile]) -> None:
    for one, other in combinations(sources, 2):
        if filecmp.cmp(one.path, other.path, shallow=False):
            cause = f"The file has the same content as {one.path}, so its cycles would be counted twice."
            raise InputError(cause, "List each file of the test only once.", other.path)


def _disagreements(sources: Sequence[MachineFile]) -> list[Notice]:
    names = sorted({str(source.facts["specimen"]) for source in sources if "specimen" in source.facts})
    areas = sorted(source.facts["area"] for source in sources if "area" in source.facts)
    notices = []
    if len(names) > 1:
        message = f"The files name different specimens ({', '.join(names)}), but were read as one test."
        notices.append(codes.DIFFERENT_SPECIMENS.notice(f"{message} Check the list of files."))
    if areas and sizes_differ(areas[0], areas[-1]):
        message = f"The files give different cross-sections, from {areas[0]:.4g} to {areas[-1]:.4g} mm²."
        notices.append(codes.GEOMETRY_CONFLICT.notice(f"{message} Check that they belong to one specimen."))
    return notices
