"""A column with its unit settled, and the factor that takes it to MPa, mm/mm, s or cycles."""

from dataclasses import dataclass, replace
from typing import Literal

from strainfit.core.errors import InputError
from strainfit.io.headings.channels import counts_halves, is_true, names_strain, names_travel
from strainfit.io.headings.parsing import Column
from strainfit.io.records.advice import Remarks, unit_remedy
from strainfit.io.settings import CHANNELS, COMMON_UNITS, ReadingSettings, signed_factor

# A force has none, since N and kN are equally common: its size must tell.
_DEFAULT_UNITS = {"time": "s", "cycle": "cycles", "stress": "MPa", "strain": "mm/mm"}


@dataclass(frozen=True)
class Channel:
    """`quantity` is what the unit measures, and `detail` tells what more than a change of unit is done."""

    column: Column
    unit: str
    unit_from: Literal["settings", "heading", "default"]
    quantity: str
    scale: float
    true_measure: bool = False
    from_labels: bool = False
    detail: str = ""

    def scaled(self, scale: float, detail: str) -> "Channel":
        return replace(self, scale=self.scale * scale, detail=f"{self.detail}, {detail}")

    def describe(self) -> str:
        if self.from_labels:
            return f'the number in the text of column "{self.column.heading}"'
        origin = {"settings": " as given", "heading": "", "default": " by default"}[self.unit_from]
        measure = ", a true measure, converted to the engineering one" if self.true_measure else ""
        return f'column "{self.column.heading}", in {self.unit}{origin}{self.detail}{measure}'


def scale_column(
    channel: str, column: Column, settings: ReadingSettings, remarks: Remarks, default: str | None = None
) -> Channel:
    base = channel.rpartition("_")[2]
    given = settings.units.get(channel) or settings.units.get(base)
    unit = given or _own_unit(base, column) or default or _default_unit(base, column, named=channel in settings.columns)
    origin: Literal["settings", "heading", "default"] = (
        "settings" if given else "heading" if _own_unit(base, column) else "default"
    )
    for quantity in CHANNELS[base]:
        if (scale := signed_factor(unit, quantity)) is not None:
            if given and column.unit and _contradicts(column.unit, base, abs(scale), quantity):
                remarks.caution(
                    "unit_conflict",
                    f'column "{column.heading}" is read in {given}, as given, though the file says {column.unit}.',
                )
            true = is_true(column) if settings.true_measures is None else settings.true_measures
            return Channel(column, unit, origin, quantity, scale, true and quantity in ("stress", "strain"))
    cause = f'Column "{column.heading}" is in "{unit}", which is not known as a unit of {base}.'
    raise InputError(cause, _unit_advice(base))


def _contradicts(unit: str, base: str, scale: float, quantity: str) -> bool:
    stated = {(other, factor) for other in CHANNELS[base] if (factor := signed_factor(unit, other))}
    return bool(stated) and (quantity, scale) not in stated


def _own_unit(base: str, column: Column) -> str | None:
    if base == "cycle":
        stated = signed_factor(column.unit or "", "cycles")
        return "half cycles" if stated == 0.5 or (not stated and counts_halves(column)) else "cycles"
    return column.unit


def _default_unit(base: str, column: Column, named: bool) -> str:
    may_be_length = base == "strain" and not names_strain(column) and (not named or names_travel(column))
    if base not in _DEFAULT_UNITS or may_be_length:
        raise InputError(f'Column "{column.heading}" has no unit.', _unit_advice(base))
    return _DEFAULT_UNITS[base]


def _unit_advice(base: str) -> str:
    usual = COMMON_UNITS[CHANNELS[base][0]]
    example = {"force": "kN", "strain": "%"}.get(base, usual.partition(",")[0])
    return f"Give it ({usual}): for {example}, {unit_remedy(base, example)}."
