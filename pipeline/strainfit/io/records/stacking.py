"""Finding where a second specimen begins in a machine file, so that two tests are never read as one."""

import re
import zlib
from collections.abc import Sequence

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_missing, is_number
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.grid import Grid
from strainfit.io.formats.layout import pattern_of
from strainfit.io.formats.rows import Row, filled, row_text
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column, words
from strainfit.io.records.facts import specimen_in

_REMEDY = "Give each specimen its own file or its own worksheet."
_NUMBERED = r"(?: ?(?:name|id|label|no|nr|number|nummer|bezeichnung|code))?"
_SPECIMEN = re.compile(
    rf"(?:specimen|coupon|proben|probekorper|eprouvette|probeta|provino|试样\w*|試験片\w*){_NUMBERED}"
)
# These may also name a sample of the signal, a sensor or a step of the test.
_POSSIBLE_SPECIMEN = re.compile(
    rf"(?:sample|spec|probe|muestra|test|versuch|essai|file|source|series|material|alloy|werkstoff){_NUMBERED}|id|name"
)
# A line with one of these words heads another part of the same test.
_SAME_TEST = re.compile(
    r"cycle|zykl|loop|step|schritt|block|stage|segment|\bpart\b|\bteil|page|seite|resum|continu|fortsetz|restart|paus"
    r"|acqui|stored|points|date|datum|\btime|zeit|\d:\d\d",
    re.IGNORECASE,
)
_NAME = re.compile(r"[^\W\d]{1,12}[-_ ]?\d[-\w.]{0,12}")
_BEFORE_NAME = re.compile(r"test|specimen|bar|coupon|no|nr|id|versuch|probe|essai")
# A column with a new label on more than this fraction of the rows numbers the rows.
_MAX_CHANGE_FRACTION = 0.5
_MAX_TEXTS_KEPT = 200


class SpecimenLabels:
    """A column that may name the specimen. Its labels are read as numbers, like any other column."""

    def __init__(self, column: Column, is_certain: bool) -> None:
        self.is_certain = is_certain
        self.request = Request(column, self._number)
        self._names: dict[float, str] = {}

    def name(self, number: float) -> str:
        return self._names.get(number, f"{number:g}")

    def _number(self, label: str) -> float:
        if is_missing(label):
            return np.nan
        if re.fullmatch(r"[0-9]{1,15}", label):
            return float(label)
        number = -1.0 - zlib.crc32(label.casefold().encode(errors="replace"))
        if len(self._names) < 10_000:
            self._names.setdefault(number, label)
        return number


def specimen_columns(grid: Grid, used: Sequence[Column]) -> list[SpecimenLabels]:
    found = []
    for column in grid.layout.columns:
        name, meaning = " ".join(words(column.name)), meaning_of(column, "results")
        is_possible = _POSSIBLE_SPECIMEN.fullmatch(name) or (meaning and meaning.quantity == "specimen")
        first = grid.sample[0].cell(column.index) if grid.sample else ""
        holds_names = _NAME.fullmatch(first) and not _SAME_TEST.search(f"{name} {first}")
        if column in used or column.unit or not (is_possible or holds_names or _SPECIMEN.fullmatch(name)):
            continue
        cells = [cell for cell in grid.cells(column.index) if not is_missing(cell)]
        # The rows of several specimens may also alternate.
        changes = len(set(cells)) - 1
        is_text = not all(map(is_number, cells[:50]))
        if cells and changes <= _MAX_CHANGE_FRACTION * len(grid.sample):
            found.append(
                SpecimenLabels(column, bool(_SPECIMEN.fullmatch(name) or (is_text and specimen_in([name, "x"]))))
            )
    return found


def _differs_in_a_name(first: str, other: str) -> bool:
    """Whether two titles differ as "Test 1" and "Test 2" do, and not only in a date, a step or a cycle."""
    if pattern_of(first) != pattern_of(other):
        return False
    old, new = (re.findall(r"\w[-\w]*", text.casefold()) for text in (first, other))
    return any(
        _BEFORE_NAME.fullmatch(before) or (_NAME.fullmatch(word) and not _SAME_TEST.search(f"{before} {word}"))
        for before, was, word in zip(["", *new], old, new, strict=False)
        if was != word
    )


