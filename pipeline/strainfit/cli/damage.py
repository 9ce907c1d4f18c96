"""strainfit damage"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strainfit.cli import assessing
from strainfit.cli.console import FILE, Number, json_option, print_answer
from strainfit.cli.notch import rule_options
from strainfit.model.settings.assessment import DamageCase

if TYPE_CHECKING:
    from strainfit.cards.model import Card


@click.command()
@assessing.card_argument
@click.argument("history", type=FILE)
@click.option(
    "--scale", type=Number(), default=1.0, metavar="X", help="Multiply the history by this factor. The default is 1."
)
@click.option(
    "--kt",
    type=Number(),
    metavar="K",
    help="Elastic stress concentration factor, 1 or more. With it, the history is one of nominal stress.",
)
@assessing.mean_stress_options
@rule_options
@click.option(
    "--column",
    metavar="HEADING",
    help="Read the history from the column with this heading, or at this position. By default it is found by name.",
)
@click.option("--sheet", metavar="NAME", help="Read this sheet of a workbook. The default is the largest sheet.")
@assessing.cyclic_curve_option
@assessing.curve_option
@assessing.figure_option
@json_option
@assessing.pass_card
def command(card: "Card", history: Path, figure: Path | None, as_json: bool, **options: Any) -> None:
    """Find the damage of a load history that repeats, and the number of blocks to crack initiation.

    CARD is a material card, as a JSON or YAML file. HISTORY has one row per point of a block. It has a column strain,
    in mm/mm, or a column nominal_stress, in MPa, together with --kt. A heading can give another unit.

    \b
    Examples:
      strainfit damage docs/examples/aisi4340.yaml docs/examples/simulated_history.csv --kt 3
      strainfit damage docs/examples/aisi4340.yaml docs/examples/simulated_history.csv --kt 2 --scale 1.2
    """
    from strainfit.assessment.damage.answer import assess_damage
    from strainfit.report.sections.assessment.damage import damage_facts, loops_table

    answer = assess_damage(card, DamageCase.model_construct(history=str(history), **options))
    if figure:
        from strainfit.report.figures.assessment.damage import damage_figure

        assessing.write_figure(figure, damage_figure(card, answer))
    print_answer(answer, [damage_facts(answer), loops_table(answer)], as_json)
