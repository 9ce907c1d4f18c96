"""Checks of values against the table of physical limits. They find a wrong unit, or a column of another kind."""

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.arrays import FloatArray

# A peak log begins within this many cycles, while few specimens fail so early.
MAX_FIRST_LOGGED_CYCLE = 10
# In a peak log, more than this fraction of the steps from row to row equal the step before, or are one cycle.
MIN_REGULAR_FRACTION = 0.5


def counts_cycles(values: FloatArray, headed_as_counter: bool = False) -> bool:
    """Whether the values are the cycle counter of one test, and not the lives of several tests.

    A counter rises from the first cycle on, or it rises by regular steps.
    """
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    moves = steps[steps != 0]
    if len(moves) and np.all(moves > 0) and values[0] <= (MAX_FIRST_LOGGED_CYCLE if headed_as_counter else 1):
        return True
    is_regular = (moves[1:] == 1) | ((moves[1:] == moves[:-1]) & (moves[1:] > 0))
    return len(moves) > 1 and bool(np.mean(is_regular) > MIN_REGULAR_FRACTION)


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
