"""Lines that count the tensile test as a fatigue test of a quarter, a half or one cycle (Janković 2001)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strainfit.calibration.group_model import TENSILE_LIVES
from strainfit.calibration.model import Calibration, all_constants
from strainfit.calibration.regression.line import MIN_POINTS
from strainfit.calibration.regression.power_laws import Lines, check_slope, constants_of, fit_law
from strainfit.calibration.specimens import Specimens, gather_specimens
from strainfit.calibration.uncertainty.budget import error_budget, error_effects, perturbed, widen
from strainfit.calibration.uncertainty.distribution import PowerLaw
from strainfit.core.catalogue import comparisons as codes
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
        message = "The reduction of area is not known, so no line is fitted through the tensile point."
        return {}, [codes.NO_REDUCTION_OF_AREA.notice(message)]
    specimens, _ = gather_specimens(observations, reference.modulus)
    fits = {
        name: calibration
        for name, cycles in TENSILE_LIVES.items()
        if (calibration := _fit(specimens, cycles, reference, material, settings, seed))
    }
    if not fits:
        message = (
            f"No line is fitted through the tensile point. That needs at least {MIN_POINTS} failures with plastic "
            "strains or stresses, at more than one amplitude level."
        )
        return {}, [codes.NO_TENSILE_POINT_FITS.notice(message)]
    if material.fracture_strength is None:
        message = "The true fracture strength is not known, so the tensile-point fits have no σf', b and B."
        return fits, [codes.NO_FRACTURE_STRENGTH.notice(message)]
    return fits, []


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
        shifted = perturbed(specimens, settings, source, factor)
        constants = constants_of(_lines(shifted, cycles, tensile, settings, seed), shifted)
        return {name: estimate.value for name, estimate in constants.items()}

    lines = _lines(specimens, cycles, material, settings, seed)
    if not lines:
        return None
    constants, effects = constants_of(lines, specimens), error_effects(settings.errors, quantities)
    notices = [notice for law, line in lines.items() for notice in check_slope(law, line)]
    if reference.flagged:
        message = "The fit to the fatigue tests alone has a critical warning, so do not use this fit either."
        notices.append(codes.TESTS_FLAGGED.notice(message))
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
        budget=error_budget(constants, effects, {}),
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
    """The specimens plus the tensile test. The valid range is applied first, so that it cannot exclude that test."""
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
