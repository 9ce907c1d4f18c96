"""A column's heading, split into its name and its unit."""

import re
import unicodedata
from dataclasses import dataclass

from strainfit.io.headings.translation import translated
from strainfit.io.units import quantity_of

_MAX_HEADING_LENGTH = 300
# A longer number is a heading, and not the position of a column.
_MAX_POSITION_DIGITS = 5
_NO_UNIT = ("-", "–", "—", "--", "none", "unitless")
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\}")
_LIKE_A_UNIT = re.compile(r"^[^\s=]*[/^*×µμ][^\s=]*$|^[xX]? ?10+\b|^\d\.?\d*[eE]|[帕牛秒]$|^[百千万萬]")
_BEFORE_UNIT = re.compile(r"\s+(?:in|en)\s+|_in_|\s*[,/]\s*|[\s_]+|(?=[%‰])")
_AFTER_UNIT = re.compile(r"[\s_]+(?:max|min|maximum|minimum|peak|valley|amp|amplitude|range|mean)$", re.IGNORECASE)
# Without brackets these are as likely a symbol or a word (sigma_m, stress_min, life N), so the name must fit the unit.
_AMBIGUOUS_UNITS = {
    "n|kg|lb|kp|mn": "force|load|kraft|last|fuerza|carga|charge|effort|forza|carico|^f$",
    "s|min|h|us|hours?|minutes?|std|seg": "^(?!.*(stress|strain|load|force)).*(time|zeit|ti?emp[so]|duration)|^t$",
    "pa": "^(?!.*(eps|ε|strain|dehn|^e$))",  # the index of the plastic strain amplitude
    "d|days?|tagen?|ns|ore|horas|heures|jours|días|giorni|天": "time|zeit|ti?emp[so]|date|datum|^t$",
    "m|in": "length|diameter|width|thickness|displacement|position|extension",
    "c|k|f|oc": "temp|^t$",
    r"1|-|#|\"|v|j|ma|tf|°|strain|none|abs|absolute|fraction|counts?|cyc\w*|half.*|zykl\w*|ciclos?|lastspiele"
    r"|cicli|segment\w*|reversals?|alternances|inversion(es|i)|bar|rad|dan": "(?!)",
}

_UNAMBIGUOUS_UNIT = re.compile(
    r"(?<![^\s_.-])(?i:[kmg]pa|[kp]si|kn|lbf|kgf|pct|percent)(?![^\s_.-])"
    r"|(?<=[a-z\u3040-\u9fff])(?:[kMG]Pa|Mpa|MPA|GPA|Ksi|KSI|Psi|PSI|kN|KN|Lbf|Pct|Percent)(?![a-z/])|(?<=[a-z][_-])%$"
)


@dataclass(frozen=True)
class Column:
    """`heading` is as written, `name` is without the unit, and `index` counts from 0."""

    index: int
    heading: str
    name: str
    unit: str | None = None


def words(heading: str) -> list[str]:
    """The lower-case words and numbers of a heading, without accents: "AxialStrain_1" gives axial, strain, 1.

    Known foreign phrases are given in English.
    """
    plain = "".join(
        sign for sign in unicodedata.normalize("NFKD", translated(heading)) if not unicodedata.combining(sign)
    )
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain)
    return re.findall(r"[a-z]+|[^\W\d_a-z]+|\d+", parted.casefold())


def columns_called(name: str, columns: list[Column]) -> list[Column]:
    """The columns that match `name`: by heading, by heading without unit, by position from 1, or by some words."""
    wanted = words(name)
    position = int(name) if name.isdecimal() and len(name) <= _MAX_POSITION_DIGITS else None
    return (
        [column for column in columns if column.heading == name]
        or [column for column in columns if wanted and wanted in (words(column.heading), words(column.name))]
        or [column for column in columns if column.index + 1 == position]
        or [column for column in columns if wanted and not position and set(wanted) <= set(words(column.heading))]
    )


