"""The columns in which fits are compared. What can be used comes before what cannot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from strainfit.calibration.life_curve.model import LifeCurve, LifePoint
from strainfit.calibration.model import Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw
from strainfit.core.numbers import MISSING, three_digits
from strainfit.core.wording import counted
from strainfit.report import cells
from strainfit.report.document import Cell
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.round_lives import limit_of, round_lives

_LEVELS = 3  # the largest amplitude, the smallest, and one between them
_MAX_SUMMARY_COLUMNS = 6
_AMPLITUDE_TOLERANCE = 0.02  # A manual life moves the stable loop, and with it the measured amplitude.
_NOTHING = Cell(text=MISSING)


@dataclass(frozen=True)
class FitColumn:
    heading: Cell
    cell: Callable[[Calibration], Cell]


@dataclass(frozen=True)
class FitTable:
    title: str
    columns: list[FitColumn]

    def usable_fraction(self, fit: Calibration) -> float | None:
        """The fraction of this fit's values that can be used, or None if it has no values."""
        known = [cell for column in self.columns if (cell := column.cell(fit)).text != MISSING]
        return sum(not cell.flagged for cell in known) / len(known) if known else None


def fit_tables(fits: Sequence[Calibration]) -> list[FitTable]:
    lives = [*_life_columns(fits, _median_column), *_life_columns(fits, _design_column), *_limit_columns(fits)]
    tables = [
        FitTable(f"Constants per reversal{reversed_loading(fits)}", _filled(_constant_columns(), fits)),
        FitTable(
            f"Life curve in cycles{reversed_loading(fits)}" if any(fit.life_curve for fit in fits) else "Fatigue limit",
            lives,
        ),
    ]
    return sorted(
        (table for table in tables if table.columns), key=lambda table: -(table.usable_fraction(fits[0]) or 0)
    )


def summary_table(fits: Sequence[Calibration]) -> FitTable:
    """The few usable values that have room below a specimen's plots."""
    constants = [column for column in _filled(_constant_columns(), fits[:1]) if not column.cell(fits[0]).flagged]
    others = [*_life_columns(fits, _median_column), *_limit_columns(fits)]
    columns = [*others, *constants] if fits[0].flagged else [*constants, *others]
    return FitTable(f"With 95 % intervals{reversed_loading(fits)}", columns[:_MAX_SUMMARY_COLUMNS])


def reversed_loading(fits: Sequence[Calibration]) -> str:
    """Tests with a mean stress are converted, so the results are not those of the loads as tested."""
    return ", for R = −1" if any(fit.mean_stress for fit in fits) else ""


def _count_cell(fit: Calibration) -> Cell:
    runouts = sum(point.runout for point in fit.points)
    return Cell(text=str(len(fit.points)), detail=counted(runouts, "runout") if runouts else "")


BASIS_COLUMNS = [
    FitColumn(Cell(text="Valid (cycles)"), lambda fit: Cell(text=cells.range_text(fit.valid_range or (None, None)))),
    FitColumn(Cell(text="Specimens"), _count_cell),
]


def _filled(columns: list[FitColumn], fits: Sequence[Calibration]) -> list[FitColumn]:
    return [column for column in columns if any(column.cell(fit).text != MISSING for fit in fits)]


def _constant_columns() -> list[FitColumn]:
    def cell(law: PowerLaw, name: str, fit: Calibration) -> Cell:
        return cells.estimate_cell(fit.constants.get(name), flagged=not fit.can_use(law))

    def gamma(fit: Calibration) -> Cell:
        if (effect := fit.mean_stress) is None:
            return _NOTHING
        shown = cells.estimate_cell(effect.walker_gamma, 3)
        return Cell(text=shown.text, detail=shown.detail or effect.source, flagged=fit.flagged and not fit.life_curve)

    pairs = [(law, name) for law, names in CONSTANTS_OF.items() for name in names]
    columns = [FitColumn(Cell(text=cells.heading(name)), partial(cell, law, name)) for law, name in pairs]
    return [*columns, FitColumn(Cell(text="Walker's γ"), gamma)]


def _life_columns(fits: Sequence[Calibration], column: Callable[[LifeCurve, float], FitColumn]) -> list[FitColumn]:
    """The amplitudes are some of those that the report tabulates for the first life curve."""
    fit = next((fit for fit in fits if fit.life_curve), None)
    if fit is None or (curve := fit.life_curve) is None:
        return []
    return [column(curve, point.amplitude) for point in evenly_spaced(round_lives(fit), _LEVELS)]


def _is_tested(curve: LifeCurve, amplitude: float) -> bool:
    low, high = curve.valid_amplitudes
    return (1 - _AMPLITUDE_TOLERANCE) * low <= amplitude <= (1 + _AMPLITUDE_TOLERANCE) * high


def _life_column(title: str, reference: LifeCurve, amplitude: float, cell_of: Callable[[LifePoint], Cell]) -> FitColumn:
    def cell(fit: Calibration) -> Cell:
        curve = fit.life_curve
        if curve is None or curve.basis != reference.basis:
            return _NOTHING
        if amplitude <= limit_of(fit, curve):
            return Cell(text=MISSING, detail="below the fatigue limit")
        shown = cell_of(curve.points([amplitude])[0])
        return shown if _is_tested(curve, amplitude) else Cell(text=shown.text, detail="extrapolated")

    text = f"{amplitude:g} MPa" if reference.basis == "stress" else f"{100 * amplitude:g} %"
    plastic = " plastic" * (reference.basis == "plastic_strain")
    return FitColumn(Cell(text=title, detail=f"at ±{text}{plastic}"), cell)


def _median_column(curve: LifeCurve, amplitude: float) -> FitColumn:
    return _life_column("Median life", curve, amplitude, lambda at: cells.life_cell(at.cycles))


def _design_column(curve: LifeCurve, amplitude: float) -> FitColumn:
    return _life_column(
        f"Design {curve.label}", curve, amplitude, lambda at: Cell(text=cells.design_life_text(at.design, at.cycles))
    )


def _limit_columns(fits: Sequence[Calibration]) -> list[FitColumn]:
    def limit(controlled: str, text_of: Callable[[float], str], fit: Calibration) -> Cell:
        found = fit.fatigue_limit
        return cells.interval_cell(found.amplitude, text_of) if found and found.controlled == controlled else _NOTHING

    def slope(fit: Calibration) -> Cell:
        line = fit.stress_life
        return cells.interval_cell(line.slope, three_digits, flagged=not fit.can_use("basquin")) if line else _NOTHING

    columns = [
        FitColumn(Cell(text="Fatigue limit", detail="%"), partial(limit, "strain", cells.percent_number)),
        FitColumn(Cell(text="Fatigue limit", detail="MPa"), partial(limit, "stress", three_digits)),
        FitColumn(Cell(text="Slope k"), slope),
    ]
    return _filled(columns, fits)
