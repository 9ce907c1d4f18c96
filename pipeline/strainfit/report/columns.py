"""Fitting a table to the printed page, which cannot scroll."""

import re
import unicodedata

from strainfit.report.cells import spans_over
from strainfit.report.outline import Node

PAGE_WIDTH = 487.0  # points between the margins of report.typ
LONGEST_WORD = 28  # letters; report.typ lets a longer word break

_FONT_SIZES = (9.0, 8.5, 8.0, 7.5)  # points
_DETAIL_SCALE = 0.86  # the size of a cell's detail against its text
_PADDING = 7.0  # points in each cell
_SPARE_WIDTH = 1.15  # Text may wrap if the page is wider than the longest words by this factor.


def fit_to_page(table: Node) -> list[Node]:
    """The table with its font size and column widths. A table that is too wide is split into several."""
    word_ems, line_ems = _text_widths(table)
    count = len(word_ems)

    def points(ems: list[float], size: float) -> list[float]:
        return [em * size + _PADDING for em in ems]

    if sum(points(word_ems, _FONT_SIZES[-1])) > PAGE_WIDTH and count > 2:
        half = (count + 1) // 2
        return fit_to_page(_select(table, 1, half)) + fit_to_page(_select(table, half, count))
    # The largest font in which nothing wraps, or which leaves some room beyond the longest words.
    needs = {size: min(sum(points(line_ems, size)), _SPARE_WIDTH * sum(points(word_ems, size))) for size in _FONT_SIZES}
    size = next((size for size in _FONT_SIZES if needs[size] <= PAGE_WIDTH), _FONT_SIZES[-1])
    widths = _distribute_width(points(word_ems, size), points(line_ems, size))
    return [table | {"size": size, "widths": widths}]


def _distribute_width(minimum: list[float], wanted: list[float]) -> list[float]:
    """Give the room that is left to the columns that need little first, so that only long text wraps."""
    widths = list(minimum)
    room = PAGE_WIDTH - sum(minimum)
    order = sorted(range(len(minimum)), key=lambda index: wanted[index] - minimum[index])
    for done, index in enumerate(order):
        extra = min(wanted[index] - minimum[index], room / (len(order) - done))
        widths[index] += extra
        room -= extra
    return [width + room / len(widths) for width in widths]


def _text_widths(table: Node) -> tuple[list[float], list[float]]:
    """In ems, for each column: its longest word and its longest line."""
    word_ems = [1.0] * len(table["header"])
    line_ems = list(word_ems)
    for row in (table["header"], *table["rows"]):
        for index, cell in enumerate(row):
            if cell["span"] > 1:
                continue
            weight = 1.1 if row is table["header"] or cell["strong"] else 1.0
            flag = 1.2 if cell["flagged"] else 0.0
            for text, scale, extra in ((cell["text"], weight, flag), (cell["detail"], _DETAIL_SCALE, 0.0)):
                word = max(_ems(word[:LONGEST_WORD]) for word in re.split("[ \n]", text))
                word_ems[index] = max(word_ems[index], word * scale + extra)
                line_ems[index] = max(line_ems[index], max(map(_ems, text.split("\n"))) * scale + extra)
    return word_ems, line_ems


def _ems(text: str) -> float:
    """A little more than the width of the text in the PDF's typeface."""
    return sum(_letter_ems(letter) for letter in text)


def _letter_ems(letter: str) -> float:
    if letter in " .,:;'iljtfr()-":
        return 0.33
    if unicodedata.east_asian_width(letter) in ("W", "F"):
        return 1.0
    if letter in "MWmw%@":
        return 0.9
    return 0.72 if letter.isupper() else 0.5


def _select(table: Node, start: int, stop: int) -> Node:
    """The first column, and those from `start` to before `stop`."""

    def cut(row: list[Node]) -> list[Node]:
        cells = [row[0], *(row[start:stop] or row[1:][-1:])]
        return [*cells[:-1], cells[-1] | {"span": stop - start + 2 - len(cells)}]

    return table | {
        "spans": spans_over(table["spans"], [0, *range(start, stop)]),
        "header": cut(table["header"]),
        "rows": [cut(row) for row in table["rows"]],
        "numeric": [table["numeric"][0], *table["numeric"][start:stop]],
    }
