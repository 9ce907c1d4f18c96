"""Parquet, through pyarrow. A unit is part of the column's name, or is in its metadata under "unit"."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.arrow import as_floats
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.formats.columnar import ColumnarGrid, Values
from strainfit.io.formats.files import file_size, random_access
from strainfit.io.formats.grid import FormatOptions, Grid
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.typed import decoding
from strainfit.io.headings.parsing import make_column

_KIND = "Parquet file"
# Longer metadata, such as the schema that pandas stores, is not information about the test.
_MAX_METADATA_BYTES = 199


@contextmanager
def _opened(path: Path) -> Iterator[pq.ParquetFile]:
    with random_access(path) as stream, pq.ParquetFile(stream, buffer_size=limits.MEGABYTE, pre_buffer=False) as file:
        yield file


def _values(array: pa.Array) -> Values:
    if pa.types.is_floating(array.type) or pa.types.is_integer(array.type):
        return as_floats(array)
    if pa.types.is_temporal(array.type):
        array = array.cast(pa.string())
    return [None] * len(array) if pa.types.is_nested(array.type) else array.to_pylist()


@dataclass
class ParquetGrid(ColumnarGrid):
    def batches(self, indices: Sequence[int], size: int) -> Iterator[list[Values]]:
        names = [self.layout.columns[index].heading for index in indices]
        with decoding(_KIND), _opened(self.path) as file:
            for batch in file.iter_batches(size, columns=list(dict.fromkeys(names))):
                yield [_values(batch.column(name)) for name in names]


def _text(content: bytes) -> str:
    return content.decode(errors="replace")


def open_parquet(path: Path, options: FormatOptions) -> Grid:
    with decoding(_KIND), _opened(path) as file:
        schema, about = file.schema_arrow, file.metadata
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        units = [(field.metadata or {}).get(b"unit") or (field.metadata or {}).get(b"units", b"") for field in schema]
        columns = [make_column(at, name, _text(units[at])) for at, name in enumerate(schema.names)]
    limits.check_unpacked_size(max(unpacked, about.num_rows), file_size(path), "Save it without compression.")
    if not columns:
        raise InputError("The file has no columns.", "Export it again.")
    metadata = (schema.metadata or {}).items()
    preamble = [[_text(key), _text(value)] for key, value in metadata if len(value) <= _MAX_METADATA_BYTES]
    layout = Layout(columns, preamble, [[column.heading for column in columns]], 0)
    grid = ParquetGrid(path, "Parquet", layout, [], NumberStyle(), about.num_rows)
    grid.take_sample(options.decimal)
    return grid
