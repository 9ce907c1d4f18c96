"""The estimates from tensile data, ranked, each with the error band that published steels give it."""

from collections.abc import Sequence

from strainfit.calibration.estimates.model import Estimates, RankedEstimate
from strainfit.calibration.model import PER_REVERSAL, Point
from strainfit.core.numbers import MISSING, format_number
from strainfit.core.wording import counted
from strainfit.report import criteria
from strainfit.report.cells import constant_cells, cycles_text, factor_text, heading
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Section, Warnings
from strainfit.report.figures.estimates import draw_estimates, shown_as_curves
from strainfit.report.figures.style import Gallery
from strainfit.results.model import GroupResults

_TITLE = "Estimates from tensile data"
_ABOUT_RIGHT = 1.05
_SOURCES = (
    "Coffin, Martin and Manson's two exponents follow Janković (2001). The other formulas are as commonly quoted, and "
    "were not checked against the originals."
)


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    estimates = group.estimates
    if not estimates.ranking:
        return None
    tests = {one.name: _tests_of(group, one) for one in estimates.ranking if one.miss}
    lead, remark = _conclusion(group, estimates)
    parts: list[Part] = [Paragraph(text=lead), _constants(estimates)]
    if estimates.warnings:
        parts.append(Warnings(notices=estimates.warnings))
    parts.append(gallery.add("estimates", draw_estimates(estimates, tests), _caption(estimates, bool(tests))))
    if any(one.band for one in estimates.ranking):
        parts.append(_bands(estimates))
    return Section(title=_TITLE, parts=parts, remark=remark)


def _tests_of(group: GroupResults, estimate: RankedEstimate) -> Sequence[Point]:
    to_fracture = estimate.name == "manson_fracture" and "fracture" in group.criteria
    return group.calibrations["fracture" if to_fracture else group.reference or ""].points


def _conclusion(group: GroupResults, estimates: Estimates) -> tuple[str, str]:
    """The section's first paragraph, and the line that shows while it is folded."""
    best = next((one for one in estimates.ranking if not one.uses_tests), None)
    if best is None:
        text = "Without tensile data, only Manson's fixed exponents can be set against the tests."
        return text, "No tensile data to estimate from"
    if best.miss is None or group.reference is None:
        text = (
            "No fatigue test ranks these estimates, so they stand in the order of their error on published steels. "
            "They serve for a first sizing and for planning tests, not for proving a part."
        )
        return text, "For a first sizing only"
    remark = f"The nearest, {best.title}, misses by {factor_text(best.miss.factor)} in life"
    text = (
        f"Of the estimates from tensile data alone, {best.title} comes nearest to the tests under "
        f"{criteria.label(group.reference)}. It misses them by a factor of {format_number(best.miss.factor, 3)} in life"
    )
    fitted = group.diagnostics.miss if group.diagnostics and group.examined == group.reference else None
    return text + (f", where the fitted curve misses by {format_number(fitted.factor, 3)}." if fitted else "."), remark


def _constants(estimates: Estimates) -> ReportTable:
    ranked = any(one.miss for one in estimates.ranking)
    rows: list[list[Cell | str]] = []
    for one in estimates.ranking:
        name = Cell(text=f"{one.rank}. {one.title}" if one.rank else one.title, detail="C is fitted" * one.uses_tests)
        rows.append([name, *constant_cells(estimates.calibrations[one.name].constants, PER_REVERSAL)])
        rows[-1] += _miss_cells(one) if ranked else []
    explained = (
        "The miss is the root mean square of the factor between estimated and observed life. A runout counts only as "
        "far as it outlasted the estimate. Manson's exponents take their coefficient from the tests, which favours "
        "them, and −1/3 is set against the lives to fracture where there are such. "
    )
    return ReportTable(
        caption=f"The estimates{' in the order of their miss' if ranked else ''}, per reversal.",
        header=["Estimate", *map(heading, PER_REVERSAL), *(["Miss", "Estimated life is typically"] if ranked else [])],
        rows=rows,
        note=explained * ranked + _SOURCES,
    )


def _miss_cells(estimate: RankedEstimate) -> list[Cell | str]:
    miss = estimate.miss
    if miss is None:
        return [MISSING, MISSING]
    basis = {"strain": "total strain", "plastic_strain": "plastic strain", "stress": "stress"}[miss.basis]
    offset = max(miss.bias, 1 / miss.bias)
    typically = Cell(text=factor_text(offset), detail="too long" if miss.bias > 1 else "too short")
    return [
        Cell(text=factor_text(miss.factor), detail=f"{counted(miss.specimens, 'test')}, {basis}"),
        typically if offset > _ABOUT_RIGHT else "about right",
    ]


def _bands(estimates: Estimates) -> ReportTable:
    banded = [one for one in estimates.ranking if one.band]
    rows: list[list[Cell | str]] = [
        [
            Cell(text=one.title, detail=counted(one.metals or 0, "steel")),
            *(Cell(text=point.factors(), detail=f"median {point.median / point.cycles:.2g}") for point in one.band),
        ]
        for one in banded
    ]
    return ReportTable(
        caption=f"Real life over estimated life, for 95 % of published steels {estimates.steels}.",
        spans=[("", 1), ("Where the estimate gives, in cycles", len(banded[0].band))],
        header=["Estimate", *(cycles_text(point.cycles) for point in banded[0].band)],
        rows=rows,
        note="Multiply an estimated life by both numbers to get its band. The bands are of median curves, mostly at "
        "room temperature and to failure: single specimens scatter about them, and a first crack comes earlier.",
    )


def _caption(estimates: Estimates, tested: bool) -> str:
    shown = shown_as_curves(estimates)
    sentences = []
    if shown:
        band = ", with the error band of the first in rank" if shown[0].band else ""
        sentences.append(f"The estimated {'curves' if shown[0].whole_curve else 'lines of plastic strain'}{band}.")
    if tested:
        sentences.append("Each specimen's life is set against each estimate: left of 1, the estimate is unsafe.")
    return " ".join(sentences)
