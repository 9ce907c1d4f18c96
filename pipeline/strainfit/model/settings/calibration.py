"""How constants are fitted."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, field_validator

from strainfit.core.models import Settings
from strainfit.core.physical_limits import MAX_UNLABELLED_STRAIN

TensilePoint = Literal["forced", "one_more_point"]
Direction = Literal["life", "amplitude"]
Probability = Annotated[float, Field(ge=0.5, le=0.99999)]

# A larger error was probably typed in per cent, and first-order propagation would not hold for it.
MAX_STATED_ERROR = 0.2


class StatedErrors(Settings):
    """Systematic measurement errors. Each is a 95 % limit, as a fraction of the value: 0.01 means ±1 %."""

    load_cell: float = 0.0
    extensometer: float = 0.0
    area: float = 0.0
    modulus: float = 0.0
    reduction_of_area: float = 0.0

    @field_validator("*")
    @classmethod
    def _is_a_fraction(cls, error: float) -> float:
        if not 0 <= error < MAX_STATED_ERROR:
            raise ValueError(f"Give the error as a fraction from 0 to below {MAX_STATED_ERROR}, such as 0.01 for ±1 %.")
        return error


class DesignSettings(Settings):
    """The design curve. With the given `confidence`, at least the fraction `reliability` of specimens exceed it."""

    reliability: Probability = 0.9
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9

    @field_validator("*", mode="before")
    @classmethod
    def _from_per_cent(cls, value: object) -> object:
        """Accept per cent, as in R90C90. A value of 50 or more cannot be a fraction."""
        return value / 100 if isinstance(value, int | float) and value >= 50 else value

    @property
    def label(self) -> str:
        return f"R{100 * self.reliability:g}C{100 * self.confidence:g}"


class CalibrationSettings(Settings):
    """The `calibration` section of the config, which docs/calibration.md describes."""

    criterion: str | None = None  # of the recommended constants; by default the first of `reduction.criteria` that fits
    regress: Direction = "life"
    min_plastic_strain: NonNegativeFloat = 0.0001
    tensile_point: TensilePoint = "forced"
    valid_range: tuple[PositiveFloat, PositiveFloat] | None = None  # in cycles
    walker_gamma: Annotated[float, Field(ge=0, le=1)] | None = None  # by default fitted, or else 0.5
    design: DesignSettings = DesignSettings()
    errors: StatedErrors = StatedErrors()
    strain_amplitudes: tuple[PositiveFloat, ...] = ()  # in mm/mm; the life is reported at each

    @field_validator("valid_range")
    @classmethod
    def _rises(cls, lives: tuple[float, float] | None) -> tuple[float, float] | None:
        if lives is not None and lives[0] >= lives[1]:
            raise ValueError("Give the shorter life first, such as [1000, 100000].")
        return lives

    @field_validator("strain_amplitudes")
    @classmethod
    def _are_not_per_cent(cls, amplitudes: tuple[float, ...]) -> tuple[float, ...]:
        if amplitudes and (largest := max(amplitudes)) > MAX_UNLABELLED_STRAIN:
            raise ValueError(f"{largest:g} is too large for mm/mm. If it is in per cent, give {largest / 100:g}.")
        return amplitudes
