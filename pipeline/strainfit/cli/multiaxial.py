"""strainfit multiaxial"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from strainfit.cli import assessing
from strainfit.cli.console import FILE, POSITIVE, Number, json_option, print_answer
from strainfit.model.settings.assessment import MEAN_STRESS_WEIGHT

if TYPE_CHECKING:
    from strainfit.cards.model import Card


@click.command()
@assessing.card_argument
@click.argument("path", type=FILE)
@click.option("--tests", is_flag=True, help="Read PATH as a table of tests, even if no heading names an amplitude.")
@click.option(
    "--torsion-tests",
    type=FILE,
    metavar="TABLE",
    help="Fit the torsional constants to the torsion tests in this table. By default they are taken from the card, "
    "or estimated from its axial constants.",
)
@click.option(
    "--stress-amplitude",
    type=POSITIVE,
    metavar="S",
    help="Axial stress amplitude in MPa, in phase with the strain. It is needed only if the path has no stress column.",
)
@click.option(
    "--alpha",
    type=Number(min=0),
    default=MEAN_STRESS_WEIGHT,
    help=f"Weight α of the mean hydrostatic stress, without a unit. The default is {MEAN_STRESS_WEIGHT:g}.",
)
@assessing.curve_option
@assessing.poisson_option
@assessing.figure_option
@json_option
@assessing.pass_card
def command(
    card: "Card",
    path: Path,
    tests: bool,
    torsion_tests: Path | None,
    stress_amplitude: float | None,
    alpha: float,
    figure: Path | None,
    as_json: bool,
) -> None:
    """Find the life on an axial-torsional strain path, or for each row of a table of tests.

    CARD is a material card, as a JSON or YAML file. PATH is a strain path or a table of tests. A path has one row per
    point of one cycle, with the columns strain, shear_strain, stress and shear_stress. A table of tests has one row per
    test, with the columns strain_amplitude, shear_strain_amplitude, stress_amplitude, phase and cycles. Strains are in
    mm/mm, stresses in MPa and the phase in degrees, unless a heading gives another unit.

    \b
    Examples:
      strainfit multiaxial docs/examples/type304.yaml docs/examples/rectangle.csv
      strainfit multiaxial docs/examples/aisi4340.yaml docs/examples/simulated_tube_tests.csv
    """
    from strainfit.assessment.multiaxial.answer import assess_path, predict_tests
    from strainfit.assessment.multiaxial.torsion import fit_torsion
    from strainfit.io.tables.loads import holds_tests, read_path, read_tests
    from strainfit.io.tables.table import as_table
    from strainfit.report.sections.assessment.multiaxial import path_facts, predictions_table, score_facts

    table = as_table(path)
    torsion = fit_torsion(card, read_tests(torsion_tests)) if torsion_tests else None
    if tests or holds_tests(table):
        if stress_amplitude is not None:
            raise click.UsageError("--stress-amplitude is only for a path. Add a column `stress_amplitude` instead.")
        scored = predict_tests(card, read_tests(table), alpha, torsion)
        if figure:
            from strainfit.report.figures.assessment.multiaxial import predictions_figure

            assessing.write_figure(figure, predictions_figure(scored))
        print_answer(scored, [predictions_table(scored), score_facts(scored)], as_json)
    else:
        answer = assess_path(card, read_path(table, stress_amplitude), alpha, torsion)
        if figure:
            from strainfit.report.figures.assessment.multiaxial import path_figure

            assessing.write_figure(figure, path_figure(card, answer))
        print_answer(answer, [path_facts(answer)], as_json)
