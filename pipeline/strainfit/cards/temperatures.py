"""The temperature-dependent solver cards of a campaign: one for each material that was tested at several."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.formats.series import MIN_TEMPERATURE_STEP, series_name, temperature_of
from strainfit.cards.model import Card, CardFile, GroupCards
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.output import safe_name
from strainfit.core.wording import listing
from strainfit.model.settings.cards import CardSettings


def with_temperature_cards(
    groups: Mapping[str, GroupCards], materials: Mapping[str, str | None], settings: CardSettings
) -> dict[str, GroupCards]:
    """Each group's cards, with the files that it shares with other groups. `materials` names each group's material."""
    members: defaultdict[str | None, dict[str, Card]] = defaultdict(dict)
    for name, group in groups.items():
        if group.card and group.card.temperature is not None:
            members[materials[name]][name] = group.card
    series = {key: cards for key, cards in members.items() if _spans_temperatures(cards.values())}
    result = dict(groups)
    for number, (material, cards) in enumerate(series.items(), start=settings.material_id + len(groups)):
        for name, shared in _shared_cards(material, cards, settings, number).items():
            own = result[name]
            joined = {"files": own.files + shared.files, "warnings": own.warnings + shared.warnings}
            result[name] = own.model_copy(update=joined | {"texts": own.texts | shared.texts})
    return result


def _spans_temperatures(cards: Iterable[Card]) -> bool:
    temperatures = list(map(temperature_of, cards))
    return max(temperatures) - min(temperatures) >= MIN_TEMPERATURE_STEP


def _shared_cards(
    material: str | None, cards: dict[str, Card], settings: CardSettings, number: int
) -> dict[str, GroupCards]:
    entries = [
        entry
        for name, entry in FORMATS.items()
        if entry.write_series and (settings.formats is None or name in settings.formats)
    ]
    usable = {name: card for name, card in cards.items() if card.K and card.n and card.modulus}
    series, files, texts = list(usable.values()), [], {}
    notices: list[Notice] = []
    if entries and (others := [name for name in cards if name not in usable]):
        message = "These groups have no cyclic stress-strain curve, so no temperature-dependent card includes them:"
        notices.append(codes.FORMAT_LEFT_OUT.notice(f"{message} {listing(others)}."))
    for entry in entries if len(series) > 1 else ():
        try:
            written = write_solver_card(series, entry.name, settings.units, number, name=series_name(series, material))
        except InputError as error:
            remedy = "To write one, give one card for each temperature to `strainfit card`."
            message = f"A temperature-dependent card is left out. {error.cause} {remedy}"
            notices.append(codes.FORMAT_LEFT_OUT.notice(message))
        else:
            name = f"{safe_name(material or 'material')}.temperature-dependent.{entry.name}{entry.suffix}"
            texts[name] = written.text
            files.append(CardFile(name=name, format=entry.name, temperatures=written.temperatures))
    warnings = list(dict.fromkeys(notices))
    return {name: GroupCards(files=files * (name in usable), texts=texts, warnings=warnings) for name in cards}
