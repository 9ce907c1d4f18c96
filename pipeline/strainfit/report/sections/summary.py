"""Which constants to use: one set for each group, and the few warnings that go with it."""

from strainfit.calibration.mean_stress.wording import conversion_text
from strainfit.calibration.model import CONSTANT_NAMES, SYMBOLS, Calibration
from strainfit.calibration.usable import usable_text
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_number
from strainfit.core.output import safe_name
from strainfit.core.warning_index import warning_types
from strainfit.core.wording import counted, listing
from strainfit.report import criteria
from strainfit.report.cells import (
    conditions_text,
    constant_cells,
    estimate_cell,
    heading,
    percent_text,
    range_text,
    rounded_cycles,
)
from strainfit.report.document import (
    Cell,
    Facts,
    Headline,
    Paragraph,
    Part,
    ReportTable,
    Row,
    Section,
    Warnings,
    with_content,
)
from strainfit.report.life_curve_text import life_curve_text
from strainfit.report.limit_table import limit_text
from strainfit.report.notices import as_footnote
from strainfit.report.sections import warning_list
from strainfit.results.model import GroupResults

TITLE = "Which constants to use"

_MAX_GROUPS_WITH_INTERVALS = 3  # More would not fit on the first screen.
_SETS = {
    "Basquin, per reversal": ("sigma_f", "b"),
    "Coffin-Manson, per reversal": ("epsilon_f", "c"),
    "Cyclic curve": ("K", "n"),
    "Per cycle, with b and c": ("B", "C"),
}
_LAWS = (
    "Strain amplitude = (σf'/E)(2N)^b + εf'(2N)^c = B·N^b + C·N^c for a life of N cycles, and the cyclic curve is "
    "ε = σ/E + (σ/K')^(1/n'). Strains are in mm/mm. Small figures below a constant are its 95 % interval."
)


def section(groups: list[GroupResults]) -> Section:
    if len(groups) == 1:
        laws: list[Part] = [Paragraph(text=_LAWS, minor=True)] if _recommended(groups[0]) else []
        return Section(title=TITLE, parts=[*_group(groups[0]), *laws])
    each: list[Part] = [Section(title=group.name, parts=_group(group), key=_key(group)) for group in groups]
    return Section(title=TITLE, parts=[_overview(groups), *each])


def _recommended(group: GroupResults) -> Calibration | None:
    return group.calibrations.get(group.verdict.calibration or "")


def _key(group: GroupResults) -> str:
    return f"constants-{safe_name(group.name)}"


def _critical_code(group: GroupResults) -> str:
    return next((notice.code for notice in group.verdict.warnings if notice.severity == "critical"), "")


def _overview_row(group: GroupResults, intervals: bool) -> Row:
    fit = _recommended(group)
    name = Cell(text=group.name, detail=group.verdict.criterion or "", strong=True, link=_key(group))
    if fit is None:
        flagged = any(group.calibrations[criterion].flagged for criterion in group.criteria)
        lacking = "too little is known" if group.criteria else "no fatigue test is usable"
        why = "the fit is flagged" if flagged else lacking
        if group.verdict.usable:
            return [name, Cell(text=usable_text(group.calibrations[group.verdict.criterion or ""]))]
        cause = warning_types().get(_critical_code(group))
        return [name, Cell(text=f"No constants: {why}.", detail=cause.meaning if cause else "", flagged=flagged)]
    constants = fit.constants if intervals else {key: Estimate(value=each.value) for key, each in fit.constants.items()}
    count = len(warning_list.main_warnings(group)) + len(warning_list.further_warnings(group))
    lives = range_text(fit.valid_range) if fit.valid_range else MISSING
    warned = counted(count, "warning") if count else ""
    return [name, *constant_cells(constants, CONSTANT_NAMES), Cell(text=lives, detail=warned)]


def _overview(groups: list[GroupResults]) -> ReportTable:
    return ReportTable(
        caption="The recommended constants of every group.",
        spans=[("", 1), ("Per reversal", 4), ("Cyclic curve", 2), ("Per cycle", 2), ("", 1)],
        header=[
            Cell(text="Group", detail="criterion"),
            *map(heading, CONSTANT_NAMES),
            Cell(text="Valid", detail="cycles"),
        ],
        rows=[_overview_row(group, len(groups) <= _MAX_GROUPS_WITH_INTERVALS) for group in groups],
        note=_LAWS,
    )


