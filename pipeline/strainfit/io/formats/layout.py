"""Finding the row of headings among titles, export details, a row of units and the data."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_label, is_value
from strainfit.io.formats.heading_rows import HeadingRows, Merge, is_units_row
from strainfit.io.formats.rows import Row, filled, is_comment, too_many_columns, uncommented
from strainfit.io.headings.parsing import Column

# This many rows show what the data looks like. After as many consecutive rows of numbers, no headings are sought.
_BODY_ROWS = 40
# If a header is repeated every few rows, as in MTS 793, as few as this fraction of the rows may be data.
_MIN_DATA_FRACTION = 1 / 8
# Some headings can be numbers, such as those of channels, but a row with more than this fraction is data.
_MAX_NUMERIC_HEADINGS = 1 / 3
_LABEL_OR_FILE = re.compile(r"^\d+-\d|\w\.[a-z]{3,4}$")


@dataclass(frozen=True)
class Layout:
    """`preamble` has the rows above the headings, and `openings` has the patterns of their first cells.

    `header` has the rows of the headings and of their units. The data begins after line `header_end`.
    """

    columns: list[Column]
    preamble: list[list[str]]
    header: list[list[str]]
    header_end: int
    openings: frozenset[str] = frozenset()

    def repeats_header(self, cells: Sequence[str]) -> bool:
        """Whether the row is one of the headings, or begins like one of the lines above them."""
        return filled(cells) in self.header or (bool(self.openings) and _opening(cells) in self.openings)

    def data_rows(self, head: Sequence[Row]) -> list[Row]:
        rows = [row for row in head if row.line > self.header_end and any(row.cells)]
        return [row for row in rows if not self.repeats_header(row.cells) and not is_comment(row.cells)]


def pattern_of(cell: str) -> str:
    """The cell with every number replaced by 0, so that S1 and S2 have the same pattern."""
    return re.sub(r"\d+", "0", cell.casefold())


def _opening(cells: Sequence[str]) -> str:
    return pattern_of(next((cell for cell in cells if cell), ""))


def find_layout(head: Sequence[Row], expected: Collection[str] = (), merges: Sequence[Merge] = ()) -> Layout:
    """The last rows of `head` show what data looks like, and the headings are the row that names those columns."""
    rows = [row for row in head if any(row.cells)]
    if not rows:
        raise InputError("The file is empty.", "Check that it is the right file, and export it again.")
    if wide := [row for row in rows if len(row.cells) > limits.COLUMNS]:
        raise too_many_columns(f"line {wide[0].line}")
    body = _Body([row for row in rows if not is_comment(row.cells)] or rows)
    known = (at for at, row in enumerate(rows) if sum(cell.casefold() in expected for cell in row.cells) > 1)
    at = next(known, None)
    if at is None and len(head) >= limits.HEAD_LINES and not body.numeric:
        cause = f"There are no rows of numbers in the first {limits.HEAD_LINES} lines, which is the limit for a header."
        raise InputError(cause, "If the data begins further down, delete lines above its headings in a copy.")
    at = _heading_position(rows, body) if at is None else at
    if at is None:
        return _without_headings(rows, body)
    near = [merge for merge in merges if abs(merge.top - rows[at].line) <= _BODY_ROWS]
    block, columns = HeadingRows(rows, body.used, body.numeric, near, expected).around(at)
    header, end = [filled(row.cells) for row in block], block[-1].line
    preamble = [row.cells for row in rows if row.line < block[0].line]
    # A line above may begin like the data, such as with a date. The data must not then count as a repeated header.
    of_data = {_opening(row.cells) for row in rows[len(preamble) + len(header) :][:1]}
    openings = frozenset(opening for opening in map(_opening, preamble) if not is_value(opening)) - of_data
    return Layout(columns, preamble, header, end, openings)


class _Body:
    """A sample of the rows of data. `used` lists the columns that are mostly filled, `numeric` those of numbers."""

    def __init__(self, rows: Sequence[Row]) -> None:
        later = rows[-min(2 * _BODY_ROWS, (len(rows) + 1) // 2) :]
        # If a header is repeated every few rows, only the rows that consist of numbers are data.
        numbers = [row for row in later if sum(map(is_value, row.cells)) > 1 and not any(map(is_label, row.cells))]
        self.rows = (numbers if len(numbers) >= max(2, _MIN_DATA_FRACTION * len(later)) else later)[-_BODY_ROWS:]
        self.width = max(len(row.cells) for row in self.rows)
        columns = [[row.cells[at] for row in self.rows if at < len(row.cells)] for at in range(self.width)]
        half = len(self.rows) / 2
        self.used = [at for at, cells in enumerate(columns) if sum(map(bool, cells)) >= half]
        self.numeric = [at for at in self.used if sum(map(is_value, columns[at])) >= half]

    def heading_score(self, cells: Sequence[str]) -> int:
        """The number of data columns for which the row has a possible heading."""
        cells = uncommented(cells)
        labels = sum(is_label(cells[at]) for at in self.used if at < len(cells))
        values = sum(is_value(cells[at]) for at in self.numeric if at < len(cells))
        return labels if values <= _MAX_NUMERIC_HEADINGS * len(self.numeric) else 0

    def is_data(self, cells: Sequence[str]) -> bool:
        """Whether the row has mostly numbers in the numeric columns."""
        under = [cells[at] for at in self.numeric if at < len(cells)]
        return sum(map(is_value, under)) > sum(map(is_label, under))

    def resembles(self, row: Row) -> bool:
        """Whether the row's text is like that of the data, as S1 is like S2, or names a file."""
        if len(self.numeric) < len(self.used) and any(map(_LABEL_OR_FILE.search, row.cells)):
            return True
        texts = [at for at in self.used if at not in self.numeric and row.cell(at)]
        others = [other for other in self.rows if other.cells != row.cells]
        return any(pattern_of(row.cell(at)) == pattern_of(other.cell(at)) for at in texts for other in others)


