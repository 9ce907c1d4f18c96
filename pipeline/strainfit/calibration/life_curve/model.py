"""The life curve as it is stored in results and on cards."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, PositiveFloat, model_validator

from strainfit.core.arrays import FloatArray, floats
from strainfit.core.models import Estimate, Result
from strainfit.core.numbers import finite
from strainfit.laws.powers import solve_power_sum

# The amplitude from which a life is predicted.
Basis = Literal["strain", "plastic_strain", "stress"]
BASES: tuple[Basis, ...] = ("strain", "plastic_strain", "stress")
Limit = Literal["low", "high", "prediction_low", "prediction_high", "design"]
LIMITS: tuple[Limit, ...] = ("low", "high", "prediction_low", "prediction_high", "design")
Terms = list[tuple[float, float]]  # the coefficient and the exponent of each power law, per cycle
_Term = tuple[PositiveFloat, Annotated[float, Field(lt=0)]]
# The first term stands for the measured stresses only if its RMS error is at most this.
MAX_STRESS_ERROR = 0.25


class LifePoint(Result):
    """The lives in cycles at one amplitude.

    `cycles` is the median with its 95 % confidence interval. The 95 % prediction interval is for one more specimen, and
    `design` is the lower tolerance limit.
    """

    amplitude: float
    cycles: Estimate
    prediction_low: float | None = None
    prediction_high: float | None = None
    design: float | None = None

    @classmethod
    def of(cls, amplitude: float, median: float, *limits: float) -> Self:
        """`limits` are in the order of LIMITS. A life that is zero or not finite becomes None."""
        value, low, high, shortest, longest, design = (finite(life) or None for life in (median, *limits))
        cycles = Estimate(value=value, low=low, high=high)
        return cls(amplitude=amplitude, cycles=cycles, prediction_low=shortest, prediction_high=longest, design=design)


class LifeBands(Result):
    """The limits of life, in cycles, at each of the increasing `median` lives.

    `low` and `high` are the 95 % confidence interval of the median, and `design` is the lower tolerance limit.
    `scatter` is the standard deviation of log10 life.
    """

    median: Annotated[list[PositiveFloat], Field(min_length=2, max_length=100)]
    low: list[PositiveFloat]
    high: list[PositiveFloat]
    prediction_low: list[PositiveFloat]
    prediction_high: list[PositiveFloat]
    design: list[PositiveFloat]
    scatter: list[PositiveFloat]

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        if any(len(column) != len(self.median) for _, column in self) or np.any(np.diff(self.median) <= 0):
            raise ValueError("All lists must have the same length, and the median lives must increase.")
        return self


class LifeCurve(Result):
    """The median life N, in cycles, from amplitude = Σ coefficient·N^exponent over the `terms`.

    The terms are the fitted constants if `from_constants` is true. Otherwise only their sum has a meaning, and no
    stress may be derived from them. If stresses were measured, the first term is fitted to them too, and `stress_error`
    is its RMS error in log stress.

    `valid_range` holds the lives of the failures, and `valid_amplitudes` their amplitudes. `scatter` is the standard
    deviation of log10 life at the largest and at the smallest of these amplitudes. `scatter_grows` is true if the tests
    exclude a constant scatter. `label` names the design curve, such as R90C90.
    """

    model: Literal["two_term", "power_law"]
    basis: Basis
    terms: Annotated[list[_Term], Field(min_length=1, max_length=2)]
    from_constants: bool = False
    stress_error: float | None = None
    valid_range: tuple[PositiveFloat, PositiveFloat]
    valid_amplitudes: tuple[PositiveFloat, PositiveFloat]
    failures: int
    runouts: int
    scatter: tuple[PositiveFloat, PositiveFloat]
    scatter_grows: bool = False
    label: str
    reliability: float
    confidence: float
    table: LifeBands

    @property
    def follows_stresses(self) -> bool:
        return self.stress_error is not None and self.stress_error <= MAX_STRESS_ERROR

    def cycles(self, amplitude: ArrayLike) -> FloatArray:
        """The median life."""
        return solve_power_sum(self.terms, amplitude)

    def amplitude(self, cycles: ArrayLike) -> FloatArray:
        """The amplitude at which this is the median life."""
        return floats(sum(coefficient * floats(cycles) ** exponent for coefficient, exponent in self.terms))

    def constants(self, modulus: float | None) -> dict[str, float]:
        """The terms under the names of the usual constants. σf' is left out unless it rests on measured stresses."""
        (first, b), (C, c) = self.terms[0], self.terms[-1]
        plastic = {"epsilon_f": C / 2**c, "c": c, "C": C}
        if self.basis == "plastic_strain":
            return plastic
        if self.basis == "stress":
            return {"sigma_f": first / 2**b, "b": b} | ({"B": first / modulus} if modulus else {})
        has_stress = self.from_constants or self.follows_stresses
        return ({"sigma_f": modulus * first / 2**b} if modulus and has_stress else {}) | {"b": b, "B": first} | plastic

    def limit(self, name: Limit, median: ArrayLike) -> FloatArray:
        """One limit of life at these median lives. Beyond the table, it continues as a straight line on log axes."""
        x, y = np.log(self.table.median), np.log(getattr(self.table, name))
        with np.errstate(all="ignore"):
            wanted = np.log(floats(median))
            first, last = (np.diff(y) / np.diff(x))[[0, -1]]
            # The band never narrows with further extrapolation.
            if name in ("high", "prediction_high"):
                first, last = min(first, 1), max(last, 1)
            else:
                first, last = max(first, 1), min(last, 1)
            beyond = first * np.minimum(wanted - x[0], 0) + last * np.maximum(wanted - x[-1], 0)
            lives = np.where(np.isinf(wanted), floats(median), np.exp(np.interp(wanted, x, y) + beyond))
        # However far the curve is extrapolated, the prediction interval contains the confidence interval.
        if name == "prediction_low":
            return np.minimum(lives, self.limit("low", median))
        return np.maximum(lives, self.limit("high", median)) if name == "prediction_high" else lives

    def scatter_at(self, median: ArrayLike) -> FloatArray:
        """The standard deviation of log10 life at these median lives."""
        return floats(np.interp(np.log(floats(median)), np.log(self.table.median), self.table.scatter))

    def points(self, amplitudes: ArrayLike) -> list[LifePoint]:
        """The median life and its limits at each amplitude."""
        median = self.cycles(amplitudes)
        limits = [self.limit(name, median) for name in LIMITS]
        return [LifePoint.of(*row) for row in zip(floats(amplitudes), median, *limits, strict=True)]
