"""Counting the skipped lines and the missing values of a file, so that each appears in a warning."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from strainfit.core.catalogue import records as codes
from strainfit.core.catalogue.formats import CUT_LAST_LINE
from strainfit.io.formats.chunks import Chunk
from strainfit.io.headings.parsing import Column
from strainfit.io.records.messages import FileWarnings

_MAX_LISTED = 5
_SKIPPED = {
    "text": (codes.TEXT_AMONG_DATA, "Text among the data was skipped ({}). Check whether the test was interrupted."),
    "short": (codes.SHORT_ROWS, "Rows with too few cells were skipped ({}). Check whether the file is damaged."),
    "cut": (CUT_LAST_LINE, "The last line is incomplete and was skipped ({}). Check that the file has the whole test."),
}


@dataclass
class _Lines:
    """A number of lines, and the line numbers of the first few."""

    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, count: int, lines: list[int]) -> None:
        self.count += count
        self.first = (self.first + lines)[:_MAX_LISTED]

    def __str__(self) -> str:
        more = f" and {self.count - len(self.first)} more" if self.count > len(self.first) else ""
        return f"line{'s' * (self.count > 1)} {', '.join(map(str, self.first))}{more}"


class Gaps:
    def __init__(self, late_rows: dict[int, int]) -> None:
        """`late_rows` are the rows before a column begins, which do not count as missing."""
        self.rows = 0
        self._late_rows = late_rows
        self._skipped: dict[str, _Lines] = defaultdict(_Lines)
        self._missing: dict[str, _Lines] = defaultdict(_Lines)

    def count(self, chunk: Chunk, columns: list[Column]) -> None:
        start, self.rows = self.rows, self.rows + len(chunk)
        for line, reason in chunk.skipped:
            self._skipped[reason].add(1, [line])
        for column, values in zip(columns, chunk.values, strict=True):
            rows = np.flatnonzero(np.isnan(values))
            if len(rows := rows[start + rows >= self._late_rows.get(column.index, 0)]):
                self._missing[column.heading].add(len(rows), [chunk.line(int(row)) for row in rows[:_MAX_LISTED]])

    def report(self, warnings: FileWarnings, expected: int) -> None:
        """Up to `expected` missing values per column give only a note."""
        for reason, lines in self._skipped.items():
            warning, message = _SKIPPED[reason]
            warnings.add(warning, message.format(lines))
        if self._missing:
            listing = "; ".join(f'"{heading}" on {lines}' for heading, lines in self._missing.items())
            many = any(lines.count > expected for lines in self._missing.values())
            warnings.add(codes.MISSING_VALUES, f"Values are missing: {listing}.", "caution" if many else "note")
