"""The quantities in a table with one row a specimen: which column holds each, and its values in our units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.core.wording import suggestion
from strainfit.io import plausibility
from strainfit.io.formats.cells import is_missing
from strainfit.io.headings.meanings import PLAIN, Clarity, Meaning, meaning_of
from strainfit.io.headings.parsing import Column
from strainfit.io.tables import runouts
from strainfit.io.tables.table import Table
from strainfit.io.units import celsius, factor, quantity_of

_UNIT_KINDS = ("strain", "stress", "modulus")
_SIGNED = ("mean_stress", "max_stress", "min_stress", "max_strain", "min_strain", "plastic_strain_amplitude")
_ROOM = ("rt", "room", "ambient", "room temperature", "raumtemperatur")
_ROOM_CELSIUS = 23.0
_SCALED_COUNT = re.compile(
    r"thousand|million|tausend|\bmio\b|kilo|mega|\b[kM]\s?-?cyc|[x×*/]\s?1(0|e\d)|10\^|10[³⁴⁵⁶]"
    r"|[ _]k$|\bblocks?\b",
    re.I,
)


def find_column(table: Table, name: str) -> Column:
    for spelling in (str, str.casefold):
        for column in table.columns:
            if spelling(name.strip()) in (spelling(column.heading), spelling(column.name)):
                return column
    raise InputError(f'there is no column "{name}".', suggestion(name, [c.heading for c in table.columns]), table.path)


def scaled_numbers(table: Table, column: Column, kind: str) -> FloatArray:
    """A column's numbers in our unit for this kind of quantity, which is also what a column with no unit is in."""
    values = table.numbers(column)
    if column.unit is None:
        return values
    if kind == "temperature" and celsius(0, column.unit) is not None:
        return np.array([celsius(value, column.unit) for value in values], dtype=float)
    scale = None if kind == "temperature" else factor(column.unit, kind)
    if scale is None:
        cause = f'"{column.unit}" is no unit of {kind.replace("_", " ")} that is known here.'
        raise InputError(cause, "Correct the unit in the heading.", table.path, table.place(column))
    return values * scale


