"""The life curves of several groups on common axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.model import CURVE_OF, Calibration, Curve
from strainfit.core.arrays import floats
from strainfit.report.figures import marks
from strainfit.report.figures.style import GREY, Look, legend_below, literal, new_figure, series, styled

MAX_CURVES = 8  # as many as there are colours
_MAX_CURVES_WITH_BANDS = 3
_NAMES: dict[Curve, str] = {"total": "Total strain", "plastic": "Plastic strain", "stress": "Stress"}
_DESIGN: Look = {"linestyle": "--", "linewidth": 1}


@styled
def life_curves_figure(fits: dict[str, Calibration]) -> Figure:
    """`fits` have life curves. Each kind of amplitude gets a panel."""
    kinds = {name: CURVE_OF[fit.life_curve.basis] for name, fit in fits.items() if fit.life_curve}
    curves = [curve for curve in _NAMES if curve in kinds.values()]
    figure, panels = new_figure(columns=len(curves), height=3.6)
    for axes, curve in zip(panels, curves, strict=True):
        own = [fit for name, fit in fits.items() if kinds[name] == curve]
        amplitudes = [marks.amplitude_of(point, curve) for fit in own for point in fit.points if point.cycles]
        marks.set_life_axes(axes, marks.span_with_design(own, curve) or (1, 10), amplitudes, _NAMES[curve], curve)
    for index, (name, fit) in enumerate(fits.items()):
        axes, look = panels[curves.index(kinds[name])], series(index)
        marks.draw_curve(axes, fit, kinds[name], axes.get_xlim(), color=look["color"], linewidth=1.3)
        marks.draw_points(axes, fit.points, kinds[name], **look)
        marks.draw_limit(axes, fit, kinds[name], color=look["color"])
        panels[0].plot([], [], linewidth=1.3, label=literal(name), **look)
    if len(fits) <= _MAX_CURVES_WITH_BANDS:
        for index, (name, fit) in enumerate(fits.items()):
            _draw_limits(panels[curves.index(kinds[name])], fit, kinds[name], series(index)["color"])
    marks.label_extrapolation(panels[-1])
    legend_below(figure, 4)
    return figure


def _draw_limits(axes: Axes, fit: Calibration, curve: Curve, color: str) -> None:
    """The legend explains the band and the design curve once, in grey."""
    assert fit.life_curve is not None
    band = fit.bands[curve]
    amplitudes = marks.scale_of(curve) * floats([point.amplitude for point in band])
    low, high, design = np.array([(p.cycles.low, p.cycles.high, p.design) for p in band], dtype=float).T
    axes.fill_betweenx(amplitudes, low, high, color=color, alpha=0.16, linewidth=0)
    axes.plot(design, amplitudes, color=color, **_DESIGN)
    axes.fill_betweenx([], [], [], color=GREY, alpha=0.25, linewidth=0, label="95 % confidence band")
    axes.plot([], [], color=GREY, label=f"Design curve {fit.life_curve.label}", **_DESIGN)
