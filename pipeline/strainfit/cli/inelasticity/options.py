"""The flags that the subcommands of `strainfit inelasticity` share."""

from pathlib import Path

import click

from strainfit.cli import assessing
from strainfit.cli.console import Number
from strainfit.model.settings.assessment import ELASTIC_LIMIT_STRAIN

STRAIN = Number(0, 1, min_open=True, max_open=True)

card_option = click.option("--card", "card_path", type=assessing.FILE, metavar="CARD", help="A material card.")
required_card = click.option(
    "--card", "card_path", type=assessing.FILE, metavar="CARD", required=True, help="A material card."
)
width_option = click.option(
    "--inelastic-strain",
    type=STRAIN,
    default=ELASTIC_LIMIT_STRAIN,
    metavar="X",
    help="The loop's width at the cyclic elastic limit, in mm/mm (default 2e-5).",
)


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
