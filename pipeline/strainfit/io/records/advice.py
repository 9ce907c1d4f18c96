"""Which column to select, where the headings do not say it. A column is suggested only if its unit and values fit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.arrays import FloatArray
from strainfit.io.headings.channels import is_other_quantity
from strainfit.io.headings.parsing import Column
from strainfit.io.plausibility import counts_cycles
from strainfit.io.records.messages import column_remedy, columns_remedy, headings
from strainfit.io.units import factor, quantity_of

# The peaks lie above the valleys, apart from this fraction of the rows, such as those after fracture.
_STRAY_FRACTION = 0.1


@dataclass(frozen=True)
class Advisor:
    """`values` gives the first values of a column, unscaled."""

    all_columns: Sequence[Column]
    values: Callable[[Column], FloatArray]

    def fitting(self, quantity: str, among: Sequence[Column] | None = None) -> list[Column]:
        """The columns that could be a stress, a force or a strain. Those with a unit are preferred to all others."""
        found = [column for column in among or self.all_columns if self._fits(column, quantity)]
        return [column for column in found if column.unit] or found

    def extremes(self) -> dict[str, Column]:
        """The two columns that look like the peaks and the valleys of the load, by their channels."""
        for quantity in ("stress", "force"):
            bands = {column: self._band(column, quantity) for column in self.fitting(quantity)}
            if len(bands) > 1:
                peak, valley = max(bands, key=lambda c: bands[c][0]), min(bands, key=lambda c: bands[c][1])
                if bands[peak][0] > bands[valley][1]:
                    return {f"peak_{quantity}": peak, f"valley_{quantity}": valley}
        return {}

    def remedy(self, channel: str, among: Sequence[Column] | None = None) -> str:
        """How to select the channel. Of several columns that fit, none is preferred."""
        found = self.fitting(channel.rpartition("_")[2], among)
        if len(found) == 1:
            return self.selection({channel: found[0]})
        hint = f"By unit and values, these columns fit: {headings(found)}. " if found and not among else ""
        return f"{hint}To select one, {column_remedy(channel, self._name(found[0]) if found else 'NAME')}."

    def load_remedy(self) -> str:
        if extremes := self.extremes():
            return self.selection(extremes)
        labelled = [quantity for quantity in ("stress", "force") if any(c.unit for c in self.fitting(quantity))]
        if labelled:
            return self.remedy(labelled[0])
        return f"{self.remedy('force')} You can also select stress, or peak_stress and valley_stress."

    def selection(self, columns: Mapping[str, Column]) -> str:
        roles = " and ".join(f'"{c.heading}" could be the {key.replace("_", " ")}' for key, c in columns.items())
        names = {channel: self._name(column) for channel, column in columns.items()}
        return f"By unit and values, {roles}. If so, {columns_remedy(names)}."

    def _name(self, column: Column) -> str:
        """The position, if the heading is not unique or would need escaping in a shell or in YAML."""
        is_plain = column.heading and not set(column.heading) & set('"\\$`!')
        is_unique = sum(other.heading == column.heading for other in self.all_columns) == 1
        return column.heading if is_plain and is_unique else str(column.index + 1)

    def _known(self, column: Column, quantity: str) -> FloatArray:
        values = self.values(column)
        return values[np.isfinite(values)] * (factor(column.unit or "", quantity) or 1.0)

    def _band(self, column: Column, quantity: str) -> tuple[float, float]:
        low, high = np.quantile(self._known(column, quantity), (_STRAY_FRACTION, 1 - _STRAY_FRACTION))
        return float(low), float(high)

    def _fits(self, column: Column, quantity: str) -> bool:
        values, unit_of = self._known(column, quantity), quantity_of(column.unit) if column.unit else None
        if unit_of not in (None, quantity) or is_other_quantity(column, quantity) or not np.any(values):
            return False
        size = np.abs(values).max()
        if unit_of is None:
            # A constant, a clock and a counter are no loads.
            if np.all(np.diff(values) >= 0) or counts_cycles(values):
                return False
            return bool(size < limits.MAX_UNLABELLED_STRAIN) == (quantity == "strain") and (
                quantity != "stress" or limits.MIN_STRESS < size < limits.MAX_STRESS
            )
        if quantity == "stress":
            return bool(limits.MIN_STRESS < size < limits.MAX_STRESS)
        return quantity != "strain" or bool(np.ptp(values) < 2 * limits.MAX_STRAIN_AMPLITUDE and size < 1)
