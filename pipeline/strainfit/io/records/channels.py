"""The data of a machine file: channels in MPa, mm/mm and s, with tension positive. NaN is a missing value."""

from dataclasses import dataclass

from strainfit.core.arrays import FloatArray


@dataclass(frozen=True)
class Block:
    """Consecutive samples of a record. `cycle` is the machine's counter in cycles, as logged and not corrected.

    `travel` is that of the actuator, in any unit and direction. Where there is no strain, it can show a fracture.
    """

    stress: FloatArray
    strain: FloatArray | None = None
    time: FloatArray | None = None
    cycle: FloatArray | None = None
    travel: FloatArray | None = None


@dataclass(frozen=True)
class PeakLog:
    """The extremes of each logged cycle, in the order of the file."""

    cycle: FloatArray
    peak_stress: FloatArray
    valley_stress: FloatArray
    peak_strain: FloatArray | None = None
    valley_strain: FloatArray | None = None
    time: FloatArray | None = None
    peak_travel: FloatArray | None = None
    valley_travel: FloatArray | None = None
