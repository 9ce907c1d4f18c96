"""The output of every command: parts of a report as text for a person, or one JSON object for a program."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from strainfit.core.models import Answer, Notice
    from strainfit.report.document import Cell, Part

_LINE_WIDTH = 100
_SEVERITY_STYLES = {"note": ("Note", None), "caution": ("Warning", "yellow"), "critical": ("DO NOT USE", "red")}
_EXPLAIN_HINT = "To learn more about a code in square brackets, run `strainfit explain CODE`."


class Number(click.FloatRange):
    """A finite number, within bounds where they are given. Click's own types let nan and inf pass."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number

    def _describe_range(self) -> str:
        return "" if self.min is None and self.max is None else super()._describe_range()


POSITIVE = Number(min=0, min_open=True)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of a table.")


def print_json(answer: "Answer") -> None:
    click.echo(answer.model_dump_json(indent=2))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Print aligned columns. No cell is ever cut or wrapped, since half a number is a wrong number."""
    lines = [header, *rows] if header else list(rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    if title:
        click.secho(title, bold=True)
    for position, line in enumerate(lines):
        text = "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip()
        click.secho(text, underline=bool(header) and position == 0)


def print_warnings(notices: Iterable["Notice"]) -> None:
    from strainfit.report.document import Warnings

    print_parts([Warnings(notices=list(notices))])


def print_parts(parts: "Iterable[Part | None]") -> None:
    """Print facts, tables, paragraphs and warnings, with an empty line between them. Empty parts are skipped."""
    shown = [part for part in parts if part and all(getattr(part, key, True) for key in ("rows", "notices", "entries"))]
    for position, part in enumerate(shown):
        if position:
            click.echo()
        if part.kind == "facts":
            print_table([], [[label, _plain(text)] for label, text in part.entries])
        elif part.kind == "table":
            print_table([*map(_plain, part.header)], [[*map(_plain, row)] for row in part.rows], part.caption)
            if part.note:
                click.echo(click.wrap_text(part.note, _LINE_WIDTH))
        elif part.kind == "paragraph":
            click.echo(click.wrap_text(part.text, _LINE_WIDTH))
        elif part.kind == "warnings":
            for notice in part.notices:
                label, colour = _SEVERITY_STYLES[notice.severity]
                click.echo(f"{click.style(label, fg=colour, bold=True)} [{notice.code}]: {notice.message}")
    if any(part.kind == "warnings" for part in shown):
        click.echo(_EXPLAIN_HINT)


def _plain(cell: "Cell | str") -> str:
    text = cell if isinstance(cell, str) else f"{cell.text} ({cell.detail})" if cell.detail else cell.text
    return text.replace("\N{NARROW NO-BREAK SPACE}", " ").replace("\N{NO-BREAK SPACE}", " ")
