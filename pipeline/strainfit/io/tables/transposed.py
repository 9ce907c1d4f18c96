"""A table with its headings in the first column, and one specimen in each further column."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import zip_longest

from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_value
from strainfit.io.formats.heading_rows import is_units_row
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.rows import Row, filled, is_comment, is_footnote
from strainfit.io.headings.parsing import make_column
from strainfit.io.tables.stacked import SEPARATE_REMEDY, names_results

# A table of results has few quantities. A longer file is not searched.
_MAX_QUANTITIES = 100


def refuse_transposed(layout: Layout, rows: Sequence[Row], expected: Collection[str]) -> None:
    """A specimen sheet is also written to, line by line, so it must be upright."""
    lines = (*layout.preamble, *layout.header, *(row.cells for row in rows[:_MAX_QUANTITIES]))
    down = {make_column(0, next(filter(None, cells), "")).name.casefold() for cells in lines}
    across = {column.name.casefold() for column in layout.columns}
    if len(down.intersection(expected)) > 1 >= len(across.intersection(expected)) or turned_upright(layout, rows):
        remedy = "Give each specimen a row. In a spreadsheet, use Paste Special with Transpose."
        raise InputError("The table is transposed: its headings are in a column.", remedy)


def turned_upright(layout: Layout, rows: Sequence[Row]) -> tuple[Layout, list[Row]] | None:
    """The table with a row for each specimen, or None if it is not transposed. Its lines are the file's columns."""
    if len(rows) > _MAX_QUANTITIES or names_results([column.heading for column in layout.columns]):
        return None
    lines = [cells for cells in map(filled, (*layout.preamble, *layout.header, *(row.cells for row in rows))) if cells]
    body = [cells for cells in lines if sum(map(bool, cells)) > 2 and not is_comment(cells)]
    margin = min((next(at for at, cell in enumerate(cells) if cell) for cells in body), default=0)
    if not names_results([cells[margin] for cells in body if sum(map(is_value, cells)) > 1]):
        return None
    # A row such as "Runout" may be almost empty, and must not be lost.
    body = [cells for at, cells in enumerate(lines) if at >= lines.index(body[0]) and not is_comment(cells)]
    body = [cells for cells in body if sum(map(bool, cells)) > 1 and not is_footnote(cells)]
    headings, *others = (list(cells) for cells in zip_longest(*(cells[margin:] for cells in body), fillvalue=""))
    if names_results(repeated := [heading for heading in dict.fromkeys(headings) if headings.count(heading) > 1]):
        raise InputError(f"The file holds several tables, each with the rows {', '.join(repeated)}.", SEPARATE_REMEDY)
    # The corner above the headings may be empty, or may name them.
    if headings[0].casefold() in ("", "quantity", "property", "parameter"):
        headings[0] = "Specimen"
    has_units = is_units_row(others[0][1:]) and not any(map(is_value, others[0]))
    units = ["", *others[0][1:]] if has_units else [""] * len(headings)
    columns = [make_column(index, heading, units[index]) for index, heading in enumerate(headings)]
    upright = [Row(line, cells) for line, cells in enumerate(others, margin + 2)][has_units:]
    captions = [cells for cells in lines if cells not in body]
    return replace(layout, columns=columns, preamble=captions, header=[headings], openings=frozenset()), upright
