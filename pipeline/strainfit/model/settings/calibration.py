"""How constants are fitted."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, field_validator

from strainfit.core.models import Settings
from strainfit.core.physical_limits import MAX_UNLABELLED_STRAIN

Direction = Literal["life", "amplitude"]
Probability = Annotated[float, Field(ge=0.5, le=0.99999)]


class StatedErrors(Settings):
    """Errors that all specimens share, each as the ± limit that holds with 95 %, over the value: 0.01 is ±1 %."""

    load_cell: float = 0.0
    extensometer: float = 0.0
    area: float = 0.0
    modulus: float = 0.0
    reduction_of_area: float = 0.0

    @field_validator("*")
    @classmethod
    def _is_a_fraction(cls, error: float) -> float:
        if not 0 <= error < 0.2:
            raise ValueError("Give the error as a fraction from 0 to below 0.2, such as 0.01 for ±1 %.")
        return error


class DesignSettings(Settings):
    """The design curve: a share `reliability` of specimens outlasts it, which is known with `confidence`."""

    reliability: Probability = 0.9
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9

    @field_validator("*", mode="before")
    @classmethod
    def _from_per_cent(cls, share: object) -> object:
        """R90C90 is spoken in per cent, and no fraction can be mistaken for 50 or more."""
        return share / 100 if isinstance(share, int | float) and share >= 50 else share

    @property
    def label(self) -> str:
        return f"R{100 * self.reliability:g}C{100 * self.confidence:g}"


class CalibrationSettings(Settings):
    criterion: str | None = None  # of the recommended constants; by default the first of `reduction.criteria` that fits
    regress: Direction = "life"
    min_plastic_strain: NonNegativeFloat = 0.0001
    tensile_point: Literal["forced", "one_more_point"] = "forced"
    valid_range: tuple[PositiveFloat, PositiveFloat] | None = None  # in cycles
    design: DesignSettings = DesignSettings()
    errors: StatedErrors = StatedErrors()
    strain_amplitudes: tuple[PositiveFloat, ...] = ()  # at which the life is wanted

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
            raise ValueError(f"{largest:g} looks like per cent. Give it in mm/mm: {largest / 100:g}.")
        return amplitudes
