"""Headings that take several rows: groups above them, parts such as Max and Min below them, and a row of units."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from strainfit.io.formats.cells import is_label, is_number, is_value
from strainfit.io.formats.rows import Row, filled, is_comment, uncommented
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.meaning import Meaning
from strainfit.io.headings.parsing import Column, make_column
from strainfit.io.headings.vocabulary import terms
from strainfit.io.units import quantity_of

_MAX_ROWS = 5
# Longer cells are free text.
_MAX_UNIT_LENGTH = 29
_HEADINGS_OR_UNITS = {"strain", "cycle", "cycles", "reversals", "zyklen", "count", "microstrain"}
# These terms say nothing on their own, but they change the meaning of a stress or a strain.
_QUALIFIERS = {"min", "max", "peak", "amplitude", "range", "mean", "half", "compressive", "tensile", "tension"}
_QUALIFIERS |= {"total", "elastic", "plastic", "inelastic", "true", "engineering", "axial", "shear", "command"}
_FILLERS = {"value", "values", "wert", "werte"}
_LOAD = re.compile("stress|strain|force|travel")
# A heading that is cut off, as "Cycles" above "to failure".
_CONTINUATION = re.compile(r"(to|at|of|bis|bei|zum?|à|al?) \w.*")
_CLOCK_FORM = re.compile(r"(\S+ )?(h+:m+(:s+)?|m+:s+)([.,]\w+)?", re.IGNORECASE)
# With fewer columns, a row such as 1, 2, 3 may well be data.
_MIN_NUMBERED_COLUMNS = 4


class Merge(NamedTuple):
    """A range of merged cells, with its ends included. Lines count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class _Cell(NamedTuple):
    """The text above a column. If it is `guessed`, the column's own cell is empty and the text stands to its left."""

    text: str
    guessed: bool = False
    is_title: bool = False


def is_units_row(cells: Sequence[str]) -> bool:
    given = [bare for cell in uncommented(cells) if (bare := cell.strip('"'))]
    if any(is_number(cell) and cell != "1" for cell in given) or set(given) <= {"1"}:
        return False
    # These are units too, but more often headings.
    if all(cell.lower() in _HEADINGS_OR_UNITS for cell in given) or any(terms(cell) == ["max"] for cell in given):
        return False
    short = [cell for cell in given if len(cell) <= _MAX_UNIT_LENGTH]
    known = sum(bool(quantity_of(c) or c[0] + c[-1] in ("()", "[]") or _CLOCK_FORM.fullmatch(c)) for c in short)
    plain = sum(cell.lower() in ("1", "-", *_HEADINGS_OR_UNITS) for cell in given)
    # Headings and rows of data can also contain such a word, a dash or a 1, so these alone do not show a row of units.
    if known == len(given):
        return True
    is_mostly_units = known > plain and known >= len(given) / 2 and not re.search(r"\d$|\.\w+$", given[0])
    return is_mostly_units and not any(_is_load(make_column(0, cell)) for cell in short if not quantity_of(cell))


def _numbers_the_columns(cells: Sequence[str]) -> bool:
    """Printed tables often have 1, 2, 3, … below their headings."""
    given = [cell.strip("()[]") for cell in cells if cell]
    return len(given) >= _MIN_NUMBERED_COLUMNS and given == [str(number + 1) for number in range(len(given))]


def _is_qualifier(heading: str) -> bool:
    found = set(terms(make_column(0, heading).name)) - _FILLERS
    return bool(found) and found <= _QUALIFIERS


def _is_fragment(heading: str) -> bool:
    return _is_qualifier(heading) or bool(_CONTINUATION.fullmatch(heading))


def _meanings(column: Column) -> list[Meaning]:
    """A flag is left out, because "Failure" below "Cycles" is a life."""
    found = (meaning_of(column, "results"), meaning_of(column, "record"))
    return [meaning for meaning in found if meaning and meaning.quantity not in ("failed", "outcome")]


def _families(column: Column) -> set[str]:
    return {family for meaning in _meanings(column) for family in _LOAD.findall(meaning.quantity)}


def _is_load(column: Column) -> bool:
    return bool(_families(column))


