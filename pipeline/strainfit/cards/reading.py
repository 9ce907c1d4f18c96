"""Reading a card, as `run` wrote it or as it was typed by hand."""

import math
from pathlib import Path
from typing import Any

from strainfit.cards.data_checks import card_warnings, interval_errors, unit_errors
from strainfit.cards.model import EDIT_TOLERANCE, FITTED, STRAIN_LIFE, Card, Curve, fitted_life_curve
from strainfit.core.catalogue import cards as codes
from strainfit.core.errors import InputError, raise_all
from strainfit.core.models import SCHEMA
from strainfit.io.documents import read_document
from strainfit.io.validation import validate

_OTHER_NAMES = {
    "e": "modulus", "youngs_modulus": "modulus", "nu": "poisson", "g": "shear_modulus", "k'": "K", "h'": "K",
    "sf": "sigma_f", "ef": "epsilon_f", "uts": "tensile_strength", "rm": "tensile_strength", "ys": "yield_strength",
    "n'": "n", "material": "name", "unit": "stress_unit", "units": "stress_unit", "code": "nastran_code",
}  # fmt: skip
_REMEDIES = {
    "modulus": "Give it in MPa: steel has about 210000. If all stresses are in another unit, add `stress_unit`.",
    "poisson": "Give a Poisson's ratio between 0 and 0.5. Most metals have about 0.3.",
    "n": "Give the exponent n' of (σ/K')^(1/n'), not its inverse. It is usually between 0.05 and 0.3.",
    **dict.fromkeys(("b", "c", "b0", "c0"), "This exponent must be negative, because strain decreases with life."),
}


def read_card(path: Path | str, curve: Curve | None = None) -> Card:
    """The card in a JSON or YAML file, on the given curve. Unusual values add to its `warnings`."""
    document, notices = read_document(Path(path))
    if not isinstance(document, dict):
        raise InputError("This is not a material card.", 'Write keys and values, as in {"modulus": 207000}.', path)
    unnamed = all(str(key).strip().lower() != "name" for key in document)
    card = parse_card(document | ({"name": Path(path).stem} if unnamed else {}), path)
    try:
        return card.model_copy(update={"warnings": [*card.warnings, *notices]}).on_curve(curve)
    except InputError as error:
        raise error.in_file(path) from None


def parse_card(document: dict[str, Any], file: Path | str = "card") -> Card:
    """Validate the keys and values of a card, and check them for wrong units and typing errors."""
    _refuse_other_formats(document, file)
    card = validate(Card, {key: value for key, value in document.items() if key != "$schema"}, file, remedy_of=_remedy)
    raise_all([error.in_file(file) for error in unit_errors(card)])
    card = _without_stale_parts(card)
    raise_all([error.in_file(file) for error in interval_errors(card)])
    known = {notice.code for notice in card.warnings}
    added = [notice for notice in card_warnings(card) if notice.code not in known]
    return card.model_copy(update={"warnings": [*card.warnings, *added]})


def _without_stale_parts(card: Card) -> Card:
    """Remove the parts that were derived from a fit, if a constant of that fit has been edited."""
    fitted = {name: estimate.value for name, estimate in card.intervals.items() if name in FITTED}
    fitted["modulus"] = card.uncertainty.modulus if card.uncertainty else None
    edited = [
        name
        for name, value in fitted.items()
        if value and (typed := getattr(card, name)) and not math.isclose(typed, value, rel_tol=EDIT_TOLERANCE)
    ]
    if card.life_curve and not fitted_life_curve(card):
        edited = edited or list(STRAIN_LIFE)
    if not edited:
        return card
    stale: dict[str, Any] = {"intervals": {}, "uncertainty": None}
    stale |= {"design": None} if {"modulus", *STRAIN_LIFE} & set(edited) else {}
    stale |= {"life_curve": None} if set(STRAIN_LIFE) & set(edited) or not fitted_life_curve(card) else {}
    stale |= {"chaboche": None} if {"modulus", "K", "n"} & set(edited) else {}
    notice = codes.CARD_EDITED.notice(
        f"The card was edited after the fit ({', '.join(edited)}). These parts of it no longer apply and are ignored: "
        f"{', '.join(name for name in stale if getattr(card, name))}. Remove them, or restore the fitted values."
    )
    return card.model_copy(update=stale | {"warnings": [*card.warnings, notice]})


def newer_format_error(version: float, file: Path | str) -> InputError:
    """The error for a card or for results that a later release wrote."""
    cause = f"The file has format version {version}, but this release reads only versions up to {SCHEMA}."
    return InputError(cause, "Upgrade strainfit.", file)


def _refuse_other_formats(document: dict[str, Any], file: Path | str) -> None:
    version = document.get("schema", SCHEMA)
    if isinstance(version, int | float) and version > SCHEMA:
        raise newer_format_error(version, file)
    if "groups" in document:
        raise InputError("This file holds results, not a card.", "Use a card from the folder cards/ beside it.", file)
    if per_cycle := [name for name in ("B", "C") if name in document]:
        raise InputError(
            "B and C are constants per cycle, but a card holds constants per reversal.",
            "Replace them with sigma_f = modulus·B/2^b and epsilon_f = C/2^c. If you meant the exponents, write b and "
            "c in lower case.",
            file,
            f'key "{per_cycle[0]}"',
        )


def _remedy(key: str) -> str | None:
    other = _OTHER_NAMES.get(key.lower())
    return f'Did you mean "{other}"?' if other else _REMEDIES.get(key)
