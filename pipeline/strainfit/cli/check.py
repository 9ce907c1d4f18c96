"""strainfit check."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli.console import json_option, print_json, print_table, print_warnings
from strainfit.cli.options import reading_options
from strainfit.core.errors import InputError

if TYPE_CHECKING:
    from strainfit.io.settings import ReadingSettings
    from strainfit.workflow.inspection import SpecimenReading

_CONFIG_SUFFIXES = (".yaml", ".yml", ".json")


@click.command()
@click.argument("config", type=click.Path(path_type=Path), default=Path())
@reading_options
@json_option
def command(config: Path, reading: "ReadingSettings", as_json: bool) -> None:
    """Say how each file of a campaign will be read, and what is wrong, computing nothing.

    CONFIG is config.yaml or its folder. It may also be one machine file, to which the reading options then apply.
    """
    from strainfit.workflow.inspection import inspect_campaign, inspect_file
    from strainfit.workflow.preflight import open_campaign

    if config.is_file() and config.suffix.lower() not in _CONFIG_SUFFIXES:
        inspection = inspect_file(config, reading)
    elif reading != type(reading)():
        raise click.UsageError(
            "The reading options are for one file. A campaign has them under `reading` in its config."
        )
    else:
        inspection = inspect_campaign(open_campaign(config))
    if as_json:
        print_json(inspection)
    else:
        for specimen in inspection.specimens:
            _print_specimen(specimen)
        print_warnings(inspection.warnings)
    if not inspection.ok:
        raise InputError("\n".join(found.error for found in inspection.specimens if found.error and not found.excluded))
    if not as_json:
        click.echo("Nothing is wrong with the settings, the headers or the first rows.")


def _print_specimen(specimen: "SpecimenReading") -> None:
    traits = [specimen.group and f"group {specimen.group}", specimen.test, specimen.excluded and "excluded"]
    click.secho(", ".join([specimen.name, *(trait for trait in traits if isinstance(trait, str))]), bold=True)
    for file in specimen.files:
        click.echo(f"  {file.path}")
        print_table([], [[f"    {label}", value] for label, value in file.reading.items()])
    if not specimen.files:
        click.echo("  cannot be read" if specimen.error else "  no files: its row is all there is")
    print_warnings(specimen.warnings)
    click.echo()
