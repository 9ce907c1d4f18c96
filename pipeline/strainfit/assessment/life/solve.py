"""Lives for arrays of strain amplitudes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, MAX_USUAL_STRAIN, Checks, Impossible, require_choice
from strainfit.assessment.constants import (
    cyclic_curve_of,
    cyclic_shear_curve,
    has_cyclic_curve,
    has_torsional_constants,
    poisson_of,
    shear_notices,
    torsional_curve,
)
from strainfit.assessment.intervals import Bounds, bounds
from strainfit.assessment.life.biaxial import biaxial_curve, biaxial_strain_life, mises_factor
from strainfit.assessment.life.mean_stress import TITLES, morrow, smith_watson_topper
from strainfit.assessment.lives import Lives, collect_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve, MeanStressRule

# A mean stress effect in the wrong direction is ignored below this fraction of the strain, which allows for rounding.
MEAN_STRESS_TOLERANCE = 1e-3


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
    """Find the life and the stress amplitude at each strain amplitude.

    The life N solves εa = (σf'/E)(2N)^b + εf'(2N)^c, and the stress amplitude follows from the cyclic stress-strain
    curve. The three loads are broadcast against each other.

    Parameters
    ----------
    card : Card
        The material, from `load_card`.
    strain_amplitude : float or array
        Total strain amplitude in the first principal direction, in mm/mm.
    mean_stress : float or array, default 0
        Local mean stress in MPa, tension positive. Exactly zero gives the strain-life curve itself, under either rule.
    biaxiality : float or array, default 0
        The ratio σ2/σ1 of the principal stresses, from −1 (pure shear) to 1 (equibiaxial).
    mean_stress_rule : {"swt", "morrow"}, default "swt"
        The mean stress correction: Smith-Watson-Topper or Morrow.
    cyclic_curve : {"fitted", "compatible"}, default "fitted"
        Use the card's K' and n', or those that follow from its strain-life constants.
    intervals : bool, optional
        True always computes the confidence intervals, and False skips them. By default they are skipped only for a
        large array whose entries differ in more than their amplitude.
    impossible : {"raise", "mark"}, default "raise"
        Whether an impossible load raises an InputError, or is marked in the result and gets a life of 0.

    Returns
    -------
    SmoothLives
        `cycles`, `strain_amplitude`, `stress_amplitude` in MPa and `impossible`, in the shape of the loads. `low` and
        `high` are the 95 % confidence interval of the median life, or None. Read `warnings`, which are not printed.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> lives = strainfit.life(card, [0.005, 0.01])
    >>> lives.cycles.round().tolist(), lives.stress_amplitude.round().tolist()
    ([5500.0, 990.0], [710.0, 845.0])
    >>> round(strainfit.life(card, 0.005, mean_stress=150, mean_stress_rule="morrow").cycles)
    4593
    """
    require_choice("the mean stress rule", mean_stress_rule, tuple(TITLES))
    checks = Checks(strain_amplitude, mean_stress, biaxiality, impossible=impossible)
    strain = checks.amplitude("strain amplitude", strain_amplitude)
    mean = checks.number("mean stress", mean_stress)
    ratio = checks.number("biaxiality", biaxiality)
    remedy = "Give σ2/σ1 from −1 to 1, where σ1 is the principal stress of the larger magnitude."
    checks.out_of_range(np.abs(ratio) > 1, "biaxiality", ratio, remedy)

    def cycles_of(card: Card, strain: FloatArray, mean: FloatArray, ratio: FloatArray) -> FloatArray:
        law = law_at(card, ratio)
        if not np.any(mean):
            return law.cycles(strain)
        if mean_stress_rule == "morrow":
            corrected = morrow(law, strain, mean)
        else:
            corrected = smith_watson_topper(law, strain, curve_at(card, ratio, cyclic_curve).stress(strain), mean)
        return corrected if np.all(mean) else np.where(mean == 0, law.cycles(strain), corrected)

    with np.errstate(all="ignore"):
        law = law_at(card, ratio)
        checks.strain("strain amplitude", strain, law)
        cycles = cycles_of(card, strain, mean, ratio)
        stress = curve_at(card, ratio, cyclic_curve).stress(strain) if has_cyclic_curve(card, cyclic_curve) else None
        if np.any(mean):
            _check_mean_stress(checks, law, strain, mean, ratio, cycles)
            if stress is not None:
                _check_peak_stress(checks, card, cyclic_curve_of(card, cyclic_curve), stress, mean, ratio)
    checks.warn(
        (ratio < 0) & has_torsional_constants(card),
        codes.TORSIONAL_CONSTANTS_NOT_USED,
        "The card's torsional constants were not used, because biaxial curves follow from the axial constants by von "
        "Mises. For pure shear, give a shear strain amplitude to get the life on the card's torsional curve.",
    )
    checks.life(cycles, card)
    interval = bounds(card, cycles_of, checks.masked(strain), mean, ratio, wanted=intervals)
    return _smooth_lives(card, checks, cycles, interval, strain, stress)


def shear_life(
    card: Card,
    shear_strain_amplitude: ArrayLike,
    *,
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
) -> SmoothLives:
    """Find the life and the shear stress amplitude at each shear strain amplitude, in pure shear.

    The life N solves γa = (τf'/G)(2N)^b0 + γf'(2N)^c0. If the card has no torsional constants, they are estimated from
    the axial ones by von Mises.

    Parameters
    ----------
    card : Card
        The material, from `load_card`. It needs `poisson` or `shear_modulus`.
    shear_strain_amplitude : float or array
        Amplitude of the engineering shear strain γ, in mm/mm.
    cyclic_curve : {"fitted", "compatible"}, default "fitted"
        Use the card's K' and n', or those that follow from its strain-life constants.
    intervals : bool, optional
        False skips the confidence intervals. True computes each one exactly, where by default those of a large array
        are interpolated.
    impossible : {"raise", "mark"}, default "raise"
        Whether an impossible load raises an InputError, or is marked in the result and gets a life of 0.

    Returns
    -------
    SmoothLives
        As for `life`. `strain_amplitude` is the shear strain, and `stress_amplitude` is the shear stress in MPa.

    Examples
    --------
    >>> import strainfit
    >>> lives = strainfit.shear_life(strainfit.load_card("docs/examples/aisi4340.yaml"), 0.01)
    >>> round(lives.cycles), round(lives.stress_amplitude), [warning.code for warning in lives.warnings]
    (2969, 437, ['torsion_estimated'])
    """
    checks = Checks(shear_strain_amplitude, impossible=impossible)
    strain = checks.amplitude("shear strain amplitude", shear_strain_amplitude)
    law = torsional_curve(card)
    checks.strain("shear strain amplitude", strain, law)
    cycles = law.cycles(strain)
    checks.life(cycles, card)
    checks.notices += shear_notices(card)
    strain = checks.masked(strain)
    stress = cyclic_shear_curve(card, cyclic_curve).stress(strain) if has_cyclic_curve(card, cyclic_curve) else None
    interval = bounds(card, lambda card, strain: torsional_curve(card).cycles(strain), strain, wanted=intervals)
    return _smooth_lives(card, checks, cycles, interval, strain, stress)


def _smooth_lives(
    card: Card, checks: Checks, cycles: FloatArray, interval: Bounds, strain: FloatArray, stress: FloatArray | None
) -> SmoothLives:
    if stress is None:
        message = "The stress amplitude needs `K` and `n`. Add them to the card, or use the compatible cyclic curve."
        checks.notices.append(codes.NO_CYCLIC_CURVE.notice(message))
    return SmoothLives(
        **collect_lives(card, checks, cycles, interval),
        strain_amplitude=checks.masked(strain),
        stress_amplitude=None if stress is None else checks.masked(stress),
    )


def _check_mean_stress(
    checks: Checks, law: StrainLife, strain: FloatArray, mean: FloatArray, ratio: FloatArray, cycles: FloatArray
) -> None:
    checks.refuse(
        np.abs(mean) >= law.sigma_f,
        "A mean stress of {mean} MPa reaches the fatigue strength coefficient of {strength} MPa in magnitude. "
        "The material would fail without any cycling.",
        "Give the local mean stress, after yielding, in MPa.",
        mean=mean,
        strength=law.sigma_f,
    )
    load = "With a mean stress of {mean} MPa, a strain amplitude of {strain}"
    checks.first_reversal(cycles < FIRST_REVERSAL, load, mean=mean, strain=strain)
    checks.warn(
        np.isinf(cycles) & (strain > 0),
        codes.NO_DAMAGE,
        "The stress never becomes tensile, so the Smith-Watson-Topper rule gives no finite life. "
        "This does not prove that the part is safe. Use Morrow's rule to get a life.",
    )
    equivalent = law.strain(cycles)  # the amplitude that gives this life with no mean stress
    checks.warn(
        (mean > 0) & (equivalent < strain * (1 - MEAN_STRESS_TOLERANCE)) & np.isfinite(cycles),
        codes.MEAN_STRESS_LENGTHENS_LIFE,
        "The tensile mean stress increases the predicted life, because the card's cyclic curve gives a lower stress "
        "than the Basquin equation here. Use Morrow's rule or the compatible cyclic curve.",
    )
    checks.warn(
        (mean < 0) & (equivalent > strain * (1 + MEAN_STRESS_TOLERANCE)),
        codes.MEAN_STRESS_SHORTENS_LIFE,
        "The compressive mean stress reduces the predicted life, because the card's cyclic curve gives a higher stress "
        "than the Basquin equation here. To avoid this, use Morrow's rule or the compatible cyclic curve.",
    )
    checks.warn(
        (mean != 0) & (ratio != 0),
        codes.BIAXIAL_MEAN_STRESS,
        "The mean stress rules are uniaxial. The mean stress was assumed to have the same biaxiality as the amplitude. "
        "The published method does not cover this case, so treat the life as an estimate.",
    )


def _check_peak_stress(
    checks: Checks, card: Card, curve: RambergOsgood, stress: FloatArray, mean: FloatArray, ratio: FloatArray
) -> None:
    """If the card has no tensile strength, the cyclic curve's stress at the largest usual strain replaces it."""
    strength = card.tensile_strength or curve.stress(MAX_USUAL_STRAIN)
    limit = "the tensile strength" if card.tensile_strength else f"the cyclic curve at a strain of {MAX_USUAL_STRAIN}"
    peak = (stress + np.abs(mean)) * mises_factor(ratio)
    checks.warn(
        (mean != 0) & (peak > strength),
        codes.ABOVE_TENSILE_STRENGTH,
        f"The von Mises stress reaches {{peak}} MPa, which is above {limit}. The mean stress will relax, or the part "
        "will break. Give the mean stress that remains after yielding.",
        peak=peak,
    )
