"""A strain path in its prismatic hull, and predicted against observed life: Figs. 1 and 4 of Mamiya et al."""

from itertools import combinations, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.assessment.multiaxial.answer import PathLife, Predictions
from strainfit.assessment.multiaxial.hull import Hull, box_around, prismatic_hull
from strainfit.assessment.multiaxial.solve import model_of
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.report.figures.assessment.axes import THIS_LOAD, draw_over_life, lives_around
from strainfit.report.figures.marks import draw_parity_lines, draw_tests
from strainfit.report.figures.style import BLUE, GREEN, GREY, INK, ORANGE, legend_below, new_figure, series, styled

_TIE_TOLERANCE = 1e-4  # Hulls whose amplitudes differ by less than this fraction count as equally large.
_LOADINGS = ("axial", "torsion", "in phase", "out of phase", "rectangle")


def loading_look(loading: str) -> dict[str, Any]:
    return series(_LOADINGS.index(loading)) | {"label": loading.capitalize()}


@styled
def path_figure(card: Card, answer: PathLife) -> Figure:
    figure, (plane, lives) = new_figure(2, height=3.7)
    _draw_hull(plane, answer)
    constants = {name: estimate.value for name, estimate in answer.torsion.constants.items()}
    model = model_of(card.model_copy(update=constants))
    cycles = lives_around(card, answer.cycles)
    torsional, axial = model.torsional.strain(cycles), model.axial_amplitude(cycles)
    allowed = model.allowed_amplitude(cycles, answer.hydrostatic_amplitude + answer.alpha * answer.hydrostatic_mean)
    allowed = np.where(allowed > torsional[-1] / 3, allowed, np.nan)
    draw_over_life(lives, card, cycles, 100 * torsional, color=ORANGE, label="In torsion")
    draw_over_life(lives, card, cycles, 100 * axial, color=GREEN, label="In tension-compression")
    lives.plot(cycles, 100 * allowed, color=INK, linewidth=0.9, linestyle="--", label="At this hydrostatic stress")
    if answer.cycles:
        lives.plot(answer.cycles, 100 * answer.deviatoric_amplitude, **THIS_LOAD)
    lives.set(yscale="log", ylabel="Deviatoric amplitude (%)")
    legend_below(figure)
    return figure


def _draw_hull(axes: Axes, answer: PathLife) -> None:
    """Seen along e3, which is zero for a tube. The box need not lie in that plane."""
    path = floats(answer.deviatoric_path)
    hull = _flat_if_as_large(path, prismatic_hull(path))
    signs = floats(list(product((-1, 1), repeat=3)))
    corners = 100 * (hull.centre + signs * hull.half_widths @ hull.axes)
    for first, second in combinations(range(8), 2):
        if np.sum(signs[first] != signs[second]) == 1:
            axes.plot(*corners[[first, second], :2].T, color=GREY, linewidth=0.8, label="Prismatic hull")
    axes.plot(*(100 * path[[*range(len(path)), 0], :2]).T, color=BLUE, label="Path")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="Axial deviatoric strain e1 (%)", ylabel="Shear deviatoric strain e2 (%)")


def _flat_if_as_large(path: FloatArray, largest: Hull) -> Hull:
    """Several boxes can tie, and one that lies in the plane of the figure is easiest to read."""
    turns = np.radians(np.arange(0, 90, 0.5))
    frames = [floats([[c, s, 0], [-s, c, 0], [0, 0, 1]]) for c, s in zip(np.cos(turns), np.sin(turns), strict=True)]
    flat = max((box_around(path, frame) for frame in frames), key=lambda hull: hull.amplitude)
    return flat if flat.amplitude >= largest.amplitude * (1 - _TIE_TOLERANCE) else largest


@styled
def predictions_figure(answer: Predictions) -> Figure:
    figure, (parity, curve) = new_figure(2, height=3.9)
    known = [test for test in answer.tests if test.cycles]
    lives = [life for test in known for life in (test.cycles, test.observed_cycles) if life] or [1e4]
    span = floats([min(lives) / 3, max(lives) * 3])
    draw_parity_lines(parity, span)
    for loading in _LOADINGS:
        if tests := [test for test in known if test.loading == loading]:
            observed = floats([test.observed_cycles or np.nan for test in tests])
            predicted, runout = floats([test.cycles or np.nan for test in tests]), [test.runout for test in tests]
            amplitudes = floats([100 * test.deviatoric_amplitude for test in tests])
            draw_tests(parity, observed, predicted, runout, **loading_look(loading))
            draw_tests(curve, observed if answer.compared else predicted, amplitudes, runout, **loading_look(loading))
    curve.set(xscale="log", yscale="log", xlim=span, ylabel="Deviatoric amplitude (%)")
    curve.set_xlabel(f"{'Observed' if answer.compared else 'Predicted'} life (cycles)")
    legend_below(figure, columns=4)
    return figure
