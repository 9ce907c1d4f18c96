"""Stress against strain: a cycle's hysteresis loop over the stable one, a tensile curve, and the start of a file."""

from collections.abc import Mapping

import numpy as np

from strainfit.core.arrays import FloatArray, floats
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.record.loop_store import outline
from strainfit.reduction.table import Loop
from strainfit.reduction.tensile.model import MonotonicCurve
from strainfit.report.cells import cycles_text
from strainfit.report.figures.style import BLUE, GREY, INK
from strainfit.review.plots.style import Spec, axis, coloured, figure, label, line

_LOOP_POINTS = 600
_STABLE_COLOUR = "#B9C2CB"
_AXES = {"xaxis": axis("Strain (%)"), "yaxis": axis("Stress (MPa)")}
_WITH_KEY = {"l": 52, "r": 10, "t": 20, "b": 36}


def stored_loops(reduced: ReducedSpecimen) -> list[Loop]:
    return sorted([*reduced.loops, *reduced.further_loops], key=lambda loop: loop.cycle)


def loop_figure(loops: list[Loop], stable_cycle: float, cycle: float) -> Spec:
    """Not every cycle is logged or stored, so the nearest ones are drawn, and the key gives their numbers."""
    stable, shown = (min(loops, key=lambda loop: abs(loop.cycle - wanted)) for wanted in (stable_cycle, cycle))
    name = f"{'Cycle' if shown.cycle == round(cycle) else 'Nearest loop:'} {cycles_text(shown.cycle)}"
    traces = [_loop(stable, _STABLE_COLOUR, 3), _loop(shown, BLUE, 1.5)]
    key = _key({f"<b>{name}</b>": BLUE, f"Stable: {cycles_text(stable.cycle)}": GREY})
    axes = {
        "xaxis": _AXES["xaxis"] | {"range": _around(100 * stable.strain, 100 * shown.strain), "fixedrange": True},
        "yaxis": _AXES["yaxis"] | {"range": _around(stable.stress, shown.stress), "fixedrange": True},
    }
    return figure(traces, margin=_WITH_KEY, annotations=key, meta={"cycle": shown.cycle}, **axes)


def _key(colours: Mapping[str, str]) -> list[Spec]:
    return [label(" · ".join(map(coloured, colours, colours.values())), 0.5, 1, yanchor="bottom")]


def _loop(loop: Loop, color: str, width: float) -> Spec:
    kept = outline(loop.strain, loop.stress, _LOOP_POINTS)
    return line(100 * loop.strain[kept], loop.stress[kept], color, width=width)


def _around(stable: FloatArray, shown: FloatArray) -> list[float]:
    """The axis stays still while the user moves along the test, unless a loop would leave the plot."""
    low, high = float(np.nanmin(stable)), float(np.nanmax(stable))
    room = 0.12 * (high - low)
    return [min(low - room, float(np.nanmin(shown)) - room / 4), max(high + room, float(np.nanmax(shown)) + room / 4)]


def tensile_figure(curve: MonotonicCurve) -> Spec:
    return figure([line(100 * floats(curve.strain), curve.stress, INK, hoverinfo="x+y")], **_AXES)


def first_rows_figure(values: Mapping[str, FloatArray]) -> Spec:
    """The first rows of a file in strainfit's units, where a wrong column, unit or sign is easy to see."""
    if "strain" in values and "stress" in values:
        return figure([line(100 * values["strain"], values["stress"], BLUE, width=1)], **_AXES)
    stresses = {key.replace("_", " ").capitalize(): each for key, each in values.items() if key.endswith("stress")}
    colours = dict(zip(stresses, (BLUE, GREY), strict=False))
    traces = [line(np.arange(len(stresses[name])), stresses[name], colours[name], connectgaps=True) for name in colours]
    return figure(traces, xaxis=axis("Row"), yaxis=_AXES["yaxis"], margin=_WITH_KEY, annotations=_key(colours))
