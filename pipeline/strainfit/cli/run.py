"""strainfit run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from strainfit.cli.console import json_option, print_json


@click.command()
@click.argument("config", type=click.Path(path_type=Path), default=Path())
@click.option("--out", type=click.Path(path_type=Path), help="The results folder.  [default: reports, beside CONFIG]")
@click.option("--cores", type=click.IntRange(min=1), help="How many jobs run at once.  [default: all cores]")
@click.option("--profile", help="`slurm`, or the folder of a Snakemake profile, to run on a cluster.")
@click.option("--skip-bad", is_flag=True, help="Go on without specimens whose files cannot be read, and say so.")
@json_option
def command(
    config: Path, out: Path | None, cores: int | None, profile: str | None, skip_bad: bool, as_json: bool
) -> None:
    """Turn a campaign into a report, tables and cards. CONFIG is config.yaml or its folder.

    Only what has changed since the last run is redone, and an interrupted run resumes where it stopped.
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
    """A bar on a terminal, and one line for each stage elsewhere."""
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
