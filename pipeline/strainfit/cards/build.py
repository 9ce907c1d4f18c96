"""Building the material card of a group, and its files in the solver formats."""

from collections.abc import Iterator
from typing import Any

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.group_model import GroupCalibration
from strainfit.calibration.model import Calibration
from strainfit.calibration.verdict import Verdict
from strainfit.cards.formats.base import failure_warnings
from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.model import FITTED, STRAIN_LIFE, Card, CardChaboche, CardFile, GroupCards
from strainfit.cards.reading import parse_card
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
) -> GroupCards:
    """The cards of the recommended constants. A format that cannot hold them is left out, with a note."""
    verdict = group.verdict
    calibration = group.calibrations.get(verdict.calibration or "")
    if calibration is None or calibration.flagged:
        return _no_card(verdict.reason)
    title = name if not material.name or material.name in name else f"{material.name} {name}"
    content = {"name": title, "temperature": temperature, "simulated": simulated, "provenance": provenance}
    content |= material.model_dump(include={"poisson", "yield_strength", "tensile_strength"})
    try:
        card = parse_card(content | _fitted(calibration, verdict, material), "the card")
    except InputError as error:
        return _no_card(f"The fitted constants are not valid on a card: {_causes(error)}")
    if chaboche:
        warnings = [*card.warnings, *failure_warnings(chaboche.warnings)]
        card = card.model_copy(update={"chaboche": CardChaboche.of(chaboche), "warnings": warnings})
    return _with_files(card, safe_name(name), settings)


def _no_card(reason: str) -> GroupCards:
    return GroupCards(warnings=[codes.NO_CARD.notice(f"No material card is written. {reason}")])


def _fitted(calibration: Calibration, verdict: Verdict, material: Material) -> dict[str, Any]:
    known = {name: found for name, found in calibration.constants.items() if name in FITTED and found.value is not None}
    fitted: dict[str, Any] = {name: estimate.value for name, estimate in known.items()}
    design = calibration.design
    if design and all(name in design.constants and name in known for name in STRAIN_LIFE):
        constants = {name: design.constants[name] for name in STRAIN_LIFE}
        fitted["design"] = constants | {"label": design.label, "valid_range": design.valid_range}
    more = f"The report has {counted(verdict.further_warnings, 'more warning')} on this fit."
    further = [codes.FURTHER_WARNINGS.notice(more)] if verdict.further_warnings else []
    return fitted | {
        "modulus": calibration.modulus or material.modulus,
        "criterion": verdict.criterion,
        "valid_range": calibration.valid_range,
        "intervals": known,
        # Without a modulus, the uncertainty refers to elastic strain. It would be wrong for a modulus added later.
        "uncertainty": calibration.uncertainty if calibration.modulus else None,
        "warnings": [*verdict.warnings, *further],
    }


def _with_files(card: Card, stem: str, settings: CardSettings) -> GroupCards:
    card_file = CardFile(name=f"{stem}.{settings.file_type}", format="card")
    files, texts = [card_file], {card_file.name: card_text(card, settings.file_type)}
    notices = []
    if card.design is None:
        notices.append(codes.NO_DESIGN_CURVE.notice("The card has no design curve, because the fit did not give one."))
    for file, variant in _solver_files(card, stem, settings):
        try:
            written = write_solver_card(variant, file.format, settings.units, settings.material_id)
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
            if card.design and entry.holds_lives:
                file = f"{stem}.{name}.design-{safe_name(card.design.label)}{entry.suffix}"
                yield CardFile(name=file, format=name, curve="design"), card.on_curve("design")


def _causes(error: InputError) -> str:
    """The causes without their remedies, which apply only to a card that was typed by hand."""
    errors = getattr(error, "errors", [error])
    return " ".join(f"{each.place}: {each.cause}" if each.place else each.cause for each in errors)
