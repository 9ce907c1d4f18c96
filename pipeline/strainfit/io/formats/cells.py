"""Reading numbers from cells, with either decimal mark, with thousands separators, or marked as missing."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from strainfit.core.errors import InputError

MISSING_MARKS = frozenset(["", ".", "-", "--", "–", "—", "?", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "null"])
DECIMAL_REMEDY = (
    'Give the decimal mark ("," or "."): set `reading: {decimal: ","}` in config.yaml, or use `--decimal ,`.'
)

# Longer cells are text. The limit keeps the pattern matching fast.
_MAX_NUMBER_LENGTH, _MAX_VALUE_LENGTH = 64, 39
# A column of materials has a few different steel numbers. More values of that form are taken as measurements.
_MAX_STEEL_NUMBERS = 3
# A decimal mark must be this many times as frequent as the other, so that a few odd cells do not decide it.
_MARK_MAJORITY = 2
# Beside 850, a cell 1.200 that is read as 1.2 is smaller by more than this factor, so it may mean 1200.
_MAX_SPREAD = 20
_GAP = "[ '’]"


def _number_pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{thousands}\d{{3}})+|[1-9]\d{{0,2}}(?:{_GAP}\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_PATTERNS = {".": _number_pattern(r"\.", ","), ",": _number_pattern(",", r"\.")}
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_SIMPLE = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,30})?")
_SIMPLE_LINES = re.compile(rf"(?:{_SIMPLE.pattern}\n)*+")
_STEEL_NUMBER = re.compile(r"[1-3]\.[0-9]{4}")
_VALUE = re.compile(r"[<>≥≤=~(+-]*\s*\d[\d.,\s]*([eE][-+]?\d+)?\s*[+*)%]?")
_FORMULA = re.compile(r"=[-+(@ ]*[\w$'\[.…].*", re.DOTALL)
_DATE = re.compile(r"\d{4}-\d\d-\d\d( 00:00:00)?|\d\d?[-./] ?[A-Z][a-zä]{2}|[A-Z][a-zä]{2}[- ]\d\d")
_MONTHS = "jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez"
_SAMPLED_CELLS = 500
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
    if len(text) > _MAX_NUMBER_LENGTH:
        return ""
    if "." not in text and "," not in text:
        return ".," if _PATTERNS["."].fullmatch(text) else ""
    if _AMBIGUOUS.fullmatch(text):
        return ".,"
    return "." if _PATTERNS["."].fullmatch(text) else "," if _PATTERNS[","].fullmatch(text) else ""


def is_number(cell: str) -> bool:
    return bool(_SIMPLE.fullmatch(cell) or _possible_marks(_plain(cell)))


def is_formula(cell: str) -> bool:
    """A workbook gives the text of a formula if it has not stored the result."""
    return bool(_FORMULA.fullmatch(cell))


def is_date(cell: str) -> bool:
    """Whether the cell is a date as a spreadsheet makes it of 4-1 or 1.5: 2026-04-01, 1-Apr or 01. Mai."""
    return bool(_DATE.fullmatch(cell) and (cell[:4].isdigit() or re.search(_MONTHS, cell.lower())))


def is_value(cell: str) -> bool:
    """A number, or a number with a mark, such as >1e7."""
    return is_number(cell) or (len(cell) <= _MAX_VALUE_LENGTH and bool(_VALUE.fullmatch(cell))) or is_formula(cell)


def is_label(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def is_ambiguous(cell: str) -> bool:
    """Whether the cell's point or comma can be a decimal mark or a thousands separator, as in 1,234."""
    return bool(_AMBIGUOUS.fullmatch(cell))


