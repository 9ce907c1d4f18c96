"""Opening a machine file, or all the files of one test in the order in which they were logged."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from strainfit.core.catalogue import records as codes
from strainfit.core.models import Notice
from strainfit.core.wording import natural_order, short_list
from strainfit.io.formats.files import Progress, file_size
from strainfit.io.formats.grid import FormatOptions
from strainfit.io.formats.registry import errors_in, open_grid
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.clock import Timeline
from strainfit.io.records.cycle_files import number_cycle_files
from strainfit.io.records.facts import find_facts
from strainfit.io.records.gathering import Gathered, gather, refuse_copies, refuse_several_tests
from strainfit.io.records.geometry import merged_geometry, sizes_differ
from strainfit.io.records.machine_file import MachineFile
from strainfit.io.settings import ReadingSettings

_MAX_NAMES_LISTED = 12


def open_machine_file(path: Path | str, settings: ReadingSettings) -> MachineFile:
    grid = open_grid(Path(path), FormatOptions(settings.encoding, settings.decimal, settings.sheet))
    return MachineFile(grid, settings, find_facts(grid))


def open_test(paths: Sequence[Path | str], settings: ReadingSettings) -> "TestFiles":
    """A path may also be a folder or a zip archive that holds the files of one test."""
    with errors_in(paths[0]):
        return TestFiles(gather([Path(path) for path in paths], settings))


class TestFiles:
    """The records of a test and its peak logs, each kind in the order in which it was logged."""

    __test__ = False  # Otherwise pytest would collect it, because of its name.

    def __init__(self, gathered: Gathered) -> None:
        records, logs = ([each for each in gathered.sources if each.kind == kind] for kind in ("record", "peaks"))
        self._notices = [*gathered.notices, *number_cycle_files(records, logs), *_disagreements(gathered.sources)]
        refuse_several_tests(gathered.found)
        refuse_copies(gathered.sources)
        _share_start(logs + records)
        self._records, self._logs = self._in_order(records), self._in_order(logs)
        self.sources = self._logs + self._records
        self.has_record = bool(self._records)
        self.geometry = merged_geometry([source.geometry for source in self.sources])

    @property
    def notices(self) -> list[Notice]:
        """The warnings of all files. One that is the same for several files appears once, with all their names."""
        names: dict[Notice, list[str]] = defaultdict(list)
        for source in self.sources:
            for notice in source.notices:
                text = notice.message.removeprefix(f"{source.path.name}: ")
                names[notice.model_copy(update={"message": text})].append(source.name)
        return self._notices + [
            notice.model_copy(update={"message": f"{short_list(files, _MAX_NAMES_LISTED)}: {notice.message}"})
            for notice, files in names.items()
        ]

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        """All records in order. Every block has the same channels, with NaN where a file lacks one."""
        *starts, total = accumulate((file_size(source.path) for source in self._records), initial=0)
        channels = {key for source in self._records for key in source.first_values}
        timeline = _shared_timeline(self._records)
        for start, source in zip(starts, self._records, strict=True):

            def report(done: int, _total: int, before: int = start) -> None:
                if progress:
                    progress(before + done, total)

            missing = channels - source.first_values.keys()
            for block in source.blocks(report, timeline):
                yield replace(block, **{key: np.full(len(block.stress), np.nan) for key in missing})

    def peaks(self) -> PeakLog | None:
        timeline = _shared_timeline(self._logs)
        logs = [source.peaks(timeline) for source in self._logs]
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
        # A clock without a date cannot tell which day a file is from, so it only confirms an order.
        if any(s.clock and s.clock.kind == "clock" for s in sources) and by_time != (by_cycle or _by_number(sources)):
            by_time = None
        ordered = by_cycle or by_time or _by_number(sources)
        if by_cycle and by_time and by_cycle != by_time:
            cause = "The cycle counter and the time give different orders of the files. The counter's order is used"
        elif not by_cycle and not by_time:
            cause = "Neither the cycle counter nor the time continues from file to file. They are joined in this order"
        else:
            return ordered
        names = short_list([source.name for source in ordered], _MAX_NAMES_LISTED)
        message = f"{cause}: {names}. Check that the files belong to one test, and that this order is right."
        self._notices.append(codes.FILE_ORDER.notice(message))
        return ordered


def _share_start(sources: Sequence[MachineFile]) -> None:
    """Let the files with the same kind of clock count their time from the same stamp: the earliest, if it is dated."""
    for kind in {source.clock.kind for source in sources if source.clock}:
        same = [s for s in sources if s.clock and s.clock.kind == kind and np.isfinite(s.first_stamp)]
        for source in same:
            source.count_time_from(same[0].first_stamp)
        if same and kind != "clock":
            start = min(same, key=lambda source: np.nanmin(source.first_values["time"])).first_stamp
            for source in same:
                source.count_time_from(start)


def _shared_timeline(sources: Sequence[MachineFile]) -> Timeline | None:
    """One timeline through all files counts the midnights of a clock that has no date."""
    clocks = {source.clock for source in sources}
    return sources[0].timeline() if len(clocks) == 1 else None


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


def _by_number(sources: list[MachineFile]) -> list[MachineFile]:
    """A wildcard lists part 10 before part 2. Any other order is the user's own, and is kept."""
    paths = [str(source.path) for source in sources]
    # Some shells ignore punctuation when they sort.
    is_alphabetical = paths in (sorted(paths), sorted(paths, key=lambda path: re.sub(r"[\W_]", "", path)))
    is_series = len({re.sub(r"\d+", "", path) for path in paths}) == 1 and len(set(paths)) == len(paths)
    return sorted(sources, key=lambda source: natural_order(source.stem)) if is_alphabetical and is_series else sources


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
