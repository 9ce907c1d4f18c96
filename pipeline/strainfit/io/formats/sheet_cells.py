"""The cells of one worksheet, changed to what its author sees."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from strainfit.core.catalogue import formats as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.wording import short_list
from strainfit.io.formats.appearance import Appearance, NumberFormat
from strainfit.io.formats.cells import is_number
from strainfit.io.formats.heading_rows import Merge
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.workbook_size import check_cell_count
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column, make_column
from strainfit.io.units import factor

_MAX_LINES_LISTED = 10
_MAX_HEADING_CELLS = 4


@dataclass
class SheetCells:
    """`content` has the values of each row from A1, and is changed in place."""

    content: list[list[object]]
    appearance: Appearance

    def __post_init__(self) -> None:
        formulas = self.appearance.formulas
        if not formulas:
            return
        height = max(len(self.content), *(line for line, _ in formulas))
        width = max(len(self.content[0]) if self.content else 0, *(column + 1 for _, column in formulas))
        check_cell_count(height * width)
        self.content += [[] for _ in range(height - len(self.content))]
        for values in self.content:
            values += [""] * (width - len(values))
        for (line, column), formula in formulas.items():
            self.content[line - 1][column] = formula

    def apply(self, layout: Layout) -> Layout:
        """Change the cells to what is shown. The columns of the result have the units of their number formats."""
        columns = list(layout.columns)
        for (index, shown), lines in self.appearance.formats.items():
            for line in lines if shown.unit else ():
                if line < layout.header_end and _is_number(value := self.content[line - 1][index]):
                    self.content[line - 1][index] = f"{value} {shown.unit}"
            if index < len(columns):
                below = [line for line in lines if layout.header_end < line <= len(self.content)]
                rows = [values for line in below if _is_number((values := self.content[line - 1])[index])]
                if shown.per_cent and len(rows) < len(below) and columns[index].unit and _holds_strain(columns[index]):
                    self._refuse_text(columns[index], below)
                columns[index] = self._formatted(columns[index], shown, rows, layout) if rows else columns[index]
        for merge in self.merges_in_data(layout):
            self._fill(merge, columns)
        # If all cells of a column are covered by merged cells, its heading only repeats that of its neighbour.
        for left, column in zip(list(columns), columns[1:], strict=False):
            if column.heading == left.heading and all(row[column.index] == "" for row in self._data(layout)):
                columns[column.index] = Column(column.index, "", "")
        return replace(layout, columns=columns)

    def merges_in_data(self, layout: Layout) -> list[Merge]:
        """The merged cells with a value. A repeated heading is left as it is, so that it is still recognised."""
        headings = {cell for cells in layout.header for cell in cells} | {""}
        inside = (m for m in self.appearance.merges if layout.header_end < m.top <= len(self.content))
        filled = (m for m in inside if m.left < len(self.content[0]))
        return [m for m in filled if str(self.content[m.top - 1][m.left]).strip() not in headings]

    def notices(self, name: str, layout: Layout) -> list[Notice]:
        if not self.appearance.is_complete:
            message = (
                f"{name}: The number formats of this workbook cannot be read, so a cell that shows 0.5% is read as "
                "0.005. Merged cells may be missed too. If it has such cells, save it as xlsx."
            )
            return [codes.FORMATS_NOT_READ.notice(message)]
        below = (line for line in self.appearance.hidden_lines if layout.header_end < line <= len(self.content))
        if lines := [str(line) for line in below if any(map(_is_number, self.content[line - 1]))]:
            message = (
                f"{name}: These lines are hidden or filtered out, but they are read like all others: "
                f"{short_list(lines, _MAX_LINES_LISTED)}. To leave them out, delete them in a copy of the file."
            )
            return [codes.HIDDEN_ROWS.notice(message)]
        return []

    def _refuse_text(self, column: Column, lines: Sequence[int]) -> None:
        """A per cent format has no effect on text, so it is not known whether the text is a fraction."""
        for line in lines:
            if isinstance(text := self.content[line - 1][column.index], str) and is_number(text):
                cause = f'Column "{column.heading}" holds the text "{text}" in a cell with a per cent format.'
                remedy = "It may be a fraction or a percentage. Type it again with its per cent sign."
                raise InputError(cause, remedy, place=f"line {line}")

    def _data(self, layout: Layout) -> list[list[object]]:
        return self.content[layout.header_end :]

    def _formatted(self, column: Column, shown: NumberFormat, rows: list[list[object]], layout: Layout) -> Column:
        index = column.index
        if shown.digits:
            for values in rows:
                if isinstance(value := values[index], int | float) and value % 1 == 0:
                    values[index] = f"{int(value):0{shown.digits}d}"
            return column
        if shown.runout:
            meaning = meaning_of(column, "results")
            for values in rows if meaning and meaning.quantity == "cycles" else ():
                values[index] = f">{values[index]:.0f}"
            return column
        is_whole_column = len(rows) == sum(_is_number(values[index]) for values in self._data(layout))
        if column.unit is None and is_whole_column and (shown.unit or _holds_strain(column)):
            column = replace(column, unit=shown.unit or "%")
        if shown.unit:
            _check_unit(column, shown.unit)
            return column
        scale_of_column = _per_cent_scale(column.unit)
        for values in rows:
            if scale := scale_of_column or _per_cent_scale(_unit_of_row(values[:index])):
                values[index] = float(f"{values[index] * scale:.15g}")  # type: ignore[operator]
        return column

    def _fill(self, merge: Merge, columns: Sequence[Column]) -> None:
        """A merged cell holds for each row that has data of its own. A number also holds for each of its headings."""
        value = self.content[merge.top - 1][merge.left]
        # A number that is alone in its row is a title, such as the steel number 1.4301.
        is_shared = _is_number(value) and sum(other != "" for other in self.content[merge.top - 1]) > 1
        covered = columns[merge.left : (merge.right if is_shared else merge.left) + 1]
        indices = {column.heading: column.index for column in covered[::-1] if column.heading}.values()
        for values in self.content[merge.top - 1 : merge.bottom]:
            if any(other != "" for other in values):
                for index in indices:
                    values[index] = value


def _is_number(value: object) -> bool:
    return type(value) in (float, int)


def _holds_strain(column: Column) -> bool:
    found = (meaning_of(column, "results"), meaning_of(column, "record"))
    return any(m and "strain" in m.quantity and m.quantity not in ("strain_rate", "strain_ratio") for m in found)


def _unit_of_row(values: Sequence[object]) -> str | None:
    """In a transposed table, a row of strains begins with its heading, and perhaps with its unit."""
    texts = [value for value in values[:_MAX_HEADING_CELLS] if isinstance(value, str) and value]
    heading = make_column(0, *texts[:2]) if texts else None
    return heading.unit if heading and heading.unit and _holds_strain(heading) else None


def _per_cent_scale(unit: str | None) -> float | None:
    """A cell that shows 0.5% stores 0.005. This factor converts that fraction to the unit of its column."""
    if unit and (size := factor(unit, "strain")):
        return 1 / size
    return 100.0 if unit and "%" in unit else None


def _check_unit(column: Column, shown: str) -> None:
    """Refuse a unit in a number format that is not the unit of the whole column."""
    for quantity in ("stress", "strain", "force", "length", "area"):
        own, stated = factor(shown, quantity), factor(column.unit, quantity) if column.unit else 1.0
        if own and stated and own != stated:
            cause = f'The number format shows "{shown}" in cells of column "{column.heading}", but '
            cause += f"its unit is {column.unit}." if column.unit else "not in all of them."
            raise InputError(cause, "Use one unit for the whole column, and state it in the heading.")
