"""Units as machines and authors spell them, and their factors to MPa, mm/mm, N, mm, mm², s and cycles."""

import re
import unicodedata

_POUND = 4.4482216152605
_KILOPOND = 9.80665
_INCH = 25.4

# Spellings are in the form that `_spelling` gives.
_UNITS: dict[str, dict[str, float]] = {
    "stress": {
        "mpa n/mm2 nmm2 nmm-2 n_mm2 mn/m2 megapascal 兆帕": 1.0,
        "gpa kn/mm2 吉帕": 1e3,
        "kpa kn/m2 千帕": 1e-3,
        "pa n/m2 帕": 1e-6,
        "psi lbf/in2 lb/in2": _POUND / _INCH**2,
        "ksi kpsi kip/in2 kips/in2": 1e3 * _POUND / _INCH**2,
        "msi mpsi": 1e6 * _POUND / _INCH**2,
        "kgf/mm2 kp/mm2 kg/mm2": _KILOPOND,
        "kgf/cm2 kp/cm2 kg/cm2": _KILOPOND / 100,
        "dan/mm2": 10.0,
    },
    "strain": {
        "mm/mm m/m in/in mm_mm in_in mm_per_mm - 1 strain fraction abs absolute unitless dimensionless none": 1.0,
        "% pct percent percentage prozent %strain pourcent porcentaje percentuale 百分比": 1e-2,
        "‰ mm/m permil permille promille millistrain mstrain mε": 1e-3,
        "um/m uin/in microstrain microstrains ustrain ue uε ueps ust ustr ppm": 1e-6,
        "udef microdef microdéformations microdeformaciones 微应变 微應變": 1e-6,
        "um/mm": 1e-3,
    },
    "force": {
        "n newton newtons 牛 牛顿": 1.0,
        "kn kilonewton kilonewtons 千牛": 1e3,
        "dan": 10.0,
        "kgf kp kg": _KILOPOND,
        "tf": 1e3 * _KILOPOND,
        "lbf lb lbs": _POUND,
        "kip kips klbf": 1e3 * _POUND,
    },
    "length": {"mm 毫米": 1.0, "um micron microns 微米": 1e-3, "cm": 10.0, "m": 1e3, 'in inch inches "': _INCH},
    "area": {"mm2 sqmm qmm": 1.0, "cm2": 100.0, "m2": 1e6, "in2 sqin": _INCH**2},
    "time": {
        "s sec secs second seconds sek sekunden seg secondes segundos secondi 秒": 1.0,
        "ms msec millisecond milliseconds millisecondes milisegundos millisecondi 毫秒 ミリ秒": 1e-3,
        "us usec microsecond microseconds": 1e-6,
        "ns nanosecond nanoseconds": 1e-9,
        "min mins minute minutes minuten minutos minuti 分 分钟 分鐘": 60.0,
        "h hr hrs hour hours std stunden heures horas ore 小时 小時": 3600.0,
        "d day days tage tagen jours días giorni 天": 86400.0,
    },
    "cycles": {
        "cycle cycles cyc zyklus zyklen lastspiele ciclo ciclos cicli 次 周 周次 圈 回 サイクル": 1.0,
        "segment segments segmente segmentos halfcycle halfcycles half-cycles half_cycles halbzyklen": 0.5,
        "reversal reversals alternances inversiones inversioni": 0.5,
    },
    "strain_rate": {
        "1/s /s s-1 per_s pers 1/sec /sec sec-1 mm/mm/s": 1.0,
        "%/s %/sec pct_per_s": 1e-2,
        "1/min /min min-1 mm/mm/min": 1 / 60,
        "%/min": 1e-2 / 60,
    },
}
_FACTORS = {
    quantity: {spelling: value for spellings, value in units.items() for spelling in spellings.split()}
    for quantity, units in _UNITS.items()
}
# Only the letter case tells these apart.
_CASED_FORCES = {"MN": 1e6, "mN": 1e-3}
_CELSIUS = {"c", "°c", "degc", "deg_c", "cel", "celsius", "oc"}
_FAHRENHEIT = {"f", "°f", "degf", "deg_f"}
_KELVIN = {"k", "kelvin"}
_OTHERS = r"tsi|[mk]?v|volts?|ma|k?hz|deg|°|rad|k?n[-*]?m|bar|[mk]?j(/m+3)?|mm/(s|sec|min)|k?n/(s|mm)|mpa/s|counts?|#"
_POWER_OF_TEN = re.compile(r"[x×*]?(?:10|1e)(-[1-9])")
_MULTIPLE = re.compile(r"[x×*]?(?:(?:10|1e)([369])|1000)([a-z].*)")


def _spelling(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("˚", "°").replace("º", "°")).casefold()
    text = text.replace("μ", "u").replace("−", "-").replace("–", "-").replace("—", "-")
    return re.sub(r"[\s^()\[\]{}·.±]|\*\*|\+/?-", "", text)


def factor(unit: str, quantity: str) -> float | None:
    """What a value in `unit` is multiplied by, or None if it is not a unit of the quantity.

    The quantities are stress, strain, force, length, area, time, cycles and strain_rate.
    """
    spelling = _spelling(unit)
    if quantity == "force" and spelling == "mn":
        return _CASED_FORCES.get(unit.strip("()[] "))
    if quantity == "strain" and (power := _POWER_OF_TEN.fullmatch(spelling)):
        return float(f"1e{power[1]}")
    if quantity == "stress" and (multiple := _MULTIPLE.fullmatch(spelling)) and multiple[2] in _FACTORS[quantity]:
        return float(f"1e{multiple[1] or 3}") * _FACTORS[quantity][multiple[2]]
    return _FACTORS[quantity].get(spelling)


def celsius(value: float, unit: str | None) -> float | None:
    spelling = _spelling(unit or "c")
    if spelling in _FAHRENHEIT:
        return (value - 32) / 1.8
    if spelling in _KELVIN:
        return value - 273.15
    return value if spelling in _CELSIUS else None


def quantity_of(unit: str) -> str | None:
    """What the unit measures: a quantity of `factor`, "temperature" or "other". None if it is not known."""
    for quantity in _FACTORS:
        if factor(unit, quantity) is not None:
            return quantity
    spelling = _spelling(unit)
    if spelling in _CELSIUS | _FAHRENHEIT | _KELVIN:
        return "temperature"
    return "other" if re.fullmatch(_OTHERS, spelling) else None
