"""What an author means by a heading in a table of specimens: "Δε/2", "Stress amp", "2Nf", "Durchläufer"."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum


class Clarity(IntEnum):
    """Where two headings offer one quantity, the clearer is read."""

    PLAIN = 0  # our own name
    STABLE = 1  # said to be of the stable loop
    DESCRIBED = 2
    BARE = 3  # "strain" or "stress", with no word on amplitude or range


@dataclass(frozen=True)
class Meaning:
    """The column times `scale` is `quantity`: a range and a count of reversals are halved."""

    quantity: str
    scale: float = 1.0
    clarity: Clarity = Clarity.DESCRIBED


# Our own names, which also serve to say what a column is.
PLAIN = {
    **{
        name: Meaning(name, 1.0, Clarity.PLAIN)
        for name in (
            *("specimen", "strain_amplitude", "stress_amplitude", "plastic_strain_amplitude"),
            *("elastic_strain_amplitude", "mean_stress", "max_stress", "min_stress", "cycles"),
            *("runout", "failed", "outcome", "modulus", "temperature", "strain_rate"),
        )
    },
    **{
        f"{name}_range": Meaning(f"{name}_amplitude", 0.5, Clarity.PLAIN)
        for name in ("strain", "stress", "plastic_strain", "elastic_strain")
    },
    "reversals": Meaning("cycles", 0.5, Clarity.PLAIN),
}

_SYMBOLS = [
    (r"/ ?2(?!\d)|\bsemi\b|\bhalbe?\b", " half "),
    (r"δ|∆|delta|\bd ?(?=eps|sig|[εσ])|schwingbreite", " range "),
    (r"[εɛ]|\be(?= ?(?:a|t|ta|p|pl|pa|ea|tot)\b)|(?<=range) +e(?=[tpe]?\b)|epsilon|\beps|dehn(?:ungs?)?", " strain "),
    (r"σ|\bs(?= ?(?:a|m|max|min)\b)|(?<=range) +s\b|sigma|\bsig|spannungs?", " stress "),
    (r"(?<=^(?:elastic|plastic)) (?=amp|range)", " strain "),
    (r"[γτ]|gamma|\btau\b|schub|scher|torsion\w*", " shear "),
]
_STABLE = r"(?:\bat |\bbei )?(?:(?:half|mid) ?life|\bn ?[fab]? ?/ ?2\b|\bstab(?:le|ili[sz]ed|ilisiert\w*)|saturat\w+)"
_UNIT_WORDS = r"\b(?:[mgk]?pa|ksi|psi|msi|pct|percent|per cent|prozent|microstrain|mm/mm|in/in)$"
_FILLER = {"total", "tot", "t", "gesamt", "axial", "true", "cyclic", "applied", "nominal", "engineering", "mechanical"}

# The first pattern that is found settles a heading that names neither a strain nor a stress.
_OTHERS = [
    (r"\brun ?outs?\b|censor|durchl[aä]e?uf|suspen|unbroken|surviv|^ro$|(?:no|not|non) fail", Meaning("runout")),
    (r"^(?:failed|failure|fractured?|broken?|cracked|(?:ge)?br[uo]ch(?:en)?|event)$", Meaning("failed")),
    (r"^(?:test )?(?:status|outcome|result|ergebnis|befund)$", Meaning("outcome")),
    (r"^(?:remarks?|comments?|notes?|bemerkung(?:en)?|kommentar)$", Meaning("remark")),
    (r"\blog|\blg\b|\bln\b|predict|calc|estimat|ratio\b|frequen|\bper\b", None),
    (r"reversal|umkehr|halbzykl|half cycles|\b2 ?x? ?n ?[fiab]?\b", Meaning("cycles", 0.5)),
    (r"cycles|\blife|\blives\b|zyklen|spielzahl|lastspiel|lastwechsel|lebensdauer", Meaning("cycles")),
    (r"^n ?(?:[fiab]|f? ?\d+)?$|\bnf\b", Meaning("cycles")),
    (r"modul|young|^e$", Meaning("modulus")),
    (r"temp|^t(?: [ckf])?$", Meaning("temperature")),
    (r"^(?:specimen|sample|test|proben?|versuch)? ?(?:id|no|nr|name|number|nummer)?$(?<=.)", Meaning("specimen")),
]


def plain_name(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_")


def meaning_of(heading: str) -> Meaning | None:
    """None for a heading that names nothing which the fits use."""
    if plain_name(heading) in PLAIN:
        return PLAIN[plain_name(heading)]
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFKC", heading)).casefold()
    text = " ".join(re.sub(r"[^\w/∆]+|_", " ", text).split())
    text, stable = re.subn(_STABLE, " ", text)
    spelt = text
    for symbol, word in _SYMBOLS:
        spelt = re.sub(symbol, word, spelt)
    if re.search(r"\bshear\b", spelt):
        return Meaning("shear") if re.search(r"strain|stress|amp|\ba\b", spelt) and "modul" not in spelt else None
    if re.search(r"strain|stress", spelt):
        return _amplitude_meaning(" ".join(spelt.split()), Clarity.STABLE if stable else Clarity.DESCRIBED)
    if stable:
        return Meaning("modulus") if "modul" in text else None
    text = re.sub(_UNIT_WORDS, "", text).strip()
    return next((meaning for pattern, meaning in _OTHERS if re.search(pattern, text)), None)


def _amplitude_meaning(text: str, clarity: Clarity) -> Meaning | None:
    def says(pattern: str) -> bool:
        return re.search(pattern, text) is not None

    strain = says(r"(?<!micro)strain")
    if says(r"rate\b|geschw"):
        return Meaning("strain_rate") if strain else None
    if says(r"ratio|verh[aä]|energy|energie|exponent|coeffic|yield|\bf\b|first|initial|\blog|^r\b") or strain == says(
        "stress"
    ):
        return None
    for name, pattern in (
        ("mean", r"mean|mittel|\bm\b"),
        ("max", r"max|peak(?! to)|\bober"),
        ("min", r"\bmin|valley|\bunter"),
    ):
        if says(pattern) and not says("peak to peak|amp"):
            return None if strain else Meaning(f"{name}_stress", 1.0, clarity)
    name = "strain" if strain else "stress"
    if strain and says(r"plast|inelast|strain (?:a )?(?:p|pl|pa|ap|apl|pla)\b"):
        name = "plastic_strain"
    elif strain and says(r"elast|strain (?:a )?(?:e|el|ea|ae|ael|ela)\b"):
        name = "elastic_strain"
    if says(r"half|amp|ausschlag|alternating"):
        return Meaning(f"{name}_amplitude", 1.0, clarity)
    if says(r"range|peak to peak"):
        return Meaning(f"{name}_amplitude", 0.5, clarity)
    if says(r"(?:strain|stress) (?:\w{1,3} )?(?:a|pa|ap|apl|pla|ea|ae|ael|ela|ta|at)\b"):
        return Meaning(f"{name}_amplitude", 1.0, clarity)
    rest = set(re.sub(_UNIT_WORDS, "", text).split()) - _FILLER - {"strain", "stress", "p", "pl", "e", "el"}
    if all(re.match(r"plast|elast|inelast", word) for word in rest):
        return Meaning(f"{name}_amplitude", 1.0, Clarity.BARE)
    return None
