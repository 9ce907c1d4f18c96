"""Local stress, strain and life for arrays of notch loads."""

from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, Checks, Impossible, require_choice
from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.intervals import bounds
from strainfit.assessment.life.solve import refuse_beyond_first_reversal
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.assessment.notch.rules import RULES, Load, Rule
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.errors import InputError
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.assessment import CyclicCurve, LifeFrom, NetSection, NotchRule

# The net section counts as yielding once its plastic strain is this share of its elastic strain.
YIELDING_SHARE = 0.01
_PLASTIC_LIFE_TOLERANCE = 1.5


@dataclass(frozen=True)
class NotchLives(Lives):
    """Amplitudes at the notch root, and Kσ and Kε. `yielding` is where the net section was taken to yield."""

    stress_amplitude: FloatArray
    strain_amplitude: FloatArray
    plastic_strain_amplitude: FloatArray
    nominal_strain: FloatArray
    stress_concentration: FloatArray
    strain_concentration: FloatArray
    yielding: BoolArray


@dataclass(frozen=True)
class _Method:
    rule: Rule
    limit_stress: float
    net_section: NetSection
    life_from: LifeFrom
    cyclic_curve: CyclicCurve

    def load(self, curve: RambergOsgood, nominal: FloatArray, kt: FloatArray) -> Load:
        plastic = curve.plastic_strain(nominal)
        section = self.rule.section if self.net_section == "auto" else self.net_section
        counted = _yields(curve, nominal, kt) if section == "both" else section == "yielding"
        return Load(kt, nominal, np.where(counted, plastic, 0.0), self.limit_stress)

    def cycles_at(self, card: Card, stress: FloatArray) -> FloatArray:
        curve, law = cyclic_curve_of(card, self.cyclic_curve), card.strain_life()
        if self.life_from == "total":
            return law.cycles(curve.strain(stress))
        return (curve.plastic_strain(stress) / law.epsilon_f) ** (1 / law.c) / 2

    def cycles(self, card: Card, nominal: FloatArray, kt: FloatArray) -> FloatArray:
        curve = cyclic_curve_of(card, self.cyclic_curve)
        return self.cycles_at(card, self.rule.stress(curve, self.load(curve, nominal, kt)))


def _yields(curve: RambergOsgood, nominal: FloatArray, kt: FloatArray) -> BoolArray:
    """Also true where Kt is so near 1 that the elastic form would put the root's stress below the nominal one."""
    return curve.plastic_strain(nominal) > np.minimum(YIELDING_SHARE, kt**2 - 1) * nominal / curve.modulus


def notch(
    card: Card,
    kt: ArrayLike,
    nominal_stress: ArrayLike,
    *,
    rule: NotchRule = "neuber",
    limit_stress: float | None = None,
    net_section: NetSection = "auto",
    life_from: LifeFrom = "total",
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
) -> NotchLives:
    """Stress, strain and life at a notch root under a fully reversed nominal stress amplitude. The loads broadcast.

    With `net_section="auto"` each rule is used as published, and Neuber's lets the net section yield where it does.
    For the elastic stresses of a finite-element model, pass them with `kt=1` and `net_section="elastic"`.
    """
    method = _Method(_rule(rule, limit_stress), limit_stress or 0.0, net_section, life_from, cyclic_curve)
    require_choice("the net section", net_section, get_args(NetSection))
    require_choice("the strain that gives the life", life_from, get_args(LifeFrom))
    checks = Checks(kt, nominal_stress, impossible=impossible)
    factor = _checked_kt(checks, method.rule, kt)
    nominal = checks.amplitude("nominal stress", nominal_stress)
    curve, law = cyclic_curve_of(card, cyclic_curve), card.strain_life()
    with np.errstate(all="ignore"):
        load = method.load(curve, nominal, factor)
        stress = method.rule.stress(curve, load)
        plastic, nominal_strain = curve.plastic_strain(stress), load.strain(curve)
        strain = np.where(np.isnan(stress), np.inf, stress / curve.modulus + plastic)
        refuse_beyond_first_reversal(checks, law, strain, "local strain amplitude")
        cycles = method.cycles_at(card, stress)
        checks.refuse(cycles < FIRST_REVERSAL, "The plastic strain is beyond the first reversal.", "Lower the load.")
        _check_net_section(checks, card, method, load)
        _check_rule(checks, card, method, load, strain, cycles)
        # With no load the factors have their elastic value.
        k_stress = np.where(nominal > 0, stress / nominal, factor)
        k_strain = np.where(nominal > 0, strain / nominal_strain, factor)
    checks.life(cycles, card)
    spread = bounds(card, method.cycles, checks.masked(nominal), factor, wanted=intervals)
    return NotchLives(
        **collect_lives(card, checks, cycles, spread),
        stress_amplitude=checks.masked(stress),
        strain_amplitude=checks.masked(strain),
        plastic_strain_amplitude=checks.masked(plastic),
        nominal_strain=checks.masked(nominal_strain),
        stress_concentration=checks.masked(k_stress),
        strain_concentration=checks.masked(k_strain),
        yielding=np.broadcast_to(load.plastic_strain > 0, checks.shape),
    )


