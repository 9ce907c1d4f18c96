"""Errors and warnings about loads, for a single load and for arrays of loads."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.fatigue_limit import below_limit
from strainfit.assessment.life_curve import CurveLives, valid_lives
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.catalogue import assessment as codes
from strainfit.core.catalogue.fatigue_limit import BELOW_FATIGUE_LIMIT
from strainfit.core.catalogue.regression import OUTSIDE_VALID_RANGE
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.core.numbers import format_number
from strainfit.core.warning_type import WarningType
from strainfit.laws.strain_life import StrainLife

Impossible = Literal["raise", "mark"]

# One reversal is half a cycle. The strain-life curve is not defined for shorter lives.
FIRST_REVERSAL = 0.5
# The lives, in cycles, that strain-life tests usually cover. They apply to a card with no `valid_range`.
USUAL_LIVES = (10, 1e7)
# Fatigue tests stay far below this strain amplitude, so a larger value was probably given in per cent.
MAX_USUAL_STRAIN = 0.1
CHECK_UNITS = "Check the units: stress is in MPa and strain in mm/mm, so 1 % is 0.01."
_LOWER_THE_LOAD = f"{CHECK_UNITS} If they are right, lower the load."


def require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f'"{value}" is not a valid choice for {name}.', f"Choose one of {', '.join(choices)}.")


class Checks:
    """Collects the warnings about arrays of loads, and refuses or marks the entries that are impossible.

    A message is a template whose fields are arrays. It quotes their values at the first affected entry, and identifies
    that entry by its index, or by its name if the entries are the named rows of a table.
    """

    def __init__(self, *loads: ArrayLike, impossible: Impossible = "raise", names: Sequence[str] = ()) -> None:
        require_choice("impossible", impossible, ("raise", "mark"))
        try:
            self.shape = np.broadcast_shapes(*(floats(load).shape for load in loads))
        except (ValueError, TypeError) as error:
            raise InputError(
                "The loads are not numbers, or the shapes of their arrays do not match.",
                "Give each load as one number, or all as arrays of the same shape.",
            ) from error
        self.impossible: BoolArray = np.zeros(self.shape, dtype=bool)
        self.notices: list[Notice] = []
        self._raises = impossible == "raise"
        self._names = names

    def refuse(self, where: ArrayLike, cause: str, remedy: str, **fields: ArrayLike) -> None:
        affected = self._among_possible(where)
        if not affected.any():
            return
        cause = self._message(affected, cause, fields)
        if self._raises:
            is_array = affected.size > 1 and not self._names
            raise InputError(cause, remedy + is_array * ' To continue without these entries, pass impossible="mark".')
        self.impossible = self.impossible | affected
        message = f"{cause} The affected entries are marked as impossible, with a life of 0. {remedy}"
        self.notices.append(codes.IMPOSSIBLE_ENTRIES.notice(message))

    def warn(
        self,
        where: ArrayLike,
        warning: WarningType,
        message: str,
        severity: Severity | None = None,
        **fields: ArrayLike,
    ) -> None:
        affected = self._among_possible(where)
        if affected.any():
            self.notices.append(warning.notice(self._message(affected, message, fields), severity))

    def number(self, name: str, values: ArrayLike) -> FloatArray:
        numbers = floats(values)
        self.refuse(~np.isfinite(numbers), f"The {name} is not a finite number.", "Give a number.")
        return numbers

    def amplitude(self, name: str, values: ArrayLike) -> FloatArray:
        """A load's magnitude, since the sign of a fully reversed load only gives its initial direction."""
        numbers = self.number(name, values)
        self.warn(numbers < 0, codes.NEGATIVE_AMPLITUDE, f"The {name} is negative, so its magnitude was used.")
        return np.abs(numbers)

    def out_of_range(self, where: ArrayLike, name: str, values: ArrayLike, remedy: str) -> None:
        self.refuse(where, f"The {name} cannot be {{value}}.", remedy, value=values)

    def first_reversal(self, fails: ArrayLike, load: str, **fields: ArrayLike) -> None:
        """Refuse the entries that fail at once. `load` is the subject of the message."""
        self.refuse(fails, f"{load} causes failure in the first reversal.", _LOWER_THE_LOAD, **fields)

    def strain(self, name: str, strain: FloatArray, law: StrainLife | CurveLives) -> None:
        """Refuse a strain amplitude above the start of the strain-life curve, and warn of an unusually large one."""
        limit = law.strain(FIRST_REVERSAL)
        cause = f"A {name} of {{strain}} causes failure in the first reversal. The limit is {{limit}}."
        self.refuse(strain > limit, cause, _LOWER_THE_LOAD, strain=strain, limit=limit)
        self.large_strain(name, strain)

    def large_strain(self, name: str, strain: FloatArray, limit: float = MAX_USUAL_STRAIN) -> None:
        message = f"The {name} is {{percent}} %, far above that of usual fatigue tests. {CHECK_UNITS}"
        self.warn(strain > limit, codes.LARGE_STRAIN, message, percent=100 * strain)

    def life(self, cycles: FloatArray, card: Card) -> None:
        """Warn of lives outside the tested range. An infinite life means no load, so it gives no warning."""
        valid = valid_lives(card)
        shortest, longest = valid or USUAL_LIVES
        span = f"{format_number(shortest, 2)} to {format_number(longest, 2)} cycles"
        message = (
            f"A life of {{life}} cycles is an extrapolation, because the card's valid range is {span}."
            if valid
            else f"A life of {{life}} cycles is probably an extrapolation. The card has no `valid_range`, "
            f"and strain-life tests usually cover {span}."
        )
        outside = (cycles < shortest) | ((cycles > longest) & np.isfinite(cycles))
        self.warn(outside, OUTSIDE_VALID_RANGE, message, "caution", life=cycles)
        self.fatigue_limit(cycles, card, "The load")

    def fatigue_limit(self, cycles: FloatArray, card: Card, subject: str) -> None:
        """Warn of the lives whose load is at or below the card's fatigue limit, or may be."""
        for affected, message in below_limit(card, cycles, subject):
            self.warn(affected, BELOW_FATIGUE_LIMIT, message)

    def masked(self, values: ArrayLike, fill: float = np.nan) -> FloatArray:
        """The values in the loads' shape, with `fill` at the impossible entries. One load gives a number."""
        return np.where(self.impossible, fill, floats(values))[()]

    def _among_possible(self, where: ArrayLike) -> BoolArray:
        return np.asarray(np.asarray(where, dtype=bool) & ~self.impossible)

    def _message(self, affected: BoolArray, template: str, fields: dict[str, ArrayLike]) -> str:
        first = np.unravel_index(np.argmax(affected), self.shape)
        quoted = {name: _plain(np.broadcast_to(values, self.shape)[first]) for name, values in fields.items()}
        text = template.format(**quoted)
        if affected.size == 1:
            return text
        if self._names:
            more = affected.sum() - 1
            return f"{self._names[int(first[0])]}{f' (and {more} more)' if more else ''}: {text}"
        index = ", ".join(map(str, first))
        return f"{text} This affects {affected.sum()} of {affected.size} entries, the first at index {index}."


def _plain(value: float) -> str:
    text = format_number(float(value))
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
