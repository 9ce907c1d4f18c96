"""The columns of Janković's table, and the error of each in predicting the tested lives."""

from collections.abc import Sequence

from strainfit.calibration.diagnostics.life_error import life_error_of
from strainfit.calibration.group_model import ComparisonColumn, Source
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import gather_specimens
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

_FROM_TENSILE_DATA: dict[str, tuple[str, Source]] = {
    "coffin": ("Coffin", "tensile"),
    "martin": ("Martin", "tensile"),
    "tensile_quarter": ("N = 1/4", "both"),
    "tensile_half": ("N = 1/2", "both"),
    "tensile_one": ("N = 1", "both"),
}


def compare_columns(
    fits: dict[str, Calibration], criteria: Sequence[str], tests: Sequence[Observation], settings: CalibrationSettings
) -> list[ComparisonColumn]:
    """The columns in the order of the paper (Janković 2001): from tensile data alone to the strictest criterion."""
    headings = _FROM_TENSILE_DATA | {name: (name, "fatigue") for name in reversed(criteria)}
    columns = []
    for name, (title, source) in headings.items():
        if fit := fits.get(name):
            fit = fit.model_copy(update={"life_curve": None})  # the table compares constants
            specimens = gather_specimens(tests, fit.modulus, settings)
            error, plastic = life_error_of(fit, specimens), life_error_of(fit, specimens, ["plastic_strain"])
            columns.append(ComparisonColumn(name=name, title=title, source=source, miss=error, plastic_miss=plastic))
    return columns
