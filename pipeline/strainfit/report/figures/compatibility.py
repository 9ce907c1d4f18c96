"""The compatibility ratios over the tested strains, and the stable loops superimposed to check Masing behaviour."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.calibration.compatibility.masing import LOOP_LEVEL_TOLERANCE
from strainfit.calibration.compatibility.model import STRESS_TOLERANCE, Branch, RatioPoint
from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.core.arrays import floats
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.report.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PALETTE, legend_below, new_figure, styled


@styled
def draw_ratios(points: Sequence[RatioPoint]) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=2.8)
    _ratio(left, points, "stress", BLUE, "Rσ, compatible / fitted stress")
    _ratio(left, points, "elastic", ORANGE, "Re, elastic strain")
    _ratio(right, points, "plastic", GREEN, "Rp, plastic strain")
    for side in (-1, 1):
        label = f"±{100 * STRESS_TOLERANCE:.0f} % in stress"
        left.axhline(1 + side * STRESS_TOLERANCE, color=GREY, linestyle="--", linewidth=0.8, label=label)
    right.set_yscale("log")
    for axes in (left, right):
        axes.axhline(1, color=GREY, linewidth=0.8)
        axes.set(xscale="log", xlabel="Total strain amplitude (%)", ylabel="Ratio")
    legend_below(figure, columns=4)
    return figure


def _ratio(axes: Axes, points: Sequence[RatioPoint], name: str, colour: str, label: str) -> None:
    strains = floats([100 * point.strain_amplitude for point in points])
    value, low, high = floats([(ratio.value, ratio.low, ratio.high) for ratio in (getattr(p, name) for p in points)]).T
    axes.plot(strains, value, color=colour, label=label)
    if name != "elastic":  # Re is 1/Rσ, whose band would only be drawn twice
        axes.fill_between(strains, low, high, color=colour, alpha=0.18, linewidth=0)


@styled
def draw_masing(branches: Sequence[Branch], curve: RambergOsgood | None) -> Figure:
    figure, (axes,) = new_figure(height=3.3)
    amplitudes = floats([branch.strain_amplitude for branch in branches])
    levels = level_labels(amplitudes, LOOP_LEVEL_TOLERANCE)
    for branch, level in sorted(zip(branches, levels, strict=True), key=lambda pair: -pair[1]):
        colour, label = PALETTE[level % len(PALETTE)], f"±{100 * amplitudes[levels == level].mean():.2g} %"
        strain = 100 * floats(branch.strain)
        axes.plot(
            strain, branch.stress, color=colour, linewidth=1, marker="o", markevery=[-1], markersize=4, label=label
        )
    if curve:
        stress = floats(range(101)) / 100 * curve.stress(amplitudes.max())
        axes.plot(200 * curve.strain(stress), 2 * stress, color=INK, linestyle="--", label="Cyclic curve, doubled")
    axes.set(xlabel="Strain from the compressive tip (%)", ylabel="Stress from the compressive tip (MPa)")
    axes.set(xlim=(0, None), ylim=(0, None))
    legend_below(figure, columns=5)
    return figure
