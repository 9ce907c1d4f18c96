"""Making the user's text safe for a solver, as a material name and inside comments."""

import hashlib
import re
import textwrap
import unicodedata
from collections.abc import Iterable

_COMMENT_WIDTH = 72  # Nastran's data ends in this column, and the other solvers allow longer lines
_MAX_NAME_LENGTH = 64  # Abaqus and CalculiX hold 80 characters; the rest is room for a hash
_TRANSLITERATION = str.maketrans(
    {
        "σ": "sigma", "ε": "eps", "γ": "gamma", "ν": "nu", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
        "đ": "d", "Đ": "D", "°": "", "−": "-", "–": "-", "—": "-", "×": "x", "·": " ", "±": "+-", "′": "'", "’": "'",
    }
)  # fmt: skip


def _without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_TRANSLITERATION))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def identifier(name: str) -> str:
    """A name that Abaqus and CalculiX accept. If letters are lost, a hash is added to keep names distinct."""
    plain = _without_accents(name)
    word = re.sub(r"[^A-Za-z0-9_-]+", "_", plain).strip("_")
    if len(word) > _MAX_NAME_LENGTH or not word or any(letter.isalnum() and not letter.isascii() for letter in plain):
        word = f"{word[:_MAX_NAME_LENGTH]}_{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}".lstrip("_")
    reserved = word.upper().startswith("ABQ_")
    return word if word[0].isalpha() and not reserved else f"M_{word}"


def comment_lines(remarks: Iterable[str], prefix: str) -> list[str]:
    """The remarks as short ASCII lines, without any character that starts a keyword, a command or markup."""
    lines = []
    for remark in remarks:
        plain = re.sub(r"[\x00-\x20\x7f-\xa0\s*$!<>&\"\\]+", " ", _without_accents(remark).replace("`", ""))
        plain = re.sub(r"-{2,}", "-", plain).encode("ascii", "replace").decode().strip()
        lines += textwrap.wrap(plain, _COMMENT_WIDTH, initial_indent=f"{prefix} ", subsequent_indent=f"{prefix}   ")
    return lines