def _group(group: GroupResults) -> list[Part]:
    fit = _recommended(group)
    main = warning_list.main_warnings(group)
    warnings: list[Part] = [Warnings(notices=main)]
    if further := len(warning_list.further_warnings(group)):
        more = counted(further, "further warning" if main else "warning")
        warnings.append(Paragraph(text=f'The section "{warning_list.TITLE}" lists {more}.'))
    if fit is None and group.verdict.usable:
        fit = group.calibrations[group.verdict.criterion or ""]
        entries = [("Life curve", life_curve_text(fit.life_curve) if fit.life_curve else ""), *_facts(group, fit)]
        facts = Facts(entries=[(label, text) for label, text in entries if text])
        return with_content(Paragraph(text=group.verdict.reason), facts, *warnings)
    if fit is None:
        no_card = " No material card is written." if group.cards and group.cards.card is None else ""
        examined = group.calibrations.get(group.examined or "")
        limit = (
            Facts(entries=[("Fatigue limit", limit_text(examined))]) if examined and examined.fatigue_limit else None
        )
        return with_content(limit, Paragraph(text=why_no_constants(group) + no_card), _estimate(group), *warnings)
    facts = Facts(entries=[(label, text) for label, text in _facts(group, fit) if text])
    notes = as_footnote(notice for notice in fit.warnings if notice.severity == "note")
    incomplete = any(estimate.value is None for estimate in fit.constants.values())
    return with_content(_headline(fit), Paragraph(text=notes, minor=True) if incomplete else None, facts, *warnings)


def why_no_constants(group: GroupResults) -> str:
    """The verdict's reason quotes the warning that flags a fit. This text does not, since that warning follows it."""
    flagged = [name for name in group.criteria if group.calibrations[name].flagged]
    if group.verdict.usable or not flagged or not _critical_code(group):
        return group.verdict.reason
    text = f"No constants are recommended. The fit is flagged for the {listing(flagged)} lives."
    if others := [name for name in group.criteria if name not in flagged]:
        text += f" It is not flagged for the {listing(others)} lives."
    requested = group.settings.criterion
    return f"{text} The config selects the {requested} lives." if requested in group.criteria else text


def _headline(fit: Calibration) -> Headline:
    entries = {name: (heading(name), estimate_cell(fit.constants[name])) for name in CONSTANT_NAMES}
    return Headline(sets=[(title, [entries[name] for name in names]) for title, names in _SETS.items()])


def _estimate(group: GroupResults) -> ReportTable | None:
    """The estimated constants of a group that has only tensile data."""
    estimate = group.calibrations.get(group.verdict.estimate or "")
    if estimate is None:
        return None
    return ReportTable(
        caption="An estimate from tensile data, for a first sizing only. It rests on no fatigue test.",
        spans=[("Per reversal", 4), ("Cyclic curve", 2), ("Per cycle", 2)],
        header=[*map(heading, CONSTANT_NAMES)],
        rows=[constant_cells(estimate.constants, CONSTANT_NAMES)],
    )


def _facts(group: GroupResults, fit: Calibration) -> list[tuple[str, str]]:
    criterion = fit.criterion or ""
    conditions = [group.material.name, conditions_text(group.temperature, group.strain_rate, fit.modulus)]
    return [
        ("Criterion", f"{criteria.label(criterion)}. {criteria.sentence(criterion)}"),
        ("Stress ratio", conversion_text(fit.mean_stress) if fit.mean_stress else ""),
        ("Valid range", _valid_range(fit)),
        ("Fatigue limit", limit_text(fit)),
        ("Material", f"{', '.join(filter(None, conditions))}." * any(conditions)),
        ("Based on", _basis(group, fit)),
        ("For design", design_text(fit)),
    ]


def _valid_range(fit: Calibration) -> str:
    ranges = [f"{range_text(fit.valid_range)} cycles"] if fit.valid_range else []
    if fit.valid_strain_range:
        ranges.append(f"strain amplitudes of {range_text(fit.valid_strain_range, percent_text)}")
    return f"{', or '.join(ranges)}. Beyond that is extrapolation." if ranges else ""


def _basis(group: GroupResults, fit: Calibration) -> str:
    points = [point for point in fit.points if point.laws] or fit.points
    tested = sum(specimen.test == "fatigue" for specimen in group.specimens)
    runouts = sum(point.runout for point in points)
    text = counted(len(points), "specimen") if len(points) >= tested else f"{len(points)} of {tested} specimens"
    text += f", including {counted(runouts, 'runout')}." if runouts else "."
    if group.diagnostics and (error := group.diagnostics.miss):
        text += f" The RMS error in predicted life is a factor of {format_number(error.factor, 3)}."
    return text


def design_text(fit: Calibration) -> str:
    """The constants of the design curve, in a sentence."""
    if fit.life_curve and (fit.flagged or not fit.life_curve.from_constants):
        return f"Half of all specimens do not reach the median life. Use the design lives {fit.life_curve.label}."
    median = "The constants above give the median life, which half of all specimens do not reach."
    if fit.design is None:
        return median if fit.valid_range else ""
    constants = fit.design.constants
    values = ", ".join(
        f"{SYMBOLS[name]} = {format_number(constants[name])}{' MPa' * (name == 'sigma_f')}"
        for name in (("sigma_f", "b", "epsilon_f", "c") if "sigma_f" in constants else ("B", "b", "C", "c"))
        if name in constants
    )
    lives = range_text(fit.design.valid_range, rounded_cycles)
    return f"{median} The design curve {fit.design.label} has {values}, for {lives} cycles."
