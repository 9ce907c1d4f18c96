"""Drawing test points and fitted curves against life."""

from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from numpy.typing import ArrayLike

from strainfit.calibration.diagnostics.life_error import predicted_cycles
from strainfit.calibration.fatigue_limit.wording import amplitude_text
from strainfit.calibration.life_curve.model import Basis
from strainfit.calibration.model import CURVE_OF, Calibration, Curve, Point
from strainfit.core.arrays import FloatArray, floats
from strainfit.report.figures.style import BEYOND, EXTRAPOLATED, GREY, INK, RED, RUNOUT, UNFITTED, WHITE_EDGE, Look

Item = TypeVar("Item")

# Starts beside its point, and points to longer lives.
_ARROW = Path(
    [(0.2, 0), (1, 0), (0.72, 0.16), (1, 0), (0.72, -0.16)],
    [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO],
)
_OPEN_MARKER: Look = {"markerfacecolor": "white", "markeredgewidth": 0.9, "label": ""}
_ARROW_MARKER: Look = {"marker": _ARROW, "markersize": 26, "fillstyle": "none", "label": ""}
_MANY_TESTS = 40  # From this number on, points are drawn small and behind the curves, which they would hide.
_TERMS: dict[Curve, tuple[tuple[str, str], ...]] = {
    "elastic": (("B", "b"),),
    "plastic": (("C", "c"),),
    "total": (("B", "b"), ("C", "c")),
    "stress": (("sigma_f", "b"),),
}


