"""strainfit init."""

from pathlib import Path

import click

from strainfit.cli.console import json_option, print_json, print_table, print_warnings


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--example", is_flag=True, help="Lay out the simulated example campaign in DIR.")
@click.option("--out", type=click.Path(path_type=Path), help="Write the campaign here, and leave DIR untouched.")
@json_option
def command(folder: Path, example: bool, out: Path | None, as_json: bool) -> None:
    """Draft config.yaml and a specimen sheet from the files in DIR. No file that exists is changed."""
    from strainfit.campaign.drafting.writing import describe_campaign, draft_campaign

    if example:
        from strainfit.simulation.campaign import write_campaign

        drafted = describe_campaign(Path(write_campaign(out or folder).config))
    else:
        drafted = draft_campaign(folder, out)
    if as_json:
        print_json(drafted)
        return
    click.echo(f"Wrote {drafted.config} and {drafted.sheet}{', a simulated campaign' if example else ''}.\n")
    print_table(["Group", "Specimens"], [[name, str(count)] for name, count in drafted.groups.items()])
    click.echo()
    print_warnings(drafted.warnings)
    config = f'"{drafted.config}"' if " " in drafted.config else drafted.config
    click.echo(f"{'Next' if example else 'Look over the sheet, then'}: strainfit run {config}")
