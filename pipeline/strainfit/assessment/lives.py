"""The lives that the array functions return, and the JSON form of a single life."""

import math
from dataclasses import dataclass
from typing import Any

from strainfit.assessment.checks import Checks
from strainfit.assessment.intervals import Bounds, stored_ends
from strainfit.assessment.mean_stress import Correction
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.models import Answer, Notice
from strainfit.core.numbers import finite

# A longer life, in cycles, has no physical meaning and counts as infinite. This keeps the axes of figures finite.
MAX_FINITE_LIFE = 1e100


@dataclass(frozen=True)
class Lives:
    """Lives in cycles, in the shape of the loads. `low` and `high` are the 95 % confidence interval of the median life.

    They are None if the card has no intervals. A load that does no damage has an infinite life. An `impossible` entry
    has a life of 0, and NaN for the other values.
    """

    cycles: FloatArray
    low: FloatArray | None
    high: FloatArray | None
    impossible: BoolArray
    warnings: list[Notice]

    def stored(self) -> dict[str, Any]:
        """The fields of a `LifeAnswer`, for a single load."""
        cycles = finite(float(self.cycles))
        if cycles is None or cycles > MAX_FINITE_LIFE:
            note = codes.NO_DAMAGE.notice("This load is too small to give a finite life.", "note")
            notes = [] if codes.NO_DAMAGE.is_in(self.warnings) else [note]
            return {"cycles": None, "warnings": self.warnings + notes}
        low, high = (None if end is None else float(end) for end in (self.low, self.high))
        high = math.inf if high and high > MAX_FINITE_LIFE else high
        message = "The constants are so uncertain that the confidence interval is unbounded. Test more specimens."
        notes = [codes.OPEN_INTERVAL.notice(message)] if low == 0 or high == math.inf else []
        return {"cycles": cycles, **stored_ends(low, high), "warnings": self.warnings + notes}


def collect_lives(
    card: Card, checks: Checks, cycles: FloatArray, interval: Bounds, correction: Correction | None = None
) -> dict[str, Any]:
    """The fields of `Lives`."""
    of_card = correction.card_warnings(card) if correction else card.warnings
    return {
        "cycles": checks.masked(cycles, 0.0),
        "low": None if interval.low is None else checks.masked(interval.low, 0.0),
        "high": None if interval.high is None else checks.masked(interval.high, 0.0),
        "impossible": checks.impossible,
        "warnings": [*of_card, *checks.notices, *interval.notices],
    }


class LifeAnswer(Answer):
    """A life in cycles, with the 95 % confidence interval of the median life if the card has intervals."""

    cycles: float | None
    low: float | None = None
    high: float | None = None
