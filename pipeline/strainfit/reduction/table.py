"""A specimen's history with one row per cycle, and the few whole hysteresis loops that are kept."""

from dataclasses import dataclass

from strainfit.core.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True)
class CycleTable:
    """Columns of equal length, in MPa, mm/mm, s and MJ/m³.

    `cycle` rises strictly and may have gaps. NaN is a missing value, and None is a missing column.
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

    @property
    def stress_amplitude(self) -> FloatArray:
        return (self.peak_stress - self.valley_stress) / 2

    @property
    def strain_amplitude(self) -> FloatArray | None:
        if self.peak_strain is None or self.valley_strain is None:
            return None
        return (self.peak_strain - self.valley_strain) / 2

    def rows(self, index: slice | IntArray | BoolArray) -> "CycleTable":
        return CycleTable(**{name: column[index] for name, column in vars(self).items() if column is not None})


@dataclass(frozen=True)
class Loop:
    """The samples of one cycle, in the order in which they were taken."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
