"""Parquet, through pyarrow. A unit is part of the column's name, or is in its metadata under "unit"."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.arrow import as_floats, from_dictionary, from_stamps
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.formats.chunks import Request
from strainfit.io.formats.columnar import ColumnarGrid, Values
from strainfit.io.formats.dialect import clean
from strainfit.io.formats.files import file_size, random_access
from strainfit.io.formats.grid import CHUNK_ROWS, FormatOptions, Grid
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.stamps import StampReader
from strainfit.io.formats.typed import decoding
from strainfit.io.headings.parsing import make_column

_KIND = "Parquet file"
# Longer metadata, such as the schema that pandas stores, is not information about the test.
_MAX_METADATA_BYTES = 199
_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


@contextmanager
def _opened(path: Path) -> Iterator[pq.ParquetFile]:
    with random_access(path) as stream, pq.ParquetFile(stream, buffer_size=limits.MEGABYTE, pre_buffer=False) as file:
        yield file


def _as_text(array: pa.Array) -> pa.Array:
    """A stamp with a time zone is given in UTC, as it is stored, so that summer time leaves no jump."""
    return (array.view(pa.timestamp(array.type.unit)) if pa.types.is_timestamp(array.type) else array).cast(pa.string())


def _converted(array: pa.Array, request: Request) -> FloatArray | None:
    """A column as numbers, or None if it must be read cell by cell."""
    read = request.from_text
    if isinstance(read, StampReader):
        return from_stamps(_as_text(array), read)
    if read and _is_text(array.type):
        return from_dictionary(array.dictionary_encode(), lambda label: read(clean(str(label))))
    return values if isinstance(values := _values(array), np.ndarray) else None


def _is_text(kind: pa.DataType) -> bool:
    return pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_dictionary(kind)


def _values(array: pa.Array) -> Values:
    if pa.types.is_floating(array.type) or pa.types.is_integer(array.type):
        return as_floats(array)
    if pa.types.is_duration(array.type):
        return as_floats(array) * _SECONDS[array.type.unit]
    if pa.types.is_temporal(array.type):
        array = _as_text(array)
    return [None] * len(array) if pa.types.is_nested(array.type) else array.to_pylist()


@dataclass
class ParquetGrid(ColumnarGrid):
    def batches(self, indices: Sequence[int], size: int) -> Iterator[list[Values]]:
        with decoding(_KIND):
            yield from ([_values(array) for array in arrays] for arrays in self._arrays(indices, size))

    def requested(self, requests: Sequence[Request]) -> Iterator[list[Values]]:
        with decoding(_KIND):
            for arrays in self._arrays([request.column.index for request in requests], CHUNK_ROWS):
                numbers = [_converted(array, request) for array, request in zip(arrays, requests, strict=True)]
                is_whole = all(values is not None for values in numbers)
                yield [v for v in numbers if v is not None] if is_whole else [_values(array) for array in arrays]

    def _arrays(self, indices: Sequence[int], size: int) -> Iterator[list[pa.Array]]:
        names = [self.layout.columns[index].heading for index in indices]
        with _opened(self.path) as file:
            for batch in file.iter_batches(size, columns=list(dict.fromkeys(names))):
                yield [batch.column(name) for name in names]


def _text(content: bytes) -> str:
    return content.decode(errors="replace")


def open_parquet(path: Path, options: FormatOptions) -> Grid:
    with decoding(_KIND), _opened(path) as file:
        schema, about = file.schema_arrow, file.metadata
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        units = [(field.metadata or {}).get(b"unit") or (field.metadata or {}).get(b"units", b"") for field in schema]
        columns = [make_column(at, name, _text(units[at])) for at, name in enumerate(schema.names)]
        # A duration has been converted to seconds, whatever its name says.
        columns = [replace(c, unit="s") if pa.types.is_duration(schema[c.index].type) else c for c in columns]
    limits.check_unpacked_size(max(unpacked, about.num_rows), file_size(path), "Save it without compression.")
    if not columns:
        raise InputError("The file has no columns.", "Export it again.")
    metadata = (schema.metadata or {}).items()
    preamble = [[_text(key), _text(value)] for key, value in metadata if len(value) <= _MAX_METADATA_BYTES]
    layout = Layout(columns, preamble, [[column.heading for column in columns]], 0)
    grid = ParquetGrid(path, "Parquet", layout, [], NumberStyle(), about.num_rows)
    grid.take_sample(options.decimal)
    return grid
