"""Local stress, strain and life for arrays of notch loads."""

from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, Checks, Impossible, require_choice
from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.intervals import bounds
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.laws.notch_rules import RULES, NotchLoad, NotchRule, rule_parameters
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.assessment import CyclicCurve, LifeFrom, NetSection, NotchRuleName

# The net section yields once its plastic strain exceeds this fraction of its elastic strain. Below it, assuming an
# elastic section lowers Neuber's product σ·ε by no more than this fraction.
YIELDING_FRACTION = 0.01
# Compatible curves give equal lives from plastic and from total strain. A larger factor shows that they disagree.
MAX_PLASTIC_LIFE_FACTOR = 1.5
# Allows for rounding in a computed Kt, where a rule applies to one Kt only.
_KT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class NotchLives(Lives):
    """Amplitudes at the notch root, and Kσ and Kε. `yielding` is true where the net section was treated as yielding."""

    stress_amplitude: FloatArray
    strain_amplitude: FloatArray
    plastic_strain_amplitude: FloatArray
    nominal_strain: FloatArray
    stress_concentration: FloatArray
    strain_concentration: FloatArray
    yielding: BoolArray


@dataclass(frozen=True)
class _Method:
    rule: NotchRule
    arguments: dict[str, float | None]
    net_section: NetSection
    life_from: LifeFrom
    cyclic_curve: CyclicCurve

    def load(self, curve: RambergOsgood, nominal: FloatArray, kt: FloatArray) -> NotchLoad:
        plastic = curve.plastic_strain(nominal)
        section = self.rule.net_section if self.net_section == "auto" else self.net_section
        yields = _yields(curve, nominal, kt) if section == "both" else section == "yielding"
        return NotchLoad(kt, nominal, np.where(yields, plastic, 0.0))

    def cycles_at(self, card: Card, stress: FloatArray) -> FloatArray:
        curve, law = cyclic_curve_of(card, self.cyclic_curve), card.strain_life()
        if self.life_from == "total":
            return law.cycles(curve.strain(stress))
        return (curve.plastic_strain(stress) / law.epsilon_f) ** (1 / law.c) / 2

    def cycles(self, card: Card, nominal: FloatArray, kt: FloatArray) -> FloatArray:
        curve = cyclic_curve_of(card, self.cyclic_curve)
        return self.cycles_at(card, self.rule.stress(curve, self.load(curve, nominal, kt), **self.arguments))


def _yields(curve: RambergOsgood, nominal: FloatArray, kt: FloatArray) -> BoolArray:
    """Also true where Kt is so near 1 that the elastic form would put the root's stress below the nominal one."""
    return curve.plastic_strain(nominal) > np.minimum(YIELDING_FRACTION, kt**2 - 1) * nominal / curve.modulus


