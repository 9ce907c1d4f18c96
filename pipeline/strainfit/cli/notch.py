"""strainfit notch"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from strainfit.cli import assessing
from strainfit.cli.console import POSITIVE, Number, json_option, print_answer
from strainfit.laws.notch_rules import RULES, rule_parameters
from strainfit.model.settings.assessment import LifeFrom, NetSection, NotchCase

if TYPE_CHECKING:
    from strainfit.cards.model import Card


def rule_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --rule, an option for each parameter of the notch rules, and --net-section."""
    command = click.option(
        "--net-section",
        type=click.Choice(get_args(NetSection)),
        default="auto",
        help="Whether the nominal strain follows Hooke's law (elastic) or the cyclic curve (yielding). The default, "
        "auto, uses each rule as published, and changes Neuber's rule to yielding where the net section yields.",
    )(command)
    for parameter in reversed(rule_parameters().values()):
        rules = " and ".join(name for name, rule in RULES.items() if parameter in rule.parameters)
        text = f"The {parameter.title}{parameter.in_unit}. {parameter.help} It has no default, and {rules} needs it."
        number = Number(parameter.minimum, parameter.maximum)
        command = click.option(parameter.flag, parameter.name, type=number, help=text)(command)
    return click.option(
        "--rule",
        type=click.Choice(list(RULES), case_sensitive=False),
        default="neuber",
        help="Notch rule that gives the local stress and strain. The default is neuber."
        + "".join(f" The rule {name} needs Kt = {rule.only_kt:g}." for name, rule in RULES.items() if rule.only_kt),
    )(command)


@click.command()
@assessing.card_argument
@click.option("--kt", type=Number(), required=True, metavar="K", help="Elastic stress concentration factor, 1 or more.")
@click.option(
    "--nominal-stress", type=POSITIVE, required=True, metavar="S", help="Net-section stress amplitude in MPa."
)
@click.option(
    "--nominal-mean-stress",
    type=Number(),
    default=0.0,
    metavar="S",
    help="Net-section mean stress in MPa, tension positive. The default is 0.",
)
@assessing.stress_ratio_option
@assessing.mean_stress_options
@rule_options
@click.option(
    "--life-from",
    type=click.Choice(get_args(LifeFrom)),
    default="total",
    help="Local strain from which the life is calculated. The default is the total strain.",
)
@assessing.cyclic_curve_option
@assessing.curve_option
@assessing.figure_option
@json_option
@assessing.pass_card
def command(card: "Card", figure: Path | None, as_json: bool, **load: Any) -> None:
    """Find the stress, strain and life at a notch at constant amplitude, and compare the notch rules.

    CARD is a material card, as a JSON or YAML file.

    \b
    Examples:
      strainfit notch docs/examples/aisi4340.yaml --kt 3 --nominal-stress 350
      strainfit notch docs/examples/aisi4340.yaml --kt 3 --nominal-stress 200 --stress-ratio 0.1
    """
    from strainfit.assessment.notch.answer import assess_notch
    from strainfit.report.sections.assessment.notch import notch_facts, rules_table

    answer = assess_notch(card, NotchCase.model_construct(**load))
    if figure:
        from strainfit.report.figures.assessment.notch import notch_figure

        assessing.write_figure(figure, notch_figure(card, answer))
    print_answer(answer, [notch_facts(answer), rules_table(answer)], as_json)
