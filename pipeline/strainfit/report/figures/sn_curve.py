"""The S-N diagram: the tests, the finite-life line, its knee and the fatigue limit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.calibration.fatigue_limit.model import StressLife
from strainfit.calibration.model import Calibration
from strainfit.core.arrays import floats
from strainfit.report.cells import estimate_cell, life_cell
from strainfit.report.figures import marks
from strainfit.report.figures.style import BLUE, INK, Look, legend_below, new_figure, styled

_SAME_MARKER = 0.005  # Stresses within this fraction are drawn at the same height.
_QUANTILES: Look = {"color": BLUE, "linestyle": "--", "linewidth": 0.9, "label": "10 % and 90 % probability of failure"}


@styled
def sn_figure(calibration: Calibration) -> Figure | None:
    """None if the calibration has neither an S-N line nor a fatigue limit in stress, or if it is a brief one."""
    line, limit = calibration.stress_life, calibration.fatigue_limit
    strength = limit.stress_amplitude if limit else None
    stresses = [marks.amplitude_of(point, "stress") for point in calibration.points if point.cycles]
    span = marks.life_span([calibration], margin=2.5)
    if span is None or not any(stresses) or not (line or (strength and strength.value)):
        return None
    figure, (axes,) = new_figure(height=3.4, flagged=calibration.flagged and line is not None)
    if limit and strength:
        stresses += [strength.low, strength.high, limit.design if limit.controlled == "stress" else None]
    marks.set_life_axes(axes, span, stresses, "Stress", "stress")
    if line:
        _draw_line(axes, calibration, line, span[1])
    marks.draw_limit(axes, calibration, "stress", (line and line.knee_cycles.value) or span[0])
    marks.draw_points(axes, calibration.points, "stress", color=BLUE, label="Failures")
    _count_coincident_runouts(axes, calibration)
    legend_below(figure, 3)
    return figure


def _draw_line(axes: Axes, calibration: Calibration, line: StressLife, longest: float) -> None:
    """Each quantile of life runs down to the same quantile of the limit, or else to the lowest tested stress."""
    limit, k = calibration.fatigue_limit, line.slope.value or np.nan
    tested = [point.stress_amplitude or 0 for point in calibration.points if "basquin" in point.laws]
    strength = limit.stress_amplitude.value if limit else None
    # The scatter of a limit in strain is not known in stress.
    limit_range = limit.scatter_range.value if limit and limit.controlled == "stress" else None
    for side in (0, -0.5, 0.5):
        stresses = floats([max(tested), strength * (limit_range or 1) ** side if strength else min(tested)])
        factor = (line.life_scatter_range.value or np.nan) ** side
        cycles = factor * (stresses / (calibration.value("sigma_f") or np.nan)) ** -k / 2
        if side and limit and limit_range:
            cycles, stresses = np.append(cycles, max(limit.cycles, cycles[-1])), stresses[[0, 1, 1]]
        median: Look = {"color": BLUE, "label": f"S-N line, k = {estimate_cell(line.slope, 3).text}"}
        axes.plot(cycles, stresses, **(_QUANTILES if side else median))
    if strength and (knee := line.knee_cycles.value) and knee < longest:
        axes.plot(
            knee,
            strength,
            "D",
            color=INK,
            markersize=4.5,
            zorder=4,
            label=f"Knee point, {life_cell(line.knee_cycles).text} cycles",
        )


def _count_coincident_runouts(axes: Axes, calibration: Calibration) -> None:
    """Runouts at one level hide each other, so their number is written beside them."""
    runouts = [
        (p.cycles, p.stress_amplitude) for p in calibration.points if p.runout and p.cycles and p.stress_amplitude
    ]
    lives, stresses = floats(runouts).reshape(-1, 2).T
    levels = level_labels(stresses, _SAME_MARKER)
    for level in np.flatnonzero(np.bincount(levels) > 1):
        own = lives[levels == level]
        if len(np.unique(level_labels(own, 0.1))) < len(own):
            place: Look = {"xytext": (15, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(f"{len(own)}×", (own.max(), stresses[levels == level].mean()), fontsize=7, **place)
