"""A text file as blocks of whole lines, in bytes, with "\\n" at the end of each line."""

import codecs
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.files import Progress, pieces
from strainfit.io.formats.text import BYTE_ORDER_MARK, Encoding

# A logger that lost power leaves zero bytes at the end, and DOS programs leave an end-of-file mark.
_END_MARKS = b"\0\x1a"


@dataclass(frozen=True)
class TextFile:
    """UTF-16 and UTF-32 are converted to UTF-8. Other encodings are kept, since their digits are ASCII."""

    path: Path
    encoding: Encoding

    def text(self, content: bytes) -> str:
        return (Encoding("utf-8") if self.encoding.wide else self.encoding).decode(content)

    def decode(self, block: bytes) -> list[str]:
        """The lines of a block."""
        text = self.text(block).replace("\r\n", "\n").replace("\r", "\n")
        return text.lstrip(BYTE_ORDER_MARK).removesuffix("\n").split("\n") if text else []

    def blocks(self, size: int, progress: Progress | None = None) -> Generator[bytes, None, None]:
        """Only the last block may lack its line end, and it then contains only that line."""
        rest = b""
        for piece in self._pieces(size, progress):
            # A "\r" at the very end may be the first half of "\r\n".
            if end := piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1:
                block = b"".join((rest, memoryview(piece)[:end]))
                self._refuse_long_lines(block)
                cut = _before_open_quote(block)
                rest = block[cut:] + piece[end:]
                yield block[:cut]
            else:
                rest += piece
            if len(rest) > limits.LINE_BYTES:
                rest = rest.rstrip(_END_MARKS)
                self._refuse_long_lines(rest)
        rest = rest.rstrip(_END_MARKS)
        end = max(rest.rfind(b"\n"), rest.rfind(b"\r")) + 1
        yield from filter(None, (rest[:end], rest[end:]))

    def _refuse_long_lines(self, block: bytes) -> None:
        start = 0
        while len(block) - start > limits.LINE_BYTES:
            stop = start + limits.LINE_BYTES + 1
            start = block.rfind(b"\n", start, stop) + 1 or block.rfind(b"\r", start, stop) + 1
            if not start:
                cause = f"A line is longer than {limits.megabytes(limits.LINE_BYTES)}, which is the limit."
                raise InputError(cause, "Check that the file is text with one row per line.", self.path)

    def _pieces(self, size: int, progress: Progress | None) -> Iterator[bytes]:
        content = pieces(self.path, size, progress)
        if not self.encoding.wide:
            return content
        return (text.encode() for text in codecs.iterdecode(content, self.encoding.name, "replace"))


def _before_open_quote(block: bytes) -> int:
    """Where to cut a block so that a quoted cell with a line break in it stays whole."""
    end = len(block)
    unclosed = block.count(b'"') % 2 if b'"' in block else 0
    for _ in range(limits.LINES_IN_A_CELL if unclosed else 0):
        start = block.rfind(b"\n", 0, max(end - 1, 0)) + 1
        if start and block.count(b'"', start, end) % 2:
            return start
        end = start
    return len(block)
