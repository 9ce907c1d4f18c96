"""Which cards are written, and how the Chaboche model is fitted."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from strainfit.core.models import Settings

# The registry of formats belongs to a later stage, so `workflow.preflight` checks that a name exists.
FormatName = Annotated[str, StringConstraints(strip_whitespace=True, to_lower=True)]
UnitSystem = Literal["mm-MPa", "SI", "inch-psi"]


class CardSettings(Settings):
    file_type: Literal["json", "yaml"] = "json"
    formats: tuple[FormatName, ...] | None = None  # by default all formats
    units: UnitSystem = "mm-MPa"
    material_id: Annotated[int, Field(ge=1)] = 1


class ChabocheSettings(Settings):
    enabled: bool = True
    backstresses: Annotated[int, Field(ge=1, le=4)] | None = None  # by default, the fit selects the number
