"""One machine file, opened: what it holds, how it will be read, and its data."""

from collections.abc import Iterable, Iterator

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.files import Progress
from strainfit.io.formats.grid import Grid
from strainfit.io.formats.registry import errors_in
from strainfit.io.headings.channels import cycle_in_text
from strainfit.io.records.advice import Remarks
from strainfit.io.records.assembly import make_block, make_peak_log
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.data_checks import Plausibility
from strainfit.io.records.facts import Facts
from strainfit.io.records.gaps import Gaps
from strainfit.io.records.plan import make_plan
from strainfit.io.settings import ReadingSettings

_HALF_CYCLES_AT_THE_ENDS = 2
# Infinity, or the 9.9e37 that instruments log for an overload.
_ABSURD = 1e20


class Source:
    """Opening reads the header and the first rows only. `notices` grows as the data is read."""

    def __init__(self, grid: Grid, settings: ReadingSettings, facts: Facts) -> None:
        self.path = grid.path
        self._grid = grid
        self._remarks = Remarks(grid.path)
        self._remarks.notices += [notice for notice in grid.notices if notice.code != "encoding_guessed"]
        with errors_in(self.path):
            self._plan = make_plan(grid, settings, facts, self._remarks)
            self.kind = self._plan.kind
            self.facts = facts | ({"area": self._plan.section.area} if self._plan.section else {})
            self._requests = [
                Request(channel.column, cycle_in_text if channel.from_labels else None)
                for channel in self._plan.channels.values()
            ]
            self._plausibility = Plausibility(self._plan, self._remarks)
            # The last row waits for the full reading, which can tell whether it was cut.
            self.first_values = self._scaled(grid.parser(self._requests).parse(grid.sample[:-1] or grid.sample))
            if self.kind == "record":
                self._checked_block(self.first_values)
            else:
                self._checked_peaks(self.first_values)

    @property
    def notices(self) -> list[Notice]:
        return self._remarks.notices

    @property
    def has_strain(self) -> bool:
        return self._plan.no_strain is None

    def require_strain(self) -> None:
        if self._plan.no_strain:
            raise self._plan.no_strain.in_file(self.path)

    def explanation(self) -> list[tuple[str, str]]:
        """How the file will be read, as labels and their values."""
        first = self._grid.sample[0].line
        kind = "a record, one row a sample" if self.kind == "record" else "a peak log, one row a cycle"
        lines = [("format", self._grid.description), ("content", f"{kind}, from line {first}")]
        lines += [(key.replace("_", " "), channel.describe()) for key, channel in self._plan.channels.items()]
        lacking = {"strain": not self.has_strain} | {key: key not in self._plan.channels for key in ("time", "cycle")}
        return lines + [(key, "none") for key, lacks in lacking.items() if lacks]

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        """The record from its start, in blocks of a few megabytes. `progress` is told the bytes read and in all."""
        with errors_in(self.path):
            if self.kind != "record":
                raise InputError("This is a peak log, and a full record is needed.", "Name the file with the samples.")
            for values in self._read(self._grid.chunks(self._requests, progress), expected_gaps=0):
                yield self._checked_block(values)

    def peaks(self) -> PeakLog:
        with errors_in(self.path):
            if self.kind != "peaks":
                raise InputError("This is a full record, and a peak log is needed.", "Name the file with the peaks.")
            parts, rows = [], 0
            for values in self._read(self._grid.chunks(self._requests), _HALF_CYCLES_AT_THE_ENDS):
                parts.append(values)
                rows += len(next(iter(values.values())))
                if rows > limits.PEAK_ROWS:
                    cause = f"The peak log has more than {limits.PEAK_ROWS} rows, which is the limit."
                    raise InputError(cause, "Export every tenth cycle.")
            return self._checked_peaks({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})

    def _read(self, chunks: Iterable[Chunk], expected_gaps: int) -> Iterator[dict[str, FloatArray]]:
        gaps = Gaps()
        for chunk in chunks:
            gaps.count(chunk, [request.column.heading for request in self._requests])
            if len(chunk):
                yield self._scaled(chunk)
        if not gaps.rows:
            raise InputError("There is no row of numbers below the headings.", "Export the test again.")
        gaps.report(self._remarks, expected_gaps)

    def _scaled(self, chunk: Chunk) -> dict[str, FloatArray]:
        scaled = {}
        for (key, channel), values in zip(self._plan.channels.items(), chunk.values, strict=True):
            if max(-np.fmin.reduce(values, initial=0), np.fmax.reduce(values, initial=0)) > _ABSURD:
                row = int(np.nanargmax(np.abs(values)))
                cause = f'Column "{channel.column.heading}" holds {values[row]:g}, which is no measurement.'
                raise InputError(cause, "Correct the cell, or empty it.", place=f"line {chunk.line(row)}")
            scaled[key] = values if channel.scale == 1 else values * channel.scale
        return scaled

    def _checked_block(self, values: dict[str, FloatArray]) -> Block:
        block = make_block(self._plan, values)
        self._plausibility.check_block(block)
        return block

    def _checked_peaks(self, values: dict[str, FloatArray]) -> PeakLog:
        log = make_peak_log(self._plan, values, self._remarks)
        self._plausibility.check_peaks(log)
        return log
