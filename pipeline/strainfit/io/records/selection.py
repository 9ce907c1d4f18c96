"""Finding the column of a channel: the one that the user selected, or else the one with a matching heading."""

from contextlib import suppress
from dataclasses import replace
from itertools import filterfalse, islice

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_missing, is_number
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.channels import cycle_in_text
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column, columns_called
from strainfit.io.records.advice import Advisor
from strainfit.io.records.facts import Facts
from strainfit.io.records.messages import FileWarnings, headings
from strainfit.io.settings import ReadingSettings

# Selecting this as a column leaves the channel out.
NO_COLUMN = "none"
# This many cells at the top of a column show whether it contains numbers.
_SAMPLED_CELLS = 50
# Larger values are overload codes, and may overflow in sums of squares.
_MAX_SAMPLE_VALUE = 1e30
# A copy of a channel in another unit differs from it only by rounding, which leaves a smaller relative residual.
_MAX_COPY_RESIDUAL = 1e-3


class ColumnFinder:
    """The columns of one file, with the settings, header facts and warnings that belong to it.

    A channel is a quantity, with a statistic before it in a peak log: strain, peak_force, mean_stress.
    `named` maps channels to the columns that the user selected.
    """

    def __init__(self, grid: Grid, settings: ReadingSettings, facts: Facts, warnings: FileWarnings) -> None:
        self.grid, self.settings, self.facts, self.warnings = grid, settings, facts, warnings
        self.columns = [replace(c, unit="%") if grid.shows_per_cent(c.index) else c for c in grid.layout.columns]
        self.named = settings.columns
        self._meanings = {column: found for column in self.columns if (found := meaning_of(column, "record"))}
        self._values: dict[Column, FloatArray] = {}
        self.advisor = Advisor(self.columns, self.values)

    def candidates(self, channel: str) -> list[Column]:
        """The columns that have a heading of the channel and contain values, with the best first."""
        statistic, _, quantity = channel.rpartition("_")
        taken = [columns_called(name, self.columns) for key, name in self.named.items() if key != channel]
        found = [
            column
            for column, meant in self._meanings.items()
            if meant.quantity == quantity
            and ((meant.statistic or "") == statistic or (channel == "time" and meant.statistic == "peak"))
            and [column] not in taken
            and self._has_values(column, quantity)
        ]
        return sorted(found, key=lambda column: (*self._priority(column), not column.unit))

    def has(self, channel: str) -> bool:
        if channel in self.named:
            return len(columns_called(self.named[channel], self.columns)) == 1
        return bool(self.candidates(channel))

    def without_numbers(self, quantity: str) -> list[Column]:
        """The columns that have the quantity's heading, but no usable values."""
        headed = [column for column, meant in self._meanings.items() if meant.quantity == quantity]
        return [column for column in headed if not self._has_values(column, quantity)]

    def column(self, channel: str) -> Column | None:
        if channel in self.named:
            return self._named(channel)
        found = self.candidates(channel)
        if len(found) > 1 and channel not in ("time", "cycle", "travel"):
            self._refuse_ambiguous(channel, found)
        return found[0] if found else None

    def values(self, column: Column) -> FloatArray:
        """The column's sample, unscaled, with NaN for cells that are not numbers."""
        if column not in self._values:
            cells = self.grid.cells(column.index)
            style = self.grid.column_style(column.index)
            values = np.full(len(cells), np.nan)
            with suppress(InputError):
                numbers = style.read_plain(cells) or map(style.read, cells)
                values = np.array(list(numbers), dtype=np.float64)
            self._values[column] = np.where(np.abs(values) < _MAX_SAMPLE_VALUE, values, np.nan)
        return self._values[column]

    def has_cycle_labels(self, column: Column) -> bool:
        cells = self._first_cells(column)
        labels = [cell for cell in cells if not is_number(cell) and cycle_in_text(cell) is not None]
        return 2 * len(labels) > len(cells)

    def _first_cells(self, column: Column) -> list[str]:
        cells = (row.cell(column.index) for row in self.grid.sample)
        return list(islice(filterfalse(is_missing, cells), _SAMPLED_CELLS))

    def _has_values(self, column: Column, quantity: str) -> bool:
        cells = self._first_cells(column)
        if quantity == "time":
            return 2 * sum(map(is_number, cells)) > len(cells)
        # A malformed number must give an error later, so it counts as a value here.
        return any(cell.lstrip("-+−(")[:1].isdigit() or is_number(cell) for cell in cells) or (
            quantity == "cycle" and self.has_cycle_labels(column)
        )

    def _priority(self, column: Column) -> tuple[bool, int]:
        """The sort key. Cycle labels come after counters, and a constant signal (an unplugged sensor) comes last."""
        meant = self._meanings[column]
        if meant.quantity == "cycle":
            return self.has_cycle_labels(column), -meant.rank
        return len({cell.lstrip("-") for cell in self.grid.cells(column.index)}) == 1, -meant.rank

    def _named(self, channel: str) -> Column | None:
        name = self.named[channel]
        found = columns_called(name, self.columns)
        if len(found) > 1:
            positions = " or ".join(str(column.index + 1) for column in found)
            remedy = f"Give the whole heading, or the column's position: {positions}."
            raise InputError(
                f'The name "{name}" matches several columns: {headings(found)}.', remedy, field=f"{channel}_column"
            )
        if not found and name.casefold() != NO_COLUMN:
            cause = f'There is no column "{name}", which was selected as {channel}.'
            raise InputError(
                cause, f"Select one of these columns: {headings(self.columns)}.", field=f"{channel}_column"
            )
        return found[0] if found else None

    def _refuse_ambiguous(self, channel: str, found: list[Column]) -> None:
        best = found[0]
        rivals = [column for column in found[1:] if self._priority(column) == self._priority(best)]
        if equals := [column for column in rivals if not self._is_copy(column, best)]:
            cause = f"Several columns could be the {channel.replace('_', ' ')}: {headings([best, *equals])}."
            raise InputError(cause, self.advisor.remedy(channel, [best, *equals]), field=f"{channel}_column")

    def _is_copy(self, column: Column, other: Column) -> bool:
        """Whether both columns are the same channel, possibly in different units."""
        if column.unit == other.unit:
            return self.grid.cells(column.index) == self.grid.cells(other.index)
        return (self.slope(column, other, _MAX_COPY_RESIDUAL) or 0) > 0

    def slope(self, column: Column, other: Column, tolerance: float) -> float | None:
        """The least-squares slope of `column` (y) against `other` (x), or None if they are not linearly related.

        With x and y centred, they are linearly related if ‖y − slope·x‖ ≤ tolerance·‖y‖.
        """
        pairs = np.stack([self.values(column), self.values(other)])
        pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
        if pairs.shape[1] < 3:
            return None
        y, x = pairs - pairs.mean(axis=1, keepdims=True)
        if not (x @ x and y @ y):
            return None
        slope = float(y @ x / (x @ x))
        return slope if np.linalg.norm(y - slope * x) <= tolerance * np.linalg.norm(y) else None
