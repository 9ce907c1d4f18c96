"""Strain paths and tables of tests, in MPa and mm/mm."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.physical_limits import MAX_UNLABELLED_STRAIN
from strainfit.io import plausibility
from strainfit.io.headings.loads import names_tensor_shear, quantity_in
from strainfit.io.headings.meanings import Clarity, Meaning
from strainfit.io.headings.parsing import Column, words
from strainfit.io.tables.columns import SpecimenColumns
from strainfit.io.tables.table import Table, read_table
from strainfit.io.units import factor

_AMPLITUDES = ("strain", "shear_strain", "stress", "shear_stress")
_CHANNELS = (*_AMPLITUDES, "transverse_strain", "transverse_stress")
_NUMBERS = (*_AMPLITUDES, "inelastic_strain", "mean_stress", "phase")
_OF_LIVES = ("cycles", "runout", "failed", "outcome", "remark")
_CLOCKS = {"time", "t", "zeit", "step", "instant", "index", "point", "angle", "phase", "cycle", "cycles"}
_LONGEST_COUNTER_STEP = 10
_DEGREES = {"": 1.0, "deg": 1.0, "°": 1.0, "rad": 180 / np.pi}

Found = dict[str, tuple[Column, Meaning]]


@dataclass(frozen=True)
class StrainPath:
    """`channels` are the arguments of `multiaxial`, which has no use for the `shear_stress`."""

    name: str
    channels: dict[str, Any]
    shear_stress: FloatArray
    notices: list[Notice]


@dataclass(frozen=True)
class TestTable:
    """One row a test. Strains and stresses in `columns` are amplitudes, and NaN is a blank cell."""

    __test__ = False  # not for pytest

    file: Path
    lines: list[int]
    names: list[str]
    columns: dict[str, FloatArray]
    runout: BoolArray
    shapes: list[str]
    notices: list[Notice]

    @property
    def name(self) -> str:
        return self.file.stem

    def or_zero(self, quantity: str) -> FloatArray:
        return np.nan_to_num(self.columns.get(quantity, np.zeros(len(self.lines))))

    def require(self, *quantities: str, rows: ArrayLike = True) -> list[FloatArray]:
        """Columns that must have a positive value in each of these rows."""
        for quantity in quantities:
            heading = f"{quantity}_amplitude" if quantity in _AMPLITUDES else quantity
            if quantity not in self.columns:
                raise InputError(f"The table has no column `{heading}`.", "Add it, or head it so.", self.file)
            lacking = np.asarray(rows) & ~(self.columns[quantity] > 0)
            self.refuse(lacking, f"This test has no `{heading}` above zero.", "Fill it in, or remove the row.")
        return [self.columns[quantity] for quantity in quantities]

    def shear_or_axial(self, quantity: str, shear: bool) -> str:
        """The column of a test in one mode. A table of torsion tests may leave out the word "shear"."""
        sheared = f"shear_{quantity}"
        return sheared if shear and (sheared in self.columns or quantity not in self.columns) else quantity

    def refuse(self, rows: BoolArray, cause: str, remedy: str) -> None:
        if rows.any():
            raise InputError(cause, remedy, self.file, f"line {self.lines[int(np.argmax(rows))]}")


def as_table(source: Table | Path | str) -> Table:
    return source if isinstance(source, Table) else read_table(source)


def holds_tests(table: Table) -> bool:
    """Whether the rows are tests rather than instants: a heading speaks of an amplitude or a range."""
    meanings = [quantity_in(column.name) for column in table.columns]
    return any(meaning and meaning.quantity in _AMPLITUDES and meaning.clarity != Clarity.BARE for meaning in meanings)


def read_path(source: Table | Path | str, stress_amplitude: float | None = None) -> StrainPath:
    """One row an instant. `stress_amplitude` stands in for a missing stress, in step with the strain."""
    table = as_table(source)
    if holds_tests(table):
        raise InputError("This is a table of amplitudes, not a path.", "A path has one row an instant.", table.path)
    found = _find(table, _CHANNELS)
    if len(table.lines) < 2:
        raise InputError("A path needs at least two instants.", "Give one whole cycle.", table.path)
    channels = {name: _values(table, *found[name]) for name in found}
    for name, values in channels.items():
        if np.isnan(values).any():
            place = _place(table, found[name][0], int(np.argmax(np.isnan(values))))
            raise InputError("A path cannot have a blank.", "Fill it in, or remove the row.", table.path, place)
    if _has_lives(table) and all(values.min() >= 0 for values in channels.values()):
        raise InputError(
            "These rows look like tests and not like the instants of a path: each has a life, and no load is negative.",
            "If so, give --tests, or head the loads as amplitudes. If it is a path, remove the column of cycles.",
            table.path,
        )
    unread = [column for column in _unread(table, found) if not _CLOCKS.intersection(words(column.name))]
    notices = [*table.notices, *_tensor_notice(table, found), *_unread_notice(table, unread)]
    for name in ("strain", "shear_strain"):
        if name not in channels:
            loaded = np.ptp(channels.get(name.replace("strain", "stress"), 0)) > 0
            if loaded or unread or not {"strain", "shear_strain"} & found.keys():
                remedy = "A path has the columns strain, shear_strain, stress and shear_stress. Write 0 for no load."
                raise InputError(f"The path has no column `{name}`.", remedy, table.path)
            channels[name] = np.zeros(len(table.lines))
            message = f"{table.path.name} has no column `{name}`, so that strain was taken as zero."
            notices.append(Notice(code="column_taken_as_zero", message=message, severity="note"))
    channels["stress"] = _axial_stress(table, channels, stress_amplitude)
    shear_stress = channels.pop("shear_stress", np.zeros(len(table.lines)))
    return StrainPath(table.path.stem, channels, shear_stress, notices)


def _has_lives(table: Table) -> bool:
    """Whether a column of cycles holds lives, which lie far apart, rather than a counter."""
    columns = SpecimenColumns(table, table.columns).offering("cycles")
    counts = [table.number(text) or 0 for column in columns[:1] for text in table.texts(column)]
    return bool(np.any(np.abs(np.diff(counts)) > _LONGEST_COUNTER_STEP))


def _axial_stress(table: Table, channels: dict[str, FloatArray], amplitude: float | None) -> FloatArray:
    strain = channels["strain"]
    if "stress" in channels:
        if amplitude is not None:
            raise InputError("The path has stresses of its own.", "Leave out --stress-amplitude.", table.path)
        return channels["stress"]
    if np.ptp(strain) == 0:
        return np.zeros_like(strain)
    if amplitude is None:
        remedy = "Add it, or give its amplitude with --stress-amplitude."
        raise InputError("The path has no column `stress`, which the model needs.", remedy, table.path)
    return amplitude * (2 * (strain - strain.min()) / np.ptp(strain) - 1)


def read_tests(source: Table | Path | str) -> TestTable:
    """A table with one row a test, in tension, torsion or both."""
    table = as_table(source)
    found = _find(table, (*_NUMBERS, "specimen", "shape"))
    columns = {name: _values(table, *found[name]) for name in _NUMBERS if name in found}
    others = SpecimenColumns(table, _unread(table, found))
    cycles, runout = others.lives()
    _check_amplitudes(table, found, columns, cycles)
    if others.offering("cycles"):
        columns["cycles"] = cycles
    of_lives = [column for column, meaning in others.meanings.items() if meaning.quantity in _OF_LIVES]
    unread = [column for column in _unread(table, found) if column not in of_lives]
    texts = {name: table.texts(found[name][0]) for name in ("specimen", "shape") if name in found}
    blank = [""] * len(table.lines)
    return TestTable(
        file=table.path,
        lines=table.lines,
        names=[name or f"line {line}" for name, line in zip(texts.get("specimen", blank), table.lines, strict=True)],
        columns=columns,
        runout=runout,
        shapes=[shape.strip().casefold() for shape in texts.get("shape", blank)],
        notices=[*table.notices, *others.notices, *_tensor_notice(table, found), *_unread_notice(table, unread)],
    )


def _check_amplitudes(table: Table, found: Found, columns: dict[str, FloatArray], lives: FloatArray) -> None:
    for name, values in columns.items():
        column = found[name][0]
        if name not in ("mean_stress", "phase") and np.any(values < 0):
            place = _place(table, column, int(np.argmax(values < 0)))
            raise InputError("An amplitude cannot be negative.", "Give its magnitude.", table.path, place)
        if name.endswith("strain") and not column.unit and (doubt := plausibility.strain_doubt(values, lives)):
            raise _unit_error(table, column, *doubt)


def _find(table: Table, wanted: tuple[str, ...]) -> Found:
    if not table.lines:
        raise InputError("The table has no rows.", "Add them below the headings.", table.path)
    found: Found = {}
    for column in table.columns:
        meaning = quantity_in(column.name)
        if meaning is None or meaning.quantity not in wanted:
            continue
        rival = found.get(meaning.quantity)
        if rival and rival[1].clarity == meaning.clarity:
            cause = f'Both "{rival[0].heading}" and "{column.heading}" could be the `{meaning.quantity}`.'
            raise InputError(cause, "Remove or rename one.", table.path)
        if rival is None or meaning.clarity < rival[1].clarity:
            found[meaning.quantity] = column, meaning
    return found


def _values(table: Table, column: Column, meaning: Meaning) -> FloatArray:
    kind = meaning.quantity.rpartition("_")[2]
    written = table.numbers(column)
    values = written * meaning.scale * _factor(table, column, kind)
    row = int(np.argmax(np.nan_to_num(np.abs(values))))
    if kind == "strain" and not column.unit and abs(values[row]) > MAX_UNLABELLED_STRAIN:
        cause = f"{written[row]:g} is {100 * written[row]:g} % as mm/mm, far beyond any fatigue test."
        raise _unit_error(table, column, row, cause, "microstrain" if abs(values[row]) > 30 else "%")
    if kind == "stress" and (doubt := plausibility.stress_doubt(values)):
        raise _unit_error(table, column, *doubt)
    return values


def _factor(table: Table, column: Column, kind: str) -> float:
    if not column.unit:
        return 1.0
    known = _DEGREES.get(column.unit.casefold()) if kind == "phase" else factor(column.unit, kind)
    if known is None and kind == "strain" and column.unit == "rad":  # a shear strain is an angle
        return 1.0
    if known is None:
        place = f'column "{column.heading}"'
        raise InputError(f'"{column.unit}" is no known unit of {kind}.', "Convert the column.", table.path, place)
    return known


def _unit_error(table: Table, column: Column, row: int, cause: str, unit: str) -> InputError:
    remedy = f'If the column is in {"per cent" if unit == "%" else unit}, head it "{column.name} ({unit})".'
    return InputError(cause, remedy, table.path, _place(table, column, row))


def _place(table: Table, column: Column, row: int) -> str:
    return f'line {table.lines[row]}, column "{column.heading}"'


def _tensor_notice(table: Table, found: Found) -> list[Notice]:
    if "shear_strain" not in found or not names_tensor_shear((column := found["shear_strain"][0]).name):
        return []
    message = (
        f'{table.path.name}: "{column.heading}" was read as the engineering shear strain γ. If it is the tensor\'s '
        'component, the life is far too long: double it. Either way, head it "shear_strain".'
    )
    return [Notice(code="shear_strain_assumed", message=message)]


def _unread(table: Table, found: Found) -> list[Column]:
    return [column for column in table.columns if all(column != read for read, _ in found.values())]


def _unread_notice(table: Table, unread: list[Column]) -> list[Notice]:
    """A caution where a column that was passed over may hold a load."""
    if not unread:
        return []
    loads = {"stress", "strain", "phase", "mean", "shear", "path", "ratio"}
    suspect = any(loads.intersection(words(column.name)) for column in unread)
    headings = ", ".join(f'"{column.heading}"' for column in unread)
    message = f"{table.path.name}: these columns were not used: {headings}."
    return [Notice(code="columns_not_used", message=message, severity="caution" if suspect else "note")]
