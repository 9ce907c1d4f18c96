"""The fatigue limit and the S-N curve."""

from strainfit.report import criteria
from strainfit.report.document import Part, in_both, with_content
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.sn_curve import sn_figure
from strainfit.report.limit_table import limit_table
from strainfit.results.model import GroupResults

TITLE = "S-N curve and fatigue limit"


def parts(group: GroupResults, gallery: Gallery) -> list[Part]:
    fit = group.calibrations.get(group.examined or "")
    if fit is None or not (fit.fatigue_limit or fit.stress_life):
        return []
    caption = f"S-N diagram ({group.name}), for {criteria.lives_text(fit.criterion)}."
    if fit.stress_life:
        caption += " The lines for 10 % and 90 % probability of failure are best estimates, not design curves."
    return with_content(in_both(limit_table(fit)), gallery.draw("sn_curve", caption, sn_figure, fit))
