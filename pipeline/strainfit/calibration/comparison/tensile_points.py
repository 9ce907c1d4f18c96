"""Lines that count the tensile test as a fatigue test of a quarter, a half or one cycle (Janković 2001)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strainfit.calibration.group_model import TENSILE_LIVES
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.regression.power_laws import Lines, constants_of, fit_law, judge_slope
from strainfit.calibration.specimens import Specimens, gather
from strainfit.calibration.uncertainty.budget import budget_of, effects_of, misread, widen
from strainfit.calibration.uncertainty.distribution import PowerLaw
from strainfit.core.models import Notice
from strainfit.model.material import Material
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings


def fit_tensile_points(
    observations: Sequence[Observation],
    reference: Calibration,
    material: Material,
    settings: CalibrationSettings,
    seed: int,
) -> tuple[dict[str, Calibration], list[Notice]]:
    """`reference` is the fit to the same observations without the tensile point."""
    if material.reduction_of_area is None:
        return {}, [
            _note("no_reduction_of_area", "No reduction of area is known, so the tensile columns are left out.")
        ]
    specimens, _ = gather(observations, reference.modulus)
    fits = {
        name: calibration
        for name, cycles in TENSILE_LIVES.items()
        if (calibration := _fit(specimens, cycles, reference, material, settings, seed))
    }
    if not fits:
        message = "The tensile-point fits are left out: they need three failures with stresses or plastic strains."
        return {}, [_note("no_tensile_point_fits", message)]
    if material.fracture_strength is None:
        message = "No true fracture strength is known, so the tensile-point fits have no b and B."
        return fits, [_note("no_fracture_strength", message)]
    return fits, []


def _note(code: str, message: str) -> Notice:
    return Notice(code=code, message=message, severity="note")


def _fit(
    specimens: Specimens,
    cycles: float,
    reference: Calibration,
    material: Material,
    settings: CalibrationSettings,
    seed: int,
) -> Calibration | None:
    def quantities(source: str, factor: float) -> dict[str, float | None]:
        Z = (material.reduction_of_area or 0) * (factor if source == "reduction_of_area" else 1)
        tensile = material.model_copy(update={"reduction_of_area": min(Z, 1 - 1e-9)})
        moved = misread(specimens, settings, source, factor)
        constants = constants_of(_lines(moved, cycles, tensile, settings, seed), moved)
        return {name: estimate.value for name, estimate in constants.items()}

    lines = _lines(specimens, cycles, material, settings, seed)
    if not lines:
        return None
    constants, effects = constants_of(lines, specimens), effects_of(settings.errors, quantities)
    notices = [notice for law, line in lines.items() for notice in judge_slope(law, line)]
    if reference.flagged:
        message = "The fit to the fatigue tests alone is flagged, and the tensile point only hides that."
        notices.append(Notice(code="tests_flagged", message=message, severity="critical"))
    return Calibration(
        constants=all_constants(widen(constants, effects)),
        criterion=reference.criterion,
        modulus=reference.modulus,
        valid_range=reference.valid_range,
        valid_strain_range=reference.valid_strain_range,
        flagged=bool(notices),
        warnings=notices,
        method="regression",
        regress=settings.regress,
        budget=budget_of(constants, effects, {}),
    )


def _lines(specimens: Specimens, cycles: float, material: Material, settings: CalibrationSettings, seed: int) -> Lines:
    amplitudes: dict[PowerLaw, float | None] = {
        "basquin": material.fracture_strength if specimens.has_stress else None,
        "coffin_manson": material.fracture_ductility,
    }
    lines = {}
    for law, amplitude in amplitudes.items():
        if amplitude is None:
            continue
        line = fit_law(law, specimens, settings, seed, through=(np.log(2 * cycles), np.log(amplitude)))
        if line and settings.tensile_point == "one_more_point":
            extended = _with_tensile_test(specimens, cycles, material, settings)
            line = fit_law(law, extended, settings.model_copy(update={"valid_range": None}), seed)
        if line:
            lines[law] = line
    return lines


def _with_tensile_test(
    specimens: Specimens, cycles: float, material: Material, settings: CalibrationSettings
) -> Specimens:
    """The valid range is applied here, since it must not shut out the tensile test."""
    return replace(
        specimens,
        names=(*specimens.names, "tensile test"),
        cycles=np.append(np.where(specimens.outside(settings), np.nan, specimens.cycles), cycles),
        runout=np.append(specimens.runout, False),
        strain=np.append(specimens.strain, material.fracture_ductility or np.nan),
        stress=np.append(specimens.stress, material.fracture_strength or np.nan),
        elastic=np.append(specimens.elastic, np.nan),
        plastic=np.append(specimens.plastic, material.fracture_ductility or np.nan),
    )