def _heading_position(rows: Sequence[Row], body: _Body) -> int | None:
    """The first row with the best heading score that is not part of the preamble, or None."""
    end, run = len(rows), 0
    for at, row in enumerate(rows):
        run = run + 1 if body.is_data(row.cells) else 0
        if run == _BODY_ROWS:
            end = at
            break
    scores = [body.heading_score(row.cells) for row in rows[:end]]
    for at in range(len(scores) - 1, 0, -1):
        if scores[at] and 2 * scores[at - 1] > scores[at] and is_units_row(rows[at].cells):
            scores[at - 1], scores[at] = max(scores[at - 1], scores[at]), 0
    best = max(scores)
    if best == 0 or (2 * best <= len(body.used) and body.numeric == body.used and best < 2):
        return None
    candidates = [at for at, score in enumerate(scores) if score == best]
    return next((at for at in candidates if not _is_preamble(rows, at, candidates, body)), candidates[0])


def _is_preamble(rows: Sequence[Row], at: int, candidates: Sequence[int], body: _Body) -> bool:
    """Whether a row that could be the headings is a title, a detail or a row of groups above the real ones."""
    later = next((other for other in candidates if other > at), None)
    if later is None or filled(rows[later].cells) == filled(rows[at].cells):
        return False
    cells = filled(rows[at].cells)
    if cells[0].endswith(":") or (is_comment(cells) and not body.is_data(rows[at + 1].cells)):
        return True
    if len(cells) < len(filled(rows[later].cells)) and not body.resembles(rows[later]):
        return True
    if body.numeric == body.used:
        # A single row of values with its own headings gives the specimen's dimensions or the test's settings.
        return sum(body.is_data(row.cells) for row in rows[at:later]) < min(2, len(rows) - later - 1)
    if body.numeric:
        return not any(body.is_data(row.cells) for row in rows[at:later][-3:]) and not body.resembles(rows[later])
    is_apart = rows[at + 1].line > rows[at].line + 1
    return (is_apart or len(set(cells)) < len(cells)) and not body.resembles(rows[later])


def _without_headings(rows: Sequence[Row], body: _Body) -> Layout:
    first = next((at for at, row in enumerate(rows) if body.is_data(row.cells)), 0)
    columns = [Column(at, f"column {at + 1}", f"column {at + 1}") for at in range(body.width)]
    return Layout(columns, [row.cells for row in rows[:first]], [], rows[first - 1].line if first else 0)
