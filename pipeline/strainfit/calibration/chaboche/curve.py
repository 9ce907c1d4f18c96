"""Chaboche constants from the cyclic curve alone, where there are no loops."""

from functools import lru_cache

import numpy as np

from strainfit.calibration.chaboche.model import ChabocheFit, Overlay
from strainfit.calibration.chaboche.quality import judge_parameters, misfit, quality_notices
from strainfit.calibration.chaboche.search import Scales, search
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood

_REACH = (0.02, 0.05)  # a notch may see more strain than any test did, so the fit goes at least to the first
_LEAST_PLASTIC_STRAIN = 1e-5
_LEAST_STRAIN = 5e-4
_POINTS = 60


@lru_cache(maxsize=8)  # two formats ask for the same fit
def fit_cyclic_curve(
    curve: RambergOsgood, valid_strains: tuple[float, float] | None = None, backstresses: int | None = None
) -> ChabocheFit:
    """The kinematic hardening whose stable loops have their tips on `curve`."""
    largest = float(np.clip(valid_strains[1] if valid_strains else 0.0, *_REACH))
    top = float(curve.stress(largest))
    plastic = float(curve.plastic_strain(top))
    if plastic < 10 * _LEAST_PLASTIC_STRAIN:
        return ChabocheFit.failed(f"The cyclic curve is elastic up to {100 * largest:g} % strain.")
    least = float(curve.strain(curve.K * _LEAST_PLASTIC_STRAIN**curve.n))
    strain = np.geomspace(max(least, _LEAST_STRAIN), largest, _POINTS)
    stress = curve.stress(strain)
    # Each point counts by its share of its own stress, so that the knee of the curve is met as well as its end.
    weights = 1 / stress / np.linalg.norm(1 / stress)

    def residuals(law: Chaboche) -> FloatArray:
        return weights * (law.stable_amplitude(strain, 0.0) - stress)

    optimum = search(residuals, Scales(float(curve.modulus), top, plastic, None), backstresses)
    simulated = optimum.constants.law().stable_amplitude(strain, 0.0)
    error = misfit(simulated - stress, float(np.sqrt(np.mean(stress**2))))
    parameters = judge_parameters(optimum, residuals, top)
    overlay = Overlay.of("cyclic curve", None, strain, stress, simulated)
    return ChabocheFit(
        constants=optimum.constants,
        source="cyclic_curve",
        error=error,
        largest_strain=largest,
        parameters=parameters,
        overlays=[overlay],
        warnings=list(quality_notices(error, parameters)),
    )
