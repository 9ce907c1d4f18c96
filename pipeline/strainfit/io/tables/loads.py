"""Strain paths, and tables of tests in tension and torsion, in MPa and mm/mm."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.headings.meaning import Clarity, Match
from strainfit.io.headings.parsing import Column, words
from strainfit.io.headings.table_columns import names_tensor_shear
from strainfit.io.headings.vocabulary import has_term, terms
from strainfit.io.tables.reader import TableReader
from strainfit.io.tables.table import Table, as_table

_AMPLITUDES = ("strain", "shear_strain", "stress", "shear_stress")
_CHANNELS = (*_AMPLITUDES, "transverse_strain", "transverse_stress")
_NUMBERS = (*_AMPLITUDES, "inelastic_strain", "mean_stress", "phase")
_OTHERS = ("specimen", "shape", "cycles", "runout", "failed", "outcome", "remark")
_CLOCKS = {"time", "t", "instant", "step", "index", "point", "angle", "phase", "cycle", "cycles"}
# A cycle counter rises by 0 or 1 from row to row, while the lives of specimens differ by much more.
_MAX_COUNTER_STEP = 10


@dataclass(frozen=True)
class StrainPath:
    """`channels` are the arguments of `multiaxial`, which does not use the `shear_stress`."""

    name: str
    channels: dict[str, Any]
    shear_stress: FloatArray
    notices: list[Notice]


@dataclass(frozen=True)
class TestTable:
    """One row per test. Strains and stresses in `columns` are amplitudes, and NaN is an empty cell."""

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
                remedy = f"Add a column named `{heading}`, or rename the column that holds it."
                raise InputError(f"The table has no column `{heading}`.", remedy, self.file)
            missing = np.asarray(rows) & ~(self.columns[quantity] > 0)
            self.refuse(missing, f"This test has no `{heading}` above zero.", "Fill it in, or remove the row.")
        return [self.columns[quantity] for quantity in quantities]

    def shear_or_axial(self, quantity: str, shear: bool) -> str:
        """The column for a test in one mode. A table of torsion tests may leave out the word "shear"."""
        sheared = f"shear_{quantity}"
        return sheared if shear and (sheared in self.columns or quantity not in self.columns) else quantity

    def refuse(self, rows: BoolArray, cause: str, remedy: str = "", *, mend: str = "") -> None:
        """Raise an InputError for the first of the rows, if there is one."""
        if rows.any():
            raise InputError(cause, remedy or mend, self.file, f"line {self.lines[int(np.argmax(rows))]}")


def holds_tests(table: Table) -> bool:
    """Whether the rows are tests. They are if a heading names an amplitude or a range; otherwise they are a path."""
    meanings = TableReader(table, "tests").meanings.values()
    return any(meaning.quantity in _AMPLITUDES and meaning.rank > Clarity.BARE for meaning in meanings)


def read_path(source: Table | Path | str, stress_amplitude: float | None = None) -> StrainPath:
    """One row per point in time. `stress_amplitude` replaces a missing stress, in phase with the strain."""
    table = as_table(source)
    if holds_tests(table):
        raise table.error("This is a table of amplitudes, not a strain path.", "Give one row per point in time.")
    if len(table.rows) < 2:
        raise InputError("A strain path needs at least two points.", "Give one whole cycle.", table.path)
    reader = TableReader(table, "path")
    channels = _present(reader, _CHANNELS)
    for name, values in channels.items():
        for row in np.flatnonzero(np.isnan(values))[:1]:
            column = next(column for column, meaning in reader.meanings.items() if meaning.quantity == name)
            raise table.error("A strain path cannot have an empty cell.", "Fill it in, or remove the row.", column, row)
    if _has_lives(reader) and all(v.min() >= 0 for v in channels.values()):
        raise table.error(
            "These rows look like tests and not like the points of a path: each has a life, and no load is negative.",
            "If they are tests, add --tests, or name the loads as amplitudes. Otherwise remove the cycle column.",
        )
    unused = [
        column for column in _unused(reader, _CHANNELS) if not _CLOCKS & {*words(column.name), *terms(column.name)}
    ]
    _warn_of_headings(reader, unused)
    for name in ("strain", "shear_strain"):
        if name not in channels:
            is_loaded = np.ptp(channels.get(name.replace("strain", "stress"), 0)) > 0
            if is_loaded or unused or not {"strain", "shear_strain"} & channels.keys():
                remedy = "A path has the columns strain, shear_strain, stress and shear_stress. Write 0 for no load."
                raise table.error(f"The path has no column `{name}`.", remedy)
            channels[name] = np.zeros(len(table.rows))
            message = f"{table.path.name} has no column `{name}`, so that strain is taken as zero."
            reader.notices.append(codes.COLUMN_TAKEN_AS_ZERO.notice(message))
    channels["stress"] = _axial_stress(table, channels, stress_amplitude)
    shear_stress = channels.pop("shear_stress", np.zeros(len(table.rows)))
    return StrainPath(table.path.stem, channels, shear_stress, [*table.notices, *reader.notices])


def _has_lives(reader: TableReader) -> bool:
    table = reader.table
    for column in reader.columns_of("cycles")[:1]:
        if reader.meanings[column].match != Match.AMBIGUOUS:
            counts = [table.number(cell, table.style, column, row) or 0 for row, cell in enumerate(table.texts(column))]
            return bool(np.any(np.abs(np.diff(np.nan_to_num(counts))) > _MAX_COUNTER_STEP))
    return False


def _axial_stress(table: Table, channels: dict[str, FloatArray], amplitude: float | None) -> FloatArray:
    strain = channels["strain"]
    if "stress" in channels:
        if amplitude is not None:
            raise table.error("The path already has a column of stress.", "Leave out --stress-amplitude.")
        return channels["stress"]
    if np.ptp(strain) == 0:
        return np.zeros_like(strain)
    if amplitude is None:
        remedy = "Add it, or give the stress amplitude with --stress-amplitude."
        raise table.error("The path has no column `stress`, which the model needs.", remedy)
    return amplitude * (2 * (strain - strain.min()) / np.ptp(strain) - 1)


def read_tests(source: Table | Path | str) -> TestTable:
    """Read a table with one row per test, in tension, torsion or both.

    Parameters
    ----------
    source : Path or str
        A CSV file or a workbook. Its columns are any of `strain_amplitude`, `shear_strain_amplitude`,
        `stress_amplitude`, `shear_stress_amplitude`, `inelastic_strain`, `mean_stress`, `phase`, `shape`, `cycles`,
        `runout` and `specimen`. Other common headings, ranges and units are understood.

    Returns
    -------
    TestTable
        `columns` holds amplitudes in MPa and mm/mm, the phase in degrees, and lives in cycles. `runout` marks the
        runouts, and `notices` holds the warnings.

    Examples
    --------
    >>> import strainfit
    >>> tests = strainfit.read_tests("docs/examples/simulated_high_cycle_tests.csv")
    >>> sorted(tests.columns)
    ['cycles', 'inelastic_strain', 'stress']
    """
    table = as_table(source)
    reader = TableReader(table, "tests")
    cycles, runout = reader.lives()
    columns = _present(reader, _NUMBERS, cycles) | ({"cycles": cycles} if reader.columns_of("cycles") else {})
    _warn_of_headings(reader, _unused(reader, (*_NUMBERS, *_OTHERS)))
    shapes = [shape.strip().casefold() for shape in reader.texts("shape")]
    notices = [*table.notices, *reader.notices]
    return TestTable(table.path, table.lines, reader.specimen_names(), columns, runout, shapes, notices)


def _present(reader: TableReader, wanted: tuple[str, ...], cycles: FloatArray | None = None) -> dict[str, FloatArray]:
    headed = {meaning.quantity for meaning in reader.meanings.values()}
    return {quantity: reader.values(quantity, cycles) for quantity in wanted if quantity in headed}


def _unused(reader: TableReader, used: tuple[str, ...]) -> list[Column]:
    others = [column for column, meaning in reader.meanings.items() if meaning.quantity not in used]
    passed_over = [column for load in used if load not in _OTHERS for column in reader.passed_over(load)]
    return [*reader.unknown, *others, *passed_over]


def _warn_of_headings(reader: TableReader, unused: list[Column]) -> None:
    for column in reader.columns_of("shear_strain")[:1]:
        if names_tensor_shear(column.name):
            message = (
                "is read as the engineering shear strain γ. If it is the tensor component, double it, or the life "
                'will be far too long. In both cases, name the column "shear_strain".'
            )
            reader.warn(column, codes.SHEAR_STRAIN_ASSUMED, message)
    may_be_load = any(has_term(c.name, "stress", "strain", "phase", "mean", "shear", "path", "ratio") for c in unused)
    reader.warn_unused(unused, "If one of them holds a load, check its heading." if may_be_load else "")
