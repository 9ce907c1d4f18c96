"""Tests at several stress ratios, before and after their conversion to R = −1."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.figure import Figure

from strainfit.calibration.mean_stress.conversion import SAME_RATIO
from strainfit.calibration.model import Calibration, Point
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.report.figures import marks
from strainfit.report.figures.style import GREY, INK, UNFITTED, legend_below, new_figure, series, styled

_MAX_RATIOS = 6
# More ratios are drawn in these classes of R.
_CLASS_LIMITS = (-1.5, -0.7, -0.2, 0.3)


@styled
def collapse_figure(calibration: Calibration) -> Figure | None:
    """None unless tests with a stress and a life were converted."""
    effect = calibration.mean_stress
    points = [point for point in calibration.points if point.cycles and point.as_tested.stress_amplitude]
    span = marks.life_span([calibration], margin=2.5)
    if effect is None or span is None or not points:
        return None
    values = [(point.cycles, point.as_tested.stress_amplitude, point.stress_amplitude) for point in points]
    cycles, tested, equivalent = np.array(values, dtype=float).T
    runout = np.array([point.runout for point in points])
    converted = np.isfinite(equivalent)
    figure, (before, after) = new_figure(columns=2, height=4.0, sharey=True)
    for axes in (before, after):
        marks.set_life_axes(axes, span, [*tested, *equivalent[converted]], "Stress", "stress")
    before.set_title("As tested")
    after.set(ylabel="", title=f"Converted to R = −1, with γ = {effect.walker_gamma.value:.2f}")
    for index, (label, members) in enumerate(_ratio_classes(points, converted)):
        look = series(index) | {"label": label, "markersize": 4.5, "zorder": 3}
        for axes, stress in ((before, tested), (after, equivalent)):
            marks.draw_tests(axes, cycles[members], stress[members], runout[members], **look)
    if (others := ~converted).any():
        cross = {"marker": "x", "color": GREY, "markeredgecolor": GREY, "markeredgewidth": 1, "label": UNFITTED}
        marks.draw_tests(before, cycles[others], tested[others], runout[others], markersize=4, **cross)
    if calibration.can_use("basquin"):
        marks.draw_curve(after, calibration, "stress", span, color=INK, linewidth=1.2, label="Basquin line at R = −1")
        marks.label_extrapolation(after)
    marks.draw_limit(after, calibration, "stress")
    legend_below(figure, 4)
    return figure


def _ratio_classes(points: Sequence[Point], converted: BoolArray) -> Iterator[tuple[str, BoolArray]]:
    """A label and the members for each stress ratio, or for each class if there are many ratios."""
    loads = [point.load for point in points if point.load]
    peaks = floats([1 + (load.mean_stress or 0) / (load.stress_amplitude or np.nan) for load in loads])
    z = np.log(np.where(converted, peaks, np.nan))  # ln(σmax/σa), in which the ratios are compared
    ratios, ordered = 1 - 2 * np.exp(-z), np.sort(z[converted])
    classes = np.digitize(z, ordered[1:][np.diff(ordered) > SAME_RATIO / 2])
    found = np.unique(classes[converted])
    if len(found) > _MAX_RATIOS or any(np.ptp(z[converted & (classes == each)]) > SAME_RATIO for each in found):
        classes = np.digitize(ratios, _CLASS_LIMITS)
    for each in np.unique(classes[converted]):
        members = converted & (classes == each)
        yield _label(ratios[members], np.ptp(z[members]) <= SAME_RATIO), members


def _label(ratios: FloatArray, is_one_ratio: bool) -> str:
    shown = [np.median(ratios)] if is_one_ratio else [ratios.min(), ratios.max()]
    return f"R = {' to '.join(f'{round(ratio, 2) + 0.0:g}' for ratio in shown)}".replace("-", "−")
