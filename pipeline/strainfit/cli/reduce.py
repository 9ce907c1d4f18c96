"""`strainfit reduce`: one specimen's lives and stable loops."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strainfit.cli.console import PATH, POSITIVE, SHOW_DEFAULTS, json_option, output_option, print_answer
from strainfit.cli.options import measures_option, modulus_option, reading_options
from strainfit.core.errors import InputError
from strainfit.core.physical_limits import MAX_UNLABELLED_STRAIN
from strainfit.model.settings.reduction import ReductionSettings

if TYPE_CHECKING:
    from strainfit.io.settings import ReadingSettings

_DEFAULTS = ReductionSettings()
_MAX_LIFE = 10**13  # cycles: the largest count that a record may hold, and 16 years of testing at 20 kHz
_PROGRESS_DELAY = 1.0  # seconds. Reading that is quicker than this shows no progress line.


def _check_amplitude(_context: click.Context, _option: click.Parameter, amplitude: float | None) -> float | None:
    if amplitude is not None and amplitude > MAX_UNLABELLED_STRAIN:
        raise click.BadParameter(
            f"{amplitude:g} would be {100 * amplitude:g} %. Give the strain amplitude in mm/mm: {amplitude:g} % is "
            f"{amplitude / 100:g}."
        )
    return amplitude


@click.command(context_settings=SHOW_DEFAULTS)
@click.argument("files", nargs=-1, required=True, type=PATH)
@modulus_option
@click.option(
    "--strain-amplitude",
    type=POSITIVE,
    callback=_check_amplitude,
    help="Strain amplitude in mm/mm (half the strain range), for files that contain no strain.",
)
@click.option(
    "--criterion",
    "criteria",
    multiple=True,
    default=_DEFAULTS.criteria,
    metavar="NAME",
    help="Failure criterion: onset, fracture, asymmetry_X, load_drop_X, modulus_drop_X or strain_rise_X, where X is "
    "in per cent. Repeat the option for several criteria.",
)
@click.option(
    "--life",
    type=click.IntRange(min=1, max=_MAX_LIFE),
    metavar="CYCLES",
    help="Use this life, in cycles, for every criterion. By default each life is detected.",
)
@click.option(
    "--control",
    type=click.Choice(["strain", "load"]),
    help="Control mode of the test. By default it is detected from the record.",
)
@click.option(
    "--plastic-strain",
    type=click.Choice(["difference", "loop_width"]),
    default=_DEFAULTS.plastic_strain,
    help="Take the plastic strain amplitude as total minus elastic amplitude, or as half the hysteresis loop's width.",
)
@measures_option
@output_option("--cycles-out", kind="table of cycles", help="Also write this CSV file, with one row per cycle.")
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
    """Find one specimen's life by each failure criterion, and its stable hysteresis loop at half of each life.

    FILES are the machine files of one fatigue test. They contain either every sample, or the peaks of each cycle. A
    peak log can come with some complete loops.

    \b
    Example:
      strainfit reduce raw_data/S03_peaks.csv raw_data/S03_loops.csv
    """
    from strainfit.cli.reduce_text import reduction_parts
    from strainfit.reduction.criteria.registry import criterion
    from strainfit.workflow.specimen import reduce_files, write_cycles

    choices["criteria"] = tuple(dict.fromkeys(criterion(name).name for name in choices["criteria"]))
    settings = ReductionSettings(**choices)
    with _progress() as progress:
        reduced = reduce_files(files, reading, settings, modulus, strain_amplitude, life, progress, keep_history=False)
    if cycles_out:
        try:
            write_cycles(reduced.table, cycles_out)
        except OSError as error:
            cause = f"The file cannot be written: {error.strerror}."
            raise InputError(cause, "Give --cycles-out another path.", cycles_out) from None
    print_answer(reduced.summary, reduction_parts(reduced.summary), as_json)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None] | None]:
    """Show the progress of slow reading on a terminal, and erase it afterwards."""
    started, shown = time.monotonic(), ""

    def show(done: int, total: int) -> None:
        nonlocal shown
        if time.monotonic() - started > _PROGRESS_DELAY:
            shown = f"Reading: {done / max(total, 1):4.0%} of {total / 1e6:.0f} MB"
            click.echo(f"\r{shown}", err=True, nl=False)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if shown:
            click.echo(f"\r{' ' * len(shown)}\r", err=True, nl=False)
