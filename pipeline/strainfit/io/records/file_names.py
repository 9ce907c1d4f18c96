"""What the name of a file or a worksheet says: the test that it belongs to, and the cycle that it holds."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import PurePath

# Names of single loops, by the fraction of the test that had passed.
_STAGES = {
    0.0: r"(?:first|erster?|premier|primer|primo)[ _-]?(?:cycle|loop|zyklus|ciclo)",
    0.5: r"(?:(?:half|mid)[ _-]?life|halbe[ _-]?lebensdauer|(?:de)?mi[ _-]?vie|半寿命)(?:[ _-]?cycle(?![ _-]?\d))?",
    1.0: r"(?:last|final|letzter?|dernier|[uú]ltimo)[ _-]?(?:cycle|loop|zyklus|ciclo)",
}
# Words that distinguish the files of one test.
_ROLE_WORDS = re.compile(
    rf"(?<![a-z])(?:{'|'.join(_STAGES.values())}|"
    r"peak[ _-]?(?:stress|valley|log)|peaks?|pv|loops?|cycles|hysteres[ie]s?n?|record|trends|tracking|"
    r"steps|min[ _-]?max|max[ _-]?min|spitzenwerte|schleifen|pics|boucles|picos|lazos|picchi|"
    r"(?:part|teil|partie|parte)[ _-]?\d+)(?![a-z])|峰谷值|峰值|滞回环|滞回曲线|ピーク|ヒステリシス",
    re.IGNORECASE,
)
# Generic words. A record and a peak log that differ only in these are one test, but two records are two tests.
_GENERIC_WORDS = re.compile(
    r"(?<![a-z])(?:raw|data|cyclic|specimen|log|rohdaten|daten|messwerte)(?![a-z])", re.IGNORECASE
)

_NUMBER = (
    r"(?P<number>\d{1,3}(?:,\d{3})+|\d{1,9}(?:e\d|k(?![a-z]))?)(?:(?:-|[ _]?to[ _]?)(?P<last>\d{1,9}))?(?![.,]?\d)"
)
_CYCLE = r"(?:cycles?|cyc|zyklus|zyklen|lastspiel|schwingspiel|ciclos?|cicli|循环|循環|周次|サイクル)"
# The first pattern that is found gives the number. The first two say that it is a cycle.
_NUMBERED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_CYCLE}[ _=#.-]*(?:(?:n[or°]?|number)[ _.-]*)?{_NUMBER}",
        rf"(?<![a-z\d.]){_NUMBER}(?:st|nd|rd|th)?[ _-]*(?:{_CYCLE}|圈|周|回)",
        rf"(?<![^\W_])n[ _=]*{_NUMBER}(?![^/]*\d)",
        rf"(?:(?<![^\W_])(?<!\d[.,])|(?<![a-z])(?:loop|hyst[a-z]*|schleife|boucle|c)){_NUMBER}(?!\D*\d)",
        rf"(?<![^/]){_NUMBER}(?=[ _-])",  # 030_S1
        rf"(?<=\.)(?=\d{{3,}}$){_NUMBER}",  # S1.030
    )
]
_NOT_A_CYCLE = re.compile(r"(?:part|teil|partie|parte|specimen|spec|sample|probe|test|versuch|run)[ _#-]*$", re.I)
_TIME_STAMP = re.compile(r"\d{6,}(?:[ _T-]\d{4,6})?|\d+[-.:]\d+[-.:]\d+")
_SEPARATORS = " _.-"


@dataclass(frozen=True)
class NumberedName:
    """A name with a number that may be a cycle. All names of one `series` differ only in that number.

    `test` is the name without the number and its word. `last` is the end of a range, as in "cycles 100-110".
    """

    series: str
    test: str
    number: int
    last: int | None
    says_cycle: bool


def without_suffix(path: PurePath) -> PurePath:
    """A number after a point is kept, since it is part of a value, as in "strain 0.5", or numbers the file."""
    path = path.with_suffix("") if path.suffix.lower() == ".gz" else path
    return path if path.suffix[1:].isdigit() else path.with_suffix("")


def numbered_name(name: str) -> NumberedName | None:
    """`name` is a path without its suffix. The number may stand in the name of the file or in that of its folder."""
    name = unicodedata.normalize("NFKC", name)
    starts = [0, 0, *(slash.end() for slash in re.finditer("/", name))]
    for pattern, start in (*((pattern, starts[-1]) for pattern in _NUMBERED), (_NUMBERED[0], starts[-2])):
        found = list(pattern.finditer(name, start))
        if not found or (pattern is not _NUMBERED[0] and _NOT_A_CYCLE.search(name[: found[-1].start()])):
            continue
        if pattern is not _NUMBERED[0] and stage_of(name) is not None:
            return None  # the number is that of the specimen
        match = found[-1]
        before, after = name[: match.start()].removesuffix("第"), _TIME_STAMP.sub("", name[match.end() :])
        number = int(float(match["number"].lower().replace(",", "").replace("k", "e3")))
        last = int(match["last"]) if match["last"] and int(match["last"]) >= number else None
        test = _tidied(PurePath(before + after))
        return NumberedName(f"{before}*{after}", test, number, last, pattern in _NUMBERED[:2])
    return None


def stage_of(name: str) -> float | None:
    """0 for the name of the first loop of a test, 0.5 for that of the loop at half life, and 1 for the last."""
    last = name.rpartition("/")[2].casefold()
    return next((at for at, words in _STAGES.items() if re.search(rf"(?<![a-z])(?:{words})(?![a-z])", last)), None)


def without_roles(path: PurePath) -> str:
    """The name that all files of one test share: S1_peaks and S1_loops give S1."""
    return _without(_ROLE_WORDS, path)


def without_generic_words(path: PurePath) -> str:
    return _without(_GENERIC_WORDS, path)


def _without(words: re.Pattern[str], path: PurePath) -> str:
    return _tidied(PurePath(*(words.sub("", part) for part in path.parts)))


def _tidied(path: PurePath) -> str:
    parts = (re.sub(r"[ _.-]{2,}", "_", part).strip(_SEPARATORS) for part in path.parts)
    return "/".join(filter(None, parts))
