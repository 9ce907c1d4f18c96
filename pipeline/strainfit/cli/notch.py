"""strainfit notch"""

from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from strainfit.cli import assessing
from strainfit.cli.console import POSITIVE, Number, json_option
from strainfit.model.settings.assessment import LifeFrom, NetSection, NotchCase, NotchRule

if TYPE_CHECKING:
    from strainfit.cards.model import Curve


@click.command()
@assessing.card_argument
@click.option("--kt", type=Number(), required=True, metavar="K", help="The elastic stress concentration factor.")
@click.option("--nominal-stress", type=POSITIVE, required=True, metavar="S", help="Net-section amplitude, in MPa.")
@click.option(
    "--rule", type=click.Choice(get_args(NotchRule), case_sensitive=False), default="neuber", help="Default: neuber."
)
@click.option("--limit-stress", type=Number(min=0), metavar="SL", help="σL of the modified Neuber rule, in MPa.")
@click.option(
    "--net-section",
    type=click.Choice(get_args(NetSection)),
    default="auto",
    help="Nominal strain by Hooke's law or from the cyclic curve. Auto (default) takes each rule as published, "
    "and lets Neuber's net section yield where it does.",
)
@click.option(
    "--life-from",
    type=click.Choice(get_args(LifeFrom)),
    default="total",
    help="The local strain that gives the life (default: total).",
)
@assessing.cyclic_curve_option
@assessing.curve_option
@assessing.figure_option
@json_option
def command(card_path: Path, curve: "Curve | None", figure: Path | None, as_json: bool, **load: Any) -> None:
    """Find the stress, strain and life at a notch under fully reversed load, and compare the rules."""
    from strainfit.assessment.notch.answer import assess_notch
    from strainfit.report.sections.assessment.notch import notch_facts, rules_table

    with assessing.opened_card(card_path, curve) as card:
        answer = assess_notch(card, NotchCase.model_construct(**load))
        if figure:
            from strainfit.report.figures.assessment.notch import notch_figure

            assessing.write_figure(figure, notch_figure(card, answer))
    assessing.show(answer, [notch_facts(answer), rules_table(answer)], as_json)
