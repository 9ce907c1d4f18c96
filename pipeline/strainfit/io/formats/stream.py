"""The data of a text file as chunks of numbers. Blocks are parsed on two threads, a few blocks in advance."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.io.formats.chunks import Chunk, RowParser, Skipped
from strainfit.io.formats.dialect import Dialect
from strainfit.io.formats.lines import TextFile
from strainfit.io.formats.rows import Row, is_summary

# Returns the requested columns of a block, or None if the block is irregular.
BlockParser = Callable[[bytes], list[FloatArray] | None]

_THREADS = 2
_BLOCKS_AHEAD = 4
_TAIL_BYTES = 8192
# The last number of a file is compared with this many before it. Only nearby values have a similar number of digits.
_COMPARED_ROWS = 20
_LINE_END = re.compile(rb"\r\n?|\n")
_NON_NUMERIC_LINE = re.compile(rb'\n(?![ "\t,;]*[-+]?[0-9])([^\n]*)')


@dataclass
class BlockStream:
    """Tries `parse_block` on each whole block, then on the block without its lines of text, and then `parser`."""

    file: TextFile
    dialect: Dialect
    header_lines: int
    parser: RowParser
    parse_block: BlockParser

    def chunks(self, blocks: Iterable[bytes]) -> Iterator[Chunk]:
        line, tail = self.header_lines + 1, b""
        for block, values in self._parsed_ahead(self._below_header(blocks)):
            if not block.endswith((b"\n", b"\r")):
                yield self._last_line(block, line, tail)
                return
            tail = (tail + block[-_TAIL_BYTES:])[-_TAIL_BYTES:]
            if values is not None and _all_rows_hold_data(values) and not self._ends_in_summary(tail):
                yield Chunk(values, line)
                line += len(values[0])
            else:
                if b"\r" in block:
                    block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                yield self._parse_around_text(block, line) or self.parser.parse(self._rows(block, line))
                line += block.count(b"\n")

    def _below_header(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        left = self.header_lines
        for block in blocks:
            start = 0
            while left and start < len(block):
                end = _LINE_END.search(block, start)
                start, left = end.end() if end else len(block), left - 1
            if block := block[start:]:
                yield block

    def _parsed_ahead(self, blocks: Iterable[bytes]) -> Iterator[tuple[bytes, list[FloatArray] | None]]:
        waiting: deque[tuple[bytes, Future[list[FloatArray] | None]]] = deque()
        with ThreadPoolExecutor(_THREADS) as pool:
            for block in blocks:
                waiting.append((block, pool.submit(self.parse_block, block)))
                if len(waiting) > _BLOCKS_AHEAD:
                    block, parsed = waiting.popleft()
                    yield block, parsed.result()
            for block, parsed in waiting:
                yield block, parsed.result()

    def _rows(self, block: bytes, line: int) -> Iterator[Row]:
        return self.dialect.rows(self.file.decode(block), line)

    def _ends_in_summary(self, tail: bytes) -> bool:
        last = self.file.decode(tail.rstrip()[-_TAIL_BYTES:].rpartition(b"\n")[2])
        return bool(last) and is_summary([cell.strip('" ') for cell in last[-1].split(self.dialect.separator)])

    def _parse_around_text(self, block: bytes, first: int) -> Chunk | None:
        """Parse a block with repeated headers or empty lines. Only lines that begin with no number go cell by cell."""
        parts = _NON_NUMERIC_LINE.split(b"\n" + block[:-1])
        runs, others = parts[::2], parts[1::2]
        if any(other.count(b'"') % 2 for other in others):
            return None
        ends = np.cumsum([run.count(b"\n") + 1 for run in runs]) - 1
        regular = np.delete(np.arange(ends[-1]), ends[:-1]) + first
        values = self.parse_block(b"".join([*runs, b"\n"])[1:])
        if values is None or len(values[0]) != len(regular):
            return None
        numbered = zip(others, (ends + first).tolist(), strict=False)
        rest = self.parser.parse(row for other, line in numbered if other for row in self._rows(other, line))
        numbers = np.concatenate([regular, np.asarray(rest.lines)])
        order = np.argsort(numbers, kind="stable")
        columns = [np.concatenate(parts)[order] for parts in zip(values, rest.values, strict=True)]
        return Chunk(columns, numbers[order], rest.skipped, rest.texts)

    def _last_line(self, block: bytes, line: int, tail: bytes) -> Chunk:
        """A last line without a line end may be complete, or it may be where logging or copying stopped."""
        try:
            rows = list(self._rows(block, line))
            chunk = self.parser.parse(rows)
            if not (len(chunk) and self._is_cut(rows[-1].cells, tail)):
                short = [Skipped(at, "cut" if reason == "short" else reason) for at, reason in chunk.skipped]
                return replace(chunk, skipped=short)
        except InputError:
            if not tail:
                raise
        return replace(self.parser.parse([]), skipped=[Skipped(line, "cut")])

    def _is_cut(self, cells: list[str], tail: bytes) -> bool:
        """Whether the line has fewer cells than those before it, or a last number that is shorter than theirs."""
        before = [row.cells for text in self.file.decode(tail)[1:] if text for row in self.dialect.rows([text])]
        before = [other for other in before if len(other) == self.dialect.width]
        if not before or len(cells) != self.dialect.width:
            return bool(before) and len(cells) < self.dialect.width
        if all(request.column.index != len(cells) - 1 for request in self.parser.requests):
            return False
        last, others = cells[-1], [other[-1] for other in before]
        decimals = {_decimals(other) for other in others}
        if len(decimals) == 1 and (usual := decimals.pop()):
            return _decimals(last) < usual
        shortest = min(len(other.lstrip("-")) for other in others[-_COMPARED_ROWS:])
        return len(last.lstrip("-")) < shortest - bool(_decimals(last))


def _decimals(cell: str) -> int:
    """The number of characters from the decimal mark to the end."""
    match = re.search(r"[.,].*", cell)
    return len(match[0]) if match else 0


def _all_rows_hold_data(values: list[FloatArray]) -> bool:
    empty = np.isnan(values[0])
    return not empty.any() or not np.isnan([column[empty] for column in values]).all(axis=0).any()