class StackCheck:
    """One pass over a file. A new name refuses it, and so does a new title where the counter or the time restarts.

    `counter` is the position of the cycle counter, or else the time, among the requests. `labels` are the last ones.
    """

    def __init__(self, grid: Grid, labels: Sequence[SpecimenLabels], counter: int | None) -> None:
        self._layout, self._labels, self._counter = grid.layout, labels, counter
        self._specimens: dict[str, str] = {}
        for cells in grid.layout.preamble:
            self._check_name(cells, None)
        self._last_labels = [np.nan] * len(labels)
        self._first_count = self._last_count = np.nan
        self._texts: list[Row] = []

    def check(self, chunk: Chunk) -> None:
        for row in chunk.texts:
            if not self._is_heading(row):
                self._check_name(row.cells, row.line)
        restarts = self._restarts(chunk)
        for at, labels in enumerate(self._labels):
            self._check_labels(at, labels, chunk.values[at - len(self._labels)], restarts, chunk)
        texts = self._texts + chunk.texts
        for restart in restarts if texts else ():
            after = chunk.line(restart - 1) if restart else 0
            self._check_title([row for row in texts if after < row.line < chunk.line(restart)])
        end = chunk.line(len(chunk) - 1) if len(chunk) else 0
        self._texts = [row for row in texts[-_MAX_TEXTS_KEPT:] if row.line > end]

    def _is_heading(self, row: Row) -> bool:
        return filled(row.cells) in self._layout.header

    def _restarts(self, chunk: Chunk) -> list[int]:
        """The rows at which the counter falls back by more than half of the way to its first value."""
        if self._counter is None:  # Without a counter, any block below repeated headings may be a new start.
            lines = [row.line for row in self._texts + chunk.texts if self._is_heading(row)]
            rows = np.searchsorted(chunk.lines, lines) if np.ndim(chunk.lines) else np.array(lines) - chunk.lines + 1
            return sorted({int(row) for row in np.maximum(rows, 0) if row < len(chunk)})
        counts = chunk.values[self._counter]
        if not len(counts):
            return []
        if np.isnan(self._first_count):
            self._first_count = counts[0]
        before = np.concatenate([[self._last_count], counts[:-1]])
        self._last_count = counts[-1]
        rows = np.flatnonzero(counts < before)
        return rows[counts[rows] <= (before[rows] + self._first_count) / 2].tolist()

    def _check_name(self, cells: list[str], line: int | None) -> None:
        """A header may give both a sample and a specimen, so a name is compared only with those of its own label."""
        if not (name := specimen_in(cells)):
            return
        label = words(row_text(cells).rpartition(name)[0])
        first = self._specimens.setdefault(" ".join(label), name)
        # "Sample: 1000" may count the samples of the signal.
        if name.casefold() != first.casefold() and not ("sample" in label and is_number(name)):
            cause = f'The file holds more than one specimen: "{first}" and "{name}".'
            raise InputError(cause, _REMEDY, place=f"line {line}" if line else None)

    def _check_labels(
        self, at: int, labels: SpecimenLabels, values: FloatArray, restarts: list[int], chunk: Chunk
    ) -> None:
        named = np.flatnonzero(~np.isnan(values))
        if not len(named):
            return
        last, self._last_labels[at] = self._last_labels[at], values[named[-1]]
        before = np.concatenate([[values[named[0]] if np.isnan(last) else last], values[named[:-1]]])
        is_new = (values[named] != before) & (labels.is_certain | np.isin(named, restarts))
        for change in np.flatnonzero(is_new)[:1]:
            old, new, column = before[change], values[named[change]], labels.request.column
            cause = (
                f'The file holds more than one specimen: column "{column.heading or column.index + 1}" changes from '
                f'"{labels.name(old)}" to "{labels.name(new)}".'
            )
            remedy = f"{_REMEDY} If it is one specimen, rename the column."
            raise InputError(cause, remedy, place=f"line {chunk.line(int(named[change]))}")

    def _check_title(self, between: list[Row]) -> None:
        """`between` has the lines of text before a restart. A remark alone is no title, but one above headings is."""
        known = [filled(cells) for cells in self._layout.preamble]
        has_headings = any(map(self._is_heading, between))
        for row in between:
            is_new = not self._is_heading(row) and filled(row.cells) not in known
            is_title = has_headings or bool(known) or specimen_in(row.cells) or len(words(row_text(row.cells))) <= 3
            text = row_text(row.cells)
            is_renamed = any(_differs_in_a_name(row_text(cells), text) for cells in known)
            if is_new and (is_renamed or (is_title and not _SAME_TEST.search(text))):
                again = "" if self._counter is None else ", and its cycles or its time start again"
                cause = f'Another test, "{text[:80]}", begins here{again}.'
                remedy = f"{_REMEDY} If it is the same specimen, delete this line in a copy of the file."
                raise InputError(cause, remedy, place=f"line {row.line}")
