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
from strainfit.report.figures.gallery import Gallery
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
        text = "Without tensile data, only Manson's fixed exponents can be compared with the tests."
        return text, "No tensile data"
    if best.miss is None or group.reference is None:
        text = (
            "There are no fatigue tests to compare with, so the estimates are ranked by their error for published "
            "steels. Use them for preliminary design and for planning tests, but not for the verification of a part."
        )
        return text, "For preliminary design only"
    remark = f"Best: {best.title}, with an RMS error in life of {factor_text(best.miss.factor)}"
    text = (
        f"Of the estimates from tensile data alone, {best.title} agrees best with "
        f"{criteria.lives_text(group.reference)}. Its RMS error in life is a factor of "
        f"{format_number(best.miss.factor, 3)}"
    )
    fitted = group.diagnostics.miss if group.diagnostics and group.examined == group.reference else None
    return text + (f", and that of the fitted curve is {format_number(fitted.factor, 3)}." if fitted else "."), remark


def _caption(estimates: Estimates, tested: bool) -> str:
    shown = shown_as_curves(estimates)
    sentences = []
    if shown:
        band = ", with the error band of the best estimate" if shown[0].band else ""
        sentences.append(f"Estimated {'strain-life curves' if shown[0].whole_curve else 'plastic strain lines'}{band}.")
    if tested:
        sentences.append("Where observed / estimated life is below 1, the estimate is non-conservative.")
    return " ".join(sentences)
