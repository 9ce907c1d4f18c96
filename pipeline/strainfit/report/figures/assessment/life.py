"""The curves under biaxial stress, and the comparison of Durán et al. (2018): their Figs. 1 and 3 to 7."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.assessment.constants import has_cyclic_curve
from strainfit.assessment.life.answer import SmoothLife
from strainfit.assessment.life.method import curve_at, law_at
from strainfit.assessment.life.solve import life
from strainfit.assessment.life_curve import on_constants
from strainfit.assessment.mean_stress import Correction
from strainfit.calibration.compatibility.ratios import compatibility_ratios
from strainfit.cards.model import Card
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.report.figures.assessment.axes import THIS_LOAD, draw_over_life, lives_around
from strainfit.report.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, legend_below, new_figure, styled

_STRAINS = np.geomspace(1e-4, 1e-2, 80)
_STRAIN = "Strain amplitude ε1 (%)"


@styled
def life_figure(card: Card, answer: SmoothLife) -> Figure:
    if answer.strain_amplitude is None or not answer.constants:
        return _curve_figure(card, answer)
    correction = Correction.choose(card, answer.mean_stress_rule)
    ratios = {0.0: BLUE} | ({-1.0: ORANGE, 1.0: GREEN} if card.poisson or card.shear_modulus else {})
    ratios.setdefault(answer.biaxiality, PURPLE)
    compared = has_cyclic_curve(card)
    figure, panels = new_figure(3, 2, height=5.2) if compared else new_figure(1, height=3.4)
    cycles = lives_around(card, answer.cycles)
    for ratio, colour in sorted(ratios.items()):
        strains = 100 * law_at(card, ratio, correction).strain(on_constants(card, cycles))
        draw_over_life(panels[0], card, cycles, strains, color=colour, label=f"λ = {ratio:g}".replace("-", "−"))
        if compared:
            _draw_comparison(panels[2:], card, law_at(card, ratio, correction), curve_at(card, ratio), cycles, colour)
            curve = curve_at(card, ratio, answer.cyclic_curve)
            strains = np.linspace(0, 1.3 * answer.strain_amplitude, 80)
            panels[1].plot(100 * strains, curve.stress(strains), color=colour)
    if answer.cycles:
        panels[0].plot(answer.cycles, 100 * answer.strain_amplitude, **THIS_LOAD)
    panels[0].set(yscale="log", ylabel=_STRAIN, title="Strain-life curve")
    if compared:
        _draw_loop(panels[1], curve_at(card, answer.biaxiality, answer.cyclic_curve), answer.strain_amplitude)
        panels[2].plot([], [], color=GREY, linestyle="--", label="With compatible K' and n'")
        panels[2].set(ylabel="Stress amplitude σ1 (MPa)", title="Stress-life curve")
        if 1.0 in ratios:
            panels[2].text(0.97, 0.97, "λ = 0 and 1\ncoincide", transform=panels[2].transAxes, ha="right", va="top")
        titles = ("Elastic strain ratio Re", "Plastic strain ratio Rp", "Stress ratio Rσ")
        for axes, title in zip(panels[3:], titles, strict=True):
            axes.axhline(1, color=GREY, linewidth=0.8)
            axes.set(xscale="log", xlabel=_STRAIN, title=title)
    legend_below(figure, columns=4)
    return figure


def _curve_figure(card: Card, answer: SmoothLife) -> Figure:
    """For a card without all strain-life constants: its one curve."""
    figure, (axes,) = new_figure(1, height=3.4)
    curve = life(
        card, cycles=lives_around(card, answer.cycles), biaxiality=answer.biaxiality, intervals=False, impossible="mark"
    )
    if curve.strain_amplitude is not None and answer.strain_amplitude and answer.given != "stress":
        scale, amplitudes, own, label = 100, curve.strain_amplitude, answer.strain_amplitude, "Strain amplitude (%)"
    else:
        scale, amplitudes, own = 1, np.asarray(curve.stress_amplitude), answer.stress_amplitude or np.nan
        label = "Stress amplitude (MPa)"
    cycles = np.where(curve.impossible, np.nan, curve.cycles)
    draw_over_life(axes, card, cycles, scale * amplitudes, color=BLUE, label="Without mean stress")
    if answer.cycles:
        axes.plot(answer.cycles, scale * own, **THIS_LOAD)
    axes.set(yscale="log", ylabel=label, title="Life curve")
    legend_below(figure, columns=4)
    return figure


def _draw_comparison(
    panels: list[Axes], card: Card, law: StrainLife, curve: RambergOsgood, cycles: np.ndarray, colour: str
) -> None:
    draw_over_life(panels[0], card, cycles, curve.stress(law.strain(cycles)), color=colour, linewidth=1)
    panels[0].plot(cycles, law.stress_amplitude(cycles), color=colour, linestyle="--", linewidth=1)
    with np.errstate(all="ignore"):
        ratios = compatibility_ratios(law, curve, _STRAINS)
    for axes, values in zip(panels[1:], (ratios.elastic, ratios.plastic, ratios.stress), strict=True):
        axes.plot(100 * _STRAINS, values, color=colour)


def _draw_loop(axes: Axes, curve: RambergOsgood, amplitude: float) -> None:
    strain, stress = curve.masing_loop(amplitude)
    axes.plot(100 * strain, stress, color=INK, linewidth=0.9, label="Masing loop, about its mean")
    axes.plot(100 * amplitude, stress.max(), **THIS_LOAD)
    axes.set(xlabel="Strain ε1 (%)", ylabel="Stress σ1 (MPa)", title="Cyclic curve and loop")