def notch(
    card: Card,
    kt: ArrayLike,
    nominal_stress: ArrayLike,
    *,
    rule: NotchRuleName = "neuber",
    limit_stress: float | None = None,
    net_section: NetSection = "auto",
    life_from: LifeFrom = "total",
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
    **parameters: float | None,
) -> NotchLives:
    """Find the stress, strain and life at a notch root under a fully reversed nominal stress.

    The two loads are broadcast against each other. To correct the stresses of an elastic finite-element model for
    plasticity, pass them as `nominal_stress` with `kt=1` and `net_section="elastic"`.

    Parameters
    ----------
    card : Card
        The material, from `load_card`.
    kt : float or array
        Elastic stress concentration factor, 1 or more.
    nominal_stress : float or array
        Nominal stress amplitude of the net section, in MPa.
    rule : str, default "neuber"
        The notch rule, such as "neuber", "modified-neuber", "hardrath-ohman", "stowell" (only for Kt = 3), "glinka"
        or "linear". `strainfit notch --help` lists all rules.
    limit_stress : float, optional
        The limit stress σL in MPa, zero or more. The rule "modified-neuber" needs it.
    net_section : {"auto", "elastic", "yielding"}, default "auto"
        The nominal strain is S/E for "elastic", and follows the cyclic curve for "yielding". With "auto" each rule is
        used as published, and Neuber's rule changes to "yielding" where the net section yields.
    life_from : {"total", "plastic"}, default "total"
        The local strain from which the life is calculated.
    cyclic_curve : {"fitted", "compatible"}, default "fitted"
        Use the card's K' and n', or those that follow from its strain-life constants.
    intervals : bool, optional
        True always computes the confidence intervals, and False skips them. By default they are skipped only for a
        large array whose entries differ in Kt.
    impossible : {"raise", "mark"}, default "raise"
        Whether an impossible load raises an InputError, or is marked in the result and gets a life of 0.
    **parameters : float
        Any other parameter of a notch rule, named like its flag in `strainfit notch --help`, with underscores.

    Returns
    -------
    NotchLives
        `cycles`, `low`, `high`, `impossible` and `warnings` as for `life`. At the root: `stress_amplitude` in MPa,
        `strain_amplitude`, `plastic_strain_amplitude`, `stress_concentration` (Kσ) and `strain_concentration` (Kε).
        For the net section: `nominal_strain` and `yielding`.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> root = strainfit.notch(card, kt=3, nominal_stress=350)
    >>> round(root.stress_amplitude), round(root.cycles)
    (777, 2274)
    >>> round(strainfit.notch(card, 3, 350, rule="modified-neuber", limit_stress=300).cycles)
    2105
    """
    given = {"limit_stress": limit_stress, **parameters}
    # A parameter of another rule is allowed, so that one set of keywords serves every rule.
    for name, value in given.items():
        if name not in rule_parameters():
            raise TypeError(f"notch() got an unexpected keyword argument {name!r}")
        if value is not None:
            rule_parameters()[name].check(value)
    require_choice("the notch rule", rule, tuple(RULES))
    method = _Method(RULES[rule], RULES[rule].arguments(given), net_section, life_from, cyclic_curve)
    require_choice("the net section", net_section, get_args(NetSection))
    require_choice("the strain that gives the life", life_from, get_args(LifeFrom))
    checks = Checks(kt, nominal_stress, impossible=impossible)
    factor = checks.number("stress concentration factor Kt", kt)
    remedy = "Give the ratio of the elastic stress at the notch root to the nominal stress, which is 1 or more."
    checks.out_of_range(factor < 1, "stress concentration factor Kt", factor, remedy)
    if method.rule.only_kt is not None:
        checks.refuse(np.abs(factor - method.rule.only_kt) > _KT_TOLERANCE, *method.rule.kt_refusal("{kt}"), kt=factor)
    nominal = checks.amplitude("nominal stress", nominal_stress)
    curve, law = cyclic_curve_of(card, cyclic_curve), card.strain_life()
    with np.errstate(all="ignore"):
        load = method.load(curve, nominal, factor)
        stress = method.rule.stress(curve, load, **method.arguments)
        plastic, nominal_strain = curve.plastic_strain(stress), load.strain(curve)
        strain = np.where(np.isnan(stress), np.inf, stress / curve.modulus + plastic)
        checks.strain("local strain amplitude", strain, law)
        cycles = method.cycles_at(card, stress)
        checks.first_reversal(cycles < FIRST_REVERSAL, "The local plastic strain")
        _check_net_section(checks, card, method, load)
        _check_rule(checks, card, method, load, strain, cycles)
        # With no load the factors have their elastic value.
        k_stress = np.where(nominal > 0, stress / nominal, factor)
        k_strain = np.where(nominal > 0, strain / nominal_strain, factor)
    checks.life(cycles, card)
    interval = bounds(card, method.cycles, checks.masked(nominal), factor, wanted=intervals)
    return NotchLives(
        **collect_lives(card, checks, cycles, interval),
        stress_amplitude=checks.masked(stress),
        strain_amplitude=checks.masked(strain),
        plastic_strain_amplitude=checks.masked(plastic),
        nominal_strain=checks.masked(nominal_strain),
        stress_concentration=checks.masked(k_stress),
        strain_concentration=checks.masked(k_strain),
        yielding=np.broadcast_to(load.plastic_strain > 0, checks.shape),
    )


