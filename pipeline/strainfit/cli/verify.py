"""`strainfit verify`: whether stored results match their inputs."""

from pathlib import Path

import click

from strainfit.cli.console import PATH, json_option, print_json, print_warnings

MISMATCH = 1  # the exit status


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@click.option(
    "--config",
    type=PATH,
    help="Path of the campaign's config.yaml, if it has moved. By default the path that the run recorded is used.",
)
@click.option("--recompute", is_flag=True, help="Also run the campaign again, and compare every life and constant.")
@json_option
def command(folder: Path, config: Path | None, recompute: bool, as_json: bool) -> None:
    """Check that stored results are complete and match their input files. If not, the exit status is 1.

    DIR is a results folder that `strainfit run` wrote.

    \b
    Example:
      strainfit verify demo/reports
    """
    from strainfit.workflow.verify import verify_results

    outcome = verify_results(folder, config, recompute)
    if as_json:
        print_json(outcome)
    else:
        for found in outcome.discrepancies:
            click.echo(f"The {found.kind} {found.name} {found.problem}.")
        again = ", and a new run gives the same numbers" if outcome.recomputed else ""
        success = f"All {outcome.inputs} inputs and {outcome.outputs} outputs are unchanged since the run{again}."
        click.echo(success if outcome.ok else "Verification failed. Run `strainfit run` to update the results.")
        print_warnings(outcome.warnings)
    if not outcome.ok:
        raise SystemExit(MISMATCH)
