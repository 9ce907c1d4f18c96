"""The columns of Janković's table, and the error of each in predicting the tested lives."""

from collections.abc import Sequence
from typing import Literal

from strainfit.calibration.diagnostics.life_error import life_error_of
from strainfit.calibration.group_model import ComparisonColumn
from strainfit.calibration.model import Calibration, all_constants
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

_FROM_TENSILE_DATA: dict[str, tuple[str, Literal["tensile", "both"]]] = {
    "coffin": ("Coffin", "tensile"),
    "martin": ("Martin", "tensile"),
    "tensile_quarter": ("N = 1/4", "both"),
    "tensile_half": ("N = 1/2", "both"),
    "tensile_one": ("N = 1", "both"),
}


def compare_columns(
    calibrations: dict[str, Calibration],
    criteria: Sequence[str],
    tests: Sequence[Observation],
    settings: CalibrationSettings,
) -> list[ComparisonColumn]:
    """The columns in the order of the paper (Janković 2001): from tensile data alone to the strictest criterion."""
    columns: dict[str, tuple[str, Literal["tensile", "both", "fatigue"]]] = dict(_FROM_TENSILE_DATA)
    columns |= {name: (name, "fatigue") for name in reversed(criteria)}
    return [
        ComparisonColumn(
            name=name,
            title=title,
            source=source,
            miss=life_error_of(calibrations[name], tests, settings),
            plastic_miss=life_error_of(_plastic_line(calibrations[name]), tests, settings),
        )
        for name, (title, source) in columns.items()
        if name in calibrations
    ]


def _plastic_line(calibration: Calibration) -> Calibration:
    constants = {name: calibration.constants[name] for name in ("epsilon_f", "c", "C")}
    return Calibration(constants=all_constants(constants), modulus=calibration.modulus)
