"""A specimen's history, one row a cycle, and the few whole loops that are kept."""

from dataclasses import dataclass

from strainfit.core.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class CycleTable:
    """Columns of equal length, in MPa, mm/mm, s and MJ/m³.

    `cycle` rises strictly and may have gaps. NaN is a value that one cycle lacks, None a column that all lack.
    Cycles logged after fracture are rows too.
    """

    cycle: IntArray
    peak_stress: FloatArray
    valley_stress: FloatArray
    peak_strain: FloatArray | None = None
    valley_strain: FloatArray | None = None
    time: FloatArray | None = None
    unloading_modulus: FloatArray | None = None
    loop_width: FloatArray | None = None
    loop_energy: FloatArray | None = None


@dataclass(frozen=True)
class Loop:
    """The samples of one cycle, in the order in which they were taken."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
