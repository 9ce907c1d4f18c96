"""Settings for reading machine files. They complete or override the header of a file."""

from typing import Literal, Self

from pydantic import PositiveFloat, field_validator, model_validator

from strainfit.core.models import Settings
from strainfit.io.units import factor

# Each channel, and the quantities in whose units it may be logged.
CHANNELS = {
    "time": ("time",),
    "cycle": ("cycles",),
    **{
        prefix + channel: quantities
        for prefix in ("", "peak_", "valley_")
        for channel, quantities in {
            "strain": ("strain", "length"),
            "stress": ("stress", "force"),
            "force": ("force", "stress"),
        }.items()
    },
}
_SYNONYMS = {"load": "force", "max": "peak", "min": "valley", "cycles": "cycle"}
COMMON_UNITS = {
    "time": "s, ms, min, h or d",
    "cycles": "cycles or segments",
    "strain": "mm/mm, % or microstrain, or mm for an extension",
    "stress": "MPa, GPa, kPa, Pa, ksi or psi",
    "force": "N, kN, kgf, lbf or kip",
}


def signed_factor(unit: str, quantity: str) -> float | None:
    """A minus before a unit, as in -kN, reverses the sign of that channel."""
    plain = factor(unit, quantity)
    negated = factor(unit[1:], quantity) if plain is None and unit.startswith("-") else None
    return -negated if negated else plain


class Geometry(Settings):
    """The gauge section, in mm and mm²: an area, a diameter, or a width and a thickness."""

    area: PositiveFloat | None = None
    diameter: PositiveFloat | None = None
    width: PositiveFloat | None = None
    thickness: PositiveFloat | None = None
    gauge_length: PositiveFloat | None = None


class ReadingSettings(Geometry):
    """These settings override the header of a file. `columns` and `units` are keyed by channel.

    `true_measures` says whether the file's stress and strain are true stress and true strain. By default the
    headings decide.
    """

    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    tension: Literal["positive", "negative"] | None = None
    true_measures: bool | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None

    @field_validator("columns", "units")
    @classmethod
    def _standard_channel_names(cls, given: dict[str, str]) -> dict[str, str]:
        named: dict[str, str] = {}
        for key, value in given.items():
            channel = "_".join(_SYNONYMS.get(word, word) for word in key.lower().replace("_", " ").split())
            if channel not in CHANNELS:
                raise ValueError(f'There is no channel "{key}". The channels are {", ".join(CHANNELS)}.')
            if named.setdefault(channel, value.strip()) != value.strip():
                raise ValueError(f"The channel {channel} is given twice.")
        return named

    @model_validator(mode="after")
    def _check_units(self) -> Self:
        for channel, unit in self.units.items():
            quantities = CHANNELS[channel]
            if all(signed_factor(unit, quantity) is None for quantity in quantities):
                raise ValueError(f'"{unit}" is not a unit of {channel}. Use {COMMON_UNITS[quantities[0]]}.')
        return self
