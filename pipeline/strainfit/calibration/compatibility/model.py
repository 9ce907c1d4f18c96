"""What the checks of compatibility and of Masing behaviour found."""

from strainfit.core.models import Estimate, Notice, Result

# Durán et al. call 2 % in stress negligible. At 5 %, a life by Basquin's law has moved by a factor of about two.
STRESS_TOLERANCE = 0.05


class RatioPoint(Result):
    """Re, Rp and Rσ of Durán et al. (2018) at one strain amplitude."""

    strain_amplitude: float
    elastic: Estimate
    plastic: Estimate
    stress: Estimate


class Compatibility(Result):
    """`stands_in` says whether the compatible K' and n' may replace the fitted ones; None if the tests cannot tell."""

    stands_in: bool | None = None
    statement: str
    largest_stress_error: float | None = None  # the Rσ − 1 of largest size over the tested range
    ratios: list[RatioPoint] = []
    warnings: list[Notice] = []


class Branch(Result):
    """The rising branch of a stable loop, measured from its compressive tip.

    `deviation` is its stress over that of the largest loops at the same strain, less 1.
    """

    specimen: str
    strain_amplitude: float
    deviation: float
    strain: list[float]
    stress: list[float]


class Masing(Result):
    """`holds` is None where the loops cannot tell."""

    holds: bool | None = None
    statement: str
    largest_deviation: float | None = None  # of the median at one level
    branches: list[Branch] = []
    warnings: list[Notice] = []
