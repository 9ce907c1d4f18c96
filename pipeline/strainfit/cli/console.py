"""The output of every command: parts of a report as text for a person, or one JSON object for a program."""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from itertools import chain
from pathlib import Path
from typing import Any

import click

from strainfit.core.models import Answer, Notice
from strainfit.core.output import OutputKind, refuse_to_replace
from strainfit.io.formats.archive import real_file
from strainfit.report.document import Cell, Part, ReportTable, Warnings, as_cell, with_content

_LINE_WIDTH = 100
_SEVERITY_STYLES = {"note": ("Note", None), "caution": ("Warning", "yellow"), "critical": ("DO NOT USE", "red")}
_EXPLAIN_HINT = "To learn more about a code in square brackets, run `strainfit explain CODE`."


class Number(click.FloatRange):
    """A finite number, within bounds where they are given. Click's own types accept nan and inf."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number

    def _describe_range(self) -> str:
        return "" if self.min is None and self.max is None else super()._describe_range()


POSITIVE = Number(min=0, min_open=True)
PATH = click.Path(path_type=Path)
FILE = click.Path(dir_okay=False, path_type=Path)
# With these context settings, click adds each option's default to its help.
SHOW_DEFAULTS = {"show_default": True}
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of text.")

_Command = Callable[..., None]
_OVERWRITE = "strainfit.overwrite"
_overwrite_option = click.option(
    "--overwrite",
    is_flag=True,
    expose_value=False,
    callback=lambda context, _option, given: context.meta.update({_OVERWRITE: given}),
    help="Replace an existing output file even if strainfit did not write it.",
)


def may_overwrite() -> bool:
    """Whether --overwrite was given."""
    return bool(click.get_current_context().meta[_OVERWRITE])


def output_option(*names: str, kind: OutputKind, help: str) -> Callable[[_Command], _Command]:
    """An option that names a file to write. It adds --overwrite, and checks the file before the command runs."""
    name = str(click.Option(names).name)

    def add(command: _Command) -> _Command:
        @wraps(command)
        def checked(**arguments: Any) -> None:
            context = click.get_current_context()
            if path := context.params[name]:
                others = (value for key, value in context.params.items() if key != name)
                values = chain(*(value if isinstance(value, tuple) else (value,) for value in others))
                inputs = [real_file(value) for value in values if isinstance(value, Path)]
                refuse_to_replace(path, kind, inputs, may_overwrite())
            command(**arguments)

        if not any(option.name == "overwrite" for option in getattr(command, "__click_params__", ())):
            _overwrite_option(checked)
        return click.option(*names, type=FILE, metavar="FILE", help=help)(checked)

    return add


def print_json(answer: Answer) -> None:
    click.echo(answer.model_dump_json(indent=2))


def print_answer(answer: Answer, parts: Iterable[Part | None], as_json: bool) -> None:
    """Print the answer as JSON, or else the parts that describe it, followed by its warnings."""
    if as_json:
        print_json(answer)
    else:
        print_parts([*parts, Warnings(notices=answer.warnings)])


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Print aligned columns. A cell is never cut or wrapped, because part of a number could be misread."""
    lines = [header, *rows] if header else list(rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    if title:
        click.secho(title, bold=True)
    for position, line in enumerate(lines):
        text = "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip()
        click.secho(text, underline=bool(header) and position == 0)


def print_warnings(notices: Iterable[Notice]) -> None:
    print_parts([Warnings(notices=list(notices))])


def print_parts(parts: Iterable[Part | None]) -> None:
    """Print facts, tables, paragraphs, warnings and sections, with an empty line between them.

    Parts with no content are skipped. After any warning, the last line says how to look up its code.
    """
    if _print_parts(parts):
        click.echo(_EXPLAIN_HINT)


def _print_parts(parts: Iterable[Part | None]) -> bool:
    """Returns whether a warning was printed."""
    warned = False
    for position, part in enumerate(with_content(*parts)):
        if position:
            click.echo()
        if part.kind == "facts":
            print_table([], [[label, _plain(text)] for label, text in part.entries])
        elif part.kind == "table":
            _print_report_table(part)
        elif part.kind == "paragraph":
            _print_wrapped(part.text)
        elif part.kind == "section":
            click.secho(part.title, bold=True)
            warned |= _print_parts(part.parts)
        elif part.kind == "warnings":
            warned = True
            for notice in part.notices:
                label, colour = _SEVERITY_STYLES[notice.severity]
                click.echo(f"{click.style(label, fg=colour, bold=True)} [{notice.code}]: {notice.message}")
    return warned


def _print_report_table(table: ReportTable) -> None:
    """A row that holds a flagged value ends with the word FLAGGED."""
    rows = [[*map(_plain, row), "FLAGGED" * any(as_cell(cell).flagged for cell in row)] for row in table.rows]
    print_table([*map(_plain, table.header), ""], rows, table.caption.removesuffix("."))
    if table.note:
        _print_wrapped(table.note)


def _print_wrapped(text: str) -> None:
    """Wrap before the no-break spaces become ordinary ones, so that no line ends inside a number such as 264 041."""
    click.echo(_plain(textwrap.fill(text, _LINE_WIDTH, break_long_words=False, break_on_hyphens=False)))


def _plain(cell: Cell | str) -> str:
    text = cell if isinstance(cell, str) else f"{cell.text} ({cell.detail})" if cell.detail else cell.text
    return text.replace("\N{NARROW NO-BREAK SPACE}", " ").replace("\N{NO-BREAK SPACE}", " ")
