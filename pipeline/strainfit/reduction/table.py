"""A specimen's history with one row per cycle, and the few whole hysteresis loops that are kept."""

from dataclasses import dataclass

from strainfit.core.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True)
class CycleTable:
    """Columns of equal length, in MPa, mm/mm, s and MJ/m³.

    `cycle` rises strictly and may have gaps. NaN is a missing value, and None is a missing column.
    Cycles logged after fracture are rows too. The travel is that of the actuator, in any unit and direction.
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
    peak_travel: FloatArray | None = None
    valley_travel: FloatArray | None = None

    @property
    def stress_amplitude(self) -> FloatArray:
        return (self.peak_stress - self.valley_stress) / 2

    @property
    def strain_amplitude(self) -> FloatArray | None:
        if self.peak_strain is None or self.valley_strain is None:
            return None
        return (self.peak_strain - self.valley_strain) / 2

    @property
    def extension(self) -> tuple[FloatArray, FloatArray] | None:
        """The greatest and the least strain of each cycle, or the travel if there is no strain."""
        for peak, valley in ((self.peak_strain, self.valley_strain), (self.peak_travel, self.valley_travel)):
            if peak is not None and valley is not None:
                return peak, valley
        return None

    def rows(self, index: slice | IntArray | BoolArray) -> "CycleTable":
        return CycleTable(**{name: column[index] for name, column in vars(self).items() if column is not None})


@dataclass(frozen=True)
class Loop:
    """The samples of one cycle, in the order in which they were taken."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
