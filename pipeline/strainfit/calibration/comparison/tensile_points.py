"""Lines that count the tensile test as a fatigue test of a quarter, a half or one cycle (Janković 2001)."""

from dataclasses import replace

import numpy as np

from strainfit.calibration.group_model import TENSILE_LIVES
from strainfit.calibration.model import Calibration, related_fit
from strainfit.calibration.regression.line import MIN_POINTS
from strainfit.calibration.regression.power_laws import Lines, check_slope, constants_of, fit_law
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.budget import error_budget, error_effects, perturbed, widen
from strainfit.calibration.uncertainty.distribution import PowerLaw
from strainfit.core.catalogue import comparisons as codes
from strainfit.core.models import Notice
from strainfit.model.material import Material


def fit_tensile_points(
    specimens: Specimens, reference: Calibration, material: Material, seed: int
) -> tuple[dict[str, Calibration], list[Notice]]:
    """`reference` is the fit to the same specimens without the tensile point."""
    if material.reduction_of_area is None:
        message = "The reduction of area is not known, so no line is fitted through the tensile point."
        return {}, [codes.NO_REDUCTION_OF_AREA.notice(message)]
    trials = {name: _fit(specimens, cycles, reference, material, seed) for name, cycles in TENSILE_LIVES.items()}
    fits = {name: fit for name, fit in trials.items() if fit}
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
    specimens: Specimens, cycles: float, reference: Calibration, material: Material, seed: int
) -> Calibration | None:
    def quantities(source: str, factor: float) -> dict[str, float | None]:
        Z = (material.reduction_of_area or 0) * (factor if source == "reduction_of_area" else 1)
        tensile = material.model_copy(update={"reduction_of_area": min(Z, 1 - 1e-9)})
        shifted = perturbed(specimens, source, factor)
        constants = constants_of(_lines(shifted, cycles, tensile, seed), shifted)
        return {name: estimate.value for name, estimate in constants.items()}

    lines = _lines(specimens, cycles, material, seed)
    if not lines:
        return None
    constants, effects = constants_of(lines, specimens), error_effects(specimens.settings.errors, quantities)
    notices = [notice for law, line in lines.items() for notice in check_slope(law, line)]
    if reference.flagged:
        message = "The fit to the fatigue tests alone has a critical warning, so do not use this fit either."
        notices.append(codes.TESTS_FLAGGED.notice(message))
    widened, budget = widen(constants, effects), error_budget(constants, effects, {})
    return related_fit(reference, widened, notices, method="regression", regress=reference.regress, budget=budget)


def _lines(specimens: Specimens, cycles: float, material: Material, seed: int) -> Lines:
    amplitudes: dict[PowerLaw, float | None] = {
        "basquin": material.fracture_strength if specimens.has_stress else None,
        "coffin_manson": material.fracture_ductility,
    }
    lines = {}
    for law, amplitude in amplitudes.items():
        if amplitude is None:
            continue
        line = fit_law(law, specimens, seed, through=(np.log(2 * cycles), np.log(amplitude)))
        if line and specimens.settings.tensile_point == "one_more_point":
            line = fit_law(law, _with_tensile_test(specimens, cycles, material), seed)
        if line:
            lines[law] = line
    return lines


def _with_tensile_test(specimens: Specimens, cycles: float, material: Material) -> Specimens:
    """The specimens plus the tensile test. The valid range is applied first, so that it cannot exclude that test."""
    return replace(
        specimens.with_settings(valid_range=None),
        limit_detection=None,
        names=(*specimens.names, "tensile test"),
        cycles=np.append(np.where(specimens.with_life & ~specimens.beyond_knee, specimens.cycles, np.nan), cycles),
        runout=np.append(specimens.runout, False),
        strain=np.append(specimens.strain, material.fracture_ductility or np.nan),
        stress=np.append(specimens.stress, material.fracture_strength or np.nan),
        elastic=np.append(specimens.elastic, np.nan),
        plastic=np.append(specimens.plastic, material.fracture_ductility or np.nan),
    )
