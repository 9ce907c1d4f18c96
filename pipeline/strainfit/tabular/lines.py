"""A text file as blocks of whole lines, in bytes, with "\\n" at the end of each line."""

import codecs
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.tabular import limits
from strainfit.tabular.files import Progress, pieces
from strainfit.tabular.text import BYTE_ORDER_MARK, Encoding


@dataclass(frozen=True)
class TextFile:
    """Wide encodings come out as UTF-8; all others stay as they are, since digits and separators are ASCII in them."""

    path: Path
    encoding: Encoding

    def decode(self, block: bytes | memoryview) -> list[str]:
        """The lines of a block."""
        encoding = Encoding("utf-8") if self.encoding.wide else self.encoding
        text = encoding.decode(bytes(block)).replace("\r\n", "\n").replace("\r", "\n")
        return text.lstrip(BYTE_ORDER_MARK).removesuffix("\n").split("\n") if text else []

    def blocks(self, size: int, progress: Progress | None = None) -> Generator[bytes, None, None]:
        """Only the last block may lack its line end, and it then holds that one line alone."""
        rest = b""
        for piece in self._pieces(size, progress):
            end = _last_line_end(piece)
            first_end = min((at for at in (piece.find(b"\n"), piece.find(b"\r", 0, 4096)) if at >= 0), default=end)
            if len(rest) + (first_end if end else len(piece)) > limits.LINE_BYTES and not _has_returns(piece):
                if not piece.strip(b"\0"):
                    continue
                raise self.too_long()
            if end:
                yield b"".join((rest, memoryview(piece)[:end]))
                rest = piece[end:]
            else:
                rest += piece
        # A logger that lost power leaves zeros, and DOS programs leave an end mark.
        if rest := rest.rstrip(b"\0\x1a"):
            yield rest

    def too_long(self, line: int | None = None) -> InputError:
        cause = f"A line is longer than {limits.megabytes(limits.LINE_BYTES)}, which is the limit."
        return InputError(
            cause, "Check that the file is text with one row a line.", self.path, (line and f"line {line}") or None
        )

    def _pieces(self, size: int, progress: Progress | None) -> Iterator[bytes]:
        content = pieces(self.path, size, progress)
        if not self.encoding.wide:
            return content
        return (text.encode() for text in codecs.iterdecode(content, self.encoding.name, "replace"))


def _has_returns(piece: bytes) -> bool:
    return piece.find(b"\r", 0, -1) >= 0 and piece.find(b"\n") < 0


def _last_line_end(piece: bytes) -> int:
    """Where to cut: after a line end, and if possible not inside a quoted cell. 0 if there is no line end."""
    end = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1
    if piece.find(b'"', max(end - 4096, 0), end) < 0:
        return end
    # A line with an odd number of quotes may open a cell that the next line closes, so cut well before any such line.
    lines = piece[max(end - 4096, 0) : end].splitlines(keepends=True)[1:]
    odd = [at for at, line in enumerate(lines) if line.count(b'"') % 2]
    return end - sum(map(len, lines[odd[-1] :])) if len(odd) % 2 else end
