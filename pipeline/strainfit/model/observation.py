"""The result of one specimen, as the input of the fits."""

from typing import Literal

from strainfit.core.models import Result

REPORTED = "reported"  # the criterion of a life that comes from a table of results, and not from a machine file


class Observation(Result):
    """A life in cycles and the hysteresis loop at half life, in MPa and mm/mm. A runout's life is a lower bound.

    `stress_ratio` and `strain_ratio` are the minimum over the maximum, where a table states them. The mean is then
    filled in too, so use the mean: it is also known for records, and for R = −∞.
    """

    specimen: str
    cycles: float | None = None
    runout: bool = False
    cycles_low: float | None = None
    cycles_high: float | None = None
    strain_amplitude: float | None = None
    stress_amplitude: float | None = None
    plastic_strain_amplitude: float | None = None
    mean_stress: float | None = None
    modulus: float | None = None
    temperature: float | None = None
    strain_rate: float | None = None
    control: Literal["strain", "load"] | None = None
    mean_strain: float | None = None
    stress_ratio: float | None = None
    strain_ratio: float | None = None
