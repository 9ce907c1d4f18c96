"""What the author of a sheet sees but its values do not tell: merged cells, number formats and hidden rows."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from strainfit.io.formats.heading_rows import Merge
from strainfit.io.units import quantity_of

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_RUNOUT_MARK = re.compile(r"[>≥→↑]|run.?out|durchl|\b(RO|DL)\b", re.IGNORECASE)


class NumberFormat(NamedTuple):
    """`per_cent` shows 0.005 as 0.5%, `unit` is shown after the number, and `digits` shows 7 as 007.

    `runout` shows a mark beside the number, as in >1000000.
    """

    per_cent: bool = False
    unit: str | None = None
    digits: int = 0
    runout: bool = False


PER_CENT = NumberFormat(per_cent=True)


@dataclass
class Appearance:
    """Lines count from 1, and columns from 0.

    `formats` gives the lines that have a number format in a column, and `formulas` the text of each formula that has no
    stored result. `errors` has the cells that show an error such as #DIV/0!, apart from #N/A, which means missing.
    `is_complete` is false if the format of the file keeps all this from being read.
    """

    merges: list[Merge] = field(default_factory=list)
    formats: dict[tuple[int, NumberFormat], list[int]] = field(default_factory=lambda: defaultdict(list))
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    errors: list[tuple[int, int]] = field(default_factory=list)
    hidden_lines: list[int] = field(default_factory=list)
    is_complete: bool = True


def number_format(code: str) -> NumberFormat | None:
    """The meaning of a format code such as 0.00% or 0.0" kN", or None if it only changes the look of a number."""
    if "%" in _LITERAL.sub("", code).partition(";")[0]:
        return PER_CENT
    first = code.partition(";")[0]
    shown = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(first)).strip()
    digits = _LITERAL.sub("", first).strip()
    if _RUNOUT_MARK.search(shown + digits) and "[>" not in first and "[<" not in first:
        return NumberFormat(runout=True)
    if quantity_of(shown) in ("stress", "strain", "force", "length", "area") and re.search("[0#]|General", digits):
        return NumberFormat(unit=shown) if shown not in ("-", "1") else None
    return NumberFormat(digits=len(digits)) if re.fullmatch("00+", digits) and not shown else None
