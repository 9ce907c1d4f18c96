"""What the figures of assessments have in common."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from strainfit.assessment.checks import FIRST_REVERSAL, USUAL_LIVES
from strainfit.assessment.life_curve import valid_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray
from strainfit.report.figures.style import EXTRAPOLATED, INK

LIFE = "Life N (cycles)"
THIS_LOAD: dict[str, Any] = {"linestyle": "", "marker": "o", "color": INK, "zorder": 5, "label": "This load"}


def lives_around(card: Card, *marked: float | None, usual: tuple[float, float] = USUAL_LIVES) -> FloatArray:
    """Lives for a curve: those of the tests, or the usual ones, widened to hold the marked lives."""
    ends = [*(valid_lives(card) or usual), *(life for life in marked if life)]
    return np.geomspace(max(min(ends) / 3, FIRST_REVERSAL), max(ends) * 3, 150)


def draw_over_life(axes: Axes, card: Card, cycles: FloatArray, values: FloatArray, **look: Any) -> None:
    """A curve that is dotted outside the card's valid range."""
    if valid := valid_lives(card):
        axes.plot(cycles, values, color=look["color"], **EXTRAPOLATED)
        values = np.where((cycles >= valid[0]) & (cycles <= valid[1]), values, np.nan)
    axes.plot(cycles, values, **look)
    axes.set(xscale="log", xlabel=LIFE)
