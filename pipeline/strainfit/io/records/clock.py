"""Time that is logged as a clock time, a date stamp or a day number of Excel, as seconds from the start of the test."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import filterfalse, islice

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import records as codes
from strainfit.io.formats.cells import is_missing
from strainfit.io.formats.stamps import DAY, StampKind, StampReader, date_parts, has_two_parts, kind_of_stamp
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column
from strainfit.io.records.messages import unit_remedy
from strainfit.io.records.scaling import Channel, Clock, scale_column
from strainfit.io.records.selection import ColumnFinder

# Excel's day numbers of the years 1982 to 2064.
FIRST_DAY_NUMBER, LAST_DAY_NUMBER = 30_000, 60_000
# As seconds, a smaller step per cycle would be a test above 250 Hz, and a smaller step per row a logger above 20 kHz.
MAX_DAYS_PER_CYCLE, MAX_DAYS_PER_ROW = 0.004, 5e-5
# A clock that goes back by less was set back, such as at the end of summer time. Otherwise it has passed midnight.
_MAX_SETBACK = 7200.0
_HOUR = 3600.0
_SAMPLED_CELLS = 50
# Unix time from the year 2001 to 2036, in seconds. No test is this long, in any smaller unit either.
_FIRST_UNIX_TIME, _LAST_UNIX_TIME = 1e9, 2.1e9
_UNIX_UNITS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}
# A clock is too coarse for its logger if more than this fraction of the rows repeat the stamp before them.
_MAX_REPEATED_FRACTION = 0.25
_DATE_HEADING = re.compile(r"date|datum|fecha|stamp|excel|serial|clock|uhrzeit|日期|日時|日付|时刻|時刻", re.IGNORECASE)


def find_time(finder: ColumnFinder, has_strain: bool) -> Channel | None:
    """A column of numbers is preferred. Stamps are recognised by their form, whatever their heading."""
    column = finder.column("time")
    if column and not _stamp_kind(finder, column):
        channel = scale_column(finder, "time", column)
        return _as_stamps(finder, channel, has_strain) or channel
    if "time" in finder.named and not column:
        return None
    stamped = {other: kind for other in finder.columns if (kind := _stamp_kind(finder, other))}
    timed = [column] if column else [other for other in stamped if _shows_running_time(finder, other)]
    for chosen in sorted(timed, key=lambda other: (stamped[other] == "clock", not meaning_of(other, "record"))):
        if clock := _clock_of(finder, chosen, stamped):
            return Channel(chosen, "s", "heading", "time", 1.0, clock=clock)
    dated = (c for c in finder.columns if _DATE_HEADING.search(c.heading) and not c.unit and c not in stamped)
    found = (_as_stamps(finder, Channel(c, "s", "default", "time", 1.0), has_strain) for c in dated)
    return next(filter(None, found), None)


def _cells(finder: ColumnFinder, column: Column) -> list[str]:
    return list(islice(filterfalse(is_missing, finder.grid.cells(column.index)), _SAMPLED_CELLS))


def _stamp_kind(finder: ColumnFinder, column: Column) -> StampKind | None:
    cells = _cells(finder, column)
    kinds = Counter(kind_of_stamp(cell) if re.search(r"\d[-:/. mMT_]", cell) else None for cell in cells)
    kind, count = kinds.most_common(1)[0] if kinds else (None, 0)
    return kind if 2 * count > len(cells) else None


def _shows_running_time(finder: ColumnFinder, column: Column) -> bool:
    """A date alone is too coarse, and a stamp that never changes gives the start of the test."""
    has_time = any(re.search(r":|\d{6}|\d ?[sS]$", cell) for cell in _cells(finder, column))
    return has_time and len(set(finder.grid.cells(column.index))) > 1


def _clock_of(finder: ColumnFinder, column: Column, stamped: dict[Column, StampKind]) -> Clock | None:
    cells = _cells(finder, column)
    if stamped[column] != "clock":
        return Clock(stamped[column], StampReader())
    if all(map(has_two_parts, cells)):
        # 12:30 may be hours and minutes, or minutes and seconds.
        form = f"{column.heading} {column.unit}".lower()
        if re.search(r"m(in)?:s", form) or any(re.search("[.,]", cell) for cell in cells):
            return Clock("clock", StampReader(in_minutes=True), period=_HOUR)
        if not re.search(r"h:m", form):
            return None
    for other, kind in stamped.items():
        dates = finder.grid.cells(other.index)
        if kind != "clock" and all(dates) and all(":" not in cell.removesuffix(" 00:00:00") for cell in dates):
            return Clock(kind, StampReader(), period=DAY, dates=other)
    return Clock("clock", StampReader(), period=DAY)


def _as_stamps(finder: ColumnFinder, channel: Channel, has_strain: bool) -> Channel | None:
    """The channel with its clock, if its numbers have no unit and are hhmmss, yyyymmddhhmmss, Unix time or days."""
    values = finder.values(channel.column)
    if channel.unit_from == "default" and np.nansum(np.abs(np.diff(values))) > 0:
        low, high = np.nanmin(values), np.nanmax(values)
        if low > 2.0e13 and high < 2.1e13:
            return replace(channel, unit="yyyymmddhhmmss", clock=Clock("date", None, in_digits=True))
        if "hhmmss" in channel.column.heading.lower() and high < 240_000:
            return replace(channel, unit="hhmmss", clock=Clock("clock", None, period=DAY, in_digits=True))
        for unit, scale in _UNIX_UNITS.items():
            if low * scale > _FIRST_UNIX_TIME and high * scale < _LAST_UNIX_TIME:
                return replace(channel, unit=f"{unit} of Unix time", scale=scale, clock=Clock("date", None))
    return _as_day_numbers(finder, channel, has_strain)


def _as_day_numbers(finder: ColumnFinder, channel: Channel, has_strain: bool) -> Channel | None:
    """Numbers without a unit are days if they rise too slowly to be seconds, and lie where Excel's days lie."""
    values = finder.values(channel.column)
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2 or not (channel.unit_from == "default" or channel.scale == DAY):
        return None
    first, rise = values[known[0]], np.sum(np.diff(values[known]) % 1)
    is_date = FIRST_DAY_NUMBER <= first <= LAST_DAY_NUMBER
    is_fraction = first >= 0 and values[known].max() < 1
    clock = Clock("date", None) if is_date else Clock("clock", None, period=DAY if is_fraction else None)
    if channel.scale == DAY:
        return replace(channel, clock=clock) if is_date else None
    counter = finder.column("cycle")
    cycles = np.ptp(np.nan_to_num(finder.values(counter)[known], nan=0.0)) if counter else 0
    is_slow = rise < (MAX_DAYS_PER_CYCLE * cycles if cycles > 1 else MAX_DAYS_PER_ROW * (known[-1] - known[0]))
    is_named = is_date and bool(_DATE_HEADING.search(channel.column.heading))
    # Without strain, a short time from zero may be that of an ultrasonic test.
    if not rise or not (is_named or (is_slow and (is_date or (is_fraction and has_strain)))):
        return None
    finder.warnings.add(
        codes.TIME_IN_DAYS,
        f'Column "{channel.column.heading}" has no unit. It is read in days, as Excel stores dates and clock times. '
        f"If it is in seconds, {unit_remedy('time', 's')}.",
    )
    return replace(channel, unit="days", scale=DAY, clock=clock)


