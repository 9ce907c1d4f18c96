"""A specimen's history: its lives, the stress peaks, their ratio and the stiffness, on one axis of cycles.

A long log is reduced to the minimum and the maximum of each stretch, so no spike is lost. Zooming in does this again
for the visible cycles, until every cycle is shown.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.model import Control, Life, ReducedSpecimen
from strainfit.reduction.table import CycleTable
from strainfit.report.figures.specimen import thinned
from strainfit.report.figures.style import INK, RED
from strainfit.review.plots.style import Spec, axis, colour, coloured, faded, figure, label, line

Window = tuple[float, float]

_VALLEY_COLOUR, _SIGNAL_COLOUR = "#8793A0", "#5B6775"
_MAX_MARKED_POINTS = 150  # Fewer points than this are drawn with markers.
_LANE_HEIGHT, _MAX_LANES_HEIGHT, _GAP = 0.04, 0.3, 0.025  # fractions of the plot's height
# The ratio is shown within these fractions of its median. On a longer axis, a drop of 1 % would be invisible.
_RATIO_SHOWN = (0.75, 1.25)
_STIFFNESS_SHOWN, _RANGE_SHOWN = (0.0, 1.5), (0.5, 2.0)


class _Panel(NamedTuple):
    title: str
    series: list[tuple[str, FloatArray, str, str]]  # name, values, colour and dash
    shown: tuple[float, float] | None = None
    height: float = 1


def whole_test(reduced: ReducedSpecimen, lives: Mapping[str, Life]) -> Window:
    last = max(int(reduced.table.cycle[-1]), *(life.cycles or 0 for life in lives.values()), 1)
    return -0.01 * last, 1.02 * last


def around_the_lives(lives: Mapping[str, Life]) -> Window | None:
    """The end of the test, with enough of the stable phase before it to judge the trend."""
    both = [*lives.values(), *(life.automatic for life in lives.values() if life.automatic)]
    cycles = [cycle for life in both for cycle in (life.cycles, life.low) if cycle]
    if not cycles:
        return None
    span = max(max(cycles) - min(cycles), 0.1 * max(cycles), 5)
    return max(min(cycles) - span, 0), max(cycles) + 0.15 * span


def history_figure(reduced: ReducedSpecimen, lives: Mapping[str, Life], window: Window | None = None) -> Spec:
    window = window or whole_test(reduced, lives)
    first, last = np.searchsorted(reduced.table.cycle, window)
    rows = slice(max(first - 1, 0), last + 1)  # one more on each side, so that the lines reach the edges
    table = reduced.table.rows(rows)
    trend = None if reduced.ratio_trend is None else reduced.ratio_trend[rows]
    panels = list(_panels(table, trend, reduced.summary.control))
    lanes = min(_LANE_HEIGHT * len(lives), _MAX_LANES_HEIGHT)
    unit, top, labels = (1 - lanes) / sum(panel.height for panel in panels), 1 - lanes, []
    traces: list[Spec] = []
    layout: Spec = {}
    for index, panel in enumerate(panels):
        own: list[Spec] = [_trace(table.cycle, *series) | {"yaxis": f"y{index + 2}"} for series in panel.series]
        limits = _limits(own[0]["y"], panel.shown) if panel.shown else None
        domain = [max(top - unit * panel.height, 0), top - _GAP]
        top = domain[0]
        labels.append(
            label(panel.title, 0, sum(domain) / 2, xanchor="right", yanchor="middle", xshift=-36, align="right")
        )
        layout[f"yaxis{index + 2}"] = axis("", domain=domain, fixedrange=True, range=limits, nticks=5)
        traces += own
    spikes = {"showspikes": True, "spikemode": "across", "spikethickness": 1, "spikedash": "dot", "spikecolor": INK}
    layout["xaxis"] = axis("Cycle", range=window, anchor=f"y{len(panels) + 1}", exponentformat="none", **spikes)
    layout["yaxis"] = _lane_axis(list(lives), lanes)
    shapes, layout["meta"] = [], {}
    for index, (name, life) in enumerate(lives.items()):
        top = 1 - (index + 0.5) * lanes / len(lives)
        traces += _life_traces(life, index, window)
        layout["meta"][name] = {"cycles": life.cycles, "top": top}  # for putting a dragged line back
        shapes += [_life_line(name, life, index, top)] if life.cycles else []
    margin = {"l": 104, "r": 10, "t": 2, "b": 36}
    hover = {"hovermode": "x", "hoverdistance": -1, "spikedistance": -1, "separators": ".\N{NARROW NO-BREAK SPACE}"}
    return figure(traces, shapes=shapes, margin=margin, annotations=labels, showlegend=False, **hover, **layout)


def _panels(table: CycleTable, trend: FloatArray | None, control: Control) -> Iterator[_Panel]:
    valley = np.abs(table.valley_stress)
    peaks = [("|Valley|", valley, _VALLEY_COLOUR, "solid"), ("Peak", table.peak_stress, INK, "solid")]
    yield _Panel(f"<b>Peak</b><br>{coloured('|Valley|', _VALLEY_COLOUR)}<br>MPa", peaks)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = [("", table.peak_stress / valley, _SIGNAL_COLOUR, "solid")]
        strain = table.strain_amplitude
        secant = None if strain is None else table.stress_amplitude / strain / 1000
    ratio += [] if trend is None else [("", trend, RED, "dash")]
    key = "" if trend is None else coloured("<br>Stable<br>trend", RED)
    if control == "load" and (extension := table.extension):
        # The machine holds the stress ratio constant, so a crack or ratcheting shows only in the extension.
        name, scale = ("<b>Travel</b>", 1) if strain is None else ("<b>Strain</b> %", 100)
        peak, least = (scale * values for values in extension)
        yield _Panel(f"{name}<br>range", [("", np.abs(peak - least), _SIGNAL_COLOUR, "solid")], _RANGE_SHOWN, 1.35)
        yield _Panel(f"{name}<br>mean", [("", (peak + least) / 2, _SIGNAL_COLOUR, "solid")], height=0.7)
    else:
        yield _Panel(f"<b>Ratio</b>{key}", ratio, _RATIO_SHOWN, 1.35)
    if table.unloading_modulus is not None:
        modulus = ("", table.unloading_modulus / 1000, _SIGNAL_COLOUR, "solid")
        yield _Panel("<b>Stiffness</b><br>unloading<br>GPa", [modulus], _STIFFNESS_SHOWN, 0.7)
    elif secant is not None:
        yield _Panel("<b>Stiffness</b><br>Δσ/Δε<br>GPa", [("", secant, _SIGNAL_COLOUR, "solid")], _STIFFNESS_SHOWN, 0.7)


def _trace(cycle: IntArray, name: str, values: FloatArray, color: str, dash: str) -> Spec:
    kept = thinned(values)
    trace = line([], values[kept], color, name, 1.2, dash=dash) | {"x": cycle[kept].tolist()}
    if dash != "solid":
        return trace
    # A line between a few scattered loops would suggest values for the cycles between them.
    is_sparse = kept.size < _MAX_MARKED_POINTS
    mode = "lines" if not is_sparse else "lines+markers" if 2 * kept.size > len(values) else "markers"
    hover = {"hoverinfo": None, "hovertemplate": f"{name} %{{y:.4~g}} in cycle %{{x:,d}}<extra></extra>"}
    return trace | hover | {"mode": mode, "marker": {"size": 5, "color": color}}


def _limits(values: list[float | None], shown: tuple[float, float]) -> list[float] | None:
    """The range of the values, without those after fracture that would hide the rest. A line then leaves the panel."""
    known = np.array([value for value in values if value is not None])
    if not known.size or (level := float(np.median(known))) <= 0:
        return None
    inside = known[(known >= shown[0] * level) & (known <= shown[1] * level)]
    low = min(max(known.min(), shown[0] * level), 0.99 * level)
    high = max(inside.max(initial=level), 1.01 * level)
    return [float(low - 0.06 * (high - low)), float(high + 0.06 * (high - low))]


def _lane_axis(names: list[str], height: float) -> Spec:
    ticks = {"tickvals": list(range(len(names))), "ticktext": names, "ticks": "", "showline": False}
    if not names:
        return {"visible": False, "domain": [0.999, 1]}
    return axis("", domain=[1 - height, 1], range=[len(names) - 0.5, -0.5], fixedrange=True, **ticks)


def _life_traces(life: Life, lane: int, window: Window) -> Iterator[Spec]:
    """The marker of a life, its interval, and the automatic life if it was changed."""
    color = colour(lane)

    def marker(shown: Life, variant: str) -> Spec:
        symbol = ("triangle-right" if shown.status == "runout" else "circle") + variant
        return line(
            [shown.cycles or 0], [lane], color, mode="markers", marker={"symbol": symbol, "size": 9, "color": color}
        )

    detected = life.automatic or life
    if detected.low is not None and detected.high is not None:
        yield line(np.clip([detected.low, detected.high], *window), [lane, lane], faded(color, 0.35), width=9)
    if life.automatic and life.automatic.cycles:
        yield marker(life.automatic, "-open")
    if life.cycles:
        yield marker(life, "")


def _life_line(name: str, life: Life, index: int, top: float) -> Spec:
    """The line that the user drags."""
    look = {"color": colour(index), "width": 1.6, "dash": "dot" if life.status == "runout" else "solid"}
    place = {"x0": life.cycles, "x1": life.cycles, "y0": 0, "y1": top, "yref": "paper"}
    return {"type": "line", "name": name, "line": look, **place}
