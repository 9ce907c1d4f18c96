"""`strainfit reduce`: one specimen's lives and stable loops."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strainfit.cli.console import POSITIVE, json_option, print_json, print_table, print_warnings
from strainfit.cli.options import modulus_option, reading_options
from strainfit.core.errors import InputError
from strainfit.core.physical_limits import MAX_UNLABELLED_STRAIN

if TYPE_CHECKING:
    from strainfit.io.settings import ReadingSettings
    from strainfit.reduction.model import CyclicCurve, Life, Reduction

_QUIET_SECONDS = 1.0
_STABLE_ROWS = {
    "cycle": "Cycle",
    "stress_amplitude": "Stress amplitude (MPa)",
    "mean_stress": "Mean stress (MPa)",
    "strain_amplitude": "Strain amplitude",
    "elastic_strain_amplitude": "  elastic",
    "plastic_strain_amplitude": "  plastic",
    "loop_width": "Loop width",
    "loop_energy": "Loop energy (MJ/m³)",
}


def _as_fraction(_context: click.Context, _option: click.Parameter, amplitude: float | None) -> float | None:
    if amplitude is not None and amplitude > MAX_UNLABELLED_STRAIN:
        raise click.BadParameter(f"{amplitude:g} is {100 * amplitude:g} %. Give it in mm/mm: {amplitude / 100:g}?")
    return amplitude


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@modulus_option
@click.option(
    "--strain-amplitude", type=POSITIVE, callback=_as_fraction, help="In mm/mm, for a log that holds no strain."
)
@click.option(
    "--criterion",
    "criteria",
    multiple=True,
    metavar="NAME",
    help="In place of the usual five, and as often as needed: asymmetry_5, modulus_drop_10 ...",
)
@click.option("--life", type=click.IntRange(min=1, max=10**13), metavar="CYCLES", help="Set the life by hand.")
@click.option("--control", type=click.Choice(["strain", "load"]), help="What the machine held; else it is detected.")
@click.option(
    "--plastic-strain",
    type=click.Choice(["difference", "loop_width"]),
    help="Total less elastic strain (the default), or half the loop's width.",
)
@click.option("--measures", type=click.Choice(["engineering", "true"]), help="Of the results; engineering by default.")
@click.option("--cycles-out", type=click.Path(dir_okay=False, path_type=Path), help="Write one row a cycle as CSV.")
@reading_options
@json_option
def command(
    files: tuple[Path, ...],
    reading: "ReadingSettings",
    modulus: float | None,
    strain_amplitude: float | None,
    life: int | None,
    cycles_out: Path | None,
    as_json: bool,
    **choices: Any,
) -> None:
    """Find one specimen's lives and stable loops.

    FILES hold one test: every sample, or only each cycle's peaks, with or without a few whole loops.
    """
    from strainfit.model.settings.reduction import ReductionSettings
    from strainfit.reduction.criteria.registry import criterion
    from strainfit.workflow.specimen import reduce_files, write_cycles

    choices["criteria"] = tuple(dict.fromkeys(criterion(name).name for name in choices["criteria"]))
    settings = ReductionSettings(**{name: value for name, value in choices.items() if value})
    if cycles_out and cycles_out.exists() and any(file.exists() and cycles_out.samefile(file) for file in files):
        raise InputError("It is one of the files to be read.", "Give --cycles-out another name.", cycles_out)
    with _progress() as progress:
        reduced = reduce_files(files, reading, settings, modulus, strain_amplitude, life, progress, keep_history=False)
    if cycles_out:
        try:
            write_cycles(reduced.table, cycles_out)
        except OSError as error:
            raise InputError(f"It cannot be written ({error.strerror}).", "Choose another place.", cycles_out) from None
    if as_json:
        print_json(reduced.summary)
    else:
        _print(reduced.summary)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None] | None]:
    """A line on a terminal that counts up once reading has taken a while, and is wiped afterwards."""
    started, shown = time.monotonic(), ""

    def show(done: int, total: int) -> None:
        nonlocal shown
        if time.monotonic() - started > _QUIET_SECONDS:
            shown = f"Reading: {done / max(total, 1):4.0%} of {total / 1e6:.0f} MB"
            click.echo(f"\r{shown}", err=True, nl=False)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if shown:
            click.echo(f"\r{' ' * len(shown)}\r", err=True, nl=False)


def _print(summary: "Reduction") -> None:
    from strainfit.core.numbers import format_number

    facts = [
        ("Cycles logged", str(summary.cycles)),
        ("Control", summary.control),
        ("Modulus (MPa)", format_number(summary.modulus)),
        ("Strain rate (1/s)", format_number(summary.strain_rate, 2)),
    ]
    if summary.behaviour and summary.hardening is not None:
        facts.append(("Cyclic behaviour", f"{summary.behaviour} ({summary.hardening:+.0%} by half life)"))
    print_table((), facts)
    if summary.cyclic_curve:
        _print_curve(summary.cyclic_curve)
    if any(life.cycles for life in summary.lives.values()):
        _print_lives(summary.lives, f"Stable loop at half of each life, in {summary.measures} measures")
    if summary.warnings:
        click.echo()
        print_warnings(summary.warnings)


def _print_lives(lives: dict[str, "Life"], title: str) -> None:
    from strainfit.core.numbers import MISSING, format_number

    def interval(life: "Life") -> str:
        return f"{life.low:.0f} to {life.high:.0f}" if life.low and life.high and life.low < life.high else ""

    def cell(life: "Life", field: str) -> str:
        value = getattr(life.stable, field, None)
        return str(value) if isinstance(value, int) else format_number(value)

    rows = [
        (name, f"{'> ' * (life.status == 'runout')}{life.cycles or MISSING}", interval(life), life.status)
        for name, life in lives.items()
    ]
    click.echo()
    print_table(("Criterion", "Cycles", "95 % interval", "Status"), rows, "Lives")
    stable = {name: life for name, life in lives.items() if life.stable}
    click.echo()
    print_table(
        ("", *stable),
        [(label, *(cell(life, field) for life in stable.values())) for field, label in _STABLE_ROWS.items()],
        title,
    )


def _print_curve(curve: "CyclicCurve") -> None:
    from strainfit.core.numbers import format_number

    rows = [(str(p.cycle), format_number(p.strain_amplitude), format_number(p.stress_amplitude)) for p in curve.points]
    click.echo()
    title = f"Cyclic curve: K' = {format_number(curve.K)} MPa, n' = {format_number(curve.n, 3)}"
    print_table(("Cycle", "Strain amplitude", "Stress amplitude (MPa)"), rows, title)
