"""Recognising a table of results by its headings and first rows, so that no long machine file is read to its end."""

from contextlib import suppress

from strainfit.core.errors import InputError
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.meaning import Clarity, Match
from strainfit.io.headings.parsing import Column
from strainfit.io.tables.counts import is_cycle_counter
from strainfit.io.tables.pooling import series_column
from strainfit.io.tables.results import ResultsTable, read_results
from strainfit.io.tables.table import read_table
from strainfit.io.tables.transposed import turned_upright

# A file with more rows than this is not the list of the specimens of one campaign.
MAX_SPECIMENS = 1500
# The highest and the lowest amplitude of a test series differ by at least this factor.
MIN_LEVEL_RATIO = 1.1


def has_lives(grid: Grid) -> bool:
    """Whether the file has lives, which differ from row to row and are not the cycle counter of one test."""
    if len(grid.sample) > MAX_SPECIMENS:
        return False
    meanings = {column: meaning for column in grid.layout.columns if (meaning := meaning_of(column, "results"))}
    counts = (grid.cells(c.index) for c, m in meanings.items() if m.quantity == "cycles" and m.match != Match.AMBIGUOUS)
    is_upright = any(len(set(cells)) > 1 and not is_cycle_counter(cells) for cells in counts)
    return is_upright or bool(turned_upright(grid.layout, grid.sample))


def names_amplitude(grid: Grid) -> bool:
    return bool(_amplitudes(grid))


def has_test_levels(grid: Grid) -> bool:
    """Whether every amplitude changes from row to row. In the log of one test, the controlled one stays the same."""
    for column in _amplitudes(grid):
        style = grid.column_style(column.index)
        with suppress(InputError):
            values = [value for cell in grid.cells(column.index) if (value := style.read(cell))]
            if values and max(values) < MIN_LEVEL_RATIO * min(values):
                return False
    return names_amplitude(grid)


def _amplitudes(grid: Grid) -> list[Column]:
    meanings = {column: meaning_of(column, "results") for column in grid.layout.columns}
    return [c for c, m in meanings.items() if m and m.quantity.endswith("_amplitude") and m.rank != Clarity.BARE]


def read_series(grid: Grid, sheet: str | None) -> ResultsTable:
    """The specimens of the table, in one group for each material or series that it names."""
    table = read_table(grid.path, sheet=sheet)
    series = series_column(table, table.columns)
    return read_results(table, by=str(series.index + 1) if series else None, fill_groups=True)
