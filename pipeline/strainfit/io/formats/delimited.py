"""Delimited text of any length. Blocks are parsed by pyarrow on two threads, and cell by cell only where that fails."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from strainfit.io.formats import limits
from strainfit.io.formats.cells import find_style
from strainfit.io.formats.chunks import Chunk, Request, RowParser
from strainfit.io.formats.dialect import NAMES, SPACES, Dialect, find_dialect
from strainfit.io.formats.files import Progress, file_size, first_bytes
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.layout import find_layout
from strainfit.io.formats.lines import TextFile
from strainfit.io.formats.rows import Row
from strainfit.io.formats.stream import BlockParser, BlockStream
from strainfit.io.formats.text import find_encoding

BLOCK_BYTES = 2 * limits.MEGABYTE
# A smaller file is read cell by cell in less time than importing pyarrow takes.
_MIN_BYTES_FOR_PYARROW = 100_000


@dataclass
class DelimitedGrid(Grid):
    file: TextFile
    dialect: Dialect

    def rows(self) -> Iterator[Row]:
        return (row for row in self.dialect.rows(_lines(self.file)) if row.line > self.layout.header_end)

    def chunks(self, requests: Sequence[Request], progress: Progress | None = None) -> Iterator[Chunk]:
        parser = self.parser(requests)
        stream = BlockStream(self.file, self.dialect, self.layout.header_end, parser, self._block_parser(parser))
        return stream.chunks(self.file.blocks(BLOCK_BYTES, progress))

    def _block_parser(self, parser: RowParser) -> BlockParser:
        if file_size(self.path) < _MIN_BYTES_FOR_PYARROW:
            return lambda _block: None
        from strainfit.io.formats.arrow_csv import ArrowParser

        return ArrowParser(parser, self.dialect, len(self.layout.columns), self.file.text).parse


def _lines(file: TextFile) -> Iterator[str]:
    return chain.from_iterable(map(file.decode, file.blocks(limits.MEGABYTE // 4)))


def _head(file: TextFile) -> list[str]:
    lines, size = [], 0
    for line in islice(_lines(file), limits.HEAD_LINES + limits.LINES_BELOW_HEAD):
        lines.append(line)
        size += len(line)
        if size > 2 * limits.LINE_BYTES:
            break
    return lines


def _declared_mark(first_line: str) -> str | None:
    """An MTS 793 file begins with its locale, as in MTS793|MPT|DEU|1|2|,|.|:|49|1|1|A."""
    match = re.match(r"MTS\w*(?:\|[^|]*){4}\|([.,])\|", first_line)
    return match[1] if match else None


def open_delimited(path: Path, options: FormatOptions) -> Grid:
    encoding = find_encoding(first_bytes(path, limits.MEGABYTE), path, options.encoding)
    file = TextFile(path, encoding)
    lines = _head(file)
    dialect = find_dialect(lines)
    head = list(dialect.rows(lines))
    layout = find_layout(head, options.expected)
    sample = layout.data_rows(head)[: limits.HEAD_LINES]
    # Spreadsheets write semicolons where the decimal mark is a comma, so in such a file 1.234 may mean 1234.
    usual = _declared_mark(lines[0]) or (None if dialect.separator == ";" else ".")
    style = find_style((cell for row in sample for cell in row.cells), options.decimal, usual)
    description = f"text in {encoding.name}, separated by {NAMES[dialect.separator]}"
    if style.decimal == ",":
        description += ", with decimal commas"
    # Between spaces an empty cell is invisible, and the cells after it move to the left.
    min_cells = dialect.width if dialect.separator == SPACES else 0
    notices = encoding.notices(path)
    return DelimitedGrid(path, description, layout, sample, style, file, dialect, notices=notices, min_cells=min_cells)
