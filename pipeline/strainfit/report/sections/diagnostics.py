"""Diagnostics of the fit: residuals, tests for lack of fit and curvature, and influential specimens."""

from strainfit.calibration.diagnostics.model import Diagnostics
from strainfit.core.numbers import MISSING, format_number
from strainfit.core.wording import counted
from strainfit.report import criteria
from strainfit.report.cells import factor_text, percent_text
from strainfit.report.document import Paragraph, ReportTable, Row, Section, Warnings, with_content
from strainfit.report.figures.diagnostics import draw_residuals, law_title
from strainfit.report.figures.gallery import Gallery
from strainfit.results.model import GroupResults

_TITLE = "Diagnostics of the fit"
_MIN_SHOWN_P = 0.001  # Smaller p-values are given only as a bound, as is usual.


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    diagnostics = group.diagnostics
    if diagnostics is None or not diagnostics.laws or group.examined is None:
        return None
    fit = group.calibrations[group.examined]
    flagged = fit.flagged and not fit.life_curve
    cautions = sum(notice.severity != "note" for notice in diagnostics.warnings)
    remark = "The fit is flagged" if flagged else counted(cautions, "warning") if cautions else "No warning"
    caption = "Residuals of each fit. If the model is adequate, they scatter evenly about 1 and show no trend."
    parts = with_content(
        Paragraph(text=_introduction(diagnostics, group.examined)),
        Warnings(notices=diagnostics.warnings),
        gallery.draw("residuals", caption, draw_residuals, diagnostics, flagged),
        _tests(diagnostics),
        _influential(diagnostics),
    )
    return Section(title=_TITLE, parts=parts, remark=remark)


def _introduction(diagnostics: Diagnostics, criterion: str) -> str:
    text = f"The fit to {criteria.lives_text(criterion)} has failures at {counted(diagnostics.levels, 'level')}."
    if error := diagnostics.miss:
        text += (
            f" For its {counted(error.specimens, 'specimen')}, the RMS error in life is a factor of "
            f"{format_number(error.factor, 3)}, and the largest error is a factor of {format_number(error.worst, 3)}."
        )
    return f"{text} With few specimens, these checks can fail to detect a poor model."


def _p_text(p: float | None) -> str:
    return MISSING if p is None else f"below {_MIN_SHOWN_P}" if p < _MIN_SHOWN_P else format_number(p, 2)


def _tests(diagnostics: Diagnostics) -> ReportTable:
    rows: list[Row] = [
        [
            law_title(check.law),
            str(len(check.residuals)),
            str(check.levels),
            _p_text(check.lack_of_fit_p),
            _p_text(check.curvature_p),
        ]
        for check in diagnostics.laws
        if check.law != "strain_life" or len(diagnostics.laws) == 1 or check.curvature_p is not None
    ]
    return ReportTable(
        caption="Tests for lack of fit and curvature. A small p-value indicates a systematic deviation from the model.",
        header=["Model", "Specimens", "Levels", "Lack of fit, p", "Curvature, p"],
        rows=rows,
        note="The test for lack of fit compares the deviation of the levels with the scatter of their replicates. The "
        "test for curvature compares a parabola with the line. A dash means that there are too few levels or "
        "replicates. A warning is given only if the p-value is small and the deviation is large.",
    )


def _influential(diagnostics: Diagnostics) -> ReportTable:
    rows: list[Row] = [
        [
            one.specimen,
            law_title(one.law),
            factor_text(one.ratio),
            percent_text(one.exponent_shift, 2, signed=True),
            "outlier" if one.outlier else "influential",
        ]
        for one in diagnostics.influential
    ]
    return ReportTable(
        caption="Outliers and influential specimens. All of them are used in the fits.",
        header=["Specimen", "Model", "Observed / fitted", "Change in |exponent| without it", "Finding"],
        rows=rows,
    )
