"""`strainfit simulate`: a simulated campaign with known constants."""

from pathlib import Path
from typing import Any

import click

from strainfit.cli.console import SHOW_DEFAULTS, Number, json_option, print_json, print_parts
from strainfit.core.numbers import format_number
from strainfit.report.document import ReportTable, Row


@click.command("simulate", context_settings=SHOW_DEFAULTS)
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Seed of the random scatter and noise.")
@click.option(
    "--specimens", type=click.IntRange(4, 10_000), default=12, help="Number of specimens, including the runout."
)
@click.option("--life-scatter", type=Number(0, 0.3), default=0.08, help="Standard deviation of log10 of the life.")
@click.option(
    "--layout",
    type=click.Choice(["flat", "repository"]),
    default="flat",
    help="Write config.yaml and specimens.csv into DIR (flat) or into DIR/config (repository).",
)
@json_option
def command(folder: Path, as_json: bool, **options: Any) -> None:
    """Write a simulated campaign of the steel 30CrNiMo8, and print its true constants and lives.

    DIR is the folder for the config, the specimen sheet and the raw data. No existing file is overwritten.

    \b
    Example:
      strainfit simulate demo --seed 1 --specimens 8
    """
    from strainfit.simulation.campaign import write_campaign

    campaign = write_campaign(folder, **options)
    if as_json:
        print_json(campaign)
        return
    criteria = list(dict.fromkeys(name for specimen in campaign.specimens for name in specimen.lives))
    rows: list[Row] = [
        [
            specimen.name,
            f"{specimen.strain_amplitude:g}",
            *(f"{specimen.lives[name]:.0f}" if name in specimen.lives else "runout" for name in criteria),
        ]
        for specimen in campaign.specimens
    ]
    lives = ReportTable(
        caption="True lives of the simulated specimens, in cycles.",
        header=["Specimen", "Strain amplitude", *criteria],
        rows=rows,
    )
    constants = ReportTable(
        caption="True constants.",
        header=[*campaign.constants],
        rows=[[*map(format_number, campaign.constants.values())]],
    )
    print_parts([lives, constants])
    click.echo(f'\nNext: strainfit run "{campaign.config}"')
