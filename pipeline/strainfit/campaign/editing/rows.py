"""Changes to a table, by the positions that they have in its file."""

from dataclasses import dataclass

Cells = dict[int, str]  # by the index of the column


@dataclass(frozen=True)
class RowChanges:
    """`changed` and `removed` name rows by their line. `added` rows follow line `last`, which is the last row of data.

    `width` is the number of columns afterwards, and `table_lines` are the lines of the headings and of the data.
    """

    changed: dict[int, Cells]
    removed: frozenset[int]
    added: list[Cells]
    last: int
    width: int
    table_lines: frozenset[int]
