"""A notch: Janković's Figs. 2 and 1b, and the rules side by side."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.notch.answer import NotchLife
from strainfit.assessment.notch.solve import notch
from strainfit.cards.model import Card
from strainfit.laws.notch_rules import RULES
from strainfit.report.figures.assessment.axes import LIFE, draw_over_life
from strainfit.report.figures.style import GREY, INK, LIGHT, legend_below, new_figure, series, styled

_NOMINAL = "Nominal stress amplitude S (MPa)"
# Red is kept for flagged fits.
_LOOKS = {name: series(place + (place >= 5)) for place, name in enumerate(RULES)}


@styled
def notch_figure(card: Card, answer: NotchLife) -> Figure:
    figure, (root, factors, lives, comparison) = new_figure(2, 2, height=6.0)
    _draw_root(root, card, answer)
    curve = cyclic_curve_of(card, answer.cyclic_curve)
    top = max(1.15 * answer.nominal_stress, float(curve.K * 0.001**curve.n))
    nominal = np.linspace(top / 200, top, 200)
    for place, outcome in enumerate(answer.rules):
        look, width = _LOOKS[outcome.rule], 1.8 if outcome.rule == answer.rule else 0.9
        colour = look["color"]
        sweep = notch(card, answer.kt, nominal, **answer.method(outcome.rule), intervals=False, impossible="mark")
        for values in (sweep.strain_concentration, sweep.stress_concentration):
            factors.plot(nominal, values, color=colour, linewidth=width)
        cycles = np.where(sweep.impossible, np.nan, sweep.cycles)
        draw_over_life(lives, card, cycles, nominal, color=colour, linewidth=width)
        label = RULES[outcome.rule].title
        root.plot(100 * outcome.strain_amplitude, outcome.stress_amplitude, linestyle="", label=label, zorder=4, **look)
        comparison.plot([outcome.low or np.nan, outcome.high or np.nan], [place, place], color=colour, linewidth=1)
        comparison.plot(outcome.cycles or np.nan, place, **look)
    factors.axhline(answer.kt, color=GREY, linewidth=0.8)
    factors.axvline(answer.nominal_stress, color=GREY, linewidth=0.8)
    factors.set(
        xlabel=_NOMINAL,
        ylabel="Factor",
        title="Factors Kε (upper) and Kσ (lower)",
        xlim=(0, top),
        ylim=(0, None),
    )
    lives.axhline(answer.nominal_stress, color=GREY, linewidth=0.8)
    rule_lives = [outcome.cycles for outcome in answer.rules if outcome.cycles] or [1e4]
    lives.set(ylabel=_NOMINAL, title="Life of the notched part", ylim=(0, top))
    lives.set_xlim(max(min(100, min(rule_lives) / 3), 0.5), max(1e7, 3 * max(rule_lives)))
    comparison.set_yticks(range(len(answer.rules)), [RULES[outcome.rule].title for outcome in answer.rules])
    comparison.set(xscale="log", xlabel=LIFE, title="Life by each rule", ylim=(len(answer.rules) - 0.5, -0.5))
    if not any(outcome.cycles for outcome in answer.rules):
        comparison.set_xlim(lives.get_xlim())  # an empty logarithmic axis has no limits of its own
    legend_below(figure, columns=4)
    return figure


def _draw_root(axes: Axes, card: Card, answer: NotchLife) -> None:
    curve = cyclic_curve_of(card, answer.cyclic_curve)
    modulus, elastic_stress = float(curve.modulus), answer.kt * answer.nominal_stress
    strain = np.linspace(0, 1.4 * max(outcome.strain_amplitude for outcome in answer.rules), 300)[1:]
    axes.plot(100 * strain, curve.stress(strain), color=INK, label="Cyclic curve")
    elastic_percent = 100 * elastic_stress / modulus
    axes.plot([0, elastic_percent], [0, elastic_stress], color=GREY, linewidth=0.9, label="Elastic line up to Kt·S")
    axes.plot(elastic_percent, elastic_stress, marker="o", color=GREY, markerfacecolor=LIGHT)
    limits = {"neuber": 0.0, "modified-neuber": answer.limit_stress or 0.0}
    for outcome in answer.rules:
        if outcome.rule in limits and (limit := limits[outcome.rule]) < elastic_stress:
            product = (outcome.stress_amplitude - limit) * (outcome.strain_amplitude - limit / modulus)
            beyond = strain[strain > limit / modulus]
            stress = limit + product / (beyond - limit / modulus)
            axes.plot(100 * beyond, stress, color=_LOOKS[outcome.rule]["color"], linewidth=1, linestyle="--")
    axes.set(xlim=(0, 100 * strain[-1]), ylim=(0, 1.15 * elastic_stress), title="Stress and strain at the notch root")
    axes.set(xlabel="Strain amplitude (%)", ylabel="Stress amplitude (MPa)")
