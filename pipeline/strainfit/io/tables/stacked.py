"""Several tables below each other in one file. Each row is given the title of its table, so that none are pooled."""

import re
from collections.abc import Collection, Sequence
from itertools import takewhile

from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle, is_label, is_missing, is_value
from strainfit.io.formats.heading_rows import is_units_row
from strainfit.io.formats.layout import Layout, pattern_of
from strainfit.io.formats.rows import Row, filled, is_comment, is_footnote, is_summary, row_text
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import make_column

SEPARATE_REMEDY = "Give each table its own file or worksheet, or join them into one table with a column for the group."
_MAX_TITLE_LENGTH = 80
# A title, or a detail such as "Temperature, 600, °C", has few cells.
_MAX_TITLE_CELLS = 3
_MAX_TITLE_LINES = 3
_LOAD = re.compile("(stress|strain)(_amplitude)?$")
_RUNOUTS = re.compile(r"run[- ]?outs?( tests| specimens)?|durchläufer|not failed|unbroken", re.IGNORECASE)
_SAME_TABLE = re.compile(r"[(\[]?\b(continued|cont'?d|cont\.|fortsetzung|suite|(page|seite) \d+.*)[)\]]?\W*$", re.I)


def names_results(cells: Sequence[str]) -> bool:
    """Whether at least two of the cells are headings of a load or a life."""
    meanings = (meaning_of(make_column(0, cell), "results") for cell in cells[:50] if is_label(cell))
    return sum(bool(m and (_LOAD.search(m.quantity) or "cycles" in m.quantity)) for m in meanings) > 1


def split_tables(
    rows: list[Row], layout: Layout, needs_headings: bool, merged: Collection[int] = ()
) -> tuple[list[Row], dict[int, str]]:
    """The rows without the titles, and the title of each line. There are no titles if the file has only one table.

    With `needs_headings`, a title counts only above repeated headings, since a row may then have nothing but a name.
    `merged` lists the lines with a cell that is merged across the table. Such a cell is a title in any table.
    """
    _refuse_table_above(layout)
    rows = [row for row in rows if any(row.cells)]
    counts = [sum(map(is_value, row.cells)) for row in rows]
    names = {pattern_of(_first_cell(row)) for row, count in zip(rows, counts, strict=True) if count > 1}
    starts: dict[int, list[Row]] = {}
    for at in (at for at, count in enumerate(counts) if count < 2):
        if filled(rows[at].cells) in layout.header[:1]:
            above = takewhile(lambda row: _may_be_title(row, names, layout), reversed(rows[max(at - 20, 0) : at]))
            starts[at] = [row for row in above if not is_footnote(filled(row.cells))][::-1]
            if not starts[at] and not needs_headings and _begins_again(rows, counts, at):
                starts[at] = [Row(rows[at].line, [f"table from line {rows[at].line}"])]
        elif names and filled(rows[at].cells) not in layout.header and _is_other_heading(rows, counts, at):
            raise _other_table(rows, at)
        elif _is_merged_title(rows, at, merged) or (
            names and not needs_headings and _is_subtitle(rows, counts, at, names, layout)
        ):
            first = at
            while first and at - first < _MAX_TITLE_LINES and _is_title_line(rows[first - 1], names, layout):
                first -= 1
            starts[first] = rows[first : at + 1]
    return _titled(rows, {at: found for at, found in starts.items() if found}, layout)


def _first_cell(row: Row) -> str:
    return next(filter(None, row.cells))


def _begins_again(rows: list[Row], counts: list[int], at: int) -> bool:
    """Whether the specimens below repeated headings are numbered from the start again, unlike those of a next page."""
    above, below = (
        [_first_cell(rows[index]) for index in part if counts[index] > 1] for part in (range(at), range(at, len(rows)))
    )
    return len(set(above[:3])) > 1 and above[:3] == below[:3]


def _is_merged_title(rows: list[Row], at: int, merged: Collection[int]) -> bool:
    cells = [cell for cell in rows[at].cells if cell]
    is_above_data = at + 1 < len(rows) and sum(map(bool, rows[at + 1].cells)) > 1
    return (
        rows[at].line in merged and len(cells) == 1 and is_above_data and not (is_footnote(cells) or is_comment(cells))
    )


def _is_title_line(row: Row, names: set[str], layout: Layout) -> bool:
    """Whether a row directly above a title is a part of it."""
    cells = [cell for cell in row.cells if cell]
    is_remark = is_footnote(cells) or is_comment(cells)
    return not is_remark and pattern_of(cells[0]) not in names and _may_be_title(row, names, layout)


