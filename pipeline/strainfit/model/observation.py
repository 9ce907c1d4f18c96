"""One specimen as the fits see it."""

from strainfit.core.models import Result

REPORTED = "reported"  # the criterion of a life that came as a row of results, with no word on how it was found


class Observation(Result):
    """A life in cycles and the stable loop at half of it, in MPa and mm/mm. A runout's life is a lower bound."""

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
