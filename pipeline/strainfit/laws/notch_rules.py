"""Notch rules, which give the stress at a notch root from the nominal load and the cyclic stress-strain curve.

To add a rule, write its function and add an entry to `RULES`. The config key, the command-line flag, the keyword of
`strainfit.notch`, the JSON key and the report's row of each parameter all follow from that entry.

Equation numbers are those of Janković's notch paper (see docs/bibliography.md). S and e are the nominal stress and
strain, and σ and ε are those at the root. With e = S/E each rule is the published one for an elastic net section. With
e from the cyclic curve, the section yields.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import InputError
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.ramberg_osgood import PROOF_STRAIN, RambergOsgood

# The secant rules (Stowell, Hardrath-Ohman) have been verified only up to a local strain of 1 to 2 %.
MAX_SECANT_STRAIN = 0.01
# Newton's method stops at this relative step, which is far below the printed digits.
_TOLERANCE = 1e-11
_MAX_STEPS = 100


@dataclass(frozen=True)
class NotchLoad:
    """Kt, the nominal stress amplitude S, and the plastic part of the nominal strain (0 for an elastic section)."""

    kt: FloatArray
    stress: FloatArray
    plastic_strain: FloatArray

    def strain(self, curve: RambergOsgood) -> FloatArray:
        return self.stress / curve.modulus + self.plastic_strain


@dataclass(frozen=True)
class RuleParameter:
    """A number that a rule needs. `name` is its config key, keyword and JSON key, and with hyphens its flag.

    `title` is its label in messages and reports, `help` is a whole sentence, and the bounds are inclusive.
    """

    name: str
    title: str
    unit: str
    help: str
    minimum: float | None = None
    maximum: float | None = None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def in_unit(self) -> str:
        return f" in {self.unit}" if self.unit else ""

    def check(self, value: float) -> None:
        low, high = -np.inf if self.minimum is None else self.minimum, np.inf if self.maximum is None else self.maximum
        if not (low <= value <= high and np.isfinite(value)):
            remedy = f"Give a finite number{self.in_unit}, from {low:g} to {high:g}."
            raise InputError(f"The {self.title} cannot be {value}.", remedy)


@dataclass(frozen=True)
class NotchRule:
    """An entry of `RULES`.

    `stress(curve, load, **parameters)` gives the stress at the root. It must work on arrays, of constants too.
    `net_section` is the net section for which the rule is published. `only_kt` restricts the rule to one Kt, and
    `kt_remedy` says what to do for another. A local strain above `verified_strain` gives a warning.
    `check(warn, curve, load, **parameters)` raises the rule's own warnings; `warn` is `assessment.checks.Checks.warn`.
    """

    title: str
    stress: Callable[..., FloatArray]
    parameters: tuple[RuleParameter, ...] = ()
    net_section: Literal["elastic", "yielding", "both"] = "elastic"
    only_kt: float | None = None
    kt_remedy: str = "Choose another rule."
    verified_strain: float = np.inf
    check: Callable[..., None] | None = None

    def arguments(self, given: Mapping[str, float | None]) -> dict[str, float | None]:
        """This rule's own parameters among the given ones. A missing parameter is an InputError."""
        for needed in self.parameters:
            if given.get(needed.name) is None:
                remedy = f"Give it{needed.in_unit} with {needed.flag}, or as `{needed.name}` in the config or Python."
                raise InputError(f"The {self.title} rule needs the {needed.title}.", remedy)
        return {needed.name: given[needed.name] for needed in self.parameters}

    def kt_refusal(self, kt: str) -> tuple[str, str]:
        """The cause and the remedy of the error for a Kt other than `only_kt`."""
        return f"The {self.title} rule applies only to Kt = {self.only_kt:g}, but Kt is {kt}.", self.kt_remedy


def neuber(curve: RambergOsgood, load: NotchLoad) -> FloatArray:
    """σ·ε = Kt²·S·e (Eqs. 8 to 10)."""
    return _stress_at_energy(curve, 1.0, 1.0, load.kt**2 * load.stress * load.strain(curve))


def glinka(curve: RambergOsgood, load: NotchLoad) -> FloatArray:
    """The strain energy density σ²/2E + σ·εp/(1 + n') is Kt² times the nominal one."""
    plastic_weight = 1 / (1 + curve.n)
    nominal = load.stress**2 / (2 * curve.modulus) + plastic_weight * load.stress * load.plastic_strain
    return _stress_at_energy(curve, 0.5, plastic_weight, load.kt**2 * nominal)


def linear(curve: RambergOsgood, load: NotchLoad) -> FloatArray:
    """ε = Kt·e."""
    return curve.stress(load.kt * load.strain(curve))


