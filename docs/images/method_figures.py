"""Remake the figures of the method pages, and their simulated tables: `python -m docs.images.method_figures [NAME...]`.

A figure that a command draws is made by running the command that stands on its page. The others are drawn here.
`s460n.png` shows published tests that are not in the repository, so it is not remade.
"""

import io
import re
import shlex
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from click.testing import CliRunner
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image, ImageDraw

import strainfit
from strainfit.calibration.estimates.model import Estimates
from strainfit.cli.main import cli
from strainfit.core.output import write_file
from strainfit.laws.strain_life import StrainLife
from strainfit.report.figures.estimates import draw_estimates
from strainfit.report.figures.mean_stress import collapse_figure
from strainfit.report.figures.rendering import render
from strainfit.report.figures.style import BLUE, GREY, INK, RED, legend_below, new_figure, series, styled
from strainfit.simulation.record import History, sample_cycles

HERE = Path(__file__).absolute().parent
DOCS, EXAMPLES = HERE.parent, HERE.parent / "examples"
SIMULATED, CALCULATED = "Simulated data", "Calculated from published constants"
CRITERIA = ("onset", "asymmetry_1", "modulus_drop_10", "asymmetry_20", "load_drop_25", "strain_rise_25", "fracture")
DIAMETER = 5.0  # of the tensile specimen, in mm


def write_tensile_test() -> None:
    """A Ramberg-Osgood curve in true stress, which necks after its highest force and then breaks."""
    plastic = np.concatenate([np.geomspace(1e-14, 0.002, 300), np.linspace(0.0025, 0.16, 300)])
    true_stress = np.concatenate([np.linspace(0, 40, 8, endpoint=False), 950 * plastic**0.1])
    plastic = np.concatenate([np.zeros(8), plastic])
    stress = true_stress * np.exp(-plastic) - 45_000 * np.maximum(plastic - 0.1, 0) ** 2
    strain = np.expm1(plastic) + stress / 205_000
    force = stress * np.pi * DIAMETER**2 / 4
    rows = [f"{100 * one:.5f},{other:.1f}" for one, other in zip([*strain, strain[-1]], [*force, 0], strict=True)]
    lines = ["# Simulated tensile test with E 205000 MPa", "Strain (%),Force (N)", *rows]
    write_file(EXAMPLES / "simulated_tensile.csv", "\n".join(lines) + "\n")


def write_total_strain_tests() -> None:
    """Twelve tests without stresses, whose scatter grows with life."""
    curve = StrainLife.per_cycle(205_000, B=0.0044, b=-0.09, C=0.2, c=-0.48)
    strains = np.repeat([0.012, 0.008, 0.005, 0.0035, 0.0025, 0.002], 2)
    median = curve.cycles(strains)
    lives = median * np.exp(0.05 * median**0.17 * np.random.default_rng(0).standard_normal(strains.size))
    rows = [f"{strain:g},{life:.0f}" for strain, life in zip(strains, lives, strict=True)]
    lines = ["# Simulated tests whose scatter grows with life", "strain_amplitude,cycles", *rows]
    write_file(EXAMPLES / "simulated_total_strain.csv", "\n".join(lines) + "\n")


def dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float], text: str, **place: object) -> None:
    """A double arrow, with its text at the middle."""
    axes.annotate("", start, end, arrowprops={"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0})
    look = {"xytext": (0, 4), "ha": "center", "va": "bottom"} | place
    axes.annotate(text, np.mean([start, end], axis=0), textcoords="offset points", **look)


def note(axes: Axes, text: str, point: tuple[float, float], place: tuple[float, float]) -> None:
    axes.annotate(text, point, place, ha="center", va="center", arrowprops={"arrowstyle": "-", "color": GREY})


def hysteresis_loop() -> Figure:
    peak, valley, tip, modulus = 560.0, -440.0, 0.7, 2050.0  # strains in per cent
    mean, amplitude = (peak + valley) / 2, (peak - valley) / 2
    history = History(*np.outer([peak, valley, tip / 100, -tip / 100], np.ones(3)), 100 * modulus, 0.15)
    loop = sample_cycles(history, np.array([2]), 2000, period=1)
    strain, stress = 100 * loop.strain, loop.stress
    plastic = tip - amplitude / modulus
    half_width = np.abs(strain[np.argmin(np.abs(stress - mean))])

    figure, (axes,) = new_figure(height=4.4)
    axes.fill(strain, stress, facecolor=(BLUE, 0.08), edgecolor=BLUE, linewidth=1.8)
    axes.plot([tip, -tip], [peak, valley], "o", color=BLUE)
    axes.plot([tip, plastic], [peak, mean], "--", color=RED, linewidth=1.2)
    guide = {"colors": GREY, "linestyles": ":", "linewidth": 0.8}
    axes.hlines([mean, peak], [-1.15, tip], 0.8, **guide)
    axes.vlines([0, plastic, tip], [-640, -520, -640], [mean, mean, peak], **guide)
    dimension(axes, (-half_width, mean), (half_width, mean), "Loop width Δεi")
    dimension(axes, (0.78, mean), (0.78, peak), "Stress\namplitude σa", xytext=(5, 0), ha="left", va="center")
    dimension(axes, (0, -500), (plastic, -500), "Plastic εp")
    dimension(axes, (plastic, -500), (tip, -500), "Elastic εe")
    dimension(axes, (0, -620), (tip, -620), "Strain amplitude εa")
    note(axes, "Peak stress σmax", (tip, peak), (0.5, 660))
    note(axes, "Valley stress σmin", (-tip, valley), (-0.8, -560))
    note(axes, "Slope E", ((tip + plastic) / 2, (peak + mean) / 2), (0.36, 340))
    axes.text(-1.12, mean + 15, "Mean stress σm")
    axes.text(-0.26, -200, "Area: loop energy", ha="center")
    axes.set(xlabel="Strain (%)", ylabel="Stress (MPa)", xlim=(-1.15, 1.15), ylim=(-680, 720))
    axes.grid(False)
    return figure


def criteria() -> Figure:
    reduced = strainfit.reduce(DOCS.parent / "raw_data" / "S01_record.csv", criteria=CRITERIA)
    table = reduced.table
    ratio = table.peak_stress / np.abs(table.valley_stress)
    figure, (peaks, ratios) = new_figure(rows=2, height=4.8, sharex=True)
    peaks.plot(table.cycle, table.peak_stress, color=INK, label="Peak stress")
    peaks.plot(table.cycle, -table.valley_stress, color=GREY, linestyle="--", label="Valley stress, without its sign")
    ratios.plot(table.cycle, ratio, color=INK)
    ratios.plot(table.cycle, reduced.ratio_trend, color=GREY, linestyle=":", label="Stable trend of the ratio")
    for index, (name, life) in enumerate(sorted(reduced.summary.lives.items(), key=lambda each: each[1].cycles)):
        row, look = np.searchsorted(table.cycle, life.cycles), series(index) | {"linestyle": "", "markersize": 6}
        peaks.plot(life.cycles, table.peak_stress[row], label=f"{name}: {life.cycles} cycles", **look)
        ratios.plot(life.cycles, ratio[row], **look)
        if name == "onset":
            ratios.axvspan(life.low, life.high, color=look["color"], alpha=0.12, linewidth=0)
            note(ratios, "Crack initiation,\nwith its 95 % interval", (life.cycles, ratio[row]), (185, 0.75))
    note(peaks, "Cyclic softening lowers both peaks", (12, table.peak_stress[11]), (75, 620))
    note(peaks, "A crack lowers only the tensile peak", (265, table.peak_stress[264]), (205, 480))
    peaks.set(ylabel="Stress (MPa)", ylim=(300, 1050))
    ratios.set(xlabel="Cycle", ylabel="Peak ratio r", ylim=(0.45, 1.05))
    legend_below(figure)
    return figure


def tensile() -> Figure:
    test = strainfit.tensile(EXAMPLES / "simulated_tensile.csv", diameter=DIAMETER)
    strain, stress = 100 * np.array(test.curve.strain), np.array(test.curve.stress)
    figure, (start, whole) = new_figure(columns=2, height=3, sharey=True)
    for axes in (start, whole):
        axes.plot(strain, stress, color=INK)
        axes.set(xlabel="Strain (%)", ylim=(0, 780))
    slope, fitted, line = test.modulus / 100, np.array(test.elastic_range), np.array([0, 620])
    start.plot(fitted / slope, fitted, color=BLUE, linewidth=4, alpha=0.6)
    start.plot(0.2 + line / slope, line, "--", color=GREY, linewidth=1)
    proof = (0.2 + test.yield_strength / slope, test.yield_strength)
    start.plot(*proof, "o", color=RED)
    note(start, "Rp0.2", proof, (0.65, 400))
    note(start, "Range of the fit of E", (fitted.mean() / slope, fitted.mean()), (0.6, 120))
    start.set(xlim=(0, 0.9), ylabel="Stress (MPa)", title="Start of the test")
    uniform = 100 * test.uniform_elongation
    highest = (uniform + test.tensile_strength / slope, test.tensile_strength)
    whole.plot([uniform, highest[0]], [0, highest[1]], "--", color=GREY, linewidth=1)
    whole.plot(*highest, "o", color=RED)
    note(whole, "Rm", highest, (14, 740))
    dimension(whole, (0, 60), (uniform, 60), "Uniform elongation Ag")
    whole.set(title="Whole test")
    return figure


def mean_stress() -> Figure:
    return collapse_figure(strainfit.fit(EXAMPLES / "simulated_ratios.csv").groups[0])


def estimates() -> Figure:
    material = {"modulus": 205_000, "tensile_strength": 620, "reduction_of_area": 0.5}
    (fit,) = strainfit.fit(EXAMPLES / "simulated_results.csv", **material).groups
    ranked = Estimates(calibrations=fit.calibrations, ranking=fit.ranking)
    return draw_estimates(ranked, {estimate.name: fit.points for estimate in fit.ranking})


def commands() -> dict[str, list[str]]:
    """The arguments of each example that draws a figure of its own page, by the figure's name."""
    found = {}
    for page in sorted(DOCS.rglob("*.md")):
        text = page.read_text(encoding="utf-8").replace("\\\n", " ")
        for arguments, name in re.findall(r"^\$ strainfit (.*) --figure ([\w-]+)\.png$", text, re.MULTILINE):
            if f"images/{name}.png)" in text:
                found[name] = shlex.split(arguments)
    return found


def run(arguments: list[str]) -> bytes:
    """The figure of a command. Its other output files go into a temporary folder."""
    arguments = [str(DOCS.parent / each) if "/" in each else each for each in arguments]
    with TemporaryDirectory() as folder, chdir(folder):
        result = CliRunner().invoke(cli, [*arguments, "--figure", "figure.png"], catch_exceptions=False)
        if result.exit_code:
            sys.exit(result.output)
        return Path("figure.png").read_bytes()


def save(name: str, content: bytes, source: str) -> None:
    """Name the source of the data above the figure, so that a copy of the file keeps it."""
    figure = Image.open(io.BytesIO(content))
    image = Image.new("RGB", (figure.width, figure.height + 34), "white")
    image.paste(figure, (0, 34))
    ImageDraw.Draw(image).text((image.width - 10, 6), source, fill=GREY, anchor="ra", font_size=20)
    image.quantize(128, dither=Image.Dither.NONE).save(HERE / f"{name}.png", optimize=True)


def remake(names: list[str]) -> None:
    write_tensile_test()
    write_total_strain_tests()
    for draw in (hysteresis_loop, criteria, tensile, mean_stress, estimates):
        if (name := draw.__name__.replace("_", "-")) in names or not names:
            save(name, render(styled(draw)()), SIMULATED)
    for name, arguments in commands().items():
        if name in names or not names:
            simulated = any("simulated" in each or "raw_data" in each for each in arguments)
            save(name, run(arguments), SIMULATED if simulated else CALCULATED)


if __name__ == "__main__":
    remake(sys.argv[1:])
