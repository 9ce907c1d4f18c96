"""Rows with a total, an average or a scatter, which stand below the table or below each of its levels."""

import re
from collections.abc import Sequence

from strainfit.io.formats.rows import Row, is_summary

# These may also be names, so they count only directly below a total or an average.
_STATISTIC = re.compile(
    r"(min|max)(imum|\.)?|median|s|sd|std\.?|st\.? ?dev\.?|standard deviation|standardabweichung|co?v|n|count",
    re.IGNORECASE,
)


def summary_rows(rows: Sequence[Row]) -> list[Row]:
    """If the first row has such a label too, the label is a name, and only the last rows are left out."""
    is_marked = [is_summary(row.cells) for row in rows]
    if not any(is_marked):
        return []
    if is_marked[0]:
        return [row for at, row in enumerate(rows) if at and all(is_marked[at:]) and not all(is_marked)]
    for at, row in enumerate(rows[1:], 1):
        label = next(filter(None, row.cells), "").partition("(")[0].strip(": ")
        is_marked[at] |= is_marked[at - 1] and bool(_STATISTIC.fullmatch(label))
    return [row for row, marked in zip(rows, is_marked, strict=True) if marked]
