"""What a run ends with: each group's constants and warnings, and where the report is."""

from pathlib import Path

import click

from strainfit.calibration.model import SYMBOLS
from strainfit.cli.console import print_table, print_warnings
from strainfit.core.numbers import format_interval, format_number
from strainfit.results.model import CampaignResults, GroupResults


def print_results(results: CampaignResults, out: Path) -> None:
    click.secho(results.title, bold=True)
    if results.simulated:
        click.echo("The data is simulated.")
    print_warnings(results.warnings)
    for group in results.groups:
        click.echo()
        _print_group(group)
    click.echo(f"\nReport: {out / 'report.html'}")


def _print_group(group: GroupResults) -> None:
    verdict = group.verdict
    click.secho(f"Group {group.name}", bold=True)
    click.echo(verdict.reason)
    rows = [
        [SYMBOLS[name], format_number(estimate.value), format_interval(estimate), "MPa" * (name in ("sigma_f", "K"))]
        for name, estimate in verdict.constants.items()
        if estimate.value is not None and name not in ("B", "C")
    ]
    if rows:
        print_table(["Per reversal", "Value", "95 % interval", ""], rows)
    if verdict.valid_range:
        click.echo("Valid from {} to {} cycles.".format(*(format_number(life, 1) for life in verdict.valid_range)))
    print_warnings(verdict.warnings)
    doubted = [
        entry.name
        for entry in (*group.specimens, *group.tensile_tests)
        if entry.used and any(notice.severity != "note" for notice in entry.warnings)
    ]
    if verdict.further_warnings:
        click.echo(f"The report has further warnings on this group ({verdict.further_warnings}).")
    if doubted:
        click.echo(f"The report has warnings on these specimens: {', '.join(doubted)}.")
