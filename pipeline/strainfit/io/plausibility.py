"""Numbers that no specimen can have given, which betray a unit that the table does not state."""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.physical_limits import (
    MAX_MODULUS,
    MAX_STRAIN_AMPLITUDE,
    MAX_STRAIN_IN_PER_CENT,
    MAX_STRESS,
    MAX_STRESS_IN_KSI,
    MAX_STRESS_IN_PSI,
    METAL_MODULI_IN_KSI,
    MIN_MODULUS,
    MIN_STRAIN_AMPLITUDE,
    MIN_STRESS,
)

_MOSTLY_ELASTIC_LIFE = 100_000


def looks_like_ksi(modulus: float, stress: float) -> bool:
    """Whether a modulus and the largest stress, both read as MPa, are those of a metal in ksi."""
    return METAL_MODULI_IN_KSI[0] < modulus < METAL_MODULI_IN_KSI[1] and stress < MAX_STRESS_IN_KSI


def likely_strain_unit(size: float) -> str:
    """The unit of a strain that is too large to be in mm/mm."""
    return "microstrain" if size > MAX_STRAIN_IN_PER_CENT else "%"


def likely_stress_unit(size: float) -> str:
    """The unit of a stress that is too large to be in MPa."""
    return "Pa" if size > MAX_STRESS_IN_PSI else "psi"


def most_strain(cycles: FloatArray) -> FloatArray:
    """Several times what the most ductile metal or a stiff polymer bears for this long."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(cycles > 0, 0.04 + 3 * (2 * cycles) ** -0.4, MAX_STRAIN_AMPLITUDE)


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
    return bool(np.any(amplitudes > 0) and np.nanmax(amplitudes) < MIN_STRAIN_AMPLITUDE)


def stress_doubt(stresses: FloatArray) -> tuple[int, str, str] | None:
    sizes = np.nan_to_num(np.abs(stresses))
    row = int(np.argmax(sizes))
    if sizes[row] <= MAX_STRESS:
        return None
    return row, f"{stresses[row]:g} MPa is beyond any material's strength.", "Pa" if sizes[row] > 1e6 else "psi"


def valleys_look_unsigned(peak: FloatArray, valley: FloatArray) -> bool:
    """Whether the valleys are about as high as the peaks, as magnitudes of compression would be."""
    known = np.isfinite(peak - valley)
    return bool(known.any() and np.mean(valley[known] > 0.8 * np.abs(peak[known])) > 0.5)


def secant_doubt(stress: FloatArray, strain: FloatArray, cycles: FloatArray) -> str | None:
    """What stress over total strain betrays: "GPa", "ksi", or "strain" for strains that are too small."""
    known = (stress > 0) & (strain > 0)
    if np.any(stress > 0) and np.nanmax(stress) < MIN_STRESS:
        return "GPa"
    if not known.any():
        return None
    secants = stress[known] / strain[known]
    if np.median(secants) > MAX_MODULUS:
        return "strain"
    nearly_elastic = np.any(cycles[known] > _MOSTLY_ELASTIC_LIFE)
    return "ksi" if nearly_elastic and looks_like_ksi(secants.max(), np.nanmax(stress)) else None


def runouts_look_inverted(cycles: FloatArray, runout: BoolArray) -> bool:
    """Whether most tests are called runouts, and those called failures lasted longer."""
    stopped, failed = (cycles[rows & np.isfinite(cycles)] for rows in (runout, ~runout))
    return bool(stopped.size > failed.size > 0 and failed.min() > np.median(stopped))


def modulus_doubt(moduli: FloatArray) -> tuple[int, str, str] | None:
    outside = (moduli < MIN_MODULUS) | (moduli > MAX_MODULUS)
    row = int(np.argmax(outside))
    if not outside[row]:
        return None
    unit = "GPa" if moduli[row] < MIN_MODULUS else "Pa" if moduli[row] > 1e8 else "psi"
    return row, f"{moduli[row]:g} MPa is no solid's modulus.", unit
