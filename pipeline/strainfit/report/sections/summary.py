"""The first section: each group's recommended results, its curve, and the most important warnings."""

from strainfit.calibration.mean_stress.wording import conversion_text
from strainfit.calibration.model import CONSTANT_NAMES, CURVE_OF, Calibration
from strainfit.calibration.usable import usable_text
from strainfit.core.catalogue.mean_stress import MEAN_STRESS_CONVERTED
from strainfit.core.numbers import format_number, three_digits
from strainfit.core.wording import counted
from strainfit.model.observation import REPORTED
from strainfit.report import criteria
from strainfit.report.cells import conditions_text, constant_cells, heading, percent_text, range_text
from strainfit.report.document import (
    Facts,
    Paragraph,
    Part,
    Picture,
    ReportTable,
    Section,
    Warnings,
    in_both,
    with_content,
)
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.life_curve_text import equation_text
from strainfit.report.limit_table import limit_text
from strainfit.report.notices import as_footnote
from strainfit.report.round_lives import tabulated_lives
from strainfit.report.sections import overview, warning_list
from strainfit.report.sections.cyclic_curve import step_table
from strainfit.report.sections.headline import headline
from strainfit.report.shared_tables import lives_table
from strainfit.report.verdict_text import design_text, why_no_constants
from strainfit.results.model import GroupResults

TITLE = "Summary of results"

_ROWS_WITHOUT_LIFE_CURVE = 5
_MAX_GROUPS_ABOVE_FIGURE = 8  # A longer table would push the figure off the first page.


def section(groups: list[GroupResults], picture: Picture | None) -> Section:
    """`picture` is the main curve of a single group, or shows the curves of all groups."""
    if len(groups) == 1:
        return in_both(Section(title=TITLE, parts=_group(groups[0], picture)))
    groups = sorted(groups, key=lambda group: not group.verdict.usable)  # what can be used comes first
    first = with_content(overview.table(groups), picture)
    each = [Section(title=group.name, parts=_group(group), key=overview.key_of(group)) for group in groups]
    order = 1 if len(groups) <= _MAX_GROUPS_ABOVE_FIGURE else -1
    return in_both(Section(title=TITLE, parts=[*first[::order], *each]))


def _group(group: GroupResults, picture: Picture | None = None) -> list[Part]:
    main = warning_list.main_warnings(group)
    warnings: list[Part] = [Warnings(notices=main)]
    if further := len(warning_list.further_warnings(group)):
        more = counted(further, "further warning" if main else "warning")
        warnings.append(Paragraph(text=f'The section "{warning_list.TITLE}" lists {more}.', minor=True))
    fit = group.calibrations.get(group.verdict.criterion or "")
    if fit is None:
        return with_content(*_without_constants(group), *warnings, picture)
    # Notes explain why a constant is missing.
    incomplete = not fit.flagged and any(estimate.value is None for estimate in fit.constants.values())
    notes = [
        notice for notice in fit.warnings if notice.severity == "note" and notice.code != MEAN_STRESS_CONVERTED.code
    ]
    return with_content(
        Paragraph(text=usable_text(fit)),
        headline(fit),
        Paragraph(text=_equations(fit), minor=True),
        picture,
        Facts(entries=[(label, text) for label, text in _facts(group, fit) if text]),
        *warnings,
        _lives(group, fit),
        Paragraph(text=as_footnote(notes) * incomplete, minor=True),
    )


def _without_constants(group: GroupResults) -> list[Part | None]:
    """What can still be used comes first."""
    examined = group.calibrations.get(group.examined or "")
    limit = Facts(entries=[("Fatigue limit", limit_text(examined))]) if examined and examined.fatigue_limit else None
    no_card = " No material card is written." if group.cards and group.cards.card is None else ""
    steps = None if group.criteria else step_table(group)
    return [limit, steps, Paragraph(text=why_no_constants(group) + no_card), _estimate(group)]


