"""A load history: one column of local strain or nominal stress, with one row per point and of any length."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import tables as codes
from strainfit.core.catalogue.formats import CUT_LAST_LINE, ENCODING_GUESSED
from strainfit.core.errors import CardError, InputError
from strainfit.core.models import Notice
from strainfit.core.wording import short_list
from strainfit.io import plausibility
from strainfit.io.formats.cells import is_missing
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.registry import errors_in, open_grid
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column
from strainfit.io.headings.vocabulary import has_term
from strainfit.io.tables.table import Table
from strainfit.io.units import factor

HistoryQuantity = Literal["strain", "nominal_stress"]

_FILL_IN = "Fill it in, or remove the row. A missing peak would make the life too long."


@dataclass(frozen=True)
class LoadHistory:
    """The scaled points, in mm/mm or MPa. They are finite, and not all equal."""

    values: FloatArray
    file: Path | None = None
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        if not len(self.values):
            raise InputError("The history has no points.", "Give one row for each point of a block.", self.file)
        lowest, highest = self.values.min(), self.values.max()
        if not np.isfinite([lowest, highest]).all():
            place = f"index {np.argmin(np.isfinite(self.values))}"
            raise InputError("A point of the history is missing or not finite.", _FILL_IN, self.file, place)
        if lowest == highest:
            cause = f"The history is constant at {lowest:g}, so it has no cycles and does no fatigue damage."
            raise InputError(cause, "Check that it is the right column, with at least one peak and valley.", self.file)

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """An error about the loads gets the name of the file."""
        try:
            yield
        except InputError as error:
            raise error if isinstance(error, CardError) or self.file is None else error.in_file(self.file) from None


def as_history(
    source: ArrayLike | str | PathLike[str] | LoadHistory, quantity: HistoryQuantity, scale: float = 1.0
) -> LoadHistory:
    if isinstance(source, LoadHistory):
        return source
    if isinstance(source, str | PathLike):
        return read_history(Path(source), quantity, scale)
    try:
        values = floats(source)
    except (ValueError, TypeError) as error:
        raise InputError("The history does not consist of numbers.", "Give one number for each point.") from error
    if np.squeeze(values).ndim > 1:
        raise InputError(f"The history has the shape {values.shape}.", "Give one column, with a number for each point.")
    return LoadHistory(_scaled(values.reshape(-1), scale))


def read_history(
    path: Path, quantity: HistoryQuantity, scale: float = 1.0, column: str | None = None, sheet: str | None = None
) -> LoadHistory:
    """`column` is a heading. Such a column may be in another unit, such as kN, if `scale` converts it."""
    grid = open_grid(path, FormatOptions(sheet=sheet))
    head = Table(path, grid.layout.columns, grid.sample, grid.style, [])
    kind = "strain" if quantity == "strain" else "stress"
    if not head.rows:
        raise InputError("The history has no rows of data.", "Give one row for each point of a block.", path)
    chosen = _find_column(head, kind, bool(grid.layout.header)) if column is None else head.column(column)
    notices = [notice for notice in grid.notices if notice.code != ENCODING_GUESSED.code]
    notices += _other_loads(head, chosen)
    to_own_unit = factor(chosen.unit, kind) if chosen.unit else 1.0
    if to_own_unit is None and (column is None or scale == 1):
        raise head.error(
            f'"{chosen.unit}" is not a known unit of {kind}.',
            f"Correct the heading. Or select the column with --column, and convert it to {_unit(kind)} with --scale.",
            chosen,
        )
    with errors_in(path):
        values = np.concatenate([np.empty(0), *_points(grid, chosen, notices)])
        history = LoadHistory(_scaled(_scaled(values, to_own_unit or 1.0), scale), path, notices)
    extremes = floats([history.values.min(), history.values.max()])
    if fault := plausibility.impossible_value(kind, extremes, np.zeros(2), labelled=bool(chosen.unit)):
        _, cause, unit = fault
        remedy = f'If the column is in {"per cent" if unit == "%" else unit}, name it "{chosen.name} ({unit})".'
        if chosen.unit or scale != 1:
            remedy = f"Check the unit of the column and the scale factor. The scaled history is in {_unit(kind)}."
        raise head.error(cause, remedy, chosen)
    return history


def _unit(kind: str) -> str:
    return "mm/mm" if kind == "strain" else "MPa"


def _scaled(values: FloatArray, scale: float) -> FloatArray:
    if not np.isfinite(scale) or scale == 0:
        raise InputError(f"The scale factor cannot be {scale}.", "Give a finite number other than zero.")
    with np.errstate(over="ignore"):
        return values if scale == 1 else values * scale


def _find_column(head: Table, kind: str, has_headings: bool) -> Column:
    """The best heading for a strain or a stress. A file without headings must have only one column."""
    meanings = {column: meaning for column in head.columns if (meaning := meaning_of(column, "record"))}
    points = {column: meaning for column, meaning in meanings.items() if not meaning.statistic}
    ranks = {
        column: (kind == "stress" and "nominal" in column.name.casefold(), meaning.rank)
        for column, meaning in points.items()
        if meaning.quantity == kind
    }
    best = [column for column, rank in ranks.items() if rank == max(ranks.values())]
    if len(best) > 1:
        headings = short_list([f'"{column.heading}"' for column in best], 6)
        raise head.error(f"Several columns hold a {kind}: {headings}.", "Select one with --column.")
    if best:
        return best[0]
    if any(meaning.quantity == kind for meaning in meanings.values()):
        cause = "The headings name amplitudes, ranges or extremes, and not the points of a history."
        raise head.error(cause, "Give one row for each point in time, with the peaks and valleys in one column.")
    if any(meaning.quantity == "stress" for meaning in points.values()):
        remedy = "Give the stress concentration factor with --kt. For a part without a notch, give --kt 1."
        raise head.error("The history has a stress but no strain, so it needs Kt.", remedy)
    if any(meaning.quantity == "strain" for meaning in points.values()):
        remedy = "Leave out --kt, or add a column `nominal_stress`."
        raise head.error("Kt applies to a nominal stress, but the history has only a strain.", remedy)
    if len(head.columns) == 1 and not has_headings:
        return head.columns[0]
    wanted = "strain" if kind == "strain" else "nominal_stress"
    remedy = f"Rename the column, or select it with --column. Use --scale to convert it to {_unit(kind)}."
    raise head.error(f"The history has no column `{wanted}`.", remedy)


def _other_loads(head: Table, chosen: Column) -> list[Notice]:
    """A caution for shear that varies, since the damage is that of uniaxial stress."""
    shear = [
        f'"{column.heading}"'
        for column in head.columns
        if column != chosen
        and (has_term(column.name, "shear") or "shear" in getattr(meaning_of(column, "path"), "quantity", ""))
        and len({cell for cell in head.texts(column) if not is_missing(cell)}) > 1
    ]
    message = (
        f'{head.path.name}: only "{chosen.heading}" is used, and not the shear in {", ".join(shear)}. The life is too '
        "long if the shear matters. For one cycle in tension and torsion, use `strainfit multiaxial`."
    )
    return [codes.COLUMNS_NOT_USED.notice(message, "caution")] if shear else []


def _points(grid: Grid, column: Column, notices: list[Notice]) -> Iterator[FloatArray]:
    """A row without a number is refused, since it may have been a peak."""
    requests, previous = [Request(column)], None
    for chunk in grid.chunks(requests):
        for line, reason in chunk.skipped:
            if reason != "cut":
                raise _missing(column, line)
            # A short history is often typed by hand, with numbers of any length and no final line end.
            chunk = grid.parser(requests).parse(row for row in grid.sample if row.line == line)
            if not len(chunk):
                message = f"{grid.path.name}: line {line}, the last, is incomplete and was skipped. Check the file."
                notices.append(CUT_LAST_LINE.notice(message))
        for row in np.flatnonzero(~np.isfinite(chunk.values[0]))[:1]:
            raise _missing(column, chunk.line(int(row)))
        if len(chunk) and len(grid.layout.columns) == 1:
            _refuse_empty_lines(chunk, column, previous)
            previous = chunk.line(len(chunk) - 1)
        yield chunk.values[0]


def _refuse_empty_lines(chunk: Chunk, column: Column, previous: int | None) -> None:
    """In a file with one column, an empty line between two points is a missing value."""
    lines = np.atleast_1d(chunk.lines)
    for row in np.flatnonzero((steps := np.diff(lines, prepend=previous or lines[0])) > 1)[:1]:
        raise _missing(column, int(lines[row] - steps[row] + 1))


def _missing(column: Column, line: int) -> InputError:
    place = f'line {line}, column "{column.heading}"'
    return InputError("The value is missing, or is not a finite number.", _FILL_IN, place=place)
