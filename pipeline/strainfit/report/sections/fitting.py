"""How far the way of fitting moves the constants: direction, cut-off, the direct fit and the compatible sets."""

from strainfit.calibration.model import PER_REVERSAL, Calibration
from strainfit.core.models import Estimate
from strainfit.core.numbers import MISSING
from strainfit.report.cells import constant_cells, factor_text, heading, without_empty_columns
from strainfit.report.document import Cell, Part, ReportTable
from strainfit.results.model import GroupResults

_DIRECT = "Direct nonlinear fit of total strain"
_COMPATIBLE = {"compatible": "Compatible K' and n'", "compatible_3d": "Compatible, one line in 3D"}


def ways_of_fitting(group: GroupResults) -> list[Part]:
    fit = group.calibrations.get(group.examined or "")
    if fit is None or not _has_values(fit.constants):
        return []
    other = "amplitude" if fit.regress == "life" else "life"
    way = f"Regressing {fit.regress} on {other}" if fit.method == "regression" else _DIRECT
    used = Cell(text=way, detail="as used", strong=True)
    rows = [_row(used, fit.constants, fit.flagged)]
    unmoved = []
    for variant in fit.sensitivity:
        if variant.constants == fit.constants:
            unmoved.append(variant.title.lower())
        else:
            flagged = fit.flagged or _slopes_wrongly(variant.constants)
            rows.append(_row(variant.title, variant.constants, flagged, variant.life_factor))
    direct = fit.direct if fit.method == "regression" else None
    if direct and _has_values(direct.constants):
        doubtful = fit.flagged or any(notice.severity == "critical" for notice in direct.warnings)
        rows.append(_row(_DIRECT, direct.constants, doubtful))
    for name, title in _COMPATIBLE.items():
        if (compatible := group.calibrations.get(name)) and _has_curve(compatible):
            rows.append(_row(title, compatible.constants, compatible.flagged))
    notes = ['"Moves life" is the largest factor by which a life changes within the tested range.'] * any(
        variant.life_factor and variant.constants != fit.constants for variant in fit.sensitivity
    )
    notes += [f"Nothing changes with: {'; '.join(unmoved)}."] * bool(unmoved)
    # These concern one row, and would alarm without cause if they looked like warnings on the constants in use.
    notes += [f"On the direct fit only: {notice.message}" for notice in (direct.warnings if direct else [])]
    table = ReportTable(
        caption=f"How much the way of fitting matters, for the {fit.criterion} lives.",
        header=["Fit", *map(heading, PER_REVERSAL), "Moves life"],
        rows=rows,
        note=" ".join(notes),
    )
    return [without_empty_columns(table)]


def _row(
    title: Cell | str, constants: dict[str, Estimate], flagged: bool, factor: float | None = None
) -> list[Cell | str]:
    return [title, *constant_cells(constants, PER_REVERSAL, flagged), factor_text(factor) if factor else MISSING]


def _has_values(constants: dict[str, Estimate]) -> bool:
    return any(estimate.value is not None for estimate in constants.values())


def _has_curve(calibration: Calibration) -> bool:
    return calibration.constants["n"].value is not None


def _slopes_wrongly(constants: dict[str, Estimate]) -> bool:
    return any((constants[name].value or 0) > 0 for name in ("b", "c"))
