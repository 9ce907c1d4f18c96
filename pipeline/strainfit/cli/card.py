"""`strainfit card`: a material card in a solver's format."""

import sys
from contextlib import redirect_stdout
from pathlib import Path

import click

from strainfit.cards.formats.base import UNITS
from strainfit.cards.formats.registry import CARDS_OWN_ID, FORMATS, write_solver_card
from strainfit.cards.model import Curve
from strainfit.cards.writing import write_output
from strainfit.cli import assessing
from strainfit.cli.console import json_option, output_option, print_json, print_warnings
from strainfit.core.errors import InputError
from strainfit.model.settings.cards import UnitSystem


@click.command(
    epilog="\b\nFormats:\n" + "\n".join(f"  {name:19} {each.solver}: {each.holds}" for name, each in FORMATS.items())
)
@click.argument("paths", metavar="CARD...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--format",
    "format_name",
    required=True,
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="Format of the solver card. The formats are described below.",
)
@click.option(
    "--units",
    type=click.Choice(list(UNITS), case_sensitive=False),
    default="mm-MPa",
    help="Unit system of the solver's model: mm-MPa (default), SI (m, N, Pa) or inch-psi.",
)
@assessing.curve_option
@assessing.poisson_option
@click.option(
    "--material-id",
    type=click.IntRange(min=1),
    help="Number of the material, for formats that number their materials. The default is the card's own, or else 1.",
)
@click.option("--name", help="Name of the material in the solver. By default it is taken from the card.")
@click.option(
    "--nastran-code",
    type=click.IntRange(1, 9999),
    metavar="CODE",
    help="Nastran's number for the class of the material, which its surface finish corrections need.",
)
@output_option("--out", kind="solver card", help="Write the solver card to this file instead of printing it.")
@json_option
def command(
    paths: tuple[Path, ...],
    format_name: str,
    units: UnitSystem,
    curve: Curve | None,
    poisson: float | None,
    material_id: int | None,
    name: str | None,
    nastran_code: int | None,
    out: Path | None,
    as_json: bool,
) -> None:
    """Print a material card in the input format of a solver.

    CARD is a material card in JSON or YAML. Only the solver card is printed to standard output. Warnings are printed to
    standard error, and are repeated in the comments of the solver card. Several cards of one material, one for each
    temperature, give one temperature-dependent card.

    \b
    Examples:
      strainfit card docs/examples/aisi4340.yaml --format calculix
      strainfit card steel.json --format ls-dyna --units SI --out steel.k
      strainfit card steel_20C.json steel_550C.json --format calculix
    """
    cards = [assessing.load_card(path, curve, poisson) for path in paths]
    if nastran_code:
        cards = [card.model_copy(update={"nastran_code": nastran_code}) for card in cards]
    try:
        written = write_solver_card(cards, format_name, units, material_id or CARDS_OWN_ID, name=name)
    except InputError as error:
        raise error.in_file(paths[0]) if len(paths) == 1 else error from None
    if out:
        write_output(out, written.text)
    if as_json:
        print_json(written)
        return
    if not out:
        click.echo(written.text, nl=False)
    with redirect_stdout(sys.stderr):
        print_warnings(written.warnings)
