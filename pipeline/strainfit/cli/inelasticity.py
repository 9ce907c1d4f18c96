"""strainfit inelasticity"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli import assessing
from strainfit.cli.card import curve_option
from strainfit.cli.console import POSITIVE, Number, json_option
from strainfit.cli.options import modulus_option, reading_options

if TYPE_CHECKING:
    from strainfit.campaign.settings.assessment import SolidSection
    from strainfit.campaign.settings.reading import ReadingSettings
    from strainfit.cards.model import Curve

STRAIN = Number(0, 1, min_open=True, max_open=True)

card_option = click.option("--card", "card_path", type=assessing.FILE, metavar="CARD", help="A material card.")
required_card = click.option(
    "--card", "card_path", type=assessing.FILE, metavar="CARD", required=True, help="A material card."
)
section_option = click.option(
    "--section",
    type=click.Choice(["rectangle", "round", "torsion"]),
    required=True,
    help="A rectangular or a round bar in bending, or a solid round bar in torsion.",
)
width_option = click.option(
    "--inelastic-strain",
    type=STRAIN,
    default=2e-5,
    metavar="X",
    help="The loop's width at the cyclic elastic limit, in mm/mm (default 2e-5).",
)
shape_option = click.option(
    "--shape-factor", type=Number(0, 2, min_open=True), default=1.33, metavar="K", help="Of the loop (default 1.33)."
)
shear_option = click.option("--shear", is_flag=True, help="A thin tube in torsion: τ, γ and G for σ, ε and E.")
GRIPS = "β1: the elastic stretch of grips and shoulders over that of the gauge length."


@click.group()
def command() -> None:
    """Evaluate inelastic strain in high-cycle fatigue, after Troshchenko (1996).

    The inelastic strain a cycle is the width of the loop. In torsion, --modulus is the shear modulus G.
    """


def _modulus(given: float | None, card_path: Path | None, shear: bool = False) -> float:
    from strainfit.assessment.constants import shear_modulus_of

    if given is not None:
        return given
    if card_path is None:
        raise click.UsageError("Give --modulus or --card.")
    with assessing.opened_card(card_path) as card:
        return shear_modulus_of(card) if shear else card.require("modulus", purpose="the inelastic strain")[0]


@command.command(short_help="Measure a thin loop by averaging a record's cycles.")
@click.argument("files", nargs=-1, required=True, type=assessing.FILE)
@click.option("--first-cycle", type=click.IntRange(min=0), help="Average from here (default: the stable stage).")
@click.option("--last-cycle", type=click.IntRange(min=1), help="Average up to here.")
@click.option("--grip-factor", type=Number(min=0), metavar="B1", help=f"For a signal that includes the grips. {GRIPS}")
@modulus_option
@card_option
@reading_options
@assessing.figure_option
@json_option
def record(
    files: tuple[Path, ...],
    first_cycle: int | None,
    last_cycle: int | None,
    grip_factor: float | None,
    modulus: float | None,
    card_path: Path | None,
    reading: "ReadingSettings",
    figure: Path | None,
    as_json: bool,
) -> None:
    """Measure the width, energy and shape of a loop that is thinner than the noise, from one specimen's record."""
    from strainfit.assessment.inelasticity.record import Averaging, assess_record
    from strainfit.report.sections.assessment.inelasticity import record_parts

    stiffness = _modulus(modulus, card_path) if modulus or card_path or grip_factor is not None else None
    answer = assess_record(files, reading, Averaging(first_cycle, last_cycle, grip_factor, stiffness))
    if figure:
        from strainfit.report.figures.assessment.inelasticity import record_figure

        assessing.write_figure(figure, record_figure(answer))
    assessing.show(answer, record_parts(answer), as_json)


