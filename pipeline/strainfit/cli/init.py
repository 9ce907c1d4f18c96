"""`strainfit init`: a draft of the config and the specimen sheet."""

from pathlib import Path

import click

from strainfit.cli.console import PATH, json_option, print_json, print_parts
from strainfit.report.document import ReportTable, Warnings


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--example", is_flag=True, help="Write the simulated example campaign into DIR instead.")
@click.option("--out", type=PATH, help="Folder for config.yaml and the specimen sheet. The default is DIR.")
@json_option
def command(folder: Path, example: bool, out: Path | None, as_json: bool) -> None:
    """Draft config.yaml and a specimen sheet from a folder of test files. No existing file is changed.

    DIR is the folder with the machine files or the table of results. Its subfolders, zip archives and
    worksheets are searched too. DIR can also be one zip archive or one workbook.

    \b
    Examples:
      strainfit init my-tests
      strainfit init demo --example
    """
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
    groups = ReportTable(
        caption="", header=["Group", "Specimens"], rows=[[name, str(count)] for name, count in drafted.groups.items()]
    )
    print_parts([groups, Warnings(notices=drafted.warnings)])
    config = f'"{drafted.config}"' if " " in drafted.config else drafted.config
    click.echo(f"\n{'Next' if example else 'Check the specimen sheet, then run'}: strainfit run {config}")
