"""Finding the row of headings among titles, export details, a row of units and the data."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_missing, is_number
from strainfit.io.formats.rows import Row, filled, is_comment, too_many_columns
from strainfit.io.headings.parsing import Column, make_column
from strainfit.io.units import quantity_of

# This many rows show what the data looks like. After as many consecutive rows of numbers, no headings are sought.
_BODY_ROWS = 40
# If a header is repeated every few rows, as in MTS 793, as few as this fraction of the rows may be data.
_MIN_DATA_FRACTION = 1 / 8
# Some headings can be numbers, such as those of channels, but a row with more than this fraction is data.
_MAX_NUMERIC_HEADINGS = 1 / 3
# Longer cells are free text.
_MAX_VALUE_LENGTH, _MAX_UNIT_LENGTH = 39, 29
_HEADINGS_OR_UNITS = {"strain", "cycle", "cycles", "reversals", "zyklen", "count", "microstrain"}
_VALUE = re.compile(r"[<>≥≤=~(+-]*\s*\d[\d.,\s]*([eE][-+]?\d+)?\s*[+*)%]?")
_FRAGMENT = re.compile(r"(amplitude|range|total|elastic|plastic)( ?[(\[].*)?", re.IGNORECASE)
_LABEL_OR_FILE = re.compile(r"^\d+-\d|\w\.[a-z]{3,4}$")
_QUANTITY = re.compile(r"strain|stress", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """`preamble` has the rows above the headings, and `openings` has the patterns of their first cells.

    `header` has the row of headings and any row of units. The data begins after line `header_end`.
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


def _pattern(cell: str) -> str:
    """The cell with every number replaced by 0, so that S1 and S2 have the same pattern."""
    return re.sub(r"\d+", "0", cell.casefold())


def _opening(cells: Sequence[str]) -> str:
    return _pattern(next((cell for cell in cells if cell), ""))


def find_layout(head: Sequence[Row], expected: Collection[str] = ()) -> Layout:
    """The last rows of `head` show what data looks like, and the headings are the row that names those columns."""
    rows = [row for row in head if any(row.cells)]
    if not rows:
        raise InputError("The file is empty.", "Check that it is the right file, and export it again.")
    if wide := [row for row in rows if len(row.cells) > limits.COLUMNS]:
        raise too_many_columns(f"line {wide[0].line}")
    body = _Body([row for row in rows if not is_comment(row.cells)] or rows)
    known = (at for at, row in enumerate(rows) if sum(cell.casefold() in expected for cell in row.cells) > 1)
    at = next(known, _heading_position(rows, body))
    if at is None:
        return _without_headings(rows, body)
    below = rows[at + 1] if at + 1 < len(rows) and _is_units_row(rows[at + 1].cells) else None
    units = _uncommented(below.cells) if below else []
    headings = _with_groups(_uncommented(rows[at].cells), rows[at - 1].cells if at else [])
    units = units + [""] * (len(headings) - len(units))
    columns = [make_column(index, heading, units[index]) for index, heading in enumerate(headings)]
    header = [filled(row.cells) for row in (rows[at], below) if row]
    preamble, end = [row.cells for row in rows[:at]], (below or rows[at]).line
    # A line above may begin like the data, such as with a date. The data must not then count as a repeated header.
    of_data = {_opening(row.cells) for row in rows[at + len(header) :][:1]}
    openings = frozenset(opening for opening in map(_opening, preamble) if not _is_value(opening)) - of_data
    return Layout(columns, preamble, header, end, openings)


def _is_value(cell: str) -> bool:
    return is_number(cell) or (len(cell) <= _MAX_VALUE_LENGTH and bool(_VALUE.fullmatch(cell)))


def _is_label(cell: str) -> bool:
    return not is_missing(cell) and not _is_value(cell)


