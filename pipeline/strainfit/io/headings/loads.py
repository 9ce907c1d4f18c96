"""What a heading means in a strain path or a table of tests, where shear, phase and loop width occur too."""

import re
import unicodedata
from dataclasses import replace

from strainfit.io.headings.meanings import Clarity, Meaning, meaning_of
from strainfit.io.headings.parsing import words

_SHEAR = {"shear", "torsional", "torsion", "schub", "xy"}
_TRANSVERSE = {"transverse", "hoop", "lateral", "circumferential", "y", "yy"}
_IGNORED = {"x", "xx", "normal", "surface", "bending"}
_SYMBOLS = [
    (r"γ|gamma|schiebung|scherung|gleitung", " shear strain "),
    (r"τ|(?<![a-z])tau(?![a-z])", " shear stress "),
    (r"schub", " shear "),
]
_WIDTH = r"(?:loop )?width|inelastic (?:shear )?strain(?: range| (?:a|per) cycle)?|δ ?(?:ε|shear strain) ?i"
_OWN = {r"phase(?: angle| shift| lag)?|φ|phi": "phase", r"(?:path )?shape": "shape", _WIDTH: "inelastic_strain"}


def quantity_in(name: str) -> Meaning | None:
    """Strains and stresses are named without "amplitude", since in a path they are none: see the `clarity`."""
    text = unicodedata.normalize("NFKC", name)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", text).casefold().replace("∆", "δ")
    for symbol, spelt in _SYMBOLS:
        text = re.sub(symbol, spelt, text)
    for pattern, quantity in _OWN.items():
        if re.fullmatch(pattern, " ".join(words(text))):
            return Meaning(quantity)
    tokens = re.sub(r"[^\w/]+|_", " ", text).split()
    shear, transverse = bool(_SHEAR.intersection(tokens)), bool(_TRANSVERSE.intersection(tokens))
    meaning = meaning_of(" ".join(dict.fromkeys(t for t in tokens if t not in _SHEAR | _TRANSVERSE | _IGNORED)))
    if meaning is None:
        return None
    if meaning.quantity == "plastic_strain_amplitude":
        return Meaning("inelastic_strain", 2 * meaning.scale, Clarity.BARE)
    if meaning.quantity in ("strain_amplitude", "stress_amplitude"):
        direction = "shear_" if shear else "transverse_" if transverse else ""
        return replace(meaning, quantity=direction + meaning.quantity.removesuffix("_amplitude"))
    return None if shear or transverse else meaning


def names_tensor_shear(name: str) -> bool:
    """Whether a shear strain goes by ε and its indices alone, which in most programs is half of γ."""
    return "xy" in name.casefold() and not re.search("γ|gamma|eng", name.casefold())
