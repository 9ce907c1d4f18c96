"""Which column holds a channel: the one that was named, or else the one whose heading says so."""

from contextlib import suppress
from itertools import filterfalse, islice

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_missing, is_number
from strainfit.io.formats.grid import Grid
from strainfit.io.headings.channels import ChannelMeaning, cycle_in_text, meaning
from strainfit.io.headings.parsing import Column, words
from strainfit.io.records.advice import column_remedy, headings
from strainfit.io.settings import ReadingSettings

# Given as a column's name, this leaves the channel out.
NO_COLUMN = "none"
_JUDGED_CELLS = 50


def columns_called(name: str, columns: list[Column]) -> list[Column]:
    """By the heading, by the heading without its unit, by the position from 1, or by some of the heading's words."""
    wanted = words(name)
    position = int(name) if name.isdecimal() and len(name) < 6 else None
    return (
        [column for column in columns if column.heading == name]
        or [column for column in columns if wanted and wanted in (words(column.heading), words(column.name))]
        or [column for column in columns if column.index + 1 == position]
        or [column for column in columns if wanted and not position and set(wanted) <= set(words(column.heading))]
    )


class Selection:
    """A channel is a quantity, with a statistic before it in a peak log: strain, peak_force, mean_stress."""

    def __init__(self, grid: Grid, settings: ReadingSettings) -> None:
        self.grid = grid
        self.named = settings.columns
        self._meanings: dict[Column, ChannelMeaning] = {
            column: found for column in grid.layout.columns if (found := meaning(column))
        }
        self._values: dict[Column, FloatArray] = {}

    def candidates(self, channel: str) -> list[Column]:
        """The columns that hold the channel by their headings and have values, the best first."""
        statistic, _, quantity = channel.rpartition("_")
        taken = [columns_called(name, self.grid.layout.columns) for key, name in self.named.items() if key != channel]
        found = [
            column
            for column, meant in self._meanings.items()
            if meant.quantity == quantity
            and ((meant.statistic or "") == statistic or (channel == "time" and meant.statistic == "peak"))
            and [column] not in taken
            and self._has_values(column, quantity)
        ]
        return sorted(found, key=lambda column: (*self._standing(column), not column.unit))

    def has(self, channel: str) -> bool:
        if channel in self.named:
            return len(columns_called(self.named[channel], self.grid.layout.columns)) == 1
        return bool(self.candidates(channel))

    def without_numbers(self, quantity: str) -> list[Column]:
        """The columns that have the quantity's heading, but nothing that can be used below it."""
        headed = [column for column, meant in self._meanings.items() if meant.quantity == quantity]
        return [column for column in headed if not self._has_values(column, quantity)]

    def column(self, channel: str) -> Column | None:
        if channel in self.named:
            return self._named(channel)
        found = self.candidates(channel)
        if len(found) > 1 and channel not in ("time", "cycle", "travel"):
            self._refuse_rivals(channel, found)
        return found[0] if found else None

    def values(self, column: Column) -> FloatArray:
        """The column's sample, unscaled, with NaN for whatever is no number."""
        if column not in self._values:
            cells = self.grid.cells(column.index)
            style = self.grid.column_style(column.index)
            values = np.full(len(cells), np.nan)
            with suppress(InputError):
                values = np.array([style.read(cell) for cell in cells], dtype=np.float64)
            self._values[column] = np.where(np.abs(values) < 1e30, values, np.nan)
        return self._values[column]

    def holds_labels(self, column: Column) -> bool:
        cells = self._first_cells(column)
        labels = [cell for cell in cells if not is_number(cell) and cycle_in_text(cell) is not None]
        return 2 * len(labels) > len(cells)

    def _first_cells(self, column: Column) -> list[str]:
        return list(islice(filterfalse(is_missing, self.grid.cells(column.index)), _JUDGED_CELLS))

    def _has_values(self, column: Column, quantity: str) -> bool:
        cells = self._first_cells(column)
        if quantity == "time":
            return 2 * sum(map(is_number, cells)) > len(cells)
        # Cells that only look like numbers are an error to be shown, and no reason to pass the column over.
        return any(cell.lstrip("-+−(")[:1].isdigit() or is_number(cell) for cell in cells) or (
            quantity == "cycle" and self.holds_labels(column)
        )

    def _standing(self, column: Column) -> tuple[bool, int]:
        """Last come a label where there is a counter, and a sensor that logs one value since it is not plugged in."""
        meant = self._meanings[column]
        if meant.quantity == "cycle":
            return self.holds_labels(column), -meant.rank
        return len({cell.lstrip("-") for cell in self.grid.cells(column.index)}) == 1, -meant.rank

    def _named(self, channel: str) -> Column | None:
        name, columns = self.named[channel], self.grid.layout.columns
        found = columns_called(name, columns)
        if len(found) > 1:
            positions = " or ".join(str(column.index + 1) for column in found)
            remedy = f"Give the whole heading, or the column's position: {positions}."
            raise InputError(f'"{name}" fits several columns: {headings(found)}.', remedy)
        if not found and name.casefold() != NO_COLUMN:
            cause = f'There is no column "{name}", which is named for {channel}.'
            raise InputError(cause, f"The columns are {headings(columns)}.")
        return found[0] if found else None

    def _refuse_rivals(self, channel: str, found: list[Column]) -> None:
        best = found[0]
        rivals = [
            column
            for column in found[1:]
            if self._standing(column) == self._standing(best) and not self._is_copy(column, best)
        ]
        if rivals:
            cause = f"Several columns could be the {channel.replace('_', ' ')}: {headings([best, *rivals])}."
            raise InputError(cause, f"To choose one, {column_remedy(channel, best.heading)}.")

    def _is_copy(self, column: Column, other: Column) -> bool:
        """The same channel once more, perhaps in another unit."""
        if column.unit == other.unit:
            return self.grid.cells(column.index) == self.grid.cells(other.index)
        return (self.ratio(column, other) or 0) > 0

    def ratio(self, column: Column, other: Column, tolerance: float = 1e-3) -> float | None:
        """The slope of one column against the other, if the one is the other scaled and shifted."""
        pairs = np.stack([self.values(column), self.values(other)])
        pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
        if pairs.shape[1] < 3:
            return None
        top, bottom = pairs - pairs.mean(axis=1, keepdims=True)
        if not (bottom @ bottom and top @ top):
            return None
        slope = float(top @ bottom / (bottom @ bottom))
        return slope if np.linalg.norm(top - slope * bottom) <= tolerance * np.linalg.norm(top) else None
