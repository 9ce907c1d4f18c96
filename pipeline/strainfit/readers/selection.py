"""Which column holds a channel: the one that was named, or else the one whose heading says so."""

from contextlib import suppress

import numpy as np

from strainfit.campaign.settings.reading import ReadingSettings
from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.readers.advice import column_mend, headings
from strainfit.readers.vocabulary import Meaning, cycle_in_text, meaning
from strainfit.tabular.cells import is_missing, is_number
from strainfit.tabular.grid import Grid
from strainfit.tabular.headings import Column, words

# Given as a column's name, this leaves the channel out.
NO_COLUMN = "none"
_JUDGED_CELLS = 200


class Selection:
    """A channel is a quantity, with a statistic before it in a peak log: strain, peak_force, mean_stress."""

    def __init__(self, grid: Grid, settings: ReadingSettings) -> None:
        self.grid = grid
        self.named = settings.columns
        self._meanings: dict[Column, Meaning] = {
            column: found for column in grid.layout.columns if (found := meaning(column))
        }
        self._values: dict[Column, FloatArray] = {}

    def candidates(self, channel: str) -> list[Column]:
        """The columns that hold the channel by their headings and have values, the best first."""
        statistic, _, quantity = channel.rpartition("_")
        taken = [self._by_name(name) for other, name in self.named.items() if other != channel]
        found = [
            column
            for column, meant in self._meanings.items()
            if meant.quantity == quantity
            and ((meant.statistic or "") == statistic or (channel == "time" and meant.statistic == "peak"))
            and column not in taken
            and self._has_values(column, quantity)
        ]
        return sorted(found, key=lambda column: (self._is_idle(column), -self._meanings[column].rank))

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
            style = self.grid.style.for_column(cells[:_JUDGED_CELLS])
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
        return [cell for cell in self.grid.cells(column.index) if not is_missing(cell)][:_JUDGED_CELLS]

    def _has_values(self, column: Column, quantity: str) -> bool:
        cells = self._first_cells(column)
        if quantity in ("time", "cycle"):
            return 2 * sum(map(is_number, cells)) > len(cells) or (quantity == "cycle" and self.holds_labels(column))
        # Stress or strain that is not numbers is an error to be shown, and no reason to pass the column over.
        return any(sign.isdigit() for cell in cells for sign in cell)

    def _is_idle(self, column: Column) -> bool:
        """A sensor that is not plugged in logs one value. A counter may well do so within the sample."""
        return self._meanings[column].quantity != "cycle" and len(set(self.grid.cells(column.index))) == 1

    def _named(self, channel: str) -> Column | None:
        name = self.named[channel]
        column = self._by_name(name)
        if column is None and name.casefold() != NO_COLUMN:
            cause = f'There is no column "{name}", which is named for {channel}.'
            raise InputError(cause, f"The columns are {headings(self.grid.layout.columns)}.")
        return column

    def _by_name(self, name: str) -> Column | None:
        """By the heading, by the heading without its unit, by some of its words, or by its position from 1."""
        columns, wanted = self.grid.layout.columns, words(name)
        position = int(name) if name.isdecimal() and len(name) < 6 else None
        for found in (
            [column for column in columns if column.heading == name],
            [column for column in columns if wanted and wanted in (words(column.heading), words(column.name))],
            [column for column in columns if column.index + 1 == position],
            [column for column in columns if wanted and not position and set(wanted) <= set(words(column.heading))],
        ):
            if len(found) > 1:
                positions = " or ".join(str(column.index + 1) for column in found)
                mend = f"Give the whole heading, or the column's position: {positions}."
                raise InputError(f'"{name}" fits several columns: {headings(found)}.', mend)
            if found:
                return found[0]
        return None

    def _refuse_rivals(self, channel: str, found: list[Column]) -> None:
        best = found[0]
        rivals = [
            column
            for column in found[1:]
            if (self._is_idle(column), self._meanings[column].rank) == (self._is_idle(best), self._meanings[best].rank)
            and not (column.unit != best.unit and self.ratio(column, best))
        ]
        if rivals:
            cause = f"Several columns could be the {channel.replace('_', ' ')}: {headings([best, *rivals])}."
            raise InputError(cause, f"To choose one, {column_mend(channel, best.heading)}.")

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