def evenly_spaced(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` of the items, evenly spaced from the first to the last."""
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, min(len(items), count))]


def scale_of(curve: Curve) -> float:
    """Strains are drawn in per cent, and stresses in MPa."""
    return 1 if curve == "stress" else 100


def amplitude_of(point: Point, curve: Curve) -> float | None:
    amplitudes = {
        "elastic": point.elastic_strain_amplitude,
        "plastic": point.plastic_strain_amplitude,
        "stress": point.stress_amplitude,
    }
    amplitude = amplitudes.get(curve, point.strain_amplitude)
    return amplitude if amplitude and amplitude > 0 else None


def amplitude_at(calibration: Calibration, curve: Curve, cycles: FloatArray) -> FloatArray | None:
    """The amplitude on the life curve, or else from the constants even if their signs are wrong. None without them."""
    if calibration.life_curve and CURVE_OF[calibration.life_curve.basis] == curve:
        return calibration.life_curve.amplitude(cycles)
    amplitude, base = np.zeros_like(cycles), 2 * cycles if curve == "stress" else cycles
    for names in _TERMS[curve]:
        coefficient, exponent = map(calibration.value, names)
        if not coefficient or exponent is None:
            return None
        with np.errstate(over="ignore"):
            amplitude = amplitude + coefficient * base**exponent
    return amplitude


def life_span(calibrations: Sequence[Calibration], margin: float = 3.0) -> tuple[float, float] | None:
    """The lives of the tests, widened by a factor."""
    lives = [point.cycles for calibration in calibrations for point in calibration.points if point.cycles]
    return (min(lives) / margin, max(lives) * margin) if lives else None


def span_with_design(calibrations: Sequence[Calibration], curve: Curve) -> tuple[float, float] | None:
    """The lives of the tests, widened so that the design curve shows unless it is very far from them."""
    span = life_span(calibrations, margin=2.5)
    design = [point.design for fit in calibrations for point in fit.bands.get(curve, []) if point.design]
    return (float(np.clip(min(design) / 1.2, span[0] / 5, span[0])), span[1]) if span and design else span


def draw_curve(axes: Axes, calibration: Calibration, curve: Curve, span: tuple[float, float], **look: Any) -> None:
    """Dotted where `span` leaves the calibration's valid range."""
    low, high = calibration.valid_range or span
    cycles, inside = np.geomspace(*span, 80), np.geomspace(max(low, span[0]), min(high, span[1]), 60)
    whole, valid = amplitude_at(calibration, curve, cycles), amplitude_at(calibration, curve, inside)
    if whole is None or valid is None:
        return
    axes.plot(inside, scale_of(curve) * valid, **look)
    if calibration.valid_range:
        step = cycles[1] / cycles[0]
        outside = np.where((cycles > low * step) & (cycles < high / step), np.nan, whole)
        axes.plot(cycles, scale_of(curve) * outside, color=look["color"], **EXTRAPOLATED)


def draw_limit(
    axes: Axes, calibration: Calibration, curve: Curve, start: float | None = None, color: str = RED
) -> None:
    """The fatigue limit in total strain or in stress, from `start` to the life of its runouts."""
    if (limit := calibration.fatigue_limit) is None:
        return
    quantity: Literal["stress", "strain"] = "stress" if curve == "stress" else "strain"
    amplitude = limit.stress_amplitude if curve == "stress" else limit.strain_amplitude
    if not (amplitude.value and amplitude.low and amplitude.high):
        return
    value, low, high = scale_of(curve) * floats([amplitude.value, amplitude.low, amplitude.high])
    near = [p.cycles for p in calibration.points if p.cycles and (amplitude_of(p, curve) or np.inf) <= amplitude.high]
    cycles = [start or min([*near, limit.cycles / 10]), limit.cycles]
    axes.plot(cycles, [value, value], color=color, label=f"Fatigue limit, {amplitude_text(amplitude.value, quantity)}")
    axes.fill_between(cycles, low, high, color=color, alpha=0.13, linewidth=0, label="95 % interval of the limit")


def draw_tests(axes: Axes, x: FloatArray, y: FloatArray, runout: ArrayLike, **look: Any) -> None:
    """A runout is an open marker with an arrow, since its life is only a lower bound."""
    is_runout = np.asarray(runout, dtype=bool)
    size, layer = (5, 3) if x.size < _MANY_TESTS else (3.5, 1.5)
    look = {"linestyle": "", "marker": "o", "markersize": size, "zorder": layer} | look
    if is_runout.any():  # the entry in the legend
        axes.plot([], [], " ", marker=_ARROW, markersize=20, fillstyle="none", color=INK, label=RUNOUT)
    axes.plot(x[~is_runout], y[~is_runout], **(WHITE_EDGE | look))
    if is_runout.any():
        for mark in (_OPEN_MARKER, _ARROW_MARKER):
            axes.plot(x[is_runout], y[is_runout], **(look | mark))


def draw_points(axes: Axes, points: Sequence[Point], curve: Curve, **look: Any) -> None:
    """The tests on axes of life and amplitude. A test that was left out of the fit is a grey cross."""
    law = {"elastic": "basquin", "stress": "basquin", "plastic": "coffin_manson"}.get(curve)
    known = [point for point in points if point.cycles and amplitude_of(point, curve)]
    fitted = [point for point in known if (law in point.laws if law else point.laws)] or known
    fitted += [point for point in known if point.below_limit and point not in fitted]  # they determine the limit
    others = [point for point in known if point not in fitted]
    if any(point.load for point in known):
        axes.set_title("Converted to R = −1", loc="right")
    crosses = {"marker": "x", "color": GREY, "markeredgecolor": GREY, "markeredgewidth": 1, "label": UNFITTED}
    for chosen, its_look in ((fitted, look), (others, crosses)):
        if chosen:
            amplitudes = scale_of(curve) * floats([amplitude_of(point, curve) or 0 for point in chosen])
            cycles = floats([point.cycles or 0 for point in chosen])
            draw_tests(axes, cycles, amplitudes, [point.runout for point in chosen], **its_look)


def observed_and_predicted(
    fit: Calibration, points: Sequence[Point], basis: Basis
) -> tuple[FloatArray, FloatArray, list[bool]] | None:
    """The observed and the predicted lives of the tests that have this kind of amplitude, and which are runouts."""
    curve = CURVE_OF[basis]
    points = [point for point in points if point.cycles and amplitude_of(point, curve) and not point.below_limit]
    points = [point for point in points if curve != "plastic" or "coffin_manson" in point.laws]
    predicted = predicted_cycles(fit, floats([amplitude_of(point, curve) or 0 for point in points]), basis)
    observed = floats([point.cycles or 0 for point in points])
    return None if predicted is None else (observed, predicted, [point.runout for point in points])


def draw_parity_lines(axes: Axes, span: FloatArray) -> None:
    """Set up a plot of predicted against observed life, with scatter bands at factors of 2 and 3."""
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal")
    axes.set(xlabel="Observed life (cycles)", ylabel="Predicted life (cycles)")
    axes.plot(span, span, color=INK, linewidth=1, label="Predicted = observed")
    for factor, dashes in ((2, "--"), (3, "-.")):
        for line in (span * factor, span / factor):
            axes.plot(span, line, dashes, color=GREY, linewidth=0.8, label=f"Factor of {factor}")


def label_extrapolation(axes: Axes) -> None:
    """Add the dotted line to the legend."""
    axes.plot([], [], color=GREY, label=BEYOND, **EXTRAPOLATED)


def set_life_axes(
    axes: Axes, span: tuple[float, float], amplitudes: Sequence[float | None], name: str, curve: Curve = "total"
) -> None:
    """Set logarithmic axes around the tests. Call this first, so that a poor fit cannot stretch the axes."""
    known = [scale_of(curve) * amplitude for amplitude in amplitudes if amplitude] or [0.1, 1.0]
    room = (1.06 if curve == "stress" else 1.25) * (max(known) / min(known)) ** 0.06
    axes.set(xscale="log", yscale="log", xlim=span, ylim=(min(known) / room, max(known) * room))
    axes.set(xlabel="Life N (cycles)", ylabel=f"{name} amplitude ({'MPa' if curve == 'stress' else '%'})")
