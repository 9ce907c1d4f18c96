"""The rules for headings of tables and strain paths, such as "Δε/2", "Stress amp", "2Nf" and "Durchläufer"."""

import re
import unicodedata
from dataclasses import replace
from functools import partial

from strainfit.io.headings.meaning import STANDARD_NAMES, Clarity, Meaning, snake_case
from strainfit.io.headings.parsing import words
from strainfit.io.headings.vocabulary import (
    HALF_LIFE,
    NOTATION,
    OTHER_COLUMNS,
    SHEAR_NOTATION,
    has_term,
    terms,
    translate,
)
from strainfit.io.units import quantity_of

# The terms that the patterns below look for. Other words are left as written, since "last" and "top" are English too.
_TRANSLATED = ["stress", "strain", "min", "max", "peak", "amplitude", "range", "mean", "true", "total", "axial"]
_TRANSLATED += ["engineering", "measured", "shear", "transverse", "diametral", "rate", "ratio"]
# A strain or stress with one of these words is not the axial one of the stable hysteresis loop.
_NOT_STABLE_LOOP = (
    r"ratio\b|verh[aä]|energy|energie|exponent|coeffic|yield|\bf\b|first|\b1st|initial|\b(?:cycle|n) 1\b|\blog|^r\b"
    r"|creep|thermal|diametral|transverse|error|\bstd\b|deviation|at failure|at fracture|last cycle|final"
)
_STRAINS = {
    "plastic_strain": r"plast|inelast|strain (?:a )?(?:p|pl|pa|ap|apl|pla)\b",
    "elastic_strain": r"elast|strain (?:a )?(?:e|el|ea|ae|ael|ela)\b",
}
_STATISTICS = {"mean": r"mean|mittel|\bm\b", "min": r"\bmin|valley|\bunter|compress", "max": r"max|peak|\bober"}
_AMPLITUDE = r"(?:amp(?!le)|\balt(?:ernating)?\b)"
# The first pattern that is found gives the factor to an amplitude. None means that the heading names both.
_SPANS = [
    ("half", 1.0),
    ("double|peak peak", 0.5),
    (rf"^(?=.*range).*(?:{_AMPLITUDE}|unclear)", None),
    ("range", 0.5),
    (rf"{_AMPLITUDE}|(?:strain|stress) (?:\w{{1,3}} )?(?:a|pa|ap|apl|pla|ea|ae|ael|ela|ta|at)\b", 1.0),
]
_UNIT_WORDS = r"\b(?:[mgk]?pa|ksi|psi|msi|pct|percent|per cent|prozent|microstrain|mm/mm|in/in)$"
# These words do not say whether a column is an amplitude or a range.
_NEUTRAL = re.compile(
    r"strain|stress|total|tot|t|axial|true|cyclic|applied|nominal|engineering|mechanical|measured|[pe]l?|(pl|el|inel)ast.*"
)
_STRAIN_SENSORS = ["deformation", "elongation", "extensometer"]
_COUNTER_TERMS = {"cycle", "cycles", "reversals", "reversal", "half", "count", "total", "number", "no", "nr", "elapsed"}

_LOAD_COLUMNS = {
    r"phase(?: angle| shift| lag)?|φ|phi": "phase",
    r"(?:path )?shape": "shape",
    r"(?:loop )?width|inelastic (?:shear )?strain(?: range| (?:a|per) cycle)?|[δ∆] ?[εγ] ?i": "inelastic_strain",
}
_DIRECTIONS = {
    "shear_": r"\b(?:shear|xy)\b",
    "transverse_": r"\b(?:transverse|circumferential|yy?)\b",
    "": r"\b(?:xx?|normal|surface|bending)\b",
}


def result_meaning(name: str, unit: str | None) -> Meaning | None:
    """The meaning in a table of axial tests. Any shear load is "shear", so that its rows can be left out."""
    if standard := STANDARD_NAMES.get(snake_case(name)):
        return standard if standard.quantity != "cycles" else _if_life(standard, name, unit)
    text, stable = re.subn(HALF_LIFE, " ", _plain_text(name))
    english = _in_english(text)
    rank = Clarity.STABLE if stable else Clarity.DESCRIBED
    if re.search(r"\bshear\b", english):
        is_load = re.search(r"strain|stress|amp|range|\ba\b", english) and "modul" not in english
        return Meaning("shear") if is_load else None
    if re.search(r"strain|stress", english):
        return _amplitude_meaning(english, rank)
    if stable and "modul" in text:
        return Meaning("modulus")
    meaning = None if stable else _other_meaning(re.sub(_UNIT_WORDS, "", text).strip())
    if meaning and meaning.quantity == "cycles":
        return _if_life(meaning, name, unit)
    return meaning or _sensor_meaning(english, unit, rank)


