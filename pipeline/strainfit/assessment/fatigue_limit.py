"""Which lives belong to loads at or below the fatigue limit of a card.

A load is below the limit if its life is at least that of the finite-life curve at the limit. Unlike a comparison of
amplitudes, this also holds with a mean stress, at a notch, and for a multiaxial load.
"""

from collections.abc import Iterator

import numpy as np

from strainfit.assessment.life_curve import curve_lives
from strainfit.calibration.fatigue_limit.model import Quantity
from strainfit.calibration.fatigue_limit.wording import limit_message
from strainfit.cards.model import STRAIN_LIFE, Card
from strainfit.core.arrays import BoolArray, FloatArray, floats

# A load that equals the limit counts as below it, in spite of rounding in the solution for its life.
_ROUNDING = 1e-9


def below_limit(card: Card, cycles: FloatArray, subject: str) -> Iterator[tuple[BoolArray, str]]:
    """The lives below the limit, and those within its confidence interval, each with a message about `subject`."""
    if (limit := card.fatigue_limit) is None:
        return
    quantities: tuple[Quantity, Quantity] = ("strain", "stress")
    for quantity in quantities if limit.controlled == "strain" else quantities[::-1]:
        amplitude = limit.strain_amplitude if quantity == "strain" else limit.stress_amplitude
        if amplitude.value is None:
            continue
        ends = floats([amplitude.value, amplitude.high or amplitude.value])
        if (lives := _finite_lives(card, quantity, ends)) is not None:
            is_below, may_be = (np.isfinite(cycles) & (cycles >= life * (1 - _ROUNDING)) for life in lives)
            yield is_below, limit_message(subject, amplitude, quantity, True)
            yield may_be & ~is_below, limit_message(subject, amplitude, quantity, False)
            return


def _finite_lives(card: Card, quantity: Quantity, amplitudes: FloatArray) -> FloatArray | None:
    """None if the card has no curve against this amplitude, or a life curve against the other one."""
    if lives := curve_lives(card, quantity):
        return lives.cycles(amplitudes)
    if curve_lives(card, "stress" if quantity == "strain" else "strain"):
        return None
    if quantity == "stress":
        return (amplitudes / card.sigma_f) ** (1 / card.b) / 2 if card.sigma_f and card.b else None
    is_known = all(getattr(card, name) is not None for name in ("modulus", *STRAIN_LIFE))
    return card.strain_life().cycles(amplitudes) if is_known else None
