"""The mean stress correction that `life`, `notch` and `damage` share: its choice, its lives and its warnings."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks, require_choice
from strainfit.assessment.constants import has_strain_life
from strainfit.assessment.intervals import draw_walker_gamma
from strainfit.assessment.life_curve import CurveLives, curve_lives, curve_notes, on_constants, on_life_curve
from strainfit.cards.model import Card
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.catalogue.cards import NOT_FULLY_REVERSED
from strainfit.core.errors import CardError, InputError
from strainfit.core.models import Notice
from strainfit.laws.mean_stress import (
    FULLY_REVERSED,
    SWT_GAMMA,
    TITLES,
    MeanStressRule,
    corrected_cycles,
    equivalent_stress,
    fully_reversed,
    mean_at_ratio,
    ratio_factor,
    swt_equivalent_strain,
    walker_factor,
)
from strainfit.laws.strain_life import StrainLife

# A mean stress effect in the wrong direction is ignored below this fraction of the strain, which allows for rounding.
MEAN_STRESS_TOLERANCE = 1e-3
# At zero mean stress, Smith-Watson-Topper may exceed the life of the strain-life curve by this factor. Constants that
# are fitted to the same tests usually stay within it.
MAX_SWT_FACTOR = 1.25


class _NotNamed(str):
    """Equal to "swt", but distinct from a "swt" that the caller passes."""


DEFAULT_RULE: MeanStressRule = _NotNamed("swt")  # type: ignore[assignment]


@dataclass(frozen=True)
class Correction:
    """A rule that the user has `named` is applied to every cycle, and any other only where there is a mean stress.

    `basis` is the amplitude from which the life is calculated.
    """

    rule: MeanStressRule
    named: bool
    basis: Literal["strain", "stress"] = "strain"

    @classmethod
    def choose(cls, card: Card, rule: MeanStressRule | None, from_stress: bool = False) -> Self:
        """By default, Walker's rule is used if the card has its exponent, or if its constants were converted by it."""
        basis: Literal["strain", "stress"] = "stress" if from_stress else "strain"
        is_default = rule is None or rule is DEFAULT_RULE
        if card.stress_ratio > 1:
            if not is_default and rule != "none":
                raise CardError(
                    f"The card holds for R = {card.stress_ratio:g}, a cycle without tension, which no rule converts.",
                    "Choose the mean stress rule `none`, or use a card of tests with tension.",
                )
            return cls("none", not is_default, basis)
        if rule is None or is_default:
            is_walker = card.walker_gamma is not None or card.stress_ratio != FULLY_REVERSED
            return cls("walker" if is_walker else "swt", False, basis)
        require_choice("the mean stress rule", rule, tuple(TITLES))
        if rule == "walker" and card.walker_gamma is None:
            raise CardError(
                "The card lacks `walker_gamma`, which Walker's rule needs.",
                "Add it to the card, give --walker-gamma, or choose another mean stress rule.",
            )
        return cls(rule, True, basis)

    def applies(self, mean: ArrayLike) -> bool:
        return self.named or bool(np.any(mean))

    def curve(self, card: Card) -> CurveLives | None:
        return curve_lives(card, self.basis)

    def has_only_curve(self, card: Card) -> bool:
        """Whether a life from a strain has to do without the strain-life constants."""
        return self.basis == "strain" and not has_strain_life(card) and self.curve(card) is not None

    def converts(self, card: Card) -> bool:
        return card.stress_ratio != FULLY_REVERSED and self.rule != "none" and not self.has_only_curve(card)

    def constants(self, card: Card) -> StrainLife:
        """The strain-life constants at R = −1."""
        law = card.strain_life()
        return fully_reversed(law, card.stress_ratio, gamma_of(card)) if self.converts(card) else law

    def law(self, card: Card) -> StrainLife | CurveLives:
        """The `constants`, or the life curve of a card without them."""
        return (self.curve(card) if self.has_only_curve(card) else None) or self.constants(card)

    def cycles(
        self, card: Card, law: StrainLife | CurveLives, strain: ArrayLike, stress: ArrayLike, mean: ArrayLike
    ) -> FloatArray:
        """The life at a strain amplitude."""
        lives = self.curve(card) if self.rule == "walker" and card.stress_ratio == FULLY_REVERSED else None
        if lives and np.any(mean) and (isinstance(law, CurveLives) or not lives.curve.from_constants):
            uniaxial = strain if isinstance(law, CurveLives) else card.strain_life().strain(law.cycles(strain))
            return lives.walker_cycles(uniaxial, walker_factor(stress, mean, gamma_of(card)))
        if isinstance(law, CurveLives):
            return law.cycles(self._equivalent_strain(card, strain, stress, mean))
        if not self.applies(mean):
            return on_life_curve(card, law.cycles(strain))
        cycles = corrected_cycles(self.rule, law, strain, stress, mean, gamma_of(card))
        if not (self.named or np.all(mean)):
            cycles = np.where(floats(mean) == 0, law.cycles(strain), cycles)
        return on_life_curve(card, cycles)

    def _equivalent_strain(self, card: Card, strain: ArrayLike, stress: ArrayLike, mean: ArrayLike) -> ArrayLike:
        """Smith-Watson-Topper without constants, with the stresses of the measured cyclic curve."""
        if self.rule == "none" or not np.any(mean):
            return strain
        curve = card.cyclic_curve()
        if self.rule != "swt" or card.stress_ratio != FULLY_REVERSED:
            choices = "`swt` or `none`" if card.stress_ratio == FULLY_REVERSED else "`none`"
            raise CardError(
                "This mean stress correction needs the strain-life constants, but the card has only a life curve.",
                f"Choose the mean stress rule {choices}.",
            )
        return swt_equivalent_strain(curve, strain, stress, mean)

    def strength(self, card: Card) -> FloatArray:
        """σf' at R = −1. It is infinite for a card without it, so that it limits no mean stress."""
        return floats(np.inf if card.sigma_f is None else card.sigma_f) * self._ratio_factor(card)

    def cycles_at_stress(self, card: Card, stress: ArrayLike, mean: ArrayLike) -> FloatArray:
        """The life on the card's S-N curve, or else by Basquin's equation, σar = σf'(2N)^b."""
        if self.rule == "morrow" and np.any(mean):
            card.require("sigma_f", purpose="Morrow's rule")
        equivalent = equivalent_stress(self.rule, stress, mean, sigma_f=self.strength(card), gamma=gamma_of(card))
        as_tested = equivalent / self._ratio_factor(card)
        if curve := curve_lives(card, "stress"):
            return curve.cycles(as_tested)
        strength, exponent = card.require("sigma_f", "b", purpose="a life from a stress amplitude")
        return (as_tested / strength) ** (1 / exponent) / 2

    def stress_at_life(self, card: Card, cycles: FloatArray) -> FloatArray:
        """The inverse of `cycles_at_stress`, without a mean stress."""
        if curve := curve_lives(card, "stress"):
            return curve.amplitude(cycles) * self._ratio_factor(card)
        (exponent,) = card.require("b", purpose="a life from a stress amplitude")
        return self.strength(card) * (2 * cycles) ** exponent

    def _ratio_factor(self, card: Card) -> FloatArray:
        return ratio_factor(card.stress_ratio, gamma_of(card)) if self.converts(card) else floats(1.0)

    def uses_constants(self, card: Card, mean: ArrayLike) -> bool:
        """Whether the conversion to the life curve depends on the fitted constants."""
        if self.basis == "stress":
            return self.rule == "morrow" and bool(np.any(mean))
        return self.converts(card) or (self.rule != "none" and self.applies(mean))

    def draws(self, card: Card, mean: ArrayLike) -> dict[str, FloatArray]:
        """Draws of Walker's exponent, if the life depends on it."""
        return draw_walker_gamma(card) if self.converts(card) or (self.rule == "walker" and np.any(mean)) else {}

    def stored(self, card: Card, mean: ArrayLike) -> dict[str, Any]:
        """The keys `mean_stress_rule` and `walker_gamma` of a result."""
        rule = self.rule if self.applies(mean) else None
        return {"mean_stress_rule": rule, "walker_gamma": gamma_of(card) if rule == "walker" else None}

    def card_warnings(self, card: Card) -> list[Notice]:
        """The card's warnings, with what was done about its stress ratio and about a curve unlike its constants."""
        return [*self._ratio_warnings(card), *curve_notes(card, self.curve(card)), *self._design_warnings(card)]

    def _design_warnings(self, card: Card) -> list[Notice]:
        if self.basis == "strain" or card.curve == "median" or not curve_lives(card, "strain"):
            return []
        message = (
            "The design curve covers the scatter of life at a given strain. At a given stress, lives usually scatter "
            "more, so this life may have a lower reliability. Give a strain, or use the card of stress-life tests."
        )
        return [codes.DESIGN_CURVE_FOR_STRAIN.notice(message)]

    def _ratio_warnings(self, card: Card) -> list[Notice]:
        if card.stress_ratio == FULLY_REVERSED or self.rule == "none":
            return card.warnings
        others = [notice for notice in card.warnings if notice.code != NOT_FULLY_REVERSED.code]
        if not self.converts(card):
            message = (
                f"The life holds for R = {card.stress_ratio:g}, the ratio of the tests. The card has only a life "
                "curve, which cannot be converted to another ratio."
            )
            return [*others, NOT_FULLY_REVERSED.notice(message)]
        is_assumed = card.walker_gamma is None
        message = (
            f"The card's constants hold for R = {card.stress_ratio:g}. They were converted to this load by Walker's "
            f"rule, with {'an assumed' if is_assumed else 'its'} exponent of {gamma_of(card):.3g}. "
            "A load without a mean stress is fully reversed (R = -1)."
        )
        return [*others, NOT_FULLY_REVERSED.notice(message)]


