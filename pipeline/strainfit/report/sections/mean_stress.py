"""The effect of mean stress: Walker's exponent, the ranking of the rules, and the tests on one curve."""

from strainfit.report import criteria
from strainfit.report.document import Part, in_both, with_content
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.mean_stress import collapse_figure
from strainfit.report.mean_stress_tables import effect_table, ranking_table
from strainfit.results.model import GroupResults

TITLE = "Mean stress effect"


def parts(group: GroupResults, gallery: Gallery) -> list[Part]:
    fit = group.calibrations.get(group.examined or "")
    if fit is None or fit.mean_stress is None:
        return []
    caption = f"Tests before and after conversion to R = -1 ({group.name}), for {criteria.lives_text(fit.criterion)}."
    if fit.mean_stress.stress_ratio is None:
        caption += " If the rule holds, all stress ratios fall on one curve on the right."
    return with_content(
        in_both(effect_table(fit)), gallery.draw("mean_stress", caption, collapse_figure, fit), ranking_table(fit)
    )
