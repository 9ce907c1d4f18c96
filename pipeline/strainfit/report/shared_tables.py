"""Tables that both the report and the terminal show. This module draws nothing, so that it is quick to import."""

from collections.abc import Sequence

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.diagnostics.model import LifeError
from strainfit.calibration.estimates.model import Estimates
from strainfit.calibration.life_curve.model import LifePoint
from strainfit.calibration.model import PER_REVERSAL, Calibration, Curve
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING, format_number
from strainfit.core.wording import counted
from strainfit.model.settings.calibration import DesignSettings
from strainfit.report.cells import (
    constant_cells,
    cycles_text,
    design_life_text,
    factor_text,
    heading,
    life_cell,
    life_format,
    percent_number,
    percent_text,
    range_text,
)
from strainfit.report.document import Cell, ReportTable, Row

BASIS_NAMES = {"strain": "total strain", "plastic_strain": "plastic strain", "stress": "stress"}

# An amplitude within this fraction of the tested range counts as tested, since it may have been rounded.
_RANGE_TOLERANCE = 0.01
# A smaller relative error, below 0.005 %, is not worth showing in the uncertainty budget.
_MIN_SHOWN_ERROR = 5e-5
# An estimate's bias in life is negligible up to this factor, which is well within the scatter of fatigue tests.
_MAX_NEGLIGIBLE_BIAS = 1.05

_CURVE_NAMES: dict[Curve, str] = {
    "total": "Strain amplitude (%)",
    "plastic": "Plastic strain amplitude (%)",
    "elastic": "Elastic strain amplitude (%)",
    "stress": "Stress amplitude (MPa)",
}
_ERROR_SOURCES = {"scatter": "Scatter of the tests", "modulus": "Modulus E", "walker_gamma": "Walker's exponent γ"}


def is_tested(point: LifePoint, fit: Calibration) -> bool:
    low, high = fit.valid_strain_range or (0, float("inf"))
    return (1 - _RANGE_TOLERANCE) * low <= point.amplitude <= (1 + _RANGE_TOLERANCE) * high


def lives_table(
    fit: Calibration, design: DesignSettings, points: Sequence[LifePoint], curve: Curve = "total"
) -> ReportTable:
    """The median, predicted and design life at each of the `points` of a curve."""
    rows: list[Row] = []
    for point in points:
        remark = "requested" if is_tested(point, fit) else "requested, extrapolated"
        if fit.fatigue_limit and point.amplitude <= (fit.fatigue_limit.strain_amplitude.value or 0):
            remark = "requested, below the fatigue limit"
        text = format_number(point.amplitude, 3) if curve == "stress" else percent_number(point.amplitude)
        amplitude = Cell(text=text, detail=remark if point in fit.lives else "")
        life = life_cell(point.cycles)
        median = Cell(text=life.text, flagged=fit.flagged and not fit.life_curve)
        ends = Estimate(low=point.prediction_low, high=point.prediction_high)
        prediction = range_text((ends.low, ends.high), life_format(ends))
        rows.append(
            [amplitude, median, life.detail or MISSING, prediction, design_life_text(point.design, point.cycles)]
        )
    note = (
        "The confidence interval is for the median life, and the prediction interval is for one further specimen. "
        f"{design.label}: {100 * design.reliability:g} % of specimens exceed the design life, with "
        f"{100 * design.confidence:g} % confidence. This covers only the scatter of these specimens. It does not "
        "cover the effects of size, surface and environment, or other heats."
    )
    if fit.design and not fit.flagged:
        shortfall = percent_text(1 - 1 / fit.design.largest_shortfall, 2)
        note += f" The constants of the design curve give lives that are equal to these or up to {shortfall} shorter."
    return ReportTable(
        caption=f"Fatigue life in cycles at selected amplitudes{', for R = -1' * bool(fit.mean_stress)}.",
        header=[
            _CURVE_NAMES[curve],
            "Median life",
            "95 % confidence",
            "95 % prediction",
            f"Design life {design.label}",
        ],
        rows=rows,
        note=note,
    )


def budget_table(fit: Calibration) -> ReportTable:
    sources = list(dict.fromkeys(source for line in fit.budget for source in line.shares))
    rows: list[Row] = []
    for line in fit.budget:
        row: Row = [Cell(text=line.title, flagged=fit.flagged)]
        for source in sources:
            fraction, error = line.shares.get(source, 0), abs(line.errors.get(source, 0))
            detail = f"±{percent_text(error, 2)}" if error > _MIN_SHOWN_ERROR else ""
            row.append(Cell(text=f"{100 * fraction:.0f} %", detail=detail, strong=source == line.dominant))
        rows.append(row)
    return ReportTable(
        caption="Uncertainty budget: the fraction of the variance that comes from each source.",
        header=["Quantity", *(_ERROR_SOURCES.get(source, source.replace("_", " ").capitalize()) for source in sources)],
        rows=rows,
        note="The ± value is the 95 % uncertainty that this source alone would give. It is on a logarithmic scale, "
        "except for the exponents. The confidence intervals of the constants include every source.",
    )


