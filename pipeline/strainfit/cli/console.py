"""How every command speaks: a table for a person, or one JSON object alone on standard output."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from strainfit.core.models import Answer, Notice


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
    labels = {"note": ("Note", None), "caution": ("Warning", "yellow"), "critical": ("DO NOT USE", "red")}
    for notice in notices:
        label, colour = labels[notice.severity]
        click.echo(f"{click.style(label, fg=colour, bold=True)}: {notice.message}")
