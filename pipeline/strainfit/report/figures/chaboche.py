"""The Chaboche model over the measurements that it was fitted to."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from strainfit.calibration.chaboche.model import Hardening, Overlay
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.figures.style import BLUE, GREY, legend_below, literal, new_figure, series, styled

_MAX_PANELS = 6
_MAX_HISTORIES = 6


@styled
def draw_loops(overlays: Sequence[Overlay]) -> Figure:
    """One panel per overlay. Of too many, two first loadings and later loops across the strain levels are shown."""
    first = [overlay for overlay in overlays if overlay.cycle is None]
    later = [overlay for overlay in overlays if overlay.cycle is not None]
    first = first[len(first) // 2 :] if later else first  # at the low levels they are nearly elastic
    later = evenly_spaced(later, _MAX_PANELS - min(len(first), 2))
    shown = [*later, *evenly_spaced(first, _MAX_PANELS - len(later))]
    columns = 2 if len(shown) == 4 else min(len(shown), 3)
    rows = math.ceil(len(shown) / columns)
    figure, panels = new_figure(columns, rows, height=4.2 if len(shown) == 1 else 0.4 + 2.1 * rows, sharey=True)
    for position, (axes, overlay) in enumerate(zip(panels, shown, strict=False)):
        strain = 100 * np.array(overlay.strain)
        axes.plot(strain, overlay.measured, color=GREY, alpha=0.55, linewidth=2.2, label="Measured")
        axes.plot(strain, overlay.simulated, color=BLUE, linewidth=0.9, label="Chaboche model")
        start = "from first loading" if overlay.from_first_loading else "from the start of the record"
        loop = "stabilised loop" if overlay.stabilised else f"cycle {overlay.cycle}"
        stage = start if overlay.cycle is None else loop
        axes.set_title(f"{literal(overlay.specimen)[: 110 // columns]}\n{stage}", fontsize=8)
        axes.set(xlabel="Strain (%)", ylabel="" if position % columns else "Stress (MPa)")
    for axes in panels[len(shown) :]:
        axes.remove()
    legend_below(figure)
    return figure


@styled
def draw_hardening(histories: Sequence[Hardening]) -> Figure:
    figure, (axes,) = new_figure(height=3.1)
    for position, history in enumerate(evenly_spaced(histories, _MAX_HISTORIES)):
        look = series(position)
        axes.plot(history.cycles, history.measured, linestyle="", markersize=4, label=literal(history.specimen), **look)
        axes.plot(history.cycles, history.simulated, color=look["color"], linewidth=1)
    axes.set(xscale="log", xlabel="Cycle", ylabel="Stress amplitude (MPa)")
    legend_below(figure, columns=_MAX_HISTORIES)
    return figure


@styled
def draw_curve(overlay: Overlay) -> Figure:
    figure, (axes,) = new_figure(height=3.2)
    strain = 100 * np.array([0, *overlay.strain])
    axes.plot(strain, [0, *overlay.measured], color=GREY, alpha=0.55, linewidth=3, label="Cyclic curve (K', n')")
    axes.plot(strain, [0, *overlay.simulated], color=BLUE, linewidth=1, label="Loop tips of the model")
    axes.set(xlabel="Strain amplitude (%)", ylabel="Stress amplitude (MPa)", xlim=(0, None), ylim=(0, None))
    legend_below(figure)
    return figure