def _equations(fit: Calibration) -> str:
    """The laws whose constants are shown."""
    strength, ductility = fit.can_use("basquin"), fit.can_use("coffin_manson")
    equations = []
    if strength and ductility:
        per_reversal = "(σf'/E)(2N)^b + εf'(2N)^c = " * (fit.value("sigma_f") is not None)
        equations.append(f"Strain-life curve: εa = {per_reversal}B·N^b + C·N^c, with N in cycles.")
    elif strength or ductility:
        law = "Basquin's law: σa = σf'(2N)^b" if strength else "Coffin-Manson law: εpa = εf'(2N)^c"
        equations.append(f"{law}, with N in cycles.")
    if fit.can_use("ramberg_osgood"):
        equations.append("Cyclic stress-strain curve: εa = σa/E + (σa/K')^(1/n').")
    units = ["Strains are in mm/mm."] * (ductility or fit.can_use("ramberg_osgood"))
    ratio = ["The results are for R = -1."] * bool(fit.mean_stress)
    return " ".join([*equations, *units, *ratio, "The 95 % confidence interval is given below each value."])


def _estimate(group: GroupResults) -> ReportTable | None:
    """The estimated constants of a group that has only tensile data."""
    estimate = group.calibrations.get(group.verdict.estimate or "")
    if estimate is None:
        return None
    return ReportTable(
        caption="Constants estimated from tensile data, without fatigue tests. They are for preliminary design only.",
        spans=[("Per reversal", 4), ("Cyclic curve", 2), ("Per cycle", 2)],
        header=[*map(heading, CONSTANT_NAMES)],
        rows=[constant_cells(estimate.constants, CONSTANT_NAMES)],
    )


def _lives(group: GroupResults, fit: Calibration) -> ReportTable | None:
    if fit.life_curve:
        return lives_table(fit, group.settings.design, tabulated_lives(fit), CURVE_OF[fit.life_curve.basis])
    # Results of strainfit 1.0 have no life curve, but only the points of their bands.
    if fit.flagged or not (band := fit.bands.get("total")):
        return None
    return lives_table(fit, group.settings.design, [*evenly_spaced(band, _ROWS_WITHOUT_LIFE_CURVE), *fit.lives])


def _facts(group: GroupResults, fit: Calibration) -> list[tuple[str, str]]:
    criterion = fit.criterion or ""
    conditions = [group.material.name, conditions_text(group.temperature, group.strain_rate, fit.modulus)]
    label = "" if criterion == REPORTED else f"{criteria.label(criterion)}. "
    return [
        ("Life curve", equation_text(curve) if (curve := fit.life_curve) and not curve.from_constants else ""),
        ("Material", f"{', '.join(filter(None, conditions))}." * any(conditions)),
        ("Specimens", _basis(group, fit)),
        ("Failure criterion", f"{label}{criteria.sentence(criterion)}"),
        ("Stress ratio", conversion_text(fit.mean_stress) if fit.mean_stress else ""),
        ("Valid range", _valid_range(fit)),
        ("Fatigue limit", limit_text(fit)),
        ("Design curve", design_text(fit)),
    ]


def _valid_range(fit: Calibration) -> str:
    ranges = [f"{range_text(fit.valid_range)} cycles"] if fit.valid_range else []
    if fit.valid_strain_range:
        ranges.append(f"strain amplitudes of {range_text(fit.valid_strain_range, percent_text)}")
    elif fit.life_curve and fit.life_curve.basis == "stress":
        ranges.append(f"stress amplitudes of {range_text(fit.life_curve.valid_amplitudes, three_digits)} MPa")
    return f"{', or '.join(ranges)}. Other lives are extrapolated." if ranges else ""


def _basis(group: GroupResults, fit: Calibration) -> str:
    points = [point for point in fit.points if point.laws or point.below_limit] or fit.points
    tested = sum(specimen.test == "fatigue" for specimen in group.specimens)
    runouts = sum(point.runout for point in points)
    text = f"{len(points)} used" if len(points) >= tested else f"{len(points)} of {tested} used"
    text += f", including {counted(runouts, 'runout')}." if runouts else "."
    if group.diagnostics and (error := group.diagnostics.miss):
        text += f" The RMS error in predicted life is a factor of {format_number(error.factor, 3)}."
    return text
