"""Finding the separator of a text file, and splitting its lines into cells."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_number
from strainfit.io.formats.rows import Row

SPACES = " "
NAMES = {"\t": "tabs", ";": "semicolons", "|": "vertical bars", ",": "commas", SPACES: "spaces"}

# The separator is found from a sample of lines, characters per line and cells per line, so that the search is fast.
_SAMPLED_LINES, _SAMPLED_CHARACTERS, _SAMPLED_CELLS = 60, 20_000, 50
# A character that splits fewer of the lines than this fraction is punctuation.
_MIN_SPLIT_FRACTION = 0.25
# Any text has spaces. So they separate only cells that are mostly numbers, and their score is reduced to lose a tie.
_MIN_NUMERIC_FRACTION, _SPACES_WEIGHT = 0.5, 0.9
_DECLARED = re.compile(r'"?sep=([\t;|,])"?', re.IGNORECASE)
_SPACED_CELL = re.compile(r'"([^"]*)"|((?:#\s+)?\S+(?: [(\[][^()\[\]]*[)\]])?)')
_QUOTED_CELL = re.compile(r'(^|[\t;|,]) *"[^"]*(""[^"]*)*"($|[\t;|,])')
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\0\x1a\u200b\ufeff]")


def clean(cell: str) -> str:
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\N{NO-BREAK SPACE}", " ")
    return cell.strip()


@dataclass(frozen=True)
class Dialect:
    """`width` is the usual number of cells in a row of data."""

    separator: str
    width: int = 0

    def rows(self, lines: Iterable[str], first_line: int = 1) -> Iterator[Row]:
        if self.separator == SPACES:
            for number, line in enumerate(lines, first_line):
                yield Row(number, self._spaced(clean(line)))
            return
        reader = csv.reader((f"{line}\n" for line in lines), delimiter=self.separator, skipinitialspace=True)
        start = first_line
        try:
            for cells in reader:
                end = first_line + reader.line_num - 1
                if end > start and self._contains_rows(cells, end - start):
                    raise _open_quote(start, too_long=end - start > limits.LINES_IN_A_CELL)
                yield Row(end, [clean(cell) for cell in cells])
                start = end + 1
        except csv.Error:
            raise _open_quote(start) from None

    def _spaced(self, line: str) -> list[str]:
        aligned = re.split(r"\s{2,}|\t", line)
        if len(aligned) == self.width and '"' not in line:
            return aligned
        if line[:1] in "([" or line[:1].isdigit():
            return line.split()
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]

    def _contains_rows(self, cells: Sequence[str], breaks: int) -> bool:
        """A cell may contain a line break, but a stray quote must not turn rows of data into one cell."""
        inside = [part for cell in cells if "\n" in cell for part in cell.split(self.separator)[1:]]
        # A note may have many commas, but few of the parts between them are numbers.
        numbers = sum(is_number(part.partition("\n")[0]) for part in inside)
        is_note = len(cells) == self.width and 3 * numbers < len(inside)
        has_rows = self.width > 1 and len(inside) >= max(self.width - 1, 2) and not is_note
        return breaks > limits.LINES_IN_A_CELL or has_rows


def _open_quote(line: int, too_long: bool = False) -> InputError:
    if too_long:
        limit = f"the row has more than {limits.LINES_IN_A_CELL} line breaks, which is the limit"
        cause = f"A quotation mark opens a cell and is not closed, or {limit}."
        return InputError(cause, "Close or remove the quotation mark, or shorten the cell.", place=f"line {line}")
    cause = "A quotation mark opens a cell and is not closed, or a cell is too long."
    return InputError(cause, "Close or remove the quotation mark.", place=f"line {line}")


def _whole_rows(lines: Sequence[str]) -> list[str]:
    """The lines, with those of a quoted cell joined into one. A quotation mark that is never closed joins none."""
    rows, at = [], 0
    while at < len(lines):
        end = at
        if lines[at].count('"') % 2:
            later = range(at + 1, min(at + 2 * limits.LINES_IN_A_CELL, len(lines)))
            end = next((other for other in later if lines[other].count('"') % 2), at)
        row = " ".join(lines[at : end + 1])
        end = end if end == at or _QUOTED_CELL.search(row[:_SAMPLED_CHARACTERS]) else at
        rows.append(row if end > at else lines[at])
        at = end + 1
    return rows


def find_dialect(lines: Sequence[str]) -> Dialect:
    """The separator that splits the lines most evenly and leaves most of their text as numbers."""
    sample = [line[:_SAMPLED_CHARACTERS] for line in _whole_rows(lines) if line.strip()][-_SAMPLED_LINES:]
    declared = _DECLARED.fullmatch(lines[0].strip(" ")) if lines else None
    trials = [(separator, *_score(sample, separator)) for separator in ([declared[1]] if declared else NAMES)]
    separator, score, width = max(trials, key=lambda trial: trial[1])
    return Dialect(separator, width) if score or declared else Dialect("\t", 1)


def _score(lines: Sequence[str], separator: str) -> tuple[float, int]:
    """The separator's score, and the usual number of cells per row.

    score = 2·numeric + (regular + split) / rows, where `numeric` is the fraction of the text that forms numbers,
    `split` counts the rows with several cells, and `regular` counts the rows with the usual number of cells.
    """
    if separator == SPACES:
        rows = [line.split() for line in lines]
    else:
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    split = [cells for cells in rows if len(cells) > 1]
    if not split or len(split) < _MIN_SPLIT_FRACTION * len(rows):
        return 0.0, 1
    widths, numbers = Counter(map(len, reversed(split))), Counter[int]()
    for cells in split:
        numbers[len(cells)] += sum(map(is_number, cells[:_SAMPLED_CELLS])) ** 2
    width = max(widths, key=lambda count: widths[count] + numbers[count])
    regular = widths[width]
    last = [cell.strip() for cells in split[len(split) // 2 :] for cell in cells[:_SAMPLED_CELLS]]
    numeric = sum(len(cell) for cell in last if is_number(cell)) / max(sum(map(len, last)), 1)
    if separator == SPACES:
        return _SPACES_WEIGHT * (2 * numeric + 2 * regular / len(rows)) * (numeric > _MIN_NUMERIC_FRACTION), width
    return 2 * numeric + (regular + len(split)) / len(rows), width
