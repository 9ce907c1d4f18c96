"""Options and output that the commands with a material card share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from strainfit.cli.console import FILE, Number, output_option
from strainfit.core.errors import CardError, InputError
from strainfit.laws.mean_stress import MeanStressRule

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from strainfit.cards.model import Card, Curve

card_argument = click.argument("card_path", metavar="CARD", type=FILE)
curve_option = click.option(
    "--curve",
    type=click.Choice(["median", "design"]),
    help="Strain-life curve to use: the median curve, or the card's design curve (a lower tolerance bound such as "
    "R90C90). The default is the card's own curve, which is usually the median.",
)
figure_option = output_option("--figure", kind="figure", help="Also write a figure to this .png, .svg or .pdf file.")
poisson_option = click.option(
    "--poisson",
    type=Number(0, 0.5, min_open=True, max_open=True),
    help="Elastic Poisson's ratio. By default it is taken from the card.",
)
cyclic_curve_option = click.option(
    "--cyclic-curve",
    type=click.Choice(["fitted", "compatible"]),
    default="fitted",
    help="Cyclic stress-strain curve to use. The default, fitted, uses the card's K' and n'. The compatible curve "
    "follows from the strain-life constants.",
)
stress_ratio_option = click.option(
    "--stress-ratio", type=Number(), metavar="R", help="Ratio of minimum to maximum stress, instead of a mean stress."
)


def mean_stress_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --mean-stress-rule and --walker-gamma."""
    gamma = click.option(
        "--walker-gamma",
        type=Number(0, 1),
        metavar="G",
        help="Exponent γ of Walker's rule, from 0 to 1. By default it is taken from the card.",
    )
    rule = click.option(
        "--mean-stress-rule",
        type=click.Choice(get_args(MeanStressRule), case_sensitive=False),
        help="Mean stress correction: Smith-Watson-Topper (swt), Morrow, Walker or none. A rule that you name is "
        "applied even at zero mean stress. The default is walker if Walker's exponent is known, and otherwise swt.",
    )
    return rule(gamma(command))


def load_card(path: Path, curve: "Curve | None" = None, poisson: float | None = None) -> "Card":
    from strainfit.cards.reading import read_card

    card = read_card(path, curve)
    return card if poisson is None else card.model_copy(update={"poisson": poisson})


@contextmanager
def opened_card(path: Path, curve: "Curve | None" = None, poisson: float | None = None) -> Iterator["Card"]:
    """The card. A CardError that is raised inside the block gets the card's file name."""
    try:
        yield load_card(path, curve, poisson)
    except CardError as error:
        raise error.in_file(path) from None


def pass_card(command: Callable[..., None]) -> Callable[..., None]:
    """Give the command the opened `card`, instead of its path and --curve, --poisson and --walker-gamma."""

    @wraps(command)
    def with_card(card_path: Path, curve: "Curve | None" = None, poisson: float | None = None, **others: Any) -> None:
        with opened_card(card_path, curve, poisson) as card:
            gamma = others.pop("walker_gamma", None)
            if gamma is not None:
                intervals = {name: interval for name, interval in card.intervals.items() if name != "walker_gamma"}
                card = card.model_copy(update={"walker_gamma": gamma, "intervals": intervals})
            command(card=card, **others)

    return with_card


def write_figure(path: Path, figure: "Figure") -> None:
    from strainfit.report.figures.rendering import save_figure

    try:
        save_figure(figure, path)
    except OSError as error:
        raise InputError(f"The figure cannot be written: {error.strerror}.", "Choose another file.", path) from None
