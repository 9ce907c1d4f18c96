"""strainfit life"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strainfit.cli import assessing
from strainfit.cli.console import POSITIVE, Number, json_option, print_answer
from strainfit.model.settings.assessment import LIFE_LOADS, LifeCase

if TYPE_CHECKING:
    from strainfit.cards.model import Card


@click.command()
@assessing.card_argument
@click.option(
    "--strain-amplitude",
    type=POSITIVE,
    metavar="X",
    help="Total strain amplitude in the first principal direction, in mm/mm.",
)
@click.option(
    "--shear-strain-amplitude",
    type=POSITIVE,
    metavar="X",
    help="Amplitude of the engineering shear strain γ in pure shear, in mm/mm.",
)
@click.option(
    "--stress-amplitude",
    type=POSITIVE,
    metavar="S",
    help="Stress amplitude in the first principal direction, in MPa. The life then follows from Basquin's equation.",
)
@click.option("--cycles", type=POSITIVE, metavar="N", help="Find the amplitude that gives this life, in cycles.")
@click.option(
    "--biaxiality",
    type=Number(),
    default=0.0,
    metavar="L",
    help="Ratio σ2/σ1 of the principal stresses, from -1 (pure shear) to 1 (equibiaxial). The default is 0.",
)
@click.option(
    "--mean-stress",
    type=Number(),
    default=0.0,
    metavar="S",
    help="Local mean stress in MPa, tension positive. The default is 0.",
)
@assessing.stress_ratio_option
@assessing.mean_stress_options
@click.option("--curves", is_flag=True, help="Also print this stress state's constants and stress-life curves.")
@assessing.cyclic_curve_option
@assessing.curve_option
@assessing.poisson_option
@assessing.figure_option
@json_option
@assessing.pass_card
def command(card: "Card", curves: bool, figure: Path | None, as_json: bool, **load: Any) -> None:
    """Find the life at a strain or stress amplitude, or the amplitude for a life.

    CARD is a material card, as a JSON or YAML file. Give one of --strain-amplitude, --shear-strain-amplitude,
    --stress-amplitude and --cycles.

    \b
    Examples:
      strainfit life docs/examples/aisi4340.yaml --strain-amplitude 0.004 --mean-stress 150
      strainfit life docs/examples/aisi4340.yaml --cycles 10000 --stress-ratio 0
      strainfit life docs/examples/aisi4340.yaml --shear-strain-amplitude 0.01
    """
    from strainfit.assessment.life.answer import assess_life
    from strainfit.report.sections.assessment.life import curve_tables, life_facts

    if sum(load[name] is not None for name in LIFE_LOADS) != 1:
        raise click.UsageError(
            "Give either --strain-amplitude, --shear-strain-amplitude, --stress-amplitude or --cycles."
        )
    if load["shear_strain_amplitude"] and (
        load["biaxiality"] or load["mean_stress"] or load["stress_ratio"] is not None
    ):
        raise click.UsageError("Pure shear takes neither --biaxiality nor a mean stress. Use `strainfit multiaxial`.")
    answer = assess_life(card, LifeCase.model_construct(**load))
    if figure:
        from strainfit.report.figures.assessment.life import life_figure

        assessing.write_figure(figure, life_figure(card, answer))
    print_answer(answer, [life_facts(answer), *(curve_tables(answer) if curves else [])], as_json)
