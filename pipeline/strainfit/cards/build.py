"""A group's card, and its files in every solver's format."""

from collections.abc import Iterator
from typing import Any

from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.group_model import GroupCalibration
from strainfit.calibration.model import Calibration
from strainfit.calibration.verdict import Verdict
from strainfit.cards.formats.registry import FORMATS, write_solver_card
from strainfit.cards.model import FITTED, STRAIN_LIFE, Card, CardChaboche, CardFile, GroupCards
from strainfit.cards.reading import parse_card
from strainfit.cards.writing import card_text
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.core.output import safe_name
from strainfit.model.material import Material
from strainfit.model.settings.cards import CardSettings

_OF_MATERIAL = {"poisson", "yield_strength", "tensile_strength"}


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
    """The cards of the recommended constants. A format that cannot hold them costs only its own file."""
    verdict = group.verdict
    calibration = group.calibrations.get(verdict.calibration or "")
    if calibration is None or calibration.flagged:
        return _no_card(verdict.reason)
    titled = name if not material.name or material.name in name else f"{material.name} {name}"
    facts = {"name": titled, "temperature": temperature, "simulated": simulated, "provenance": provenance}
    facts |= material.model_dump(include=_OF_MATERIAL) | {"modulus": calibration.modulus or material.modulus}
    try:
        card = parse_card(facts | _fitted(calibration, verdict), "the card")
    except InputError as error:
        return _no_card(f"The constants are outside what a card admits: {_causes(error)}")
    card = card.model_copy(update={"chaboche": CardChaboche.of(chaboche) if chaboche else None})
    return _with_files(card, safe_name(name), settings)


def _no_card(reason: str) -> GroupCards:
    return GroupCards(warnings=[Notice(code="no_card", message=f"No material card is written. {reason}")])


def _fitted(calibration: Calibration, verdict: Verdict) -> dict[str, Any]:
    known = {name: found for name, found in calibration.constants.items() if name in FITTED and found.value is not None}
    fitted: dict[str, Any] = {name: estimate.value for name, estimate in known.items()}
    design = calibration.design
    if design and all(name in design.constants and name in known for name in STRAIN_LIFE):
        constants = {name: design.constants[name] for name in STRAIN_LIFE}
        fitted["design"] = constants | {"label": design.label, "valid_range": design.valid_range}
    more = f"The report has further warnings on this fit ({verdict.further_warnings})."
    further = [Notice(code="further_warnings", message=more, severity="note")] if verdict.further_warnings else []
    return fitted | {
        "criterion": verdict.criterion,
        "valid_range": calibration.valid_range,
        "intervals": known,
        # Without a modulus, the uncertainty is that of elastic strain, which a modulus typed in later would not fit.
        "uncertainty": calibration.uncertainty if calibration.modulus else None,
        "warnings": [*verdict.warnings, *further],
    }


def _with_files(card: Card, stem: str, settings: CardSettings) -> GroupCards:
    own = CardFile(name=f"{stem}.{settings.file_type}", format="card")
    files, texts = [own], {own.name: card_text(card, settings.file_type)}
    notices = []
    if card.design is None:
        message = "The card has no design curve, since the tests do not give one."
        notices.append(Notice(code="no_design_curve", message=message, severity="note"))
    for file, variant in _wanted(card, stem, settings):
        try:
            written = write_solver_card(variant, file.format, settings.units, settings.material_id)
        except InputError as error:
            median_written = any(other.format == file.format for other in files)
            if file.curve == "design" and not median_written:
                continue  # the reason has been given
            of_curve = " of the design curve" if median_written else ""
            message = f"No {file.format} card{of_curve} is written. {_causes(error)}"
            notices.append(Notice(code="format_left_out", message=message, severity="note"))
        else:
            files.append(file)
            texts[file.name] = written.text
            notices += [notice for notice in written.warnings if notice not in variant.warnings]
    return GroupCards(card=card, files=files, texts=texts, warnings=list(dict.fromkeys(notices)))


def _wanted(card: Card, stem: str, settings: CardSettings) -> Iterator[tuple[CardFile, Card]]:
    for name, layout in FORMATS.items():
        if settings.formats is None or name in settings.formats:
            yield CardFile(name=f"{stem}.{name}{layout.suffix}", format=name), card
            if card.design and layout.holds_lives:
                file = f"{stem}.{name}.design-{safe_name(card.design.label)}{layout.suffix}"
                yield CardFile(name=file, format=name, curve="design"), card.on_curve("design")


def _causes(error: InputError) -> str:
    """Without the mend, which speaks to someone who typed a card."""
    faults = getattr(error, "errors", [error])
    return " ".join(f"{fault.place}: {fault.cause}" if fault.place else fault.cause for fault in faults)
