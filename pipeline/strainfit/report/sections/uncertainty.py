"""How sure the constants are: the curves with their bands, lives with intervals, and what would improve them."""

from typing import TypeVar

import numpy as np

from strainfit.calibration.diagnostics.life_error import predicted_cycles
from strainfit.calibration.diagnostics.model import Basis, LifeError
from strainfit.calibration.model import Calibration, Curve, LifePoint, NextTests, Point
from strainfit.core.arrays import floats
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.model.settings.calibration import DesignSettings
from strainfit.reduction.table import Loop
from strainfit.report.cells import factor_text, heading, life_cell, percent_number, percent_text, rounded_cycles
from strainfit.report.document import Cell, Paragraph, Part, ReportTable
from strainfit.report.figures.cyclic import cyclic_figure
from strainfit.report.figures.specimen import stable_loop
from strainfit.report.figures.strain_life import prediction_figure, strain_life_figure, stress_life_figure
from strainfit.report.figures.style import Gallery
from strainfit.report.sections.specimens import Loader
from strainfit.results.model import GroupResults

Item = TypeVar("Item")

_LIFE_ROWS = 5
_MOST_LOOPS = 12
_CURVES: dict[Curve, str] = {"total": "Strain", "plastic": "Plastic strain", "elastic": "Elastic strain"}
_SOURCES = {"scatter": "Scatter of the tests", "modulus": "Modulus E", "reduction_of_area": "Reduction of area"}


def parts(group: GroupResults, gallery: Gallery, load: Loader) -> list[Part]:
    fit = group.calibrations.get(group.examined or "")
    found: list[Part] = []
    miss = group.diagnostics.miss if group.diagnostics else None
    if fit is not None:
        found += _statement(fit, miss)
        found += _life_curve(group, fit, gallery)
        found += _lives(fit, group.settings.design)
        found += _next_tests(fit.next_tests) + _budget(fit) + _prediction(fit, miss, gallery)
    if figure := cyclic_figure(group, fit, _stable_loops(group, load)):
        caption = f"The stress-strain curves ({group.name})."
        if fit and fit.compatible and group.compatibility:
            caption += f" {group.compatibility.statement}"
        found.append(gallery.add("cyclic_curve", figure, caption))
    return found + _step_tests(group)


def _step_tests(group: GroupResults) -> list[Part]:
    rows: list[list[Cell | str]] = []
    for specimen in group.specimens:
        if specimen.used and specimen.test == "step" and (curve := specimen.cyclic_curve):
            rows.append([specimen.name, str(len(curve.points)), format_number(curve.K), format_number(curve.n)])
    table = ReportTable(
        caption="The cyclic curves of the incremental step tests.",
        header=["Specimen", "Loop tips", heading("K"), heading("n")],
        rows=rows,
        note="Each rests on one specimen, so it has no interval and is no part of the group's constants.",
    )
    return [table] if rows else []


def _spread(items: list[Item], count: int) -> list[Item]:
    """At most `count` of them, evenly from the first to the last."""
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, min(len(items), count))]


def _stable_loops(group: GroupResults, load: Loader) -> list[Loop]:
    """Of many specimens a spread over the amplitudes, since more would hide the curve."""
    lives = {each.name: each.lives.get(group.examined or "") for each in group.specimens if each.used}
    strains = {name: life.stable.strain_amplitude or 0 for name, life in lives.items() if life and life.stable}
    names = sorted(strains, key=lambda name: (strains[name], name))
    loops = [stable_loop(reduced, lives[name]) for name in _spread(names, _MOST_LOOPS) if (reduced := load(name))]
    return [loop for loop in loops if loop]


def _statement(fit: Calibration, miss: LifeError | None) -> list[Part]:
    if fit.flagged:
        return [Paragraph(text="This fit is flagged. It is drawn only to show what the tests gave.")]
    sentences = []
    if miss:
        sentences.append(
            f"The curve misses the life of a test by a factor of {format_number(miss.factor, 3)} as a rule, and of "
            f"{format_number(miss.worst, 3)} at worst."
        )
    if (transition := fit.transition_cycles).value is not None:
        cell = life_cell(transition)
        shortest, longest = fit.valid_range or (0, np.inf)
        beyond = "" if shortest <= transition.value <= longest else ", which is extrapolated beyond the tests"
        interval = f" (95 %: {cell.detail})" if format_interval(transition) else ""
        sentences.append(f"Elastic and plastic strain are equal at {cell.text} cycles{interval}{beyond}.")
    return [Paragraph(text=" ".join(sentences))] if sentences else []


def _life_curve(group: GroupResults, fit: Calibration, gallery: Gallery) -> list[Part]:
    has_strain = any(point.strain_amplitude or point.plastic_strain_amplitude for point in fit.points)
    kind, draw = ("strain", strain_life_figure) if has_strain else ("stress", stress_life_figure)
    figure = draw(fit, group.settings.design.label)
    if figure is None:
        return []
    caption = f"The {kind}-life curve ({group.name}), from the {fit.criterion} lives."
    if fit.bands and not fit.flagged:
        caption += (
            " At any one amplitude, the true median life lies in the confidence band, and the life of one more test "
            "in the prediction band, each with 95 % confidence."
        )
    return [gallery.add(f"{kind}_life", figure, caption)]