@dataclass
class HeadingRows:
    """`rows` are the filled rows at the top of a file. `used` and `numeric` list the columns of its data."""

    rows: Sequence[Row]
    used: Sequence[int]
    numeric: Sequence[int]
    merges: Sequence[Merge] = ()
    expected: Collection[str] = ()
    _spanned: set[int] = field(default_factory=set, init=False)

    def around(self, at: int) -> tuple[Sequence[Row], list[Column]]:
        """All rows of the headings of which row `at` is one, and their columns."""
        first = last = at
        while last + 1 < len(self.rows) and last - at < _MAX_ROWS and self._continues(at, last + 1):
            last += 1
        width = max(len(row.cells) for row in self.rows[at : last + 1])
        columns = [Column(index, "", "") for index in range(width)]
        for position in range(last, at - 1, -1):
            columns = self._completed(columns, position, last, is_inside=True)
        while first and last - first < _MAX_ROWS and self._is_group_row(first - 1, columns):
            wider = [*columns, *(Column(i, "", "") for i in range(len(columns), max(self.used, default=0) + 1))]
            if (completed := self._completed(wider, first - 1, last, is_inside=False)) != wider:
                columns = completed
            elif not self._merges_in(self.rows[first - 1]) or first == 1:
                break
            first -= 1
        # Text that was saved from a sheet has the unit of a group only below the first of its columns.
        for index in sorted(self._spanned):
            if not columns[index].unit and _families(columns[index]) & _families(columns[index - 1]):
                columns[index] = replace(columns[index], unit=columns[index - 1].unit)
        return self.rows[first : last + 1], columns

    def _merges_in(self, row: Row) -> list[Merge]:
        return [merge for merge in self.merges if merge.top <= row.line <= merge.bottom and not self._is_title(merge)]

    def _is_title(self, merge: Merge) -> bool:
        return bool(self.used) and merge.left <= self.used[0] and merge.right >= self.used[-1]

    def _continues(self, at: int, position: int) -> bool:
        """Whether the row still belongs to the headings that begin in row `at`."""
        row, above = self.rows[position], self.rows[at:position]
        if _numbers_the_columns(row.cells) and all(row.cell(index) for index in self.used):
            return True
        if any(merge.top <= above[-1].line and merge.top >= above[0].line for merge in self._merges_in(row)):
            return not any(map(is_number, row.cells)) or is_units_row(row.cells)
        if is_units_row(row.cells):
            return all(filled(row.cells) != filled(other.cells) for other in above)
        labels = [index for index in self.numeric if is_label(row.cell(index))]
        if not labels or row.line > above[-1].line + 1 or any(map(is_value, row.cells)) or is_comment(row.cells):
            return False
        if all(_is_qualifier(above[-1].cell(i)) and _is_load(make_column(i, row.cell(i))) for i in labels):
            return True
        if len(labels) < 2:
            return bool(_CONTINUATION.fullmatch(row.cell(labels[0]))) and sum(map(bool, row.cells)) == 1
        unnamed = any(not any(other.cell(index) for other in above) for index in labels)
        has_symbols = filled(row.cells) != filled(above[0].cells) and all(
            _meanings(make_column(index, row.cell(index))) for index in labels
        )
        return unnamed or has_symbols or all(_is_fragment(row.cell(index)) for index in labels)

    def _is_group_row(self, position: int, columns: list[Column]) -> bool:
        """Whether the row above the headings completes them. Otherwise it is a title or a detail of the test."""
        row = self.rows[position]
        given = [cell for cell in row.cells if cell]
        if any(map(is_number, given)) or given[0].endswith(":"):
            return False
        named = [column.heading for column in columns if column.heading]
        is_incomplete = len(set(named)) < len(named) or any(map(_is_fragment, named))
        if row.line + 1 < self.rows[position + 1].line and not self._merges_in(row):
            return is_incomplete and len(given) > 1
        if len(given) == 1 and row.cell(min(self.used, default=0)) and not self._merges_in(row):
            return _is_qualifier(given[0]) or (bool(named) and _is_qualifier(named[0]))
        unnamed = any(row.cell(i) and not (i < len(columns) and columns[i].heading) for i in self.used)
        is_marked = bool(self._merges_in(row)) or any(map(_is_qualifier, given)) or is_units_row(row.cells)
        return is_incomplete or unnamed or is_marked

    def _cells(self, position: int, width: int) -> list[_Cell]:
        """A merged cell stands above all its columns. Without merges, a cell may stand for the empty ones after it."""
        row = self.rows[position]
        own = uncommented(row.cells)
        cells = [_Cell(own[index] if index < len(own) else "") for index in range(width)]
        across = [merge for merge in self.merges if merge.top == row.line and merge.left < min(merge.right, width)]
        for merge in across:
            for index in range(merge.left, min(merge.right + 1, width)):
                cells[index] = _Cell(cells[merge.left].text, is_title=self._is_title(merge))
        covered = {index for merge in self._merges_in(row) for index in range(merge.left, min(merge.right + 1, width))}
        for index in range(1, width):
            if not cells[index].text and index not in covered and not across:
                cells[index] = _Cell(cells[index - 1].text, guessed=True)
        return cells

    def _completed(self, columns: list[Column], position: int, last: int, is_inside: bool) -> list[Column]:
        """The columns, with what the row above their headings adds to them."""
        if position == last and _numbers_the_columns(self.rows[position].cells):
            return columns
        cells = self._cells(position, len(columns))
        # A single row is the headings, even if they look like units.
        if is_units_row(self.rows[position].cells) and (position != last or self._has_names_above(position)):
            return [
                column if cell.guessed or column.unit else _with_unit(column, cell.text)
                for column, cell in zip(columns, cells, strict=True)
            ]
        counts = Counter(column.heading for column in columns)
        completed: list[Column] = []
        for index, (column, cell) in enumerate(zip(columns, cells, strict=True)):
            left = columns[index - 1] if index else column
            if not column.heading and not cell.guessed and _is_qualifier(cell.text) and left.heading and _is_load(left):
                column = replace(left, index=index, unit=column.unit or left.unit)  # Max and Min above one "Stress"
            completed.append(self._joined(cell, column, counts[column.heading] > 1, is_inside))
            if cell.guessed and completed[-1] != column:
                self._spanned.add(index)
        return completed

    def _has_names_above(self, position: int) -> bool:
        return position > 0 and not any(map(is_number, self.rows[position - 1].cells))

    def _joined(self, cell: _Cell, below: Column, is_repeated: bool, is_inside: bool) -> Column:
        if not cell.text or cell.text == below.heading:
            return below
        above = make_column(below.index, cell.text, below.unit or "")
        if below.heading and is_number(above.name):  # a test condition, such as "20 °C"
            above = Column(below.index, cell.text, cell.text, below.unit)
        if not below.heading:
            has_data = is_inside or below.index in self.used
            return above if has_data and not cell.guessed and not cell.is_title else below
        if quantity_of(cell.text) and not _is_qualifier(cell.text) and cell.text.lower() not in _HEADINGS_OR_UNITS:
            return below if cell.guessed or below.unit else _with_unit(below, cell.text)
        joined = Column(below.index, f"{cell.text} {below.heading}", f"{above.name} {below.name}", above.unit)
        if _is_fragment(below.heading) or (_is_qualifier(cell.text) and _is_load(below)):
            return joined
        if cell.is_title:
            return below
        if is_repeated:
            return joined
        if cell.guessed and not (is_inside or _is_load(below)):
            return below
        return self._joined_if_clearer(above, below, joined)

    def _joined_if_clearer(self, above: Column, below: Column, joined: Column) -> Column:
        """A group such as "Test results" adds nothing to a whole heading, but "Strain range (%)" adds to "εp"."""
        if below.name.casefold() in self.expected:
            return below
        if not (own := _meanings(below)):
            if _meanings(joined):
                return joined
            return replace(below, unit=above.unit)
        families = _families(below), _families(above)
        if not families[0] or (families[1] and families[0] != families[1]):
            return below
        if families[1] and _QUALIFIERS.intersection(terms(above.name)) - set(terms(below.name)) and _meanings(joined):
            return joined
        with_unit = replace(below, unit=above.unit)
        return with_unit if len(_meanings(with_unit)) >= len(own) else below


def _with_unit(column: Column, text: str) -> Column:
    if not text:
        return column
    return replace(column, unit=make_column(column.index, column.heading, text).unit)
