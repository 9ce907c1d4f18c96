"""Lives for arrays of strain or stress amplitudes, and amplitudes for arrays of lives."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import FIRST_REVERSAL, MAX_USUAL_STRAIN, Checks, Impossible
from strainfit.assessment.constants import (
    cyclic_curve_of,
    cyclic_shear_curve,
    has_cyclic_curve,
    has_strain_life,
    has_torsional_constants,
    on_shear_life_curve,
    prefers_stress_life,
    shear_life_curve,
    shear_notices,
    torsional_curve,
)
from strainfit.assessment.intervals import Bounds, Model, bounds
from strainfit.assessment.life.biaxial import mises_factor
from strainfit.assessment.life.method import SmoothMethod, law_at
from strainfit.assessment.lives import MAX_FINITE_LIFE, Lives, collect_lives
from strainfit.assessment.mean_stress import DEFAULT_RULE, Correction, MeanLoad, check_mean_stress, check_swt
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import InputError
from strainfit.laws.mean_stress import MeanStressRule
from strainfit.model.settings.assessment import CyclicCurve

# An error of 7 % in stress changes a life by about this factor. A larger factor shows that the card's curves disagree.
MAX_STRESS_LIFE_FACTOR = 2.0


@dataclass(frozen=True)
class SmoothLives(Lives):
    """An amplitude that was not given is read from the cyclic curve, and is None for a card without one.

    For a given life, `amplitude_low` and `amplitude_high` are the 95 % confidence interval of the strain amplitude, or
    of the stress amplitude if there is no strain.
    """

    strain_amplitude: FloatArray | None
    stress_amplitude: FloatArray | None
    mean_stress: FloatArray | None = None
    amplitude_low: FloatArray | None = None
    amplitude_high: FloatArray | None = None


def life(
    card: Card,
    strain_amplitude: ArrayLike | None = None,
    *,
    stress_amplitude: ArrayLike | None = None,
    cycles: ArrayLike | None = None,
    mean_stress: ArrayLike = 0.0,
    stress_ratio: ArrayLike | None = None,
    biaxiality: ArrayLike = 0.0,
    mean_stress_rule: MeanStressRule | None = DEFAULT_RULE,
    cyclic_curve: CyclicCurve = "fitted",
    intervals: bool | None = None,
    impossible: Impossible = "raise",
) -> SmoothLives:
    """Find the life at each strain or stress amplitude, or the amplitude for each life.

    At a strain amplitude, the life N solves εa = (σf'/E)(2N)^b + εf'(2N)^c. At a stress amplitude, it solves
    σa = σf'(2N)^b. If the card has a fitted life curve against that amplitude, the life and its interval come from it.
    The other amplitude follows from the cyclic stress-strain curve. Give one of `strain_amplitude`, `stress_amplitude`
    and `cycles`. The loads are broadcast against each other.

    Parameters
    ----------
    card : Card
        The material, from `load_card`.
    strain_amplitude : float or array, optional
        Total strain amplitude in the first principal direction, in mm/mm.
    stress_amplitude : float or array, optional
        Stress amplitude in the first principal direction, in MPa.
    cycles : float or array, optional
        The life for which the amplitude is wanted.
    mean_stress : float or array, default 0
        Local mean stress in MPa, tension positive.
    stress_ratio : float or array, optional
        The ratio R = σmin/σmax, instead of `mean_stress`.
    biaxiality : float or array, default 0
        The ratio σ2/σ1 of the principal stresses, from −1 (pure shear) to 1 (equibiaxial).
    mean_stress_rule : {"swt", "morrow", "walker", "none"}, optional
        The mean stress correction. A rule that you name is applied even at zero mean stress. By default, a mean stress
        is corrected by Smith-Watson-Topper, or by Walker if the card has `walker_gamma` or `stress_ratio`.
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
        `cycles`, `strain_amplitude`, `stress_amplitude` and `mean_stress` in MPa, and `impossible`, in the shape of the
        loads. `low` and `high` are the 95 % confidence interval of the median life, or None. For a given life, the
        interval is `amplitude_low` to `amplitude_high`. Read `warnings`, which are not printed.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> lives = strainfit.life(card, [0.005, 0.01])
    >>> lives.cycles.round().tolist(), lives.stress_amplitude.round().tolist()
    ([5500.0, 990.0], [710.0, 845.0])
    >>> round(strainfit.life(card, 0.005, mean_stress=150, mean_stress_rule="morrow").cycles)
    4593
    >>> print(f"{strainfit.life(card, cycles=990).strain_amplitude:.4f}")
    0.0100
    """
    given = [load for load in (strain_amplitude, stress_amplitude, cycles) if load is not None]
    if len(given) != 1:
        remedy = "Give one of `strain_amplitude`, `stress_amplitude` and `cycles`."
        raise InputError("More than one load is given." if given else "No load is given.", remedy)
    checks = Checks(*given, mean_stress, 0 if stress_ratio is None else stress_ratio, biaxiality, impossible=impossible)
    mean = MeanLoad.checked(checks, "mean stress", mean_stress, stress_ratio)
    ratio = checks.number("biaxiality", biaxiality)
    remedy = "Give σ2/σ1 from −1 to 1, where σ1 is the principal stress of the larger magnitude."
    checks.out_of_range(np.abs(ratio) > 1, "biaxiality", ratio, remedy)
    checks.warn(
        (ratio < 0) & has_torsional_constants(card),
        codes.TORSIONAL_CONSTANTS_NOT_USED,
        "The card's torsional constants were not used, because biaxial curves follow from the axial constants by von "
        "Mises. For pure shear, give a shear strain amplitude to get the life on the card's torsional curve.",
    )
    from_stress = stress_amplitude is not None or (cycles is not None and prefers_stress_life(card, bool(mean)))
    method = SmoothMethod(Correction.choose(card, mean_stress_rule, from_stress), cyclic_curve)
    problem = _Problem(card, method, checks, mean, ratio, intervals)
    with np.errstate(all="ignore"):
        if strain_amplitude is not None:
            return problem.at_strain(checks.amplitude("strain amplitude", strain_amplitude))
        if stress_amplitude is not None:
            return problem.at_stress(checks.amplitude("stress amplitude", stress_amplitude))
        target = checks.number("life", given[0])
        remedy = f"Give a life from {FIRST_REVERSAL} to {MAX_FINITE_LIFE:g} cycles."
        checks.out_of_range((target < FIRST_REVERSAL) | (target > MAX_FINITE_LIFE), "life", target, remedy)
        return problem.at_life(checks.masked(target))


@dataclass(frozen=True)
class _Problem:
    """Everything in a call of `life` but the amplitude or the life."""

    card: Card
    method: SmoothMethod
    checks: Checks
    mean: MeanLoad
    biaxiality: FloatArray
    intervals: bool | None

    @property
    def others(self) -> tuple[FloatArray, ...]:
        return self.mean.fixed, self.mean.per_amplitude, self.biaxiality

    def at_strain(self, strain: FloatArray) -> SmoothLives:
        card, checks, correction = self.card, self.checks, self.method.correction
        law = self.method.law(card, self.biaxiality)
        checks.strain("strain amplitude", strain, law)
        cycles = self.method.cycles_at_strain(card, strain, *self.others)
        curve = self.method.curve(card, self.biaxiality)
        stress = curve.stress(strain) if curve else None
        mean = self.mean.at(0.0 if stress is None else stress)
        if correction.applies(mean):
            self._check_mean_stress(stress, mean, np.isinf(cycles) & (strain > 0))
            load = "With a mean stress of {mean} MPa, a strain amplitude of {strain}"
            checks.first_reversal(cycles < FIRST_REVERSAL, load, mean=mean, strain=strain)
            if correction.rule == "swt":
                check_swt(checks, card, law, strain, mean, cycles)
        checks.first_reversal(cycles < FIRST_REVERSAL, "A strain amplitude of {strain}", strain=strain)
        return self._lives(cycles, self._bounds(self.method.cycles_at_strain, strain), strain, stress, mean)

    def at_stress(self, stress: FloatArray) -> SmoothLives:
        card, checks, mean = self.card, self.checks, self.mean.at(stress)
        cycles = self.method.cycles_at_stress(card, stress, *self.others)
        self._check_mean_stress(stress, mean, np.isinf(cycles) & (stress > 0), is_given=True)
        checks.first_reversal(cycles < FIRST_REVERSAL, "A stress amplitude of {stress} MPa", stress=stress)
        curve = self.method.curve(card, self.biaxiality) if card.modulus else None
        strain = curve.strain(stress) if curve else None
        if strain is not None and has_strain_life(card):
            factor = law_at(card, self.biaxiality, self.method.correction).cycles(strain)
            factor = factor / self.method.cycles_at_stress(card, stress, floats(0.0), floats(0.0), self.biaxiality)
            checks.warn(
                np.maximum(factor, 1 / factor) > MAX_STRESS_LIFE_FACTOR,
                codes.STRESS_LIFE_DIFFERS,
                "The life follows from Basquin's equation. The strain that the cyclic curve gives at this stress has "
                "{factor} times this life, because the card's curves disagree here. If the strain of the part is "
                "imposed, give the strain amplitude.",
                factor=factor,
            )
        return self._lives(cycles, self._bounds(self.method.cycles_at_stress, stress), strain, stress, mean)

    def at_life(self, cycles: FloatArray) -> SmoothLives:
        is_stress_life = self.method.correction.basis == "stress"
        model = self.method.stress_at_life if is_stress_life else self.method.strain_at_life
        amplitude = model(self.card, cycles, *self.others)
        cause = f"{'At this mean stress, no' if self.mean else 'No'} amplitude gives a life of {{life}} cycles."
        self.checks.refuse(np.isnan(amplitude), cause, "Lower the mean stress, or ask for a shorter life.", life=cycles)
        forward = replace(self, intervals=False)
        lives = (forward.at_stress if is_stress_life else forward.at_strain)(amplitude)
        interval = self._bounds(model, cycles)
        low, high = (None if end is None else self.checks.masked(end) for end in (interval.low, interval.high))
        warnings = lives.warnings + interval.notices
        return replace(
            lives, cycles=self.checks.masked(cycles, 0.0), warnings=warnings, amplitude_low=low, amplitude_high=high
        )

    def _bounds(self, model: Model, load: FloatArray) -> Bounds:
        card, correction, has_mean = self.card, self.method.correction, bool(self.mean)
        is_biaxial_strain = correction.basis == "strain" and bool(np.any(self.biaxiality))
        return bounds(
            card,
            model,
            self.checks.masked(load),
            *self.others,
            wanted=self.intervals,
            more_draws=correction.draws(card, has_mean),
            curve=correction.curve(card),
            uses_constants=correction.uses_constants(card, has_mean) or is_biaxial_strain,
        )

    def _lives(
        self,
        cycles: FloatArray,
        interval: Bounds,
        strain: FloatArray | None,
        stress: FloatArray | None,
        mean: FloatArray,
    ) -> SmoothLives:
        self.checks.life(cycles, self.card)
        lives = _smooth_lives(self.card, self.checks, cycles, interval, strain, stress, self.method.correction)
        return replace(lives, mean_stress=self.checks.masked(mean))

    def _check_mean_stress(
        self, stress: FloatArray | None, mean: FloatArray, is_harmless: ArrayLike, is_given: bool = False
    ) -> None:
        """`is_given` says that the stress amplitude is the user's, so that it is checked even without a mean stress."""
        card, checks = self.card, self.checks
        check_mean_stress(
            checks, self.method.correction.strength(card) / mises_factor(self.biaxiality), mean, is_harmless
        )
        checks.warn(
            (mean != 0) & (self.biaxiality != 0),
            codes.BIAXIAL_MEAN_STRESS,
            "The mean stress rules are uniaxial. The mean stress was assumed to have the same biaxiality as the "
            "amplitude. The published method does not cover this case, so treat the life as an estimate.",
        )
        strength, limit = card.tensile_strength, "the tensile strength"
        if strength is None and card.modulus and has_cyclic_curve(card, self.method.cyclic_curve):
            strength = float(cyclic_curve_of(card, self.method.cyclic_curve).stress(MAX_USUAL_STRAIN))
            limit = f"the cyclic curve at a strain of {MAX_USUAL_STRAIN}"
        if stress is not None and strength is not None:
            peak = (stress + np.abs(mean)) * mises_factor(self.biaxiality)
            checks.warn(
                ((mean != 0) | is_given) & (peak > strength),
                codes.ABOVE_TENSILE_STRENGTH,
                f"The von Mises stress reaches {{peak}} MPa, which is above {limit}. The material will yield or break. "
                "Check the load, and give the mean stress that remains after yielding.",
                peak=peak,
            )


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

    def cycles_of(card: Card, strain: FloatArray) -> FloatArray:
        return on_shear_life_curve(card, torsional_curve(card).cycles(strain))

    cycles = cycles_of(card, strain)
    checks.life(cycles, card)
    checks.notices += shear_notices(card)
    strain = checks.masked(strain)
    stress = cyclic_shear_curve(card, cyclic_curve).stress(strain) if has_cyclic_curve(card, cyclic_curve) else None
    interval = bounds(card, cycles_of, strain, wanted=intervals, curve=shear_life_curve(card))
    return _smooth_lives(card, checks, cycles, interval, strain, stress)


def _smooth_lives(
    card: Card,
    checks: Checks,
    cycles: FloatArray,
    interval: Bounds,
    strain: FloatArray | None,
    stress: FloatArray | None,
    correction: Correction | None = None,
) -> SmoothLives:
    if stress is None:
        message = "The stress amplitude needs `K` and `n`. Add them to the card, or use the compatible cyclic curve."
        if card.life_curve and not has_strain_life(card):
            message = "There is no stress amplitude, because the tests give no cyclic stress-strain curve."
        checks.notices.append(codes.NO_CYCLIC_CURVE.notice(message))
    return SmoothLives(
        **collect_lives(card, checks, cycles, interval, correction),
        strain_amplitude=None if strain is None else checks.masked(strain),
        stress_amplitude=None if stress is None else checks.masked(stress),
    )
