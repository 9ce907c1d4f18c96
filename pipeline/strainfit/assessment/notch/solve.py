"""Local stress, strain and life for arrays of notch loads."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, Checks, Impossible, require_choice
from strainfit.assessment.constants import cyclic_curve_of
from strainfit.assessment.intervals import bounds
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.assessment.mean_stress import Correction, MeanLoad, check_mean_stress, check_swt
from strainfit.assessment.notch.root import NotchRoot
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import InputError
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve, LifeFrom, NetSection, NotchRuleName

# Compatible curves give equal lives from plastic and from total strain. A larger factor shows that they disagree.
MAX_PLASTIC_LIFE_FACTOR = 1.5


@dataclass(frozen=True)
class NotchLives(Lives):
    """Amplitudes at the notch root, and Kσ and Kε. `yielding` is true where the net section was treated as yielding."""

    stress_amplitude: FloatArray
    mean_stress: FloatArray
    strain_amplitude: FloatArray
    plastic_strain_amplitude: FloatArray
    nominal_strain: FloatArray
    stress_concentration: FloatArray
    strain_concentration: FloatArray
    yielding: BoolArray


@dataclass(frozen=True)
class _Method:
    root: NotchRoot
    correction: Correction
    life_from: LifeFrom

    def stresses(
        self, card: Card, nominal: FloatArray, kt: FloatArray, fixed: FloatArray, per_amplitude: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """The local amplitude and mean. The first loading follows the cyclic curve to the larger nominal extreme."""
        curve, mean = cyclic_curve_of(card, self.root.cyclic_curve), MeanLoad(fixed, per_amplitude).at(nominal)
        peak = nominal + np.abs(mean)
        amplitude = self.root.stress(curve, nominal, kt, peak)
        if not np.any(mean):
            return amplitude, floats(0.0)
        return amplitude, np.sign(mean) * (self.root.stress(curve, peak, kt, peak) - amplitude)

    def cycles_at(self, card: Card, stress: FloatArray, mean: FloatArray) -> FloatArray:
        curve = cyclic_curve_of(card, self.root.cyclic_curve)
        if self.life_from == "total":
            return self.correction.cycles(card, self.correction.law(card), curve.strain(stress), stress, mean)
        law = self.correction.constants(card)
        return (curve.plastic_strain(stress) / law.epsilon_f) ** (1 / law.c) / 2

    def cycles(self, card: Card, *loads: FloatArray) -> FloatArray:
        return self.cycles_at(card, *self.stresses(card, *loads))


def notch(
    card: Card,
    kt: ArrayLike,
    nominal_stress: ArrayLike,
    *,
    nominal_mean_stress: ArrayLike = 0.0,
    stress_ratio: ArrayLike | None = None,
    mean_stress_rule: MeanStressRule | None = None,
    rule: NotchRuleName = "neuber",
    limit_stress: float | None = None,
    net_section: NetSection = "auto",
    life_from: LifeFrom = "total",
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
    **parameters: float | None,
) -> NotchLives:
    """Find the stress, strain and life at a notch root under a nominal stress of constant amplitude.

    The loads are broadcast against each other. To correct the stresses of an elastic finite-element model for
    plasticity, pass them as `nominal_stress` with `kt=1` and `net_section="elastic"`.

    Parameters
    ----------
    card : Card
        The material, from `load_card`.
    kt : float or array
        Elastic stress concentration factor, 1 or more.
    nominal_stress : float or array
        Nominal stress amplitude of the net section, in MPa.
    nominal_mean_stress : float or array, default 0
        Nominal mean stress of the net section, in MPa. Yielding at the root makes the local mean stress smaller.
    stress_ratio : float or array, optional
        The ratio R of the smallest to the largest nominal stress, instead of `nominal_mean_stress`.
    mean_stress_rule : {"swt", "morrow", "walker", "none"}, optional
        The mean stress correction, as for `life`.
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
        `cycles`, `low`, `high`, `impossible` and `warnings` as for `life`. At the root: `stress_amplitude` and
        `mean_stress` in MPa, `strain_amplitude`, `plastic_strain_amplitude`, `stress_concentration` (Kσ) and
        `strain_concentration` (Kε). For the net section: `nominal_strain` and `yielding`.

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
    correction = Correction.choose(card, mean_stress_rule)
    require_choice("the strain that gives the life", life_from, get_args(LifeFrom))
    root = NotchRoot.checked(rule, net_section, cyclic_curve, {"limit_stress": limit_stress, **parameters})
    method = _Method(root, correction, life_from)
    ratio = 0 if stress_ratio is None else stress_ratio
    checks = Checks(kt, nominal_stress, nominal_mean_stress, ratio, impossible=impossible)
    factor = root.checked_kt(checks, kt)
    nominal = checks.amplitude("nominal stress", nominal_stress)
    curve, law = cyclic_curve_of(card, cyclic_curve), correction.law(card)
    with np.errstate(all="ignore"):
        nominal_mean = MeanLoad.checked(checks, "nominal mean stress", nominal_mean_stress, stress_ratio)
        loads = (nominal, factor, nominal_mean.fixed, nominal_mean.per_amplitude)
        if life_from == "plastic" and correction.applies(bool(nominal_mean)) and correction.rule != "none":
            cause = "The mean stress rules need the total strain, but the life is to come from the plastic strain."
            raise InputError(cause, "Calculate the life from the total strain.")
        peak = nominal + np.abs(nominal_mean.at(nominal))
        load = root.load(curve, nominal, factor, peak)
        stress, mean = method.stresses(card, *loads)
        plastic, nominal_strain = curve.plastic_strain(stress), load.strain(curve)
        strain = np.where(np.isnan(stress), np.inf, stress / curve.modulus + plastic)
        checks.strain("local strain amplitude", strain, law)
        cycles = method.cycles_at(card, stress, mean)
        if nominal_mean:
            checks.strain("local peak strain", np.nan_to_num(curve.strain(stress + np.abs(mean)), nan=np.inf), law)
            check_mean_stress(checks, correction.strength(card), mean, np.isinf(cycles) & (strain > 0))
        checks.first_reversal(cycles < FIRST_REVERSAL, f"The local {life_from} strain")
        if correction.rule == "swt" and correction.applies(mean):
            check_swt(checks, card, law, strain, mean, cycles)

        def lives_if(section: NetSection, first: tuple[int, ...]) -> float:
            other = replace(method, root=replace(root, net_section=section))
            return float(other.cycles(card, *(np.broadcast_to(values, checks.shape)[first] for values in loads)))

        root.check(checks, card, load, peak, strain, lives_if, "cycles")
        if life_from == "plastic":
            _check_plastic_life(checks, correction.constants(card), strain, cycles)
        # With no load the factors have their elastic value.
        k_stress = np.where(nominal > 0, stress / nominal, factor)
        k_strain = np.where(nominal > 0, strain / nominal_strain, factor)
    checks.life(cycles, card)
    draws = correction.draws(card, bool(nominal_mean))
    fitted = correction.curve(card) if life_from == "total" else None
    interval = bounds(
        card, method.cycles, checks.masked(nominal), *loads[1:], wanted=intervals, more_draws=draws, curve=fitted
    )
    return NotchLives(
        **collect_lives(card, checks, cycles, interval, correction),
        stress_amplitude=checks.masked(stress),
        mean_stress=checks.masked(mean),
        strain_amplitude=checks.masked(strain),
        plastic_strain_amplitude=checks.masked(plastic),
        nominal_strain=checks.masked(nominal_strain),
        stress_concentration=checks.masked(k_stress),
        strain_concentration=checks.masked(k_strain),
        yielding=np.broadcast_to(load.plastic_strain > 0, checks.shape),
    )


def _check_plastic_life(checks: Checks, law: StrainLife, strain: FloatArray, cycles: FloatArray) -> None:
    factor = MAX_PLASTIC_LIFE_FACTOR
    checks.warn(
        np.isfinite(cycles) & ((strain > law.strain(cycles / factor)) | (strain < law.strain(cycles * factor))),
        codes.PLASTIC_LIFE_DIFFERS,
        f"The lives from plastic strain and from total strain differ by more than a factor of {factor}, because "
        "the card's cyclic and strain-life curves disagree here. Use the life from total strain.",
    )
