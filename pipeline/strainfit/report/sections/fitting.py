"""How the fitting method changes the constants: regression direction, cut-off, direct fit and compatible sets."""

from collections.abc import Mapping

from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING
from strainfit.report.cells import constant_cells, estimate_cell, factor_text, heading, without_empty_columns
from strainfit.report.criteria import lives_text
from strainfit.report.document import Cell, ReportTable, Row
from strainfit.report.notices import as_footnote
from strainfit.report.verdict_text import valid_constants

_DIRECT = "Direct nonlinear fit of total strain"
_COMPATIBLE = {"compatible": "Compatible K' and n'", "compatible_3d": "Compatible, one line in 3D"}


def fitting_methods_table(fit: Calibration | None, calibrations: Mapping[str, Calibration]) -> ReportTable | None:
    """None if `fit` has no constants. The compatible sets are taken from `calibrations`."""
    if fit is None or not _has_values(fit.constants):
        return None
    other = "amplitude" if fit.regress == "life" else "life"
    way = f"Regressing {fit.regress} on {other}" if fit.method == "regression" else _DIRECT
    used = Cell(text=way, detail="as used", strong=True)
    own = [
        estimate_cell(fit.constants[name], 3, fit.flagged and name not in valid_constants(fit)) for name in PER_REVERSAL
    ]
    rows: list[Row] = [[used, *own, MISSING]]
    unchanged = []
    for variant in fit.sensitivity:
        if variant.constants == fit.constants:
            unchanged.append(variant.title.lower())
        else:
            flagged = fit.flagged or _has_positive_exponent(variant.constants)
            rows.append(_row(variant.title, variant.constants, flagged, variant.life_factor))
    direct = fit.direct if fit.method == "regression" else None
    if direct and _has_values(direct.constants):
        flagged = fit.flagged or any(notice.severity == "critical" for notice in direct.warnings)
        rows.append(_row(_DIRECT, direct.constants, flagged))
    for name, title in _COMPATIBLE.items():
        if (compatible := calibrations.get(name)) and compatible.value("n") is not None:
            rows.append(_row(title, compatible.constants, compatible.flagged))
    changes_life = any(variant.life_factor and variant.constants != fit.constants for variant in fit.sensitivity)
    notes = ['"Change in life" is the largest factor by which a life changes within the tested range.'] * changes_life
    notes += [f"These settings give the same constants: {'; '.join(unchanged)}."] * bool(unchanged)
    # These warnings concern one row only, so they must not look like warnings on the recommended constants.
    notes += [f"For the direct fit only: {as_footnote(direct.warnings)}"] if direct and direct.warnings else []
    table = ReportTable(
        caption=f"Effect of the fitting method on the constants per reversal, for {lives_text(fit.criterion)}.",
        header=["Fit", *map(heading, PER_REVERSAL), "Change in life"],
        rows=rows,
        note=" ".join(notes),
    )
    return without_empty_columns(table)


def _row(title: Cell | str, constants: dict[str, Estimate], flagged: bool, factor: float | None = None) -> Row:
    return [title, *constant_cells(constants, PER_REVERSAL, flagged), factor_text(factor) if factor else MISSING]


def _has_values(constants: dict[str, Estimate]) -> bool:
    return any(estimate.value is not None for estimate in constants.values())


def _has_positive_exponent(constants: dict[str, Estimate]) -> bool:
    return any((constants[name].value or 0) > 0 for name in ("b", "c"))