def decimal_mark_of(cells: Iterable[str]) -> str | None:
    """The decimal mark that most cells use, or None. Steel numbers such as 1.4301 are ignored."""
    marked = list(dict.fromkeys(cell for cell in cells if "." in cell or "," in cell))
    if len(steels := set(filter(_STEEL_NUMBER.fullmatch, marked))) <= _MAX_STEEL_NUMBERS:
        marked = [cell for cell in marked if cell not in steels]
    sample = marked[:: len(marked) // _SAMPLED_CELLS + 1]
    marks = [_possible_marks(_plain(cell.lstrip("<>≥≤= "))) for cell in sample]
    points, commas = marks.count("."), marks.count(",")
    if points > _MARK_MAJORITY * commas:
        return "."
    return "," if commas > _MARK_MAJORITY * points else None


def _may_be_thousands(cells: set[str], mark: str | None) -> bool:
    """Whether a column such as 850, 1.200, 14.300 looks like whole numbers, although `mark` is the decimal mark."""
    wholes = [int(cell) for cell in cells if len(cell) == 3 and cell.isascii() and cell.isdigit()]
    marked = [cell for cell in cells if _AMBIGUOUS.fullmatch(cell) and cell[-4] == mark]
    return bool(wholes and marked) and _MAX_SPREAD * min(abs(int(cell[:-4])) for cell in marked) < max(wholes)


@dataclass(frozen=True)
class NumberStyle:
    """How to read numbers. A cell such as 0,5 has only one meaning, but a cell such as 1,234 is ambiguous.

    `decimal` is the decimal mark for ambiguous cells. If the user has `given` it, every cell must agree with it.
    Without `decimal`, an ambiguous cell is read only if it has the `usual` decimal mark of the format.
    A `typed` format, such as a workbook, stores numbers as numbers, so all its columns have the same style.
    With `per_cent`, a per cent sign may follow the number.
    """

    decimal: str | None = None
    given: bool = False
    usual: str | None = None
    typed: bool = False
    per_cent: bool = False

    def read(self, cell: str) -> float | None:
        """The finite number in the cell, or None."""
        if self.decimal == "." and _SIMPLE.fullmatch(cell):
            return float(cell)
        text = _plain(cell.removesuffix("%") if self.per_cent else cell)
        marks = _possible_marks(text)
        if not marks or (self.given and str(self.decimal) not in marks):
            return None
        if len(marks) > 1:
            if self.decimal is None and _AMBIGUOUS.fullmatch(text) and text[-4] != self.usual:
                whole, fraction = re.split("[.,]", text)
                raise InputError(f'The number "{cell}" can be {whole}.{fraction} or {whole}{fraction}.', DECIMAL_REMEDY)
            marks = self.decimal or self.usual or "."
        value = float(text.translate(_SEPARATORS[marks]))
        return value if math.isfinite(value) else None

    def read_plain(self, cells: Sequence[str]) -> list[float] | None:
        """The numbers of a column at once, if all its cells are plain numbers such as -12.5. Otherwise None."""
        text = "\n".join([*cells, ""])
        is_plain = _SIMPLE_LINES.fullmatch(text) and text.count("\n") == len(cells)
        return list(map(float, cells)) if is_plain and (self.decimal == "." or "." not in text) else None

    def for_column(self, cells: Sequence[str]) -> "NumberStyle":
        """The style of one column. A column that was pasted from another file may have a different decimal mark."""
        if self.given or self.typed:
            return self
        if shown := decimal_mark_of(cells):
            return NumberStyle(shown)
        return NumberStyle() if _may_be_thousands(set(cells), self.decimal or self.usual) else self

    def write(self, value: float) -> str:
        text = str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
        return text.replace(".", self.decimal or ".")


def find_style(cells: Iterable[str], given: str | None, usual: str | None) -> NumberStyle:
    """The style of a file. The format's `usual` mark applies if the cells show none and no number has a comma."""
    if given:
        return NumberStyle(given, given=True)
    distinct = list(dict.fromkeys(cells))
    mark = decimal_mark_of(distinct)
    ambiguous = not mark and usual == "." and any("," in cell and is_number(cell) for cell in distinct)
    return NumberStyle(mark, usual=None if ambiguous else usual)


def unreadable(cell: str, heading: str, line: int) -> InputError:
    shown = cell if len(cell) <= 40 else f"{cell[:40]}…"
    if is_formula(cell):
        cause = f'Column "{heading}" holds the formula {shown}, and the file does not store its result.'
        remedy = "Open the file in Excel or LibreOffice, recalculate all formulas, and save it."
        return InputError(cause, remedy, place=f"line {line}")
    remedy = "Check the decimal mark that you gave." if is_number(cell) else "Correct the cell, or leave it empty."
    if is_date(cell):
        remedy = "A spreadsheet may have turned a number into this date. Format the cell as a number and type it again."
    return InputError(f'Column "{heading}" holds "{shown}", which is not a number.', remedy, place=f"line {line}")
