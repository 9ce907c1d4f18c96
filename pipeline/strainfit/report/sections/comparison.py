"""The effect of the failure criterion: the table of Janković (2001) for this metal, and the paired differences."""

from itertools import groupby

from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.group_model import Difference
from strainfit.core.catalogue import comparisons as codes
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, three_digits
from strainfit.core.wording import listing
from strainfit.report.cells import (
    estimate_cell,
    factor_text,
    heading,
    interval_cell,
    percent_text,
    without_empty_columns,
)
from strainfit.report.criteria import criterion_cell, lives_text
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Warnings, with_content
from strainfit.report.figures.comparison import criteria_figure, tensile_figure
from strainfit.report.figures.gallery import Gallery
from strainfit.report.notices import as_footnote, shared_notices
from strainfit.report.sections.fitting import fitting_methods_table
from strainfit.report.shared_tables import bias_direction
from strainfit.report.verdict_text import valid_constants
from strainfit.results.model import GroupResults, fits_of

TITLE = "Effect of the failure criterion"

_SOURCES = {"tensile": "Tensile test only", "both": "Fatigue and tensile tests", "fatigue": "Fatigue tests only"}
_PER_CYCLE_FIRST = ("b", "B", "c", "C", "sigma_f", "epsilon_f", "K", "n")
# The warnings that explain why columns are missing.
_MISSING_COLUMN_CODES = (codes.NO_TENSILE_POINT_FITS.code, codes.NO_FRACTURE_STRENGTH.code)
# A bias in life up to this factor is small against the scatter of fatigue tests, so its direction is not shown.
_MAX_UNLABELLED_BIAS = 1.1


def parts(group: GroupResults, gallery: Gallery) -> list[Part]:
    table = _table(group)
    if not table.rows:
        return []
    found = with_content(Paragraph(text=_finding(group)), table, _flags(group))
    if group.reference is None:
        return found
    fits = {name: group.calibrations[name] for name in group.criteria}
    if len(fits) > 1:
        caption = (
            f"Strain-life curves for each criterion (left), and the lives relative to those of {group.reference} "
            "(right). Points are specimens, and lines are fitted curves."
        )
        found += with_content(gallery.draw("criteria", caption, criteria_figure, fits, group.reference))
    found += with_content(_differences(group))
    caption = (
        "Fits that include the tensile test as a fatigue test of 1/4, 1/2 or 1 cycle, and the estimates of Coffin and "
        f"Martin, compared with {lives_text(group.reference)}."
    )
    found += with_content(
        gallery.draw("tensile_points", caption, tensile_figure, fits_of(group), fits[group.reference])
    )
    return with_content(*found, fitting_methods_table(group.calibrations.get(group.examined or ""), group.calibrations))


def _finding(group: GroupResults) -> str:
    sentences = [group.verdict.reason] if group.verdict.criterion else []
    ratios = [(each.life_ratio.value, each.criterion) for each in group.differences if each.life_ratio.value]
    if ratios:
        ratio, criterion = max(ratios, key=lambda pair: max(pair[0], 1 / pair[0]))
        sentences.append(
            f"The criterion {criterion} differs most from {group.reference}. On average, its lives are "
            f"{percent_text(abs(ratio - 1), 2)} {'longer' if ratio > 1 else 'shorter'}."
        )
    elif len(group.criteria) == 1:
        sentences.append("There is one life for each specimen, so criteria cannot be compared.")
    errors = {each.name: three_digits(each.plastic_miss.factor) for each in group.comparison if each.plastic_miss}
    if group.reference and {"coffin", "martin", group.reference} <= errors.keys():
        sentences.append(
            f"The RMS error in life is a factor of {errors['coffin']} for Coffin's estimate from the tensile test, "
            f"{errors['martin']} for Martin's estimate, and {errors[group.reference]} for the fitted plastic line."
        )
    return " ".join(sentences)


def _table(group: GroupResults) -> ReportTable:
    columns = group.comparison
    fits = [group.calibrations[column.name] for column in columns]
    titled_cells: list[tuple[Cell | str, list[Cell]]] = [
        (heading(name), _marked(group, [estimate_cell(fit.constants[name], 3) for fit in fits], name))
        for name in _PER_CYCLE_FIRST
    ]
    for basis, errors in (
        ("plastic strain", [column.plastic_miss for column in columns]),
        ("total strain", [_of_total_strain(column.miss) for column in columns]),
    ):
        title = Cell(text="RMS\N{NO-BREAK SPACE}error", detail=basis)
        titled_cells.append((title, _marked(group, [_life_error_cell(error) for error in errors])))
    headings = [criterion_cell(each.name) if each.source == "fatigue" else Cell(text=each.title) for each in columns]
    return ReportTable(
        caption=f"Constants for each definition of failure ({group.name}), after Janković (2001).",
        spans=[("", 1), *((_SOURCES[source], len(list(run))) for source, run in groupby(c.source for c in columns))],
        header=["", *_marked(group, headings)],
        rows=[[title, *cells] for title, cells in titled_cells if any(c.text != MISSING for c in cells)],
        note=_note(group),
    )


