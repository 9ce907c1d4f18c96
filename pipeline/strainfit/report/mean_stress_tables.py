"""The mean stress effect and the ranking of the rules, for the report and the terminal. This module draws nothing."""

from strainfit.calibration.mean_stress.wording import conversion_text, ratios_text
from strainfit.calibration.model import Calibration
from strainfit.core.models import Estimate
from strainfit.core.numbers import format_number
from strainfit.laws.mean_stress import TITLES
from strainfit.report.cells import estimate_cell, factor_text
from strainfit.report.document import Cell, ReportTable, Row


def effect_table(fit: Calibration) -> ReportTable:
    """It has no rows if the tests are fully reversed."""
    rows: list[Row] = []
    if effect := fit.mean_stress:
        entries: list[tuple[str, Estimate, str]] = [("Walker's exponent γ", effect.walker_gamma, effect.source)]
        if fit.can_use("basquin"):
            entries.append((f"σf' at {ratios_text(effect)}", effect.sigma_f_as_tested, "MPa, per reversal"))
        entries.append((f"Fatigue limit at {ratios_text(effect)}", effect.fatigue_limit_as_tested, "MPa, amplitude"))
        rows = [
            [Cell(text=name), (cell := estimate_cell(estimate, 3)).text, cell.detail, unit]
            for name, estimate, unit in entries
            if estimate.value is not None
        ]
    return ReportTable(
        caption="Mean stress effect.",
        header=["Quantity", "Value", "95 % interval", ""],
        rows=rows,
        note=f"{conversion_text(effect)} The equivalent amplitude is σmax^(1−γ)·σa^γ." if effect else "",
    )


def ranking_table(fit: Calibration) -> ReportTable:
    """It has no rows unless the tests can tell the rules apart."""
    ranking = fit.mean_stress.ranking if fit.mean_stress else []
    has_compressive = any(each.compressive_bias is not None for each in ranking)
    rows: list[Row] = [
        [
            Cell(text=f"{rank}. {TITLES[each.rule][0].upper()}{TITLES[each.rule][1:]}", strong=rank == 1),
            factor_text(each.factor),
            f"{100 * each.within_two:.0f} %",
            *[format_number(each.compressive_bias, 2)] * has_compressive,
        ]
        for rank, each in enumerate(ranking, start=1)
    ]
    note = "Each rule has its own S-N curve through the failures. The errors allow for the number of fitted constants."
    if has_compressive:
        note += " The last column is predicted / observed life for the compressive tests, which are not fitted."
    return ReportTable(
        caption="Mean stress rules, ranked by their error on these tests.",
        header=["Rule", "RMS error in life", "Within a factor of 2", *["In compression"] * has_compressive],
        rows=rows,
        note=note,
    )
