"""Refusing and warning, in the same words for one load and for a million."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.core.models import Notice, Severity
from strainfit.core.numbers import format_number

Impossible = Literal["raise", "mark"]

FIRST_REVERSAL = 0.5
_USUAL_LIVES = (10, 1e7)


def require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f'"{value}" is no choice for {name}.', f"Choose one of {', '.join(choices)}.")


class Checks:
    """Collects the warnings about arrays of loads, and refuses or marks the entries that are impossible.

    A message is a template. Its fields are arrays, and it quotes them at the first entry that it concerns. That entry
    goes by its index, or by its name among the `names` of a table's rows.
    """

    def __init__(self, *loads: ArrayLike, impossible: Impossible = "raise", names: Sequence[str] = ()) -> None:
        require_choice("impossible", impossible, ("raise", "mark"))
        try:
            self.shape = np.broadcast_shapes(*(floats(load).shape for load in loads))
        except (ValueError, TypeError) as error:
            raise InputError(
                "The loads are not arrays of numbers whose shapes fit together.",
                "Give each as one number, or all as arrays of one shape.",
            ) from error
        self.impossible: BoolArray = np.zeros(self.shape, dtype=bool)
        self.notices: list[Notice] = []
        self._raises = impossible == "raise"
        self._names = names

    def refuse(self, where: ArrayLike, cause: str, remedy: str, **fields: ArrayLike) -> None:
        concerned = self._among_possible(where)
        if not concerned.any():
            return
        cause = self._words(concerned, cause, fields)
        if self._raises:
            aside = (
                ' To go on without such entries, pass impossible="mark".'
                if concerned.size > 1 and not self._names
                else ""
            )
            raise InputError(cause, remedy + aside)
        self.impossible = self.impossible | concerned
        message = f"{cause} They are marked as impossible, with a life of 0. {remedy}"
        self.notices.append(Notice(code="impossible_entries", message=message))

    def warn(
        self, where: ArrayLike, code: str, message: str, severity: Severity = "caution", **fields: ArrayLike
    ) -> None:
        concerned = self._among_possible(where)
        if concerned.any():
            self.notices.append(Notice(code=code, message=self._words(concerned, message, fields), severity=severity))

    def number(self, name: str, values: ArrayLike) -> FloatArray:
        numbers = floats(values)
        self.refuse(~np.isfinite(numbers), f"The {name} is not a finite number.", "Give a number.")
        return numbers

    def amplitude(self, name: str, values: ArrayLike) -> FloatArray:
        """A load's magnitude, since the sign of a fully reversed load only says which way it starts."""
        numbers = self.number(name, values)
        self.warn(numbers < 0, "negative_amplitude", f"The {name} is negative, so its magnitude was used.")
        return np.abs(numbers)

    def life(self, cycles: FloatArray, card: Card) -> None:
        """Warn of lives that the card's tests do not support. No load, no damage: an endless life is not one."""
        shortest, longest = card.valid_range or _USUAL_LIVES
        too_long = (cycles > longest) & np.isfinite(cycles)
        span = f"{format_number(shortest, 2)} to {format_number(longest, 2)} cycles"
        if card.valid_range:
            message = f"A life of {{life}} cycles is outside the card's valid range of {span}: it is an extrapolation."
        else:
            message = (
                f"A life of {{life}} cycles is probably an extrapolation: the card has no `valid_range`, "
                f"and strain-life tests seldom reach beyond {span}."
            )
        self.warn((cycles < shortest) | too_long, "outside_valid_range", message, life=cycles)

    def masked(self, values: ArrayLike, fill: float = np.nan) -> FloatArray:
        """The values in the loads' shape, with `fill` at the impossible entries. One load gives a number."""
        return np.where(self.impossible, fill, floats(values))[()]

    def _among_possible(self, where: ArrayLike) -> BoolArray:
        return np.asarray(np.asarray(where, dtype=bool) & ~self.impossible)

    def _words(self, concerned: BoolArray, template: str, fields: dict[str, ArrayLike]) -> str:
        first = np.unravel_index(np.argmax(concerned), self.shape)
        quoted = {name: _plain(np.broadcast_to(values, self.shape)[first]) for name, values in fields.items()}
        text = template.format(**quoted)
        if concerned.size == 1:
            return text
        if self._names:
            more = concerned.sum() - 1
            return f"{self._names[int(first[0])]}{f' (and {more} more)' if more else ''}: {text}"
        index = ", ".join(map(str, first))
        return f"{text} This concerns {concerned.sum()} of {concerned.size} entries, the first at index {index}."


def _plain(value: float) -> str:
    text = format_number(float(value))
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