def estimates_table(estimates: Estimates) -> ReportTable:
    """The constants that are estimated from tensile data, with their error in life if there are fatigue tests."""
    ranked = any(one.miss for one in estimates.ranking)
    rows: list[Row] = [
        [
            Cell(text=f"{one.rank}. {one.title}" if one.rank else one.title, detail="C is fitted" * one.uses_tests),
            *constant_cells(estimates.calibrations[one.name].constants, PER_REVERSAL),
            *(_life_error_cells(one.miss) if ranked else []),
        ]
        for one in estimates.ranking
    ]
    ranking_note = (
        "The RMS error is the factor between estimated and observed life. A runout contributes only if it exceeded the "
        "estimated life. The coefficient for Manson's exponents is fitted to the tests, which lowers their error. The "
        "exponent −1/3 is compared with the lives to fracture, if these are known. "
    )
    return ReportTable(
        caption=f"Estimated constants per reversal{', ranked by their error in life' if ranked else ''}.",
        header=[
            "Estimate",
            *map(heading, PER_REVERSAL),
            *(["RMS error in life", "Mean error in life"] if ranked else []),
        ],
        rows=rows,
        note=ranking_note * ranked + "The estimates of Coffin and Martin, and Manson's exponents, follow Janković "
        "(2001). The other formulas are as commonly quoted, and were not checked against the original papers.",
    )


def bias_direction(error: LifeError) -> str:
    """How the predicted lives compare with the observed ones, on average."""
    return "too long" if error.bias > 1 else "too short"


def _life_error_cells(error: LifeError | None) -> Row:
    if error is None:
        return [MISSING, MISSING]
    bias = max(error.bias, 1 / error.bias)
    typically = Cell(text=factor_text(bias), detail=bias_direction(error))
    return [
        Cell(text=factor_text(error.factor), detail=f"{counted(error.specimens, 'test')}, {BASIS_NAMES[error.basis]}"),
        typically if bias > _MAX_NEGLIGIBLE_BIAS else "negligible",
    ]


def error_bands_table(estimates: Estimates) -> ReportTable:
    """How far the lives of published steels lie from each estimate. It has no rows if no estimate has a band."""
    banded = [one for one in estimates.ranking if one.band]
    lives = [cycles_text(point.cycles) for one in banded[:1] for point in one.band]
    return ReportTable(
        caption=f"Observed life divided by estimated life, for 95 % of published steels {estimates.steels}.",
        spans=[("", 1), ("Estimated life (cycles)", len(lives))],
        header=["Estimate", *lives],
        rows=[
            [
                Cell(text=one.title, detail=counted(one.metals or 0, "steel")),
                *(Cell(text=point.factors(), detail=f"median {point.median / point.cycles:.2g}") for point in one.band),
            ]
            for one in banded
        ],
        note="Each column is for one estimated life in cycles. Multiply that life by both numbers to get its error "
        "band. The bands describe median curves, mostly at room temperature and to failure. Single specimens scatter "
        "about these curves, and crack initiation is earlier.",
    )


def chaboche_constants_table(fit: ChabocheFit, modulus: float) -> ReportTable:
    rows: list[Row] = [["E (MPa)", format_number(modulus), "held fixed"]]
    for parameter in fit.parameters:
        label = f"{parameter.name} ({parameter.unit})" if parameter.unit else parameter.name
        rows.append([_in_greek(label), format_number(parameter.value), _in_greek(parameter.verdict)])
    return ReportTable(
        caption="Voce-Chaboche constants.",
        header=["Constant", "Value", "Determined by the data"],
        rows=rows,
        note="The yield stress is σ0 + Q(1 − exp(−b·p)), where p is the accumulated plastic strain. This b is not the "
        "Basquin exponent. A constant is undetermined if doubling it, and refitting the others, raises the RMS error "
        "by less than 10 %.",
    )


def _in_greek(text: str) -> str:
    return text.replace("sigma_", "σ").replace("gamma", "γ")


def chaboche_errors_table(fit: ChabocheFit, max_rows: int | None = None) -> ReportTable:
    """The specimens, from the largest relative error down."""
    worst = sorted(fit.specimens.items(), key=lambda item: -item[1].share)[:max_rows]
    which = (
        "each specimen" if len(worst) == len(fit.specimens) else f"the {len(worst)} specimens with the largest errors"
    )
    return ReportTable(
        caption=f"Error of the Voce-Chaboche model for {which}.",
        header=["Specimen", "RMS error (MPa)", "Relative to the stress amplitude"],
        rows=[[name, f"{error.rms:.1f}", percent_text(error.share, 2)] for name, error in worst],
    )