def split_unit(heading: str) -> tuple[str, str | None]:
    """Name and unit of "Load (kN)", "Kraft in kN", "F / kN" or "load_kN"."""
    text = unicodedata.normalize("NFKC", heading[:_MAX_HEADING_LENGTH].replace("˚", "°").replace("º", "°")).strip()
    parsers = (_bracketed, _trailing, _before_statistic, _leading, _anywhere)
    name, unit = next(filter(None, (parse(text) for parse in parsers)), (text, None))
    name = " ".join(name.split()).strip(" _,/:")
    return (name, unit or None) if name else (text, None)


def make_column(index: int, heading: str, unit_below: str = "") -> Column:
    """A unit in the row below the headings counts where the heading names none."""
    name, unit = split_unit(heading)
    below = re.sub(r'^"(.*)"$', r"\1", unit_below.strip()).strip("()[]{}").strip()
    if below and (unit is None or (quantity_of(below) not in (None, quantity_of(unit)) and below not in "-1")):
        unit = below
    return Column(index, heading, name, None if unit in _NO_UNIT else unit)


def _bracketed(text: str) -> tuple[str, str] | None:
    found = [(match, match[match.lastindex or 0].strip()) for match in _BRACKETS.finditer(text)][::-1]
    for match, inside in found:
        unit = re.sub(r"^in\s+", "", inside)
        # "Stress (min)" is a minimum, and "Strain (1)" before another bracket is a channel's number.
        if quantity_of(unit) and (unit.lower() not in ("min", "d") or _fits_name(text[: match.start()].strip(), unit)):
            return f"{text[: match.start()]} {text[match.end() :]}", unit
    if found and found[0][0].end() == len(text):
        match, inside = found[0]
        # An unknown unit is kept as one, so that it is refused and not taken for the default.
        squared = match[0][0] == "[" and inside.isalpha() and not _AFTER_UNIT.search(f" {inside}") and len(inside) < 5
        if not inside or squared or _LIKE_A_UNIT.search(inside):
            return text[: match.start()], inside
    return None


def _fits_name(name: str, unit: str) -> bool:
    for units, names in _AMBIGUOUS_UNITS.items():
        if re.fullmatch(units, unit.lower()):
            return bool(re.search(names, translated(name).strip().lower()))
    return True


def _trailing(text: str) -> tuple[str, str] | None:
    for gap in _BEFORE_UNIT.finditer(text):
        name, unit = text[: gap.start()], text[gap.end() :]
        if gap[0].strip() == "/" and quantity_of(f"/{unit}") and "rate" in name.lower():
            return name.removesuffix("1"), f"1/{unit}"
        if name and not re.search(r"[()\[\]{}]", unit) and quantity_of(unit) and _fits_name(name, unit):
            return name, unit
    return None


def _before_statistic(text: str) -> tuple[str, str] | None:
    """As in "stress_ksi_max"."""
    statistic = _AFTER_UNIT.search(text)
    found = _trailing(text[: statistic.start()]) if statistic else None
    return (found[0] + statistic[0], found[1]) if found and statistic else None


def _leading(text: str) -> tuple[str, str] | None:
    """As in "% strain" and "microstrain"."""
    if match := re.fullmatch(r"(%|percent|pct)[\s_]*(strain.*|dehnung.*)", text, re.IGNORECASE):
        return match[2], "%"
    if match := re.fullmatch(r"(.*?)(?:micro|μ|\bu)[\s_-]?(strain.*)", text, re.IGNORECASE):
        return match[1] + match[2], "microstrain"
    return None


def _anywhere(text: str) -> tuple[str, str] | None:
    """As in "StressKsi" and "strain_pct_axial"."""
    match = _UNAMBIGUOUS_UNIT.search(text)
    return (text[: match.start()].rstrip(" _.-") + text[match.end() :], match[0]) if match else None
