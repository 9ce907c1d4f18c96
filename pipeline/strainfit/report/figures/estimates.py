"""The estimates from tensile data, with their error band and against the tests."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.estimates.model import Estimates, RankedEstimate
from strainfit.calibration.model import Calibration, Curve, Point
from strainfit.core.arrays import floats
from strainfit.report.figures import marks
from strainfit.report.figures.style import DASHES, GREY, INK, LIGHT, PALETTE, RED, legend_below, new_figure, styled

_COLOURS = [colour for colour in PALETTE if colour != RED]  # red means flagged
_LIFE_SPAN = (30.0, 3e6)


@styled
def draw_estimates(estimates: Estimates, tests: dict[str, Sequence[Point]]) -> Figure:
    """`tests` holds the specimens that each ranked estimate was judged by."""
    colours = {one.name: _COLOURS[place % len(_COLOURS)] for place, one in enumerate(estimates.ranking)}
    shown = shown_as_curves(estimates)
    figure, panels = new_figure(columns=bool(shown) + bool(tests), height=3.5 if shown else 1.9)
    if shown:
        _curves(panels[0], shown, estimates.calibrations, tests.get(shown[0].name, []), colours)
    if tests:
        _ratios(panels[-1], estimates, tests, colours)
    legend_below(figure)
    return figure


def shown_as_curves(estimates: Estimates) -> list[RankedEstimate]:
    """Total and plastic strain cannot share an axis, so plastic lines are shown only if there is no total curve."""
    from_tensile = [one for one in estimates.ranking if not one.uses_tests]
    return [one for one in from_tensile if one.whole_curve] or from_tensile


def _curves(
    axes: Axes,
    shown: Sequence[RankedEstimate],
    calibrations: dict[str, Calibration],
    points: Sequence[Point],
    colours: dict[str, str],
) -> None:
    best = shown[0]
    curve: Curve = "total" if best.whole_curve else "plastic"
    lives = [*_LIFE_SPAN, *(point.cycles for point in points if point.cycles)]
    span = (min(lives) / 1.5, max(lives) * 1.5)
    strains = [point.amplitude for point in best.band] or [0.002, 0.03]
    marks.set_life_axes(
        axes, span, [*strains, *(marks.amplitude_of(point, curve) for point in points)], f"{curve.title()} strain"
    )
    if best.band:
        amplitudes, low, high = floats([(point.amplitude, point.low, point.high) for point in best.band]).T
        label = f"{best.title}: 95 % of steels"
        axes.fill_betweenx(100 * amplitudes, low, high, color=colours[best.name], alpha=0.15, linewidth=0, label=label)
    for place, one in enumerate(shown):
        look = {"color": colours[one.name], "linestyle": DASHES[place % len(DASHES)], "label": one.title}
        marks.draw_curve(axes, calibrations[one.name], curve, span, **look)
    marks.draw_points(axes, points, curve, color=INK, label="Tests")


def _ratios(axes: Axes, estimates: Estimates, tests: dict[str, Sequence[Point]], colours: dict[str, str]) -> None:
    titles: list[str] = []
    for one in estimates.ranking:
        if one.miss is None:
            continue
        if lives := marks.observed_and_predicted(estimates.calibrations[one.name], tests[one.name], one.miss.basis):
            observed, predicted, runout = lives
            rows = np.full(len(runout), len(titles), dtype=np.float64)
            marks.draw_tests(axes, observed / predicted, rows, runout, color=colours[one.name], alpha=0.85)
            titles.append(f"{one.rank}. {one.title}")
    axes.axvspan(0.5, 2, color=LIGHT, alpha=0.6, linewidth=0, label="Within a factor of 2")
    axes.axvline(1, color=GREY, linewidth=0.8)
    axes.set(xscale="log", xlabel="Observed / estimated life", ylim=(len(titles) - 0.5, -0.5))
    axes.set_yticks(range(len(titles)), titles)
    axes.margins(x=0.12)
