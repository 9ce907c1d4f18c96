"""`strainfit explain`: an entry of the catalogue of warnings."""

import click

from strainfit.cli.console import json_option, print_json, print_table

_WIDTH = 100


@click.command()
@click.argument("code", required=False)
@json_option
def command(code: str | None, as_json: bool) -> None:
    """Explain the warning with this CODE: its meaning, its threshold and the remedy. With no CODE, list all codes.

    \b
    Example:
      strainfit explain few_levels
    """
    from strainfit.core.warning_index import Explanations, explain, topics, warning_types

    if as_json:
        print_json(explain(code) if code else Explanations(codes=[explain(each) for each in warning_types()]))
    elif code:
        entry = explain(code)
        click.secho(f"{entry.code} ({' or '.join([entry.severity, *entry.other_severities])})", bold=True)
        for label, text in (("Meaning", entry.meaning), ("Threshold", entry.threshold), ("Remedy", entry.remedy)):
            click.echo(click.wrap_text(text, _WIDTH, f"{label + ':':<11}", " " * 11))
    else:
        for topic, entries in topics().items():
            print_table([], [[entry.code, entry.severity, entry.meaning] for entry in entries], topic)
            click.echo()
        click.echo("For the threshold and the remedy, run `strainfit explain CODE`.")
