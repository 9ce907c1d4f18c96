"""The subcommands on bars in bending and torsion, and on tubes."""

from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from strainfit.cli import assessing
from strainfit.cli.console import POSITIVE, Number, json_option
from strainfit.cli.inelasticity.options import STRAIN, card_option, modulus_from, required_card, width_option
from strainfit.cli.options import modulus_option
from strainfit.model.settings.assessment import SolidSection

if TYPE_CHECKING:
    from strainfit.cards.model import Curve

section_option = click.option(
    "--section",
    type=click.Choice(get_args(SolidSection)),
    required=True,
    help="A rectangular or a round bar in bending, or a solid round bar in torsion.",
)


@click.command("true", short_help="Solve a solid bar's true curve from its nominal one.")
@click.argument("table", type=assessing.FILE)
@section_option
@modulus_option
@card_option
@width_option
@assessing.figure_option
@assessing.poisson_option
@json_option
def true_curve(
    table: Path,
    section: SolidSection,
    modulus: float | None,
    card_path: Path | None,
    inelastic_strain: float,
    figure: Path | None,
    poisson: float | None,
    as_json: bool,
) -> None:
    """Solve the bilinear true curve of a bar's surface from tests in bending or solid torsion.

    TABLE has one row a test: nominal_stress, strain_amplitude at the surface and, if known, cycles.
    """
    from strainfit.assessment.inelasticity.true_stress import assess_true_curve
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import true_curve_parts

    stiffness = modulus_from(modulus, card_path, section == "torsion", poisson)
    answer = assess_true_curve(read_tests(table), stiffness, section, inelastic_strain)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import true_curve_figure

        assessing.write_figure(figure, true_curve_figure(answer))
    assessing.show(answer, true_curve_parts(answer), as_json)


@click.command(short_help="Predict a solid bar's nominal stress from the true curve.")
@section_option
@click.option("--strain-amplitude", type=STRAIN, metavar="X", help="At the surface, in mm/mm; γ in torsion.")
@click.option("--nominal-stress", type=POSITIVE, metavar="S", help="Instead: moment over section modulus, in MPa.")
@card_option
@modulus_option
@click.option("--hardening-modulus", type=Number(min=0), help="Of a bilinear true curve, in MPa.")
@click.option("--proportional-strain", type=STRAIN, help="Where its two lines meet, in mm/mm.")
@assessing.curve_option
@assessing.poisson_option
@json_option
def nominal(
    section: SolidSection,
    strain_amplitude: float | None,
    nominal_stress: float | None,
    card_path: Path | None,
    curve: "Curve | None",
    poisson: float | None,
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
        with assessing.opened_card(card_path, curve, poisson) as card:
            answer = assess_bar(card, section, strain_amplitude, nominal_stress)
    elif bilinear["hardening_modulus"] >= bilinear["modulus"]:
        raise click.UsageError("The hardening modulus must be below the modulus.")
    else:
        answer = assess_bar(Bilinear(**bilinear), section, strain_amplitude, nominal_stress)
    assessing.show(answer, bar_parts(answer), as_json)


@click.command(short_help="Find what a bar's tests leave for the stress gradient.")
@click.argument("table", type=assessing.FILE, required=False)
@required_card
@section_option
@assessing.poisson_option
@assessing.figure_option
@json_option
def gradient(
    table: Path | None,
    card_path: Path,
    section: SolidSection,
    poisson: float | None,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Predict a solid bar's fatigue curve in nominal stress from the card, and compare the bar's tests with it.

    TABLE has one row a test: nominal_stress, cycles.
    """
    from strainfit.assessment.inelasticity.gradient import assess_gradient
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import gradient_parts

    with assessing.opened_card(card_path, poisson=poisson) as card:
        answer = assess_gradient(card, section, read_tests(table) if table else None)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import gradient_figure

        assessing.write_figure(figure, gradient_figure(card, answer))
    assessing.show(answer, gradient_parts(answer), as_json)


@click.command(short_help="Put tension and torsion on one octahedral curve.")
@click.argument("table", type=assessing.FILE, required=False)
@required_card
@click.option("--stress-amplitude", type=Number(min=0), default=0.0, metavar="S", help="Axial, in MPa.")
@click.option("--shear-stress-amplitude", type=Number(min=0), default=0.0, metavar="T", help="In phase, in MPa.")
@assessing.curve_option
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
    from strainfit.io.tables.loads import read_tests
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
