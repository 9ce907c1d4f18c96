"""Checks of a card for typing errors and wrong units. Impossible values are errors, and unusual ones are warnings."""

import math
from collections.abc import Iterator

from strainfit.cards.model import FITTED, TORSIONAL, Card
from strainfit.cards.stress_unit import STRESSES
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number, three_digits
from strainfit.core.wording import suggestion
from strainfit.laws.mean_stress import FULLY_REVERSED

# Separates stresses in MPa from stresses in GPa. For steel, this fraction of the modulus is about 20 MPa.
MIN_STRESS_FRACTION = 1e-4
# G/E of an isotropic material is between 1/3 and 1/2. These limits add a margin.
SHEAR_MODULUS_FRACTIONS = (0.25, 0.6)
# Two moduli that differ by less than this fraction count as one value, rounded in two ways.
MODULUS_TOLERANCE = 0.01
# A ductility coefficient is of the order of 1, so a value above this is probably in per cent.
MAX_DUCTILITY_COEFFICIENT = 10
# The life in cycles at which stresses are compared if the card has no valid range. It is typical of low-cycle tests.
TYPICAL_LIFE = 1000
# The usual range of each stress, divided by the stress amplitude that σf' and b give. The limits are a judgement: a
# typical value falls outside them if it is in ksi (6.9 times too small) or lacks a digit.
USUAL_STRESS_RATIOS = {"K": (0.5, 2.0), "tensile_strength": (0.4, 4.0), "tau_f": (0.25, 1.5)}
# The moduli of magnesium to steel and cobalt alloys, in ksi. No structural metal is this soft in MPa.
MODULI_IN_KSI = (5_500, 38_000)
# The largest stress of a card, as a fraction of its modulus. It is above 0.0022 in 906 published sets of constants,
# and below this limit in 84 % of them if the stresses are in ksi and the modulus is in MPa.
MIN_COEFFICIENT_FRACTION = 0.0015
# Without a modulus, the largest stress of a card in MPa is above this, except for the softest metals.
MIN_COEFFICIENT = 180

_WITH_INTERVALS = ("modulus", *FITTED, *TORSIONAL, "walker_gamma")


def unit_errors(card: Card) -> Iterator[InputError]:
    if card.modulus is None:
        return
    for name in STRESSES:
        stress = getattr(card, name)
        if stress is not None and not MIN_STRESS_FRACTION * card.modulus < stress < card.modulus:
            yield InputError(
                f"The value {stress:g} cannot be a stress in MPa if the modulus is {card.modulus:g} MPa.",
                "Give every stress and modulus in MPa, or all of them in the unit that `stress_unit` states.",
                place=f'key "{name}"',
            )
    low, high = SHEAR_MODULUS_FRACTIONS
    if card.shear_modulus is not None and not low * card.modulus < card.shear_modulus < high * card.modulus:
        yield InputError(
            f"The value {card.shear_modulus:g} cannot be the shear modulus if the modulus is {card.modulus:g} MPa.",
            "Give it in MPa. It is between a third and a half of the modulus.",
            place='key "shear_modulus"',
        )


def interval_errors(card: Card) -> Iterator[InputError]:
    for name, interval in card.intervals.items():
        place = f'key "intervals.{name}"'
        if name not in _WITH_INTERVALS:
            yield InputError(f'"{name}" cannot have an interval.', suggestion(name, _WITH_INTERVALS), place=place)
        elif (value := getattr(card, name)) is not None:
            low = -math.inf if interval.low is None else interval.low
            high = math.inf if interval.high is None else interval.high
            # An interval with its own value comes from a fit. It is ignored, not refused, if the constant was edited.
            if low > high or (interval.value is None and not low <= value <= high):
                yield InputError(
                    f"The interval from {low:g} to {high:g} does not contain {name} = {value:g}.",
                    "Give the lower end as `low` and the upper end as `high`, or remove the interval.",
                    place=place,
                )


