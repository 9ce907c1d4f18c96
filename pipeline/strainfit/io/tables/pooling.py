"""A column that divides the rows of a table into materials or series, although they are fitted together."""

import re
from collections import Counter
from collections.abc import Sequence

from strainfit.core.wording import short_list
from strainfit.io.headings.parsing import Column, words
from strainfit.io.tables.table import Table

_SERIES = re.compile(
    r"(material|materiau|alloy|steel|grade|werkstoff|legierung|alliage|aleacion|lega|acier|nuance|acero|acciaio|"
    r"series?|data ?set|groupe?|grupo|grupp[eo]|组|组别|合金|牌号|鋼種)( id| name| no)?"
)
# Fewer specimens give no curve of their own.
_MIN_SPECIMENS = 3
_MAX_LISTED = 5
_NO_LABEL = "unlabelled"


def series_column(table: Table, among: Sequence[Column]) -> Column | None:
    """The column that names several materials or series. A first column without a heading holds titles of blocks."""
    for column in among:
        is_title = column == table.columns[0] and not column.heading
        if (is_title or _SERIES.fullmatch(" ".join(words(column.name)))) and len(_labels(table, column)) > 1:
            return column
    return None


def pooling_caution(table: Table, unused: Sequence[Column]) -> str:
    """The text of the caution, or nothing."""
    if (column := series_column(table, unused)) is None:
        return ""
    labels = short_list([f'"{label}"' for label in _labels(table, column)], _MAX_LISTED)
    return f"The rows of {labels} are fitted together. To fit each separately, add --by {column.index + 1}."


def filled_labels(cells: Sequence[str]) -> tuple[list[str], str]:
    """A label for every row, and the words that say where the rows without one were put."""
    labels = list(filter(None, cells))
    if cells[0] and len(labels) == len(set(labels)):  # each label stands only in the first row of its series
        filled: list[str] = []
        for cell in cells:
            filled.append(cell or filled[-1])
        return filled, "are put in the group above them"
    return [cell or _NO_LABEL for cell in cells], f'are put in the group "{_NO_LABEL}"'


def _labels(table: Table, column: Column) -> list[str]:
    sizes, above = Counter[str](), ""
    for cell in table.texts(column):
        above = cell or above  # a label may stand only in the first row of its series
        sizes[above] += 1
    return [label for label, size in sizes.items() if label and size >= _MIN_SPECIMENS]
