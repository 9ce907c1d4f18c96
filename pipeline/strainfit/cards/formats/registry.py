"""The registry of solver formats, which finds every `SolverFormat` that a module of this folder defines."""

from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from strainfit.cards import formats
from strainfit.cards.equivalent import with_equivalent_constants
from strainfit.cards.formats.base import UNITS, CardContext, SolverFormat, failure_warnings
from strainfit.cards.formats.series import by_temperature, series_comments, series_name, series_warnings, temperature_of
from strainfit.cards.formats.text import comment_lines
from strainfit.cards.model import Card, Curve
from strainfit.core.errors import CardError, InputError
from strainfit.core.models import Answer
from strainfit.core.wording import listing, suggestion
from strainfit.model.settings.cards import UnitSystem


def _discover() -> dict[str, SolverFormat]:
    modules = [import_module(f"{formats.__name__}.{found.name}") for found in iter_modules(formats.__path__)]
    entries = [entry for module in modules for entry in vars(module).values() if isinstance(entry, SolverFormat)]
    return {entry.name: entry for entry in sorted(entries, key=lambda entry: (entry.position, entry.name))}


FORMATS = _discover()


class _NotGiven(int):
    """Equal to 1, but distinct from a 1 that the caller passes."""


CARDS_OWN_ID = _NotGiven(1)


class SolverCard(Answer):
    """The `text` of a card in one solver's format. Its opening comments repeat the warnings.

    `temperatures` are those of a temperature-dependent card, in °C.
    """

    name: str
    format: str
    units: UnitSystem
    curve: Curve
    temperatures: list[float] = []
    text: str


def write_solver_card(
    card: Card | Sequence[Card],
    format: str,
    units: UnitSystem = "mm-MPa",
    material_id: int = CARDS_OWN_ID,
    *,
    name: str | None = None,
) -> SolverCard:
    """Convert a material card to the input format of a finite element or fatigue solver. No file is written.

    Parameters
    ----------
    card : Card or list of Card
        The material. To write its design curve, pass ``card.on_curve("design")``. Cards of one material at several
        temperatures give one temperature-dependent card, in the formats that hold stress-strain behaviour.
    format : str
        The name of the format, such as "abaqus", "calculix" or "nastran". ``strainfit card --help`` lists them all.
    units : {"mm-MPa", "SI", "inch-psi"}, default "mm-MPa"
        The unit system of the solver's model. The format "ansys-xml" is always written in SI.
    material_id : int, optional
        The number of the material, for formats that number their materials. The default is the card's own, or else 1.
    name : str, optional
        The name of the material. The default is the card's name, with the range of temperatures if there are several.

    Returns
    -------
    SolverCard
        `text` is the content of the solver's file. `warnings` are those of the card, and any assumption that was made.

    Raises
    ------
    InputError
        If the card lacks a constant that the format needs, or the format cannot hold one of its values.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> text = strainfit.write_solver_card(card, "calculix").text
    >>> print(text[text.index("*MATERIAL") : text.index("*PLASTIC")], end="")
    *MATERIAL, NAME=AISI_4340
    *ELASTIC
    207000.0, 0.333
    """
    for kind, chosen, known in (("format", format, list(FORMATS)), ("unit system", units, list(UNITS))):
        if chosen not in known:
            raise InputError(f'There is no {kind} "{chosen}".', suggestion(chosen, known))
    entry, cards = FORMATS[format], [card] if isinstance(card, Card) else list(card)
    if not cards:
        raise InputError("No card is given.", "Give one card, or one for each temperature.")
    unnamed = {"name": Card.model_fields["name"].default}
    cards = [each if each.name.strip() else each.model_copy(update=unnamed) for each in cards]
    name = name if name and name.strip() else None
    if any(each.curve == "design" for each in cards) and not entry.holds_lives:
        raise InputError(
            f"The {format} format holds only stress-strain behaviour, so it has no design curve.",
            "Write it from the median curve. The formats that hold a strain-life curve are "
            f"{listing([other.name for other in FORMATS.values() if other.holds_lives])}.",
        )
    number = (cards[0].material_id or 1) if material_id is CARDS_OWN_ID else material_id
    if len(cards) > 1:
        return _write_series(cards, entry, units, number, name)
    single = cards[0].model_copy(update={"name": name}) if name else cards[0]
    if entry.holds_lives and not entry.holds_both_curves:
        single = with_equivalent_constants(single)
    context = _context(single, units, number)
    body = entry.write(context)
    text = _text(entry, context.comments(), body)
    return SolverCard(
        name=single.name, format=format, units=context.units, curve=single.curve, text=text, warnings=context.warnings
    )


def _write_series(
    cards: list[Card], entry: SolverFormat, units: UnitSystem, number: int, name: str | None
) -> SolverCard:
    if entry.write_series is None:
        raise InputError(
            f"The {entry.name} format is written for one temperature only.",
            "Give one card, or use one of the formats "
            f"{listing([other.name for other in FORMATS.values() if other.write_series])}.",
        )
    cards = by_temperature(cards)
    name, series = name or series_name(cards), [_context(card, units, number) for card in cards]
    try:
        body = entry.write_series(name, series)
    except CardError:
        for card in cards:  # to name the card that is at fault
            try:
                entry.write(_context(card, units, number))
            except CardError as error:
                raise InputError(f"At {card.temperature:g} °C ({card.name}): {error.cause}", error.remedy) from None
        raise
    return SolverCard(
        name=name,
        format=entry.name,
        units=units,
        curve="median",
        temperatures=list(map(temperature_of, cards)),
        text=_text(entry, series_comments(name, series), body),
        warnings=series_warnings(series),
    )


def _context(card: Card, units: UnitSystem, number: int) -> CardContext:
    return CardContext(card, units, number, [notice for notice in card.warnings if not failure_warnings([notice])])


def _text(entry: SolverFormat, comments: list[str], body: list[str]) -> str:
    before, after = entry.around_comments
    return "\n".join([*before, *comment_lines(comments, entry.comment), *after, *body]) + "\n"
