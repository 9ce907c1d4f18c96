"""The curves and elastic constants that follow from a card."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from strainfit.assessment.checks import require_choice
from strainfit.assessment.life_curve import CurveLives, curve_lives, curve_notes, on_life_curve
from strainfit.cards.model import STRAIN_LIFE, TORSIONAL, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.errors import CardError
from strainfit.core.models import Notice
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.assessment import CyclicCurve

# Separates a wrong constant from measurement error, which also makes G differ from E/(2(1 + ν)).
ISOTROPY_TOLERANCE = 0.05


def cyclic_curve_of(card: Card, choice: CyclicCurve = "fitted") -> RambergOsgood:
    require_choice("the cyclic curve", choice, get_args(CyclicCurve))
    if choice == "fitted":
        return card.cyclic_curve()
    law = card.strain_life()
    if np.ndim(law.b - law.c) == 0 and law.b <= law.c:
        raise CardError(
            "The card's exponent b is at least as steep as c, so there is no compatible cyclic stress-strain curve.",
            "Check whether b and c are swapped.",
        )
    return law.compatible_curve()


def has_cyclic_curve(card: Card, choice: CyclicCurve = "fitted") -> bool:
    return choice == "compatible" or None not in (card.K, card.n)


def has_strain_life(card: Card) -> bool:
    return all(getattr(card, name) is not None for name in ("modulus", *STRAIN_LIFE))


def has_stress_life(card: Card) -> bool:
    """Whether the card has Basquin's constants or an S-N curve."""
    return None not in (card.sigma_f, card.b) or curve_lives(card, "stress") is not None


def prefers_stress_life(card: Card, needs_stress: bool) -> bool:
    """Whether the card's S-N curve is the only way to a life. `needs_stress` says that a strain alone is not enough."""
    has_curve = curve_lives(card, "strain") is not None and (has_cyclic_curve(card) or not needs_stress)
    return has_stress_life(card) and not (has_strain_life(card) or has_curve)


def poisson_of(card: Card) -> float:
    if (poisson := card.known_poisson()) is None:
        raise CardError(
            "The card lacks `poisson`, which is needed for shear and multiaxial stress.",
            "Add it to the card, give --poisson, or set `material.poisson` in the config. Most metals have about 0.3.",
        )
    return poisson


def shear_modulus_of(card: Card) -> float:
    """G as the card gives it, or from E and ν."""
    (modulus,) = card.require("modulus", purpose="any shear strain")
    return modulus / (2 * (1 + poisson_of(card))) if card.shear_modulus is None else card.shear_modulus


def cyclic_shear_curve(card: Card, choice: CyclicCurve = "fitted") -> RambergOsgood:
    """γ = τ/G + (τ/Kτ)^(1/n') with Kτ = K'/3^((n' + 1)/2) (Durán's Eq. 20, which prints the exponent 1/n' as n)."""
    curve = cyclic_curve_of(card, choice)
    return RambergOsgood(shear_modulus_of(card), curve.K / 3 ** ((curve.n + 1) / 2), curve.n)


def has_torsional_constants(card: Card) -> bool:
    return any(getattr(card, name) is not None for name in TORSIONAL)


def torsional_curve(card: Card) -> StrainLife:
    """γ = (τf'/G)(2N)^b0 + γf'(2N)^c0, from the card or else by von Mises (Mamiya's Eq. 9, Durán's Eq. 27)."""
    if has_torsional_constants(card):
        return StrainLife(shear_modulus_of(card), *card.require(*TORSIONAL, purpose="the torsional curve"))
    axial = card.strain_life()
    return StrainLife(shear_modulus_of(card), axial.sigma_f / 3**0.5, axial.b, 3**0.5 * axial.epsilon_f, axial.c)


def shear_life_curve(card: Card) -> CurveLives | None:
    """The life curve describes the axial tests, so it says nothing about measured torsional constants."""
    return None if has_torsional_constants(card) else curve_lives(card, "strain")


def on_shear_life_curve(card: Card, cycles: FloatArray) -> FloatArray:
    return on_life_curve(card, cycles) if shear_life_curve(card) else cycles


def shear_notices(card: Card) -> Iterator[Notice]:
    """Warnings about the card's constants for shear."""
    yield from curve_notes(card, shear_life_curve(card))
    if not has_torsional_constants(card):
        yield codes.TORSION_ESTIMATED.notice(
            "The card has no torsional constants, so they are estimated from the axial ones by von Mises: "
            "τf' = σf'/√3, γf' = √3·εf', with the same exponents."
        )
    if card.modulus and card.poisson and card.shear_modulus:
        isotropic = card.modulus / (2 * (1 + card.poisson))
        if abs(card.shear_modulus / isotropic - 1) > ISOTROPY_TOLERANCE:
            yield codes.ELASTIC_CONSTANTS_DISAGREE.notice(
                f"The card's `shear_modulus` is {card.shear_modulus:g} MPa, but its `modulus` and `poisson` give "
                f"{isotropic:.0f} MPa. Check all three values."
            )
