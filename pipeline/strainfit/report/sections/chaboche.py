"""The Voce-Chaboche model: its constants, its error, and its loops over the measured ones."""

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.core.numbers import format_number
from strainfit.core.wording import counted
from strainfit.report.cells import percent_text
from strainfit.report.document import Paragraph, Part, Section, Warnings
from strainfit.report.figures.chaboche import draw_curve, draw_hardening, draw_loops
from strainfit.report.figures.gallery import Gallery
from strainfit.report.shared_tables import chaboche_constants_table, chaboche_errors_table
from strainfit.results.model import GroupResults

_TITLE = "Cyclic plasticity (Voce-Chaboche)"
_MAX_ERROR_ROWS = 30


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    fit = group.chaboche
    if fit is None:
        return None
    if fit.constants is None or fit.error is None:
        return Section(title=_TITLE, parts=[Warnings(notices=fit.warnings)], remark="Not calibrated")
    error = f"{format_number(fit.error.rms, 3)} MPa, {percent_text(fit.error.share, 2)} of the stress amplitude"
    from_loops = fit.source == "loops"
    source = (
        f"the loops and the hardening history of {counted(len(fit.specimens), 'specimen')}"
        if from_loops
        else "the cyclic curve (K', n') alone, because there are no measured loops. "
        "It has no cyclic hardening or softening"
    )
    text = (
        f"The model is for finite-element analysis of cyclic plasticity. It was fitted to {source}. Its RMS error is "
        f"{error}. It is not validated above a strain amplitude of {percent_text(fit.largest_strain, 2)}, or for "
        "ratcheting and mean stress relaxation."
    )
    constants = chaboche_constants_table(fit, fit.constants.modulus)
    parts: list[Part] = [Paragraph(text=text), Warnings(notices=fit.warnings), constants, *_comparison(fit, gallery)]
    return Section(title=_TITLE, parts=parts, remark=f"RMS error {error}")


def _comparison(fit: ChabocheFit, gallery: Gallery) -> list[Part]:
    """The model against the data that it was fitted to."""
    if fit.source != "loops":
        return [gallery.draw("chaboche-curve", "Model and cyclic curve.", draw_curve, fit.overlays[0])]
    caption = "Measured and simulated hysteresis loops. Each loop after the first loading is centred."
    parts: list[Part] = [gallery.draw("chaboche-loops", caption, draw_loops, fit.overlays)]
    if fit.hardening:
        caption = "Cyclic hardening or softening: measured stress amplitudes (points) and the model (lines)."
        parts.append(gallery.draw("chaboche-hardening", caption, draw_hardening, fit.hardening))
    if len(fit.specimens) > 1:
        parts.append(chaboche_errors_table(fit, _MAX_ERROR_ROWS))
    return parts