@dataclass
class Timeline:
    """Turns the stamps of consecutive blocks into seconds. `last` is the latest stamp, and `offset` is added to it."""

    clock: Clock
    last: float
    offset: float
    _latest: float = -np.inf

    @classmethod
    def starting_at(cls, clock: Clock, stamp: float) -> "Timeline":
        return cls(clock, stamp, -stamp)

    def seconds(self, stamps: FloatArray) -> FloatArray:
        known = np.isfinite(stamps)
        if not known.any():
            return stamps
        if np.isnan(self.last):
            self.last, self.offset = stamps[known][0], -stamps[known][0]
        after = stamps[known]
        before = np.concatenate([[self.last], after[:-1]])
        offsets = self.offset + np.cumsum(self._corrections(before, after))
        self.last, self.offset = after[-1], offsets[-1]
        seconds = stamps.copy()
        # A stamp is a large number, and its last binary digits would look like jitter.
        rounded = np.round(after + offsets, 5 if abs(self.last) > 1e9 else 6)
        spread = _spread(rounded)
        if after[0] == before[0]:  # the rows of one stamp lie in two blocks
            spread = np.where(rounded == rounded[0], np.maximum(spread, self._latest), spread)
        seconds[known], self._latest = spread, spread[-1]
        return seconds

    def _corrections(self, before: FloatArray, after: FloatArray) -> FloatArray:
        """What must be added to each step from one stamp to the next."""
        added = np.zeros(len(after))
        if self.clock.kind == "unordered":
            for row in np.flatnonzero(before // DAY != after // DAY):
                one, other = int(before[row] // DAY), int(after[row] // DAY)
                added[row] = DAY * (_days_between(one, other) - (other - one))
        if period := self.clock.period:
            steps = after - before + added
            for row in np.flatnonzero((steps < -min(_MAX_SETBACK, period / 2)) & (steps > -period)):
                is_twelve_hours = (before[row] % DAY // _HOUR, after[row] % DAY // _HOUR) == (12, 1)
                added[row] += period / 2 if is_twelve_hours else period
        return added


def _spread(times: FloatArray) -> FloatArray:
    """A clock with whole seconds gives many rows the same stamp. They are spread evenly over that second."""
    steps = np.diff(times)
    if not np.any(steps > 0) or np.mean(steps == 0) <= _MAX_REPEATED_FRACTION:
        return times
    # The rows of a loop that is logged in one go may share a stamp too, but that is no tick of the clock.
    if (tick := steps[steps > 0].min()) > 1.01 and tick != 60:
        return times
    starts = np.concatenate([[0], np.flatnonzero(steps) + 1])
    counts = np.diff(starts, append=len(times))
    has_next = np.append(np.abs(np.diff(times[starts]) - tick) < tick / 2, False)
    has_previous = np.roll(has_next, 1)
    # Where logging starts or stops, a tick has fewer rows than the others, and they fill only a part of it.
    is_whole = has_previous & has_next
    slots = np.where(
        is_whole, counts, np.maximum(counts, np.median(counts[is_whole]) if is_whole.any() else max(counts))
    )
    first_slots = np.where(has_next & ~has_previous, slots - counts, 0)
    slot = np.arange(len(times)) + np.repeat(first_slots - starts, counts)
    return np.asarray(times + tick * slot / np.repeat(slots, counts))


def _days_between(one: int, other: int) -> int:
    """Of the orders of day, month and year that fit both dates, the one that puts them closest together is right."""
    spans = []
    for year, month, day in ((2, 1, 0), (2, 0, 1), (0, 1, 2)):
        with suppress(ValueError):
            start, end = (date(2000 + parts[year], parts[month], parts[day]) for parts in map(date_parts, (one, other)))
            spans.append((end - start).days)
    return min(spans, key=abs, default=1)
