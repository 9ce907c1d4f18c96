"""The residuals of each law."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.diagnostics.model import LAW_NAMES, Diagnostics, Law, LawCheck
from strainfit.core.arrays import floats
from strainfit.report.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    WHITE_EDGE,
    Look,
    legend_below,
    literal,
    new_figure,
    styled,
)

_AMPLITUDES: dict[Law, tuple[str, float]] = {
    "strain_life": ("Total strain amplitude (%)", 100),
    "coffin_manson": ("Plastic strain amplitude (%)", 100),
    "basquin": ("Stress amplitude (MPa)", 1),
    "ramberg_osgood": ("Plastic strain amplitude (%)", 100),
}


def law_title(law: Law) -> str:
    return LAW_NAMES[law][0].upper() + LAW_NAMES[law][1:]


@styled
def draw_residuals(diagnostics: Diagnostics, flagged: bool) -> Figure:
    count = len(diagnostics.laws)
    columns, rows = (2, 2) if count == 4 else (count, 1)
    figure, panels = new_figure(columns, rows, height=0.5 + 2.3 * rows, flagged=flagged)
    for axes, check in zip(panels, diagnostics.laws, strict=True):
        _panel(axes, check, {one.specimen for one in diagnostics.influential if one.law == check.law})
    legend_below(figure)
    return figure


def _panel(axes: Axes, check: LawCheck, influential: set[str]) -> None:
    title, scale = _AMPLITUDES[check.law]
    x, y = floats([(scale * one.amplitude, one.ratio) for one in check.residuals]).T
    runout = np.array([one.runout for one in check.residuals])
    axes.axhline(1, color=GREY, linewidth=0.8)
    axes.plot(x[~runout], y[~runout], "o", color=BLUE, label="Specimen", **WHITE_EDGE)
    if runout.any():
        axes.plot(x[runout], y[runout], "^", color=BLUE, markerfacecolor="white", label="Runout (lower bound)")
    for one, at in zip(check.residuals, x, strict=True):
        if one.specimen in influential:
            axes.plot(
                at, one.ratio, "o", markersize=10, fillstyle="none", color=ORANGE, label="Influential (used in the fit)"
            )
            # The name goes on the side towards the middle of the panel, where there is room for it.
            offset, align = (-8, "right") if at > np.sqrt(x.min() * x.max()) else (8, "left")
            place: Look = {"xytext": (offset, 0), "textcoords": "offset points", "ha": align, "va": "center"}
            axes.annotate(literal(one.specimen), (at, one.ratio), fontsize=7, **place)
    is_stress = check.law == "ramberg_osgood"
    limit = max(np.max(np.maximum(y, 1 / y)) ** 1.2, 1.05 if is_stress else 2.2)
    axes.set(xscale="log", yscale="log", ylim=(1 / limit, limit), xlabel=title, title=law_title(check.law))
    axes.set_ylabel(f"Observed / fitted {'stress' if is_stress else 'life'}")
    axes.margins(x=0.08)
