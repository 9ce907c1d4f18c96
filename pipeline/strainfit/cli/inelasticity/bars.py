"""The subcommands on bars in bending and torsion, and on tubes."""

from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from strainfit.cli import assessing
from strainfit.cli.console import FILE, POSITIVE, Number, json_option, print_answer
from strainfit.cli.inelasticity import options
from strainfit.model.settings.assessment import SolidSection

if TYPE_CHECKING:
    from strainfit.cards.model import Card, Curve

section_option = click.option(
    "--section",
    type=click.Choice(get_args(SolidSection)),
    required=True,
    help="Type of bar: a rectangular or a round bar in bending, or a solid round bar in torsion.",
)


@click.command("true", short_help="Fit a solid bar's true curve to its nominal stresses.")
@click.argument("table", type=FILE)
@section_option
@options.modulus_option
@options.card_option
@options.width_option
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
    """Fit the bilinear true stress-strain curve of a bar's surface to tests in bending or solid torsion.

    TABLE has one row per test, with the columns nominal_stress (MPa), strain_amplitude (mm/mm, at the surface) and,
    if known, cycles.

    \b
    Example:
      strainfit inelasticity true docs/examples/simulated_bending_tests.csv --section rectangle --modulus 207000
    """
    from strainfit.assessment.inelasticity.true_stress import assess_true_curve
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import true_curve_parts

    modulus = options.modulus_from(modulus, card_path, section == "torsion", poisson)
    answer = assess_true_curve(read_tests(table), modulus, section, inelastic_strain)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import true_curve_figure

        assessing.write_figure(figure, true_curve_figure(answer))
    print_answer(answer, true_curve_parts(answer), as_json)


@click.command(short_help="Predict a solid bar's nominal stress from the true curve.")
@section_option
@click.option(
    "--strain-amplitude",
    type=options.STRAIN,
    metavar="X",
    help="Strain amplitude at the surface in mm/mm, or shear strain γ in torsion. Give this or --nominal-stress.",
)
@click.option(
    "--nominal-stress",
    type=POSITIVE,
    metavar="S",
    help="Nominal stress amplitude (moment divided by section modulus) in MPa. Give this or --strain-amplitude.",
)
@options.card_option
@options.modulus_option
@click.option(
    "--hardening-modulus",
    type=Number(min=0),
    help="Slope of a bilinear true curve beyond its proportional limit, in MPa. It is needed if there is no --card.",
)
@click.option(
    "--proportional-strain",
    type=options.STRAIN,
    help="Strain at the proportional limit of a bilinear true curve, in mm/mm. It is needed if there is no --card.",
)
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
    """Relate nominal stress, true stress and surface strain, by a card's cyclic curve or by a bilinear one.

    \b
    Example:
      strainfit inelasticity nominal --card docs/examples/aisi4340.yaml --section torsion --nominal-stress 450
    """
    from strainfit.assessment.inelasticity.gradient import assess_bar
    from strainfit.assessment.inelasticity.sections import Bilinear
    from strainfit.report.sections.assessment.inelasticity import bar_parts

    if sum(value is not None for value in bilinear.values()) != (0 if card_path else 3):
        raise click.UsageError("Give either --card, or --modulus, --hardening-modulus and --proportional-strain.")
    if card_path:
        with assessing.opened_card(card_path, curve, poisson) as card:
            answer = assess_bar(card, section, strain_amplitude, nominal_stress)
    elif bilinear["hardening_modulus"] >= bilinear["modulus"]:
        raise click.UsageError("The hardening modulus must be below the modulus. Give both in MPa.")
    else:
        answer = assess_bar(Bilinear(**bilinear), section, strain_amplitude, nominal_stress)
    print_answer(answer, bar_parts(answer), as_json)


@click.command(short_help="Find the effect of the stress gradient in a solid bar.")
@click.argument("table", type=FILE, required=False)
@options.required_card
@section_option
@assessing.poisson_option
@assessing.figure_option
@json_option
@assessing.pass_card
def gradient(table: Path | None, card: "Card", section: SolidSection, figure: Path | None, as_json: bool) -> None:
    """Predict a solid bar's fatigue curve in nominal stress from the card, and compare the bar's tests with it.

    TABLE has one row per test, with the columns nominal_stress (MPa) and cycles. Without it, only the prediction is
    printed.

    \b
    Example:
      strainfit inelasticity gradient --card docs/examples/aisi4340.yaml --section rectangle
    """
    from strainfit.assessment.inelasticity.gradient import assess_gradient
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import gradient_parts

    answer = assess_gradient(card, section, read_tests(table) if table else None)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import gradient_figure

        assessing.write_figure(figure, gradient_figure(card, answer))
    print_answer(answer, gradient_parts(answer), as_json)


@click.command(short_help="Compare tension and torsion in octahedral stress.")
@click.argument("table", type=FILE, required=False)
@options.required_card
@click.option(
    "--stress-amplitude",
    type=Number(min=0),
    default=0.0,
    metavar="S",
    help="Axial stress amplitude in MPa. The default is 0.",
)
@click.option(
    "--shear-stress-amplitude",
    type=Number(min=0),
    default=0.0,
    metavar="T",
    help="Shear stress amplitude in MPa, in phase with the axial stress. The default is 0.",
)
@assessing.curve_option
@assessing.poisson_option
@assessing.figure_option
@json_option
@assessing.pass_card
def octahedral(
    table: Path | None,
    card: "Card",
    stress_amplitude: float,
    shear_stress_amplitude: float,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Find the octahedral stress, strain and life of a thin tube, or compare the axial and torsion tests of TABLE.

    TABLE has one row per test, with the columns stress_amplitude and shear_stress_amplitude (MPa), cycles and, if
    known, strain_amplitude and shear_strain_amplitude (mm/mm).

    \b
    Examples:
      strainfit inelasticity octahedral docs/examples/simulated_tube_tests.csv --card docs/examples/aisi4340.yaml
      strainfit inelasticity octahedral --card docs/examples/aisi4340.yaml --shear-stress-amplitude 400
    """
    from strainfit.assessment.inelasticity.octahedral import OctahedralLife, assess_octahedral, compare_octahedral
    from strainfit.io.tables.loads import read_tests
    from strainfit.report.sections.assessment.inelasticity import octahedral_parts, octahedral_tests_parts

    if bool(table) == bool(stress_amplitude or shear_stress_amplitude):
        raise click.UsageError("Give either TABLE, or --stress-amplitude and --shear-stress-amplitude.")
    loads = stress_amplitude, shear_stress_amplitude
    answer = compare_octahedral(card, read_tests(table)) if table else assess_octahedral(card, *loads)
    if figure:
        from strainfit.report.figures.assessment.inelasticity import octahedral_figure

        assessing.write_figure(figure, octahedral_figure(card, answer))
    parts = octahedral_parts(answer) if isinstance(answer, OctahedralLife) else octahedral_tests_parts(answer)
    print_answer(answer, parts, as_json)
