"""The files of one test, put in order by what they hold."""

import filecmp
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import combinations, pairwise

import numpy as np

from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats.files import Progress, file_size
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.facts import Facts
from strainfit.io.records.geometry import differ
from strainfit.io.records.machine_file import Source


class TestFiles:
    """The records of a test and its peak logs, each kind in the order in which it was logged."""

    __test__ = False  # Its name would make pytest collect it.

    def __init__(self, sources: Sequence[Source]) -> None:
        _refuse_copies(sources)
        self._notices = _disagreements(sources)
        self._records = self._in_order([source for source in sources if source.kind == "record"])
        self._logs = self._in_order([source for source in sources if source.kind == "peaks"])
        self.sources = self._logs + self._records
        self.has_record = bool(self._records)
        self.facts: Facts = {key: value for source in self.sources[::-1] for key, value in source.facts.items()}

    @property
    def notices(self) -> list[Notice]:
        """What is said alike of several files is said once."""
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
        """Every block has the same channels: one that a file lacks is NaN there."""
        sizes = [file_size(source.path) for source in self._records]
        channels = {key for source in self._records for key in source.first_values}
        for at, source in enumerate(self._records):

            def told(done: int, _total: int, before: int = sum(sizes[:at])) -> None:
                if progress:
                    progress(before + done, sum(sizes))

            lacking = channels - source.first_values.keys()
            for block in source.blocks(told):
                yield replace(block, **{key: np.full(len(block.stress), np.nan) for key in lacking})

    def peaks(self) -> PeakLog | None:
        logs = [source.peaks() for source in self._logs]
        if len(logs) < 2:
            return logs[0] if logs else None
        joined = {}
        for name in (field.name for field in fields(PeakLog)):
            parts = [getattr(log, name) for log in logs]
            if any(part is not None for part in parts):
                blanks = [np.full(len(log.cycle), np.nan) for log in logs]
                joined[name] = np.concatenate([b if p is None else p for p, b in zip(parts, blanks, strict=True)])
        return PeakLog(**joined)

    def _in_order(self, sources: list[Source]) -> list[Source]:
        if len(sources) < 2:
            return sources
        by_cycle, by_time = _sorted_by("cycle", sources), _sorted_by("time", sources)
        ordered = by_cycle or by_time or sources
        if by_cycle and by_time and by_cycle != by_time:
            cause = "The counters and the clocks put the files in different orders. The counters were followed"
        elif not by_cycle and not by_time:
            cause = "No counter or clock runs on from one file to the next, so they were joined in the order given"
        else:
            return ordered
        names = ", ".join(source.path.name for source in ordered)
        message = f"{cause}: {names}. Check that this is the order of the test, and that they are all of one test."
        self._notices.append(Notice(code="file_order", message=message))
        return ordered


def _sorted_by(channel: str, sources: Sequence[Source]) -> list[Source] | None:
    """None if the files overlap in that channel, as they do where it restarts in each."""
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


def _refuse_copies(sources: Sequence[Source]) -> None:
    for one, other in combinations(sources, 2):
        if filecmp.cmp(one.path, other.path, shallow=False):
            cause = f"It has the same content as {one.path}, so its cycles would be counted twice."
            raise InputError(cause, "Name each file of the test once.", other.path)


def _disagreements(sources: Sequence[Source]) -> list[Notice]:
    names = sorted({str(source.facts["specimen"]) for source in sources if "specimen" in source.facts})
    areas = sorted(source.facts["area"] for source in sources if "area" in source.facts)
    notices = []
    if len(names) > 1:
        message = f"The files name different specimens ({', '.join(names)}), but were read as one test."
        notices.append(Notice(code="different_specimens", message=message))
    if areas and differ(areas[0], areas[-1]):
        message = f"The files give different cross-sections, from {areas[0]:.4g} to {areas[-1]:.4g} mm²."
        notices.append(Notice(code="geometry_conflict", message=message))
    return notices
