"""Chaboche constants from the cyclic curve alone, for data without hysteresis loops."""

from functools import lru_cache

import numpy as np

from strainfit.calibration.chaboche.derivatives import loop_derivatives
from strainfit.calibration.chaboche.model import ChabocheFit, Misfit, Overlay
from strainfit.calibration.chaboche.quality import check_identifiability, quality_notices
from strainfit.calibration.chaboche.search import Scales, search
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche
from strainfit.laws.ramberg_osgood import RambergOsgood

# The fit ends at the largest valid strain amplitude, limited to this range.
# Strains at a notch can exceed the tested ones.
FINAL_STRAIN_RANGE = (0.02, 0.05)
# The fit starts where the curve has reached both this total and this plastic strain. Below them it is elastic.
MIN_STRAIN, MIN_PLASTIC_STRAIN = 5e-4, 1e-5
# The fit needs at least one decade of plastic strain.
MIN_FINAL_PLASTIC_STRAIN = 10 * MIN_PLASTIC_STRAIN
_POINTS = 60


@lru_cache(maxsize=8)  # several card formats need the same fit
def fit_cyclic_curve(
    curve: RambergOsgood, valid_strains: tuple[float, float] | None = None, backstresses: int | None = None
) -> ChabocheFit:
    """The kinematic hardening whose stable loops have their tips on `curve`."""
    largest = float(np.clip(valid_strains[1] if valid_strains else 0.0, *FINAL_STRAIN_RANGE))
    max_stress = float(curve.stress(largest))
    plastic = float(curve.plastic_strain(max_stress))
    if plastic < MIN_FINAL_PLASTIC_STRAIN:
        return ChabocheFit.failed(f"The cyclic curve is elastic up to {100 * largest:g} % strain.")
    smallest = float(curve.strain(curve.K * MIN_PLASTIC_STRAIN**curve.n))
    strain = np.geomspace(max(smallest, MIN_STRAIN), largest, _POINTS)
    stress = curve.stress(strain)
    # Relative errors are minimised, so that the start of yielding is fitted as well as the end of the curve.
    weights = 1 / stress / np.linalg.norm(1 / stress)

    def linearize(law: Chaboche) -> tuple[FloatArray, FloatArray]:
        tips = law.solve_loops(strain, np.arange(_POINTS), strain, np.zeros(_POINTS))
        return weights * (tips.stress - stress), weights[:, None] * loop_derivatives(law, tips, np.zeros(_POINTS))

    optimum = search(linearize, Scales(float(curve.modulus), max_stress, plastic, None), backstresses)
    simulated = optimum.constants.law().stable_amplitude(strain, 0.0)
    rms = float(np.sqrt(np.mean((simulated - stress) ** 2)))
    error = Misfit(rms=rms, share=rms / float(np.sqrt(np.mean(stress**2))))
    parameters = check_identifiability(optimum, linearize, max_stress)
    return ChabocheFit(
        constants=optimum.constants,
        source="cyclic_curve",
        error=error,
        largest_strain=largest,
        parameters=parameters,
        overlays=[Overlay.of("cyclic curve", None, strain, stress, simulated)],
        warnings=list(quality_notices(error, parameters)),
    )