def load_meaning(name: str, unit: str | None) -> Meaning | None:
    """The meaning where shear, phase and loop width occur too. Strains and stresses are named without "amplitude"."""
    for pattern, quantity in _LOAD_COLUMNS.items():
        if re.fullmatch(pattern, " ".join(words(name.replace("∆", "δ")))):
            return Meaning(quantity)
    text = translate(_replaced(_plain_text(name), SHEAR_NOTATION), ("shear", "transverse"))
    direction = next((prefix for prefix, pattern in _DIRECTIONS.items() if re.search(pattern, text)), "")
    axial = " ".join(dict.fromkeys(re.sub("|".join(_DIRECTIONS.values()), " ", text).split()))
    meaning = result_meaning(axial, unit)
    if meaning is None or not re.search("strain|stress", meaning.quantity):
        return None if re.search("shear|transverse", text) else result_meaning(name, unit)
    if meaning.quantity == "plastic_strain_amplitude":
        return Meaning("inelastic_strain", 2 * meaning.scale, Clarity.BARE)
    if meaning.quantity in ("strain_amplitude", "stress_amplitude"):
        return replace(meaning, quantity=direction + meaning.quantity.removesuffix("_amplitude"))
    return None if direction else meaning


def names_tensor_shear(name: str) -> bool:
    """Whether a shear strain is named by ε and its indices alone, which in most programs is half of γ."""
    return "xy" in name.casefold() and not re.search("γ|gamma|eng", name.casefold())


def _plain_text(name: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFKC", name)).casefold()
    return " ".join(re.sub(r"[^\w/∆]+|_", " ", text).split())


def _replaced(text: str, notation: list[tuple[str, str]]) -> str:
    for pattern, replacement in notation:
        text = re.sub(pattern, replacement, text)
    return text


def _in_english(text: str) -> str:
    """The heading with its symbols written out, and its words translated."""
    symbol = " ".join(terms(text)) if re.fullmatch("[σε] ?[ou]", text) else text
    english = translate(_replaced(symbol, NOTATION), _TRANSLATED)
    # The compressive peak is the minimum, but "Zug-Druck" alone is only the kind of test.
    return " ".join((translate(english, ["compressive"]) if re.search("max|peak", english) else english).split())


def _amplitude_meaning(text: str, clarity: Clarity) -> Meaning | None:
    says = partial(re.search, string=text)
    strain = bool(says(r"(?<!micro)strain"))
    if says(r"rate\b|geschw"):
        return Meaning("strain_rate") if strain else None
    if says(_NOT_STABLE_LOOP) or strain == bool(says("stress")):
        return None
    name = next((part for part, pattern in _STRAINS.items() if says(pattern)), "strain") if strain else "stress"
    statistic = next((word for word, pattern in _STATISTICS.items() if says(pattern)), None)
    if statistic and not says("double|peak peak|amp") and (statistic == "mean" or not says("range")):
        return Meaning(key, rank=clarity) if (key := f"{statistic}_{name}") in STANDARD_NAMES else None
    for pattern, scale in _SPANS:
        if says(pattern):
            return Meaning(f"{name}_amplitude", scale or 1.0, clarity if scale else Clarity.BARE)
    is_bare = all(map(_NEUTRAL.fullmatch, re.sub(_UNIT_WORDS, "", text).split()))
    return Meaning(f"{name}_amplitude", 1.0, Clarity.BARE) if is_bare else None


def _sensor_meaning(english: str, unit: str | None, rank: Clarity) -> Meaning | None:
    """Words that a machine file uses for stress or strain, and a table often uses for something else."""
    unit_of = quantity_of(unit) if unit else None
    quantity, sensors = ("stress", ["force"]) if unit_of == "stress" else ("strain", _STRAIN_SENSORS)
    if (unit and unit_of not in (quantity, "strain_rate")) or not has_term(english, *sensors):
        return None
    meaning = _amplitude_meaning(re.sub("|".join(sensors), quantity, translate(english, sensors)), rank)
    is_span = meaning and meaning.quantity.endswith("_amplitude") and meaning.rank > Clarity.BARE
    # Without a word for amplitude or range, "Elongation" is a tensile property and "Extensometer" is an instrument.
    if not meaning or (not is_span and has_term(english, "elongation", "extensometer")):
        return None
    return replace(meaning, rank=Clarity.GUESSED) if meaning.rank == Clarity.BARE else meaning


def _other_meaning(text: str) -> Meaning | None:
    for pattern, name in OTHER_COLUMNS:
        if re.search(pattern, text) or re.search(pattern, translate(text, ("cycles", "reversals"))):
            return replace(STANDARD_NAMES.get(name, Meaning(name)), rank=Clarity.DESCRIBED) if name else None
    # The heading of a machine's cycle counter
    if set(terms(text)) <= _COUNTER_TERMS and has_term(text, "cycle", "reversal"):
        return Meaning("cycles", 0.5 if has_term(text, "half", "reversal") else 1.0, Clarity.GUESSED)
    return None


def _if_life(meaning: Meaning, name: str, unit: str | None) -> Meaning | None:
    """A life in hours is not a count, and "Life (%)" is a fraction. But "Nf,10%" names a criterion."""
    is_fraction = unit == "%" and not name[-1].isdigit()
    return None if is_fraction or quantity_of(unit or "cycles") == "time" else meaning
