"""A load history, its hysteresis loops, and its damage against amplitude."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.damage.answer import HistoryDamage, LoopDamage
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.figures.style import BLUE, GREY, INK, ORANGE, legend_below, new_figure, styled

_DRAWN_LOOPS, _STRONG_LOOPS = 60, 5
_BARS = 20


@styled
def damage_figure(card: Card, answer: HistoryDamage) -> Figure:
    figure, (history, loops, damage, counts) = new_figure(2, 2, height=6.0)
    _draw_history(history, answer)
    if None in (answer.loops[0].stress_amplitude, answer.loops[0].strain_amplitude):
        _draw_means(loops, answer)
    else:
        _draw_loops(loops, card, answer)
    _draw_spectrum(damage, counts, answer)
    legend_below(figure)
    return figure


def _draw_history(axes: Axes, answer: HistoryDamage) -> None:
    rows, values = floats(answer.outline).T
    scale, label = (100, "Strain (%)") if answer.quantity == "strain" else (1, "Nominal stress (MPa)")
    axes.plot(rows, scale * values, color=INK, linewidth=0.9 if len(rows) < 200 else 0.4)
    axes.set(xlabel="Point", ylabel=label, title="One block of the history")
    axes.locator_params(axis="x", nbins=5, integer=True)


def _draw_loops(axes: Axes, card: Card, answer: HistoryDamage) -> None:
    curve = cyclic_curve_of(card, answer.cyclic_curve)
    strong, others = answer.loops[:_STRONG_LOOPS], answer.loops[_STRONG_LOOPS:]
    largest = max(answer.loops, key=lambda loop: loop.load_amplitude)
    faint = [largest, *evenly_spaced(others, _DRAWN_LOOPS)] if others else []
    label = "Other loops" if len(others) <= _DRAWN_LOOPS else "A selection of the other loops"
    looks: list[tuple[Sequence[LoopDamage], dict[str, Any]]] = [
        (faint, {"color": GREY, "linewidth": 0.4, "label": label}),
        (strong, {"color": INK, "linewidth": 1.0, "label": "The most damaging loops" if others else ""}),
    ]
    for loops, look in looks:
        for loop in loops:
            strain, stress = curve.masing_loop(loop.strain_amplitude or 0, 40)
            axes.plot(100 * (strain + (loop.mean_strain or 0)), stress + (loop.mean_stress or 0), **look)
    axes.set(xlabel="Local strain (%)", ylabel="Local stress (MPa)", title="Hysteresis loops")


def _amplitudes(answer: HistoryDamage) -> tuple[FloatArray, FloatArray, str, str]:
    """The amplitudes and the means of the loops, and their labels. They are strains, except with an S-N curve."""
    if answer.loops[0].strain_amplitude is None:
        amplitudes, means = np.array([(loop.stress_amplitude, loop.mean_stress) for loop in answer.loops]).T
        return amplitudes, means, "Local stress amplitude (MPa)", "Mean stress (MPa)"
    amplitudes, means = 100 * np.array([(loop.strain_amplitude, loop.mean_strain) for loop in answer.loops]).T
    return amplitudes, means, "Local strain amplitude (%)", "Mean strain (%)"


def _draw_means(axes: Axes, answer: HistoryDamage) -> None:
    """Without a cyclic curve, the loops have no shape."""
    amplitudes, means, label, mean_label = _amplitudes(answer)
    axes.plot(means, amplitudes, "o", color=INK, markersize=3 if len(means) < 200 else 1)
    axes.set(xlabel=mean_label, ylabel=label, title="Rainflow cycles", ylim=(0, None))


def _draw_spectrum(damage_axes: Axes, count_axes: Axes, answer: HistoryDamage) -> None:
    amplitudes, _, label, _ = _amplitudes(answer)
    counts, damages, cycles = floats([(loop.count, loop.damage, loop.cycles or np.inf) for loop in answer.loops]).T
    shares = 100 * damages / (answer.damage or 1)
    is_valid = (cycles >= answer.valid_range[0]) & (cycles <= answer.valid_range[1])
    # The largest loop is in the middle of the last bar.
    width = amplitudes.max() / (_BARS - 0.5)
    edges, below = width * np.arange(_BARS + 1), np.zeros(_BARS)
    inside: dict[str, Any] = {"color": BLUE, "label": "Life within the valid range"}
    outside: dict[str, Any] = {"color": ORANGE, "hatch": "////", "label": "Life outside the valid range"}
    for chosen, look in ((is_valid, inside), (~is_valid, outside)):
        heights = np.histogram(amplitudes[chosen], edges, weights=shares[chosen])[0]
        if heights.any():
            damage_axes.bar(edges[:-1], heights, width, below, align="edge", edgecolor="white", linewidth=0.5, **look)
            below = below + heights
    damage_axes.set(xlabel=label, ylabel="Fraction of damage (%)", title="Damage against amplitude")
    damage_axes.set(xlim=(0, edges[-1]), ylim=(0, 1.05 * below.max() or 100))
    order = np.argsort(-amplitudes)
    exceeded = np.cumsum(counts[order])
    count_axes.step([0.5, *exceeded], [amplitudes.max(), *amplitudes[order]], color=INK, linewidth=1.2)
    count_axes.set(
        xscale="log", xlim=(0.5, max(1.5 * exceeded[-1], 10)), ylim=(0, edges[-1]), title="Amplitude spectrum"
    )
    count_axes.set(xlabel="Loops per block with at least this amplitude", ylabel=label)
