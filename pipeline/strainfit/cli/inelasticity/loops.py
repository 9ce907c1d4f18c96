"""The subcommands on thin loops: their width, their energy, and the life that goes with them."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strainfit.assessment.inelasticity.loops import SHAPE_FACTOR
from strainfit.cli import assessing
from strainfit.cli.console import FILE, POSITIVE, Number, json_option, print_answer
from strainfit.cli.inelasticity import options
from strainfit.cli.options import reading_options

if TYPE_CHECKING:
    from strainfit.cards.model import Card
    from strainfit.io.settings import ReadingSettings

shape_option = click.option(
    "--shape-factor",
    type=Number(0, 2, min_open=True),
    default=SHAPE_FACTOR,
    metavar="K",
    help=f"Shape factor K in the loop energy K·σa·Δεi, without a unit. The default is {SHAPE_FACTOR}.",
)
shear_option = click.option("--shear", is_flag=True, help="Evaluate a thin tube in torsion, with τ, γ and G.")
_GRIPS = "Ratio β1 of the elastic elongation of the grips and shoulders to that of the gauge length."


@click.command(short_help="Measure a thin loop by averaging a record's cycles.")
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.option(
    "--first-cycle",
    type=click.IntRange(min=0),
    help="First cycle to average. The default is the first of the record if --last-cycle is given. With neither "
    "option, the stable stage around the middle of the record is averaged.",
)
@click.option(
    "--last-cycle",
    type=click.IntRange(min=1),
    help="Last cycle to average. The default is the last of the record if --first-cycle is given.",
)
@click.option(
    "--grip-factor",
    type=Number(min=0),
    metavar="B1",
    help=f"{_GRIPS} Give it if the signal includes the grips. By default the signal is the strain itself.",
)
@options.modulus_option
@options.card_option
@reading_options
@assessing.figure_option
@json_option
def record(
    files: tuple[Path, ...],
    modulus: float | None,
    card_path: Path | None,
    reading: "ReadingSettings",
    figure: Path | None,
    as_json: bool,
    **averaging: Any,
) -> None:
    """Measure the width, energy and shape of a loop that is thinner than the noise, from one specimen's record.

    FILES are the machine files of that specimen.

    \b
    Example:
      strainfit inelasticity record docs/examples/simulated_thin_loops.csv.gz
    """
    from strainfit.assessment.inelasticity.record import Averaging, assess_record
    from strainfit.report.sections.assessment.inelasticity import record_parts

    if card_path or averaging["grip_factor"] is not None:
        modulus = options.modulus_from(modulus, card_path)
    answer = assess_record(files, reading, Averaging(**averaging, modulus=modulus))
    if figure:
        from strainfit.report.figures.assessment.inelasticity import record_figure

        assessing.write_figure(figure, record_figure(answer))
    print_answer(answer, record_parts(answer), as_json)


@click.command(short_help="Convert a signal ratio to inelastic strain and energy.")
@click.option("--stress-amplitude", type=POSITIVE, required=True, metavar="S", help="Stress amplitude in MPa.")
@click.option(
    "--signal-ratio",
    type=Number(),
    required=True,
    metavar="B",
    help="Ratio β of the loop's width to its amplitude in the elongation signal, from 0 to below 2.",
)
@click.option("--grip-factor", type=Number(min=0), default=0.0, metavar="B1", help=f"{_GRIPS} The default is 0.")
@options.modulus_option
@options.card_option
@shear_option
@shape_option
@assessing.poisson_option
@json_option
def signal(
    modulus: float | None, card_path: Path | None, shear: bool, poisson: float | None, as_json: bool, **loop: float
) -> None:
    """Find the inelastic strain and energy per cycle from an uncalibrated elongation signal, allowing for the grips.

    \b
    Example:
      strainfit inelasticity signal --stress-amplitude 250 --signal-ratio 0.02 --grip-factor 0.6 --modulus 207000
    """
    from strainfit.assessment.inelasticity.limit import assess_signal
    from strainfit.report.sections.assessment.inelasticity import signal_parts

    answer = assess_signal(**loop, modulus=options.modulus_from(modulus, card_path, shear, poisson))
    print_answer(answer, signal_parts(answer), as_json)


@click.command(short_help="Find a card's cyclic elastic limit.")
@options.required_card
@options.width_option
@shear_option
@shape_option
@assessing.curve_option
@assessing.figure_option
@assessing.poisson_option
@json_option
@assessing.pass_card
def limit(
    card: "Card", inelastic_strain: float, shear: bool, shape_factor: float, figure: Path | None, as_json: bool
) -> None:
    """Find the cyclic elastic limit, the energy per cycle and the life at a given inelastic strain.

    \b
    Example:
      strainfit inelasticity limit --card docs/examples/aisi4340.yaml --inelastic-strain 0.0002
    """
    from strainfit.assessment.inelasticity.limit import assess_limit
    from strainfit.report.sections.assessment.inelasticity import limit_parts

    answer = assess_limit(card, inelastic_strain, shape_factor, shear)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import limit_figure

        assessing.write_figure(figure, limit_figure(card, answer))
    print_answer(answer, limit_parts(answer), as_json)


@click.command(short_help="Fit life against inelastic strain, and against stress.")
@click.argument("table", type=FILE)
@options.width_option
@shape_option
@assessing.figure_option
@json_option
def life(table: Path, inelastic_strain: float, shape_factor: float, figure: Path | None, as_json: bool) -> None:
    """Fit life against inelastic strain, stress and energy, and find the cyclic elastic limit of the tests.

    TABLE has one row per test, with the columns stress_amplitude (MPa), inelastic_strain (mm/mm) and cycles.

    \b
    Example:
      strainfit inelasticity life docs/examples/simulated_high_cycle_tests.csv
    """
    from strainfit.assessment.inelasticity.endurance import assess_endurance
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import endurance_parts

    answer = assess_endurance(read_tests(table), inelastic_strain, shape_factor)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import endurance_figure

        assessing.write_figure(figure, endurance_figure(answer))
    print_answer(answer, endurance_parts(answer), as_json)
