"""The fatigue limit and the S-N line, for the report and the terminal. This module draws nothing."""

from strainfit.calibration.fatigue_limit.model import FatigueLimit, StressLife
from strainfit.calibration.fatigue_limit.wording import amplitude_text
from strainfit.calibration.model import Calibration
from strainfit.core.models import Estimate
from strainfit.core.numbers import three_digits
from strainfit.report.cells import estimate_cell, life_cell, range_text, rounded_cycles
from strainfit.report.document import Cell, ReportTable, Row

# With fewer levels that have both failures and runouts, the tests do not determine the scatter of the limit.
MIN_MIXED_LEVELS = 2

_SOURCES = {
    "knee": "It is estimated from the failures and the runouts by probit analysis.",
    "staircase": "It is estimated from a staircase series by probit analysis. Such a series does not show whether "
    "specimens fail at longer lives.",
    "asymptote": "The curve approaches it asymptotically, so it is estimated with a random fatigue limit model.",
}


def title(fit: Calibration) -> str:
    if fit.fatigue_limit is None:
        return "S-N curve"
    return "Fatigue limit and S-N curve" if fit.stress_life else "Fatigue limit"


def limit_table(fit: Calibration) -> ReportTable:
    """It has no rows if the fit has neither a fatigue limit nor an S-N line."""
    limit, line = fit.fatigue_limit, fit.stress_life
    rows = [*(_limit_rows(limit) if limit else []), *(_line_rows(line) if line else [])]
    sentences = [_limit_note(limit) if limit else "The tests show no fatigue limit."]
    if line:
        sentences.append("The S-N line is Basquin's law, with k = −1/b.")
    sentences.append("A scatter range is the ratio of the 90 % quantile to the 10 % quantile.")
    return ReportTable(
        caption=f"{title(fit)}.",
        header=["Quantity", "Value", "95 % interval", ""],
        rows=[row for row in rows if row],
        note=" ".join(sentences),
    )


def limit_text(fit: Calibration) -> str:
    """The limit of the controlled amplitude in one sentence, or an empty text if there is none."""
    if (limit := fit.fatigue_limit) is None:
        return ""
    value, unit = limit_cell(limit), limit_unit(limit)
    return (
        f"{limit.controlled.capitalize()} amplitude {value.text} {unit} (95 % confidence interval {value.detail} "
        f"{unit}) at {rounded_cycles(limit.cycles)} cycles. The design value {limit.design_label} is "
        f"{amplitude_text(limit.design, limit.controlled)}."
    )


def limit_unit(limit: FatigueLimit) -> str:
    return "%" if limit.controlled == "strain" else "MPa"


def limit_cell(limit: FatigueLimit) -> Cell:
    """The limit of the controlled amplitude, in the unit of `limit_unit`."""
    return estimate_cell(limit.amplitude, 3, scale=100 if limit.controlled == "strain" else 1)


def _row(name: str, estimate: Estimate, unit: str = "") -> Row:
    if estimate.value is None:
        return []
    cell = life_cell(estimate) if unit == "cycles" else estimate_cell(estimate, 3, scale=100 if unit == "%" else 1)
    return [Cell(text=name), cell.text, cell.detail, unit]


def _limit_rows(limit: FatigueLimit) -> list[Row]:
    assumed = "mostly assumed" * (limit.mixed_levels < MIN_MIXED_LEVELS and limit.method != "asymptote")
    amplitudes = [
        _row("Fatigue limit, stress amplitude", limit.stress_amplitude, "MPa"),
        _row("Fatigue limit, strain amplitude", limit.strain_amplitude, "%"),
    ]
    return [
        *(amplitudes if limit.controlled == "stress" else amplitudes[::-1]),
        _row(f"Design value of the limit, {limit.design_label}", Estimate(value=limit.design), limit_unit(limit)),
        _row(f"Scatter range TS of the limit, in {limit.controlled}", limit.scatter_range, assumed),
    ]


def _line_rows(line: StressLife) -> list[Row]:
    zone = f"{range_text(line.finite_life_zone, three_digits)} MPa" if line.finite_life_zone else ""
    return [
        _row("Slope k", line.slope),
        _row("Slope k of the finite-life zone alone", line.finite_zone_slope, zone),
        _row("Knee point ND", line.knee_cycles, "cycles"),
        _row("Scatter range TN, in life", line.life_scatter_range),
        _row("Scatter range TS of the line, in stress", Estimate(value=line.stress_scatter_range)),
    ]


def _limit_note(limit: FatigueLimit) -> str:
    return (
        f"At the fatigue limit, half of the specimens reach {rounded_cycles(limit.cycles)} cycles without failure. "
        f"{_SOURCES[limit.method]}"
    )
