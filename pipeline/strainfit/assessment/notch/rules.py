"""Rules that give the stress at a notch root from the nominal load and the cyclic curve.

Equation numbers are Janković's. Each rule is written for a nominal strain of its own, so that with S/E it is the
published rule for an elastic net section, and with the cyclic curve's strain it holds for a yielding one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.laws.powers import solve_power_sum
from strainfit.laws.ramberg_osgood import RambergOsgood

_TOLERANCE = 1e-11
_MOST_STEPS = 100


@dataclass(frozen=True)
class Load:
    """Kt, the nominal stress amplitude S, and the plastic part of the nominal strain (0 for an elastic section)."""

    kt: FloatArray
    stress: FloatArray
    plastic_strain: FloatArray
    limit_stress: float = 0.0

    def strain(self, curve: RambergOsgood) -> FloatArray:
        return self.stress / curve.modulus + self.plastic_strain


def neuber(curve: RambergOsgood, load: Load) -> FloatArray:
    """σ·ε = Kt²·S·e (Eqs. 8 to 10)."""
    return _stress_at_energy(curve, 1.0, 1.0, load.kt**2 * load.stress * load.strain(curve))


def glinka(curve: RambergOsgood, load: Load) -> FloatArray:
    """The strain energy density σ²/2E + σ·εp/(1 + n') is Kt² times the nominal one."""
    plastic_share = 1 / (1 + curve.n)
    nominal = load.stress**2 / (2 * curve.modulus) + plastic_share * load.stress * load.plastic_strain
    return _stress_at_energy(curve, 0.5, plastic_share, load.kt**2 * nominal)


def linear(curve: RambergOsgood, load: Load) -> FloatArray:
    """ε = Kt·e."""
    return curve.stress(load.kt * load.strain(curve))


def modified_neuber(curve: RambergOsgood, load: Load) -> FloatArray:
    """(σ − σL)(ε − σL/E) = (Kt·S − σL)(Kt·e − σL/E), after Mertens and Dittmann (Eq. 11).

    The hyperbola shrinks to a point at Kt·S = σL, and below that the stress is the elastic one.
    """
    ideal, limit = load.kt * load.stress, load.limit_stress
    product = (ideal - limit) * (load.kt * load.strain(curve) - limit / curve.modulus)
    return np.where(ideal <= limit, ideal, limit + _excess(curve, limit, 1, product))


def secant(curve: RambergOsgood, load: Load) -> FloatArray:
    """Kσ = 1 + (Kt − 1)·Es/Esn (Eq. 4), which is (σ − S)·ε/σ = (Kt − 1)·e. With Esn = E it is Stowell's Eq. 3."""
    return load.stress + _excess(curve, load.stress, 0, (load.kt - 1) * load.strain(curve))


def _stress_at_energy(
    curve: RambergOsgood, elastic_share: float, plastic_share: float | FloatArray, energy: FloatArray
) -> FloatArray:
    """The σ at which the shares of σ²/E and of σ·εp add up to `energy`."""
    terms = [(elastic_share * curve.K / curve.modulus, 2.0), (plastic_share, 1 + 1 / curve.n)]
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
        for _ in range(_MOST_STEPS):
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


@dataclass(frozen=True)
class Rule:
    """`section` is the net section that the rule is published for; Neuber's is published for both."""

    title: str
    stress: Callable[[RambergOsgood, Load], FloatArray]
    section: str = "elastic"
    only_kt: float | None = None
    needs_limit_stress: bool = False
    verified_strain: float = np.inf


RULES = {
    "neuber": Rule("Neuber", neuber, section="both"),
    "modified-neuber": Rule("modified Neuber", modified_neuber, needs_limit_stress=True),
    "hardrath-ohman": Rule("Hardrath-Ohman", secant, section="yielding", verified_strain=0.01),
    "stowell": Rule("Stowell", secant, only_kt=3.0, verified_strain=0.01),
    "glinka": Rule("Glinka", glinka),
    "linear": Rule("linear", linear),
}
