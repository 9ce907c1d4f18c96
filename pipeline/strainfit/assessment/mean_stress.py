"""The mean stress correction that `life`, `notch` and `damage` share: its choice, its lives and its warnings."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks, require_choice
from strainfit.assessment.intervals import draw_walker_gamma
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
    fully_reversed,
    mean_at_ratio,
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
    """A rule that the user has `named` is applied to every cycle, and any other only where there is a mean stress."""

    rule: MeanStressRule
    named: bool

    @classmethod
    def choose(cls, card: Card, rule: MeanStressRule | None) -> Self:
        """By default, Walker's rule is used if the card has its exponent, or if its constants were converted by it."""
        if rule is None or rule is DEFAULT_RULE:
            is_walker = card.walker_gamma is not None or card.stress_ratio != FULLY_REVERSED
            return cls("walker" if is_walker else "swt", named=False)
        require_choice("the mean stress rule", rule, tuple(TITLES))
        if rule == "walker" and card.walker_gamma is None:
            raise CardError(
                "The card lacks `walker_gamma`, which Walker's rule needs.",
                "Add it to the card, give --walker-gamma, or choose another mean stress rule.",
            )
        return cls(rule, named=True)

    def applies(self, mean: ArrayLike) -> bool:
        return self.named or bool(np.any(mean))

    def converts(self, card: Card) -> bool:
        return card.stress_ratio != FULLY_REVERSED and self.rule != "none"

    def law(self, card: Card) -> StrainLife:
        """The strain-life curve at R = −1."""
        law = card.strain_life()
        return fully_reversed(law, card.stress_ratio, gamma_of(card)) if self.converts(card) else law

    def cycles(self, card: Card, law: StrainLife, strain: ArrayLike, stress: ArrayLike, mean: ArrayLike) -> FloatArray:
        if not self.applies(mean):
            return law.cycles(strain)
        corrected = corrected_cycles(self.rule, law, strain, stress, mean, gamma_of(card))
        return corrected if self.named or np.all(mean) else np.where(floats(mean) == 0, law.cycles(strain), corrected)

    def draws(self, card: Card, mean: ArrayLike) -> dict[str, FloatArray]:
        """Draws of Walker's exponent, if the life depends on it."""
        return draw_walker_gamma(card) if self.converts(card) or (self.rule == "walker" and np.any(mean)) else {}

    def stored(self, card: Card, mean: ArrayLike) -> dict[str, Any]:
        """The keys `mean_stress_rule` and `walker_gamma` of a result."""
        rule = self.rule if self.applies(mean) else None
        return {"mean_stress_rule": rule, "walker_gamma": gamma_of(card) if rule == "walker" else None}

    def card_warnings(self, card: Card) -> list[Notice]:
        """The card's warnings. One about its stress ratio is replaced by what was done about that ratio."""
        if not self.converts(card):
            return card.warnings
        is_assumed = card.walker_gamma is None
        message = (
            f"The card's constants hold for R = {card.stress_ratio:g}. They were converted to this load by Walker's "
            f"rule, with {'an assumed' if is_assumed else 'its'} exponent of {gamma_of(card):.3g}. "
            "A load without a mean stress is fully reversed (R = -1)."
        )
        others = [notice for notice in card.warnings if notice.code != NOT_FULLY_REVERSED.code]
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


def check_swt(checks: Checks, law: StrainLife, strain: FloatArray, mean: FloatArray, cycles: FloatArray) -> None:
    """Smith-Watson-Topper joins the strain-life curve at zero mean stress only if the constants are compatible."""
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
