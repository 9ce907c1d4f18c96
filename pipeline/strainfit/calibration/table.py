"""The fit of a table of results, group by group."""

from collections.abc import Mapping, Sequence
from typing import Any

from strainfit.calibration.compatibility.model import Compatibility
from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.diagnostics.model import Diagnostics
from strainfit.calibration.estimates.model import RankedEstimate
from strainfit.calibration.fit import calibrate
from strainfit.calibration.group import calibrate_group
from strainfit.calibration.group_model import ComparisonColumn
from strainfit.calibration.model import Calibration, all_constants
from strainfit.core.models import Answer, Notice
from strainfit.model.material import Material
from strainfit.model.observation import REPORTED, Observation
from strainfit.model.settings.calibration import CalibrationSettings


class GroupFit(Calibration):
    """A group's calibration, with the warnings of its checks. `calibrations` holds the other sets of constants."""

    name: str
    specimens: int
    runouts: int
    diagnostics: Diagnostics | None = None
    calibrations: dict[str, Calibration] = {}
    compatibility: Compatibility | None = None
    comparison: list[ComparisonColumn] = []
    ranking: list[RankedEstimate] = []


class TableFit(Answer):
    """`warnings` holds the table's own, and then each group's."""

    groups: list[GroupFit]


def fit_table(
    groups: Mapping[str, Sequence[Observation]],
    material: Material,
    settings: CalibrationSettings,
    seed: int,
    notices: Sequence[Notice] = (),
    brief: bool = False,
    by: str | None = None,
) -> TableFit:
    """Each group is fitted as if it stood alone. `notices` are those of reading, and `by` names the groups' column."""
    fits = [_fit_group(name, rows, material, settings, seed, brief) for name, rows in groups.items()]
    named = by is not None or len(fits) > 1
    warnings = [
        notice.model_copy(update={"message": f'Group "{fit.name}": {notice.message}'}) if named else notice
        for fit in fits
        for notice in fit.warnings
    ]
    return TableFit(groups=fits, warnings=[*notices, *warnings])


def _fit_group(
    name: str, rows: Sequence[Observation], material: Material, settings: CalibrationSettings, seed: int, brief: bool
) -> GroupFit:
    try:
        fields = _brief(rows, material, settings, seed) if brief else _full(rows, material, settings, seed)
    except (ArithmeticError, ValueError) as error:
        # Numbers beyond a float's reach in one group must not cost the other groups their results.
        message = f"These specimens could not be fitted ({str(error).splitlines()[0]}). Look for a mistyped value."
        failure = Notice(code="fit_failed", message=message, severity="critical")
        fields = {"constants": all_constants({}), "criterion": REPORTED, "flagged": True, "warnings": [failure]}
    return GroupFit(name=name, specimens=len(rows), runouts=sum(row.runout for row in rows), **fields)


def _brief(rows: Sequence[Observation], material: Material, settings: CalibrationSettings, seed: int) -> dict[str, Any]:
    fit = calibrate(rows, material.modulus, settings, seed, REPORTED, brief=True)
    diagnostics = diagnose(rows, fit, settings)
    return dict(fit) | {"diagnostics": diagnostics, "warnings": fit.warnings + diagnostics.warnings}


def _full(rows: Sequence[Observation], material: Material, settings: CalibrationSettings, seed: int) -> dict[str, Any]:
    group = calibrate_group({REPORTED: rows}, material, settings, seed)
    fit = group.calibrations[REPORTED]
    checks = [check for check in (group.diagnostics, group.compatibility) if check]
    own = [*fit.warnings, *(notice for check in checks for notice in check.warnings)]
    # Whoever gives no tensile data need not be told of all that could have been made of them.
    has_tensile_data = material.tensile_strength or material.fracture_strength or material.reduction_of_area
    return dict(fit) | {
        "warnings": group.warnings if has_tensile_data else own,
        "diagnostics": group.diagnostics,
        "calibrations": {name: other for name, other in group.calibrations.items() if name != REPORTED},
        "compatibility": group.compatibility,
        "comparison": group.comparison,
        "ranking": group.estimates.ranking,
    }
