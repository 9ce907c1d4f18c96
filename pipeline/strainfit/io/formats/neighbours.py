"""A unit that is written once for two columns, as a merged cell leaves it when a workbook is saved as text."""

from dataclasses import replace
from itertools import pairwise

from strainfit.core.catalogue import formats as codes
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column
from strainfit.io.units import factor


def share_units(grid: Grid) -> Grid:
    """Beside "Max stress (ksi)", a column "Min stress" is in ksi too, and not in the default unit."""
    columns = list(grid.layout.columns)
    for pair in pairwise(grid.layout.columns):
        bare, stated = sorted(pair, key=lambda column: bool(column.unit))
        if stated.unit and not bare.unit and _needs_unit(bare, stated):
            columns[bare.index] = replace(bare, unit=stated.unit)
            message = f'Column "{bare.heading}" has no unit. It is read in {stated.unit}, like "{stated.heading}".'
            grid.notices.append(codes.UNIT_FROM_NEIGHBOUR.notice(f"{grid.path.name}: {message} Give it a unit."))
    grid.layout = replace(grid.layout, columns=columns)
    return grid


def _needs_unit(bare: Column, stated: Column) -> bool:
    if 1 in (factor(stated.unit or "", "stress"), factor(stated.unit or "", "strain")):
        return False
    one, other = meaning_of(replace(bare, unit=stated.unit), "record"), meaning_of(stated, "record")
    if not one or not other or one.quantity != other.quantity or one.quantity in ("time", "cycle", "travel"):
        return False
    statistics = {one.statistic, other.statistic}
    is_mean = one.quantity != "strain" and statistics in ({"amplitude", "mean"}, {"range", "mean"})
    return is_mean or statistics == {"peak", "valley"}
