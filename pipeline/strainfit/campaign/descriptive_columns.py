"""The columns of the specimen sheet that describe a test. They are reported, and change no life and no constant."""

import datetime
import re
from contextlib import suppress
from typing import Any, Literal

from strainfit.core.numbers import finite
from strainfit.io.formats.stamps import stamp_parts
from strainfit.io.headings.parsing import Column
from strainfit.io.tables.table import Table

FractureZone = Literal["inside", "outside", "no_fracture", "unclear"]

# Each column, and its other headings in snake case.
_HEADINGS = {
    "test_date": r"(?:test(?:ing)?_?)?date(?:_of_test(?:ing)?|_tested|_d_essai)?|tested_on"
    r"|(?:pr(?:ü|ue)f|versuchs)?datum",
    "machine": r"(?:test(?:ing)?_|load_)?(?:machine|frame|rig)(?:_(?:id|no|number|name))?|(?:pr(?:ü|ue)f)?maschine",
    "fracture_location": r"(?:fracture|failure|crack|break)_(?:location|position|site)"
    r"|(?:bruch|riss)(?:lage|ort|stelle)|(?:location|position)_of_(?:the_)?(?:fracture|failure|crack)",
    "waveform": r"wave_?(?:form|shape)|(?:signal|wellen|kurven)form",
    "frequency": r"(?:test_)?frequency|(?:pr(?:ü|ue)f)?frequenz",
}
NAMES = tuple(_HEADINGS)
_DATE_FORMAT = r"_(?:d{1,2}_m{1,3}_y{2,4}|m{1,2}_d{1,2}_y{2,4}|y{4}_mm_dd|tt_mm_j{2,4})$"
_BLANK = frozenset({"", "-", "–", "—"})
# A workbook counts days from this date, and shows the count if the cell has no date format. These are 1954 to 2091.
_WORKBOOK_EPOCH, _DAY_NUMBER = datetime.date(1899, 12, 30), re.compile(r"([2-6]\d{4})(?:[.,]\d+)?")

_GAUGE = r"(?:the |der |la )?(?:gauge|gage|g\.?l\b|extensometer|mess(?:l|ber|str))"
_INSIDE = r"(?:in|inside|within|innerhalb)(?: of)? "
_OUTSIDE = r"(?:outside|(?<!run )out|ogl?|oog|beyond|ausserhalb|aussen|hors|fuera|fuori)"
_GRIP_ENDS = r"shoulder|radius|fillet|transition|thread|grip|shank|button|\bhead|gewinde|schulter|einspann|übergang"
_NO_FRACTURE = r"none|n/?a|run ?out|unbroken|intact|durchl\w+|(?:no|not|did not|kein) (?:crack|fail|fract|br|riss)\w*"
_MIDDLE = r"\b(?:cent(?:er|re|ral)|middle|mitt(?:e|ig))\b"
# The first pattern that is found decides. A text that says both "inside" and "outside" gets the caution.
_ZONES: tuple[tuple[str, FractureZone], ...] = (
    (f"^(?:{_NO_FRACTURE})$", "no_fracture"),
    (f"(?:not|nicht) {_OUTSIDE}|{_OUTSIDE} (?:of )?(?:the )?{_MIDDLE}", "unclear"),
    (rf"\b{_OUTSIDE}\b|(?:not|nicht) {_INSIDE}{_GAUGE}|[标標][距点]間?外", "outside"),
    (r"\b(?:not|nicht)\b", "unclear"),
    (rf"\b{_INSIDE}{_GAUGE}|[标標][距点]間?内", "inside"),
    (_GRIP_ENDS, "outside"),
    (r"\d|knife|schneide", "unclear"),
    (rf"^(?:in|igl?|within|inside|innerhalb|innen|dentro)$|^(?:mid )?{_GAUGE}|{_MIDDLE}", "inside"),
)


def standard_name(heading: str) -> str | None:
    """The column that a heading in snake case stands for. It may end in the format of its dates."""
    heading = re.sub(_DATE_FORMAT, "", heading)
    return next((name for name, pattern in _HEADINGS.items() if re.fullmatch(pattern, heading)), None)


def read_cells(table: Table, key: str, column: Column) -> list[Any]:
    if key == "frequency":
        return _frequencies(table, column)
    texts = _dates(table, column) if key == "test_date" else table.texts(column)
    return [None if text in _BLANK else text for text in texts]


def is_date(text: str) -> bool:
    """Whether the text is written as a date, and that date exists."""
    for day_first in (True, False):
        with suppress(ValueError):
            _date(text, day_first)
            return bool(stamp_parts(text))
    return False


def fracture_zone(location: str) -> FractureZone:
    """Whether a fracture location, in the user's words, is inside or outside the gauge length."""
    text = " ".join(re.sub(r"[-_]", " ", location.casefold()).split())
    return next((zone for pattern, zone in _ZONES if re.search(pattern, text)), "unclear")


def _frequencies(table: Table, column: Column) -> list[float | None]:
    if (column.unit or "Hz").casefold() not in ("hz", "1/s"):
        raise table.error(f'"{column.unit}" is not a known unit of frequency.', "Give the frequency in Hz.", column)
    values = [finite(value) for value in table.numbers(column)]
    for row, value in enumerate(values):
        if value is not None and value <= 0:
            raise table.error("The frequency is not positive.", "Correct it, or leave the cell empty.", column, row)
    return values


def _dates(table: Table, column: Column) -> list[str]:
    """Each date as 2025-03-14. Other text stays as typed, and so does 03/04/2025 if its month is not known."""
    texts = table.texts(column)
    day_first = _is_day_first(column.heading, texts)
    dates = []
    for row, text in enumerate(texts):
        try:
            date = _date(text, day_first)
        except ValueError:
            remedy = "Write it as year-month-day, such as 2025-03-14."
            raise table.error(f'The date "{text}" does not exist.', remedy, column, row) from None
        dates.append(date.isoformat() if date else text)
    return dates


def _is_day_first(heading: str, texts: list[str]) -> bool | None:
    """The order of dates such as 03/04/2025, from the heading or from a day above 12. None if it is not known."""
    if stated := re.search(r"\b(?:(dd?)\W(?:mm?)|mm?\Wdd?)\Wyy", heading.casefold()):
        return bool(stated[1])
    pairs = [(parts["first"], parts["second"]) for parts in map(stamp_parts, texts) if "first" in parts]
    orders = {first > second for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def _date(text: str, day_first: bool | None) -> datetime.date | None:
    if number := _DAY_NUMBER.fullmatch(text):
        return _WORKBOOK_EPOCH + datetime.timedelta(days=int(number[1]))
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return datetime.date.fromisoformat(text)
    parts = stamp_parts(text)
    if "first" in parts and day_first is not None and (year := re.match(r"\d+\D\d+\D(\d{4})", text)):
        day, month = (parts["first"], parts["second"])[:: 1 if day_first else -1]
        return datetime.date(int(year[1]), month, day)
    # A year of two digits could also be the day, or lie in another century.
    return datetime.date(parts["year"], parts["month"], parts["day"]) if parts.get("year", 0) >= 1000 else None
