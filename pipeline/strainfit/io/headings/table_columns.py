"""The rules for headings of tables and strain paths, such as "Δε/2", "Stress amp", "2Nf" and "Durchläufer".

A heading is first matched against the notation of tables. Only if that fails are its words looked up in the vocabulary
of machine files, and then every word must be known: "Elongation at break" is not a strain amplitude.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from strainfit.io.headings import vocabulary
from strainfit.io.headings.meaning import STANDARD_NAMES, Clarity, Match, Meaning, snake_case
from strainfit.io.headings.parsing import words
from strainfit.io.headings.translation import has_unknown_signs, translated
from strainfit.io.headings.vocabulary import terms
from strainfit.io.units import quantity_of

# A strain or stress with one of these words is not the axial one of the stable hysteresis loop.
_NOT_STABLE_LOOP = (
    r"ratio\b|verh[aä]|energy|energie|exponent|coeffic|yield|\bf\b|first|\b1st|initial|\b(?:cycle|n) 1\b|\blog|^r\b"
    r"|creep|thermal|diametral|transverse|lateral|\bquer|error|\bstd\b|deviation"
    r"|hoop|radial|circumf|tangential|umfang|predict|θ|theta"
    r"|intensity|relax|residual|\bback ?stress|\bpre ?(?:strain|stress)|\bvor (?:strain|stress)"
    r"|at failure|at fracture|at break|last cycle|final"
    r"|(?:bruch|gleichma\w+|fracture|failure|uniform) (?:strain|stress)"
)
_STRAINS = {
    "plastic_strain": r"plast|inelast|strain (?:a )?(?:p|pl|pa|ap|apl|pla)\b",
    "elastic_strain": r"elast|strain (?:a )?(?:e|el|ea|ae|ael|ela)\b",
}
# The compressive peak is the minimum, but "Zug-Druck" is only the kind of test.
_COMPRESSIVE = r"compress|^(?!.*(?:zug|tens))(?=.*(?:max|peak)).*\b(?:druck|comp\b)"
_STATISTICS = {"mean": r"mean|mittel|\bm\b", "min": rf"\bmin|valley|\bunter|{_COMPRESSIVE}", "max": r"max|peak|\bober"}
_AMPLITUDE = r"(?:amp(?!le)|ausschlag|\balt(?:ernating)?\b)"
# The first pattern that is found gives the factor to an amplitude. None means that the heading names both.
_SPANS = [
    ("half", 1.0),
    ("double|peak peak", 0.5),
    (rf"^(?=.*range).*(?:{_AMPLITUDE}|unclear)", None),
    ("range", 0.5),
    (rf"{_AMPLITUDE}|(?:strain|stress) (?:\w{{1,3}} )?(?:a|pa|ap|apl|pla|ea|ae|ael|ela|ta|at(?! [a-z]{{3}}))\b", 1.0),
]
_UNIT_WORDS = r"\b(?:[mgk]?pa|ksi|psi|msi|pct|percent|per cent|prozent|microstrain|mm/mm|in/in)$"
# These words do not say whether a column is an amplitude or a range.
_NEUTRAL = (
    r"strain|stress|total|tot|t|gesamt|axial|true|cyclic|applied|nominal|engineering|mechanical|[pe]l?"
    r"|(?:pl|el|inel)ast.*|s"
)
# The terms that a translated heading may consist of.
_LOAD_TERMS = rf"{_NEUTRAL}|shear|min|max|peak|mean|amplitude|range|half|double|rate"
_COUNT_TERMS = (
    r"cycles?|reversals?|half|count|total|number|numero|no|nr|elapsed|to|failure|hasta|nombre|n|a|al|alla|fino"
    r"|initiation|nf|nr|ni"
)
_RATIO_TERMS = r"r|ratio|value|wert|stress|force|s|strain|deformation|e|min|max|nominal|1|0"
_FILLERS = {"of", "de", "d", "du", "del", "la", "el", "der", "di", "della", "dello", "l", "measured"}
# Terms that stand for the strain or the stress in a machine file, if the unit fits.
_SENSORS = {"deformation": "strain", "elongation": "strain", "extensometer": "strain", "force": "stress"}

_LOAD_COLUMNS = {
    r"phase(?: angle| shift| lag)?|φ|phi": "phase",
    r"(?:path )?shape": "shape",
    r"(?:loop )?width|δ ?(?:ε|shear strain) ?i": "inelastic_strain",
    r"inelastic (?:shear )?strain(?: range| (?:a|per) cycle)?": "inelastic_strain",
}
_DIRECTIONS = {
    "shear_": {"shear", "xy"},
    "transverse_": {"transverse", "circumferential", "y", "yy"},
    "": {"x", "xx", "normal", "surface", "bending"},
}


def result_meaning(name: str, unit: str | None) -> Meaning | None:
    """The meaning in a table of axial tests. Any shear load is "shear", so that its rows can be left out."""
    if has_unknown_signs(name):
        return None
    text, stable = re.subn(vocabulary.HALF_LIFE, " ", _plain_text(name))
    rank = Clarity.STABLE if stable else Clarity.DESCRIBED
    meaning = (
        STANDARD_NAMES.get(snake_case(name))
        or _ratio_meaning(text, unit)
        or _direct_meaning(text, rank)
        or _translated_load(text, unit, rank)
        or _translated_count(name)
    )
    if meaning and unit and _is_other_symbol(name, unit, meaning):
        return None
    if meaning and meaning.quantity == "cycles":
        # A life in hours is not a count, and "Life (%)" is a fraction. But "Nf,10%" names a criterion.
        is_fraction = unit == "%" and not name[-1].isdigit()
        return None if is_fraction or quantity_of(unit or "cycles") == "time" else meaning
    return meaning


def _is_other_symbol(name: str, unit: str, meaning: Meaning) -> bool:
    """A short symbol has many uses, and its unit decides: "Sa (µm)" is a roughness, and "t (mm)" a thickness."""
    kinds = {"cycles": ("cycles", "force", "other"), "modulus": ("stress",), "temperature": ("temperature",)}
    fitting = kinds.get(meaning.quantity) or [kind for kind in ("stress", "strain") if kind in meaning.quantity]
    is_symbol = re.fullmatch("[A-Za-z]{1,2}", name) and fitting
    return bool(is_symbol) and unit != "1" and quantity_of(unit) not in (None, *fitting)


def load_meaning(name: str, unit: str | None) -> Meaning | None:
    """The meaning where shear, phase and loop width occur too. Strains and stresses are named without "amplitude"."""
    text = _replaced(_plain_text(name), vocabulary.SHEAR_NOTATION)
    for pattern, quantity in _LOAD_COLUMNS.items():
        if re.fullmatch(pattern, " ".join(words(text))):
            return Meaning(quantity)
    directions = {word: _direction(word) for word in text.split()}
    direction = next((prefix for prefix in _DIRECTIONS if prefix in directions.values()), "")
    meaning = result_meaning(" ".join(word for word, prefix in directions.items() if prefix is None), unit)
    if meaning is None or not re.search("strain|stress", meaning.quantity):
        return None if direction else result_meaning(name, unit)
    if meaning.quantity == "plastic_strain_amplitude":
        return replace(meaning, quantity="inelastic_strain", scale=2 * meaning.scale, rank=Clarity.BARE)
    if meaning.quantity in ("strain_amplitude", "stress_amplitude"):
        return replace(meaning, quantity=direction + meaning.quantity.removesuffix("_amplitude"))
    return None if direction else meaning


def names_compressive_peak(name: str) -> bool:
    return bool(re.search(_COMPRESSIVE, _plain_text(name)))


def names_tensor_shear(name: str) -> bool:
    """Whether a shear strain is named by ε and its indices alone, which in most programs is half of γ."""
    return "xy" in name.casefold() and not re.search("γ|gamma|eng", name.casefold())


def _plain_text(name: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", translated(name)).casefold()
    return " ".join(re.sub(r"[^\w/]+|_", " ", text).split())


def _replaced(text: str, notation: list[tuple[str, str]]) -> str:
    for pattern, replacement in notation:
        text = re.sub(pattern, replacement, text)
    return text


def _direction(word: str) -> str | None:
    return next((prefix for prefix, names in _DIRECTIONS.items() if " ".join(terms(word)) in names), None)


def _ratio_meaning(text: str, unit: str | None) -> Meaning | None:
    """The minimum over the maximum of a cycle: "R", "Rε", "Stress ratio R" or "σmin/σmax".

    The quantity is "ratio" if the heading does not say whether it is that of the stress or of the strain.
    """
    found = [term for term in terms(re.sub(r"\b[es](?=m(?:in|ax)\b)", r"\g<0> ", text)) if term not in _FILLERS]
    if unit not in (None, "1") or found in (["r", "e"], ["r", "s"]) or not _all_match(_RATIO_TERMS, found):
        return None
    is_quotient = [term for term in found if term in ("min", "max")] == ["min", "max"] and "/" in text
    if not ("r" in found or is_quotient or ("ratio" in found and len(found) > 1 and "max" not in found)):
        return None
    if {"strain", "deformation", "e"}.intersection(found):
        return Meaning("strain_ratio")
    return Meaning("stress_ratio" if {"stress", "force", "s"}.intersection(found) else "ratio")


def _direct_meaning(text: str, rank: Clarity) -> Meaning | None:
    english = _replaced(text, vocabulary.NOTATION)
    if re.search(r"\bshear\b", english):
        return Meaning("shear") if re.search(r"strain|stress|amp|\ba\b", english) and "modul" not in english else None
    if re.search(r"strain|stress", english):
        return _amplitude_meaning(" ".join(english.split()), rank)
    if rank == Clarity.STABLE:
        return Meaning("modulus") if "modul" in text else None
    text = re.sub(_UNIT_WORDS, "", text).strip()
    name = next((name for pattern, name in vocabulary.OTHER_COLUMNS if re.search(pattern, text)), None)
    return replace(STANDARD_NAMES.get(name, Meaning(name)), rank=rank) if name else None


def _amplitude_meaning(text: str, clarity: Clarity) -> Meaning | None:
    says = partial(re.search, string=text)
    strain = bool(says(r"(?<!micro)strain"))
    if says(r"rate\b|geschw"):
        return Meaning("strain_rate") if strain else None
    if says(_NOT_STABLE_LOOP) or strain == bool(says("stress")):
        return None
    name = next((part for part, pattern in _STRAINS.items() if says(pattern)), "strain") if strain else "stress"
    if says(r"\bmax") and says(r"\bmin") and not says(f"range|{_AMPLITUDE}|mean"):
        return None
    statistic = next((word for word, pattern in _STATISTICS.items() if says(pattern)), None)
    if statistic and not says("double|peak peak|amp") and (statistic == "mean" or not says("range")):
        return Meaning(key, rank=clarity) if (key := f"{statistic}_{name}") in STANDARD_NAMES else None
    for pattern, scale in _SPANS:
        if says(pattern):
            return Meaning(f"{name}_amplitude", scale or 1.0, clarity if scale else Clarity.BARE)
    is_bare = _all_match(_NEUTRAL, re.sub(_UNIT_WORDS, "", text).split())
    return Meaning(f"{name}_amplitude", 1.0, Clarity.BARE) if is_bare else None


def _translated_load(text: str, unit: str | None, rank: Clarity) -> Meaning | None:
    """A strain or a stress under the words of a machine file."""
    symbol = text.replace(" ", "")
    english = " ".join(terms(text)) if re.fullmatch("[σε][ou]", symbol) else _replaced(text, vocabulary.NOTATION)
    found = [term for term in terms(english) if term not in _FILLERS]
    sensors = _SENSORS.keys() & found
    unit_of = quantity_of(unit) if unit else "strain"
    # "Average" has the term mechanical, but in a table it may be the mean.
    if "mechanical" in found or any(not str(unit_of).startswith(_SENSORS[term]) for term in sensors):
        return None
    found = [_SENSORS.get(term, term) for term in found]
    if not _all_match(_LOAD_TERMS, found):
        return None
    if "shear" in found:
        is_load = {"strain", "stress", "range"}.intersection(found) and unit_of in ("strain", "stress")
        return Meaning("shear", match=Match.TRANSLATED) if is_load else None
    if (meaning := _amplitude_meaning(" ".join(found), rank)) is None:
        return None
    if {"amplitude", "range"}.intersection(found):
        sensors.discard("deformation")  # "amplitude de déformation" can only be a strain
    elif sensors & {"elongation", "extensometer"}:
        return None  # a tensile property, or an instrument
    is_ambiguous = sensors or vocabulary.AMBIGUOUS_IN_TABLES.intersection([symbol, *words(text)])
    return replace(meaning, match=Match.AMBIGUOUS if is_ambiguous else Match.TRANSLATED)


def _translated_count(name: str) -> Meaning | None:
    """A life under the heading of a machine's cycle counter."""
    found = set(terms(name)) - _FILLERS
    if not (found & {"cycle", "cycles", "reversal", "reversals"} and _all_match(_COUNT_TERMS, found)):
        return None
    scale = 0.5 if found & {"half", "reversal", "reversals"} else 1.0
    return Meaning("cycles", scale, match=Match.TRANSLATED if "cycles" in found else Match.AMBIGUOUS)


def _all_match(pattern: str, found: Iterable[str]) -> bool:
    return all(re.fullmatch(pattern, word) for word in found)
