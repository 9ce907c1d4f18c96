"""An account of the lines that were passed over and the values that are missing, so that none goes unmentioned."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from strainfit.io.formats.chunks import Chunk
from strainfit.io.records.advice import Remarks

_LISTED = 5
_SKIPPED = {
    "text": ("text_among_data", "text stands among the data and was passed over"),
    "short": ("short_rows", "a row ends before its last channel and was left out"),
    "cut": ("cut_last_line", "the last line is cut short and was left out"),
}


@dataclass
class _Places:
    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, count: int, lines: list[int]) -> None:
        self.count += count
        self.first = (self.first + lines)[:_LISTED]

    def __str__(self) -> str:
        more = f" and {self.count - len(self.first)} more" if self.count > len(self.first) else ""
        return f"line{'s' * (self.count > 1)} {', '.join(map(str, self.first))}{more}"


class Gaps:
    def __init__(self) -> None:
        self.rows = 0
        self._skipped: dict[str, _Places] = defaultdict(_Places)
        self._missing: dict[str, _Places] = defaultdict(_Places)

    def count(self, chunk: Chunk, headings: list[str]) -> None:
        self.rows += len(chunk)
        for line, reason in chunk.skipped:
            self._skipped[reason].add(1, [line])
        for heading, values in zip(headings, chunk.values, strict=True):
            if len(rows := np.flatnonzero(np.isnan(values))):
                self._missing[heading].add(len(rows), [chunk.line(int(row)) for row in rows[:_LISTED]])

    def report(self, remarks: Remarks, expected: int) -> None:
        """Up to `expected` missing values in a column are only noted, as for the half cycles at a peak log's ends."""
        for reason, places in self._skipped.items():
            code, text = _SKIPPED[reason]
            remarks.caution(code, f"{text} ({places}).")
        if self._missing:
            listing = "; ".join(f'"{heading}" on {places}' for heading, places in self._missing.items())
            many = any(places.count > expected for places in self._missing.values())
            remarks.add("missing_values", f"values are missing: {listing}.", "caution" if many else "note")
