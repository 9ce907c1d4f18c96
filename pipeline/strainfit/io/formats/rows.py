"""A row of cells, and the kinds of row that are not data: comments, totals and footnotes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from strainfit.core.errors import InputError
from strainfit.io.formats import limits
from strainfit.io.formats.cells import is_number

_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average|mittelwert|std\.? ?dev\.?):?", re.IGNORECASE)
_FOOTNOTE = re.compile(
    r"(\*+|†|‡) ?[^\W\d]|(notes?|source|quelle|anmerkung(en)?|hinweis):|\(?[a-z]\) \w", re.IGNORECASE
)


class Row(NamedTuple):
    """Cells without the spaces around them, and the number of the line on which they end."""

    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        """Empty if the row ends before it."""
        return self.cells[index] if index < len(self.cells) else ""


def filled(cells: Sequence[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return list(cells[:end])


def uncommented(cells: Sequence[str]) -> list[str]:
    """A row of headings may begin with the sign of a comment."""
    return [re.sub(r"^#+\s*(?=\S)", "", cell) if at == 0 else cell for at, cell in enumerate(cells)]


def is_comment(cells: Sequence[str]) -> bool:
    """A specimen may be called "#1" or "# 1", so a comment is recognised by the words after the sign."""
    return bool(cells) and bool(re.match(r"(#+|//)(\s+[^\d\s]|\s*[-=#*]{3})|```", cells[0]))


def is_summary(cells: Sequence[str]) -> bool:
    return bool(_SUMMARY.fullmatch(next((cell for cell in cells if cell), "")))


def is_footnote(cells: Sequence[str]) -> bool:
    """A specimen may be called "*A" too, so a row of several cells must begin like a sentence."""
    is_prose = (len(cells) == 1 or cells[0].count(" ") > 2) and not any(map(is_number, cells))
    return (is_prose or ":" in cells[0]) and bool(_FOOTNOTE.match(cells[0]))


def too_many_columns(place: str | None = None) -> InputError:
    cause = f"There are more than {limits.COLUMNS} columns, which is the limit."
    return InputError(cause, "Put each channel in a column and each sample in a row.", place=place)


def too_many_cells(row: Row, width: int) -> InputError:
    cause = f"The row has {len(filled(row.cells))} cells, but there are {width} headings."
    remedy = "Give every column a heading. Put quotes around any cell that contains the separator, such as a comma."
    return InputError(cause, remedy, place=f"line {row.line}")


def row_text(cells: Sequence[str]) -> str:
    return ", ".join(filter(None, cells))
