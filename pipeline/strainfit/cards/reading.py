"""Reading a card, as `run` wrote it or as it was typed by hand."""

import math
from pathlib import Path
from typing import Any

from strainfit.cards.data_checks import doubts, wrong_intervals, wrong_units
from strainfit.cards.model import FITTED, STRAIN_LIFE, Card, Curve
from strainfit.core.errors import InputError, InputErrors, raise_all
from strainfit.core.models import SCHEMA, Notice
from strainfit.io.documents import read_document
from strainfit.io.validation import validate

_ROUNDING = 1e-3
_OTHER_NAMES = {
    "e": "modulus", "youngs_modulus": "modulus", "nu": "poisson", "g": "shear_modulus", "k'": "K", "h'": "K",
    "sf": "sigma_f", "ef": "epsilon_f", "uts": "tensile_strength", "rm": "tensile_strength", "ys": "yield_strength",
    "n'": "n", "material": "name",
}  # fmt: skip
_REMEDIES = {
    "poisson": "It lies between 0 and 0.5; most metals have about 0.3.",
    "n": "It is the n' of (σ/K')^(1/n'), usually 0.05 to 0.3, and not its inverse.",
    **dict.fromkeys(("b", "c", "b0", "c0"), "Strain falls as life grows, so this exponent is negative."),
}


def read_card(path: Path | str, curve: Curve | None = None) -> Card:
    """The card in a JSON or YAML file, on the given curve. What looks doubtful is added to its `warnings`."""
    document, notices = read_document(Path(path))
    if not isinstance(document, dict):
        raise InputError("This is not a material card.", 'A card has keys and values: {"modulus": 207000, ...}.', path)
    unnamed = all(str(key).strip().lower() != "name" for key in document)
    card = parse_card(document | ({"name": Path(path).stem} if unnamed else {}), path)
    try:
        return card.model_copy(update={"warnings": [*card.warnings, *notices]}).on_curve(curve)
    except InputError as error:
        raise error.in_file(path) from None


def parse_card(document: dict[str, Any], file: Path | str = "card") -> Card:
    """The card that a mapping holds, checked as a file's is."""
    _check_kind(document, file)
    try:
        card = validate(Card, {key: value for key, value in document.items() if key != "$schema"}, file)
    except InputError as fault:
        raise InputErrors([_with_remedy(error) for error in getattr(fault, "errors", [fault])]) from None
    raise_all([error.in_file(file) for error in wrong_units(card)])
    card = _without_stale_parts(card)
    raise_all([error.in_file(file) for error in wrong_intervals(card)])
    known = {notice.code for notice in card.warnings}
    fresh = [notice for notice in doubts(card) if notice.code not in known]
    return card.model_copy(update={"warnings": [*card.warnings, *fresh]})


def _without_stale_parts(card: Card) -> Card:
    """What was derived from a fit no longer holds once a constant of that fit has been edited."""
    fitted = {name: estimate.value for name, estimate in card.intervals.items() if name in FITTED}
    fitted["modulus"] = card.uncertainty.modulus if card.uncertainty else None
    edited = [
        name
        for name, value in fitted.items()
        if value and (typed := getattr(card, name)) and not math.isclose(typed, value, rel_tol=_ROUNDING)
    ]
    if not edited:
        return card
    stale: dict[str, Any] = {"intervals": {}, "uncertainty": None}
    stale |= {"design": None} if {"modulus", *STRAIN_LIFE} & set(edited) else {}
    stale |= {"chaboche": None} if {"modulus", "K", "n"} & set(edited) else {}
    notice = Notice(
        code="card_edited",
        message=f"The card was edited after its fit ({', '.join(edited)}), so these parts of it no longer apply and "
        f"are not used: {', '.join(name for name in stale if getattr(card, name))}.",
    )
    return card.model_copy(update=stale | {"warnings": [*card.warnings, notice]})


def _check_kind(document: dict[str, Any], file: Path | str) -> None:
    version = document.get("schema", SCHEMA)
    if isinstance(version, int | float) and version > SCHEMA:
        raise InputError(
            f"This card is of format {version}, and this strainfit reads formats up to {SCHEMA}.",
            "Upgrade strainfit.",
            file,
        )
    if "groups" in document:
        raise InputError(
            "These are results, not a material card.", "`strainfit run` writes the cards into cards/.", file
        )
    if per_cycle := [name for name in ("B", "C") if name in document]:
        raise InputError(
            "B and C are constants per cycle, and a card holds only those per reversal.",
            "Remove them, and give sigma_f = modulus·B/2^b and epsilon_f = C/2^c. The exponents are the lower-case "
            "b and c.",
            file,
            f'key "{per_cycle[0]}"',
        )


def _with_remedy(error: InputError) -> InputError:
    key = (error.place or "").removeprefix("key ").strip('"')
    other = _OTHER_NAMES.get(key.lower())
    remedy = f'Did you mean "{other}"?' if other else _REMEDIES.get(key, error.remedy)
    return InputError(error.cause, remedy, error.file, error.place)