def _may_be_title(row: Row, names: set[str], layout: Layout) -> bool:
    cells = [cell for cell in row.cells if cell]
    if is_summary(cells) or filled(row.cells) in layout.header:
        return False
    if not is_label(cells[0]):  # an alloy such as 7075
        return len(cells) == 1 and is_value(cells[0]) and any(sum(map(bool, c)) == 1 for c in layout.preamble[-1:])
    is_detail = len(cells) <= _MAX_TITLE_CELLS and sum(map(is_value, cells)) < 2 and pattern_of(cells[0]) not in names
    is_known = layout.repeats_header(row.cells) or cells[0].endswith(":")
    return is_known or (len(cells) == 1 and (bool(names) or " " in cells[0])) or (is_detail and bool(names))


def _is_subtitle(rows: list[Row], counts: list[int], at: int, names: set[str], layout: Layout) -> bool:
    """Whether the row is a title above rows of data, and not a specimen that has no results."""
    cells = [cell for cell in rows[at].cells if cell]
    if is_missing(cells[0]) or is_comment(cells) or is_footnote(cells) or is_summary(cells):
        return False
    if at + 1 == len(rows) or counts[at + 1] < 2 or filled(rows[at].cells) in layout.header:
        return False
    if len(cells) > 1 or not is_label(cells[0]):
        # "Temperature, 600, °C" or 1.4301 is a title only if the first table has one of the same form.
        forms = [[bool(cell) for cell in filled(row.cells)] for row in (rows[0], rows[at])]
        is_like_first = (counts[0] < 2 and forms[0] == forms[1]) or layout.repeats_header(cells)
        is_name = pattern_of(cells[0]) in names or (is_value(cells[0]) and any(map(is_value, names)))
        return is_like_first and len(cells) <= _MAX_TITLE_CELLS and not is_name
    first_has_title = (
        sum(map(bool, rows[0].cells)) == 1 and at > 0 and pattern_of(cells[0]) == pattern_of(row_text(rows[0].cells))
    )
    is_apart = at > 0 and rows[at].line > rows[at - 1].line + 1
    is_in_last_column = len(filled(rows[at].cells)) == len(layout.columns)
    return not is_in_last_column and (pattern_of(cells[0]) not in names or at == 0 or first_has_title or is_apart)


def _is_other_heading(rows: list[Row], counts: list[int], at: int) -> bool:
    cells = rows[at].cells
    if counts[at] or is_comment(cells) or max(counts[at : at + 3]) < 2:
        return False
    follows_gap = at > 1 and (rows[at].line > rows[at - 1].line + 1 or sum(map(bool, rows[at - 1].cells)) == 1)
    has_units = sum(map(is_label, cells)) > 1 and is_units_row(cells) and at > 0 and not counts[at - 1]
    return names_results(cells) or has_units or (follows_gap and _heads_numbers(rows, at))


def _heads_numbers(rows: list[Row], at: int) -> bool:
    """Whether the row has a label above each number of the next row."""
    below = rows[at + 1].cells
    is_headed = all(is_label(rows[at].cell(index)) for index, cell in enumerate(below) if is_value(cell))
    return is_headed and sum(map(is_value, below)) > 1 and not is_footnote(filled(rows[at].cells))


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
    if marked := next(filter(_RUNOUTS.fullmatch, titles.values()), None):
        cause = f'The rows below the title "{marked}" are not marked as runouts.'
        raise InputError(cause, 'Delete the title, and write "yes" for these rows in a column named "runout".')
    return kept, titles if len(set(titles.values())) > 1 and not _are_levels(kept, titles, layout) else {}


def _are_levels(rows: list[Row], titles: dict[int, str], layout: Layout) -> bool:
    """Whether each title only repeats the load of its rows, as "0.8 %" does. They are then one series of tests."""
    numbers = {title: re.findall(r"\d+(?:[.,]\d+)?", title) for title in titles.values()}
    if any(len(found) != 1 for found in numbers.values()):
        return False
    meanings = ((column, meaning_of(column, "results")) for column in layout.columns)
    loads = [column.index for column, meaning in meanings if meaning and _LOAD.search(meaning.quantity)]
    data = [row for row in rows if sum(map(is_value, row.cells)) > 1 and not is_summary(row.cells)]
    return any(all(_plain(row.cell(at)) == _plain(numbers[titles[row.line]][0]) for row in data) for at in loads)


def _plain(number: str) -> float | None:
    return NumberStyle(".").read(number.replace(",", "."))


def _text(cells: Sequence[str]) -> str:
    return _SAME_TABLE.sub("", " ".join(filter(None, cells))).strip("#/ ,:-–")
