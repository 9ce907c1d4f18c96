"""The results for one group of specimens."""

from typing import Literal

from strainfit.calibration.compatibility.model import Compatibility, Masing
from strainfit.calibration.diagnostics.model import Diagnostics, LifeError
from strainfit.calibration.estimates.model import Estimates
from strainfit.calibration.model import Calibration
from strainfit.calibration.verdict import Verdict
from strainfit.core.models import Estimate, Notice, Result

Source = Literal["tensile", "both", "fatigue"]  # the tests on which a set of constants is based

# The life in cycles that each tensile-point fit assigns to the tensile test.
TENSILE_LIVES = {"tensile_quarter": 0.25, "tensile_half": 0.5, "tensile_one": 1.0}


class ComparisonColumn(Result):
    """A column of Janković's table: `name` is the key of its calibration.

    `miss` and `plastic_miss` are errors in predicted life, for the tests under the reference criterion. `miss` predicts
    from total strain if the column has both lines. `plastic_miss` predicts from plastic strain, for every column.
    """

    name: str
    title: str
    source: Source
    miss: LifeError | None = None
    plastic_miss: LifeError | None = None


class LifeRatio(Result):
    strain_amplitude: float
    ratio: Estimate


class Difference(Result):
    """A paired comparison of one criterion with the reference, on the `specimens` that failed under both.

    `life_ratio` is the geometric mean of the ratios of their lives. `curve_ratios` compare the fitted lives at the
    smallest and the largest strain. `exponents` holds differences, and `coefficients` holds ratios.
    """

    criterion: str
    reference: str
    specimens: int
    life_ratio: Estimate
    curve_ratios: list[LifeRatio] = []
    exponents: dict[str, Estimate] = {}
    coefficients: dict[str, Estimate] = {}


class GroupCalibration(Result):
    """`calibrations` holds the `criteria`, then the tensile-point fits, the estimates and the compatible sets.

    `reference` is the criterion of the tensile-point fits, the comparison and the differences: `onset` if it is valid.
    `examined` is the criterion of the diagnostics and the compatible sets: the recommended one, else the first.
    """

    calibrations: dict[str, Calibration]
    criteria: list[str]
    reference: str | None = None
    examined: str | None = None
    verdict: Verdict
    comparison: list[ComparisonColumn] = []
    differences: list[Difference] = []
    estimates: Estimates
    diagnostics: Diagnostics | None = None
    compatibility: Compatibility | None = None
    masing: Masing | None = None
    warnings: list[Notice] = []