@command.command(short_help="Turn a signal ratio into inelastic strain and energy.")
@click.option("--stress-amplitude", type=POSITIVE, required=True, metavar="S", help="In MPa.")
@click.option(
    "--signal-ratio", type=Number(), required=True, metavar="B", help="β: the loop's width over its amplitude."
)
@click.option("--grip-factor", type=Number(min=0), default=0.0, metavar="B1", help=f"{GRIPS} Default: 0.")
@modulus_option
@card_option
@shear_option
@shape_option
@json_option
def signal(
    stress_amplitude: float,
    signal_ratio: float,
    grip_factor: float,
    modulus: float | None,
    card_path: Path | None,
    shear: bool,
    shape_factor: float,
    as_json: bool,
) -> None:
    """Find the inelastic strain and energy a cycle from an uncalibrated elongation signal, allowing for the grips."""
    from strainfit.assessment.inelasticity.limit import assess_signal
    from strainfit.report.sections.assessment.inelasticity import signal_parts

    stiffness = _modulus(modulus, card_path, shear)
    answer = assess_signal(stress_amplitude, signal_ratio, stiffness, grip_factor, shape_factor)
    assessing.show(answer, signal_parts(answer), as_json)


@command.command(short_help="Find a card's cyclic elastic limit.")
@required_card
@width_option
@shear_option
@shape_option
@curve_option
@assessing.figure_option
@json_option
def limit(
    card_path: Path,
    inelastic_strain: float,
    shear: bool,
    shape_factor: float,
    curve: "Curve | None",
    figure: Path | None,
    as_json: bool,
) -> None:
    """Find the stress amplitude, the energy a cycle and the life at a stated inelastic strain."""
    from strainfit.assessment.inelasticity.limit import assess_limit
    from strainfit.report.sections.assessment.inelasticity import limit_parts

    with assessing.opened_card(card_path, curve) as card:
        answer = assess_limit(card, inelastic_strain, shape_factor, shear)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import limit_figure

        assessing.write_figure(figure, limit_figure(card, answer))
    assessing.show(answer, limit_parts(answer), as_json)


@command.command(short_help="Fit life against inelastic strain, and against stress.")
@click.argument("table", type=assessing.FILE)
@width_option
@shape_option
@assessing.figure_option
@json_option
def life(table: Path, inelastic_strain: float, shape_factor: float, figure: Path | None, as_json: bool) -> None:
    """Fit life against inelastic strain, stress and energy, and find the cyclic elastic limit of the tests.

    TABLE has one row a test: stress_amplitude, inelastic_strain, cycles.
    """
    from strainfit.assessment.inelasticity.endurance import assess_endurance
    from strainfit.assessment.tables import read_tests
    from strainfit.report.sections.assessment.inelasticity import endurance_parts

    answer = assess_endurance(read_tests(table), inelastic_strain, shape_factor)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import endurance_figure

        assessing.write_figure(figure, endurance_figure(answer))
    assessing.show(answer, endurance_parts(answer), as_json)


