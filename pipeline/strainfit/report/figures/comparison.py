"""The curves of Janković's table: the fit for each criterion, and the fits that include the tensile point."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.group_model import TENSILE_LIVES
from strainfit.calibration.model import Calibration, Curve, strain_life_of
from strainfit.core.arrays import floats
from strainfit.report.figures import marks
from strainfit.report.figures.style import (
    BLUE,
    DASHES,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    SKY,
    Look,
    legend_below,
    mark_flagged,
    new_figure,
    series,
    styled,
)
from strainfit.results.model import GroupResults

_TENSILE_COLOURS = (ORANGE, GREEN, PURPLE)
_ESTIMATE_LOOKS = {"coffin": (INK, "--"), "martin": (SKY, "-.")}


def _label(title: str, calibration: Calibration) -> str:
    return f"⚠ {title} (flagged)" if calibration.flagged else title


@styled
def criteria_figure(fits: dict[str, Calibration], reference: str) -> Figure | None:
    """The curves lie close on a scale of decades, so the second panel divides each by the reference."""
    span = marks.life_span(list(fits.values()), margin=1.5)
    strains = [marks.amplitude_of(point, "total") for fit in fits.values() for point in fit.points]
    if span is None or not any(strains):
        return None
    figure, (curves, ratios) = new_figure(columns=2, height=3.3)
    marks.set_life_axes(curves, span, strains, "Strain")
    for index, (name, fit) in enumerate(fits.items()):
        look = series(index)
        line: Look = {"color": look["color"], "linestyle": DASHES[index % len(DASHES)], "linewidth": 1.1}
        marks.draw_curve(curves, fit, "total", span, **line)
        marks.draw_points(curves, [point for point in fit.points if point.laws], "total", markersize=4, **look)
        curves.plot([], [], markersize=4, label=_label(name, fit), **(look | line))
        if name == reference:
            ratios.axhline(1, **line)
        else:
            _draw_ratios(ratios, fit, fits[reference], look, line)
    ratios.set(
        xscale="log", xlim=curves.get_ylim(), xlabel="Strain amplitude (%)", ylabel=f"Life relative to {reference}"
    )
    marks.label_extrapolation(curves)
    legend_below(figure, 4)
    if any(fit.flagged for fit in fits.values()):
        mark_flagged(figure, "Flagged fits are marked: do not use them for design")
    return figure


def _draw_ratios(axes: Axes, fit: Calibration, reference: Calibration, look: Look, line: Look) -> None:
    failures = {point.specimen: point.cycles for point in reference.points if not point.runout}
    pairs = [
        (100 * point.strain_amplitude, point.cycles / life)
        for point in fit.points
        if point.strain_amplitude and point.cycles and not point.runout and (life := failures.get(point.specimen))
    ]
    axes.plot(*floats(pairs).reshape(-1, 2).T, linestyle="", markersize=3.5, **look)
    curve, base = strain_life_of(fit.constants), strain_life_of(reference.constants)
    if curve and base and reference.valid_strain_range and not (fit.flagged or reference.flagged):
        strain = np.geomspace(*reference.valid_strain_range, 40)
        axes.plot(100 * strain, curve.cycles(strain) / base.cycles(strain), **line)


@styled
def tensile_figure(group: GroupResults, reference: Calibration) -> Figure | None:
    """The elastic and plastic lines, extrapolated to the first cycle, where the tensile point lies."""
    material, tested = group.material, marks.life_span([reference])
    if tested is None or material.fracture_ductility is None:
        return None
    tensile_strains: dict[Curve, float] = {}
    if material.fracture_strength and reference.modulus:
        tensile_strains["elastic"] = material.fracture_strength / reference.modulus
    tensile_strains["plastic"] = material.fracture_ductility
    span = (0.1, tested[1])
    cycles = np.geomspace(*span, 2)
    figure, panels = new_figure(columns=len(tensile_strains), height=3.5, flagged=reference.flagged)
    titles = {column.name: column.title for column in group.comparison}
    for axes, (curve, tensile_strain) in zip(panels, tensile_strains.items(), strict=True):
        strains = [tensile_strain, *(marks.amplitude_of(point, curve) for point in reference.points)]
        marks.set_life_axes(axes, span, strains, f"{curve.title()} strain")
        label = _label("Fatigue tests only", reference)
        marks.draw_curve(axes, reference, curve, span, color=BLUE, zorder=2.5, label=label)
        marks.draw_points(axes, reference.points, curve, color=BLUE)
        for (name, life), color in zip(TENSILE_LIVES.items(), _TENSILE_COLOURS, strict=True):
            if (fit := group.calibrations.get(name)) and (strain := marks.amplitude_at(fit, curve, cycles)) is not None:
                axes.plot(cycles, 100 * strain, color=color, linewidth=0.9)
                label = _label(f"Tensile point at {titles[name]}", fit)
                axes.plot(life, 100 * tensile_strain, "*-", color=color, markersize=8, linewidth=0.9, label=label)
        for name, (color, dashes) in _ESTIMATE_LOOKS.items():
            if (fit := group.calibrations.get(name)) and (strain := marks.amplitude_at(fit, curve, cycles)) is not None:
                axes.plot(cycles, 100 * strain, dashes, color=color, linewidth=1.1, label=titles[name])
    marks.label_extrapolation(panels[-1])
    legend_below(figure, 3)
    return figure
