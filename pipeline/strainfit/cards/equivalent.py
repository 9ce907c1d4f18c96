"""Strain-life constants for a solver, from a card that has a life curve but not all four constants."""

from typing import Any

import numpy as np

from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.cards.model import STRAIN_LIFE, Card
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import CardError
from strainfit.core.numbers import three_digits
from strainfit.laws.strain_life import StrainLife

_QUOTED_POINTS = 5


def with_equivalent_constants(card: Card) -> Card:
    """The card with constants that reproduce its life curve in the valid range, if it needs them.

    A solver derives stresses from the constants, so they are given only where they follow measured stresses.
    """
    from strainfit.calibration.design.constants import design_constants  # scipy is slow to import

    curve = card.life_curve
    if curve is None or all(getattr(card, name) is not None for name in STRAIN_LIFE):
        return card
    if not (card.modulus and curve.follows_stresses):
        raise _only_a_table(card, curve)
    median, design = curve.constants(card.modulus), design_constants(curve, card.modulus)
    if card.curve == "design" and design is None:
        raise _only_a_table(card, curve)
    constants = design.constants if design and card.curve == "design" else median
    update: dict[str, Any] = {name: constants[name] for name in STRAIN_LIFE}
    update["valid_range"] = design.valid_range if design and card.curve == "design" else curve.valid_range
    names = "σf', b, εf' and c"
    if card.K is None or card.n is None:
        cyclic = StrainLife(card.modulus, *(median[name] for name in STRAIN_LIFE)).compatible_curve()
        update |= {"K": float(cyclic.K), "n": float(cyclic.n)}
        names = "σf', b, εf', c, K' and n'"
    notice = codes.EQUIVALENT_CONSTANTS.notice(
        f"{names} are equivalent constants. Within the valid range, they reproduce the life curve, and the measured "
        f"stresses with an RMS error of {100 * (curve.stress_error or 0):.0f} %. The tests do not determine them one "
        "by one, so do not quote them as properties of the material, and do not extrapolate."
    )
    kept = [other for other in card.warnings if other.code != codes.LIFE_CURVE_ONLY.code]
    return card.model_copy(update=update | {"uncertainty": None, "warnings": [notice, *kept]})


def _only_a_table(card: Card, curve: LifeCurve) -> CardError:
    if curve.basis != "strain":
        reason = f"The life curve is against {curve.basis.replace('_', ' ')}, and not against total strain"
    elif curve.stress_error is None or not card.modulus:
        reason = "The solver would derive stresses from constants, but the tests lack the stresses or the modulus"
    else:
        reason = "No strain-life constants reproduce both the life curve and the measured stresses"
    amplitudes = np.geomspace(*curve.valid_amplitudes[::-1], _QUOTED_POINTS)
    lives = curve.limit("design", curve.cycles(amplitudes)) if card.curve == "design" else curve.cycles(amplitudes)
    scale, unit = (1, "MPa") if curve.basis == "stress" else (100, "%")
    points = [
        f"{three_digits(n)} cycles at {three_digits(scale * a)} {unit}" for a, n in zip(amplitudes, lives, strict=True)
    ]
    return CardError(
        f"{reason}, so the curve can be given only as a table.",
        f"Enter it point by point. --format table writes the whole table. Its {card.curve} lives include "
        f"{'; '.join(points)}.",
    )