@command.command("true", short_help="Solve a solid bar's true curve from its nominal one.")
@click.argument("table", type=assessing.FILE)
@section_option
@modulus_option
@card_option
@width_option
@assessing.figure_option
@json_option
def true_curve(
    table: Path,
    section: "SolidSection",
    modulus: float | None,
    card_path: Path | None,
    inelastic_strain: float,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Solve the bilinear true curve of a bar's surface from tests in bending or solid torsion.

    TABLE has one row a test: nominal_stress, strain_amplitude at the surface and, if known, cycles.
    """
    from strainfit.assessment.inelasticity.true_stress import assess_true_curve
    from strainfit.assessment.tables import read_tests
    from strainfit.report.sections.assessment.inelasticity import true_curve_parts

    stiffness = _modulus(modulus, card_path, section == "torsion")
    answer = assess_true_curve(read_tests(table), stiffness, section, inelastic_strain)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import true_curve_figure

        assessing.write_figure(figure, true_curve_figure(answer))
    assessing.show(answer, true_curve_parts(answer), as_json)


@command.command(short_help="Predict a solid bar's nominal stress from the true curve.")
@section_option
@click.option("--strain-amplitude", type=STRAIN, metavar="X", help="At the surface, in mm/mm; γ in torsion.")
@click.option("--nominal-stress", type=POSITIVE, metavar="S", help="Instead: moment over section modulus, in MPa.")
@card_option
@modulus_option
@click.option("--hardening-modulus", type=Number(min=0), help="Of a bilinear true curve, in MPa.")
@click.option("--proportional-strain", type=STRAIN, help="Where its two lines meet, in mm/mm.")
@curve_option
@json_option
def nominal(
    section: "SolidSection",
    strain_amplitude: float | None,
    nominal_stress: float | None,
    card_path: Path | None,
    curve: "Curve | None",
    as_json: bool,
    **bilinear: float,
) -> None:
    """Relate nominal stress, true stress and surface strain, by a card's cyclic curve or by a bilinear one."""
    from strainfit.assessment.inelasticity.gradient import assess_bar
    from strainfit.assessment.inelasticity.sections import Bilinear
    from strainfit.report.sections.assessment.inelasticity import bar_parts

    if sum(value is not None for value in bilinear.values()) != (0 if card_path else 3):
        raise click.UsageError("Give either --card, or --modulus, --hardening-modulus and --proportional-strain.")
    if card_path:
        with assessing.opened_card(card_path, curve) as card:
            answer = assess_bar(card, section, strain_amplitude, nominal_stress)
    elif bilinear["hardening_modulus"] >= bilinear["modulus"]:
        raise click.UsageError("The hardening modulus must be below the modulus.")
    else:
        answer = assess_bar(Bilinear(**bilinear), section, strain_amplitude, nominal_stress)
    assessing.show(answer, bar_parts(answer), as_json)


@command.command(short_help="Find what a bar's tests leave for the stress gradient.")
@click.argument("table", type=assessing.FILE, required=False)
@required_card
@section_option
@assessing.poisson_option
@assessing.figure_option
@json_option
def gradient(
    table: Path | None,
    card_path: Path,
    section: "SolidSection",
    poisson: float | None,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Predict a solid bar's fatigue curve in nominal stress from the card, and compare the bar's tests with it.

    TABLE has one row a test: nominal_stress, cycles.
    """
    from strainfit.assessment.inelasticity.gradient import assess_gradient
    from strainfit.assessment.tables import read_tests
    from strainfit.report.sections.assessment.inelasticity import gradient_parts

    with assessing.opened_card(card_path, poisson=poisson) as card:
        answer = assess_gradient(card, section, read_tests(table) if table else None)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import gradient_figure

        assessing.write_figure(figure, gradient_figure(card, answer))
    assessing.show(answer, gradient_parts(answer), as_json)


@command.command(short_help="Put tension and torsion on one octahedral curve.")
@click.argument("table", type=assessing.FILE, required=False)
@required_card
@click.option("--stress-amplitude", type=Number(min=0), default=0.0, metavar="S", help="Axial, in MPa.")
@click.option("--shear-stress-amplitude", type=Number(min=0), default=0.0, metavar="T", help="In phase, in MPa.")
@curve_option
@assessing.poisson_option
@assessing.figure_option
@json_option
def octahedral(
    table: Path | None,
    card_path: Path,
    stress_amplitude: float,
    shear_stress_amplitude: float,
    curve: "Curve | None",
    poisson: float | None,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Give a thin tube's load in octahedral terms, with its life; or compare the axial and torsion tests of TABLE.

    TABLE has one row a test: stress_amplitude, shear_stress_amplitude, cycles and, if known, the strain amplitudes.
    """
    from strainfit.assessment.inelasticity.octahedral import OctahedralLife, assess_octahedral, compare_octahedral
    from strainfit.assessment.tables import read_tests
    from strainfit.report.sections.assessment.inelasticity import octahedral_parts, octahedral_tests_parts

    if bool(table) == bool(stress_amplitude or shear_stress_amplitude):
        raise click.UsageError("Give either TABLE, or --stress-amplitude and --shear-stress-amplitude.")
    with assessing.opened_card(card_path, curve, poisson) as card:
        answer = (
            compare_octahedral(card, read_tests(table))
            if table
            else assess_octahedral(card, stress_amplitude, shear_stress_amplitude)
        )
    if figure:
        from strainfit.report.figures.assessment.inelasticity import octahedral_figure

        assessing.write_figure(figure, octahedral_figure(card, answer))
    parts = octahedral_parts(answer) if isinstance(answer, OctahedralLife) else octahedral_tests_parts(answer)
    assessing.show(answer, parts, as_json)
