"""A text file that can be changed in places and written back with its encoding and its line ends."""

import re
from dataclasses import dataclass
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.io.formats.text import BYTE_ORDER_MARK, find_encoding

LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True)
class EditableText:
    """`text` keeps the file's own line ends. Bytes that are not valid in the encoding are kept as surrogates."""

    path: Path
    text: str
    encoding: str
    byte_order_mark: str

    @classmethod
    def of(cls, path: Path, content: bytes) -> "EditableText":
        encoding = find_encoding(content, path).name
        try:
            text = content.decode(encoding, "surrogateescape")
        except UnicodeError:
            raise InputError(f"The file is not valid {encoding}.", "Save it as UTF-8.", path) from None
        mark = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""
        return cls(path, text.removeprefix(mark), encoding, mark)

    @property
    def line_end(self) -> str:
        return found[0] if (found := LINE_END.search(self.text)) else "\n"

    def encode(self, text: str) -> bytes:
        try:
            return (self.byte_order_mark + text).encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            cause = f'The file is saved as {self.encoding}, which has no character "{error.object[error.start]}".'
            raise InputError(cause, "Use another character, or save the file as UTF-8.", self.path) from None
