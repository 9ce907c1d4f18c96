"""The document as plain data for the templates, numbered once so that "Table 3" is the same in both formats."""

import re
from collections import Counter
from typing import Any

from strainfit.core.models import Notice
from strainfit.core.numbers import MISSING
from strainfit.report.document import Document, Part, ReportTable, Row, Section, Warnings, as_cell, selected

Node = dict[str, Any]

# Symbols with a subscript (N_A, σf', εa) or an exponent ((2N)^b), and a key or flag in backticks.
# Python and Typst both read this pattern.
SCRIPTED = (
    r"\b(?:(N)_([A-Z]{1,2}(?:,[0-9.]+%|\b))|([σετγδ])(f'|(?:f|a|pa|max)\b))"
    r"|\^([bcγ]\b|n'|\((?:1/n'|b/c|1−γ|-?\d\.\d+)\))|`([^`\n]+)`"
)
FLAG = "⚠"

_FLAG_NOTE = f"{FLAG} marks a flagged result, which must not be used for design."
_SEVERITY_LABELS = {"critical": "Do not use", "caution": "Caution", "note": "Note"}
_NUMBER = re.compile(r"(over |above |below )?[-+−×±≥≤<>≈ ]*\.?\d[\d\s.,e+\-−%×°]*(to [\d\s.,e+\-−%×]+)?[\w/³²]{0,6}")
_NUMBERED_LEVELS = 2
_MAX_COLUMNS_WITH_ONE_LINE_INTERVALS = 9


def outline(document: Document, short: bool = False) -> Node:
    return document.model_dump(exclude={"sections", "declarations"}) | {
        "declarations": [_notice(notice) for notice in document.declarations],
        "sections": _parts(selected(document.sections, short), (), Counter()),
        "short": short,
    }


def _parts(parts: list[Part], place: tuple[int, ...], counts: Counter[str]) -> list[Node]:
    nodes = []
    sections = 0
    for part in parts:
        if isinstance(part, Section):
            sections += 1
            nodes.append(_section(part, (*place, sections), counts))
        elif isinstance(part, Warnings):
            if part.notices:
                nodes.append({"kind": part.kind, "notices": [_notice(notice) for notice in part.notices]})
        else:
            counts[part.kind] += 1  # The templates show the numbers of tables and pictures.
            node = _table(part) if isinstance(part, ReportTable) else part.model_dump()
            nodes.append(node | {"number": counts[part.kind]})
    return nodes


def _section(section: Section, place: tuple[int, ...], counts: Counter[str]) -> Node:
    return section.model_dump(exclude={"parts"}) | {
        "key": section.key or "section-" + "-".join(map(str, place)),
        "level": len(place),
        "number": ".".join(map(str, place)) if len(place) <= _NUMBERED_LEVELS else "",
        "parts": _parts(section.parts, place, counts),
    }


def _notice(notice: Notice) -> Node:
    return notice.model_dump() | {"label": _SEVERITY_LABELS[notice.severity]}


def _table(table: ReportTable) -> Node:
    columns = len(table.header)
    header, *rows = [_row(row, columns) for row in (table.header, *table.rows)]
    full_rows = [row for row in rows if len(row) == columns]
    flagged = any(cell["flagged"] for row in (header, *rows) for cell in row)
    return {
        "kind": table.kind,
        "caption": table.caption,
        "spans": table.spans,
        "header": header,
        "rows": rows,
        "numeric": [index > 0 and _is_numeric([row[index]["text"] for row in full_rows]) for index in range(columns)],
        "note": f"{table.note} {_FLAG_NOTE if flagged else ''}".strip(),
    }


def _row(row: Row, columns: int) -> list[Node]:
    cells: list[Node] = [as_cell(cell).model_dump() | {"span": 1} for cell in row]
    # An interval may break before "to", which keeps its digits aligned. In a wide table, every interval breaks.
    to = ("\n" if columns > _MAX_COLUMNS_WITH_ONE_LINE_INTERVALS else " ") + "to\N{NO-BREAK SPACE}"
    for cell in cells:
        if cell["detail"][-1:].isdigit():
            cell["detail"] = cell["detail"].replace(" to ", to)
    cells[-1]["span"] = columns - len(cells) + 1
    return cells


def _is_numeric(texts: list[str]) -> bool:
    filled = [text for text in texts if text not in ("", MISSING)]
    return 2 * sum(bool(_NUMBER.fullmatch(text)) for text in filled) >= len(filled)
