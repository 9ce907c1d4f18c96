"""The cyclic stress-strain curve with the stable hysteresis loops."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.model import Calibration
from strainfit.core.arrays import floats
from strainfit.core.models import Estimate
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.reduction.table import Loop
from strainfit.report.figures.specimen import thinned
from strainfit.report.figures.style import (
    BLUE,
    EXTRAPOLATED,
    GREEN,
    GREY,
    INK,
    ORANGE,
    WHITE_EDGE,
    Look,
    legend_below,
    new_figure,
    styled,
)
from strainfit.results.model import GroupResults

_STRAIN_MARGIN = 1.2  # The axes extend to this multiple of the largest tested strain.


@styled
def cyclic_figure(group: GroupResults, fit: Calibration | None, loops: list[Loop]) -> Figure | None:
    """None if no test has both a stress and a strain."""
    loads = [point.as_tested for point in (fit.points if fit else [])]
    points = [(load.strain_amplitude, load.stress_amplitude) for load in loads]
    tips = floats([(strain, stress) for strain, stress in points if strain and stress]).reshape(-1, 2)
    steps = floats([point for each in group.specimens if each.used for point in each.step_curve]).reshape(-1, 2)
    monotonic = [test.tensile.curve for test in group.tensile_tests if test.used and test.tensile]
    if not (tips.size or steps.size or monotonic):
        return None
    figure, panels = new_figure(
        columns=2 if loops else 1, height=3.2, flagged=bool(fit and fit.flagged and not fit.can_use("ramberg_osgood"))
    )
    axes = panels[-1]
    strains = np.concatenate([tips[:, 0], steps[:, 0]])
    max_strain = (
        _STRAIN_MARGIN * strains.max() if strains.size else max(max(curve.strain, default=0) for curve in monotonic)
    )
    if tips.size:
        axes.plot(100 * tips[:, 0], tips[:, 1], "o", color=BLUE, zorder=3, label="Half-life amplitudes", **WHITE_EDGE)
    if steps.size:
        axes.plot(100 * steps[:, 0], steps[:, 1], "D", color=GREEN, markersize=3.5, label="Incremental step test")
    for curve in monotonic:
        end = int(np.searchsorted(np.maximum.accumulate(curve.strain), max_strain)) + 1
        strain, stress = 100 * floats(curve.strain[:end]), curve.stress[:end]
        axes.plot(strain, stress, "-.", color=INK, lw=1, label="Tensile test (engineering stress)")
    axes.set(xlim=(0, 100 * max_strain), ylim=(0, 1.08 * axes.dataLim.ymax))
    _name_axes(axes, " amplitude" if strains.size else "")
    if loops:
        _draw_loops(panels[0], loops)
    if fit and tips.size:
        _draw_curves(panels, fit, tips[:, 0].max())
    _draw_step_curves(axes, group)
    legend_below(figure, 3)
    return figure


def _name_axes(axes: Axes, kind: str = "") -> None:
    axes.set(xlabel=f"Strain{kind} (%)", ylabel=f"Stress{kind} (MPa)")


def _draw_loops(axes: Axes, loops: list[Loop]) -> None:
    """Each loop is centred, since the cyclic curve relates amplitudes."""
    for loop in loops:
        kept = thinned(loop.stress, 150)
        strain, stress = (
            values - (np.nanmax(values) + np.nanmin(values)) / 2 for values in (loop.strain[kept], loop.stress[kept])
        )
        axes.plot(100 * strain, stress, color=GREY, linewidth=0.6, alpha=0.8, label="Half-life loops, centred")
    _name_axes(axes)
    axes.margins(0.07)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())


def _draw_step_curves(axes: Axes, group: GroupResults) -> None:
    for specimen in group.specimens:
        fitted, modulus = specimen.cyclic_curve, specimen.modulus or group.material.modulus
        if specimen.used and specimen.step_curve and fitted and modulus and fitted.K and fitted.n and fitted.n > 0:
            strain = np.linspace(0, max(strain for strain, _ in specimen.step_curve), 100)
            stress = RambergOsgood(modulus, fitted.K, fitted.n).stress(strain)
            axes.plot(100 * strain, stress, color=GREEN, linewidth=1.1, label="Fit to the step test")


def _draw_curves(panels: list[Axes], fit: Calibration, largest: float) -> None:
    looks: list[tuple[Mapping[str, Estimate], Look]] = [
        (fit.constants, {"color": BLUE, "label": "Fitted K' and n'"}),
        (fit.compatible, {"color": ORANGE, "linestyle": "--", "label": "Compatible K' and n'"}),
    ]
    tested, beyond = np.linspace(-largest, largest, 201), np.linspace(largest, _STRAIN_MARGIN * largest, 10)
    for constants, look in looks:
        K, n = (constants.get(name, Estimate()).value for name in ("K", "n"))
        if fit.modulus and K and n and n > 0:
            curve = RambergOsgood(fit.modulus, K, n)
            for axes in panels:
                axes.plot(100 * tested, curve.stress(tested), linewidth=1.3, **look)
            panels[-1].plot(100 * beyond, curve.stress(beyond), color=look["color"], **EXTRAPOLATED)
