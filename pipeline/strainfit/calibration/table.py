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
from strainfit.core.catalogue import regression as codes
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
    """The fit of each group. `warnings` holds the warnings about the table, followed by those of each group."""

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
    """Fit each group independently. `notices` come from reading the table, and `by` is the grouping column."""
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
        # A numerical overflow in one group must not stop the fits of the other groups.
        message = f"These specimens could not be fitted ({str(error).splitlines()[0]}). Check for a mistyped value."
        failure = codes.FIT_FAILED.notice(message)
        fields = {"constants": all_constants({}), "criterion": REPORTED, "flagged": True, "warnings": [failure]}
    return GroupFit(name=name, specimens=len(rows), runouts=sum(row.runout for row in rows), **fields)


def _brief(rows: Sequence[Observation], material: Material, settings: CalibrationSettings, seed: int) -> dict[str, Any]:
    fit = calibrate(rows, material.modulus, settings, seed, REPORTED, brief=True)
    diagnostics = diagnose(rows, fit, settings)
    return dict(fit) | {"diagnostics": diagnostics, "warnings": fit.warnings + diagnostics.warnings}


def _full(rows: Sequence[Observation], material: Material, settings: CalibrationSettings, seed: int) -> dict[str, Any]:
    group = calibrate_group({REPORTED: rows}, material, settings, seed)
    fit = group.calibrations[REPORTED]
    own = [notice for part in (fit, group.diagnostics, group.compatibility) if part for notice in part.warnings]
    # Without tensile data, the notes on every omitted estimate would only distract.
    has_tensile_data = material.tensile_strength or material.fracture_strength or material.reduction_of_area
    return dict(fit) | {
        "warnings": group.warnings if has_tensile_data else own,
        "diagnostics": group.diagnostics,
        "calibrations": {name: other for name, other in group.calibrations.items() if name != REPORTED},
        "compatibility": group.compatibility,
        "comparison": group.comparison,
        "ranking": group.estimates.ranking,
    }
