"""The results of several groups in one table and one figure."""

from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.calibration.usable import usable_text
from strainfit.core.numbers import MISSING
from strainfit.core.output import safe_name
from strainfit.core.warning_index import warning_types
from strainfit.core.wording import counted, listing
from strainfit.report.cells import constant_cells, heading, range_text, spans_over
from strainfit.report.document import Cell, Picture, ReportTable, Row, as_cell
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.life_curves import MAX_CURVES, life_curves_figure
from strainfit.report.life_curve_text import equation
from strainfit.report.limit_table import limit_cell, limit_unit
from strainfit.report.sections import warning_list
from strainfit.report.verdict_text import critical_code
from strainfit.results.model import GroupResults

_MAX_GROUPS_WITH_INTERVALS = 4  # With more, the figure would not fit on the first page.
_SPANS = [("", 1), ("Basquin", 2), ("Coffin-Manson", 2), ("Cyclic curve", 2), ("", 2)]


def key_of(group: GroupResults) -> str:
    """The anchor of the group's own results."""
    return f"constants-{safe_name(group.name)}"


def table(groups: list[GroupResults]) -> ReportTable:
    intervals = len(groups) <= _MAX_GROUPS_WITH_INTERVALS
    header: Row = [Cell(text="Group", detail="criterion"), *map(heading, PER_REVERSAL), "Fatigue limit"]
    header.append(Cell(text="Valid range", detail="cycles"))
    rows = [_row(group, intervals) for group in groups]
    full = [row for row in rows if len(row) == len(header)]
    if not full:
        return ReportTable(caption="Results for each group.", header=[header[0], "Result"], rows=rows)
    kept = [index for index in range(len(header)) if any(as_cell(row[index]).text != MISSING for row in full)]
    return ReportTable(
        caption="Recommended constants for each group, per reversal.",
        spans=spans_over(_SPANS, kept),
        header=[header[index] for index in kept],
        rows=[[row[index] for index in kept] if row in full else row for row in rows],
        note=("The 95 % confidence interval is given below each value. " * intervals + _converted(groups)).strip(),
    )


def _converted(groups: list[GroupResults]) -> str:
    names = [g.name for g in groups if (fit := g.calibrations.get(g.verdict.criterion or "")) and fit.mean_stress]
    return f"The results of {listing(names)} are converted to R = -1." if names else ""


def _row(group: GroupResults, intervals: bool) -> Row:
    name = Cell(text=group.name, detail=group.verdict.criterion or "", strong=True, link=key_of(group))
    fit = group.calibrations.get(group.verdict.criterion or "")
    if fit is None:
        return [name, _without_constants(group)]
    if fit.flagged:
        curve = f"Life curve for N in cycles: {equation(fit.life_curve)}" if fit.life_curve else ""
        return [name, Cell(text=usable_text(fit), detail=curve)]
    values = [*map(as_cell, constant_cells(fit.constants, PER_REVERSAL, digits=4)), _limit(fit)]
    count = len(warning_list.main_warnings(group)) + len(warning_list.further_warnings(group))
    lives = Cell(text=range_text(fit.valid_range or (None, None)), detail=counted(count, "warning") * bool(count))
    return [name, *(values if intervals else [Cell(text=value.text) for value in values]), lives]


def _limit(fit: Calibration) -> Cell:
    if fit.fatigue_limit is None:
        return Cell(text=MISSING)
    cell = limit_cell(fit.fatigue_limit)
    return Cell(text=f"{cell.text}\N{NO-BREAK SPACE}{limit_unit(fit.fatigue_limit)}", detail=cell.detail)


def _without_constants(group: GroupResults) -> Cell:
    flagged = any(group.calibrations[criterion].flagged for criterion in group.criteria)
    lacking = "there are too few data" if group.criteria else "there is no usable constant-amplitude test"
    if not group.criteria and any(specimen.used and specimen.step_curve for specimen in group.specimens):
        return Cell(text="A cyclic stress-strain curve from step tests. There are no strain-life constants.")
    cause = warning_types().get(critical_code(group))
    text = f"No constants: {'the fit is flagged' if flagged else lacking}."
    return Cell(text=text, detail=cause.meaning if cause else "", flagged=flagged)


def picture(groups: list[GroupResults], gallery: Gallery) -> Picture | None:
    """None if no group has a life curve."""
    fits = {group.name: group.calibrations.get(group.verdict.criterion or "") for group in groups}
    curves = [(name, fit) for name, fit in fits.items() if fit and fit.life_curve]
    if not curves:
        return None
    which = "the groups" if len(curves) <= MAX_CURVES else f"the first {MAX_CURVES} groups"
    caption = f"Median life curves and test results of {which}."
    return gallery.draw("life_curves", caption, life_curves_figure, dict(curves[:MAX_CURVES]))
