"""The strain-life or stress-life curve with its bands, and how well it predicts the tests."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.model import Calibration, Curve
from strainfit.calibration.uncertainty.distribution import PowerLaw
from strainfit.core.arrays import FloatArray, floats
from strainfit.report.figures import marks
from strainfit.report.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Look,
    legend_below,
    new_figure,
    styled,
)

_LOOKS: dict[Curve, tuple[str, str]] = {"total": (BLUE, "o"), "elastic": (GREEN, "^"), "plastic": (ORANGE, "s")}
_LAWS: dict[Curve, PowerLaw] = {"elastic": "basquin", "plastic": "coffin_manson"}


@styled
def strain_life_figure(calibration: Calibration, design_label: str) -> Figure | None:
    """Total strain has a panel of its own, because an axis that reaches the small plastic strains hides its bands."""
    tested = [point for point in calibration.points if point.cycles]
    strains = {curve: [marks.amplitude_of(point, curve) for point in tested] for curve in _LOOKS}
    curves = [curve for curve in _LOOKS if any(strains[curve])]
    span = marks.span_with_design([calibration], curves[0]) if curves else None
    if span is None:
        return None
    # Without a measured elastic or plastic strain, flagged terms would suggest a split that the tests do not show.
    shown = curves if calibration.flagged else list(_LOOKS)
    fitted = [curve for curve in shown if marks.amplitude_at(calibration, curve, floats(span)) is not None]
    apart = len(curves) > 1 and "total" in curves
    figure, panels = new_figure(
        columns=1 + apart, height=3.6, flagged=calibration.flagged and not calibration.life_curve
    )
    if apart and calibration.flagged and calibration.life_curve:
        lines = [line for line, law in _LAWS.items() if not calibration.can_use(law)]
        panels[-1].set_title(f"⚠ Do not use the {' or the '.join(lines)} line" * bool(lines), color=RED, fontsize=9)
    marks.set_life_axes(panels[-1], span, [strain for curve in curves for strain in strains[curve]], "Strain")
    if apart:
        marks.set_life_axes(panels[0], span, strains["total"], "Total strain")
    for curve, (color, marker) in _LOOKS.items():
        axes = panels[0 if curve == "total" else -1]
        if curve in fitted:
            marks.draw_curve(axes, calibration, curve, span, color=color, linewidth=1.3)
        marks.draw_points(axes, calibration.points, curve, color=color, marker=marker)
        if curve in curves or curve in fitted:
            key: Look = {"marker": marker if curve in curves else "", "linestyle": "-" if curve in fitted else ""}
            panels[0].plot([], [], color=color, linewidth=1.3, label=f"{curve.capitalize()} strain", **key)
    if apart:
        marks.draw_curve(panels[-1], calibration, "total", span, color=BLUE, linewidth=1.3)
    for curve in curves:
        if calibration.bands.get(curve) and (calibration.life_curve or not calibration.flagged):
            _draw_bands(panels[0 if curve == "total" else -1], calibration, curve, curve == curves[0], design_label)
    marks.draw_limit(panels[0], calibration, "total")
    if fitted:
        marks.label_extrapolation(panels[-1])
    legend_below(figure, 4)
    return figure


@styled
def stress_life_figure(calibration: Calibration, design_label: str) -> Figure | None:
    """Life against stress. Results without a life curve have the bands of elastic strain, if they have a modulus."""
    span = marks.life_span([calibration], margin=2.5)
    stresses = [marks.amplitude_of(point, "stress") for point in calibration.points if point.cycles]
    if span is None or not any(stresses):
        return None
    figure, (axes,) = new_figure(height=3.6, flagged=calibration.flagged and not calibration.life_curve)
    marks.set_life_axes(axes, span, stresses, "Stress", "stress")
    marks.draw_curve(axes, calibration, "stress", span, color=GREEN, linewidth=1.3, label="Median life")
    marks.draw_points(axes, calibration.points, "stress", color=GREEN, label="Specimens")
    if calibration.bands.get("stress"):
        _draw_bands(axes, calibration, "stress", True, design_label, scale=1)
    elif calibration.modulus and calibration.bands.get("elastic") and not calibration.flagged:
        _draw_bands(axes, calibration, "elastic", True, design_label, scale=calibration.modulus)
    marks.draw_limit(axes, calibration, "stress")
    if calibration.value("sigma_f"):
        marks.label_extrapolation(axes)
    legend_below(figure, 4)
    return figure


def has_strains(calibration: Calibration) -> bool:
    """Whether the strain-life figure shows the fit better than the stress-life figure does."""
    if calibration.life_curve:
        return calibration.life_curve.basis != "stress"
    return any(point.strain_amplitude or point.plastic_strain_amplitude for point in calibration.points)


def _draw_bands(
    axes: Axes, calibration: Calibration, curve: Curve, is_main: bool, design_label: str, scale: float = 100
) -> None:
    """Only the main curve gets a prediction band and a design curve besides its confidence band."""
    band = calibration.bands[curve]
    amplitudes = scale * floats([point.amplitude for point in band])
    lives = [(p.cycles.low, p.cycles.high, p.prediction_low, p.prediction_high, p.design) for p in band]
    low, high, prediction_low, prediction_high, design = np.array(lives, dtype=float).T
    shade: Look = {"color": _LOOKS.get(curve, _LOOKS["elastic"])[0], "linewidth": 0}
    axes.fill_betweenx(amplitudes, low, high, alpha=0.25, label="95 % confidence band", **shade)
    if not is_main:
        return
    axes.fill_betweenx(amplitudes, prediction_low, prediction_high, alpha=0.1, label="95 % prediction band", **shade)
    if np.isfinite(design).any():
        axes.plot(design, amplitudes, "--", color=INK, linewidth=1.2, label=f"Design curve {design_label}")


@styled
def prediction_figure(observed: FloatArray, predicted: FloatArray, runout: list[bool]) -> Figure:
    figure, (axes,) = new_figure(height=3.0)
    span = floats([min(observed.min(), predicted.min()) / 2.5, max(observed.max(), predicted.max()) * 2.5])
    marks.draw_parity_lines(axes, span)
    marks.draw_tests(axes, observed, predicted, runout, color=BLUE, label="Specimens")
    for words, x, y, side in (("Non-conservative", 0.04, 0.93, "left"), ("Conservative", 0.96, 0.04, "right")):
        axes.text(x, y, words, transform=axes.transAxes, ha=side, color=GREY)
    entries = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    axes.legend(entries.values(), entries.keys(), loc="center left", bbox_to_anchor=(1.05, 0.5))
    return figure
