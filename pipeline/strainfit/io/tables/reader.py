"""The one reader of small tables: which column holds each quantity, and its values in strainfit's units."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.core.physical_limits import MIN_STRAIN_AMPLITUDE
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import suggestion
from strainfit.io import plausibility
from strainfit.io.formats.cells import is_missing, is_number
from strainfit.io.headings.lookup import meaning_of, with_symbol_in_name
from strainfit.io.headings.meaning import STANDARD_NAMES, Clarity, Context, Match, Meaning
from strainfit.io.headings.parsing import Column
from strainfit.io.headings.table_columns import names_compressive_peak
from strainfit.io.headings.vocabulary import ELEMENTS
from strainfit.io.tables import runouts
from strainfit.io.tables.advice import could_hold
from strainfit.io.tables.counts import cycles_per_count, is_cycle_counter, refuse_split_thousands
from strainfit.io.tables.table import Table

ROOM_CELSIUS = 23.0
# Two columns of one quantity may differ by this fraction, since tables are rounded.
AGREEMENT = 0.01
# The content of an element is at most this, in per cent.
MAX_CONTENT = 100

_ROOM = ("rt", "room", "ambient", "room temperature", "raumtemperatur", "ambiante", "ambiente", "室温", "常温")
_UNIT_KINDS = ("strain", "stress", "modulus")
_SIGNED = re.compile(r"(mean|max|min)_.*|plastic_strain_amplitude|phase")
_INFINITY = re.compile(r"[-−±+]?(∞|inf(inity)?)", re.IGNORECASE)


class TableReader:
    """Reads `columns` of a table, by default all, and collects the warnings in `notices`.

    `units` and `named` override the headings, as in {"strain": "%"} and {"strain_range": "Delta"}. `has_flags` says
    that the user can pass --unit and --column, so that the remedies mention them.
    """

    def __init__(
        self,
        table: Table,
        context: Context = "results",
        columns: Sequence[Column] | None = None,
        units: Mapping[str, str] | None = None,
        named: Mapping[str, str] | None = None,
        has_flags: bool = False,
    ) -> None:
        self.table = table
        self.notices: list[Notice] = []
        self._context = context
        self._has_flags = has_flags
        self._units = _known_keys(units or {}, [*_UNIT_KINDS, *STANDARD_NAMES], "unit")
        chosen = _known_keys(named or {}, list(STANDARD_NAMES), "column")
        given = {table.column(heading): STANDARD_NAMES[name] for name, heading in chosen.items()}
        settled = {meaning.quantity for meaning in given.values()}
        found = dict(self._look_up(c) for c in (table.columns if columns is None else columns) if c not in given)
        known = {column: meaning for column, meaning in found.items() if meaning} | given
        needed = {column: meaning for column, meaning in known.items() if _is_needed(meaning, known.values())}
        self.unknown = [column for column in found if column not in needed]
        self.meanings = {c: m for c, m in needed.items() if c in given or m.quantity not in settled}

    def columns_of(self, quantity: str) -> list[Column]:
        """The columns that hold the quantity and are not empty, with the clearest heading first."""
        columns = [column for column, meaning in self.meanings.items() if meaning.quantity == quantity]
        filled = [column for column in columns if not all(map(is_missing, self.table.texts(column)))]
        return sorted(filled, key=self._preference, reverse=True)

    def passed_over(self, quantity: str) -> list[Column]:
        """The columns of the quantity that are not read, because another has a clearer heading."""
        columns = self.columns_of(quantity)
        return [column for column in columns if self._preference(column) < self._preference(columns[0])]

    def texts(self, quantity: str) -> list[str]:
        columns = self.columns_of(quantity)
        return self.table.texts(columns[0]) if columns else [""] * len(self.table.rows)

    def specimen_names(self) -> list[str]:
        return [name or f"line {line}" for name, line in zip(self.texts("specimen"), self.table.lines, strict=True)]

    def values(self, quantity: str, cycles: FloatArray | None = None) -> FloatArray:
        """NaN where the table gives no value. Strains are checked against the lives in `cycles`."""
        blank = np.full(len(self.table.rows), np.nan)
        readings = {c: self._read(c, blank if cycles is None else cycles) for c in self._clearest(quantity)}
        return self._agreed(quantity, readings) if readings else blank

    def lives(self) -> tuple[FloatArray, BoolArray]:
        """Each row's life in cycles, and whether any cell of the row marks it as a runout."""
        table, readings = self.table, {}
        runout = np.zeros(len(table.rows), dtype=bool)
        remarks = [*self.columns_of("remark"), *(column for column in self.unknown if not column.heading)]
        for column in self._clearest("cycles"):
            counts, marked = runouts.read_lives(table, column, partial(self.warn, column))
            refuse_split_thousands(table, column, remarks)
            scale = min(cycles_per_count(table, column), self.meanings[column].scale)
            readings[column] = self._positive(column, counts * scale)
            runout |= marked
        for kind in ("runout", "failed", "outcome"):
            for column in self.columns_of(kind):
                runout |= runouts.read_flags(table, column, kind)
        for column in (*self.columns_of("remark"), *self.unknown):
            marked, is_explicit = runouts.read_remarks(table, column)
            if np.any(marked & ~runout):
                message = f"marks these lines as runouts, so they are counted as runouts: {table.lines_text(marked)}."
                self.warn(column, codes.RUNOUT_IN_REMARK, message, "note" if is_explicit else "caution")
            runout |= marked
        return self._agreed("cycles", readings) if readings else np.full(len(runout), np.nan), runout

    def unit_is_default(self, column: Column) -> bool:
        return column.unit is None and not self._given_unit(column)

    def warn(self, column: Column, warning: WarningType, message: str, severity: Severity | None = None) -> None:
        """`message` completes a sentence that begins with the column's heading."""
        self.notices.append(warning.notice(f"{self.table.path.name}: {self.table.place(column)} {message}", severity))

    def warn_unused(self, columns: Sequence[Column], caution: str = "") -> None:
        """A note that lists the columns, or a caution if `caution` says why they may matter."""
        if headings := ", ".join(f'"{column.heading}"' for column in columns if any(self.table.texts(column))):
            message = f"{self.table.path.name}: these columns are not used: {headings}. {caution}".strip()
            self.notices.append(codes.COLUMNS_NOT_USED.notice(message, "caution" if caution else "note"))

    def _look_up(self, column: Column) -> tuple[Column, Meaning | None]:
        column = with_symbol_in_name(column)
        meaning = meaning_of(column, self._context)
        if meaning and meaning.quantity == "ratio":
            with suppress(InputError):
                self._ratios(column)
                return column, meaning
            return column, None  # "R" may also head a flag or a label
        if column.name in ("NR", "Nr") and self._holds_lives(column):
            return column, Meaning("cycles", match=Match.AMBIGUOUS)
        if meaning and meaning.match != Match.DIRECT:
            cells = self.table.texts(column)
            may_be_counter = (meaning.quantity, meaning.match) == ("cycles", Match.AMBIGUOUS)
            is_counter = may_be_counter and is_cycle_counter(cells, headed_as_counter=True)
            if is_counter or not any(map(is_number, cells)):
                return column, None
        if meaning and meaning.quantity == "cycles" and column.unit == "%":
            column = replace(column, unit=None)  # part of a criterion's name, as in "Nf,10%"
        return column, None if meaning and self._is_other_symbol(column, meaning) else meaning

    def _is_other_symbol(self, column: Column, meaning: Meaning) -> bool:
        """Whether N, Ni or Nb is an element of the alloy, a hardening exponent or a row number, and not a life."""
        if meaning.quantity != "cycles" or not re.fullmatch("[nN][abi]?", column.name):
            return False
        has_composition = any(other.name in ELEMENTS for other in self.table.columns if other.index != column.index)
        if has_composition and self._is_below_any_life(column):
            return True
        cells = [cell.lstrip("<≤") for cell in self.table.texts(column) if not is_missing(cell)]
        if not cells or not all(re.fullmatch(r"0?[.,]\d+|\d{1,2}([.,]\d{1,2})?|\d{3}", cell) for cell in cells):
            # "5.125" may be a life with a thousands separator, but not if it is the same in every row.
            return len(cells) > 2 and len(set(cells)) == 1 and self._has_other_life(column)
        values = np.array([cell.replace(",", ".") for cell in cells], dtype=float)
        if values.max() > MAX_CONTENT:
            return np.ptp(values) == 0 and self._has_other_life(column)
        is_content = column.name in ("Nb", "Na") or np.any(values % 0.5) or values.max() < 1
        return bool(is_content or self._has_other_life(column) or (len(values) > 2 and np.all(np.diff(values) == 1)))

    def _is_below_any_life(self, column: Column) -> bool:
        """Whether the values are as small and as close together as contents in per cent or in ppm."""
        is_small = all(re.fullmatch(r"\d{0,3}([.,]\d{1,2})?", cell) for cell in self.table.texts(column))
        return is_small and not could_hold(self.table, column, "cycles")

    def _holds_lives(self, column: Column) -> bool:
        """Whether "Nr" is the French number of cycles to rupture, and not the German number of the specimen."""
        if self._context != "results" or column == self.table.columns[0] or self._has_other_life(column):
            return False
        return could_hold(self.table, column, "cycles") and any(len(cell) > 3 for cell in self.table.texts(column))

    def _has_other_life(self, column: Column) -> bool:
        others = (meaning_of(other, self._context) for other in self.table.columns if other.index != column.index)
        return any(other and (other.quantity, other.match) == ("cycles", Match.DIRECT) for other in others)

    def _preference(self, column: Column) -> tuple[Match, int]:
        return self.meanings[column].match, self.meanings[column].rank

    def _clearest(self, quantity: str) -> list[Column]:
        columns, others = self.columns_of(quantity), self.passed_over(quantity)
        for column in others:
            self.warn(column, codes.COLUMN_PASSED_OVER, f'is not used. Column "{columns[0].heading}" is used instead.')
        return [column for column in columns if column not in others]

    def _agreed(self, quantity: str, readings: dict[Column, FloatArray]) -> FloatArray:
        (column, values), *others = readings.items()
        for other, second in others:
            if not np.allclose(values, second, rtol=AGREEMENT, equal_nan=True):
                name = quantity.replace("_", " ")
                cause = f'Both "{column.heading}" and "{other.heading}" give the {name}, and their values differ.'
                flag = f', or add --column {self._standard_name(column)}="{column.heading}"' if self._has_flags else ""
                raise self.table.error(cause, f"Remove one of the two columns{flag}.")
        self._warn_of_heading(column, quantity.removesuffix("_amplitude"))
        return values

    def _warn_of_heading(self, column: Column, name: str) -> None:
        meaning = self.meanings[column]
        if meaning.match == Match.AMBIGUOUS:
            warning, held = (codes.LIFE_ASSUMED, "life") if name == "cycles" else (codes.COLUMN_ASSUMED, name)
            message = (
                f"is read as the {held.replace('_', ' ')}, but its heading is ambiguous. If the column holds this "
                'quantity, give it a standard name, such as "strain_range", "max_stress" or "cycles". '
                "Otherwise remove the column."
            )
            self.warn(column, warning, message)
        if meaning.rank == Clarity.BARE and self._context == "results":
            message = f'may be an amplitude or a range, and is read as an amplitude. Name it "{name}_amplitude"'
            self.warn(column, codes.AMPLITUDE_ASSUMED, f'{message} or "{name}_range".')

    def _standard_name(self, column: Column) -> str:
        meaning = replace(self.meanings[column], rank=Clarity.STANDARD, match=Match.DIRECT)
        return next((name for name, standard in STANDARD_NAMES.items() if standard == meaning), meaning.quantity)

    def _kind(self, column: Column) -> str:
        quantity = self.meanings[column].quantity
        return next(kind for kind in ("ratio", "strain_rate", "temperature", "phase", *_UNIT_KINDS) if kind in quantity)

    def _given_unit(self, column: Column) -> str | None:
        return self._units.get(self._standard_name(column)) or self._units.get(self._kind(column))

    def _read(self, column: Column, cycles: FloatArray) -> FloatArray:
        meaning, kind, given = self.meanings[column], self._kind(column), self._given_unit(column)
        stated = replace(column, unit=given) if given else column
        if kind == "temperature":
            return self._temperatures(stated)
        if kind == "ratio":
            return self._ratios(column)
        values = meaning.scale * self.table.converted(stated, "stress" if kind == "modulus" else kind)
        if not _SIGNED.fullmatch(meaning.quantity) and self._context != "path":
            self._positive(column, values, allow_zero=kind in ("strain", "stress"))
        elif meaning.quantity.startswith("min_") and names_compressive_peak(column.name):
            values = -np.abs(values)
        # A large strain is accepted if the user gave its unit, or if it is labelled and may be a shear strain.
        is_trusted = kind == "strain" and (given or (column.unit and self._context != "results"))
        if kind in _UNIT_KINDS and not is_trusted:
            self._check_unit(column, kind, values, cycles)
        return values

    def _temperatures(self, column: Column) -> FloatArray:
        room = np.array([text.casefold() in _ROOM for text in self.table.texts(column)], dtype=bool)
        if room.any():
            self.warn(column, codes.ROOM_TEMPERATURE, f"gives room temperature, which is read as {ROOM_CELSIUS:g} °C.")
        values = np.full(len(room), ROOM_CELSIUS)
        measured = replace(self.table, rows=list(compress(self.table.rows, ~room)))
        values[~room] = measured.converted(column, "temperature")
        return values

    def _ratios(self, column: Column) -> FloatArray:
        """A cell may read "R = 0.1". The ratio is −∞ for a cycle between zero and compression."""
        cells = [re.sub(r"^R\w? ?= ?", "", text) for text in self.table.texts(column)]
        style, values = self.table.style.for_column(cells), np.full(len(cells), -np.inf)
        for row, cell in enumerate(cells):
            if not _INFINITY.fullmatch(cell):
                if (value := self.table.number(cell, style, column, row)) is None or value == 1:
                    remedy = "Write the minimum divided by the maximum, such as -1 or 0.1."
                    raise self.table.error(f'"{cell}" is not the ratio of a load cycle.', remedy, column, row)
                values[row] = value
        return values

    def _check_unit(self, column: Column, kind: str, values: FloatArray, cycles: FloatArray) -> None:
        fault = plausibility.impossible_value(kind, values, cycles, labelled=bool(column.unit))
        if self._context == "tests" and not fault:
            # A short life permits a large strain, and would hide a small shear strain or loop width in per cent.
            fault = plausibility.impossible_value(kind, values, np.zeros_like(cycles), labelled=bool(column.unit))
        if fault:
            row, cause, unit = fault
            flag = f", or add --unit {kind}={unit}" if self._has_flags else ""
            spoken = "per cent" if unit == "%" else unit
            remedy = f'If the column is in {spoken}, name it "{column.name} ({unit})"{flag}.'
            if column.unit:
                remedy = f"Check the value, and check that the column is in {column.unit}."
            raise self.table.error(cause, remedy, column, row)
        is_amplitude = self.meanings[column].quantity == "strain_amplitude"
        if is_amplitude and column.unit and 0 < np.nanmax(values) < MIN_STRAIN_AMPLITUDE:
            finding = f"stays below {100 * MIN_STRAIN_AMPLITUDE:g} %, which is too low to cause fatigue in a metal."
            self.warn(column, codes.STRAIN_TOO_SMALL, f"{finding} Check that it is in {column.unit} and not in mm/mm.")

    def _positive(self, column: Column, values: FloatArray, allow_zero: bool = False) -> FloatArray:
        for row in np.flatnonzero(values < 0 if allow_zero else values <= 0)[:1]:
            cause = f'The value "{self.table.texts(column)[row]}" is not positive.'
            raise self.table.error(cause, "Correct it, or leave the cell empty if it is not known.", column, row)
        return values


def _is_needed(meaning: Meaning, others: Collection[Meaning]) -> bool:
    """An ambiguous heading is read only if its family has no clearer one. An extreme also needs its opposite.

    Beside "Max stress", or on its own, "σu" is the tensile strength and not the lower stress.
    """
    if meaning.match != Match.AMBIGUOUS:
        return True
    family = _family(meaning)
    related = [other for other in others if _family(other) == family]
    extremes = {f"max_{family}", f"min_{family}"}
    is_complete = meaning.quantity not in extremes or extremes <= {other.quantity for other in related}
    return is_complete and all(other.match == Match.AMBIGUOUS for other in related)


def _family(meaning: Meaning) -> str:
    return re.sub("^(max|min|mean|plastic|elastic|inelastic)_|_amplitude", "", meaning.quantity)


def _known_keys(given: Mapping[str, str], known: list[str], setting: str) -> dict[str, str]:
    for key in given:
        if key.casefold() not in known:
            cause = f'A {setting} is given for "{key}", but a table of results has no such quantity.'
            raise InputError(cause, suggestion(key, known))
    return {key.casefold(): value for key, value in given.items()}
