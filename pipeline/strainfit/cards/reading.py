"""Reading a card, and catching the slips of one that was typed by hand."""

import difflib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from strainfit.cards.model import Card, Curve
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import SCHEMA, Notice
from strainfit.tabular.documents import read_document

_STRESSES = ("sigma_f", "K", "tau_f", "yield_strength", "tensile_strength")
_LEAST_STRENGTH = 1e-4  # of the modulus; annealed pure metals have five times as much
_LARGEST_DUCTILITY = 10
_OTHER_NAMES = {
    "e": "modulus", "youngs_modulus": "modulus", "nu": "poisson", "g": "shear_modulus", "k": "K", "h": "K",
    "sf": "sigma_f", "ef": "epsilon_f", "uts": "tensile_strength", "rm": "tensile_strength", "ys": "yield_strength",
    "material": "name",
}  # fmt: skip
_MENDS = {
    "modulus": "Give it in MPa: 207 GPa is 207000.",
    "poisson": "It lies between 0 and 0.5; most metals have about 0.3.",
    "n": "It is the n' of (σ/K')^(1/n'), usually 0.05 to 0.3, and not its inverse.",
    **dict.fromkeys(("b", "c", "b0", "c0"), "Strain falls as life grows, so this exponent is negative."),
}


def read_card(path: Path | str, curve: Curve | None = None) -> Card:
    """The card in a JSON or YAML file, on the given curve. What looks doubtful is added to its `warnings`."""
    document, notices = read_document(Path(path))
    try:
        if not isinstance(document, dict):
            raise InputError("This is not a material card.", 'A card has keys and values: {"modulus": 207000, ...}.')
        card = parse_card({"name": Path(path).stem} | document).on_curve(curve)
    except InputError as error:
        raise error.in_file(path) from None
    return card.model_copy(update={"warnings": [*card.warnings, *notices]})


def parse_card(document: dict[str, Any]) -> Card:
    """The card that a mapping holds, checked as a file's is."""
    _check_kind(document)
    try:
        card = Card.model_validate({key: value for key, value in document.items() if key != "$schema"})
    except ValidationError as invalid:
        raise_all([_explain(fault) for fault in invalid.errors()])
        raise
    raise_all(list(_wrong_units(card)))
    known = {notice.code for notice in card.warnings}
    fresh = [notice for notice in doubts(card) if notice.code not in known]
    return card.model_copy(update={"warnings": [*card.warnings, *fresh]})


def doubts(card: Card) -> Iterator[Notice]:
    """What is possible, but more often a slip."""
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


def _check_kind(document: dict[str, Any]) -> None:
    version = document.get("schema", SCHEMA)
    if isinstance(version, int | float) and version > SCHEMA:
        raise InputError(
            f"This card is of format {version}, and this strainfit reads formats up to {SCHEMA}.",
            "Upgrade strainfit.",
            place="schema",
        )
    if "groups" in document:
        raise InputError("These are results, not a material card.", "`strainfit run` writes the cards into cards/.")
    if per_cycle := [name for name in ("B", "C") if name in document]:
        raise InputError(
            "B and C are constants per cycle, and a card holds only those per reversal.",
            "Remove them, and give sigma_f = modulus·B/2^b and epsilon_f = C/2^c. The exponents are the lower-case "
            "b and c.",
            place=" and ".join(per_cycle),
        )


def _wrong_units(card: Card) -> Iterator[InputError]:
    if card.modulus is None:
        return
    for name in _STRESSES:
        stress = getattr(card, name)
        if stress is not None and not _LEAST_STRENGTH * card.modulus < stress < card.modulus:
            yield InputError(
                f"{stress:g} cannot be a stress in MPa beside a modulus of {card.modulus:g} MPa.",
                "Give every stress and modulus in MPa.",
                place=name,
            )
    if card.shear_modulus is not None and not card.modulus / 4 < card.shear_modulus < 0.6 * card.modulus:
        yield InputError(
            f"{card.shear_modulus:g} cannot be the shear modulus beside a modulus of {card.modulus:g} MPa.",
            "Give it in MPa; it is a third to a half of the modulus.",
            place="shear_modulus",
        )


def _explain(fault: ErrorDetails) -> InputError:
    place = ".".join(str(part) for part in fault["loc"]) or None
    key = str(fault["loc"][-1]) if fault["loc"] else ""
    if fault["type"] in ("extra_forbidden", "invalid_key"):
        return InputError("A card has no such key.", _suggest(key) if place == key else "Remove it.", place=place)
    if fault["type"] == "missing":
        return InputError("This key is missing.", "Add it.", place=place)
    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if isinstance(fault["input"], dict | list):
        return InputError(f"{reason[0].upper()}{reason[1:]}.", place=place)
    mend = "" if "chaboche" in fault["loc"] and key == "b" else _MENDS.get(key, "")
    if fault["type"] == "float_parsing":
        mend = "Write the number alone, with a decimal point and no unit."
    return InputError(f"{fault['input']!r} cannot be used: {reason}.", mend, place=place)


def _suggest(key: str) -> str:
    keys = [field.alias or name for name, field in Card.model_fields.items()]
    plain = key.lower().strip("'′ ").removesuffix("_prime")
    close = [_OTHER_NAMES[plain]] if plain in _OTHER_NAMES else difflib.get_close_matches(plain, keys, n=1)
    return f"Did you mean `{close[0]}`?" if close else f"The keys are: {', '.join(keys)}."
