"""What separates the cells of a text file, and its lines taken apart accordingly."""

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
NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}

_JUDGED_LINES = 60
_DECLARED = re.compile(r'"?sep=([\t;|,])"?', re.IGNORECASE)
_SPACED_CELL = re.compile(r'"([^"]*)"|((?:#\s+)?\S+(?: [(\[][^()\[\]]*[)\]])?)')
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
                if end > start and self._swallows_rows(cells, end - start):
                    raise _open_quote(start)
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

    def _swallows_rows(self, cells: Sequence[str], breaks: int) -> bool:
        """A cell may hold a line break, but a stray quote must not turn rows of data into one cell."""
        inside = sum(cell.count(self.separator) for cell in cells if "\n" in cell)
        return breaks > limits.LINES_IN_A_CELL or (self.width > 1 and inside >= max(self.width - 1, 2))


def _open_quote(line: int) -> InputError:
    cause = "A quotation mark opens a cell and is not closed, or a cell is far too long."
    return InputError(cause, "Close or remove the quotation mark.", place=f"line {line}")


def find_dialect(lines: Sequence[str]) -> Dialect:
    """The separator that parts the lines most evenly and leaves most of their text as numbers."""
    judged = [line[:20_000] for line in lines if line.strip()][-_JUDGED_LINES:]
    declared = _DECLARED.fullmatch(lines[0].strip(" ")) if lines else None
    candidates = [declared[1]] if declared else list(NAMES)
    trials = [(separator, *_trial(judged, separator)) for separator in candidates]
    separator, score, width = max(trials, key=lambda trial: trial[1])
    return Dialect(separator, width) if score or declared else Dialect("\t", 1)


def _trial(lines: Sequence[str], separator: str) -> tuple[float, int]:
    if separator == SPACES:
        rows = [line.split() for line in lines]
    else:
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    parted = [cells for cells in rows if len(cells) > 1]
    if not parted or 4 * len(parted) < len(rows):
        return 0.0, 1
    widths, numbers = Counter(map(len, reversed(parted))), Counter[int]()
    for cells in parted:
        numbers[len(cells)] += sum(map(is_number, cells[:50])) ** 2
    width = max(widths, key=lambda count: widths[count] + numbers[count])
    even = widths[width]
    last = [cell.strip() for cells in parted[len(parted) // 2 :] for cell in cells[:50]]
    numeric = sum(len(cell) for cell in last if is_number(cell)) / max(sum(map(len, last)), 1)
    if separator == SPACES:
        # Spaces stand in any text, so they separate only what is mostly numbers, and lose a tie.
        return (0.9 * (2 * numeric + 2 * even / len(rows)) if numeric > 0.5 else 0.0), width
    return 2 * numeric + (even + len(parted)) / len(rows), width
