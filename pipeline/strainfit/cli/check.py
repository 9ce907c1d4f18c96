"""`strainfit check`: how the files of a campaign will be read."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli.console import PATH, json_option, print_answer
from strainfit.cli.options import reading_options
from strainfit.core.errors import InputError
from strainfit.report.document import Facts, Paragraph, Section, Warnings

if TYPE_CHECKING:
    from strainfit.io.settings import ReadingSettings
    from strainfit.workflow.inspection import SpecimenReading

_CONFIG_SUFFIXES = (".yaml", ".yml", ".json")


@click.command()
@click.argument("config", type=PATH, default=Path())
@reading_options
@json_option
def command(config: Path, reading: "ReadingSettings", as_json: bool) -> None:
    """Show how each file of a campaign will be read, and report any errors. Nothing is computed.

    CONFIG is the campaign's config.yaml or its folder. The default is the current folder. CONFIG can also be a single
    machine file. The options for reading apply only to a single file.

    \b
    Examples:
      strainfit check config/config.yaml
      strainfit check raw_data/S01_record.csv
    """
    from strainfit.workflow.inspection import inspect_campaign, inspect_file
    from strainfit.workflow.preflight import open_campaign

    if config.is_file() and config.suffix.lower() not in _CONFIG_SUFFIXES:
        inspection = inspect_file(config, reading)
    elif reading != type(reading)():
        raise click.UsageError(
            "These options apply only to a single file. For a campaign, set them under `reading` in its config."
        )
    else:
        inspection = inspect_campaign(open_campaign(config))
    print_answer(inspection, map(_specimen_section, inspection.specimens), as_json)
    if not inspection.ok:
        raise InputError("\n".join(found.error for found in inspection.specimens if found.error and not found.excluded))
    if not as_json:
        click.echo("\nNo error was found in the settings, the headers or the first rows.")


def _specimen_section(specimen: "SpecimenReading") -> Section:
    entries = []
    for file in specimen.files:
        entries += [("  file", file.path), *((f"    {label}", value) for label, value in file.reading.items())]
    no_files = "Its files cannot be read." if specimen.error else "It has no files, only its row in the specimen sheet."
    group = specimen.group and f"group {specimen.group}"
    traits = [specimen.name, group, specimen.test, "excluded" * specimen.excluded]
    return Section(
        title=", ".join(filter(None, traits)),
        parts=[Facts(entries=entries) if entries else Paragraph(text=no_files), Warnings(notices=specimen.warnings)],
    )
