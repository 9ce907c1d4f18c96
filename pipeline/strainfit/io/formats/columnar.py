"""Formats that store named columns: Parquet and TDMS. Their "lines" are the rows, numbered from 1."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.io.formats import limits
from strainfit.io.formats.chunks import Chunk, Request
from strainfit.io.formats.dialect import clean
from strainfit.io.formats.files import Progress, file_size
from strainfit.io.formats.grid import CHUNK_ROWS, Grid
from strainfit.io.formats.rows import Row, too_many_columns
from strainfit.io.formats.typed import typed_rows, typed_style

# A part of a column: an array if the column is numeric, otherwise a list of its values.
Values = FloatArray | list[object]


@dataclass
class ColumnarGrid(Grid):
    length: int

    @abstractmethod
    def batches(self, indices: Sequence[int], size: int) -> Iterator[list[Values]]:
        """The columns, `size` rows at a time, all of one length."""

    def requested(self, requests: Sequence[Request]) -> Iterator[list[Values]]:
        """Like `batches`. A format may convert the labels of a column itself, if it has a fast way."""
        return self.batches([request.column.index for request in requests], CHUNK_ROWS)

    def take_sample(self, decimal: str | None) -> None:
        if len(self.layout.columns) > limits.COLUMNS:
            raise too_many_columns()
        first = next(self._whole_rows(), [])
        self.style = typed_style((values for values in first if isinstance(values, list)), decimal)
        self.sample = [row for row in islice(self._as_rows(first, 1), limits.HEAD_LINES) if any(row.cells)]

    def rows(self) -> Iterator[Row]:
        line = 1
        for batch in self._whole_rows():
            yield from self._as_rows(batch, line)
            line += len(batch[0])

    def chunks(self, requests: Sequence[Request], progress: Progress | None = None) -> Iterator[Chunk]:
        parser, size, line = self.parser(requests), file_size(self.path), 1
        indices = [request.column.index for request in requests]
        for stored in self.requested(requests):
            batch = [_from_labels(values, request) for values, request in zip(stored, requests, strict=True)]
            arrays = [values for values in batch if isinstance(values, np.ndarray)]
            if len(arrays) == len(batch):
                yield Chunk(arrays, line)
            else:
                by_index = dict(zip(indices, stored, strict=True))
                spread = [by_index.get(index, []) for index in range(max(indices) + 1)]
                yield parser.parse(self._as_rows(spread, line))
            line += len(batch[0])
            if progress:
                progress(min(size * (line - 1) // max(self.length, 1), size), size)

    def _whole_rows(self) -> Iterator[list[Values]]:
        """Batches of all columns, small enough to convert to text."""
        width = len(self.layout.columns)
        return self.batches(range(width), min(limits.HEAD_LINES, CHUNK_ROWS // max(width, 1)))

    def _as_rows(self, batch: Sequence[Values], first_line: int) -> Iterator[Row]:
        columns = [values if isinstance(values, list) else values.tolist() for values in batch]
        return typed_rows(zip_longest(*columns), first_line, self.style)


def _from_labels(values: Values, request: Request) -> Values:
    """The numbers in a column of labels, or the labels if one of them has no number."""
    if not isinstance(values, list) or not request.from_text:
        return values
    labels = [clean(str(value)) if value is not None else "" for value in dict.fromkeys(values)]
    numbers = [request.from_text(label) if label else np.nan for label in labels]
    by_value = dict(zip(dict.fromkeys(values), numbers, strict=True))
    return values if None in numbers else np.array([by_value[value] for value in values], dtype=np.float64)