def _check_net_section(checks: Checks, card: Card, method: _Method, load: NotchLoad) -> None:
    """Warn where the net section yields, and quote the life under both assumptions for the first such entry."""
    curve = cyclic_curve_of(card, method.cyclic_curve)
    is_plastic = curve.plastic_strain(load.stress) > YIELDING_FRACTION * load.stress / curve.modulus
    # Kt = 1 with an elastic section passes the local stresses of an elastic model, which has no net section.
    is_local_stress = (load.kt == 1) & (method.net_section == "elastic")
    yields = is_plastic & ~is_local_stress & ~checks.impossible
    if yields.any():
        first = np.unravel_index(np.argmax(yields), checks.shape)
        nominal, kt = (np.broadcast_to(values, checks.shape)[first] for values in (load.stress, load.kt))
        fields: dict[str, Any] = {"nominal": nominal} | {
            section: replace(method, net_section=section).cycles(card, nominal, kt) for section in get_args(NetSection)
        }
        checks.warn(
            yields & (load.plastic_strain == 0),
            codes.NET_SECTION_YIELDS,
            "The net section yields at a nominal stress of {nominal} MPa, but was treated as elastic. The life of "
            "{elastic} cycles is therefore too long. Set the net section to `yielding`, which gives {yielding} cycles.",
            **fields,
        )
        checks.warn(
            yields & (load.plastic_strain > 0) & (method.net_section == "auto"),
            codes.NET_SECTION_YIELDS,
            "The net section yields at a nominal stress of {nominal} MPa, so its strain was read from the cyclic "
            "curve. This gives {yielding} cycles. An elastic net section would give {elastic} cycles.",
            "note",
            **fields,
        )
    if card.tensile_strength:
        checks.warn(
            (load.stress > card.tensile_strength) & ~is_local_stress,
            codes.ABOVE_TENSILE_STRENGTH,
            "A nominal stress of {nominal} MPa is above the tensile strength, so the part may break. Check the load.",
            nominal=load.stress,
        )
    checks.warn(
        is_local_stress & is_plastic,
        codes.CONFINED_PLASTICITY,
        "With Kt = 1 and an elastic net section, the stress is treated as the local stress of an elastic model. This "
        "is valid only if elastic material surrounds the plastic zone. For a smooth bar the life is too long.",
    )


def _check_rule(
    checks: Checks, card: Card, method: _Method, load: NotchLoad, strain: FloatArray, cycles: FloatArray
) -> None:
    rule = method.rule
    checks.warn(
        strain > rule.verified_strain,
        codes.BEYOND_VERIFIED_STRAIN,
        f"The local strain is {{percent}} %, but the {rule.title} rule has been verified only up to about "
        f"{100 * rule.verified_strain:g} %. Compare the result with that of another rule.",
        percent=100 * strain,
    )
    if rule.check:
        rule.check(checks.warn, cyclic_curve_of(card, method.cyclic_curve), load, **method.arguments)
    if method.life_from == "plastic":
        law, factor = card.strain_life(), MAX_PLASTIC_LIFE_FACTOR
        checks.warn(
            np.isfinite(cycles) & ((strain > law.strain(cycles / factor)) | (strain < law.strain(cycles * factor))),
            codes.PLASTIC_LIFE_DIFFERS,
            f"The lives from plastic strain and from total strain differ by more than a factor of {factor}, because "
            "the card's cyclic and strain-life curves disagree here. Use the life from total strain.",
        )
