"""`strainfit run`: the whole workflow, from a campaign to its report."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from strainfit.cli.console import PATH, json_option, print_json


@click.command()
@click.argument("config", type=PATH, default=Path())
@click.option(
    "--out",
    type=PATH,
    help="Folder for the results. The default is `reports` beside the config, or beside the folder `config` if the "
    "config is in it.",
)
@click.option(
    "--cores",
    type=click.IntRange(min=1),
    help="Number of jobs that run at the same time. The default is the number of processor cores.",
)
@click.option(
    "--profile",
    help="Run on a cluster. Give `slurm`, or the folder of a Snakemake profile. By default all jobs run locally.",
)
@click.option(
    "--skip-bad", is_flag=True, help="Continue without the specimens whose files cannot be read. The report lists them."
)
@json_option
def command(
    config: Path, out: Path | None, cores: int | None, profile: str | None, skip_bad: bool, as_json: bool
) -> None:
    """Evaluate a campaign, and write its report, tables and material cards.

    CONFIG is the campaign's config.yaml or its folder. The default is the current folder.

    Only the steps whose inputs have changed are repeated. An interrupted run continues where it stopped.

    \b
    Example:
      strainfit run config/config.yaml --out reports
    """
    from strainfit.campaign.loading import find_config
    from strainfit.cli.run_text import print_results
    from strainfit.results.reading import load_results
    from strainfit.workflow.folder import default_out
    from strainfit.workflow.launch import RunFailed, run_rules

    config = find_config(config)
    out = out or default_out(config)
    try:
        with _progress() as progress:
            run_rules(config, out, cores, profile, skip_bad, progress)
    except RunFailed as failure:
        raise click.ClickException(str(failure)) from None
    results = load_results(out)
    if as_json:
        print_json(results)
    else:
        print_results(results, out)


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int], None]]:
    """Show a progress bar on a terminal. In a log or a pipe, print one line per stage."""
    if not sys.stderr.isatty():
        begun = set()

        def announce(stage: str, _finished: int, _total: int) -> None:
            if stage not in begun:
                begun.add(stage)
                click.echo(f"{stage} ...", err=True)

        yield announce
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Checking the campaign", total=None)
        yield lambda stage, finished, total: bar.update(task, description=stage, completed=finished, total=total)
