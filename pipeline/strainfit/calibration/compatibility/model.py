"""The results of the checks of compatibility and of Masing behaviour."""

from strainfit.core.models import Estimate, Notice, Result

# Durán et al. call 2 % in stress negligible. With b = −0.07, an error of 5 % changes a life by a factor of 2.
STRESS_TOLERANCE = 0.05


class RatioPoint(Result):
    """Re, Rp and Rσ of Durán et al. (2018) at one strain amplitude."""

    strain_amplitude: float
    elastic: Estimate
    plastic: Estimate
    stress: Estimate


class Compatibility(Result):
    """`stands_in` says whether the compatible K' and n' can replace the fitted ones, or is None if undecided."""

    stands_in: bool | None = None
    statement: str
    largest_stress_error: float | None = None  # the value of Rσ − 1 with the largest magnitude in the tested range
    ratios: list[RatioPoint] = []
    warnings: list[Notice] = []


class Branch(Result):
    """The rising branch of a stable loop, measured from its compressive tip.

    `deviation` is the relative difference between its stress and that of the largest loops at the same strain.
    """

    specimen: str
    strain_amplitude: float
    deviation: float
    strain: list[float]
    stress: list[float]


class Masing(Result):
    """`holds` says whether the material shows Masing behaviour, or is None if that could not be checked."""

    holds: bool | None = None
    statement: str
    largest_deviation: float | None = None  # among the median deviations of the levels
    branches: list[Branch] = []
    warnings: list[Notice] = []