class SpecimenColumns:
    """`units` and `named` override the headings: {"strain": "%"} and {"strain_range": "Delta"}, say.

    `flags` says that the user has --unit and --column at hand, which the mends then mention.
    """

    def __init__(
        self,
        table: Table,
        columns: Sequence[Column],
        units: Mapping[str, str] | None = None,
        named: Mapping[str, str] | None = None,
        flags: bool = False,
    ) -> None:
        self.table = table
        self.notices: list[Notice] = []
        self._flags = flags
        self._units = _known_keys(units or {}, [*_UNIT_KINDS, *PLAIN], "given a unit")
        chosen = _known_keys(named or {}, list(PLAIN), "given a column")
        told = {find_column(table, heading): PLAIN[name] for name, heading in chosen.items()}
        settled = {meaning.quantity for meaning in told.values()}
        found = dict(_understood(column) for column in columns if column not in told)
        self.unknown = [column for column, meaning in found.items() if meaning is None]
        self.meanings = {c: m for c, m in found.items() if m and m.quantity not in settled} | told

    def offering(self, quantity: str) -> list[Column]:
        """The columns that hold the quantity and are not empty, the clearest first."""
        columns = [column for column, meaning in self.meanings.items() if meaning.quantity == quantity]
        filled = [column for column in columns if not all(map(is_missing, self.table.texts(column)))]
        return sorted(filled, key=lambda column: self.meanings[column].clarity)

    def values(self, quantity: str, cycles: FloatArray | None = None) -> FloatArray:
        """NaN where the table gives none. `cycles` are the rows' lives, against which strains are checked."""
        blank = np.full(len(self.table.rows), np.nan)
        readings = {c: self._read(c, blank if cycles is None else cycles) for c in self._clearest(quantity)}
        return self._agreed(quantity, readings) if readings else blank

    def lives(self) -> tuple[FloatArray, BoolArray]:
        """Cycles, and whether any part of the row calls them a runout."""
        runout = np.zeros(len(self.table.rows), dtype=bool)
        readings = {}
        for column in self._clearest("cycles"):
            counts, marked = runouts.lives(self.table, column, partial(self.say, column))
            self._refuse_parted_thousands(column)
            readings[column] = self._positive(column, counts * self._count_scale(column))
            runout |= marked
        for kind in ("runout", "failed", "outcome"):
            for column in self.offering(kind):
                runout |= runouts.flags(self.table, column, kind)
        for column in (*self.offering("remark"), *self.unknown):
            marked, plainly = runouts.remarks(self.table, column)
            if np.any(marked & ~runout):
                lines = ", ".join(str(line) for line in np.array(self.table.lines)[marked])
                message = f"calls these lines runouts, and so they count: {lines}."
                self.say(column, "runout_in_remark", message, "note" if plainly else "caution")
            runout |= marked
        return self._agreed("cycles", readings) if readings else np.full(len(runout), np.nan), runout

    def unit_is_default(self, column: Column) -> bool:
        return column.unit is None and not self._given_unit(column)

    def say(self, column: Column, code: str, message: str, severity: Severity = "caution") -> None:
        """`message` ends a sentence that begins with the column's heading."""
        message = f"{self.table.path.name}: {self.table.place(column)} {message}"
        self.notices.append(Notice(code=code, message=message, severity=severity))

    def _refuse_parted_thousands(self, column: Column) -> None:
        """Between commas, a life of 12,345 spills into the empty column of remarks beside it."""
        remarks = [*self.offering("remark"), *(other for other in self.unknown if not other.heading)]
        for other in (other for other in remarks if other.index == column.index + 1):
            for row, cells in enumerate(zip(self.table.texts(column), self.table.texts(other), strict=True)):
                if re.fullmatch(r">?\d{1,3},\d{3}", life := ",".join(cells)):
                    cause = f'"{life}" looks like one life that was cut in two at its comma.'
                    remedy = "Write it without the comma. If the second cell is a remark, add a word to it."
                    raise InputError(cause, remedy, self.table.path, self.table.place(column, row))

    def _clearest(self, quantity: str) -> list[Column]:
        columns = self.offering(quantity)
        clearest = [c for c in columns if self.meanings[c].clarity == self.meanings[columns[0]].clarity]
        for column in columns[len(clearest) :]:
            self.say(column, "column_passed_over", f'is not used, since "{columns[0].heading}" gives the same.', "note")
        return clearest

    def _agreed(self, quantity: str, readings: dict[Column, FloatArray]) -> FloatArray:
        (column, values), *others = readings.items()
        for other, second in others:
            if not np.allclose(values, second, rtol=0.01, equal_nan=True):
                flag = f', or pass --column {self._plain(column)}="{column.heading}"' if self._flags else ""
                cause = (
                    f'"{column.heading}" and "{other.heading}" both give the {quantity.replace("_", " ")}, and differ.'
                )
                raise InputError(cause, f"Keep one of them{flag}.", self.table.path, "the headings")
        if self.meanings[column].clarity == Clarity.BARE:
            whole = quantity.replace("amplitude", "range")
            message = (
                "leaves open whether it is an amplitude or a range, and is read as an amplitude. "
                f'If it is a range, head it "{whole}".'
            )
            self.say(column, "amplitude_assumed", message)
        return values

    def _plain(self, column: Column) -> str:
        meaning = replace(self.meanings[column], clarity=Clarity.PLAIN)
        return next(name for name, plain in PLAIN.items() if plain == meaning)

    def _count_scale(self, column: Column) -> float:
        counted = factor(column.unit, "cycles") if column.unit not in (None, "N", "-", "1", "#") else 1.0
        if counted is None or _SCALED_COUNT.search(column.heading):
            remedy = 'Give the lives as plain counts, under the heading "cycles" or "reversals".'
            raise InputError(
                "its unit is neither cycles nor reversals.", remedy, self.table.path, self.table.place(column)
            )
        return min(counted, self.meanings[column].scale)

    def _kind(self, column: Column) -> str:
        quantity = self.meanings[column].quantity
        return next(kind for kind in ("strain_rate", "temperature", *_UNIT_KINDS) if kind in quantity)

    def _given_unit(self, column: Column) -> str | None:
        return self._units.get(self._plain(column)) or self._units.get(self._kind(column))

    def _read(self, column: Column, cycles: FloatArray) -> FloatArray:
        meaning, kind, given = self.meanings[column], self._kind(column), self._given_unit(column)
        stated = replace(column, unit=given) if given else column
        if kind == "temperature":
            return self._temperatures(stated)
        values = meaning.scale * scaled_numbers(self.table, stated, "stress" if kind == "modulus" else kind)
        if meaning.quantity not in _SIGNED:
            self._positive(column, values, zero=kind in ("strain", "stress"))
        elif meaning.quantity.startswith("min_") and "compress" in column.name.casefold():
            values = -np.abs(values)
        if kind in _UNIT_KINDS and not (given and kind == "strain"):
            self._check_unit(column, kind, values, cycles)
        return values

    def _temperatures(self, column: Column) -> FloatArray:
        room = np.array([text.casefold() in _ROOM for text in self.table.texts(column)], dtype=bool)
        if room.any():
            self.say(column, "room_temperature", f"names room temperature, taken as {_ROOM_CELSIUS:g} °C.", "note")
        measured = replace(self.table, rows=list(compress(self.table.rows, ~room)))
        values = np.full(len(room), _ROOM_CELSIUS)
        values[~room] = scaled_numbers(measured, column, "temperature")
        return values

    def _check_unit(self, column: Column, kind: str, values: FloatArray, cycles: FloatArray) -> None:
        if kind == "strain":
            doubt = plausibility.strain_doubt(values, cycles)
        else:
            doubt = (plausibility.stress_doubt if kind == "stress" else plausibility.modulus_doubt)(values)
        if doubt:
            row, cause, unit = doubt
            if column.unit is None:
                cause += f" It can only be an unlabelled {'per cent' if unit == '%' else 'value in ' + unit}."
            flag = f", or pass --unit {kind}={unit}" if self._flags else ""
            remedy = f'If so, head the column "{column.name} ({unit})"{flag}.'
            if column.unit is not None:
                remedy = f"Check the value, and that the column is in {column.unit}."
            raise InputError(cause, remedy, self.table.path, self.table.place(column, row))
        if (
            self.meanings[column].quantity == "strain_amplitude"
            and column.unit
            and plausibility.too_little_strain(values)
        ):
            message = f"stays below 0.03 %, which breaks no metal. Check that it is in {column.unit} and not in mm/mm."
            self.say(column, "strain_too_small", message)

    def _positive(self, column: Column, values: FloatArray, zero: bool = False) -> FloatArray:
        wrong = np.flatnonzero(values < 0 if zero else values <= 0)
        if wrong.size:
            cause = f'"{self.table.texts(column)[wrong[0]]}" is not positive.'
            remedy = "Correct it, or leave the cell empty if it is not known."
            raise InputError(cause, remedy, self.table.path, self.table.place(column, int(wrong[0])))
        return values


def _understood(column: Column) -> tuple[Column, Meaning | None]:
    if column.unit and quantity_of(column.unit) is None and re.search("[ΔεσN]", column.unit):
        column = replace(column, name=f"{column.name} {column.unit}", unit=None)  # a symbol, as in "Stress (Δσ/2)"
    meaning = meaning_of(column.name)
    if meaning and meaning.quantity == "cycles" and quantity_of(column.unit or "cycles") == "time":
        return column, None
    if meaning and meaning.quantity == "cycles" and column.unit == "%":
        # "Nf,10%" names a criterion, and "Life (%)" is a share.
        return (replace(column, unit=None), meaning) if column.name[-1].isdigit() else (column, None)
    return column, meaning


def _known_keys(given: Mapping[str, str], known: list[str], role: str) -> dict[str, str]:
    for key in given:
        if key.casefold() not in known:
            raise InputError(f'"{key}" is {role}, but is no quantity of a table of results.', suggestion(key, known))
    return {key.casefold(): value for key, value in given.items()}
