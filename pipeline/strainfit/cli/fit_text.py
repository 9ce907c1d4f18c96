"""The text that `strainfit fit` prints."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from strainfit.calibration.model import CURVE_OF, Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.calibration.usable import usable_parts, usable_text
from strainfit.cli.console import print_parts
from strainfit.core.models import Estimate, Notice, most_severe_first
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.core.wording import SYMBOLS, counted
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.report.cells import factor_text, range_text, without_details
from strainfit.report.document import Cell, Paragraph, Part, ReportTable, Row, Section, Warnings, with_content
from strainfit.report.life_curve_text import life_curve_text
from strainfit.report.limit_table import limit_table
from strainfit.report.mean_stress_tables import effect_table, ranking_table
from strainfit.report.round_lives import tabulated_lives
from strainfit.report.sections.fitting import fitting_methods_table
from strainfit.report.shared_tables import BASIS_NAMES, budget_table, lives_table
from strainfit.report.verdict_text import design_text

if TYPE_CHECKING:
    from strainfit.calibration.table import GroupFit, TableFit

_UNITS = {
    "sigma_f": "MPa, per reversal",
    "epsilon_f": "per reversal",
    "K": "MPa",
    "B": "elastic strain, per cycle",
    "C": "plastic strain, per cycle",
}
_PER_CYCLE = ("b", "B", "c", "C")


def print_fit(answer: "TableFit", notices: Sequence[Notice], settings: CalibrationSettings) -> None:
    print_parts([*(_group_section(fit, settings) for fit in answer.groups), Warnings(notices=list(notices))])


def constants_table(
    constants: Mapping[str, Estimate],
    derived: Sequence[tuple[str, Estimate, str]] = (),
    note: str = "",
    flagged: Sequence[str] = (),
) -> ReportTable:
    """A row for each constant, and for each (title, estimate, unit) in `derived` that has a value."""
    entries = [(SYMBOLS[name], estimate, _UNITS.get(name, "")) for name, estimate in constants.items()]
    entries += [entry for entry in derived if entry[1].value is not None]
    rows: list[Row] = [
        [
            Cell(text=title, flagged=title in flagged),
            format_number(estimate.value),
            format_interval(estimate, format_number),
            unit,
        ]
        for title, estimate, unit in entries
    ]
    return ReportTable(caption="", header=["Constant", "Value", "95 % interval", ""], rows=rows, note=note)


def _group_section(fit: "GroupFit", settings: CalibrationSettings) -> Section:
    derived = [(f"{SYMBOLS[name]} compatible", value, _UNITS.get(name, "")) for name, value in fit.compatible.items()]
    derived.append(("Transition life", fit.transition_cycles, "cycles"))
    check = fit.compatibility
    fitting = fitting_methods_table(fit, fit.calibrations)
    parts = with_content(
        Paragraph(text=usable_text(fit)),
        *(life_curve_parts(fit, settings) if fit.flagged else []),
        constants_table(fit.constants, derived, _method_text(fit), flagged_constants(fit)),
        limit_table(fit),
        effect_table(fit),
        ranking_table(fit),
        *([] if fit.flagged else life_curve_parts(fit, settings)),
        without_details(fitting) if fitting and len(fitting.rows) > 1 else None,
        Paragraph(text=_correlation_text(fit)),
        _comparison_table(fit),
        budget_table(fit),
        Paragraph(text=fit.next_tests.statement if fit.next_tests else ""),
        Paragraph(text=check.statement) if check and check.ratios and not check.warnings else None,
        Warnings(notices=most_severe_first(fit.warnings)),
    )
    title = f"{fit.name}: {counted(fit.specimens, 'specimen')}, {counted(fit.runouts, 'runout')}"
    flag = " (constants FLAGGED)" if usable_parts(fit) else " (FLAGGED)"
    return Section(title=title + flag * fit.flagged, parts=parts)


def life_curve_parts(fit: Calibration, settings: CalibrationSettings) -> list[Part]:
    """The requested lives. If the constants do not give the curve, lives at round amplitudes are added."""
    if (curve := fit.life_curve) is None:
        return []
    points = fit.lives if curve.from_constants else tabulated_lives(fit)
    return with_content(
        Paragraph(text=life_curve_text(curve)),
        Paragraph(text=design_text(fit) if fit.design else ""),
        lives_table(fit, settings.design, points, CURVE_OF[curve.basis]),
    )


def flagged_constants(fit: Calibration) -> list[str]:
    """The symbols of the constants that must not be used, if other parts of the fit can be."""
    laws = {"basquin": ("B",), "coffin_manson": ("C",)}
    names = [name for law, own in CONSTANTS_OF.items() if not fit.can_use(law) for name in (*own, *laws.get(law, ()))]
    return [SYMBOLS[name] for name in names if fit.value(name) is not None and usable_parts(fit)]


def _method_text(fit: "GroupFit") -> str:
    method = "Nonlinear fit of total strain" if fit.method == "total_strain" else "Regression"
    sentences = [
        fit.regress and f"{method}, with {fit.regress} as the dependent variable.",
        fit.mean_stress and "The constants hold for R = -1.",
        fit.modulus and f"E = {format_number(fit.modulus)} MPa.",
        fit.valid_range and f"The failures range from {range_text(fit.valid_range)} cycles.",
    ]
    return " ".join(sentence for sentence in sentences if sentence)


def _correlation_text(fit: "GroupFit") -> str:
    if not (fit.direct and fit.direct.correlations):
        return ""
    pair, strongest = max(fit.direct.correlations.items(), key=lambda entry: abs(entry[1]))
    names = " and ".join(SYMBOLS[name] for name in pair.split(", "))
    return f"The strongest correlation in the nonlinear fit is {strongest:.3f}, between {names}."


def _comparison_table(fit: "GroupFit") -> ReportTable | None:
    """The columns of Janković's table and the ranked estimates, each as a row. None without tensile data."""
    if len(fit.comparison) <= 1 and all(estimate.uses_tests for estimate in fit.ranking):
        return None
    sets = {column.name: (column.title, column.miss) for column in fit.comparison}
    sets |= {estimate.name: (estimate.title, estimate.miss) for estimate in fit.ranking if estimate.name not in sets}
    rows: list[Row] = []
    for name, (title, error) in sets.items():
        calibration = fit.calibrations.get(name, fit)
        rows.append(
            [
                Cell(text="These tests alone" if calibration is fit else title, flagged=calibration.flagged),
                *(format_number(calibration.value(constant)) for constant in _PER_CYCLE),
                Cell(text=factor_text(error.factor), detail=f"from {BASIS_NAMES[error.basis]}") if error else MISSING,
            ]
        )
    caption = "Comparison with the constants from tensile data, per cycle."
    return ReportTable(caption=caption, header=["", *_PER_CYCLE, "RMS error in life"], rows=rows)
