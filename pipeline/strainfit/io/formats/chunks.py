"""Converting rows of text to columns of numbers, with a list of the lines that are not data."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle, is_missing, is_number, unreadable
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.rows import Row, filled, is_comment, is_summary, too_many_cells
from strainfit.io.headings.parsing import Column
from strainfit.io.units import quantity_of

Reason = Literal["text", "short", "cut"]


class Request(NamedTuple):
    """A column to read. If it contains labels, `from_text` extracts the number from each label."""

    column: Column
    from_text: Callable[[str], float | None] | None = None


class Skipped(NamedTuple):
    line: int
    reason: Reason


@dataclass(frozen=True)
class Chunk:
    """One array for each request. `lines` has the line number of each row, or of the first if they are consecutive.

    `texts` are the rows that are not data, such as titles and repeated headings.
    """

    values: list[FloatArray]
    lines: IntArray | int
    skipped: list[Skipped] = field(default_factory=list)
    texts: list[Row] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.values[0])

    def line(self, row: int) -> int:
        return self.lines + row if isinstance(self.lines, int) else int(self.lines[row])


def _is_lone_number(cells: Sequence[str]) -> bool:
    return is_number("".join(cells)) and sum(map(bool, cells)) == 1


class RowParser:
    def __init__(
        self, layout: Layout, requests: Sequence[Request], styles: Sequence[NumberStyle], min_cells: int
    ) -> None:
        self.requests = requests
        self.styles = styles
        self._layout = layout
        self._indices = [request.column.index for request in requests]
        self._readers = [
            lru_cache(maxsize=1024)(request.from_text or style.read)
            for request, style in zip(requests, styles, strict=True)
        ]
        # If the title of the file is a number, a number that is alone in its row is another title.
        self._has_number_as_title = any(map(_is_lone_number, layout.preamble[-1:]))
        self._needed = max(max(self._indices) + 1, min_cells)

    def parse(self, rows: Iterable[Row]) -> Chunk:
        rows = list(rows)
        return self._parse_plain(rows) or self._parse_each(rows)

    def _parse_plain(self, rows: list[Row]) -> Chunk | None:
        """Whole columns at once, if every row is complete, and its first and requested cells are plain numbers."""
        width = len(self._layout.columns)
        if width < self._needed or {len(row.cells) for row in rows} != {width}:
            return None
        columns, values = list(zip(*(row.cells for row in rows), strict=True)), []
        for request, style in zip(self.requests, self.styles, strict=True):
            if request.from_text or (numbers := style.read_plain(columns[request.column.index])) is None:
                return None
            values.append(np.array(numbers, dtype=np.float64))
        if 0 not in self._indices and not all(map(is_number, columns[0])):
            return None
        return Chunk(values, np.array([row.line for row in rows], dtype=np.int64))

    def _parse_each(self, rows: list[Row]) -> Chunk:
        table, lines, skipped, texts = [], [], [], []
        for row in rows:
            outcome = self.read(row)
            if isinstance(outcome, list):
                table.append(outcome)
                lines.append(row.line)
                continue
            if outcome:
                skipped.append(Skipped(row.line, outcome))
            if any(row.cells):
                texts.append(row)
        values = np.array(table, dtype=np.float64).reshape(len(table), len(self.requests))
        return Chunk(list(np.ascontiguousarray(values.T)), np.array(lines, dtype=np.int64), skipped, texts)

    def read(self, row: Row) -> list[float] | Reason | None:
        """The row's numbers, or the reason for skipping it. None is an empty row, a comment or a repeated header."""
        cells, width = row.cells, len(self._layout.columns)
        wanted = [cells[at] if at < len(cells) else "" for at in self._indices]
        try:
            values = [read(cell) for read, cell in zip(self._readers, wanted, strict=True)]
        except InputError as error:
            raise InputError(error.cause, error.remedy, place=f"line {row.line}") from None
        numbers = [math.nan if value is None else value for value in values]
        if None not in values and len(cells) >= self._needed and not any(cells[width:]) and is_number(cells[0]):
            return numbers
        if not any(cells) or is_comment(cells) or self._layout.repeats_header(cells):
            return None
        # A label marks a line such as "Paused at:, 512" or "Data Acquisition, , , Time:, 12.5".
        has_label = None in values and any(cell.endswith(":") for cell in cells)
        if is_summary(cells) or not any(map(is_number, cells)) or has_label:
            self._refuse_other_headings(row)
            return "text"
        if self._has_number_as_title and _is_lone_number(cells):
            return "text"
        if any(cells[width:]):
            raise too_many_cells(row, width)
        if len(cells) < self._needed:
            return "short"
        for request, cell, value in zip(self.requests, wanted, values, strict=True):
            if value is None and not is_missing(cell):
                raise unreadable(cell, request.column.heading, row.line)
        return numbers

    def _refuse_other_headings(self, row: Row) -> None:
        """Below different headings or units, the same columns would contain different channels."""
        cells = filled(row.cells)
        headings = {column.heading for column in self._layout.columns if column.heading}
        names = {column.name for column in self._layout.columns if column.name}
        alike = sum(bool(cell) and (cell in headings or cell.startswith(tuple(names))) for cell in cells)
        units = sum(bool(quantity_of(cell)) and not is_missing(cell) and cell != "1" for cell in cells)
        if len(cells) > 1 and (alike >= len(cells) / 2 or units >= len(cells) / 2):
            cause = f"A block with other headings or units begins here: {', '.join(cells)[:200]}."
            raise InputError(cause, "Save each kind of block in a separate file.", place=f"line {row.line}")