def _lives(fit: Calibration, design: DesignSettings) -> list[Part]:
    curve = next((curve for curve in _CURVES if fit.bands.get(curve)), None)
    if fit.flagged or curve is None:
        return []
    tested = [point for point in fit.bands[curve] if curve != "total" or _is_tested(point, fit)]
    points = sorted([*_spread(tested, _LIFE_ROWS), *fit.lives], key=lambda point: -point.amplitude)
    note = (
        f"{design.label}: {100 * design.reliability:g} % of specimens outlast this life, which is known with "
        f"{100 * design.confidence:g} % confidence. That covers the scatter of these specimens only, and not size, "
        "surface, environment or other heats."
    )
    if fit.design:
        shortfall = percent_text(1 - 1 / fit.design.largest_shortfall, 2)
        note += f" The design constants never give a longer life, and at worst one that is shorter by {shortfall}."
    table = ReportTable(
        caption="Lives in cycles at a given strain.",
        header=[
            f"{_CURVES[curve]} amplitude (%)",
            Cell(text="Median life", detail="95 % interval"),
            Cell(text="One more test", detail="95 % prediction"),
            Cell(text="Design life", detail=design.label),
        ],
        rows=[_life_row(point, fit) for point in points],
        note=note,
    )
    return [table]


def _is_tested(point: LifePoint, fit: Calibration) -> bool:
    low, high = fit.valid_strain_range or (0, np.inf)
    return 0.99 * low <= point.amplitude <= 1.01 * high


def _life_row(point: LifePoint, fit: Calibration) -> list[Cell | str]:
    remark = "asked for" if _is_tested(point, fit) else "asked for, extrapolated"
    predicted = f"{rounded_cycles(point.prediction_low)} to {rounded_cycles(point.prediction_high)}"
    return [
        Cell(text=percent_number(point.amplitude), detail=remark if point in fit.lives else ""),
        life_cell(point.cycles),
        predicted if point.prediction_low and point.prediction_high else MISSING,
        rounded_cycles(point.design),
    ]


def _next_tests(advice: NextTests | None) -> list[Part]:
    if advice is None:
        return []
    table = ReportTable(
        caption="Which test next: the amplitudes that would narrow the gap to the design curve most.",
        header=["Further test", "Strain amplitude (%)", "Expected life", "Median over design life", "Gap closed"],
        rows=[
            [
                str(number),
                percent_number(test.strain_amplitude),
                rounded_cycles(test.cycles),
                factor_text(test.margin),
                percent_text(test.narrowing, 2),
            ]
            for number, test in enumerate(advice.plan, start=1)
        ],
        note=f"Each row counts the tests above it. Today the median life is on average {factor_text(advice.margin)} "
        "the design life.",
    )
    return [table]


def _budget(fit: Calibration) -> list[Part]:
    if not fit.budget:
        return []
    sources = list(dict.fromkeys(source for line in fit.budget for source in line.shares))
    rows: list[list[Cell | str]] = []
    for line in fit.budget:
        cells = [
            Cell(
                text=f"{100 * line.shares.get(source, 0):.0f} %",
                detail=f"±{percent_text(abs(line.errors[source]), 2)}"
                if abs(line.errors.get(source, 0)) > 5e-5
                else "",
                strong=source == line.dominant,
            )
            for source in sources
        ]
        rows.append([Cell(text=line.title, flagged=fit.flagged), *cells])
    table = ReportTable(
        caption="Error budget: each source's share of the variance, with the largest marked.",
        header=["Quantity", *(_SOURCES.get(source, source.replace("_", " ").capitalize()) for source in sources)],
        rows=rows,
        note="Below each share stands the 95 % error that this source alone would give, on a logarithmic scale for "
        "all but the exponents. The intervals of the constants include every source.",
    )
    return [table]


def _amplitude(point: Point, basis: Basis) -> float | None:
    if basis == "plastic_strain":
        return point.plastic_strain_amplitude if "coffin_manson" in point.laws else None
    return point.strain_amplitude if basis == "strain" else point.stress_amplitude


def _prediction(fit: Calibration, miss: LifeError | None, gallery: Gallery) -> list[Part]:
    if miss is None or fit.flagged:
        return []
    fitted = [point for point in fit.points if point.laws] or fit.points
    points = [point for point in fitted if point.cycles and (_amplitude(point, miss.basis) or 0) > 0]
    predicted = predicted_cycles(fit, floats([_amplitude(point, miss.basis) or 0 for point in points]), miss.basis)
    if predicted is None or not points:
        return []
    observed = floats([point.cycles or 0 for point in points])
    figure = prediction_figure(observed, predicted, [point.runout for point in points])
    caption = (
        f"Life predicted from the {miss.basis.replace('_', ' ')} amplitude, against the life observed. "
        f"{round(miss.within_two * miss.specimens)} of the {miss.specimens} specimens lie within a factor of two."
    )
    if any(point.runout for point in points):
        caption += " Any runout above the solid line counts among them, since it could have lasted longer."
    return [gallery.add("predicted_life", figure, caption)]
