"""`strainfit simulate`."""

from pathlib import Path
from typing import Any

import click

from strainfit.cli.console import Number, json_option, print_json, print_table


@click.command("simulate")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--seed", type=click.IntRange(min=0), help="Another seed gives other scatter and noise.  [default: 0]")
@click.option("--specimens", type=click.IntRange(4, 10_000), help="How many, the runout included.  [default: 12]")
@click.option("--life-scatter", type=Number(0, 0.3), help="The standard deviation of log10 life.  [default: 0.08]")
@click.option(
    "--layout",
    type=click.Choice(["flat", "repository"]),
    help="config.yaml and specimens.csv go into DIR (flat, the default) or DIR/config (repository).",
)
@json_option
def command(folder: Path, as_json: bool, **options: Any) -> None:
    """Write a simulated campaign of 30CrNiMo8 into DIR, and print the constants and lives it was made from."""
    from strainfit.core.numbers import format_number
    from strainfit.simulation.campaign import write_campaign

    campaign = write_campaign(folder, **{name: value for name, value in options.items() if value is not None})
    if as_json:
        print_json(campaign)
        return
    criteria = list(dict.fromkeys(name for specimen in campaign.specimens for name in specimen.lives))
    rows = [
        [specimen.name, f"{specimen.strain_amplitude:g}"]
        + [f"{specimen.lives[name]:.0f}" if name in specimen.lives else "runout" for name in criteria]
        for specimen in campaign.specimens
    ]
    print_table(["Specimen", "Strain amplitude", *criteria], rows, "True lives of the simulated specimens, in cycles")
    click.echo()
    print_table(list(campaign.constants), [list(map(format_number, campaign.constants.values()))], "True constants")
    click.echo(f'\nNext: strainfit run "{campaign.config}"')
