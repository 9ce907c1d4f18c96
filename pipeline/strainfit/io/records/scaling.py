"""Finding the unit of a column, and the factor that converts it to MPa, mm/mm, s or cycles."""

from dataclasses import dataclass, replace
from typing import Literal

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.formats.stamps import StampKind, StampReader
from strainfit.io.headings.channels import counts_halves, is_true, names_strain, names_travel
from strainfit.io.headings.parsing import Column
from strainfit.io.records.messages import unit_remedy
from strainfit.io.records.selection import ColumnFinder
from strainfit.io.settings import CHANNELS, COMMON_UNITS, signed_factor

UnitOrigin = Literal["settings", "heading", "default"]

# A force has no default unit, since N and kN are equally common.
_DEFAULT_UNITS = {"time": "s", "cycle": "cycles", "stress": "MPa", "strain": "mm/mm"}


@dataclass(frozen=True)
class Clock:
    """A time that does not count from the start of the test. `reader` is None if its cells are numbers.

    The clock starts again after `period` seconds. `dates` is a separate column with the date. With
    `in_digits`, the number 143005 means 14:30:05.
    """

    kind: StampKind
    reader: StampReader | None
    period: float | None = None
    dates: Column | None = None
    in_digits: bool = False


@dataclass(frozen=True)
class Channel:
    """`quantity` is what the unit measures, and `detail` describes any scaling apart from the change of unit.

    `implied_area` is force / stress, if the file has both columns.
    """

    column: Column
    unit: str
    unit_from: UnitOrigin
    quantity: str
    scale: float
    true_measure: bool = False
    from_labels: bool = False
    detail: str = ""
    clock: Clock | None = None
    implied_area: float | None = None

    def scaled(self, scale: float, detail: str) -> "Channel":
        return replace(self, scale=self.scale * scale, detail=f"{self.detail}, {detail}")

    def describe(self) -> str:
        if self.from_labels:
            return f'the number in the text of column "{self.column.heading}"'
        if self.clock:
            dates = f' with the date in "{self.clock.dates.heading}"' if self.clock.dates else ""
            form = "clock time" if self.clock.reader else "day number"
            return f'the {form} in column "{self.column.heading}"{dates}, as seconds from the first row'
        origin = {"settings": " as given", "heading": "", "default": " by default"}[self.unit_from]
        measure = ", converted from true to engineering values" if self.true_measure else ""
        return f'column "{self.column.heading}", in {self.unit}{origin}{self.detail}{measure}'


def scale_column(finder: ColumnFinder, channel: str, column: Column, default: str | None = None) -> Channel:
    """The unit comes from the settings, or else from the heading, or else it is the default."""
    settings, base = finder.settings, channel.rpartition("_")[2]
    given = settings.units.get(channel) or settings.units.get(base)
    stated = _heading_unit(base, column)
    unit = given or stated or default or _default_unit(base, column, named=channel in settings.columns)
    origin: UnitOrigin = "settings" if given else "heading" if stated else "default"
    for quantity in CHANNELS[base]:
        if (scale := signed_factor(unit, quantity)) is not None:
            if given and column.unit and _contradicts(column.unit, base, abs(scale), quantity):
                message = f"is read in {given}, as you specified, but the file says {column.unit}. Check the unit."
                finder.warnings.add(codes.UNIT_CONFLICT, f'Column "{column.heading}" {message}')
            true = is_true(column) if settings.true_measures is None else settings.true_measures
            return Channel(column, unit, origin, quantity, scale, true and quantity in ("stress", "strain"))
    cause = f'Column "{column.heading}" is in "{unit}", which is not recognised as a unit of {base}.'
    raise InputError(cause, _missing_unit_remedy(base), field=f"{base}_unit")


def _contradicts(unit: str, base: str, scale: float, quantity: str) -> bool:
    stated = {(other, factor) for other in CHANNELS[base] if (factor := signed_factor(unit, other))}
    return bool(stated) and (quantity, scale) not in stated


def _heading_unit(base: str, column: Column) -> str | None:
    if base == "cycle":
        stated = signed_factor(column.unit or "", "cycles")
        return "half cycles" if stated == 0.5 or (not stated and counts_halves(column)) else "cycles"
    return column.unit


def _default_unit(base: str, column: Column, named: bool) -> str:
    may_be_length = base == "strain" and not names_strain(column) and (not named or names_travel(column))
    if base not in _DEFAULT_UNITS or may_be_length:
        raise InputError(f'Column "{column.heading}" has no unit.', _missing_unit_remedy(base), field=f"{base}_unit")
    return _DEFAULT_UNITS[base]


def _missing_unit_remedy(base: str) -> str:
    usual = COMMON_UNITS[CHANNELS[base][0]]
    example = {"force": "kN", "strain": "%"}.get(base, usual.partition(",")[0])
    return f"Give the unit ({usual}). For {example}, {unit_remedy(base, example)}."
