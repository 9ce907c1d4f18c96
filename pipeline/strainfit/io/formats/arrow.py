"""Arrow columns as numpy arrays. They are read from the buffers, since pyarrow's own conversions import pandas."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.io.formats.stamps import StampReader

_MAX_STAMP_BYTES = 64


def _is_null(array: pa.Array) -> BoolArray:
    bits = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
    return bits[array.offset : array.offset + len(array)] == 0


def as_floats(array: pa.Array) -> FloatArray:
    """An array of numbers, with NaN for null."""
    if array.null_count == len(array):
        return np.full(len(array), np.nan)
    kind = "f" if pa.types.is_floating(array.type) else "i" if pa.types.is_signed_integer(array.type) else "u"
    size = array.type.byte_width
    stored = np.frombuffer(array.buffers()[1], f"{kind}{size}", len(array), array.offset * size)
    values = stored.astype(np.float64, copy=not stored.flags.writeable)
    return np.where(_is_null(array), np.nan, values) if array.null_count else values


def from_dictionary(array: pa.Array, read: Callable[[bytes], float | None]) -> FloatArray | None:
    """The number that `read` finds in each label, or None if a label has none."""
    numbers = [read(label) for label in array.dictionary.to_pylist()]
    if None in numbers:
        return None
    indices = np.nan_to_num(as_floats(array.indices), nan=len(numbers)).astype(np.intp)
    return np.array([*numbers, np.nan])[indices]


def from_stamps(array: pa.Array, reader: StampReader) -> FloatArray | None:
    """The seconds of an array of text, or None if a cell is not a stamp."""
    offsets = np.frombuffer(array.buffers()[1], np.int32, len(array) + 1, 4 * array.offset)
    lengths = np.diff(offsets)
    if not 0 < (width := int(lengths.max(initial=0))) <= _MAX_STAMP_BYTES:
        return None
    content = np.frombuffer(array.buffers()[2], np.uint8)[offsets[0] : offsets[-1]]
    if lengths.min() == width:
        return reader.read_all(content.reshape(-1, width))
    cells = np.zeros((len(array), width), np.uint8)
    cells[np.arange(width) < lengths[:, None]] = content
    return reader.read_all(cells)