def _of_total_strain(error: LifeError | None) -> LifeError | None:
    return error if error and error.basis == "strain" else None


def _life_error_cell(error: LifeError | None) -> Cell:
    if error is None:
        return Cell(text=MISSING)
    is_biased = not 1 / _MAX_UNLABELLED_BIAS <= error.bias <= _MAX_UNLABELLED_BIAS
    return Cell(text=factor_text(error.factor), detail=bias_direction(error) if is_biased else "")


def _marked(group: GroupResults, cells: list[Cell], constant: str = "") -> list[Cell]:
    """The cells of one row, with the values of flagged fits flagged, and the recommended column highlighted."""
    marked = []
    for column, cell in zip(group.comparison, cells, strict=True):
        fit = group.calibrations[column.name]
        flagged = fit.flagged and cell.text != MISSING and constant not in valid_constants(fit)
        marked.append(cell.model_copy(update={"flagged": flagged, "strong": column.name == group.verdict.calibration}))
    return marked


def _note(group: GroupResults) -> str:
    sentences = ["B and C are per cycle, σf' and εf' per reversal."]
    if group.reference:
        sentences.append(
            "The 95 % confidence interval is given below each value. The RMS error is the factor between the lives "
            f"that a column predicts from plastic or total strain and {lives_text(group.reference)}. Predicted lives "
            "that are too long are non-conservative."
        )
    if group.verdict.calibration and len(group.comparison) > 1:
        sentences.append("The recommended column is shaded blue.")
    if group.material.reduction_of_area is None:
        sentences.append(
            "The columns of Coffin, Martin and the tensile points (N = 1/4, 1/2, 1) are left out, because they need "
            "the reduction of area Z of a tensile test, and none is known."
        )
    elif group.settings.tensile_point == "forced" and any(column.source == "both" for column in group.comparison):
        sentences.append(
            "At N = 1/4, 1/2 and 1 the lines are forced through the tensile point, so their intervals are valid only "
            "if that point lies on the true line."
        )
    sentences.append(as_footnote(notice for notice in group.warnings if notice.code in _MISSING_COLUMN_CODES))
    return " ".join(sentences).strip()


def _flags(group: GroupResults) -> Warnings:
    """The critical warnings of the columns, except those that the group's warnings already list."""
    listed = {notice.code for notice in group.warnings}
    columns = [(column.title, group.calibrations[column.name].warnings) for column in group.comparison]
    return Warnings(
        notices=shared_notices(
            (title, [notice for notice in notices if notice.severity == "critical" and notice.code not in listed])
            for title, notices in columns
        )
    )


def _differences(group: GroupResults) -> ReportTable:
    def row(difference: Difference) -> Row:
        flagged = any(group.calibrations[name].flagged for name in (difference.criterion, difference.reference))
        ends = [point.ratio for point in difference.curve_ratios] or [Estimate(), Estimate()]
        shifts = [_exponent_difference(difference.exponents.get(name), flagged) for name in ("b", "c")]
        ratios = [estimate_cell(difference.coefficients.get(name), 3, flagged) for name in ("sigma_f", "epsilon_f")]
        lives = [estimate_cell(difference.life_ratio, 3), *(estimate_cell(end, 3, flagged) for end in ends)]
        return [Cell(text=difference.criterion, detail=f"{difference.specimens} specimens"), *lives, *shifts, *ratios]

    points = next((each.curve_ratios for each in group.differences if each.curve_ratios), [])
    strains = [percent_text(point.strain_amplitude) for point in points]
    at = f" The curves are compared at {listing(strains)}." if strains else ""
    table = ReportTable(
        caption=f"Paired comparison of each criterion with {group.reference}.",
        spans=[("", 1), ("Ratio of lives", 3), ("Difference", 2), ("Ratio", 2)],
        header=["Criterion", "Measured", "Fitted, low strain", "Fitted, high strain", "b", "c", "σf'", "εf'"],
        rows=[row(difference) for difference in group.differences if difference.specimens],
        note="Only specimens that failed under both criteria are used. If a 95 % confidence interval contains a "
        f"ratio of 1 or a difference of 0, the effect of the criterion is not significant.{at}",
    )
    return without_empty_columns(table)


def _exponent_difference(estimate: Estimate | None, flagged: bool) -> Cell:
    """To four decimal places, since significant figures mean little near zero."""
    return interval_cell(estimate, "{:+z.4f}".format, "{:z.4f}".format, flagged)
