"""Several tables below each other in one file. Each row is given the title of its table, so that none are pooled."""

import re
from collections.abc import Sequence
from itertools import takewhile

from strainfit.core.errors import InputError
from strainfit.io.formats.cells import is_label, is_value
from strainfit.io.formats.layout import Layout, pattern_of
from strainfit.io.formats.rows import Row, filled, is_comment, is_footnote, is_summary, row_text
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import make_column

SEPARATE_REMEDY = "Give each table its own file or worksheet, or join them into one table with a column for the group."
_MAX_TITLE_LENGTH = 80
# A title, or a detail such as "Temperature, 600, °C", has few cells.
_MAX_TITLE_CELLS = 3
_SAME_TABLE = re.compile(r"[(\[]?\b(continued|cont'?d|cont\.|fortsetzung|suite|(page|seite) \d+.*)[)\]]?\W*$", re.I)


def names_results(cells: Sequence[str]) -> bool:
    """Whether at least two of the cells are headings of a load or a life."""
    meanings = (meaning_of(make_column(0, cell), "results") for cell in cells[:50] if is_label(cell))
    return sum(bool(m and re.search("(stress|strain)(_amplitude)?$|cycles", m.quantity)) for m in meanings) > 1


def split_tables(rows: list[Row], layout: Layout, needs_headings: bool) -> tuple[list[Row], dict[int, str]]:
    """The rows without the titles, and the title of each line. There are no titles if the file has only one table.

    With `needs_headings`, a title counts only above repeated headings, since a row may then have nothing but a name.
    """
    _refuse_table_above(layout)
    rows = [row for row in rows if any(row.cells)]
    counts = [sum(map(is_value, row.cells)) for row in rows]
    names = {pattern_of(row.cells[0]) for row, count in zip(rows, counts, strict=True) if count > 1}
    starts: dict[int, list[Row]] = {}
    for at in (at for at, count in enumerate(counts) if count < 2):
        if filled(rows[at].cells) in layout.header[:1]:
            above = takewhile(lambda row: _may_be_title(row, names, layout), reversed(rows[max(at - 20, 0) : at]))
            starts[at] = [row for row in above if not is_footnote(filled(row.cells))][::-1]
        elif names and filled(rows[at].cells) not in layout.header and _is_other_heading(rows, counts, at):
            raise _other_table(rows, at)
        elif names and not needs_headings and _is_subtitle(rows, counts, at, names, layout):
            starts[at] = [rows[at]]
    return _titled(rows, {at: found for at, found in starts.items() if found}, layout)


def _may_be_title(row: Row, names: set[str], layout: Layout) -> bool:
    cells = [cell for cell in row.cells if cell]
    if is_summary(cells) or filled(row.cells) in layout.header or not is_label(cells[0]):
        return False
    is_detail = len(cells) <= _MAX_TITLE_CELLS and sum(map(is_value, cells)) < 2 and pattern_of(cells[0]) not in names
    is_known = layout.repeats_header(row.cells) or cells[0].endswith(":")
    return is_known or (len(cells) == 1 and (bool(names) or " " in cells[0])) or (is_detail and bool(names))


def _is_subtitle(rows: list[Row], counts: list[int], at: int, names: set[str], layout: Layout) -> bool:
    """Whether the row is a single text above rows of data, and not a specimen that has no results."""
    cells = [cell for cell in rows[at].cells if cell]
    if len(cells) > 1 or not is_label(cells[0]) or is_comment(cells) or is_footnote(cells) or is_summary(cells):
        return False
    if at + 1 == len(rows) or counts[at + 1] < 2 or filled(rows[at].cells) in layout.header:
        return False
    first_has_title = (
        sum(map(bool, rows[0].cells)) == 1 and at > 0 and pattern_of(cells[0]) == pattern_of(row_text(rows[0].cells))
    )
    is_apart = at > 0 and rows[at].line > rows[at - 1].line + 1
    is_in_last_column = len(filled(rows[at].cells)) == len(layout.columns)
    return not is_in_last_column and (pattern_of(cells[0]) not in names or at == 0 or first_has_title or is_apart)


def _is_other_heading(rows: list[Row], counts: list[int], at: int) -> bool:
    return (
        not counts[at]
        and not is_comment(rows[at].cells)
        and max(counts[at : at + 3]) > 1
        and names_results(rows[at].cells)
    )


def _other_table(rows: list[Row], at: int) -> InputError:
    above = [cell for cell in rows[at - 1].cells if cell] if at else []
    title = f' "{above[0][:_MAX_TITLE_LENGTH]}"' if len(above) == 1 else ""
    cause = f"Another table{title} begins here, with other headings or units: {row_text(rows[at].cells)[:200]}."
    return InputError(cause, SEPARATE_REMEDY, place=f"line {rows[at].line}")


def _refuse_table_above(layout: Layout) -> None:
    """The headings that were found may be those of a second table, and the first must not be left out."""
    counts = [sum(map(is_value, cells)) for cells in layout.preamble]
    for at, cells in enumerate(layout.preamble):
        if not counts[at] and sum(count > 1 for count in counts[at + 1 : at + 4]) > 1 and names_results(cells):
            other = row_text(layout.header[0] if layout.header else [])
            cause = f"The file holds two tables with different headings: {row_text(cells)[:200]}; and {other[:200]}."
            raise InputError(cause, SEPARATE_REMEDY, place=f"line {layout.header_end}")


def _titled(rows: list[Row], starts: dict[int, list[Row]], layout: Layout) -> tuple[list[Row], dict[int, str]]:
    if not starts:
        return rows, {}
    title_lines = {row.line for found in starts.values() for row in found}
    texts = {at: [_text(row.cells) for row in found] for at, found in starts.items()}
    if 0 not in texts:
        texts[0] = [_text(cells) for cells in layout.preamble[-len(texts[min(texts)]) :]]
    # Lines that all tables have in common, such as the name of the laboratory, do not tell them apart.
    common = set.intersection(*map(set, texts.values()))
    titles, title = {}, ""
    for at, row in enumerate(rows):
        if at in texts:
            own = ", ".join(text for text in texts[at] if text and text not in common)[:_MAX_TITLE_LENGTH]
            title = own or title or "first table"
        if row.line not in title_lines:
            titles[row.line] = title
    kept = [row for row in rows if row.line in titles]
    return kept, titles if len(set(titles.values())) > 1 else {}


def _text(cells: Sequence[str]) -> str:
    return _SAME_TABLE.sub("", " ".join(filter(None, cells))).strip("#/ ,:-–")