class _Body:
    """A sample of the rows of data. `used` lists the columns that are mostly filled, `numeric` those of numbers."""

    def __init__(self, rows: Sequence[Row]) -> None:
        later = rows[-min(2 * _BODY_ROWS, (len(rows) + 1) // 2) :]
        # If a header is repeated every few rows, only the rows that consist of numbers are data.
        numbers = [row for row in later if sum(map(_is_value, row.cells)) > 1 and not any(map(_is_label, row.cells))]
        self.rows = (numbers if len(numbers) >= max(2, _MIN_DATA_FRACTION * len(later)) else later)[-_BODY_ROWS:]
        self.width = max(len(row.cells) for row in self.rows)
        columns = [[row.cells[at] for row in self.rows if at < len(row.cells)] for at in range(self.width)]
        half = len(self.rows) / 2
        self.used = [at for at, cells in enumerate(columns) if sum(map(bool, cells)) >= half]
        self.numeric = [at for at in self.used if sum(map(_is_value, columns[at])) >= half]

    def heading_score(self, cells: Sequence[str]) -> int:
        """The number of data columns for which the row has a possible heading."""
        cells = _uncommented(cells)
        labels = sum(_is_label(cells[at]) for at in self.used if at < len(cells))
        values = sum(_is_value(cells[at]) for at in self.numeric if at < len(cells))
        return labels if values <= _MAX_NUMERIC_HEADINGS * len(self.numeric) else 0

    def is_data(self, cells: Sequence[str]) -> bool:
        """Whether the row has mostly numbers in the numeric columns."""
        under = [cells[at] for at in self.numeric if at < len(cells)]
        return sum(map(_is_value, under)) > sum(map(_is_label, under))

    def resembles(self, row: Row) -> bool:
        """Whether the row's text is like that of the data, as S1 is like S2, or names a file."""
        if len(self.numeric) < len(self.used) and any(map(_LABEL_OR_FILE.search, row.cells)):
            return True
        texts = [at for at in self.used if at not in self.numeric and row.cell(at)]
        others = [other for other in self.rows if other.cells != row.cells]
        return any(_pattern(row.cell(at)) == _pattern(other.cell(at)) for at in texts for other in others)


def _uncommented(cells: Sequence[str]) -> list[str]:
    return [re.sub(r"^#+\s*(?=\S)", "", cell) if at == 0 else cell for at, cell in enumerate(cells)]


def _is_units_row(cells: Sequence[str]) -> bool:
    given = [bare for cell in _uncommented(cells) if (bare := cell.strip('"'))]
    if any(is_number(cell) and cell != "1" for cell in given) or set(given) <= {"1"}:
        return False
    # These are units too, but more often headings.
    if all(cell.lower() in _HEADINGS_OR_UNITS for cell in given) or "max" in map(str.lower, given):
        return False
    short = [cell for cell in given if len(cell) <= _MAX_UNIT_LENGTH]
    known = sum(bool(quantity_of(cell) or cell[0] + cell[-1] in ("()", "[]")) for cell in short)
    plain = sum(cell.lower() in ("1", "-", *_HEADINGS_OR_UNITS) for cell in given)
    # Headings and rows of data can also contain such a word, a dash or a 1, so these alone do not show a row of units.
    return known == len(given) or (known > plain and known >= len(given) / 2 and not re.search(r"\d$|\.\w+$", given[0]))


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
        if scores[at] and 2 * scores[at - 1] > scores[at] and _is_units_row(rows[at].cells):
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


def _with_groups(headings: list[str], above: Sequence[str]) -> list[str]:
    """Headings such as Max, Min, Max, Min, or only "range (%)", are completed from the row above them."""
    if sum(map(bool, above)) < 2 or any(map(is_number, above)):
        return headings
    own = [*above, *[""] * len(headings)][: len(headings)]
    groups = [next(filter(None, own[at::-1]), "") for at in range(len(own))]
    named = [heading for heading in headings if heading]
    if len(set(named)) == len(named):
        cut = [bool(_FRAGMENT.fullmatch(heading)) for heading in headings]
        if not any(is_cut and _QUANTITY.search(group) for is_cut, group in zip(cut, groups, strict=True)):
            return headings
        groups = [group if is_cut else cell for is_cut, group, cell in zip(cut, groups, own, strict=True)]
    return [f"{group} {heading}".strip() if heading else "" for group, heading in zip(groups, headings, strict=True)]


def _without_headings(rows: Sequence[Row], body: _Body) -> Layout:
    first = next((at for at, row in enumerate(rows) if body.is_data(row.cells)), 0)
    columns = [Column(at, f"column {at + 1}", f"column {at + 1}") for at in range(body.width)]
    return Layout(columns, [row.cells for row in rows[:first]], [], rows[first - 1].line if first else 0)
