"""Clock times, durations and dates as seconds. Whole columns are read at once, since every row has its own stamp."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from strainfit.core.arrays import FloatArray

DAY = 86_400.0
# "unordered" is a date such as 01/02/2024, whose day and month cannot be told apart.
StampKind = Literal["clock", "date", "unordered"]

_MAX_LENGTH = 48
# A column has a few forms, such as with one and with two digits for the hour. One with more is read cell by cell.
_MAX_FORMS = 200
_NAMES = "jan feb|fév mar|mär|mrz apr|avr may|mai jun|juin jul|juil aug|aoû sep oct|okt nov dec|dez|déc"
_MONTHS = {name: month for month, names in enumerate(_NAMES.split(), 1) for name in names.split("|")}
_CLOCK = (
    r"(?:(?P<before>[ap]m|[上下]午|午[前後]|오[전후]) ?)?(?P<h>\d{1,6}):(?P<m>\d\d?)(?::(?P<s>\d\d?))?"
    r"(?:[.,:](?P<f>\d{1,12}))?(?: ?(?P<after>[ap]\.?m\.?))?"
    r"(?: ?(?:z|utc|gmt|(?P<sign>[-+])(?P<zh>\d\d):?(?P<zm>\d\d)))?"
)
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? "
_DATES = (
    r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4}|\d\d)",
    r"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/](?:\d\d)?(?P<third>\d\d)",
    r"(?P<day>\d\d?)\.?[- /]?(?P<name>[^\W\d]{3,9})\.?[- /]?(?P<year>\d{4}|\d\d)",
    r"(?P<name>[^\W\d]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
)
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<days>\d{{1,3}}):(?=\d\d:\d\d:\d\d(?!\d)){_CLOCK}",
        rf"(?:(?P<days>\d{{1,5}})(?:\.| ?d(?:ays?)?,? ?))?{_CLOCK}",
        # 1h 2min 3s, and PT1H2M3S as in ISO 8601
        r"p?(?:(?P<days>\d{1,3}) ?d ?)?t?(?:(?P<h>\d{1,5}) ?h ?)?(?P<m>\d\d?) ?m(?:in)? ?"
        r"(?P<s>\d\d?)(?:[.,](?P<f>\d{1,12}))? ?s",
        rf"(?:{_WEEKDAY})?(?P<name>[^\W\d]{{3}}) +(?P<day>\d\d?) {_CLOCK} (?P<year>\d{{4}})",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)[-T_ ](?P<h>\d\d):?(?P<m>\d\d):?(?P<s>\d\d)(?:\.(?P<f>\d{1,9}))?",
        *(rf"(?:{_WEEKDAY})?{date}(?:(?:,? +|[T_]){_CLOCK})?" for date in _DATES),
    )
]


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) > _MAX_LENGTH:
        return None
    match = next(filter(None, (pattern.fullmatch(cell) for pattern in _PATTERNS)), None)
    return None if match and match.groupdict().get("name") and not _month(match["name"]) else match


def _month(name: str) -> int | None:
    return _MONTHS.get(name[:4].lower()) or _MONTHS.get(name[:3].lower())


def kind_of_stamp(cell: str) -> StampKind | None:
    if not (match := _match(cell)):
        return None
    return "unordered" if "first" in match.groupdict() else "date" if "year" in match.groupdict() else "clock"


def stamp_parts(cell: str) -> dict[str, int]:
    """The `year`, `month` and `day` of a date, or the `first` and `second` number of an unordered one."""
    parts = match.groupdict() if (match := _match(cell)) else {}
    numbers = {name: int(parts[name]) for name in ("year", "month", "day", "first", "second") if parts.get(name)}
    return numbers | ({"month": month} if (month := _month(parts.get("name") or "")) else {})


def has_two_parts(cell: str) -> bool:
    """Whether the cell is like 12:30 or 12:30.5."""
    return bool(re.fullmatch(r"\d+:\d\d?([.,]\d+)?", cell))


def days_since_2000(year: Any, month: Any, day: Any) -> Any:
    """Counted with March as the first month, so that a leap day is the last day of its year."""
    year, month = year - (month <= 2), (month + 9) % 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 730_426


def seconds_of_digits(numbers: FloatArray) -> FloatArray:
    """For stamps that are written as one number: hhmmss, or yyyymmddhhmmss."""
    day, clock = np.divmod(numbers, 1e6)
    days = np.where(day > 0, days_since_2000(day // 10_000, day // 100 % 100, day % 100), 0)
    return np.asarray(DAY * days + 3600 * (clock // 10_000) + 60 * (clock // 100 % 100) + clock % 100)


def date_parts(code: int) -> tuple[int, int, int]:
    """The three numbers of an unordered date, from the number of days that `StampReader` gives for it."""
    return code // 32 % 100, code % 32, code // 3200


@dataclass(frozen=True)
class StampReader:
    """Seconds since midnight, or since 2000 for a date. `in_minutes` reads 12:30 as minutes and seconds."""

    in_minutes: bool = False

    def __call__(self, cell: str) -> float | None:
        match = _match(cell)
        return float(self._seconds(match, lambda name: int(match[name]))) if match else None

    def read_all(self, cells: NDArray[np.uint8]) -> FloatArray | None:
        """Each row has the bytes of one cell, and then zeros. The result is None if a cell is not a stamp."""
        is_digit = cells - np.uint8(ord("0")) < 10
        forms = np.where(is_digit, np.uint8(ord("0")), cells).view(f"S{cells.shape[1]}").ravel()
        seconds, left = np.full(len(cells), np.nan), forms != b""
        for _ in range(_MAX_FORMS):
            if not left.any():
                return seconds
            form = forms[left.argmax()]
            text = form.decode("latin-1")
            if not (match := _match(text.strip())):
                return None
            rows = forms == form
            same = (cells if rows.all() else cells[rows])[:, len(text) - len(text.lstrip()) :]
            seconds[rows] = self._seconds(match, _digit_reader(same, match))
            left &= ~rows
        return None

    def _seconds(self, match: re.Match[str], number: Callable[[str], Any]) -> Any:
        """`number` gives a named part of the stamp, for one cell or for many cells of the same form."""
        parts = {name: text for name, text in match.groupdict().items() if text}
        hours, minutes, seconds, fraction = (number(name) if name in parts else 0 for name in "hmsf")
        if "h" in parts and "s" not in parts and ("f" in parts or self.in_minutes):
            hours, minutes, seconds = 0, hours, minutes
        if half := parts.get("before") or parts.get("after"):
            hours = hours % 12 + 12 * bool(re.search("[pP下後후]", half))
        if "sign" in parts:
            minutes = minutes - int(parts["sign"] + "1") * (60 * number("zh") + number("zm"))
        whole = DAY * _days(parts, number) + 3600.0 * hours + 60.0 * minutes + seconds
        return whole + fraction / 10 ** len(parts.get("f", ""))


def _days(parts: dict[str, str], number: Callable[[str], Any]) -> Any:
    if "first" in parts:
        return (100 * number("third") + number("first")) * 32 + number("second")
    if "year" not in parts:
        return number("days") if "days" in parts else 0
    year = number("year") + (2000 if len(parts["year"]) == 2 else 0)
    days = days_since_2000(year, _month(parts["name"]) if "name" in parts else number("month"), number("day"))
    # A workbook gives a clock time that has passed 24 hours as a date in January 1900.
    return days - (year == 1900) * days_since_2000(1899, 12, 31)


def _digit_reader(cells: NDArray[np.uint8], match: re.Match[str]) -> Callable[[str], Any]:
    def number(name: str) -> Any:
        value = np.zeros(len(cells), np.int64)
        for place in range(*match.span(name)):
            value = 10 * value + (cells[:, place] - ord("0"))
        return value

    return number
