"""Numbers that no specimen can have given, which betray a unit that the table does not state."""

import numpy as np

from strainfit.core.arrays import FloatArray

_STRONGEST_MPA = 6000
_LARGEST_AMPLITUDE = 0.2
_SMALLEST_AMPLITUDE = 2e-4
_MODULI_MPA = (500, 1_500_000)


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
    if sizes[row] <= _STRONGEST_MPA:
        return None
    return row, f"{stresses[row]:g} MPa is beyond any material's strength.", "Pa" if sizes[row] > 1e6 else "psi"


def modulus_doubt(moduli: FloatArray) -> tuple[int, str, str] | None:
    low, high = _MODULI_MPA
    outside = (moduli < low) | (moduli > high)
    row = int(np.argmax(outside))
    if not outside[row]:
        return None
    unit = "GPa" if moduli[row] < low else "Pa" if moduli[row] > 1e8 else "psi"
    return row, f"{moduli[row]:g} MPa is no solid's modulus.", unit
