"""strainfit verify."""

from pathlib import Path

import click

from strainfit.cli.console import json_option, print_json, print_warnings

MISMATCH = 1


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--config", type=click.Path(path_type=Path), help="The campaign's config, if it has moved.")
@click.option("--recompute", is_flag=True, help="Also run the campaign anew, and compare every life and constant.")
@json_option
def command(folder: Path, config: Path | None, recompute: bool, as_json: bool) -> None:
    """Check that the results in DIR are whole and belong to their inputs. Exits with 1 if they do not."""
    from strainfit.workflow.verify import verify_results

    outcome = verify_results(folder, config, recompute)
    if as_json:
        print_json(outcome)
    else:
        for found in outcome.discrepancies:
            click.echo(f"The {found.kind} {found.name} {found.problem}.")
        again = ", and a new run gives the same numbers" if outcome.recomputed else ""
        whole = f"All {outcome.inputs} inputs and {outcome.outputs} outputs are as the run recorded them{again}."
        click.echo(whole if outcome.ok else "These results do not hold. `strainfit run` brings them up to date.")
        print_warnings(outcome.warnings)
    if not outcome.ok:
        raise SystemExit(MISMATCH)
