"""The results of the checks of a fit."""

from typing import Literal

from strainfit.calibration.life_curve.model import Basis
from strainfit.core.models import Notice, Result

Law = Literal["strain_life", "coffin_manson", "basquin", "ramberg_osgood"]

LAW_NAMES: dict[Law, str] = {
    "strain_life": "strain-life curve",
    "coffin_manson": "Coffin-Manson line",
    "basquin": "Basquin line",
    "ramberg_osgood": "cyclic curve",
}


class LifeError(Result):
    """The error of a curve as factors in life. A runout has an error only if it outlasted the predicted life."""

    factor: float  # the RMS error on a log scale; 1 means no error
    bias: float  # the geometric mean of predicted life / observed life; above 1 is non-conservative
    worst: float
    within_two: float  # the fraction of the specimens within a factor of two
    basis: Basis
    specimens: int


class Residual(Result):
    """`ratio` is observed / fitted life, or stress for the cyclic curve. For a runout it is a lower bound."""

    specimen: str
    runout: bool
    amplitude: float
    ratio: float
    studentised: float | None = None
    cooks_distance: float | None = None


class LawCheck(Result):
    """The statistical tests of one law. A p-value is None if there are too few specimens for its test."""

    law: Law
    levels: int
    residuals: list[Residual]
    lack_of_fit_p: float | None = None
    curvature_p: float | None = None


class Influence(Result):
    """An influential specimen. `exponent_shift` is the relative change in the exponent's size if it is left out."""

    specimen: str
    law: Law
    ratio: float
    exponent_shift: float | None
    outlier: bool


class Diagnostics(Result):
    """All checks of one calibration. `miss` is its error in predicted life."""

    criterion: str | None = None
    levels: int = 0
    miss: LifeError | None = None
    laws: list[LawCheck] = []
    influential: list[Influence] = []
    proposed_range: tuple[float, float] | None = None  # in cycles; a range in which curved lines are straight
    warnings: list[Notice] = []
