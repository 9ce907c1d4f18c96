"""`strainfit card`: a material card in a solver's format."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from strainfit.cli import assessing
from strainfit.cli.console import json_option, print_json, print_warnings
from strainfit.core.errors import InputError
from strainfit.model.settings.cards import Format, UnitSystem

if TYPE_CHECKING:
    from strainfit.cards.model import Curve


@click.command()
@click.argument("path", metavar="CARD", type=click.Path(path_type=Path))
@click.option("--format", "layout", required=True, type=click.Choice(get_args(Format), case_sensitive=False))
@click.option(
    "--units",
    type=click.Choice(get_args(UnitSystem), case_sensitive=False),
    default="mm-MPa",
    help="The model's units: mm-MPa (default), SI or inch-psi.",
)
@assessing.curve_option
@assessing.poisson_option
@click.option("--material-id", type=click.IntRange(min=1), default=1, help="For APDL, Nastran and LS-DYNA (default 1).")
@click.option("--out", type=assessing.FILE, help="Write this file instead of printing.")
@json_option
def command(
    path: Path,
    layout: str,
    units: UnitSystem,
    curve: "Curve | None",
    poisson: float | None,
    material_id: int,
    out: Path | None,
    as_json: bool,
) -> None:
    """Print the material card CARD (JSON or YAML) in a solver's format.

    Standard output holds the solver's card alone. Warnings go to standard error, and into the card's comments.
    """
    from strainfit.cards.formats.registry import write_solver_card
    from strainfit.cards.writing import write_output

    card = assessing.load_card(path, curve, poisson)
    try:
        written = write_solver_card(card, layout, units, material_id)
    except InputError as error:
        raise error.in_file(path) from None
    if out:
        write_output(out, written.text, [path])
    if as_json:
        print_json(written)
        return
    if not out:
        click.echo(written.text, nl=False)
    with redirect_stdout(sys.stderr):
        print_warnings(written.warnings)
