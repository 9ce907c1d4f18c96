"""A set of constants, however it was obtained, and what a report needs to show how sure it is."""

from typing import Literal

from strainfit.calibration.uncertainty.distribution import PowerLaw, Uncertainty
from strainfit.core.models import Estimate, Notice, Result
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import Direction

PER_REVERSAL = ("sigma_f", "b", "epsilon_f", "c", "K", "n")
CONSTANT_NAMES = (*PER_REVERSAL, "B", "C")
EXPONENTS = ("b", "c", "n")
SYMBOLS = {"sigma_f": "σf'", "b": "b", "epsilon_f": "εf'", "c": "c", "K": "K'", "n": "n'", "B": "B", "C": "C"}

Curve = Literal["elastic", "plastic", "total"]


def all_constants(known: dict[str, Estimate]) -> dict[str, Estimate]:
    """All eight names in their usual order, empty where not `known`."""
    return {name: known.get(name, Estimate()) for name in CONSTANT_NAMES}


def strain_life_of(constants: dict[str, Estimate]) -> StrainLife | None:
    """The total curve, where both of its terms are known and fall. Its modulus is 1, so it serves for strains only."""
    B, b, C, c = (constants.get(name, Estimate()).value for name in ("B", "b", "C", "c"))
    if not (B and b and C and c) or b > 0 or c > 0:
        return None
    return StrainLife.per_cycle(1.0, B, b, C, c)


class Point(Result):
    """A specimen as it was fitted, with the amplitudes that follow from the others. `laws` are those it entered."""

    specimen: str
    cycles: float | None
    runout: bool
    strain_amplitude: float | None
    stress_amplitude: float | None
    elastic_strain_amplitude: float | None
    plastic_strain_amplitude: float | None
    laws: list[PowerLaw]


class Regression(Result):
    """A line as it was regressed, with life in cycles: log10 `response` = intercept + slope·log10 `regressor`."""

    response: str
    regressor: str
    intercept: Estimate
    slope: Estimate
    scatter: float
    specimens: int
    runouts: int
    levels: int


class LifePoint(Result):
    """Lives in cycles at one strain amplitude: the median with its confidence interval, the interval in which one
    more specimen fails (both 95 %), and the lower tolerance limit."""

    amplitude: float
    cycles: Estimate
    prediction_low: float | None = None
    prediction_high: float | None = None
    design: float | None = None


class DesignConstants(Result):
    """The lower tolerance limit of the total curve as constants (sigma_f, b, epsilon_f, c, B and C).

    Over `valid_range`, in the design curve's own cycles, they never give a longer life than the limit, and at worst
    one shorter by the factor `largest_shortfall`.
    """

    label: str
    reliability: float
    confidence: float
    constants: dict[str, float]
    valid_range: tuple[float, float]
    largest_shortfall: float


class DirectFit(Result):
    """The nonlinear fit of total strain. `correlations` are keyed like "b, c"; `scatter` is that of log10 life."""

    constants: dict[str, Estimate]
    separable: bool = False
    on_bounds: list[str] = []
    correlations: dict[str, float] = {}
    scatter: float | None = None
    warnings: list[Notice] = []


class Variant(Result):
    """The fit with one setting changed. `changes` are relative; `life_factor` is the most by which a life moves
    over the tested amplitudes, as a factor of at least 1."""

    title: str
    regress: Direction
    min_plastic_strain: float
    constants: dict[str, Estimate]
    changes: dict[str, float]
    life_factor: float | None = None


class BudgetLine(Result):
    """`errors` holds, for "scatter" and each stated source, half the 95 % interval that it alone would give: in the
    natural logarithm of the quantity, or relative to it for an exponent. `shares` are of the variance, and sum to 1."""

    quantity: str
    title: str
    errors: dict[str, float]
    shares: dict[str, float]
    dominant: str


class NextTest(Result):
    """`margin` is the median life over the design life that is expected after the test, averaged over the tested
    range. `narrowing` is the share of today's gap between the two curves, on a log scale, that is then gone."""

    strain_amplitude: float
    cycles: float
    margin: float
    narrowing: float


class NextTests(Result):
    """`options` are single tests across the range. `plan` is the best few in turn, each counting those before it."""

    margin: float
    options: list[NextTest]
    plan: list[NextTest]
    statement: str


class Calibration(Result):
    """`constants` holds sigma_f, b, epsilon_f, c, K and n (per reversal), and B and C (per cycle).

    A constant that this calibration does not give has the value None. One with a critical warning is `flagged`.
    The fields from `method` on are filled by a fit to tests, and those from `direct` on only by a full one.
    """

    constants: dict[str, Estimate]
    criterion: str | None = None
    modulus: float | None = None
    valid_range: tuple[float, float] | None = None  # in cycles
    flagged: bool = False
    warnings: list[Notice] = []

    method: Literal["regression", "total_strain"] | None = None
    regress: Direction | None = None
    valid_strain_range: tuple[float, float] | None = None  # the total amplitudes of the failures that were fitted
    regressions: dict[PowerLaw, Regression] = {}
    compatible: dict[str, Estimate] = {}  # K and n
    transition_cycles: Estimate = Estimate()
    lives: list[LifePoint] = []  # at the strain amplitudes that the settings ask for
    budget: list[BudgetLine] = []
    uncertainty: Uncertainty | None = None

    direct: DirectFit | None = None
    points: list[Point] = []
    bands: dict[Curve, list[LifePoint]] = {}
    design: DesignConstants | None = None
    sensitivity: list[Variant] = []  # the other direction first, then other cut-offs
    next_tests: NextTests | None = None

    def value(self, name: str) -> float | None:
        """A constant without its interval."""
        return self.constants.get(name, Estimate()).value
