"""Everything that is learnt from one group of specimens."""

from typing import Literal

from strainfit.calibration.compatibility.model import Compatibility, Masing
from strainfit.calibration.diagnostics.model import Diagnostics, LifeError
from strainfit.calibration.estimates.model import Estimates
from strainfit.calibration.model import Calibration
from strainfit.calibration.verdict import Verdict
from strainfit.core.models import Estimate, Notice, Result

# The cycles that the tensile test is taken to have lasted, by the key of its calibration.
TENSILE_LIVES = {"tensile_quarter": 0.25, "tensile_half": 0.5, "tensile_one": 1.0}


class ComparisonColumn(Result):
    """A column of Janković's table: `name` is the key of its calibration.

    Both misses are of the tests under the reference criterion. `miss` predicts their lives from total strain where
    the column has both lines, and `plastic_miss` from plastic strain, on which every column can be compared.
    """

    name: str
    title: str
    source: Literal["tensile", "both", "fatigue"]
    miss: LifeError | None = None
    plastic_miss: LifeError | None = None


class LifeRatio(Result):
    strain_amplitude: float
    ratio: Estimate


class Difference(Result):
    """A criterion against the reference, with intervals that allow for their sharing specimens.

    All rests on the `specimens` that failed under both. `life_ratio` is their geometric mean, and `curve_ratios` are
    of the fitted lives at the least and the greatest strain. `exponents` are differences and `coefficients` ratios.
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

    `reference` is the criterion of the tensile-point fits, the comparison and the differences: `onset` where it fits.
    `examined` is that of the diagnostics and the compatible sets: the recommended one, or else the first.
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
