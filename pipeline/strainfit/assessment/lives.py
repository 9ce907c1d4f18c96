"""What the functions on arrays return, and what one entry of it becomes in JSON."""

import math
from dataclasses import dataclass
from typing import Any

from strainfit.assessment.checks import Checks
from strainfit.assessment.intervals import Bounds, open_ends, stored_ends
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.models import Answer, Notice
from strainfit.core.numbers import finite

_ENDLESS = 1e100  # cycles; a logarithmic axis overflows not far beyond


@dataclass(frozen=True)
class Lives:
    """Lives in cycles, in the shape of the loads. `low` and `high` bound the median life at 95 %, given intervals.

    A load that does no damage has an infinite life. An `impossible` entry has a life of 0, and NaN for the rest.
    """

    cycles: FloatArray
    low: FloatArray | None
    high: FloatArray | None
    impossible: BoolArray
    warnings: list[Notice]

    def stored(self) -> dict[str, Any]:
        """The fields of a `LifeAnswer`, for a single load."""
        cycles = finite(float(self.cycles))
        if cycles is None or cycles > _ENDLESS:
            explained = any(notice.code == "no_damage" for notice in self.warnings)
            message = "This load is too small to give a finite life."
            endless = [] if explained else [Notice(code="no_damage", message=message, severity="note")]
            return {"cycles": None, "warnings": [*self.warnings, *endless]}
        low, high = (None if end is None else float(end) for end in (self.low, self.high))
        high = math.inf if high and high > _ENDLESS else high
        return {"cycles": cycles, **stored_ends(low, high), "warnings": [*self.warnings, *open_ends(low, high)]}


def collect_lives(card: Card, checks: Checks, cycles: FloatArray, spread: Bounds) -> dict[str, Any]:
    """The fields of `Lives`."""
    return {
        "cycles": checks.masked(cycles, 0.0),
        "low": None if spread.low is None else checks.masked(spread.low, 0.0),
        "high": None if spread.high is None else checks.masked(spread.high, 0.0),
        "impossible": checks.impossible,
        "warnings": [*card.warnings, *checks.notices, *spread.notices],
    }


class LifeAnswer(Answer):
    """A life in cycles, with the 95 % interval of the median life where the card has intervals."""

    cycles: float | None
    low: float | None = None
    high: float | None = None
