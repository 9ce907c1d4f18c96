"""Thin loops and solid bars: Troshchenko's (1996) Figs. 1 to 7."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.assessment.constants import has_cyclic_curve, poisson_of
from strainfit.assessment.inelasticity import octahedral
from strainfit.assessment.inelasticity.endurance import Endurance
from strainfit.assessment.inelasticity.gradient import Gradient, strengths
from strainfit.assessment.inelasticity.limit import ElasticLimit, true_curve, true_law
from strainfit.assessment.inelasticity.record import RecordLoop
from strainfit.assessment.inelasticity.sections import Bilinear, nominal_stress
from strainfit.assessment.inelasticity.true_stress import TrueCurve
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.report.figures.assessment.axes import LIFE, draw_over_life, lives_around
from strainfit.report.figures.assessment.multiaxial import loading_look
from strainfit.report.figures.marks import draw_tests
from strainfit.report.figures.style import BLUE, GREY, INK, LIGHT, ORANGE, legend_below, new_figure, styled

_STRESS = "Stress amplitude (MPa)"
_WIDTH = "Inelastic strain per cycle (10⁻⁶)"
_MICRO = 1e6


def _column(rows: Sequence[object], name: str) -> FloatArray:
    """One field of the rows, with NaN for None."""
    return floats([getattr(row, name) for row in rows])


def _draw_lives(axes: Axes, tests: Sequence[Any], name: str, scale: float = 1.0, **look: Any) -> None:
    """One field of the tests against their lives."""
    draw_tests(axes, _column(tests, "cycles"), scale * _column(tests, name), [test.runout for test in tests], **look)


@styled
def record_figure(answer: RecordLoop) -> Figure:
    figure, (loop, history) = new_figure(2, height=3.2)
    around = [*range(len(answer.loop.strain)), 0]
    strain, stress = _MICRO * floats(answer.loop.strain)[around], floats(answer.loop.stress)[around]
    loop.plot(strain, stress, color=BLUE, marker="o", markersize=3, linewidth=1, label="Averaged loop")
    half = _MICRO * (answer.inelastic_strain.value or 0) / 2
    loop.plot([-half, half], [answer.mean_stress] * 2, color=ORANGE, marker="|", label="Width")
    loop.set(xlabel="Strain relative to the centre line (10⁻⁶)", ylabel="Stress (MPa)")
    middles = (_column(answer.history, "first_cycle") + _column(answer.history, "last_cycle")) / 2
    widths = [window.inelastic_strain for window in answer.history]
    low, value, high = (_MICRO * _column(widths, name) for name in ("low", "value", "high"))
    history.axvspan(answer.first_cycle, answer.last_cycle, color=LIGHT, alpha=0.6, zorder=0, label="Cycles averaged")
    history.vlines(middles, low, high, color=BLUE, linewidth=0.8)
    history.plot(middles, value, "o", color=BLUE, markersize=3)
    history.plot([answer.first_cycle, answer.last_cycle], [2 * half] * 2, color=ORANGE)
    history.axhline(0, color=GREY, linewidth=0.8)
    history.set(xlabel="Cycle", ylabel=_WIDTH)
    legend_below(figure)
    return figure


@styled
def limit_figure(card: Card, answer: ElasticLimit) -> Figure:
    figure, (start, widths) = new_figure(2, height=3.2)
    curve, limit = true_curve(card, answer.shear), answer.elastic_limit.value or 0.0
    stress = np.linspace(0, float(curve.stress(1.8 * answer.strain_amplitude)), 120)
    start.plot(100 * stress / curve.modulus, stress, color=GREY, linewidth=0.9, label="Elastic line")
    start.plot(100 * curve.strain(stress), stress, color=BLUE, label="Cyclic curve")
    start.plot(100 * answer.strain_amplitude, limit, "o", color=INK, label="Cyclic elastic limit")
    start.set(xlabel="Strain amplitude (%)", ylabel=_STRESS, xlim=(0, None), ylim=(0, None))
    stress = np.linspace(limit * 0.1**curve.n, stress[-1], 60)
    widths.plot(2 * _MICRO * curve.plastic_strain(stress), stress, color=BLUE)
    widths.plot(_MICRO * answer.inelastic_strain, limit, "o", color=INK)
    widths.set(xscale="log", xlabel=_WIDTH, ylabel=_STRESS)
    legend_below(figure)
    return figure


@styled
def endurance_figure(answer: Endurance) -> Figure:
    figure, panels = new_figure(2, height=3.3, sharex=True)
    cycles = _column(answer.tests, "cycles")
    span = np.geomspace(cycles.min() / 2, cycles.max() * 2, 30)
    measures = (("stress_amplitude", _STRESS, 1.0), ("inelastic_strain", _WIDTH, _MICRO))
    for axes, (name, label, scale) in zip(panels, measures, strict=True):
        line = answer.lines[name]
        _draw_lives(axes, answer.tests, name, scale, color=BLUE, label="Tests")
        if line.coefficient.value and line.exponent.value:
            axes.plot(span, scale * line.coefficient.value * span**line.exponent.value, color=INK, label="Fitted line")
        axes.set(xscale="log", yscale="log", xlabel=LIFE, ylabel=label)
        axes.set_title(f"Standard deviation of log N: {line.scatter:.2f}")
    legend_below(figure)
    return figure


def _draw_bar_curves(axes: Axes, strain: FloatArray, true: FloatArray, nominal: FloatArray, names: list[str]) -> None:
    axes.plot(100 * strain, true, color=BLUE, label=names[0])
    axes.plot(100 * strain, nominal, color=ORANGE, linestyle="--", label=names[1])
    axes.set(xlabel="Surface strain amplitude (%)", ylabel=_STRESS, xlim=(0, None), ylim=(0, None))


@styled
def true_curve_figure(answer: TrueCurve) -> Figure:
    has_lives = any(point.cycles for point in answer.points)
    figure, panels = new_figure(1 + has_lives, height=3.3)
    curve = Bilinear(answer.modulus, answer.hardening_modulus, answer.proportional_strain)
    strains, nominal = _column(answer.points, "strain_amplitude"), _column(answer.points, "nominal_stress")
    strain = np.sort([*np.linspace(0, 1.15 * strains.max(), 100), answer.proportional_strain])
    names = ["True stress", "Nominal stress"]
    _draw_bar_curves(panels[0], strain, curve.stress(strain), nominal_stress(curve, strain, answer.section), names)
    draw_tests(panels[0], 100 * strains, nominal, [False] * len(strains), color=ORANGE, label="Tests")
    if has_lives:
        _draw_lives(panels[1], answer.points, "nominal_stress", color=ORANGE)
        _draw_lives(panels[1], answer.points, "true_stress", color=BLUE, marker="s", label="Tests, in true stress")
        panels[1].set(xscale="log", xlabel=LIFE, ylabel=_STRESS)
    legend_below(figure, columns=4)
    return figure


@styled
def gradient_figure(card: Card, answer: Gradient) -> Figure:
    figure, (curves, lives) = new_figure(2, height=3.3)
    cycles = lives_around(card, *_column(answer.tests, "cycles"), usual=(1e4, 1e7))
    true, nominal = strengths(card, cycles, answer.section)
    shear = answer.section == "torsion"
    curve, strain = true_curve(card, shear), np.linspace(0, float(true_law(card, shear).strain(cycles[0])), 80)
    names = ["Without a gradient", "Predicted nominal stress"]
    _draw_bar_curves(curves, strain, curve.stress(strain), nominal_stress(curve, strain, answer.section), names)
    draw_over_life(lives, card, cycles, true, color=BLUE)
    draw_over_life(lives, card, cycles, nominal, color=ORANGE, linestyle="--")
    if answer.tests:
        _draw_lives(lives, answer.tests, "nominal_stress", color=INK, label="Tests of the bar")
    lives.set_ylabel(_STRESS)
    legend_below(figure, columns=4)
    return figure


@styled
def octahedral_figure(card: Card, answer: octahedral.OctahedralTests | octahedral.OctahedralLife) -> Figure:
    figure, (curves, lives) = new_figure(2, height=3.3)
    tests = answer.tests if isinstance(answer, octahedral.OctahedralTests) else []
    for loading in dict.fromkeys(test.loading for test in tests):
        chosen = [test for test in tests if test.loading == loading]
        stress, look = _column(chosen, "octahedral_stress"), loading_look(loading)
        draw_tests(curves, 100 * _column(chosen, "octahedral_strain"), stress, [False] * len(chosen), **look)
        _draw_lives(lives, chosen, "octahedral_stress", **look)
    marked = [test.cycles for test in tests]
    if isinstance(answer, octahedral.OctahedralLife):
        marked = [answer.cycles or 1e7]
        curves.plot(100 * answer.octahedral_strain, answer.octahedral_stress, "o", color=INK, label="This load")
        lives.plot(marked, answer.octahedral_stress, "o", color=INK)
    if has_cyclic_curve(card) and None not in (card.sigma_f, card.b, card.epsilon_f, card.c):
        _draw_octahedral_curves(curves, lives, card, np.geomspace(max(min(marked) / 3, 0.5), max(marked) * 3, 80))
    label = "Octahedral shear stress amplitude (MPa)"
    curves.set(xlabel="Octahedral shear strain amplitude (%)", ylabel=label, xlim=(0, None), ylim=(0, None))
    lives.set(xscale="log", xlabel=LIFE, ylabel=label)
    legend_below(figure, columns=4)
    return figure


def _draw_octahedral_curves(curves: Axes, lives: Axes, card: Card, cycles: FloatArray) -> None:
    curve, strain_at_life = card.cyclic_curve(), card.strain_life().strain(cycles)
    strain = np.linspace(0, strain_at_life[0], 80)
    stress = curve.stress(strain)
    ratio = octahedral.secant_poisson(stress, strain, float(curve.modulus), poisson_of(card))
    look: dict[str, Any] = {"color": GREY, "linewidth": 1.2, "label": "From the axial constants"}
    curves.plot(100 * octahedral.octahedral_strain(strain, 0, ratio), octahedral.octahedral_stress(stress, 0), **look)
    draw_over_life(lives, card, cycles, octahedral.octahedral_stress(curve.stress(strain_at_life), 0), **look)
