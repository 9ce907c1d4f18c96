"""Fast parsing of a block of regular lines with pyarrow. An irregular block is left to the row parser."""

import re
from collections.abc import Callable
from functools import partial

import pyarrow as pa
import pyarrow.csv

from strainfit.core.arrays import FloatArray
from strainfit.io.formats.arrow import as_floats, from_dictionary, from_stamps
from strainfit.io.formats.cells import MISSING_MARKS
from strainfit.io.formats.chunks import RowParser
from strainfit.io.formats.dialect import SPACES, Dialect
from strainfit.io.formats.stamps import StampReader

_LABELS = pa.dictionary(pa.int32(), pa.binary())


class ArrowParser:
    def __init__(self, parser: RowParser, dialect: Dialect, headings: int, decode: Callable[[bytes], str]) -> None:
        self._requests = parser.requests
        self._dialect = dialect
        self._decode = decode
        self._names = [str(index) for index in range(dialect.width)]
        types = {str(column.index): _type_for(from_text) for column, from_text in self._requests}
        # Cells beyond the headings must be empty.
        types |= dict.fromkeys(self._names[headings:], pa.null())
        marks = {style.decimal or style.usual for style in parser.styles} - {None}
        self._usable = len(marks) < 2 and set(types) <= set(self._names)
        self._parse = pyarrow.csv.ParseOptions(delimiter=dialect.separator, ignore_empty_lines=False)
        self._convert = pyarrow.csv.ConvertOptions(
            check_utf8=False,
            column_types=types,
            include_columns=list(types),
            null_values=[spelling for mark in MISSING_MARKS for spelling in (mark, mark.upper())],
            strings_can_be_null=True,
            decimal_point="," if "," in marks else ".",
        )

    def parse(self, block: bytes) -> list[FloatArray] | None:
        """One row for each line of the block, or None."""
        if not self._usable or not block:
            return None
        if self._dialect.separator == SPACES:
            block = _singly_spaced(block)
        read = pyarrow.csv.ReadOptions(use_threads=False, block_size=len(block) + 1, column_names=self._names)
        try:
            table = pyarrow.csv.read_csv(pa.BufferReader(block), read, self._parse, self._convert)
        except pa.ArrowInvalid:
            return None
        # A stray quote would join several lines into one row.
        if b'"' in block and table.num_rows != block.count(b"\n"):
            return None
        columns = []
        for request in self._requests:
            chunks = table.column(str(request.column.index)).chunks
            if len(chunks) != 1:
                return None
            label = partial(self._label, request.from_text) if request.from_text else None
            if isinstance(request.from_text, StampReader):
                values = from_stamps(chunks[0], request.from_text)
            else:
                values = from_dictionary(chunks[0], label) if label else as_floats(chunks[0])
            if values is None:
                return None
            columns.append(values)
        return columns

    def _label(self, from_text: Callable[[str], float | None], label: bytes) -> float | None:
        return from_text(self._decode(label).strip())


def _type_for(from_text: Callable[[str], float | None] | None) -> pa.DataType:
    return pa.binary() if isinstance(from_text, StampReader) else _LABELS if from_text else pa.float64()


def _singly_spaced(block: bytes) -> bytes:
    spaced = re.sub(rb"  +", b" ", block.replace(b"\t", b" ").replace(b"\r\n", b"\n"))
    return spaced.replace(b"\n ", b"\n").replace(b" \n", b"\n").lstrip(b" ")