def gamma_of(card: Card) -> float:
    return SWT_GAMMA if card.walker_gamma is None else card.walker_gamma


@dataclass(frozen=True)
class MeanLoad:
    """A mean stress of `fixed` + `per_amplitude`·σa, which is given either in MPa or as a stress ratio."""

    fixed: FloatArray
    per_amplitude: FloatArray

    @classmethod
    def checked(cls, checks: Checks, name: str, mean: ArrayLike, stress_ratio: ArrayLike | None) -> Self:
        fixed = checks.number(name, mean)
        if stress_ratio is None:
            return cls(fixed, floats(0.0))
        if np.any(fixed):
            raise InputError(f"Both the {name} and the stress ratio are given.", "Give only one of them.")
        ratio = checks.number("stress ratio", stress_ratio)
        checks.out_of_range(ratio == 1, "stress ratio", ratio, "Give σmin/σmax, which is 1 only for a constant load.")
        with np.errstate(divide="ignore", invalid="ignore"):
            return cls(fixed, mean_at_ratio(1.0, ratio))

    def at(self, amplitude: ArrayLike) -> FloatArray:
        return self.fixed + self.per_amplitude * floats(amplitude) if np.any(self.per_amplitude) else self.fixed

    def __bool__(self) -> bool:
        return bool(np.any(self.fixed) or np.any(self.per_amplitude))


