"""What the checks of a fit found."""

from typing import Literal

from strainfit.core.models import Notice, Result

# The amplitude from which a life is predicted.
Basis = Literal["strain", "plastic_strain", "stress"]
Law = Literal["strain_life", "coffin_manson", "basquin", "ramberg_osgood"]

LAW_NAMES: dict[Law, str] = {
    "strain_life": "strain-life curve",
    "coffin_manson": "Coffin-Manson line",
    "basquin": "Basquin line",
    "ramberg_osgood": "cyclic curve",
}


class LifeError(Result):
    """By what factor in life a curve misses tests. A runout is missed only as far as it outlasted the prediction."""

    factor: float  # root mean square on a log scale, so 1 is no miss
    bias: float  # the typical predicted life over the observed; above 1 is unsafe
    worst: float
    within_two: float  # the share of the specimens within a factor of two
    basis: Basis
    specimens: int


class Residual(Result):
    """`ratio` is observed over fitted: of life, or for the cyclic curve of stress. A runout's is a lower bound."""

    specimen: str
    runout: bool
    amplitude: float
    ratio: float
    studentised: float | None = None
    cooks_distance: float | None = None


class LawCheck(Result):
    """The tests of one law. A p-value is None where the specimens are too few for its test."""

    law: Law
    levels: int
    residuals: list[Residual]
    lack_of_fit_p: float | None = None
    curvature_p: float | None = None


class Influence(Result):
    """A specimen that a law leans on. `exponent_shift` is the relative change in size of its exponent without it."""

    specimen: str
    law: Law
    ratio: float
    exponent_shift: float | None
    outlier: bool


class Diagnostics(Result):
    criterion: str | None = None
    levels: int = 0
    miss: LifeError | None = None
    laws: list[LawCheck] = []
    influential: list[Influence] = []
    proposed_range: tuple[float, float] | None = None  # in cycles, where the lines are curved
    warnings: list[Notice] = []