def _rule(name: str, limit_stress: float | None) -> Rule:
    require_choice("the notch rule", name, tuple(RULES))
    if RULES[name].needs_limit_stress and limit_stress is None:
        raise InputError(
            "The modified Neuber rule needs the limit stress σL, at which its hyperbola's asymptotes cross.",
            "Give it in MPa, with --limit-stress or `limit_stress`.",
        )
    if limit_stress is not None and not 0 <= limit_stress < np.inf:
        raise InputError(f"A limit stress of {limit_stress} is not possible.", "Give zero or more, in MPa.")
    return RULES[name]


def _checked_kt(checks: Checks, rule: Rule, kt: ArrayLike) -> FloatArray:
    factor = checks.number("stress concentration factor Kt", kt)
    checks.refuse(
        factor < 1,
        "A Kt of {kt} is below 1.",
        "Kt is the elastic stress at the notch root over the nominal stress, so it is 1 or more.",
        kt=factor,
    )
    if rule.only_kt is not None:
        checks.refuse(
            np.abs(factor - rule.only_kt) > 1e-9,
            f"{rule.title}'s rule is for a round hole, whose Kt is {rule.only_kt:g}, and not for a Kt of {{kt}}.",
            "Use hardrath-ohman, which extends it to any Kt.",
            kt=factor,
        )
    return factor


def _check_net_section(checks: Checks, card: Card, method: _Method, load: Load) -> None:
    """Say where the net section yields, and what the other assumption gives at the first such entry."""
    curve = cyclic_curve_of(card, method.cyclic_curve)
    plastic = curve.plastic_strain(load.stress)
    # At Kt = 1 an elastic section is how the stresses of an elastic model are passed: there is no net section.
    corrects_model = (load.kt == 1) & (method.net_section == "elastic")
    yields = (plastic > YIELDING_SHARE * load.stress / curve.modulus) & ~corrects_model & ~checks.impossible
    if yields.any():
        first = np.unravel_index(np.argmax(yields), checks.shape)
        nominal, kt = (np.broadcast_to(values, checks.shape)[first] for values in (load.stress, load.kt))
        fields: dict[str, Any] = {
            section: replace(method, net_section=section).cycles(card, nominal, kt) for section in get_args(NetSection)
        }
        opening = "At a nominal stress of {nominal} MPa the net section yields"
        checks.warn(
            yields & (load.plastic_strain == 0),
            "net_section_yields",
            opening + ", but was taken as elastic, so {elastic} cycles is too long a life. "
            "The net section choice `yielding` gives {yielding} cycles.",
            nominal=nominal,
            **fields,
        )
        checks.warn(
            yields & (load.plastic_strain > 0) & (method.net_section == "auto"),
            "net_section_yields",
            opening + ", so its strain was read from the cyclic curve. That gives {yielding} cycles, "
            "where an elastic net section would give {elastic}.",
            "note",
            nominal=nominal,
            **fields,
        )
    if card.tensile_strength:
        checks.warn(
            (load.stress > card.tensile_strength) & ~corrects_model,
            "above_tensile_strength",
            "A nominal stress of {nominal} MPa is above the tensile strength, so the net section may break at once.",
            nominal=load.stress,
        )
    checks.warn(
        corrects_model & (plastic > YIELDING_SHARE * load.stress / curve.modulus),
        "confined_plasticity",
        "With Kt = 1 and an elastic net section, the stress is taken as the local stress of an elastic model. "
        "That holds only while elastic material surrounds the yielding spot; for a smooth bar the life is too long.",
    )


def _check_rule(
    checks: Checks, card: Card, method: _Method, load: Load, strain: FloatArray, cycles: FloatArray
) -> None:
    rule = method.rule
    checks.warn(
        strain > rule.verified_strain,
        "beyond_verified_strain",
        f"The local strain is {{percent}} %, and the {rule.title} rule has been verified only up to 1 or 2 %.",
        percent=100 * strain,
    )
    if rule.needs_limit_stress:
        checks.warn(
            (load.stress > 0) & (load.kt * load.stress <= load.limit_stress),
            "below_limit_stress",
            "Kt·S is {ideal} MPa, not above the limit stress, so the root's stress is the elastic one.",
            ideal=load.kt * load.stress,
        )
        limit_strain = cyclic_curve_of(card, method.cyclic_curve).plastic_strain(load.limit_stress)
        checks.warn(
            limit_strain > 0.002,
            "limit_stress_not_elastic",
            "The limit stress lies above the cyclic yield strength, and the rule is meant for an elastic one.",
        )
    if method.life_from == "plastic":
        law = card.strain_life()
        checks.warn(
            np.isfinite(cycles)
            & (
                (strain > law.strain(cycles / _PLASTIC_LIFE_TOLERANCE))
                | (strain < law.strain(cycles * _PLASTIC_LIFE_TOLERANCE))
            ),
            "plastic_life_differs",
            f"The life from plastic strain differs from the life from total strain by more than a factor of "
            f"{_PLASTIC_LIFE_TOLERANCE}, since the card's cyclic and strain-life curves disagree here. "
            "Prefer total strain.",
        )
