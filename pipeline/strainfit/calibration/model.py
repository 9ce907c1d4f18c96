"""A set of fitted or estimated constants, with its uncertainty, bands and design curve."""

from typing import Any, Literal

from strainfit.calibration.fatigue_limit.model import FatigueLimit, StressLife
from strainfit.calibration.life_curve.model import Basis, LifeCurve, LifePoint, Terms
from strainfit.calibration.mean_stress.model import AppliedLoad, MeanStressEffect
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw, Uncertainty
from strainfit.core.models import Estimate, Notice, Result
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import Direction

PER_REVERSAL = ("sigma_f", "b", "epsilon_f", "c", "K", "n")
CONSTANT_NAMES = (*PER_REVERSAL, "B", "C")
EXPONENTS = ("b", "c", "n")

Curve = Literal["elastic", "plastic", "total", "stress"]
# The key in `bands` of a life curve with each basis.
CURVE_OF: dict[Basis, Curve] = {"strain": "total", "plastic_strain": "plastic", "stress": "stress"}
# The laws whose sum is each amplitude, and their constants.
LAWS_OF: dict[Basis, tuple[PowerLaw, ...]] = {
    "strain": ("basquin", "coffin_manson"),
    "plastic_strain": ("coffin_manson",),
    "stress": ("basquin",),
}
_TERMS: dict[Basis, list[tuple[str, str]]] = {
    "strain": [("B", "b"), ("C", "c")],
    "plastic_strain": [("epsilon_f", "c")],
    "stress": [("sigma_f", "b")],
}


def all_constants(known: dict[str, Estimate]) -> dict[str, Estimate]:
    """All eight names in their usual order, with an empty estimate for those that are not `known`."""
    return {name: known.get(name, Estimate()) for name in CONSTANT_NAMES}


def strain_life_of(constants: dict[str, Estimate]) -> StrainLife | None:
    """The total strain-life curve, if both terms are known and decrease. Its modulus is 1, so it gives no stresses."""
    B, b, C, c = (constants.get(name, Estimate()).value for name in ("B", "b", "C", "c"))
    if not (B and b and C and c) or b > 0 or c > 0:
        return None
    return StrainLife.per_cycle(1.0, B, b, C, c)


def terms_of(constants: dict[str, Estimate], basis: Basis) -> Terms | None:
    """The power laws per cycle whose sum is this amplitude, if all are known and decrease."""
    terms = []
    for coefficient_name, exponent_name in _TERMS[basis]:
        coefficient, exponent = (constants.get(name, Estimate()).value for name in (coefficient_name, exponent_name))
        if coefficient is None or exponent is None or coefficient <= 0 or exponent >= 0:
            return None
        terms.append((coefficient * (2**exponent if coefficient_name in PER_REVERSAL else 1), exponent))
    return terms


class Point(Result):
    """A specimen as it was fitted, including derived amplitudes. `laws` lists the fits that used it.

    If the tests have mean stresses, the amplitudes are those of equal life at R = −1, and `load` has the measured ones.
    """

    specimen: str
    cycles: float | None
    runout: bool
    strain_amplitude: float | None
    stress_amplitude: float | None
    elastic_strain_amplitude: float | None
    plastic_strain_amplitude: float | None
    laws: list[PowerLaw]
    below_limit: bool = False  # a runout below the fatigue limit
    load: AppliedLoad | None = None

    @property
    def as_tested(self) -> "Point | AppliedLoad":
        """What has the measured `strain_amplitude` and `stress_amplitude`."""
        return self.load or self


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


class DesignConstants(Result):
    """The lower tolerance limit of the life curve as constants (those of sigma_f, b, epsilon_f, c, B and C that apply).

    Within `valid_range` (in cycles of the design curve), they never give a longer life than the limit. They give a
    shorter life by at most the factor `largest_shortfall`.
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
    """The fit with one setting changed.

    `changes` are the relative changes of the constants. `life_factor` is the largest change in life over the tested
    amplitudes, as a factor of at least 1.
    """

    title: str
    regress: Direction
    min_plastic_strain: float
    constants: dict[str, Estimate]
    changes: dict[str, float]
    life_factor: float | None = None


class BudgetLine(Result):
    """The error budget of one quantity.

    `errors` holds the half-width of the 95 % interval that "scatter" or a stated source would give by itself. It is in
    natural logarithms or, for an exponent, relative to the value. `shares` are fractions of the variance.
    """

    quantity: str
    title: str
    errors: dict[str, float]
    shares: dict[str, float]
    dominant: str


class NextTest(Result):
    """A proposed test.

    `margin` is the ratio of median life to design life that is expected after the test, averaged over the tested range.
    `narrowing` is the fraction by which the test reduces the logarithm of that ratio.
    """

    strain_amplitude: float
    cycles: float
    margin: float
    narrowing: float


class NextTests(Result):
    """`options` are single tests across the range. `plan` is the best sequence, and its gains are cumulative."""

    margin: float
    options: list[NextTest]
    plan: list[NextTest]
    statement: str


class Calibration(Result):
    """`constants` holds sigma_f, b, epsilon_f, c, K and n (per reversal), and B and C (per cycle).

    A constant that this calibration does not give has the value None. A critical warning sets `flagged`, which means
    that the constants must not be used one by one. The `life_curve` and the `valid_laws` are judged on their own
    evidence, so they can be used even then.

    Only a fit to fatigue tests fills the fields from `method` onwards, and only a full fit those from `direct` onwards.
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
    life_curve: LifeCurve | None = None
    valid_laws: list[PowerLaw] = []
    regressions: dict[PowerLaw, Regression] = {}
    compatible: dict[str, Estimate] = {}  # K and n
    transition_cycles: Estimate = Estimate()
    lives: list[LifePoint] = []  # at the strain amplitudes that the settings ask for
    budget: list[BudgetLine] = []
    uncertainty: Uncertainty | None = None
    fatigue_limit: FatigueLimit | None = None
    stress_life: StressLife | None = None
    mean_stress: MeanStressEffect | None = None
    unconverted_ratio: float | None = None  # the stress ratio for which the fit holds, if it is known and is not −1

    direct: DirectFit | None = None
    points: list[Point] = []
    bands: dict[Curve, list[LifePoint]] = {}
    design: DesignConstants | None = None
    sensitivity: list[Variant] = []  # the other direction first, then other cut-offs
    next_tests: NextTests | None = None

    def value(self, name: str) -> float | None:
        """A constant without its interval."""
        return self.constants.get(name, Estimate()).value

    def can_use(self, law: PowerLaw) -> bool:
        """Whether the constants of this law can be used. Only a fit to fatigue tests lists its `valid_laws`."""
        return law in self.valid_laws or (not self.flagged and self.value(CONSTANTS_OF[law][1]) is not None)

    def terms(self, basis: Basis) -> Terms | None:
        """The curve that predicts life from this amplitude: the life curve, or else that of the constants."""
        if self.life_curve and self.life_curve.basis == basis:
            return self.life_curve.terms
        return terms_of(self.constants, basis)


def related_fit(fit: Calibration, known: dict[str, Estimate], notices: list[Notice], **fields: Any) -> Calibration:
    """Other constants for the same tests as `fit`, so with the same criterion, modulus and valid ranges."""
    shared = fit.model_dump(include={"criterion", "modulus", "valid_range", "valid_strain_range"})
    flagged = any(notice.severity == "critical" for notice in notices)
    return Calibration(constants=all_constants(known), flagged=flagged, warnings=notices, **shared, **fields)
