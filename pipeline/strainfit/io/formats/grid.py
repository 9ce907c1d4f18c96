"""What every format offers: headings, the first rows as text, and chosen columns as numbers, chunk by chunk."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from strainfit.core.models import Notice
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.formats.chunks import Chunk, Request, RowParser
from strainfit.io.formats.files import Progress
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.rows import Row

CHUNK_ROWS = 200_000
SHEET_REMEDY = "Name another with `reading: {sheet: NAME}` in config.yaml or `--sheet NAME`."


@dataclass(frozen=True)
class Options:
    """`expected` are headings in lower case, which tell the row of headings from a title in a table of text."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    expected: Collection[str] = ()


@dataclass
class Grid(ABC):
    """`description` says how the file is read, in a few words. `sample` holds the first rows of data.

    A row with fewer than `least_cells` cannot be trusted to have its cells under their headings.
    """

    path: Path
    description: str
    layout: Layout
    sample: list[Row]
    style: NumberStyle
    notices: list[Notice] = field(default_factory=list, kw_only=True)
    least_cells: int = field(default=0, kw_only=True)
    _styles: dict[int, NumberStyle] = field(default_factory=dict, init=False)

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Every row below the headings."""

    def cells(self, index: int) -> list[str]:
        """One column of the sample."""
        return [row.cells[index] if index < len(row.cells) else "" for row in self.sample]

    def column_style(self, index: int) -> NumberStyle:
        if index not in self._styles:
            self._styles[index] = self.style.for_column(self.cells(index))
        return self._styles[index]

    def parser(self, requests: Sequence[Request]) -> RowParser:
        styles = [self.column_style(request.column.index) for request in requests]
        return RowParser(self.layout, requests, styles, self.least_cells)

    def chunks(self, requests: Sequence[Request], progress: Progress | None = None) -> Iterator[Chunk]:
        parser, rows = self.parser(requests), self.rows()
        while batch := list(islice(rows, CHUNK_ROWS)):
            yield parser.parse(batch)
        if progress:
            size = self.path.stat().st_size
            progress(size, size)
