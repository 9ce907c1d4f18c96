"""What the commands that take a card share: the card, the figure, and how an answer is shown."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli.console import Number, print_json, print_table, print_warnings
from strainfit.core.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from strainfit.cards.model import Card, Curve
    from strainfit.core.models import Answer
    from strainfit.report.document import Cell, Facts, Paragraph, ReportTable

FILE = click.Path(dir_okay=False, path_type=Path)

card_argument = click.argument("card_path", metavar="CARD", type=FILE)
curve_option = click.option(
    "--curve",
    type=click.Choice(["median", "design"]),
    help="The strain-life curve: the median (default), or the card's lower tolerance curve, such as R90C90.",
)
figure_option = click.option("--figure", type=FILE, metavar="FILE", help="Also draw a figure: .png, .svg or .pdf.")
poisson_option = click.option(
    "--poisson", type=Number(0, 0.5, min_open=True, max_open=True), help="Poisson's ratio, in place of the card's."
)
cyclic_curve_option = click.option(
    "--cyclic-curve",
    type=click.Choice(["fitted", "compatible"]),
    default="fitted",
    help="The card's K' and n' (default), or those that follow from its strain-life constants.",
)


def load_card(path: Path, curve: "Curve | None" = None, poisson: float | None = None) -> "Card":
    from strainfit.cards.reading import read_card

    card = read_card(path, curve)
    return card if poisson is None else card.model_copy(update={"poisson": poisson})


@contextmanager
def opened_card(path: Path, curve: "Curve | None" = None, poisson: float | None = None) -> Iterator["Card"]:
    """The card. An error about what it holds names its file."""
    try:
        yield load_card(path, curve, poisson)
    except InputError as error:
        raise (error.in_file(path) if error.cause.startswith("The card") else error) from None


def write_figure(path: Path, figure: "Figure") -> None:
    from strainfit.report.figures.style import save_figure

    try:
        save_figure(figure, path)
    except OSError as error:
        raise InputError(f"The figure cannot be written: {error.strerror}.", "Name another file.", path) from None


def show(answer: "Answer", parts: "Sequence[Facts | ReportTable | Paragraph]", as_json: bool) -> None:
    if as_json:
        print_json(answer)
        return
    for position, part in enumerate(parts):
        if position:
            click.echo()
        if part.kind == "facts":
            print_table([], [[label, _plain(text)] for label, text in part.entries])
        elif part.kind == "table":
            print_table([*map(_plain, part.header)], [[*map(_plain, row)] for row in part.rows], part.caption)
            if part.note:
                click.echo(click.wrap_text(part.note, 100))
        else:
            click.echo(click.wrap_text(part.text, 100))
    print_warnings(answer.warnings)


def _plain(cell: "Cell | str") -> str:
    text = cell if isinstance(cell, str) else f"{cell.text} ({cell.detail})" if cell.detail else cell.text
    return text.replace("\N{NARROW NO-BREAK SPACE}", " ").replace("\N{NO-BREAK SPACE}", " ")
