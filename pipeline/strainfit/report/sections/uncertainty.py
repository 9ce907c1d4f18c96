"""The life curve and its uncertainty: bands, prediction errors, the uncertainty budget and further tests."""

import numpy as np

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.model import Calibration, NextTests
from strainfit.core.numbers import format_number
from strainfit.report import criteria
from strainfit.report.cells import factor_text, life_cell, percent_number, percent_text, rounded_cycles
from strainfit.report.document import Paragraph, Part, Picture, ReportTable, in_both, with_content
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.marks import observed_and_predicted
from strainfit.report.figures.strain_life import has_strains, prediction_figure, strain_life_figure, stress_life_figure
from strainfit.report.life_curve_text import scatter_text
from strainfit.report.shared_tables import BASIS_NAMES, budget_table
from strainfit.results.model import GroupResults


def title(groups: list[GroupResults]) -> str:
    fits = [fit for group in groups if (fit := group.calibrations.get(group.examined or "")) and fit.valid_range]
    kinds = {"Strain-life" if has_strains(fit) else "Stress-life" for fit in fits} or {"Strain-life"}
    return f"{kinds.pop() if len(kinds) == 1 else 'Life'} curve and uncertainty"


def parts(group: GroupResults, gallery: Gallery) -> list[Part]:
    if (fit := group.calibrations.get(group.examined or "")) is None:
        return []
    error = group.diagnostics.miss if group.diagnostics else None
    return with_content(
        in_both(Paragraph(text=_statement(fit, error))),
        _life_curve(group, fit, gallery),
        in_both(_prediction(fit, error, gallery)),
        budget_table(fit),
        _next_tests(fit.next_tests),
    )


def _statement(fit: Calibration, error: LifeError | None) -> str:
    if fit.flagged and not fit.life_curve:
        return "This fit is flagged. The curve is shown only to document the test results."
    sentences = [scatter_text(fit.life_curve)] if fit.life_curve else []
    if error:
        sentences.append(
            f"The RMS error in predicted life is a factor of {format_number(error.factor, 3)}, and the largest error "
            f"is a factor of {format_number(error.worst, 3)}."
        )
    if (transition := fit.transition_cycles).value is not None and not fit.flagged:
        shortest, longest = fit.valid_range or (0, np.inf)
        beyond = "" if shortest <= transition.value <= longest else " It is extrapolated beyond the tests."
        life = life_cell(transition)
        interval = f" (95 % confidence interval {life.detail})" if life.detail else ""
        sentences.append(
            f"The transition life, at which elastic and plastic strain are equal, is {life.text} cycles{interval}."
            f"{beyond}"
        )
    return " ".join(sentences)


def _life_curve(group: GroupResults, fit: Calibration, gallery: Gallery) -> Picture | None:
    kind, draw = ("strain", strain_life_figure) if has_strains(fit) else ("stress", stress_life_figure)
    caption = f"{kind.capitalize()}-life curve ({group.name}), for {criteria.lives_text(fit.criterion)}."
    if fit.life_curve or (fit.bands and not fit.flagged):
        caption += " The confidence band is for the median life, and the prediction band for one further specimen."
    return gallery.draw(f"{kind}_life", caption, draw, fit, group.settings.design.label)


def _next_tests(advice: NextTests | None) -> ReportTable | None:
    if advice is None:
        return None
    return ReportTable(
        caption="Suggested further tests, which would bring the design curve closest to the median curve.",
        header=["Further test", "Strain amplitude (%)", "Expected life (cycles)", "Median / design life", "Reduction"],
        rows=[
            [
                str(number),
                percent_number(test.strain_amplitude),
                rounded_cycles(float(f"{test.cycles:.2g}")),
                factor_text(test.margin),
                percent_text(test.narrowing, 2),
            ]
            for number, test in enumerate(advice.plan, start=1)
        ],
        note="Each row includes the tests above it. With the present tests, the median life is on average "
        f"{format_number(advice.margin, 3)} times the design life. The reduction refers to the logarithm of this "
        "ratio.",
    )


def _prediction(fit: Calibration, error: LifeError | None, gallery: Gallery) -> Picture | None:
    if error is None or (fit.flagged and not fit.life_curve):
        return None
    fitted = [point for point in fit.points if point.laws] or fit.points
    lives = observed_and_predicted(fit, fitted, error.basis)
    if lives is None or not lives[0].size:
        return None
    observed, predicted, runout = lives
    caption = (
        f"Life predicted from the {BASIS_NAMES[error.basis]} amplitude, against the observed life. "
        f"{round(error.within_two * error.specimens)} of the {error.specimens} specimens lie within a factor of 2."
    )
    if any(runout):
        caption += " A runout above the solid line is counted among them, because its life is a lower bound."
    return gallery.draw("predicted_life", caption, prediction_figure, observed, predicted, runout)
