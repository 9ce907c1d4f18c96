"""What an author means by a heading in a table of specimens: "Δε/2", "Stress amp", "2Nf", "Durchläufer"."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial


class Clarity(IntEnum):
    """Where two headings offer one quantity, the clearer is read."""

    PLAIN = 0  # our own name
    STABLE = 1  # said to be of the stable loop
    DESCRIBED = 2
    BARE = 3  # "strain" or "stress", with no word on amplitude or range, or with words for both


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
            *("elastic_strain_amplitude", "mean_stress", "max_stress", "min_stress", "max_strain", "min_strain"),
            *("cycles", "runout", "failed", "outcome", "modulus", "temperature", "strain_rate"),
        )
    },
    **{
        f"{name}_range": Meaning(f"{name}_amplitude", 0.5, Clarity.PLAIN)
        for name in ("strain", "stress", "plastic_strain", "elastic_strain")
    },
    "reversals": Meaning("cycles", 0.5, Clarity.PLAIN),
}

_SYMBOLS = [
    (r"(?<=[εɛ]) ?in(?= ?/|$)", " p"),
    (r"^2 ?x? ?(?=[εɛσ]|eps|sig|[es] ?a\b)|\bdouble\b|doppel|\b(?:peak to peak|peak peak|pk pk|p p)\b", " double "),
    # "Δσ1/2" and "Δσ half" may be half of the range, or the whole range at half of the life.
    (r"(?<=\D)1 ?/ ?2(?!\d)|\bhalf$", " unclear "),
    (r"/ ?2(?!\d)|\bsemi\b|\bhalbe?\b", " half "),
    (r"δ|∆|delta|\bd ?(?=eps|sig|[εσ])|^d(?=[es][tpe]? +half)|schwingbreite", " range "),
    (r"[εɛ]|\be(?= ?(?:a|t|ta|p|pl|pa|ea|tot)\b)|(?<=range) +e(?=[tpe]?\b)|epsilon|\beps|dehn(?:ungs?)?", " strain "),
    (r"σ|\bs(?= ?(?:a|alt|m|max|min)\b)|(?<=range) +s\b|sigma|\bsig|spannungs?", " stress "),
    (r"(?<=^(?:elastic|plastic)) (?=amp|range)", " strain "),
    (r"[γτ]|gamma|\btau\b|schub|scher|torsion\w*", " shear "),
]
_STABLE = (
    r"(?:\bat |\bbei )?(?:(?:half|mid) ?(?:of )?(?:the )?(?:life|cycle\b|nf?\b)|\bhalber? lebensdauer"
    r"|\bn ?[fabi]? ?\d* ?/ ?2\b|\b1/2 ?(?:life|nf?\b)|\bstab(?:le|ili[sz]ed|ilisiert\w*)|saturat\w+)"
)
# A strain or stress with one of these words is not the axial one of the stable loop.
_NOT_OURS = (
    r"ratio\b|verh[aä]|energy|energie|exponent|coeffic|yield|\bf\b|first|\b1st|initial|\b(?:cycle|n) 1\b|\blog|^r\b"
    r"|creep|thermal|diametral|transverse|lateral|\bquer|error|\bstd\b|deviation"
    r"|at failure|at fracture|last cycle|final"
)
_STRAINS = {
    "plastic_strain": r"plast|inelast|strain (?:a )?(?:p|pl|pa|ap|apl|pla)\b",
    "elastic_strain": r"elast|strain (?:a )?(?:e|el|ea|ae|ael|ela)\b",
}
_STATISTICS = {"mean": r"mean|mittel|\bm\b", "min": r"\bmin|valley|\bunter|compress", "max": r"max|peak|\bober"}
_AMPLITUDE = r"(?:amp(?!le)|ausschlag|\balt(?:ernating)?\b)"
# The first pattern that is found gives the factor to an amplitude, or None where the heading speaks for both.
_SPANS = [
    ("half", 1.0),
    ("double", 0.5),
    (rf"^(?=.*range).*(?:{_AMPLITUDE}|unclear)", None),
    ("range", 0.5),
    (rf"{_AMPLITUDE}|(?:strain|stress) (?:\w{{1,3}} )?(?:a|pa|ap|apl|pla|ea|ae|ael|ela|ta|at)\b", 1.0),
]
_UNIT_WORDS = r"\b(?:[mgk]?pa|ksi|psi|msi|pct|percent|per cent|prozent|microstrain|mm/mm|in/in)$"
_FILLER = {"total", "tot", "t", "gesamt", "axial", "true", "cyclic", "applied", "nominal", "engineering", "mechanical"}

# The first pattern that is found settles a heading that names neither a strain nor a stress.
_OTHERS = [
    (r"\b1 (?:if )?(?:fail|fract|bro|bruch)|\b0 (?:if )?(?:run ?out|censor|suspen|durchl)", Meaning("failed")),
    (r"\brun ?outs?\b|censor|durchl[aä]e?uf|suspen|unbroken|surviv|^ro$|(?:no|not|non) fail", Meaning("runout")),
    (
        r"^(?:failed|failure|fractured?|broken?|cracked|(?:ge)?br[uo]ch(?:en)?|event)(?: (?:y/n|yes/no|1/0|0/1))?$",
        Meaning("failed"),
    ),
    (r"^(?:test )?(?:status|outcome|result|ergebnis|befund)$", Meaning("outcome")),
    (r"^(?:remarks?|comments?|notes?|bemerkung(?:en)?|kommentar)$", Meaning("remark")),
    (r"\blog|\blg\b|\bln\b|predict|calc|estimat|ratio\b|frequen|transition|tempering|^temper$|\bper\b", None),
    (r"reversal|\brevs?\b|umkehr|halbzykl|half cycles", Meaning("cycles", 0.5)),
    (r"\b(?:2|two) ?x? ?n ?[fiab]?\b|\bn ?f? x ?2$", Meaning("cycles", 0.5)),
    (
        r"cycles|\blife|\blives\b|zyklen|cycle to|schwingspiel|spielzahl|lastspiel|lastwechsel|lebensdauer",
        Meaning("cycles"),
    ),
    (r"^n ?(?:[fiab]|fail\w*|[fi]? ?\d+)?$|^n r$|\bnf\b", Meaning("cycles")),
    (r"modul|young|^e$", Meaning("modulus")),
    (r"temp|^t(?: [ckf])?$", Meaning("temperature")),
    (
        r"^(?:specimen|spec|sample|coupon|test|proben?|versuch)? ?(?:id|no|nr|name|number|nummer)?$(?<=.)",
        Meaning("specimen"),
    ),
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
    says = partial(re.search, string=text)
    strain = bool(says(r"(?<!micro)strain"))
    if says(r"rate\b|geschw"):
        return Meaning("strain_rate") if strain else None
    if says(_NOT_OURS) or strain == bool(says("stress")):
        return None
    name = next((part for part, pattern in _STRAINS.items() if says(pattern)), "strain") if strain else "stress"
    statistic = next((word for word, pattern in _STATISTICS.items() if says(pattern)), None)
    if statistic and not says("double|amp") and (statistic == "mean" or not says("range")):
        return replace(PLAIN[key], clarity=clarity) if (key := f"{statistic}_{name}") in PLAIN else None
    for pattern, scale in _SPANS:
        if says(pattern):
            return Meaning(f"{name}_amplitude", scale or 1.0, clarity if scale else Clarity.BARE)
    rest = set(re.sub(_UNIT_WORDS, "", text).split()) - _FILLER - {"strain", "stress", "p", "pl", "e", "el"}
    if all(re.match(r"plast|elast|inelast", word) for word in rest):
        return Meaning(f"{name}_amplitude", 1.0, Clarity.BARE)
    return None
