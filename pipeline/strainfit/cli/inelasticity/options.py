"""The flags that the subcommands of `strainfit inelasticity` share."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from strainfit.cli import assessing, options
from strainfit.cli.console import FILE, Number
from strainfit.model.settings.assessment import ELASTIC_LIMIT_STRAIN

STRAIN = Number(0, 1, min_open=True, max_open=True)

_card_option = partial(click.option, "--card", "card_path", type=FILE, metavar="CARD")
card_option = _card_option(help="Material card, as a JSON or YAML file, to use instead of --modulus.")
required_card = _card_option(required=True, help="Material card, as a JSON or YAML file.")
width_option = click.option(
    "--inelastic-strain",
    type=STRAIN,
    default=ELASTIC_LIMIT_STRAIN,
    metavar="X",
    help=f"Loop width that defines the cyclic elastic limit, in mm/mm. The default is {ELASTIC_LIMIT_STRAIN:g}.",
)


def modulus_option(command: Any) -> Any:
    """The shared --modulus, with the help that is true of these commands."""
    option = options.modulus_option(command).__click_params__[-1]
    option.help = "Young's modulus in MPa, or the shear modulus G in torsion. By default it is taken from --card."
    return command


def modulus_from(
    given: float | None, card_path: Path | None, shear: bool = False, poisson: float | None = None
) -> float:
    from strainfit.assessment.constants import shear_modulus_of

    if given is not None:
        return given
    if card_path is None:
        raise click.UsageError("Give --modulus or --card.")
    with assessing.opened_card(card_path, poisson=poisson) as card:
        return shear_modulus_of(card) if shear else card.require("modulus", purpose="the inelastic strain")[0]