def card_warnings(card: Card) -> Iterator[Notice]:
    """The notes that every result from this card must carry, and warnings of values that are probably mistyped."""
    if card.simulated:
        yield codes.SIMULATED.notice("These constants come from simulated tests and do not describe a real material.")
    if card.curve == "design":
        yield card.design_notice()
    if card.stress_ratio > 1:
        yield codes.NOT_FULLY_REVERSED.notice(
            f"The card's constants hold only for R = {card.stress_ratio:g}, a cycle without tension. No mean stress "
            "rule can convert them, so the mean stress of a load is ignored. With tension, the life is much shorter."
        )
    elif card.stress_ratio != FULLY_REVERSED:
        yield codes.NOT_FULLY_REVERSED.notice(
            f"The card's strain-life constants hold for a stress ratio of R = {card.stress_ratio:g}, not for R = -1. "
            "`life`, `notch` and `damage` convert them. All other commands and the solver cards use them as they are."
        )
    yield from _probably_in_ksi(card)
    chaboche = card.chaboche
    if card.modulus and chaboche and not math.isclose(card.modulus, chaboche.modulus, rel_tol=MODULUS_TOLERANCE):
        yield codes.TWO_MODULI.notice(
            f"The card's `modulus` is {card.modulus:g} MPa, but `chaboche.modulus` is {chaboche.modulus:g} MPa. "
            "The Chaboche formats use the second value. Check both."
        )
    if card.yield_strength and card.tensile_strength and card.yield_strength > card.tensile_strength:
        yield codes.YIELD_ABOVE_TENSILE_STRENGTH.notice(
            "The card's `yield_strength` is higher than its `tensile_strength`. Check whether they are swapped."
        )
    # An unusual constant also makes the stresses inconsistent, and its warning is the more specific one.
    yield from list(_unusual_constants(card)) or _inconsistent_stresses(card)


def _probably_in_ksi(card: Card) -> Iterator[Notice]:
    """Only for a typed card that does not state its unit."""
    if card.stress_unit or card.provenance or card.uncertainty or card.life_curve:
        return
    modulus = card.modulus or (card.chaboche.modulus if card.chaboche else None)
    largest = max(getattr(card, name) or 0 for name in STRESSES)
    remedy = "If the card is in ksi, add `stress_unit: ksi`."
    if modulus and MODULI_IN_KSI[0] <= modulus <= MODULI_IN_KSI[1]:
        finding = f"The card looks like ksi: a modulus of {modulus:g} is that of a metal in ksi, but not in MPa."
    elif (card.sigma_f or card.K) and largest < (MIN_COEFFICIENT_FRACTION * modulus if modulus else MIN_COEFFICIENT):
        finding = f"The card's stresses look like ksi: the largest is {largest:g}, which is low for a metal in MPa."
        if modulus:
            remedy = "If they are in ksi, multiply them by 6.895, so that they have the unit of the modulus."
    else:
        return
    yield codes.CARD_LOOKS_LIKE_KSI.notice(
        f"{finding} All values were read as MPa. {remedy} If MPa is right, add `stress_unit: MPa`."
    )


def _unusual_constants(card: Card) -> Iterator[Notice]:
    for elastic, plastic, warning in (("b", "c", codes.B_STEEPER_THAN_C), ("b0", "c0", codes.B0_STEEPER_THAN_C0)):
        b, c = getattr(card, elastic), getattr(card, plastic)
        if b is not None and c is not None and b <= c:
            yield warning.notice(
                f"The elastic line ({elastic} = {b:g}) is at least as steep as the plastic line ({plastic} = {c:g}), "
                "which is unusual for a metal. Check whether the two exponents are swapped."
            )
    for name, warning in (("epsilon_f", codes.LARGE_EPSILON_F), ("gamma_f", codes.LARGE_GAMMA_F)):
        if (value := getattr(card, name) or 0) > MAX_DUCTILITY_COEFFICIENT:
            yield warning.notice(
                f"The card's `{name}` is {value:g}, which is unusually large. It is read as mm/mm. "
                "If it is in per cent, divide it by 100."
            )


def _inconsistent_stresses(card: Card) -> Iterator[Notice]:
    """Compare each stress with Basquin's law, σa = σf'·(2N)^b. This finds a single stress in ksi."""
    if not (card.sigma_f and card.b):
        return
    cycles = math.sqrt(math.prod(card.valid_range)) if card.valid_range else TYPICAL_LIFE
    reversals = max(2 * cycles, 1.0)
    basquin = card.sigma_f * reversals**card.b
    cyclic = card.K and card.n and card.epsilon_f and card.c and card.K * (card.epsilon_f * reversals**card.c) ** card.n
    shear = card.tau_f and card.b0 and card.tau_f * reversals**card.b0
    tensile = card.tensile_strength
    for name, stress, source, warning in (
        ("K", cyclic, "`K` and `n` give", codes.K_DOES_NOT_FIT_SIGMA_F),
        ("tensile_strength", tensile, "`tensile_strength` is", codes.TENSILE_STRENGTH_DOES_NOT_FIT_SIGMA_F),
        ("tau_f", shear, "`tau_f` and `b0` give a shear stress of", codes.TAU_F_DOES_NOT_FIT_SIGMA_F),
    ):
        low, high = USUAL_STRESS_RATIOS[name]
        if stress is not None and not low * basquin <= stress <= high * basquin:
            yield warning.notice(
                f"The card's constants are inconsistent. At {format_number(cycles, 2)} cycles, `sigma_f` and `b` give "
                f"a stress amplitude of {three_digits(basquin)} MPa, but {source} {three_digits(stress)} MPa. "
                "Check these values for a typing error, and check that every stress is in MPa."
            )
