"""The slips of a card that was typed by hand: what cannot be right, and what seldom is."""

import math
from collections.abc import Iterator

from strainfit.cards.model import FITTED, TORSIONAL, Card
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import suggestion

_STRESSES = ("sigma_f", "K", "tau_f", "yield_strength", "tensile_strength")
_WITH_INTERVALS = ("modulus", *FITTED, *TORSIONAL)
_LEAST_STRENGTH = 1e-4  # of the modulus; annealed pure metals have five times as much
_LARGEST_DUCTILITY = 10
_TYPICAL_LIFE = 1000
# A stress of the card over the one that σf' and b give at a typical life. Wide enough for real metals, and narrow
# enough to show a value in ksi or a lost digit.
_USUAL_RATIOS = {"K": (0.5, 2.0), "tensile_strength": (0.4, 4.0), "tau_f": (0.25, 1.5)}


def wrong_units(card: Card) -> Iterator[InputError]:
    if card.modulus is None:
        return
    for name in _STRESSES:
        stress = getattr(card, name)
        if stress is not None and not _LEAST_STRENGTH * card.modulus < stress < card.modulus:
            yield InputError(
                f"{stress:g} cannot be a stress in MPa beside a modulus of {card.modulus:g} MPa.",
                "Give every stress and modulus in MPa.",
                place=f'key "{name}"',
            )
    if card.shear_modulus is not None and not card.modulus / 4 < card.shear_modulus < 0.6 * card.modulus:
        yield InputError(
            f"{card.shear_modulus:g} cannot be the shear modulus beside a modulus of {card.modulus:g} MPa.",
            "Give it in MPa; it is a third to a half of the modulus.",
            place='key "shear_modulus"',
        )


def wrong_intervals(card: Card) -> Iterator[InputError]:
    for name, interval in card.intervals.items():
        place = f'key "intervals.{name}"'
        if name not in _WITH_INTERVALS:
            yield InputError(
                "No constant of this name has an interval.", suggestion(name, _WITH_INTERVALS), place=place
            )
        elif (value := getattr(card, name)) is not None:
            low = -math.inf if interval.low is None else interval.low
            high = math.inf if interval.high is None else interval.high
            # An interval with a value of its own comes from a fit, and is set aside where the constant was edited.
            if low > high or (interval.value is None and not low <= value <= high):
                yield InputError(
                    f"From {low:g} to {high:g} is no interval around {name} = {value:g}.",
                    "Give the lower end as `low` and the upper one as `high`, or remove the interval.",
                    place=place,
                )


def doubts(card: Card) -> Iterator[Notice]:
    """What is possible, but more often a slip; and what every answer from this card must say."""
    if card.simulated:
        message = "These constants come from simulated tests, and describe no real material."
        yield Notice(code="simulated", message=message, severity="note")
    if card.curve == "design":
        yield card.design_notice()
    if card.modulus and card.chaboche and not math.isclose(card.modulus, card.chaboche.modulus, rel_tol=0.01):
        yield Notice(
            code="two_moduli",
            message=f"The card's modulus is {card.modulus:g} MPa, but its Chaboche constants belong to "
            f"{card.chaboche.modulus:g} MPa, which the Chaboche formats use.",
        )
    if card.yield_strength and card.tensile_strength and card.yield_strength > card.tensile_strength:
        message = "The card's `yield_strength` is above its `tensile_strength`. Check that they are not swapped."
        yield Notice(code="yield_above_tensile_strength", message=message)
    # An odd constant sets the curves apart too, and is the better clue.
    yield from list(_odd_constants(card)) or _stresses_apart(card)


def _odd_constants(card: Card) -> Iterator[Notice]:
    for elastic, plastic in (("b", "c"), ("b0", "c0")):
        b, c = getattr(card, elastic), getattr(card, plastic)
        if b is not None and c is not None and b <= c:
            yield Notice(
                code=f"{elastic}_steeper_than_{plastic}",
                message=f"{elastic} = {b:g} is as steep as {plastic} = {c:g} or steeper, which is not how metals "
                "behave. Check that they are not swapped.",
            )
    for name in ("epsilon_f", "gamma_f"):
        if (getattr(card, name) or 0) > _LARGEST_DUCTILITY:
            yield Notice(
                code=f"large_{name}",
                message=f"{name} = {getattr(card, name):g} is unusually large. It is read as mm/mm, not as per cent.",
            )


def _stresses_apart(card: Card) -> Iterator[Notice]:
    """Each stress of the card against Basquin's, since one in another unit passes every check of its own."""
    if not (card.sigma_f and card.b):
        return
    cycles = math.sqrt(math.prod(card.valid_range)) if card.valid_range else _TYPICAL_LIFE
    reversals = 2 * max(cycles, 0.5)
    basquin = card.sigma_f * reversals**card.b
    others = {}
    if card.K and card.n and card.epsilon_f and card.c:
        others["K"] = "`K` and `n` give", card.K * (card.epsilon_f * reversals**card.c) ** card.n
    if card.tensile_strength:
        others["tensile_strength"] = "`tensile_strength` is", card.tensile_strength
    if card.tau_f and card.b0:
        others["tau_f"] = "`tau_f` and `b0` give a shear stress of", card.tau_f * reversals**card.b0
    for name, (says, stress) in others.items():
        least, most = _USUAL_RATIOS[name]
        if not least * basquin <= stress <= most * basquin:
            yield Notice(
                code=f"{name}_does_not_fit_sigma_f",
                message=f"The card's constants do not fit together. At {format_number(cycles, 2)} cycles, `sigma_f` "
                f"and `b` give a stress amplitude of {format_number(basquin, 3)} MPa, but {says} "
                f"{format_number(stress, 3)} MPa. Check each for a slip or for another unit than MPa.",
            )
