"""A column that divides the rows of a table into materials, although they are fitted together."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from strainfit.core.wording import short_list
from strainfit.io.headings.parsing import Column, words
from strainfit.io.tables.table import Table

_MATERIAL = re.compile(r"material|materiau|materiale|alloy|steel|grade|werkstoff|legierung|材料")
# Fewer specimens give no curve of their own.
_MIN_SPECIMENS = 3
_MAX_LISTED = 5


def pooling_caution(table: Table, unused: Sequence[Column]) -> str:
    """The text of the caution, or nothing. A first column without a heading holds the titles of blocks of rows."""
    for column in unused:
        if _MATERIAL.fullmatch(" ".join(words(column.name))) or (column == table.columns[0] and not column.heading):
            sizes = Counter(accumulate(table.texts(column), lambda above, cell: cell or above))
            labels = [f'"{label}"' for label, size in sizes.items() if label and size >= _MIN_SPECIMENS]
            if len(labels) > 1:
                return (
                    f"The rows of {short_list(labels, _MAX_LISTED)} are fitted together. "
                    f"To fit each separately, add --by {column.index + 1}."
                )
    return ""
