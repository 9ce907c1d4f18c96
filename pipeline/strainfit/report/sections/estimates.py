"""The estimates from tensile data, ranked, each with its error band from published steels."""

from collections.abc import Sequence

from strainfit.calibration.estimates.methods import METHODS
from strainfit.calibration.estimates.model import Estimates, RankedEstimate
from strainfit.calibration.model import Point
from strainfit.core.numbers import format_number
from strainfit.report import criteria
from strainfit.report.cells import factor_text
from strainfit.report.document import Paragraph, Section, Warnings, with_content
from strainfit.report.figures.estimates import draw_estimates, shown_as_curves
from strainfit.report.figures.style import Gallery
from strainfit.report.shared_tables import error_bands_table, estimates_table
from strainfit.results.model import GroupResults

_TITLE = "Estimates from tensile data"


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    estimates = group.estimates
    if not estimates.ranking:
        return None
    tests = {one.name: _tests_of(group, one) for one in estimates.ranking if one.miss}
    introduction, remark = _conclusion(group, estimates)
    picture = gallery.draw("estimates", _caption(estimates, bool(tests)), draw_estimates, estimates, tests)
    table, warnings = estimates_table(estimates), Warnings(notices=estimates.warnings)
    parts = with_content(Paragraph(text=introduction), table, warnings, picture, error_bands_table(estimates))
    return Section(title=_TITLE, parts=parts, remark=remark)


def _tests_of(group: GroupResults, estimate: RankedEstimate) -> Sequence[Point]:
    to_fracture = estimate.name in METHODS and METHODS[estimate.name].to_fracture and "fracture" in group.criteria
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


def _caption(estimates: Estimates, tested: bool) -> str:
    shown = shown_as_curves(estimates)
    sentences = []
    if shown:
        band = ", with the error band of the first in rank" if shown[0].band else ""
        sentences.append(f"The estimated {'curves' if shown[0].whole_curve else 'lines of plastic strain'}{band}.")
    if tested:
        sentences.append("Each specimen's life is set against each estimate: left of 1, the estimate is unsafe.")
    return " ".join(sentences)
