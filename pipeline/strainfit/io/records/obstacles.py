"""Causes of a missing channel that lie in the form of the file, and not in its headings."""

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_formula, is_label, unreadable
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import make_column
from strainfit.io.records.selection import ColumnFinder

# A header that lists the settings of a test has a label, a value and perhaps a unit in each line.
_MAX_SETTING_CELLS = 3


def refuse_formulas(finder: ColumnFinder) -> None:
    """A channel must not be left out because its formulas were never calculated, unless another column gives it."""
    for quantity in ("stress", "force", "strain", "cycle", "time"):
        for column in finder.without_numbers(quantity):
            row = next((row for row in finder.grid.sample if is_formula(row.cell(column.index))), None)
            meaning = meaning_of(column, "record")
            prefix = f"{meaning.statistic}_" if meaning and meaning.statistic else ""
            others = ("stress", "force") if quantity in ("stress", "force") else (quantity,)
            if row and not any(prefix + other in finder.named or finder.has(prefix + other) for other in others):
                raise unreadable(row.cell(column.index), column.heading, row.line)


def refuse_other_forms(finder: ColumnFinder) -> None:
    """For a file in which no load was found."""
    grid = finder.grid
    first_cells = [
        cells[0] for cells in (*grid.layout.preamble[-5:], *grid.layout.header, *(r.cells for r in grid.sample))
    ]
    labels = [cell for cell in first_cells[:20] if is_label(cell)]
    found = {meaning.quantity for cell in labels if (meaning := meaning_of(make_column(0, cell), "record"))}
    if len(found) > 1 and found & {"stress", "force"} and len(finder.columns) > 2 * len(first_cells):
        cause = "The file is transposed: each channel is in a row, with its heading in the first column."
        raise InputError(cause, "Put each channel in a column. In a spreadsheet, use Paste Special with Transpose.")
    is_long = grid.sample[-1].line >= limits.HEAD_LINES
    if is_long and len(finder.columns) <= _MAX_SETTING_CELLS and all(map(is_label, first_cells[-50:])):
        cause = (
            f"There are no headings of data in the first {limits.HEAD_LINES} lines, which is the limit for a header."
        )
        raise InputError(cause, "If the data begins further down, delete lines above its headings in a copy.")
