"""How constants are fitted."""

from typing import Literal

from pydantic import NonNegativeFloat

from strainfit.core.models import Settings


class CalibrationSettings(Settings):
    criterion: str | None = None  # of the recommended constants; by default the first of `reduction.criteria` that fits
    regress: Literal["life", "amplitude"] = "life"
    min_plastic_strain: NonNegativeFloat = 0.0001
    tensile_point: Literal["forced", "one_more_point"] = "forced"
    valid_range: tuple[float, float] | None = None  # in cycles
