"""Numbers that no specimen can have given, which betray a unit that the table does not state."""

import numpy as np

from strainfit.campaign.material import SOFTEST, STIFFEST
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.tabular.units import STEEPEST_SLOPE, WEAKEST_STRESS, looks_like_ksi

STRONGEST_MPA = 6000
_MOSTLY_ELASTIC_LIFE = 100_000
_LARGEST_AMPLITUDE = 0.2
_SMALLEST_AMPLITUDE = 2e-4


def most_strain(cycles: FloatArray) -> FloatArray:
    """Several times what the most ductile metal or a stiff polymer bears for this long."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(cycles > 0, 0.04 + 3 * (2 * cycles) ** -0.4, _LARGEST_AMPLITUDE)


def strain_doubt(amplitudes: FloatArray, cycles: FloatArray) -> tuple[int, str, str] | None:
    """The row whose amplitude cannot be in mm/mm, why, and the unit that would explain it."""
    excess = np.nan_to_num(amplitudes / most_strain(cycles))
    row = int(np.argmax(excess))
    if excess[row] <= 1:
        return None
    cause = f"as mm/mm this is an amplitude of {100 * amplitudes[row]:g} %, which no specimen bears"
    cause += f" for {cycles[row]:g} cycles." if cycles[row] > 0 else "."
    return row, cause, "microstrain" if amplitudes[row] > 30 else "%"


def too_little_strain(amplitudes: FloatArray) -> bool:
    """Whether total strains look like fractions under a heading that says per cent."""
    return bool(np.any(amplitudes > 0) and np.nanmax(amplitudes) < _SMALLEST_AMPLITUDE * 1.5)


def stress_doubt(stresses: FloatArray) -> tuple[int, str, str] | None:
    sizes = np.nan_to_num(np.abs(stresses))
    row = int(np.argmax(sizes))
    if sizes[row] <= STRONGEST_MPA:
        return None
    return row, f"{stresses[row]:g} MPa is beyond any material's strength.", "Pa" if sizes[row] > 1e6 else "psi"


def valleys_look_unsigned(peak: FloatArray, valley: FloatArray) -> bool:
    """Whether the valleys are about as high as the peaks, as magnitudes of compression would be."""
    known = np.isfinite(peak - valley)
    return bool(known.any() and np.mean(valley[known] > 0.8 * np.abs(peak[known])) > 0.5)


def secant_doubt(stress: FloatArray, strain: FloatArray, cycles: FloatArray) -> str | None:
    """What stress over total strain betrays: "GPa", "ksi", or "strain" for strains that are too small."""
    known = (stress > 0) & (strain > 0)
    if np.any(stress > 0) and np.nanmax(stress) < WEAKEST_STRESS:
        return "GPa"
    if not known.any():
        return None
    secants = stress[known] / strain[known]
    if np.median(secants) > STEEPEST_SLOPE:
        return "strain"
    nearly_elastic = np.any(cycles[known] > _MOSTLY_ELASTIC_LIFE)
    return "ksi" if nearly_elastic and looks_like_ksi(secants.max(), np.nanmax(stress)) else None


def runouts_look_inverted(cycles: FloatArray, runout: BoolArray) -> bool:
    """Whether most tests are called runouts, and those called failures lasted longer."""
    stopped, failed = (cycles[rows & np.isfinite(cycles)] for rows in (runout, ~runout))
    return bool(stopped.size > failed.size > 0 and failed.min() > np.median(stopped))


def modulus_doubt(moduli: FloatArray) -> tuple[int, str, str] | None:
    outside = (moduli < SOFTEST) | (moduli > STIFFEST)
    row = int(np.argmax(outside))
    if not outside[row]:
        return None
    unit = "GPa" if moduli[row] < SOFTEST else "Pa" if moduli[row] > 1e8 else "psi"
    return row, f"{moduli[row]:g} MPa is no solid's modulus.", unit
