"""Which cards are written, and how the Chaboche model is fitted."""

from typing import Annotated, Literal

from pydantic import Field

from strainfit.core.models import Settings

Format = Literal["abaqus", "abaqus-deformation", "calculix", "ansys-apdl", "ansys-xml", "nastran", "ls-dyna"]
UnitSystem = Literal["mm-MPa", "SI", "inch-psi"]


class CardSettings(Settings):
    file_type: Literal["json", "yaml"] = "json"
    formats: tuple[Format, ...] | None = None  # all, unless some are named
    units: UnitSystem = "mm-MPa"
    material_id: Annotated[int, Field(ge=1)] = 1


class ChabocheSettings(Settings):
    enabled: bool = True
    backstresses: Annotated[int, Field(ge=1, le=4)] | None = None  # by default the fewest that fit as well as three
