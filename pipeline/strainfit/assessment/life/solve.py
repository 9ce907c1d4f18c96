"""Lives for arrays of strain amplitudes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, Checks, Impossible, require_choice
from strainfit.assessment.constants import (
    cyclic_curve_of,
    has_cyclic_curve,
    has_torsional_constants,
    poisson_of,
    shear_modulus_of,
    shear_notices,
    torsional_curve,
)
from strainfit.assessment.intervals import bounds
from strainfit.assessment.life.biaxial import biaxial_curve, biaxial_strain_life, mises_factor, shear_curve
from strainfit.assessment.life.mean_stress import RULES
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.models import Notice
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve, MeanStressRule

_LARGEST_USUAL_STRAIN = 0.1
_NO_CURVE = Notice(
    code="no_cyclic_curve",
    message="The card lacks `K` or `n`, so there is no stress amplitude. Add them, or choose the compatible curve.",
    severity="note",
)


@dataclass(frozen=True)
class SmoothLives(Lives):
    """`stress_amplitude` is read from the cyclic curve, and is None for a card without one."""

    strain_amplitude: FloatArray
    stress_amplitude: FloatArray | None


def law_at(card: Card, biaxiality: ArrayLike) -> StrainLife:
    law = card.strain_life()
    return biaxial_strain_life(law, biaxiality, poisson_of(card)) if np.any(biaxiality) else law


def curve_at(card: Card, biaxiality: ArrayLike, choice: CyclicCurve = "fitted") -> RambergOsgood:
    curve = cyclic_curve_of(card, choice)
    return biaxial_curve(curve, biaxiality, poisson_of(card)) if np.any(biaxiality) else curve


def life(
    card: Card,
    strain_amplitude: ArrayLike,
    *,
    mean_stress: ArrayLike = 0.0,
    biaxiality: ArrayLike = 0.0,
    mean_stress_rule: MeanStressRule = "swt",
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
) -> SmoothLives:
    """The life and the stress amplitude at each strain amplitude, in the first principal direction.

    The loads broadcast. A mean stress of exactly zero gives the strain-life curve itself, under either rule.
    """
    require_choice("the mean stress rule", mean_stress_rule, tuple(RULES))
    rule = RULES[mean_stress_rule]
    checks = Checks(strain_amplitude, mean_stress, biaxiality, impossible=impossible)
    strain = checks.amplitude("strain amplitude", strain_amplitude)
    mean = checks.number("mean stress", mean_stress)
    ratio = checks.number("biaxiality", biaxiality)
    checks.refuse(
        np.abs(ratio) > 1,
        "A biaxiality of {ratio} is outside −1 to 1.",
        "It is σ2/σ1, where σ1 is the principal stress of the larger magnitude.",
        ratio=ratio,
    )

    def stress_of(card: Card, strain: FloatArray, ratio: FloatArray) -> FloatArray:
        return curve_at(card, ratio, cyclic_curve).stress(strain)

    def cycles_of(card: Card, strain: FloatArray, mean: FloatArray, ratio: FloatArray) -> FloatArray:
        law = law_at(card, ratio)
        if not np.any(mean):
            return law.cycles(strain)
        stress = stress_of(card, strain, ratio) if rule.needs_stress else floats(np.nan)
        corrected = rule.cycles(law, strain, stress, mean)
        return corrected if np.all(mean) else np.where(mean == 0, law.cycles(strain), corrected)

    with np.errstate(all="ignore"):
        law = law_at(card, ratio)
        refuse_beyond_first_reversal(checks, law, strain, "strain amplitude")
        cycles = cycles_of(card, strain, mean, ratio)
        stress = stress_of(card, strain, ratio) if has_cyclic_curve(card, cyclic_curve) else None
        if np.any(mean):
            _check_mean_stress(checks, law, strain, mean, ratio, cycles)
            if stress is not None:
                _check_peak_stress(checks, card, cyclic_curve_of(card, cyclic_curve), stress, mean, ratio)
    checks.warn(
        (ratio < 0) & has_torsional_constants(card),
        "torsional_constants_not_used",
        "The biaxial curves follow from the axial constants by von Mises, and the card's torsional ones play no part. "
        "For pure shear, a shear strain amplitude gives the life on the card's own torsional curve.",
        "note",
    )
    checks.life(cycles, card)
    if stress is None:
        checks.notices.append(_NO_CURVE)
    spread = bounds(card, cycles_of, checks.masked(strain), mean, ratio, wanted=intervals)
    return SmoothLives(
        **collect_lives(card, checks, cycles, spread),
        strain_amplitude=checks.masked(strain),
        stress_amplitude=None if stress is None else checks.masked(stress),
    )


def shear_life(
    card: Card,
    shear_strain_amplitude: ArrayLike,
    *,
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
) -> SmoothLives:
    """Like `life`, in pure shear: the amplitudes are the engineering shear strain and the shear stress."""
    checks = Checks(shear_strain_amplitude, impossible=impossible)
    strain = checks.amplitude("shear strain amplitude", shear_strain_amplitude)
    law = torsional_curve(card)
    refuse_beyond_first_reversal(checks, law, strain, "shear strain amplitude")
    cycles = law.cycles(strain)
    checks.life(cycles, card)
    checks.notices += shear_notices(card)
    stress = None
    if has_cyclic_curve(card, cyclic_curve):
        stress = checks.masked(shear_curve(cyclic_curve_of(card, cyclic_curve), shear_modulus_of(card)).stress(strain))
    else:
        checks.notices.append(_NO_CURVE)
    strain = checks.masked(strain)
    spread = bounds(card, lambda card, strain: torsional_curve(card).cycles(strain), strain, wanted=intervals)
    return SmoothLives(**collect_lives(card, checks, cycles, spread), strain_amplitude=strain, stress_amplitude=stress)


def refuse_beyond_first_reversal(checks: Checks, law: StrainLife, strain: FloatArray, name: str) -> None:
    largest = law.sigma_f / law.modulus + law.epsilon_f
    checks.refuse(
        strain > largest,
        f"A {name} of {{strain}} is beyond the first reversal: this material breaks at {{largest}}.",
        "Check the load and its unit: stress is in MPa and strain in mm/mm, so 1 % is 0.01.",
        strain=strain,
        largest=largest,
    )
    warn_of_large_strain(checks, strain, name)


def warn_of_large_strain(checks: Checks, strain: FloatArray, name: str) -> None:
    checks.warn(
        strain > _LARGEST_USUAL_STRAIN,
        "large_strain",
        f"A {name} of {{strain}} is {{percent}} %, far above any usual fatigue test. Strain is in mm/mm here.",
        strain=strain,
        percent=100 * strain,
    )


def _check_mean_stress(
    checks: Checks, law: StrainLife, strain: FloatArray, mean: FloatArray, ratio: FloatArray, cycles: FloatArray
) -> None:
    checks.refuse(
        np.abs(mean) >= law.sigma_f,
        "A mean stress of {mean} MPa is beyond the fatigue strength coefficient of {strength} MPa, "
        "at which the material fails with no cycling.",
        "Give the local mean stress, after yielding, in MPa.",
        mean=mean,
        strength=law.sigma_f,
    )
    checks.refuse(
        cycles < FIRST_REVERSAL,
        "With a mean stress of {mean} MPa, a strain amplitude of {strain} is beyond the first reversal.",
        "Lower the load.",
        mean=mean,
        strain=strain,
    )
    checks.warn(
        np.isinf(cycles) & (strain > 0),
        "no_damage",
        "The stress never becomes tensile, so the Smith-Watson-Topper rule gives no life. "
        "That is no proof of safety: Morrow's rule gives one.",
    )
    equivalent = law.strain(cycles)  # the amplitude that gives this life with no mean stress
    checks.warn(
        (mean > 0) & (equivalent < strain * (1 - 1e-3)) & np.isfinite(cycles),
        "mean_stress_lengthens_life",
        "The life under a tensile mean stress comes out longer than the life without one, because the card's cyclic "
        "curve lies below Basquin's stress here. Use Morrow's rule, or the compatible cyclic curve.",
    )
    checks.warn(
        (mean < 0) & (equivalent > strain * (1 + 1e-3)),
        "mean_stress_shortens_life",
        "The life under a compressive mean stress comes out shorter than the life without one, because the card's "
        "cyclic curve lies above Basquin's stress here. Morrow's rule and the compatible cyclic curve do not do this.",
        "note",
    )
    checks.warn(
        (mean != 0) & (ratio != 0),
        "biaxial_mean_stress",
        "The mean stress rules are uniaxial. The mean stress was taken to have the same biaxiality as the amplitude, "
        "which no test behind this method covers.",
    )


def _check_peak_stress(
    checks: Checks, card: Card, curve: RambergOsgood, stress: FloatArray, mean: FloatArray, ratio: FloatArray
) -> None:
    """A card without a tensile strength has the far end of its cyclic curve to go by."""
    strength = card.tensile_strength or curve.stress(_LARGEST_USUAL_STRAIN)
    limit = (
        "the tensile strength"
        if card.tensile_strength
        else f"the cyclic curve at {100 * _LARGEST_USUAL_STRAIN:g} % strain"
    )
    peak = (stress + np.abs(mean)) * mises_factor(ratio)
    checks.warn(
        (mean != 0) & (peak > strength),
        "above_tensile_strength",
        f"The von Mises stress reaches {{peak}} MPa, above {limit}: the mean relaxes, or the part breaks.",
        peak=peak,
    )