def check_mean_stress(checks: Checks, strength: ArrayLike, mean: FloatArray, is_harmless: ArrayLike) -> None:
    """`strength` is σf'. An entry `is_harmless` if it has an amplitude, but no finite life."""
    checks.refuse(
        np.abs(mean) >= strength,
        "A mean stress of {mean} MPa reaches the fatigue strength coefficient of {strength} MPa in magnitude. "
        "The material would fail without any cycling.",
        "Give the local mean stress, after yielding, in MPa.",
        mean=mean,
        strength=strength,
    )
    checks.warn(
        np.asarray(is_harmless) & (mean < 0),
        codes.NO_DAMAGE,
        "The stress never becomes tensile, so this mean stress rule gives no finite life. "
        "This does not prove that the part is safe. Use Morrow's rule to get a life.",
    )


def check_swt(
    checks: Checks, card: Card, law: StrainLife | CurveLives, strain: FloatArray, mean: FloatArray, cycles: FloatArray
) -> None:
    """Smith-Watson-Topper joins the strain-life curve at zero mean stress only if the constants are compatible."""
    if isinstance(law, CurveLives):
        return
    cycles = on_constants(card, cycles)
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
    warn_of_swt_offset(checks, (mean == 0) & (law.strain(cycles / MAX_SWT_FACTOR) < strain) & (strain > 0))


def warn_of_swt_offset(checks: Checks, where: ArrayLike) -> None:
    checks.warn(
        where,
        codes.SWT_ABOVE_CURVE,
        f"Even without a mean stress, the Smith-Watson-Topper rule gives more than {MAX_SWT_FACTOR} times the life of "
        "the strain-life curve, because the card's cyclic curve gives a lower stress than the Basquin equation here. "
        "The life may be too long. Use Morrow's rule or the compatible cyclic curve.",
    )
