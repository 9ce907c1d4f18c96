"""Building the material card of a group, and its files in the solver formats."""

from collections.abc import Iterator, Sequence

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.group_model import GroupCalibration
from strainfit.cards.formats.base import failure_warnings
from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.formats.text import identifier
from strainfit.cards.from_fit import card_of_fit
from strainfit.cards.model import Card, CardChaboche, CardFile, GroupCards
from strainfit.cards.writing import card_text
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import InputError
from strainfit.core.output import safe_name
from strainfit.core.wording import counted
from strainfit.model.material import Material
from strainfit.model.settings.cards import CardSettings


def build_cards(
    name: str,
    group: GroupCalibration,
    material: Material,
    temperature: float | None,
    chaboche: ChabocheFit | None,
    provenance: dict[str, str],
    settings: CardSettings,
    simulated: bool = False,
    groups: Sequence[str] = (),
) -> GroupCards:
    """The cards of the recommended fit. A format that cannot hold it is left out, with a note.

    `groups` names all groups of the campaign. Each gets its own material number and name, so one model can hold all.
    """
    verdict = group.verdict
    fit = group.calibrations.get(verdict.criterion or "")
    if fit is None:
        return _no_card(verdict.reason)
    more = f"The report has {counted(verdict.further_warnings, 'more warning')} on this fit."
    warnings = [*verdict.warnings, *[codes.FURTHER_WARNINGS.notice(more)] * bool(verdict.further_warnings)]
    warnings += failure_warnings(chaboche.warnings) if chaboche else []
    title = name if not material.name or material.name in name else f"{material.name} {name}"
    earlier = groups[: groups.index(name)] if name in groups else ()
    number = settings.material_id + len(earlier)
    if _solver_name(name) in map(_solver_name, earlier):
        title = f"{title} material {number}"
    facts = {"name": title, "temperature": temperature, "simulated": simulated, "provenance": provenance}
    facts |= {"material_id": number, "nastran_code": material.nastran_code}
    try:
        card = card_of_fit(fit, material, warnings, facts)
    except InputError as error:
        return _no_card(f"The fitted constants are not valid on a card: {_causes(error)}")
    card = card.model_copy(update={"chaboche": CardChaboche.of(chaboche) if chaboche else None})
    return _with_files(card, safe_name(name), settings)


def _solver_name(group: str) -> str:
    """A solver ignores letter case, and takes no punctuation."""
    return identifier(group).upper()


def _no_card(reason: str) -> GroupCards:
    return GroupCards(warnings=[codes.NO_CARD.notice(f"No material card is written. {reason}")])


def _with_files(card: Card, stem: str, settings: CardSettings) -> GroupCards:
    card_file = CardFile(name=f"{stem}.{settings.file_type}", format="card")
    files, texts = [card_file], {card_file.name: card_text(card, settings.file_type)}
    notices = []
    if card.design is None and card.life_curve is None:
        notices.append(codes.NO_DESIGN_CURVE.notice("The card has no design curve, because the fit did not give one."))
    for file, variant in _solver_files(card, stem, settings):
        try:
            written = write_solver_card(variant, file.format, settings.units)
        except InputError as error:
            median_written = any(other.format == file.format for other in files)
            if file.curve == "design" and not median_written:
                continue  # the note on the median curve gives the reason
            curve = " of the design curve" if median_written else ""
            notices.append(codes.FORMAT_LEFT_OUT.notice(f"No {file.format} card{curve} is written. {_causes(error)}"))
        else:
            files.append(file)
            texts[file.name] = written.text
            notices += [notice for notice in written.warnings if notice not in variant.warnings]
    return GroupCards(card=card, files=files, texts=texts, warnings=list(dict.fromkeys(notices)))


def _solver_files(card: Card, stem: str, settings: CardSettings) -> Iterator[tuple[CardFile, Card]]:
    for name, entry in FORMATS.items():
        if settings.formats is None or name in settings.formats:
            yield CardFile(name=f"{stem}.{name}{entry.suffix}", format=name), card
            if (design := card.design or card.life_curve) and entry.holds_lives and not entry.holds_both_curves:
                file = f"{stem}.{name}.design-{safe_name(design.label)}{entry.suffix}"
                yield CardFile(name=file, format=name, curve="design"), card.on_curve("design")


def _causes(error: InputError) -> str:
    """The causes without their remedies, which apply only to a card that was typed by hand."""
    errors = getattr(error, "errors", [error])
    return " ".join(f"{each.place}: {each.cause}" if each.place else each.cause for each in errors)
