"""An opened machine file: its kind, how it will be read, and its data."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from strainfit.core.arrays import IntArray
from strainfit.core.catalogue.formats import ENCODING_GUESSED
from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.files import Progress
from strainfit.io.formats.grid import Grid
from strainfit.io.formats.stamps import seconds_of_digits
from strainfit.io.headings.channels import cycle_in_text
from strainfit.io.records.assembly import ChannelValues, make_block, make_peak_log
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.clock import Timeline
from strainfit.io.records.data_checks import ChannelChecks
from strainfit.io.records.facts import Facts
from strainfit.io.records.file_names import without_suffix
from strainfit.io.records.gaps import Gaps
from strainfit.io.records.messages import FileWarnings
from strainfit.io.records.plan import make_plan
from strainfit.io.records.scaling import Channel
from strainfit.io.records.selection import ColumnFinder
from strainfit.io.records.stacking import StackCheck, specimen_columns
from strainfit.io.settings import ReadingSettings

# The first and the last row of a peak log may be half cycles, which have only one extreme.
EXPECTED_PEAK_GAPS = 2
# A larger value is infinity, or the 9.9e37 that instruments log for an overload.
_MAX_MEASUREMENT = 1e20


class MachineFile:
    """Opening reads the header and the first rows only. `notices` grows as the data is read."""

    def __init__(self, grid: Grid, settings: ReadingSettings, facts: Facts) -> None:
        self.path = grid.path
        self.grid, self.sheet = grid, settings.sheet
        # Where several sheets of a workbook are read, `stem` and `name` include the sheet.
        self.stem = without_suffix(Path(grid.path.parent.name, grid.path.name)).as_posix()
        self.name = grid.path.name
        self._counter: tuple[int, IntArray] | None = None
        # The encoding does not affect the numbers of a machine file.
        self.notices = [notice for notice in grid.notices if notice.code != ENCODING_GUESSED.code]
        self._warnings = FileWarnings(grid.path, self.notices)
        with self._errors():
            self._plan = make_plan(ColumnFinder(grid, settings, facts, self._warnings))
            self.kind = self._plan.kind
            self.channels, self.geometry = self._plan.channels, self._plan.geometry
            self.has_strain = self._plan.no_strain is None
            self.facts = facts | ({"area": self._plan.section.area} if self._plan.section else {})
            self.clock = self.channels["time"].clock if "time" in self.channels else None
            self._requests = [_request(channel) for channel in self.channels.values()]
            if self.clock and self.clock.dates:
                self._requests.append(Request(self.clock.dates, self.clock.reader))
            used = [request.column for request in self._requests]
            self.notices += [notice for column in used if (notice := grid.column_notices.get(column.index))]
            self._labels = specimen_columns(grid, used)
            self._requests += [labels.request for labels in self._labels]
            self._checks = ChannelChecks(self._plan, self._warnings)
            # The last row is left out here, because only the full reading can tell whether it is complete.
            first = grid.parser(self._requests).parse(grid.sample[:-1] or grid.sample)
            self._stack_check().check(first)
            self.first_values = self._scaled(first)
            self._first_stamps = self.first_values.get("time", np.empty(0))
            self.first_stamp = float(next(iter(self._first_stamps[np.isfinite(self._first_stamps)]), np.nan))
            self.count_time_from(self.first_stamp)
            if self.kind == "record":
                self._checked_block(self.first_values)
            else:
                self._checked_peaks(self.first_values)

    @property
    def is_numbered(self) -> bool:
        return self._counter is not None

    def name_by_sheet(self) -> None:
        self.stem, self.name = f"{self.stem}/{self.sheet}", f'{self.name} (sheet "{self.sheet}")'

    def set_counter(self, first: int, ticks: IntArray) -> None:
        """Count the cycles from `first`, and add one at each of the samples `ticks`."""
        self._counter = first, ticks
        self.first_values["cycle"] = np.array([first, first + len(ticks)], dtype=float)

    def count_time_from(self, stamp: float) -> None:
        """Clock times and dates are given as seconds from this stamp, which is the same for all files of a test."""
        self._start = stamp
        if timeline := self.timeline():
            self.first_values["time"] = timeline.seconds(self._first_stamps)

    def timeline(self) -> Timeline | None:
        return Timeline.starting_at(self.clock, self._start) if self.clock else None

    def require_strain(self) -> None:
        if self._plan.no_strain:
            raise self._plan.no_strain().in_file(self.path)

    def explanation(self) -> list[tuple[str, str]]:
        """How the file will be read, as labels and their values."""
        first = self.grid.sample[0].line
        kind = "a record with one row per sample" if self.kind == "record" else "a peak log with one row per cycle"
        lines = [("format", self.grid.description), ("content", f"{kind}, from line {first}")]
        lines += [(key.replace("_", " "), channel.describe()) for key, channel in self._plan.channels.items()]
        present = {key.rpartition("_")[2] for key in self._plan.channels}
        if self._counter:
            lines = list((dict(lines) | {"cycle": f"{self._counter[0]}, from the name or the header"}).items())
            present.add("cycle")
        return lines + [(key, "none") for key in ("strain", "time", "cycle") if key not in present]

    def blocks(self, progress: Progress | None = None, timeline: Timeline | None = None) -> Iterator[Block]:
        """The record from its start, in blocks of a few megabytes. `timeline` continues that of an earlier file."""
        with self._errors():
            if self.kind != "record":
                raise InputError("This is a peak log, but a full record is needed.", "Use the file with all samples.")
            done = 0
            for values in self._read(0, timeline, progress):
                if self._counter:
                    first, ticks = self._counter
                    samples = np.arange(done, done := done + len(values["stress"]))
                    values["cycle"] = np.searchsorted(ticks, samples, side="right").astype(np.float64) + first
                yield self._checked_block(values)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        """An error names the file, and also the sheet if one was selected."""
        try:
            yield
        except InputError as error:
            if self.sheet and f'"{self.sheet.casefold()}"' in self.grid.description.casefold():
                error.place = ", ".join(filter(None, (f'sheet "{self.sheet}"', error.place)))
            raise error.in_file(self.path) from None

    def peaks(self, timeline: Timeline | None = None) -> PeakLog:
        with self._errors():
            if self.kind != "peaks":
                raise InputError("This is a full record, but a peak log is needed.", "Use the file with the peaks.")
            parts, rows = [], 0
            for values in self._read(EXPECTED_PEAK_GAPS, timeline):
                parts.append(values)
                rows += len(next(iter(values.values())))
                if rows > limits.PEAK_ROWS:
                    cause = f"The peak log has more than {limits.PEAK_ROWS} rows, which is the limit."
                    raise InputError(cause, "Export fewer cycles, such as every tenth.")
            return self._checked_peaks({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})

    def _stack_check(self) -> StackCheck:
        keys = list(self.channels)
        counter = next((keys.index(key) for key in ("cycle", "time") if key in keys), None)
        return StackCheck(self.grid, self._labels, counter)

    def _read(
        self, expected_gaps: int, timeline: Timeline | None, progress: Progress | None = None
    ) -> Iterator[ChannelValues]:
        gaps, stack, timeline = Gaps(self.grid.late_rows), self._stack_check(), timeline or self.timeline()
        count = len(self._requests) - len(self._labels)
        for chunk in self.grid.chunks(self._requests, progress):
            stack.check(chunk)
            gaps.count(replace(chunk, values=chunk.values[:count]), [r.column for r in self._requests[:count]])
            if len(chunk):
                values = self._scaled(chunk)
                yield values | {"time": timeline.seconds(values["time"])} if timeline and self.clock else values
        if not gaps.rows:
            raise InputError("There is no row of numbers below the headings.", "Export the test again.")
        gaps.report(self._warnings, expected_gaps)

    def _scaled(self, chunk: Chunk) -> ChannelValues:
        scaled = {}
        for (key, channel), values in zip(self._plan.channels.items(), chunk.values, strict=False):
            if max(-np.fmin.reduce(values, initial=0), np.fmax.reduce(values, initial=0)) > _MAX_MEASUREMENT:
                row = int(np.nanargmax(np.abs(values)))
                cause = f'Column "{channel.column.heading}" holds {values[row]:g}, which is not a measured value.'
                raise InputError(cause, "Correct the cell, or leave it empty.", place=f"line {chunk.line(row)}")
            scaled[key] = values if channel.scale == 1 else values * channel.scale
        if self.clock and self.clock.in_digits:
            scaled["time"] = seconds_of_digits(scaled["time"])
        if self.clock and self.clock.dates:
            scaled["time"] = scaled["time"] + chunk.values[len(self.channels)]
        return scaled

    def _checked_block(self, values: ChannelValues) -> Block:
        return self._checks.check_block(make_block(self._plan, values))

    def _checked_peaks(self, values: ChannelValues) -> PeakLog:
        return self._checks.check_peaks(make_peak_log(self._plan, values, self._warnings))


def _request(channel: Channel) -> Request:
    if channel.clock:
        return Request(channel.column, channel.clock.reader)
    return Request(channel.column, cycle_in_text if channel.from_labels else None)
