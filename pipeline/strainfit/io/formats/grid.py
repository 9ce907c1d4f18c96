"""The interface of every format: the headings, the first rows as text, and selected columns as chunks of numbers."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from strainfit.core.catalogue import formats as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.io.formats.cells import NumberStyle, is_missing, is_value
from strainfit.io.formats.chunks import Chunk, Request, RowParser
from strainfit.io.formats.files import Progress, file_size
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.rows import Row

CHUNK_ROWS = 200_000


@dataclass(frozen=True)
class FormatOptions:
    """`expected` lists known headings in lower case. They identify the row of headings in a table of text only."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    expected: Collection[str] = ()


@dataclass
class Grid(ABC):
    """`description` says how the file is read, in a few words. `sample` holds the first rows of data.

    In a row with fewer than `min_cells` cells, the cells may be under the wrong headings. `column_notices` are
    warnings that apply only if the column with that index is used. `merges` are the merged cells among the data.
    `formulas` has the line and the column of each formula without a stored result, and `errors` those of each error.
    `late_rows` has the number of rows before a column begins, where one of the `column_notices` explains them.
    """

    path: Path
    description: str
    layout: Layout
    sample: list[Row]
    style: NumberStyle
    notices: list[Notice] = field(default_factory=list, kw_only=True)
    column_notices: dict[int, Notice] = field(default_factory=dict, kw_only=True)
    late_rows: dict[int, int] = field(default_factory=dict, kw_only=True)
    merges: list[Merge] = field(default_factory=list, kw_only=True)
    formulas: Collection[tuple[int, int]] = field(default=(), kw_only=True)
    errors: Collection[tuple[int, int]] = field(default=(), kw_only=True)
    min_cells: int = field(default=0, kw_only=True)
    _columns: dict[int, list[str]] = field(default_factory=dict, init=False)
    _styles: dict[int, NumberStyle] = field(default_factory=dict, init=False)

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Every row below the headings."""

    def cells(self, index: int) -> list[str]:
        """One column of the sample."""
        if index not in self._columns:
            self._columns[index] = [row.cell(index) for row in self.sample]
        return self._columns[index]

    def shows_per_cent(self, index: int) -> bool:
        """Whether the numbers of a column have a per cent sign, and its heading gives no other unit."""
        cells = (cell for row in self.sample if not is_missing(cell := row.cell(index)))
        first = next(cells, "")
        is_marked = first.endswith("%") and is_value(first) and all(c.endswith("%") for c in cells if is_value(c))
        return is_marked and self.layout.columns[index].unit in (None, "%")

    def column_style(self, index: int) -> NumberStyle:
        if index not in self._styles:
            cells = self.cells(index)
            # A spreadsheet saves a cell with a per cent format as it is shown: 0.50%.
            if is_per_cent := self.shows_per_cent(index):
                cells = [cell.removesuffix("%").strip() for cell in cells]
            self._styles[index] = replace(self.style.for_column(cells), per_cent=is_per_cent)
        return self._styles[index]

    def parser(self, requests: Sequence[Request]) -> RowParser:
        styles = [self.column_style(request.column.index) for request in requests]
        return RowParser(self.layout, requests, styles, self.min_cells)

    def chunks(self, requests: Sequence[Request], progress: Progress | None = None) -> Iterator[Chunk]:
        parser, rows = self.parser(requests), self.rows()
        while batch := list(islice(rows, CHUNK_ROWS)):
            yield parser.parse(batch)
        if progress:
            progress(size := file_size(self.path), size)


def find_sheet(wanted: str, names: Sequence[str], kind: str) -> str:
    """The name that equals `wanted`, apart from letter case. `kind` is "sheet", or "group" for TDMS."""
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise InputError(f'There is no {kind} "{wanted}".', f"Use one of these {kind}s: {', '.join(names)}.")


def sheet_notices(path: Path, kind: str, chosen: str, others: Sequence[str], severity: Severity) -> list[Notice]:
    message = (
        f'{path.name}: The {kind} "{chosen}" was read, because it has the most data. Not read: {", ".join(others)}. '
        f"To read another {kind}, set `reading: {{sheet: NAME}}` in config.yaml, or use `--sheet NAME`."
    )
    return [codes.SHEET_CHOSEN.notice(message, severity)] if others else []
