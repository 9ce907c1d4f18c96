"""Numbers as they stand in cells: with either decimal mark, with thousands separators, or missing."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from strainfit.core.errors import InputError

MISSING_MARKS = frozenset(["", ".", "-", "--", "–", "—", "?", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "null"])
DECIMAL_REMEDY = (
    'Name the decimal mark: `reading: {decimal: ","}` in config.yaml or `--decimal ,` (or "." for a point).'
)

_LONGEST_NUMBER = 64
_GAP = "[ '’]"


def _written_with(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{thousands}\d{{3}})+|[1-9]\d{{0,2}}(?:{_GAP}\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_PATTERNS = {".": _written_with(r"\.", ","), ",": _written_with(",", r"\.")}
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_SIMPLE = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,30})?")
_STEEL_NUMBER = re.compile(r"[1-3]\.[0-9]{4}")
_JUDGED_CELLS = 500
_SEPARATORS = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING_MARKS


def _plain(cell: str) -> str:
    text = cell.strip()
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub("[⁰¹²³⁴-⁹]", "^", text)).replace("−", "-").replace("–", "-")
    if text.endswith("-") and text[:1].isdigit():
        return f"-{text[:-1]}"
    return text


def _possible_marks(text: str) -> str:
    """The decimal marks under which the text is a number."""
    if len(text) > _LONGEST_NUMBER:
        return ""
    if "." not in text and "," not in text:
        return ".," if _PATTERNS["."].fullmatch(text) else ""
    if _EITHER_WAY.fullmatch(text):
        return ".,"
    return "." if _PATTERNS["."].fullmatch(text) else "," if _PATTERNS[","].fullmatch(text) else ""


def is_number(cell: str) -> bool:
    return bool(_SIMPLE.fullmatch(cell) or _possible_marks(_plain(cell)))


def may_be_either(cell: str) -> bool:
    """Whether the cell's point or comma may part decimals or thousands, as in 1,234."""
    return bool(_EITHER_WAY.fullmatch(cell))


def shown_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that the cells show. A few that differ do not count, nor does a steel's number, 1.4301."""
    marked = list(dict.fromkeys(cell for cell in cells if "." in cell or "," in cell))
    if len(steels := set(filter(_STEEL_NUMBER.fullmatch, marked))) <= 3:
        marked = [cell for cell in marked if cell not in steels]
    spread = marked[:: len(marked) // _JUDGED_CELLS + 1]
    marks = [_possible_marks(_plain(cell.lstrip("<>≥≤= "))) for cell in spread]
    points, commas = marks.count("."), marks.count(",")
    if points > 2 * commas:
        return "."
    return "," if commas > 2 * points else None


def _may_be_thousands(cells: set[str], mark: str | None) -> bool:
    """Whether a column such as 850, 1.200, 14.300 looks like whole numbers, though its mark is the decimal one."""
    wholes = [int(cell) for cell in cells if len(cell) == 3 and cell.isascii() and cell.isdigit()]
    marked = [cell for cell in cells if _EITHER_WAY.fullmatch(cell) and cell[-4] == mark]
    return bool(wholes and marked) and 20 * min(abs(int(cell[:-4])) for cell in marked) < max(wholes)


@dataclass(frozen=True)
class NumberStyle:
    """A cell such as 0,5 speaks for itself. `decimal` settles one such as 1,234, and binds all if it was `given`.

    With no `decimal`, a `usual` mark still settles the cells that have it: 1.234 is then no thousand.
    In a `typed` format numbers were numbers before they became text, so no column's mark is in doubt.
    """

    decimal: str | None = None
    given: bool = False
    usual: str | None = None
    typed: bool = False

    def read(self, cell: str) -> float | None:
        """The finite number in the cell, or None."""
        if self.decimal == "." and _SIMPLE.fullmatch(cell):
            return float(cell)
        text = _plain(cell)
        marks = _possible_marks(text)
        if not marks or (self.given and str(self.decimal) not in marks):
            return None
        if len(marks) > 1:
            if self.decimal is None and _EITHER_WAY.fullmatch(text) and text[-4] != self.usual:
                whole, fraction = re.split("[.,]", text)
                raise InputError(f'"{cell}" can be {whole}.{fraction} or {whole}{fraction}.', DECIMAL_REMEDY)
            marks = self.decimal or self.usual or "."
        value = float(text.translate(_SEPARATORS[marks]))
        return value if math.isfinite(value) else None

    def for_column(self, cells: Sequence[str]) -> "NumberStyle":
        """A column that was pasted in from elsewhere may show another mark than the rest."""
        if self.given or self.typed:
            return self
        if shown := shown_mark(cells):
            return NumberStyle(shown)
        return NumberStyle() if _may_be_thousands(set(cells), self.decimal or self.usual) else self

    def write(self, value: float) -> str:
        text = str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
        return text.replace(".", self.decimal or ".")


def find_style(cells: Iterable[str], given: str | None, usual: str | None) -> NumberStyle:
    """`usual` is the mark that the format implies, for where the cells show none and no comma raises a doubt."""
    if given:
        return NumberStyle(given, given=True)
    distinct = list(dict.fromkeys(cells))
    mark = shown_mark(distinct)
    doubted = not mark and usual == "." and any("," in cell and is_number(cell) for cell in distinct)
    return NumberStyle(mark, usual=None if doubted else usual)


def unreadable(cell: str, heading: str, line: int) -> InputError:
    shown = cell if len(cell) <= 40 else f"{cell[:40]}…"
    cause = f'Column "{heading}" holds "{shown}", which is not a number.'
    remedy = "The decimal mark that was given does not fit it." if is_number(cell) else "Correct the cell, or empty it."
    return InputError(cause, remedy, place=f"line {line}")
