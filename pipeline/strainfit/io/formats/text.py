"""Finding the encoding of a text file, and decoding it."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from strainfit.core.catalogue import formats as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.code_pages import east_asian_code_page, guess_code_page
from strainfit.io.formats.files import all_bytes

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_AS_WESTERN = "strainfit.western"
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
BYTE_ORDER_MARK = "\ufeff"

# Text has almost no control characters: at most a few, plus one in so many characters. Zero bytes count less.
_FREE_CONTROLS, _CHARACTERS_PER_CONTROL, _ZEROS_PER_CONTROL = 2, 50, 10
# In UTF-16 with Latin letters, almost every second byte is zero, and almost none of the others. Fractions of all bytes.
_MIN_UTF16_ZEROS, _MAX_OTHER_ZEROS = 0.25, 0.05


def _stray_bytes_as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WESTERN, _stray_bytes_as_western)


@dataclass(frozen=True)
class Encoding:
    name: str
    guessed: bool = False

    @property
    def wide(self) -> bool:
        """Whether digits and line ends have different bytes than in ASCII."""
        return b"0,\n".decode(self.name, "replace") != "0,\n"

    def decode(self, content: bytes) -> str:
        return content.decode(self.name, _AS_WESTERN if self.name == "utf-8" else "replace")

    def notices(self, path: Path) -> list[Notice]:
        message = f"The file is not valid UTF-8, and was read as {self.name}. If names look wrong, save it as UTF-8."
        return [codes.ENCODING_GUESSED.notice(f"{path.name}: {message}")] if self.guessed else []


def find_encoding(head: bytes, path: Path, given: str | None = None) -> Encoding:
    """A byte-order mark is certain, so it overrides even the encoding that was given."""
    named = _named(given, path) if given else None
    marked = next((Encoding(name) for mark, name in _BYTE_ORDER_MARKS.items() if head.startswith(mark)), None)
    encoding = marked or named or _guess(head)
    start = encoding.decode(head[:4096]).rstrip("\0")
    controls = len(_CONTROL.findall(start)) + start.count("\0") / _ZEROS_PER_CONTROL
    if controls > _FREE_CONTROLS + len(start) / _CHARACTERS_PER_CONTROL:
        remedy = "Export it as delimited text, a workbook, TDMS or Parquet."
        raise InputError("The file is not text, and its format is not supported.", remedy, path)
    return encoding


def _named(name: str, path: Path) -> Encoding:
    try:
        b"0,\n\xff".decode(name, "replace")
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f'"{name}" is not an encoding.', "Use a name such as utf-8 or cp1252.", path) from None
    return Encoding({"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(known, known))


def _guess(head: bytes) -> Encoding:
    start = head[:1024].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > _MIN_UTF16_ZEROS * len(start) and min(even, odd) / len(start) < _MAX_OTHER_ZEROS:
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    if head.isascii():
        return Encoding("utf-8")
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(head, final=len(head) < limits.MEGABYTE)
    stray = text.count("\ufffd") - head.count("\ufffd".encode())
    # Many pairs of bytes in these code pages happen to be valid UTF-8, so they are tried first.
    if stray and (name := east_asian_code_page(head)):
        return Encoding(name, guessed=True)
    # The text is UTF-8 if it has at least as many valid non-ASCII characters as invalid bytes.
    if stray <= len(text) - len(text.encode("ascii", "ignore")) - stray:
        return Encoding("utf-8", guessed=stray > 0)
    return Encoding(guess_code_page(head), guessed=True)


def read_text(path: Path | str) -> tuple[str, list[Notice]]:
    """A config or a card as text, with "\\n" for every line end and with accents composed."""
    path = Path(path)
    content = all_bytes(path, limits.DOCUMENT_BYTES)
    found = find_encoding(content, path)
    text = found.decode(content).lstrip(BYTE_ORDER_MARK).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text), found.notices(path)
