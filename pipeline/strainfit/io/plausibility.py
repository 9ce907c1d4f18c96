"""Checks of values against the table of physical limits. They find a wrong or missing unit."""

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.arrays import FloatArray


def looks_like_ksi(modulus: float, stress: float) -> bool:
    """Whether a modulus and the largest stress, both read as MPa, are those of a metal in ksi."""
    return limits.METAL_MODULI_IN_KSI[0] < modulus < limits.METAL_MODULI_IN_KSI[1] and stress < limits.MAX_STRESS_IN_KSI


def likely_strain_unit(size: float) -> str:
    """The unit of a strain that is too large to be in mm/mm."""
    return "microstrain" if size > limits.MAX_STRAIN_IN_PER_CENT else "%"


def likely_stress_unit(size: float) -> str:
    """The unit of a stress that is too large to be in MPa."""
    return "Pa" if size > limits.MAX_STRESS_IN_PSI else "psi"


def impossible_value(kind: str, values: FloatArray, cycles: FloatArray, labelled: bool) -> tuple[int, str, str] | None:
    """The row whose strain, stress or modulus is beyond its limit, the cause, and the unit that would explain it."""
    sizes = np.abs(values)
    with np.errstate(invalid="ignore", divide="ignore"):
        fixed = limits.MAX_STRAIN_AMPLITUDE if labelled else limits.MAX_UNLABELLED_STRAIN
        excess = {
            "strain": sizes / np.where(cycles > 0, limits.max_strain_amplitude(cycles), fixed),
            "stress": sizes / limits.MAX_STRESS,
            "modulus": np.maximum(sizes / limits.MAX_MODULUS, limits.MIN_MODULUS / sizes),
        }[kind]
    row = int(np.argmax(np.nan_to_num(excess)))
    if not excess[row] > 1:
        return None
    size = sizes[row]
    if kind == "strain":
        life = f" that lasts {cycles[row]:g} cycles" if cycles[row] > 0 else ""
        return row, f"A strain of {100 * size:g} % is too large for a fatigue test{life}.", likely_strain_unit(size)
    if kind == "stress":
        return row, f"A stress of {size:g} MPa is above the strength of any material.", likely_stress_unit(size)
    unit = "GPa" if size < limits.MIN_MODULUS else "Pa" if size > limits.MAX_MODULUS_IN_PSI else "psi"
    return row, f"A modulus of {size:g} MPa is outside the range of structural materials.", unit
