"""How machine files are read, where their headers do not say."""

from typing import Literal

from pydantic import PositiveFloat

from strainfit.core.models import Settings


class Geometry(Settings):
    """The gauge section, in mm and mm²: an area, a diameter, or a width and a thickness."""

    area: PositiveFloat | None = None
    diameter: PositiveFloat | None = None
    width: PositiveFloat | None = None
    thickness: PositiveFloat | None = None
    gauge_length: PositiveFloat | None = None


class ReadingSettings(Geometry):
    """What is given here overrides a file's header. `columns` and `units` are keyed by channel."""

    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    tension: Literal["positive", "negative"] | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None