def modified_neuber(curve: RambergOsgood, load: NotchLoad, limit_stress: float) -> FloatArray:
    """(σ − σL)(ε − σL/E) = (Kt·S − σL)(Kt·e − σL/E), after Mertens and Dittmann (Eq. 11).

    The hyperbola shrinks to a point at Kt·S = σL, and below that the stress is the elastic one.
    """
    elastic_stress = load.kt * load.stress
    product = (elastic_stress - limit_stress) * (load.kt * load.strain(curve) - limit_stress / curve.modulus)
    return np.where(
        elastic_stress <= limit_stress, elastic_stress, limit_stress + _excess(curve, limit_stress, 1, product)
    )


def _check_limit_stress(warn: Callable[..., None], curve: RambergOsgood, load: NotchLoad, limit_stress: float) -> None:
    elastic_stress = load.kt * load.stress
    warn(
        (load.stress > 0) & (elastic_stress <= limit_stress),
        codes.BELOW_LIMIT_STRESS,
        "Kt·S is {stress} MPa, which does not exceed the limit stress. The local stress is therefore the elastic one.",
        stress=elastic_stress,
    )
    warn(
        curve.plastic_strain(limit_stress) > PROOF_STRAIN,
        codes.LIMIT_STRESS_NOT_ELASTIC,
        "The limit stress is above the cyclic yield strength. Choose a limit stress in the elastic range.",
    )


def secant(curve: RambergOsgood, load: NotchLoad) -> FloatArray:
    """Kσ = 1 + (Kt − 1)·Es/Esn (Eq. 4), which is (σ − S)·ε/σ = (Kt − 1)·e. Esn = E gives Stowell's rule (Eq. 3)."""
    return load.stress + _excess(curve, load.stress, 0, (load.kt - 1) * load.strain(curve))


def _stress_at_energy(
    curve: RambergOsgood, elastic_weight: float, plastic_weight: float | FloatArray, energy: FloatArray
) -> FloatArray:
    """The σ at which elastic_weight·σ²/E + plastic_weight·σ·εp equals `energy`."""
    terms = [(elastic_weight * curve.K / curve.modulus, 2.0), (plastic_weight, 1 + 1 / curve.n)]
    return curve.K * solve_power_sum(terms, energy / curve.K)


def _excess(curve: RambergOsgood, base: float | FloatArray, order: int, target: FloatArray) -> FloatArray:
    """The x ≥ 0 at which x^(order + 1)/E + x·εp(σ)/σ^(1 − order) equals `target`, where σ = base + x.

    The logarithm of the left side is convex in log x, so Newton's method from an upper bound cannot overshoot.
    """
    power = 1 / curve.n + order - 1
    scale = curve.K ** (order - 1)
    with np.errstate(all="ignore"):
        elastic_alone = (target * curve.modulus) ** (1 / (order + 1))
        plastic_alone = curve.K * (target / (scale * curve.K)) ** (1 / (power + 1))
        excess = np.minimum(elastic_alone, plastic_alone)
        for _ in range(_MAX_STEPS):
            stress = base + excess
            elastic = excess**order / curve.modulus
            plastic = scale * (stress / curve.K) ** power
            total = elastic + plastic
            slope = 1 + (order * elastic + power * plastic * excess / stress) / total
            step = np.log(excess * total / target) / slope
            step = np.where(np.isfinite(step), step, 0.0)
            excess = excess * np.exp(-step)
            if not np.any(np.abs(step) > _TOLERANCE):
                break
    return excess


LIMIT_STRESS = RuleParameter(
    "limit_stress", "limit stress σL", "MPa", "Up to this stress, the notch root is treated as elastic.", minimum=0
)

RULES = {
    "neuber": NotchRule("Neuber", neuber, net_section="both"),
    "modified-neuber": NotchRule("modified Neuber", modified_neuber, (LIMIT_STRESS,), check=_check_limit_stress),
    "hardrath-ohman": NotchRule("Hardrath-Ohman", secant, net_section="yielding", verified_strain=MAX_SECANT_STRAIN),
    "stowell": NotchRule(
        "Stowell",
        secant,
        only_kt=3.0,
        kt_remedy="It is derived for a round hole. Use the rule hardrath-ohman, which extends it to any Kt.",
        verified_strain=MAX_SECANT_STRAIN,
    ),
    "glinka": NotchRule("Glinka", glinka),
    "linear": NotchRule("linear", linear),
}


def rule_parameters() -> dict[str, RuleParameter]:
    """The parameters of all rules, by name. Rules may share a parameter."""
    return {parameter.name: parameter for rule in RULES.values() for parameter in rule.parameters}
