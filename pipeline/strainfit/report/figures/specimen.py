"""One specimen's history: peak and valley stress, their ratio, the life by each criterion, and the stable loop."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import median
from strainfit.reduction.model import Life, ReducedSpecimen
from strainfit.reduction.table import CycleTable, Loop
from strainfit.report.cells import cycles_text
from strainfit.report.figures.style import DASHES, DPI, GREY, INK, WIDTH, Look, series, styled

_BINS = 700  # about one for each column of pixels
_VALLEY_COLOUR, _RATIO_COLOUR = "#A5AFBA", "#8793A0"
_RATCHETING_HEIGHT = 1.0  # inches, for the panel of the mean strain
_MIN_RATIO_SHOWN = 0.75  # as a fraction of the median ratio. On a longer axis, a drop of 1 % would be invisible.


def thinned(values: FloatArray, bins: int = _BINS) -> IntArray:
    """The indices of the minimum and the maximum in each of `bins` stretches, so that no extreme is lost."""
    known = np.flatnonzero(np.isfinite(values))
    if known.size <= 2 * bins:
        return known
    runs = np.pad(known, (0, -known.size % bins), mode="edge").reshape(bins, -1)
    rows = np.arange(bins)
    minima, maxima = runs[rows, values[runs].argmin(axis=1)], runs[rows, values[runs].argmax(axis=1)]
    return np.unique(np.concatenate([known[[0, -1]], minima, maxima]))


@styled
def specimen_figure(reduced: ReducedSpecimen, lives: dict[str, Life], criterion: str | None) -> Figure:
    """The loop that is drawn is the stable one of `criterion`."""
    columns = 4 if max(map(len, lives), default=0) < 14 else 3
    # Margins are set by hand, in inches: automatic layout would double the drawing time of every specimen.
    below = 0.42 + 0.16 * math.ceil((len(lives) + 3) / columns)
    ratcheting = reduced.summary.ratcheting is not None
    height = below + 1.8 + _RATCHETING_HEIGHT * ratcheting
    figure = Figure(figsize=(WIDTH, height), dpi=DPI)

    def panel(left: float, bottom: float, width: float, tall: float) -> Axes:
        axes = figure.add_axes((left / WIDTH, (below + bottom) / height, width / WIDTH, tall / height))
        axes.xaxis.set_major_locator(MaxNLocator(5 if width > 3 else 3, steps=[1, 2, 5, 10], integer=width > 3))
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        for axis, place in ((axes.xaxis, (0.5, -0.2 / tall)), (axes.yaxis, (-0.45 / width, 0.5))):
            axis.label.set_fontsize(7.5)
            axis.set_label_coords(*place)
        return axes

    loop = stable_loop(reduced, lives.get(criterion or ""))
    width = 6.3 if loop is None else 4.3
    peaks, ratio = panel(0.65, 1.0 + _RATCHETING_HEIGHT * ratcheting, width, 0.76), panel(0.65, 0, width, 0.9)
    upper = [peaks, panel(0.65, 1.0, width, 0.9)] if ratcheting else [peaks]
    table = reduced.table
    _draw_peaks(peaks, table)
    if reduced.summary.control == "load" and table.peak_strain is not None and table.valley_strain is not None:
        # Under load control the stress is constant, and a crack increases the strain range.
        # The strain after a fracture is far larger, and would hide the test.
        rows = table.cycle <= (reduced.summary.last_loaded_cycle or table.cycle[-1])
        _plot(ratio, table.cycle[rows], 100 * (table.peak_strain - table.valley_strain)[rows], GREY)
        ratio.set_ylabel("Strain range (%)")
        if measured := reduced.summary.ratcheting:
            rows = table.cycle <= measured.points[-1].cycle
            _plot(upper[1], table.cycle[rows], 50 * (table.peak_strain + table.valley_strain)[rows], INK)
            upper[1].axhline(0, color=GREY, linewidth=0.5)
            upper[1].set_ylabel("Mean strain (%)")
    elif reduced.summary.control == "load" and (travel := table.extension):
        # The unit of the travel is unknown. The last cycle may hold the break.
        rows = table.cycle < (reduced.summary.last_loaded_cycle or table.cycle[-1])
        span = np.subtract(*travel)[rows]
        _plot(ratio, table.cycle[rows], span / (median(span) or np.nan), GREY)
        ratio.set_ylabel("Relative travel")
    else:
        _draw_ratio(ratio, reduced)
    _mark_lives(peaks, ratio, lives)
    last = max(int(table.cycle[-1]), *(life.cycles or 0 for life in lives.values()), 1)
    for axes in (*upper, ratio):
        axes.set_xlim(-0.01 * last, 1.02 * last)
    for axes in upper:
        axes.tick_params(labelbottom=False)
    ratio.set_xlabel("Cycle")
    if loop is not None:
        _draw_loop(panel(5.7, 0, 1.38, 1.6), loop)
    figure.legend(loc="lower center", ncols=columns, fontsize=7, columnspacing=1.2, borderaxespad=0)
    return figure


def _plot(axes: Axes, cycle: IntArray, values: FloatArray, color: str, label: str = "", dashes: str = "-") -> None:
    kept = thinned(values)
    marker = "." if kept.size < 30 else ""
    axes.plot(cycle[kept], values[kept], dashes, color=color, linewidth=0.8, marker=marker, markersize=3, label=label)


def _draw_peaks(axes: Axes, table: CycleTable) -> None:
    _plot(axes, table.cycle, np.abs(table.valley_stress), _VALLEY_COLOUR, "|Valley stress|")
    _plot(axes, table.cycle, table.peak_stress, INK, "Peak stress")
    axes.set(ylabel="Stress (MPa)", ylim=(min(axes.dataLim.ymin, 0), 1.08 * max(axes.dataLim.ymax, 1)))


def _draw_ratio(axes: Axes, reduced: ReducedSpecimen) -> None:
    table = reduced.table
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = table.peak_stress / np.abs(table.valley_stress)
    _plot(axes, table.cycle, ratio, _RATIO_COLOUR)
    if reduced.ratio_trend is not None:
        _plot(axes, table.cycle, reduced.ratio_trend, INK, "Stable trend of the ratio", "--")
    axes.set_ylabel("Peak / |valley|")
    known = ratio[np.isfinite(ratio)]
    if known.size and (level := float(np.median(known))) > 0:
        low = np.clip(known.min(), _MIN_RATIO_SHOWN * level, 0.97 * level)
        high = np.clip(known.max(), 1.02 * level, max(1.1 * level, np.quantile(known, 0.98)))
        axes.set_ylim(low - 0.01 * level, high + 0.01 * level)


def _mark_lives(peaks: Axes, ratio: Axes, lives: dict[str, Life]) -> None:
    """Each life's marker has a height of its own, so that lives which coincide can all be seen."""
    for index, (name, life) in enumerate(lives.items()):
        look: Look = {"color": series(index)["color"], "linestyle": DASHES[index % len(DASHES)], "lw": 0.9}
        marker: Look = {"marker": series(index)["marker"], "markersize": 4, "markevery": [1]}
        if life.cycles is None or life.status == "runout":
            ratio.plot([], [], " ", label=f"{name}: {'invalid' if life.cycles is None else 'not reached'}")
            continue
        heights = [0, 0.07 + 0.5 * index / len(lives), 1]
        label = f"{name}: {cycles_text(life.cycles)}"
        ratio.plot([life.cycles] * 3, heights, transform=ratio.get_xaxis_transform(), label=label, **look, **marker)
        peaks.plot([life.cycles] * 2, [0, 1], transform=peaks.get_xaxis_transform(), **look)
        if life.low is not None and life.high is not None:
            ratio.axvspan(life.low, life.high, color=look["color"], alpha=0.12, linewidth=0)


def stable_loop(reduced: ReducedSpecimen, life: Life | None) -> Loop | None:
    middle = life.stable.cycle if life and life.stable else reduced.summary.cycles / 2
    return min(reduced.loops, key=lambda loop: abs(loop.cycle - middle), default=None)


def _draw_loop(axes: Axes, loop: Loop) -> None:
    kept = thinned(loop.stress, 250)
    axes.plot(100 * loop.strain[kept], loop.stress[kept], color=INK, linewidth=0.8)
    axes.set(xlabel="Strain (%)", ylabel="Stress (MPa)")
    axes.set_title(f"Cycle {cycles_text(loop.cycle)}", fontsize=8, y=1)
