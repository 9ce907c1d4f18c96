"""A series of cards of one material, one for each temperature, as the input of a temperature-dependent solver card."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from strainfit.cards.formats.base import CardContext
from strainfit.cards.model import Card, CardChaboche
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice

# Measured temperatures that differ by less than this, in °C, belong to one nominal temperature.
MIN_TEMPERATURE_STEP = 5.0


def temperature_of(card: Card) -> float:
    if card.temperature is None:
        cause = f'The card "{card.name}" has no `temperature`, which a temperature-dependent card needs.'
        raise InputError(cause, "Add the test temperature to it, in °C.")
    return card.temperature


def by_temperature(cards: Sequence[Card]) -> list[Card]:
    ordered = sorted(cards, key=temperature_of)
    for colder, hotter in pairwise(ordered):
        if temperature_of(hotter) - temperature_of(colder) < MIN_TEMPERATURE_STEP:
            cause = f'The cards "{colder.name}" and "{hotter.name}" are both for about {hotter.temperature:g} °C.'
            raise InputError(cause, "Give one card for each temperature.")
    return ordered


def series_name(cards: Sequence[Card], material: str | None = None) -> str:
    """The material, or else the words that all names begin with, and the range of temperatures."""
    words = takewhile(lambda same: len(set(same)) == 1, zip(*(card.name.split() for card in cards), strict=False))
    material = material or " ".join(same[0] for same in words) or "material"
    temperatures = list(map(temperature_of, cards))
    return f"{material} {min(temperatures):g} to {max(temperatures):g} C"


def chaboche_series(series: Sequence[CardContext]) -> list[CardChaboche]:
    """The Chaboche models, with backstresses that correspond to each other, so that a solver can interpolate them.

    They are sorted by γ. A model with fewer backstresses gets further ones with C = 0, which change nothing.
    """
    models = [context.chaboche() for context in series]
    if len(models) == 1:
        return models
    for context in series:
        context.remarks.append("Each temperature was fitted alone. Check the hysteresis loops between them.")
    ordered = [sorted(model.backstresses, key=lambda backstress: -backstress.gamma) for model in models]
    fillers = [backstress.model_copy(update={"C": 0.0}) for backstress in max(ordered, key=len)]
    return [
        model.model_copy(update={"backstresses": [*own, *fillers[len(own) :]]})
        for model, own in zip(models, ordered, strict=True)
    ]


def _interpolation_notice(series: Sequence[CardContext]) -> Notice:
    temperatures = ", ".join(f"{context.card.temperature:g}" for context in series)
    return codes.TEMPERATURES_INTERPOLATED.notice(
        f"The constants hold at {temperatures} °C, so the model's temperatures must be in °C. The solver interpolates "
        "between these temperatures, and keeps the nearest constants outside them. No test supports those values."
    )


def series_warnings(series: Sequence[CardContext]) -> list[Notice]:
    """A warning that does not concern every card begins with its temperature."""
    notices = [
        notice
        if all(notice in other.warnings for other in series)
        else notice.model_copy(update={"message": f"At {context.card.temperature:g} °C: {notice.message}"})
        for context in series
        for notice in context.warnings
    ]
    return [_interpolation_notice(series), *dict.fromkeys(notices)]


def series_comments(name: str, series: Sequence[CardContext]) -> list[str]:
    """What all cards have in common, and then what each has for itself."""
    comments = [context.comments() for context in series]
    shared = [line for line in comments[0][1:-1] if all(line in others for others in comments)]
    lines = [f"Material: {name}", *shared, f"Note: {_interpolation_notice(series).message}"]
    for context, own in zip(series, comments, strict=True):
        lines += [f"From the card {context.card.name}:", *(line for line in own[1:-1] if line not in shared)]
    return [*lines, comments[0][-1]]
